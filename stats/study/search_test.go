package study_test

import (
	"math"
	"slices"
	"testing"

	"github.com/permlab/permlab/data"
	"github.com/permlab/permlab/flowshop"
	"github.com/permlab/permlab/frame"
	"github.com/permlab/permlab/permspace"
	"github.com/permlab/permlab/stats"
	"github.com/permlab/permlab/stats/study"
)

// The reference ratios come from an independent program, with 200,000 draws each.
func TestInfeasiblePlansOnFt06(t *testing.T) {
	f := must(study.InfeasiblePlans(t.Context(), must(data.LoadAll("ft06")), study.JobShopOptions{Draws: 100_001}))
	for reading, want := range map[string]float64{
		"lex ball": 8.2, "page chain, K groups": 8.7, "page chain, K + 1 groups": 50, "page ball": 1100, "inversion ball": 2.4,
	} {
		r := f.Where("reading", reading).Row(0)
		// Three standard errors of the difference of two log odds, and the reference's rounding.
		tolerance := 3*math.Sqrt((2+want+1/want)*(1/100e3+1/200e3)) + 0.02
		if !near(math.Log(r.Float("ratio")), math.Log(want), tolerance) || !near(math.Log(r.Float("against_lex")), math.Log(want/8.2), tolerance+0.04) {
			t.Errorf("got %v, want a ratio near %v", r, want)
		}
		if r.Int("draws") != 100_001 || !(r.Float("low") < r.Float("ratio") && r.Float("ratio") < r.Float("high")) {
			t.Errorf("got %v", r)
		}
	}
}

func TestEveryFlowShopPlanIsFeasible(t *testing.T) {
	instances := must(data.RandomFlowShops(1, 4, 2, 1))
	f := must(study.InfeasiblePlans(t.Context(), instances, study.JobShopOptions{Draws: 9000, OneOrder: true}))
	if ratios := must(f.Floats("ratio")); slices.Max(ratios) != 0 {
		t.Errorf("got %v", f)
	}
	// The ball of radius 2 holds 1 + 3 + 5 orders.
	if r := f.Where("reading", "inversion ball").Row(0); !near(r.Float("unchanged"), 1000, 100) {
		t.Errorf("got %v", r)
	}
}

func TestJobShopSearchStaysAboveTheOptimum(t *testing.T) {
	f := must(study.JobShopSearch(t.Context(), must(data.LoadAll("ft06")), study.JobShopOptions{Budget: 300, Runs: 2}))
	for _, r := range f.Rows() {
		if m := r.Float("makespan"); m < 55 || m > 197 || !near(r.Float("gap"), 100*(m-55)/55, 1e-9) { // 197 is all the work
			t.Errorf("got %v", r)
		}
	}
}

// With so many groups that each job has its own, Page's move is blind search.
func TestChainThatIsBlindSavesNothing(t *testing.T) {
	o := study.ChainOptions{Budgets: []int{10, 300}, Groups: 400, Runs: 150}
	instances := must(data.LoadAll("ta011"))
	f := must(study.ChainAgainstBlind(t.Context(), instances, o)).Where("budget", 10)
	// The best of 10 is beaten within the next t draws with probability t/(t + 10).
	if median := stats.Median(must(f.Floats("saving"))); !near(median, 1, 0.4) {
		t.Errorf("median saving %v", median)
	}
	o.Groups, o.Runs = 4, 40
	f = must(study.ChainAgainstBlind(t.Context(), instances, o)).Where("budget", 300)
	if median := stats.Median(must(f.Floats("saving"))); median < 1.5 { // an independent check gave 2.4 at 100 and 4.5 at 1,000
		t.Errorf("median saving %v", median)
	}
}

func optimum(in *flowshop.Instance) float64 {
	best := int64(math.MaxInt64)
	for _, p := range must(permspace.All(in.Jobs())) {
		best = min(best, must(in.Makespan(p)))
	}
	return float64(best)
}

func TestOnTwoMachinesJohnsonAndALongChainAreOptimal(t *testing.T) {
	instances := must(data.RandomFlowShops(3, 5, 2, 1))
	f := must(study.ChainAgainstHeuristics(t.Context(), instances, study.ChainOptions{Budgets: []int{3000}, Groups: 6, Runs: 2}))
	for _, in := range instances {
		rows := f.Where("instance", in.Name()).Where("method", "Johnson", "chain").Rows()
		if len(rows) != 3 {
			t.Fatalf("got %v", f)
		}
		for _, r := range rows {
			if r.Float("makespan") != optimum(in) || r.Float("gap") != 0 {
				t.Errorf("got %v, want %v", r, optimum(in))
			}
		}
	}
}

