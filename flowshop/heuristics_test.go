package flowshop_test

import (
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/permlab/permlab/data"
	"github.com/permlab/permlab/flowshop"
	"github.com/permlab/permlab/permspace"
)

func TestTwoMachinesAreSolvedAndProved(t *testing.T) {
	rng := rand.New(rand.NewPCG(5, 1))
	for range 200 {
		in := randomShop(rng, 1+rng.IntN(6), 2, true)
		for _, s := range []flowshop.Solution{must(flowshop.Johnson(in)), must(flowshop.CDS(in))} {
			if want := bestOrder(in); s.Makespan != want || !s.Optimal {
				t.Fatalf("%v: %v, want the optimum %d", in.Times(), s, want)
			}
		}
	}
}

// Slopes are 2·(third − first): −4, 12, 2, −14. The first and last machines give
// Johnson's order 2 3 1 4 (makespan 26), and the sums of two, (14, 12), (10, 16),
// (5, 6) and (11, 4), give 3 2 1 4 (makespan 27).
func TestHeuristicsOnAWorkedExample(t *testing.T) {
	in := must(flowshop.New([][]int64{{6, 8, 4}, {1, 9, 7}, {3, 2, 4}, {8, 3, 1}}, flowshop.Options{}))
	for _, c := range []struct {
		got      flowshop.Solution
		order    string
		makespan int64
	}{
		{must(flowshop.Palmer(in)), "2 3 1 4", 26},
		{must(flowshop.Johnson(in)), "3 2 1 4", 27},
		{must(flowshop.CDS(in)), "2 3 1 4", 26},
	} {
		if c.got.Order.String() != c.order || c.got.Makespan != c.makespan {
			t.Errorf("%v\nwant %s with makespan %d", c.got, c.order, c.makespan)
		}
	}
	wantError(t, second(flowshop.Palmer(must(data.Load("ft06")))), "needs a flow shop")
}

func TestPalmerDoesNotOverflow(t *testing.T) {
	times := [][]int64{make([]int64, 3000), make([]int64, 3000)}
	times[0][0], times[1][2999] = 1<<52, 1<<52
	if got := must(flowshop.Palmer(must(flowshop.New(times, flowshop.Options{})))).Order; !got.Equal(permspace.Perm{1, 0}) {
		t.Errorf("order %v, want 2 1", got)
	}
}

func TestLowerBoundsLieBetweenTaillardsAndTheOptimum(t *testing.T) {
	rng := rand.New(rand.NewPCG(6, 1))
	for trial := range 300 {
		in := randomShop(rng, 1+rng.IntN(3), 1+rng.IntN(3), trial%2 == 0)
		if bound := in.LowerBound(); bound > bestPlan(in) {
			t.Fatalf("%v: bound %d, best plan %d", routesOf(in), bound, bestPlan(in))
		}
		in = randomShop(rng, 1+rng.IntN(6), 1+rng.IntN(6), trial%4 != 0)
		if chain := []int64{taillardsBound(in), in.LowerBound(), in.OrderLowerBound(), bestOrder(in)}; !slices.IsSorted(chain) {
			t.Fatalf("%v: bounds and optimum %v", routesOf(in), chain)
		}
	}
}

func taillardsBound(in *flowshop.Instance) (bound int64) {
	heads, tails, loads := map[int][]int64{}, map[int][]int64{}, map[int]int64{}
	for _, route := range routesOf(in) {
		var total, done int64
		for _, op := range route {
			total += op.Time
		}
		for _, op := range route {
			k := op.Machine
			heads[k], tails[k], loads[k] = append(heads[k], done), append(tails[k], total-done-op.Time), loads[k]+op.Time
			done += op.Time
		}
		bound = max(bound, total)
	}
	for k, load := range loads {
		bound = max(bound, slices.Min(heads[k])+load+slices.Min(tails[k]))
	}
	return bound
}
