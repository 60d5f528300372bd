package flowshop_test

import (
	"fmt"
	"math/rand/v2"
	"testing"

	"github.com/permlab/permlab/data"
	"github.com/permlab/permlab/permspace"
	"github.com/permlab/permlab/search"
)

// twoLoops is the makespan as one would write it without this package.
func twoLoops(times [][]int64, free []int64, p permspace.Perm) (t int64) {
	clear(free)
	for _, j := range p {
		t = 0
		for k, d := range times[j] {
			t = max(t, free[k]) + d
			free[k] = t
		}
	}
	return t
}

// One op is a batch of 256 orders. Run with -cpu 1 to compare on one core.
func BenchmarkMakespans(b *testing.B) {
	for _, size := range [][2]int{{100, 20}, {500, 20}, {800, 60}} {
		in, err := data.RandomFlowShop(size[0], size[1], 1)
		if err != nil {
			b.Fatal(err)
		}
		rng, orders, makespans := rand.New(rand.NewPCG(1, 2)), make([]permspace.Perm, 256), make([]int64, 256)
		for i := range orders {
			orders[i] = permspace.Random(in.Jobs(), rng)
		}
		name := fmt.Sprintf("%dx%d/", size[0], size[1])
		b.Run(name+"permlab", func(b *testing.B) {
			for b.Loop() {
				if err := in.Makespans(makespans, orders); err != nil {
					b.Fatal(err)
				}
			}
		})
		b.Run(name+"baseline", func(b *testing.B) {
			times, free := in.Times(), make([]int64, in.Machines())
			for b.Loop() {
				for i, p := range orders {
					makespans[i] = twoLoops(times, free, p)
				}
			}
		})
	}
}

// The points are many and distinct, so the branch predictor cannot learn them.
func BenchmarkProblems(b *testing.B) {
	for _, name := range []string{"ta011", "ft06", "ft10"} {
		in, err := data.Load(name)
		if err != nil {
			b.Fatal(err)
		}
		for i, problem := range []search.Problem{in.OrderProblem(), in.PlanProblem()} {
			rng, points := rand.New(rand.NewPCG(1, 2)), make([]permspace.Plan, 1000)
			for i := range points {
				points[i] = problem.NewPlan()
				problem.RandomStart(points[i], rng)
			}
			for _, size := range []int{1, 10, 1000} {
				b.Run(fmt.Sprintf("%s/%s/batch=%d", name, []string{"orders", "plans"}[i], size), func(b *testing.B) {
					costs := make([]float64, size)
					for from := 0; b.Loop(); from = (from + size) % len(points) {
						if err := problem.Evaluate(costs, points[from:from+size]); err != nil {
							b.Fatal(err)
						}
					}
					b.ReportMetric(float64(b.Elapsed())/float64(b.N*size), "ns/point")
				})
			}
		}
	}
}
