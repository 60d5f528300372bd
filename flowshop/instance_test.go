package flowshop_test

import (
	"math"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/google/go-cmp/cmp"

	"github.com/permlab/permlab/data"
	"github.com/permlab/permlab/flowshop"
	"github.com/permlab/permlab/frame"
	"github.com/permlab/permlab/permspace"
)

func csvOf(f *frame.Frame, err error) string {
	var b strings.Builder
	if err == nil {
		err = f.WriteCSV(&b)
	}
	if err != nil {
		return err.Error()
	}
	return b.String()
}

func TestNewRefusesBadInput(t *testing.T) {
	type options = flowshop.Options
	two := [][]int64{{1, 2}, {3, 4}}
	for _, c := range []struct {
		times [][]int64
		o     options
		want  string
	}{
		{nil, options{}, "no jobs"},
		{[][]int64{{}}, options{}, "job 1 has no operations"},
		{[][]int64{{1, 2}, {3}}, options{}, "job 2 has 1 time and job 1 has 2"},
		{[][]int64{{1, -25}}, options{Unit: flowshop.Unit{Decimals: 1}}, "job 1 takes -2.5 on machine M2"},
		{[][]int64{{flowshop.MaxTotalTime, 1}}, options{}, "add up to more than"},
		{[][]int64{{1, math.MaxInt64}}, options{}, "add up to more than"},
		{make([][]int64, flowshop.MaxJobs+1), options{}, "the limit is 1000000"},
		{[][]int64{make([]int64, flowshop.MaxMachines+1)}, options{}, "the limit is 100000"},
		{slices.Repeat([][]int64{make([]int64, 5000)}, 5000), options{}, "limit of 20000000 operations"},
		{two, options{JobNames: []string{"a"}}, "1 job name given for 2 jobs"},
		{two, options{JobNames: []string{"a", "a"}}, "jobs 1 and 2 are both named a"},
		{two, options{MachineNames: []string{"a", ""}}, "machine 2 has an empty name"},
		{two, options{BestKnown: -1}, "best known"},
		{two, options{Unit: flowshop.Unit{Decimals: 16}}, "16 decimals"},
		{two, options{Unit: flowshop.Unit{Tick: -1}}, "positive duration"},
		{two, options{Unit: flowshop.Unit{Decimals: 1, Tick: 1}}, "both"},
	} {
		_, err := flowshop.New(c.times, c.o)
		wantError(t, err, c.want)
	}
	for want, route := range map[string][]flowshop.Operation{
		"visits machine M1 twice": {{0, 1}, {1, 1}, {0, 1}},
		"machine index -1":        {{-1, 1}},
		"want 0 to 99999":         {{math.MaxInt, 1}},
	} {
		_, err := flowshop.NewJobShop([][]flowshop.Operation{route}, options{})
		wantError(t, err, want)
	}
}

func TestInstanceSharesNothingWithItsCaller(t *testing.T) {
	times, names := [][]int64{{1, 2}, {3, 4}}, []string{"a", "b"}
	in := must(flowshop.New(times, flowshop.Options{JobNames: names}))
	times[0][0], names[0], in.Times()[0][1], in.JobNames()[1], in.Route(1)[0].Time = 9, "x", 9, "x", 9
	if diff := cmp.Diff("job,step,machine,time\na,1,M1,1\na,2,M2,2\nb,1,M1,3\nb,2,M2,4\n", csvOf(in.Frame(), nil)); diff != "" {
		t.Error(diff)
	}
	if in.Route(-1) != nil || in.Route(2) != nil {
		t.Error("a route for no job")
	}
}

func TestSubset(t *testing.T) {
	in := must(data.Load("ft06"))
	sub := must(in.Subset(4, 1))
	if sub.String() != "ft06 (2 jobs): job shop, 2 jobs, 6 machines" || !slices.Equal(sub.JobNames(), []string{"5", "2"}) ||
		!slices.Equal(sub.Route(0), in.Route(4)) {
		t.Errorf("%v with jobs %v", sub, sub.JobNames())
	}
	for want, jobs := range map[string][]int{"no jobs": nil, "job 2 twice": {1, 1}, "index 6": {6}} {
		_, err := in.Subset(jobs...)
		wantError(t, err, want)
	}
}

