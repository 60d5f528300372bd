package flowshop_test

import (
	"math"
	"math/rand/v2"
	"runtime"
	"runtime/debug"
	"slices"
	"testing"

	"github.com/google/go-cmp/cmp"

	"github.com/permlab/permlab/data"
	"github.com/permlab/permlab/flowshop"
	"github.com/permlab/permlab/frame"
	"github.com/permlab/permlab/permspace"
	"github.com/permlab/permlab/search"
)

func TestOrdersAgreeWithSimulation(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 1))
	for trial := range 200 {
		in := randomShop(rng, 1+rng.IntN(9), 1+rng.IntN(6), trial%2 == 0)
		orders, points := make([]permspace.Perm, rng.IntN(70)), []permspace.Plan{}
		for i := range orders {
			orders[i] = permspace.Random(in.Jobs(), rng)
			points = append(points, orders[i:i+1])
		}
		makespans, costs, problem := make([]int64, len(orders)), make([]float64, len(orders)), in.OrderProblem()
		if err := in.Makespans(makespans, orders); err != nil {
			t.Fatal(err)
		}
		if err := problem.Costs(costs, points); err != nil {
			t.Fatal(err)
		}
		for i, p := range orders {
			s := simulate(routesOf(in), slices.Repeat(points[i], in.Machines()))
			got := []int64{must(in.Makespan(p)), makespans[i], int64(costs[i]), int64(problem.Cost(points[i])), must(in.PlanMakespan(must(in.CommonPlan(p))))}
			if slices.Min(got) != s.makespan || slices.Max(got) != s.makespan || must(in.FlowTime(p)) != s.flowTime {
				t.Fatalf("%v under %v: makespans %v, flow time %d; want %d, %d", routesOf(in), p, got, must(in.FlowTime(p)), s.makespan, s.flowTime)
			}
		}
	}
}

func TestLargeBatchOnSeveralCores(t *testing.T) {
	defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(3))
	in, rng := must(data.Load("ta111")), rand.New(rand.NewPCG(1, 1))
	orders, got := make([]permspace.Perm, 1001), make([]int64, 1001)
	for i := range orders {
		orders[i] = permspace.Random(in.Jobs(), rng)
	}
	if err := in.Makespans(got, orders); err != nil {
		t.Fatal(err)
	}
	times, free := in.Times(), make([]int64, in.Machines())
	for i, p := range orders {
		if want := twoLoops(times, free, p); got[i] != want {
			t.Fatalf("order %d: makespan %d, want %d", i, got[i], want)
		}
	}
	orders[700][3], orders[900] = orders[700][4], nil
	wantError(t, in.Makespans(got, orders), "order 701: job")
}

func TestBadOrders(t *testing.T) {
	for _, flow := range []bool{true, false} {
		in := randomShop(rand.New(rand.NewPCG(1, 1)), 3, 4, flow)
		for want, p := range map[string]permspace.Perm{
			"has 0 of the 3 jobs": nil,
			"job 2 is missing":    {0, 2},
			"job 1 is repeated":   {0, 2, 0},
			"ParseOrder":          {1, 2, 3},
			"holds -1":            {0, 1, -1},
			"has 4 jobs":          {0, 1, 2, 3},
		} {
			points := []permspace.Plan{{{0, 1, 2}}, {{0, 1, 2}}, {p}}
			for _, err := range []error{
				second(in.Makespan(p)), second(in.FlowTime(p)), second(in.Schedule(p)), second(in.CommonPlan(p)),
				in.OrderProblem().Costs(make([]float64, 3), points),
			} {
				wantError(t, err, want)
			}
			if cost := in.OrderProblem().Cost(points[2]); !math.IsNaN(cost) {
				t.Errorf("%v costs %v", p, cost)
			}
		}
		wantError(t, in.Makespans(nil, []permspace.Perm{{0, 1, 2}}), "room for 0 makespans")
		wantError(t, in.OrderProblem().Costs(make([]float64, 1), []permspace.Plan{nil}), "has 0 orders")
	}
}

func TestFlowTimeOverflowIsAnError(t *testing.T) {
	times := slices.Repeat([][]int64{{0}}, 5000) // enough to wrap round to a positive sum
	times[0] = []int64{flowshop.MaxTotalTime}
	in, p := must(flowshop.New(times, flowshop.Options{})), permspace.Identity(len(times))
	wantError(t, second(in.FlowTime(p)), "exceeds")
	wantError(t, second(in.PlanFlowTime(permspace.Plan{p})), "exceeds")
	if got := must(in.Makespan(p)); got != flowshop.MaxTotalTime {
		t.Errorf("makespan %d", got)
	}
}

func TestWithMakespan(t *testing.T) {
	in := must(flowshop.New([][]int64{{10, 45}, {30, 10}}, flowshop.Options{JobNames: []string{"a", "b"}, Unit: flowshop.Unit{Decimals: 1}}))
	missing := []bool{false, true, false}
	f := must(frame.New(
		frame.Perms("perm", [][]int{{0, 1}, nil, {1, 0}}).WithMissing(missing),
		frame.Strings("text", []string{"a b", "", "b a"}).WithMissing(missing),
		frame.Strings("typo", []string{"a b", "a c", "b a"}),
	))
	for _, column := range []string{"perm", "text"} {
		got := csvOf(must(in.WithMakespan(f, column)).Select("typo", "makespan"), nil)
		if diff := cmp.Diff("typo,makespan\na b,6.5\na c,\nb a,8.5\n", got); diff != "" {
			t.Error(diff)
		}
	}
	wantError(t, second(in.WithMakespan(f, "typo")), "row 2: there is no job c")
	wantError(t, second(in.WithMakespan(f, "nothing")), "nothing")
}

func TestEvaluationDoesNotAllocate(t *testing.T) {
	if info, ok := debug.ReadBuildInfo(); ok && slices.Contains(info.Settings, debug.BuildSetting{Key: "-race", Value: "true"}) {
		t.Skip("the race detector empties pools at random")
	}
	rng := rand.New(rand.NewPCG(1, 1))
	for _, name := range []string{"ta011", "ta091", "ft06"} {
		in := must(data.Load(name))
		for _, problem := range []search.Problem{in.OrderProblem(), in.PlanProblem()} {
			points, costs := make([]permspace.Plan, 40), make([]float64, 40)
			for i := range points {
				points[i] = problem.NewPlan()
				for k := range points[i] { // in ft06 these deadlock
					points[i][k] = permspace.Random(in.Jobs(), rng)
				}
			}
			orders, makespans := slices.Concat(points...)[:40], make([]int64, 40)
			if allocations := testing.AllocsPerRun(20, func() {
				problem.RandomStart(points[0], rng)
				problem.Cost(points[0])
				problem.Cost(points[1])
				in.Feasible(points[1])
				if problem.Costs(costs, points) != nil || in.Makespans(makespans, orders) != nil {
					t.Error("valid points refused")
				}
			}); allocations > 0 {
				t.Errorf("%s with %d orders: %v allocations", name, problem.Orders, allocations)
			}
		}
	}
}
