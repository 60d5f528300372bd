package flowshop_test

import (
	"cmp"
	"fmt"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/permlab/permlab/data"
	"github.com/permlab/permlab/flowshop"
	"github.com/permlab/permlab/permspace"
)

// scalarNEH is the textbook NEH with Taillard's acceleration, on a row per job.
func scalarNEH(times [][]int64) (order permspace.Perm) {
	n, m := len(times), len(times[0])
	totals, jobs := make([]int64, n), permspace.Identity(n)
	for j, row := range times {
		for _, p := range row {
			totals[j] += p
		}
	}
	slices.SortStableFunc(jobs, func(a, b int) int { return cmp.Compare(totals[b], totals[a]) })
	heads, tails := make([]int64, (n+1)*m), make([]int64, (n+1)*m)
	for placed, job := range jobs {
		for i, j := range order {
			var t int64
			before, row := heads[i*m:][:m], heads[(i+1)*m:][:m]
			for k, p := range times[j][:m] {
				t = max(t, before[k]) + p
				row[k] = t
			}
		}
		for i := placed - 1; i >= 0; i-- {
			var t int64
			after, row, p := tails[(i+1)*m:][:m], tails[i*m:][:m], times[order[i]][:m]
			for k := m - 1; k >= 0; k-- {
				t = max(t, after[k]) + p[k]
				row[k] = t
			}
		}
		slot, least := 0, int64(0)
		for i := range placed + 1 {
			var t, makespan int64
			head, tail := heads[i*m:][:m], tails[i*m:][:m]
			for k, p := range times[job][:m] {
				t = max(t, head[k]) + p
				makespan = max(makespan, t+tail[k])
			}
			if i == 0 || makespan < least {
				slot, least = i, makespan
			}
		}
		order = slices.Insert(order, slot, job)
	}
	return order
}

func timesAlongRoutes(in *flowshop.Instance) [][]int64 {
	times := make([][]int64, in.Jobs())
	for j := range times {
		for _, op := range in.Route(j) {
			times[j] = append(times[j], op.Time)
		}
	}
	return times
}

func TestNEHIsTheTextbookRule(t *testing.T) {
	rng := rand.New(rand.NewPCG(3, 3))
	shops := must(data.LoadAll("ta001, ta051, ta111"))
	for n := 1; n < 70; n++ {
		shops = append(shops, randomShop(rng, n, 1+rng.IntN(8), true))
	}
	for _, in := range shops {
		s, want := must(flowshop.NEH(in)), scalarNEH(timesAlongRoutes(in))
		if !slices.Equal(s.Order, want) {
			t.Errorf("%v, want the order %v", s, want)
		}
		checkSolved(t, in, s)
	}
	_, err := flowshop.NEH(must(data.Load("ft06")))
	wantError(t, err, "needs a flow shop")
	if _, err := flowshop.NEH(nil); err == nil {
		t.Error("a nil instance was accepted")
	}
}

func ExampleNEH() {
	in, _ := data.Load("ta001")
	s, _ := flowshop.NEH(in)
	fmt.Println(s.Makespan)
	// Output: 1286
}

func BenchmarkNEH(b *testing.B) {
	shops := must(data.LoadAll("ta111-ta120"))
	var times [][][]int64
	for _, in := range shops {
		times = append(times, timesAlongRoutes(in))
		in.OrderLowerBound() // an instance computes it once
	}
	b.Run("500x20/permlab", func(b *testing.B) {
		for i := 0; b.Loop(); i++ {
			must(flowshop.NEH(shops[i%len(shops)]))
		}
	})
	b.Run("500x20/baseline", func(b *testing.B) {
		for i := 0; b.Loop(); i++ {
			scalarNEH(times[i%len(times)])
		}
	})
}
