package study_test

import (
	"slices"
	"testing"

	"gonum.org/v1/gonum/stat"

	"github.com/permlab/permlab/data"
	"github.com/permlab/permlab/permspace"
	"github.com/permlab/permlab/stats"
	"github.com/permlab/permlab/stats/study"
)

func TestMetricProperties(t *testing.T) {
	f := must(study.MetricProperties(t.Context(), 4))
	// Diameters n−1, n!−1, n(n−1)/2, n, n−1, n−1; neighbours n−1, 2, n−1, C(n,2) twice, (n−1)².
	want := "metric,diameter,neighbors\npage,3,3\nlex,23,2\ninversion,6,3\nhamming,4,6\ncayley,3,6\nulam,3,9\n"
	if got := csv(f.Select("metric", "diameter", "neighbors")); got != want {
		t.Errorf("got %q", got)
	}
	for _, r := range f.Rows() {
		if !r.Bool("identity") || !r.Bool("symmetry") || !r.Bool("triangle") || (r.Float("renumbering") > 0) != (r.Text("metric") == "lex") {
			t.Errorf("got %v", r)
		}
	}
}

func TestMetricPropertiesCatchBrokenAxioms(t *testing.T) {
	inversions := func(p, q permspace.Perm) int { return must(permspace.Inversions(p, q)) }
	for broken, distance := range map[string]func(p, q permspace.Perm) int{
		"identity": func(p, q permspace.Perm) int { return max(p[0]-q[0], q[0]-p[0]) },
		"symmetry": func(p, q permspace.Perm) int { return inversions(p, q) + max(0, slices.Compare(p, q)) },
		"triangle": func(p, q permspace.Perm) int { return inversions(p, q) * inversions(p, q) },
	} {
		m := must(permspace.NewMetric("broken", distance, func(int) int { return 100 }))
		row := must(study.MetricProperties(t.Context(), 4, m)).Row(0)
		for _, axiom := range []string{"identity", "symmetry", "triangle"} {
			if row.Bool(axiom) == (axiom == broken) {
				t.Errorf("with %s broken: %v", broken, row)
			}
		}
	}
}

func TestRenumberings(t *testing.T) {
	// Swapping the first two of three: 123→213 is 2 ranks apart, 132→312 is 3, 231→321 is 2.
	f := must(study.Renumberings(t.Context(), permspace.Perm{0, 1, 2}, permspace.Perm{1, 0, 2}, permspace.Lex))
	if got := must(f.Floats("distance")); !slices.Equal(got, []float64{2, 3, 2, 2, 3, 2}) {
		t.Errorf("got %v", got)
	}
}

func TestBlockMoves(t *testing.T) {
	f := must(study.BlockMoves(t.Context(), must(data.Load("ta001")), study.BlockOptions{Length: 4, Draws: 3}))
	if f.Len() != 16*3*6 {
		t.Errorf("%d rows", f.Len())
	}
	for _, r := range f.Rows() {
		d, shift := r.Float("distance"), float64(r.Int("shift"))
		want := map[string]float64{"inversion": 4 * shift, "ulam": min(4, shift), "hamming": 4 + shift}
		if w, ok := want[r.Text("metric")]; ok && d != w || r.Text("metric") == "page" && d > 3 || r.Float("change") < 0 {
			t.Errorf("got %v", r)
		}
	}
}

func TestShuffledIntervalsFollowTheDefinition(t *testing.T) {
	f := must(study.ShuffledIntervals(t.Context(), study.IntervalOptions{
		Function: func(x float64) float64 { return x * x * x }, Intervals: 30, Shuffled: []float64{0, 0.5, 1}, Runs: 1,
	}))
	smooth := must(f.Head(30).Floats("value"))
	for _, run := range must(f.GroupBy("shuffled").Frames()) {
		values, moved := must(run.Floats("value")), 0.0
		for i, r := range run.Rows() {
			var variances []float64
			for k := 1; k <= max(i, 29-i); k++ {
				variances = append(variances, stat.PopVariance(values[max(0, i-k):min(30, i+k+1)], nil))
			}
			if r.Bool("continuous") != (slices.Min(variances) == variances[0]) || r.Bool("monotone") != slices.IsSorted(variances) {
				t.Errorf("%v has the variances %v", r, variances)
			}
			if values[i] != smooth[i] {
				moved++
			}
		}
		share := run.Row(0).Float("shuffled")
		if !slices.Equal(slices.Sorted(slices.Values(values)), smooth) || moved > 30*share || moved < 20*share {
			t.Errorf("at %v, %v moved: %v", share, moved, values)
		}
	}
}

func TestContinuityHoldsTheReferenceValues(t *testing.T) {
	instances := must(data.LoadAll("ta001"))
	instances[0] = must(instances[0].Subset(0, 1, 2, 3, 4, 5))
	f := must(study.Continuity(t.Context(), instances, study.ContinuityOptions{}))
	for metric, want := range map[string][2]float64{"page": {485, 204}, "lex": {356, 0}, "inversion": {635, 25}} {
		if r := f.Where("metric", metric).Row(0); !near(r.Float("continuous")*720, want[0], 1e-9) || !near(r.Float("monotone")*720, want[1], 1e-9) {
			t.Errorf("got %v, want %v of 720", r, want)
		}
	}
	control := must(study.Continuity(t.Context(), instances, study.ContinuityOptions{Scrambled: true}))
	if mean := stats.Mean(must(control.Floats("continuous"))); mean > 0.6 {
		t.Errorf("noise is continuous at %v of the points", mean)
	}
}
