package stats_test

import (
	"context"
	"fmt"
	"log"

	"github.com/permlab/permlab/data"
	"github.com/permlab/permlab/frame"
	"github.com/permlab/permlab/permspace"
	"github.com/permlab/permlab/search"
	"github.com/permlab/permlab/stats"
)

func ExampleContinuity() {
	in, err := data.Load("ta001")
	if err != nil {
		log.Fatal(err)
	}
	six, err := in.Subset(0, 1, 2, 3, 4, 5)
	if err != nil {
		log.Fatal(err)
	}
	r, err := stats.Continuity(context.Background(), six.OrderProblem(), permspace.Page, stats.ContinuityOptions{})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(r)
	// Output:
	// Statistical continuity in the page metric, over all 720 points
	// continuous at 485: share 0.6736 (exact, n = 720)
	// monotone at 204: share 0.2833 (exact, n = 720)
}

// disorder counts the pairs that are out of order: a landscape with one smooth slope.
func disorder(n int) search.Problem {
	return search.OverOrders(n, func(p permspace.Perm) float64 {
		pairs, _ := permspace.Inversions(p, permspace.Identity(n))
		return float64(pairs)
	})
}

func ExampleVarianceProfile() {
	f, err := stats.VarianceProfile(context.Background(), disorder(3), permspace.Inversion, permspace.Plan{{0, 1, 2}}, stats.ContinuityOptions{})
	if err != nil {
		log.Fatal(err)
	}
	for _, row := range f.Rows() {
		fmt.Printf("radius %d: %d points, variance %.3f\n", row.Int("radius"), row.Int("ball"), row.Float("variance"))
	}
	// Output:
	// radius 1: 3 points, variance 0.222
	// radius 2: 5 points, variance 0.560
	// radius 3: 6 points, variance 0.917
}

func ExampleAutocorrelation() {
	r, err := stats.Autocorrelation(context.Background(), disorder(10), permspace.Inversion, stats.AutocorrelationOptions{})
	if err != nil {
		log.Fatal(err)
	}
	// Every step changes the cost by 1 and its variance is 31.25, so r(1) = 1 − 1/62.5.
	fmt.Println(r.Correlation.Contains(0.984))
	// Output: true
}

func ExampleFitnessDistance() {
	r, err := stats.FitnessDistance(context.Background(), disorder(5), permspace.Inversion, stats.FitnessDistanceOptions{})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(r.Correlation)
	// Output: 1 (exact, n = 120)
}

func ExampleNeutrality() {
	firstItem := search.OverOrders(5, func(p permspace.Perm) float64 { return float64(p[0]) })
	r, err := stats.Neutrality(context.Background(), firstItem, permspace.Inversion, stats.NeutralityOptions{})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(r)
	// Output: Neighbors of equal cost in the inversion metric, radius 1: share 0.75 (exact, n = 120)
}

func ExampleLocalOptima() {
	r, err := stats.LocalOptima(context.Background(), disorder(5), permspace.Inversion, stats.LocalOptimaOptions{})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(r.Optima, r.Basins().Row(0).Text("order"))
	// Output: 1 1 2 3 4 5
}

func ExampleBootstrap() {
	makespans := []float64{1297, 1278, 1297, 1305, 1297, 1286, 1324, 1297, 1283, 1301, 1297, 1289}
	e, err := stats.Bootstrap(context.Background(), makespans, stats.Mean, stats.Options{Seed: 1})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Printf("%.1f, and 1278 is in the interval: %v\n", e.Value, e.Contains(1278))
	// Output: 1295.9, and 1278 is in the interval: false
}

func ExampleProportion() {
	e, err := stats.Proportion(7, 10, stats.Options{})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(e)
	// Output: 0.7 (95% interval 0.3968 to 0.8922, n = 10)
}

func ExampleWilcoxon() {
	before, after := []float64{12, 15, 11, 19, 14, 16, 13}, []float64{11, 13, 9, 16, 12, 15, 10}
	t, err := stats.Wilcoxon(before, after, stats.Options{})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(t)
	// Output:
	// Wilcoxon signed-rank test: statistic 28, p = 0.01562 (exact)
	// shift 2 (95% interval 1 to 3, n = 7)
}

func ExampleKendall() {
	t, err := stats.Kendall(context.Background(), []float64{1, 2, 3, 4, 5}, []float64{1, 1, 2, 3, 3}, stats.Options{})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Printf("tau %.3f, p %.3f\n", t.Statistic, t.P)
	// Output: tau 0.894, p 0.067
}

func ExampleFriedman() {
	results, err := frame.New(
		frame.Strings("instance", []string{"a", "a", "b", "b", "c", "c"}),
		frame.Strings("method", []string{"blind", "chain", "blind", "chain", "blind", "chain"}),
		frame.Floats("gap", []float64{4, 1, 6, 2, 3, 3}))
	if err != nil {
		log.Fatal(err)
	}
	r, err := stats.Friedman(results, stats.FriedmanOptions{Value: "gap"})
	if err != nil {
		log.Fatal(err)
	}
	pair := r.Pairs().Row(0)
	fmt.Println(pair.Text("first"), "wins", pair.Int("wins"), "of", r.Blocks, "with p =", pair.Float("p_holm"))
	// Output: chain wins 2 of 3 with p = 0.5
}

func ExampleTimeToTarget() {
	r, err := stats.TimeToTarget([]stats.Run{
		{Method: "chain", Time: 200, Arrived: true},
		{Method: "chain", Time: 500, Arrived: true},
		{Method: "chain", Time: 1000},
		{Method: "chain", Time: 1000},
	}, stats.Options{})
	if err != nil {
		log.Fatal(err)
	}
	for _, row := range r.Curve().Rows() {
		fmt.Println(row.Float("time"), row.Float("share"))
	}
	// Output:
	// 200 0.25
	// 500 0.5
	// 1000 0.5
}