func TestContestScoresTheRadiusThatTuningChose(t *testing.T) {
	tuning := slices.Concat(must(data.RandomFlowShops(2, 20, 5, 1)), must(data.RandomFlowShops(1, 50, 5, 1)))
	f := must(study.MetricContest(t.Context(), tuning, must(data.LoadAll("ta001 ta002 ta031")), study.ContestOptions{Budgets: []int{30, 200}, Runs: 2}))
	scored := f.Where("stage", "scoring").Where("method", "fixed radius")
	if scored.Len() != 3*6*2*2 {
		t.Fatalf("%d rows", scored.Len())
	}
	for _, r := range scored.Rows() {
		tried := f.Where("stage", "tuning").Where("jobs", r.Int("jobs")).Where("metric", r.Text("metric")).Where("budget", r.Int("budget"))
		sums := tried.GroupBy("radius").Aggregate(frame.Sum("makespan").As("sum")).Sort("sum", "radius")
		if sums.Len() < 5 || sums.Len() > 12 || sums.Row(0).Big("radius").Cmp(r.Big("radius")) != 0 || r.Float("gap") < 0 {
			t.Fatalf("%v after\n%v", r, sums)
		}
	}
	for metric, want := range map[string]float64{"page": 20, "lex": 3, "inversion": 20, "cayley": 191, "ulam": 362} {
		if got := f.Where("jobs", 20).Where("metric", metric).Row(0); got.Float("radius") != 1 || got.Float("ball") != want {
			t.Errorf("got %v, want a ball of %v", got, want)
		}
	}
}

func TestPredictionFootings(t *testing.T) {
	instances := must(data.LoadAll("ta001"))
	instances[0] = must(instances[0].Subset(0, 1, 2, 3, 4, 5))
	f := must(study.Prediction(t.Context(), instances, study.PredictionOptions{Metrics: permspace.Metrics()[:3], Budget: 40}))
	// The least balls of 16 orders or more hold 1+5+30, 2·8+1 and 1+5+14.
	if got := csv(f.Where("footing", "equal balls").Select("radius", "ball")); got != "radius,ball\n2,36\n8,17\n2,20\n" {
		t.Errorf("got %q", got)
	}
	if r := f.Where("footing", "best radius").Where("metric", "page").Row(0); !near(r.Float("continuous"), 485.0/720, 1e-12) {
		t.Errorf("got %v", r)
	}
	// Three orders cannot compete with forty.
	if r := f.Where("footing", "smallest ball").Where("metric", "lex").Row(0); r.Float("advantage") > -1 {
		t.Errorf("got %v", r)
	}
}

func TestPredictionScores(t *testing.T) {
	type row struct {
		Footing, Instance, Metric                          string
		Continuous, Monotone, CorrelationLength, Advantage float64
	}
	var rows []row
	for i, instance := range []string{"a", "b", "c", "d"} {
		for m, metric := range []string{"x", "y", "z"} {
			rows = append(rows, row{"f", instance, metric, float64(m - i), 1, float64(i), float64(m + i)})
		}
	}
	f := must(frame.FromStructs(rows))
	// The last is constant on each instance, the middle one everywhere.
	if got := must(must(study.PredictionScores(t.Context(), f)).Floats("tau")); !slices.Equal(got, []float64{1, 0, 0, -1, 0, 1}) {
		t.Errorf("got %v", got)
	}
	rows[0].Continuous, rows[0].Monotone, rows[3].Monotone, rows[6].Monotone = math.NaN(), math.NaN(), math.NaN(), math.NaN()
	gappy := must(study.PredictionScores(t.Context(), must(frame.FromStructs(rows))))
	if r := gappy.Row(0); r.Float("tau") != 1 || r.Int("instances") != 3 || !gappy.Row(1).Missing("tau") {
		t.Errorf("got %v", gappy)
	}
	if _, err := study.PredictionScores(t.Context(), f.Head(11)); err == nil {
		t.Error("no error for a missing row")
	}
}
