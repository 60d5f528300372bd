package permspace

import (
	"context"
	"errors"
	"slices"
	"testing"

	"github.com/permlab/permlab/frame"
)

func TestRQTableCountsSums(t *testing.T) {
	f := must(RQTable(12, 6))
	rs, qs, counts := must(f.Ints("r")), must(f.Ints("q")), ints(must(f.Bigs("count")))
	if f.Len() != 13*7 {
		t.Errorf("%d rows", f.Len())
	}
	var sums func(r, q int) int
	sums = func(r, q int) (ways int) {
		if q == 0 && r == 0 {
			return 1
		}
		for a := 0; q > 0 && a <= min(q, r); a++ {
			ways += sums(r-a, q-1)
		}
		return ways
	}
	for i, count := range counts {
		if want := sums(rs[i], qs[i]); count != want || clip(must(RQ(rs[i], qs[i]))) != want {
			t.Errorf("(%d,%d) = %d; want %d", rs[i], qs[i], count, want)
		}
	}
}

func TestCountTableEndsAtTheWholeSpace(t *testing.T) {
	f := must(CountTable(6))
	for m, rows := range map[Metric]int{Page: 6, Lex: 720, Inversion: 16, Hamming: 7, Cayley: 6, Ulam: 6} {
		if balls := ints(must(f.Where("metric", m.Name()).Bigs("ball"))); len(balls) != rows || balls[0] != 1 || balls[rows-1] != 720 {
			t.Errorf("%v: %v", m, balls)
		}
	}
}

func TestTablesOfOrders(t *testing.T) {
	center := offCenter(5)
	want := bruteDistances(Ulam, center)
	for name, c := range map[string]struct {
		f      *frame.Frame
		column string
		rows   int
	}{
		"samples": {must(SampleTable(t.Context(), must(NewBall(Ulam, 5, 2)), Ulam, center, 40, 1)), "permutation", 40},
		"ball":    {must(BallTable(Ulam, center, 1)), "permutation", 17},
		"matrix":  {must(DistanceMatrix(t.Context(), Ulam, slices.Concat([]Perm{center}, orders()[5][:9]))).Head(10), "to", 10},
	} {
		ps, distances := must(Perms(c.f, c.column)), ints(must(c.f.Bigs("distance")))
		if len(ps) != c.rows || !slices.EqualFunc(ps, distances, func(p Perm, d int) bool { return want[key(p)] == d }) {
			t.Errorf("%s:\n%v", name, c.f)
		}
	}
}

func TestTablesStopOnCancel(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	calls := 0
	m := must(NewMetric("slow", func(Perm, Perm) int {
		if calls++; calls == 3 {
			cancel()
		}
		return 0
	}, func(int) int { return 0 }))
	if f, err := SampleTable(ctx, must(NewChain(4, 2)), m, Identity(4), 100, 1); !errors.Is(err, context.Canceled) || f.Len() != 3 {
		t.Errorf("%d samples, %v", f.Len(), err)
	}
	if f, err := DistanceMatrix(ctx, m, orders()[3]); !errors.Is(err, context.Canceled) || f.Len() != 0 {
		t.Errorf("%d distances, %v", f.Len(), err)
	}
}

func TestTableErrors(t *testing.T) {
	wantError(t, errOf(RankTable(Perm{0}, Perm{1})), "permutation 2")
	wantError(t, errOf(CountTable(3, nil)), "metric is nil")
	wantError(t, errOf(DistanceMatrix(t.Context(), Page, orders()[7])), "5040 orders make")
	wantError(t, errOf(Perms(must(CountTable(2)), "nothing")), "nothing")
}
