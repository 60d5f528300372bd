package flowshop_test

import (
	"context"
	"errors"
	"math/rand/v2"
	"runtime"
	"slices"
	"testing"
	"time"

	"github.com/permlab/permlab/data"
	"github.com/permlab/permlab/flowshop"
	"github.com/permlab/permlab/permspace"
)

func checkedTabu(t *testing.T, in *flowshop.Instance, o flowshop.TabuOptions) flowshop.Solution {
	t.Helper()
	var reported []int64
	o.Improved = func(makespan int64) { reported = slices.Insert(reported, 0, makespan) }
	done := 0
	o.Progress = func(iterations int) { done = iterations }
	s := must(flowshop.TabuSearch(in, t.Context(), o))
	if sim := simulate(routesOf(in), s.Plan); !sim.feasible || sim.makespan != s.Makespan || s.Plan.Validate() != nil {
		t.Fatalf("%v: %v\nsimulates to %d (feasible: %v)", routesOf(in), s, sim.makespan, sim.feasible)
	}
	if reported[0] != s.Makespan || !slices.IsSorted(reported) || done != s.Iterations {
		t.Fatalf("makespan %d in %d moves, after reports of %v and %d", s.Makespan, s.Iterations, reported, done)
	}
	return s
}

func TestTabuOnClassicJobShops(t *testing.T) {
	for _, c := range []struct {
		name       string
		iterations int
		most       int64
	}{{"ft06", 10_000, 55}, {"la01", 10_000, 666}, {"ft10", 400_000, 939}} {
		if s := checkedTabu(t, must(data.Load(c.name)), flowshop.TabuOptions{Iterations: c.iterations}); s.Makespan > c.most {
			t.Errorf("%v\nwant at most %d", s, c.most)
		}
	}
}

func TestTabuFindsSmallOptimaDespiteZerosAndSkips(t *testing.T) {
	rng := rand.New(rand.NewPCG(7, 1))
	for trial := range 150 {
		in := randomShop(rng, 1+rng.IntN(3), 1+rng.IntN(4), trial%3 == 0)
		o := flowshop.TabuOptions{Iterations: 2000}
		if trial%2 == 0 {
			o.Start = in.RandomPlan(rng)
		}
		if s, want := checkedTabu(t, in, o), bestPlan(in); s.Makespan != want {
			t.Errorf("%v: makespan %d, want %d", routesOf(in), s.Makespan, want)
		}
	}
}

func TestTabuIgnoresTheNumberOfCores(t *testing.T) {
	defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(1))
	in, o := must(data.RandomJobShop(8, 8, 1)), flowshop.TabuOptions{Iterations: 200_003, Seed: 9}
	one := checkedTabu(t, in, o)
	runtime.GOMAXPROCS(3)
	if three := checkedTabu(t, in, o); !one.Plan.Equal(three.Plan) || three.Iterations != o.Iterations {
		t.Errorf("one core: %v\nthree, after %d moves: %v", one, three.Iterations, three)
	}
}

func TestTabuStops(t *testing.T) {
	if s := checkedTabu(t, must(data.Load("la01")), flowshop.TabuOptions{Time: time.Hour}); !s.Optimal {
		t.Errorf("%v\nwant a stop at the lower bound", s)
	}
	in := must(data.Load("ft10"))
	checkedTabu(t, in, flowshop.TabuOptions{Time: time.Millisecond})

	ctx, cancel := context.WithCancel(t.Context())
	s, err := flowshop.TabuSearch(in, ctx, flowshop.TabuOptions{Time: time.Hour, Improved: func(int64) { cancel() }})
	if !errors.Is(err, context.Canceled) || !in.Feasible(s.Plan) {
		t.Errorf("after a cancel: %v, %v", s, err)
	}
}

func TestTabuStart(t *testing.T) {
	in := must(data.Load("ft06"))
	best := checkedTabu(t, in, flowshop.TabuOptions{Iterations: 10_000})
	if s := checkedTabu(t, in, flowshop.TabuOptions{Iterations: 1, Start: best.Plan}); s.Makespan != best.Makespan {
		t.Errorf("from a start of %d: %v", best.Makespan, s)
	}
	deadlock := must(in.CommonPlan(permspace.Identity(6)))
	slices.Reverse(deadlock[0])
	wantError(t, second(flowshop.TabuSearch(in, t.Context(), flowshop.TabuOptions{Iterations: 1, Start: deadlock})), "infeasible")
}
