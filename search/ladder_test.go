package search_test

import (
	"testing"

	"github.com/permlab/permlab/permspace"
	"github.com/permlab/permlab/search"
)

// No two orders are at footrule distance 1, so that ball would never move.
func TestDefaultRadiusMovesInAnyMetric(t *testing.T) {
	footrule, err := permspace.NewMetric("footrule", func(p, q permspace.Perm) (sum int) {
		a, b := p.Inverse(), q.Inverse()
		for i := range a {
			sum += max(a[i]-b[i], b[i]-a[i])
		}
		return sum
	}, func(n int) int { return n * n / 2 })
	if err != nil {
		t.Fatal(err)
	}
	for _, m := range []permspace.Metric{footrule, permspace.Hamming} {
		o := search.Options{Metric: m, Evaluations: 500, Start: permspace.Plan{{3, 2, 1, 0}}}
		if r := run(t, search.Anneal, search.OverOrders(4, weighted), o); r.Cost != 0 {
			t.Errorf("%s ended at %v", m.Name(), r.Cost)
		}
	}
}