func TestEmptyValuesFailCleanly(t *testing.T) {
	for _, in := range []*flowshop.Instance{nil, {}} {
		for _, err := range []error{
			second(in.Makespan(nil)), in.Makespans(nil, nil), second(in.FlowTime(nil)), second(in.PlanMakespan(nil)),
			second(in.Schedule(nil)), second(in.PlanSchedule(nil)), second(in.ParseOrder("")), second(in.ParsePlan("")),
			second(in.Subset()), second(flowshop.CDS(in)), second(flowshop.Solution{Instance: in}.Schedule()),
		} {
			wantError(t, err, "empty")
		}
		if in.Frame().Err() == nil || (flowshop.Solution{Instance: in}).Frame().Err() == nil {
			t.Error("no instance, yet a table")
		}
		if in.Feasible(nil) || in.RandomPlan(nil) != nil || in.LowerBound() != 0 || in.PlanProblem().Validate() == nil {
			t.Error("no instance, yet a result")
		}
	}
}

func TestNilInstanceIsEmpty(t *testing.T) {
	var in *flowshop.Instance
	sizes := []int{
		in.Jobs(), in.Machines(), in.Operations(), int(in.BestKnown()), len(in.Name()),
		len(in.JobNames()), len(in.MachineNames()), len(in.Route(0)), len(in.Times()),
	}
	if slices.Max(sizes) != 0 || in.IsFlowShop() || in.Unit() != (flowshop.Unit{}) || in.FormatOrder(permspace.Perm{0}) != "?" {
		t.Errorf("a nil instance is not empty: its sizes are %v", sizes)
	}
}

func second[T any](_ T, err error) error { return err }

func TestUnit(t *testing.T) {
	for _, c := range []struct {
		unit   flowshop.Unit
		ticks  int64
		text   string
		number float64
		kind   frame.Kind
	}{
		{flowshop.Unit{}, 1278, "1278", 1278, frame.Int},
		{flowshop.Unit{}, math.MinInt64, "-9223372036854775808", -0x1p63, frame.Int},
		{flowshop.Unit{Decimals: 1}, 3, "0.3", 0.3, frame.Float},
		{flowshop.Unit{Decimals: 3}, -50, "-0.05", -0.05, frame.Float},
		{flowshop.Unit{Decimals: 2}, 1000, "10", 10, frame.Float},
		{flowshop.Unit{Tick: time.Minute}, 90, "1:30", 1.5, frame.Duration},
		{flowshop.Unit{Tick: time.Second}, 90_009, "25:00:09", 25.0025, frame.Duration},
		{flowshop.Unit{Tick: time.Millisecond}, 4500, "0:00:04.5", 0.00125, frame.Duration},
		{flowshop.Unit{Tick: time.Hour}, 1 << 40, "1099511627776:00", 0x1p40, frame.Float},
	} {
		column := c.unit.Column("t", []int64{c.ticks})
		if c.unit.Format(c.ticks) != c.text || c.unit.Float(c.ticks) != c.number || column.Kind() != c.kind ||
			math.Abs(column.Float(0)-c.number) > 1e-12 {
			t.Errorf("%+v: got %q, %v, and a %v column with %v", c, c.unit.Format(c.ticks), c.unit.Float(c.ticks), column.Kind(), column.Float(0))
		}
	}
}

func TestResultsAreInTheUsersUnit(t *testing.T) {
	in := must(flowshop.New([][]int64{{90, 45}}, flowshop.Options{Name: "<b>", Unit: flowshop.Unit{Tick: time.Minute}}))
	solution := must(flowshop.Johnson(in))
	got := csvOf(solution.Schedule()) + csvOf(solution.Frame(), nil) + solution.HTML()
	want := "job,machine,start,end,critical\n1,M1,0:00,1:30,true\n1,M2,1:30,2:15,true\n" +
		"instance,method,makespan,lower_bound,best_known,optimal,order\n<b>,johnson,2:15,2:15,,true,1\n" +
		"<p><strong>&lt;b&gt;: makespan 2:15 by johnson (optimal)</strong><br>order: 1</p>"
	if diff := cmp.Diff(want, got); diff != "" {
		t.Error(diff)
	}
	if cost := in.OrderProblem().Cost(permspace.Plan{{0}}); cost != 2.25 {
		t.Errorf("cost %v, want 2.25 hours", cost)
	}
}
