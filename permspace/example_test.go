package permspace_test

import (
	"fmt"
	"log"
	"math/big"
	"math/rand/v2"
	"os"

	"github.com/permlab/permlab/permspace"
)

func must[T any](v T, err error) T {
	if err != nil {
		log.Fatal(err)
	}
	return v
}

func ExampleRank() {
	p := must(permspace.Parse("4 5 6 1 2 3"))
	fmt.Println(must(permspace.Rank(p)), must(permspace.Number(p)), must(permspace.Index(p)))
	// Output: 450 451 [3 3 3 0 0]
}

func ExampleUnrank() {
	fmt.Println(must(permspace.Unrank(6, big.NewInt(450))))
	// Output: 4 5 6 1 2 3
}

func ExampleMetric() {
	p, q := permspace.Identity(6), must(permspace.Parse("4 5 6 1 2 3"))
	for _, m := range permspace.Metrics() {
		fmt.Println(m.Name(), must(m.Distance(p, q)), "of", must(m.Diameter(6)))
	}
	// Output:
	// page 1 of 5
	// lex 450 of 719
	// inversion 9 of 15
	// hamming 6 of 6
	// cayley 3 of 5
	// ulam 3 of 5
}

func ExampleNewSphere() {
	sphere := must(permspace.NewSphere(permspace.Inversion, 100, 1238))
	rng := rand.New(rand.NewPCG(1, 2))
	center, neighbor := permspace.Random(100, rng), make(permspace.Perm, 100)
	if err := sphere.Sample(neighbor, center, rng); err != nil {
		log.Fatal(err)
	}
	fmt.Println(must(permspace.Inversions(center, neighbor)))
	// Output: 1238
}

func ExampleEachInBall() {
	err := permspace.EachInBall(permspace.Page, permspace.Identity(4), 1, func(p permspace.Perm, distance int) bool {
		fmt.Println(p, "at", distance)
		return true
	})
	if err != nil {
		log.Fatal(err)
	}
	// Output:
	// 1 2 3 4 at 0
	// 2 3 4 1 at 1
	// 3 4 1 2 at 1
	// 4 1 2 3 at 1
}

func ExampleCountTable() {
	if err := must(permspace.CountTable(4, permspace.Ulam)).WriteCSV(os.Stdout); err != nil {
		log.Fatal(err)
	}
	// Output:
	// metric,radius,sphere,ball
	// ulam,0,1,1
	// ulam,1,9,10
	// ulam,2,13,23
	// ulam,3,1,24
}

func ExampleRQ() {
	fmt.Println(must(permspace.RQ(48, 19)))
	// Output: 501652931077074
}

// Spearman's footrule adds up how far each item has moved.
func ExampleNewMetric() {
	footrule := must(permspace.NewMetric("footrule", func(p, q permspace.Perm) int {
		sum, inQ := 0, q.Inverse()
		for at, item := range p {
			sum += max(at-inQ[item], inQ[item]-at)
		}
		return sum
	}, func(n int) int { return n * n / 2 }))
	fmt.Println(must(permspace.SphereSizes(footrule, permspace.Identity(4), 8)))
	// Output: [1 0 3 0 7 0 9 0 4]
}

func ExampleParse() {
	p := must(permspace.Parse("3 1 2"))
	fmt.Println(p, []int(p), p.Equal(must(permspace.Parse("[2, 0, 1]"))))
	// Output: 3 1 2 [2 0 1] true
}

func ExampleNewBall() {
	center := must(permspace.Parse("3 1 2"))
	ball := must(permspace.NewBall(permspace.Inversion, 3, 1))
	rng, p, seen := rand.New(rand.NewPCG(1, 2)), make(permspace.Perm, 3), map[string]bool{}
	for range 100 {
		if err := ball.Sample(p, center, rng); err != nil {
			log.Fatal(err)
		}
		seen[p.String()] = true
	}
	fmt.Println(seen)
	// Output: map[1 3 2:true 3 1 2:true 3 2 1:true]
}

func ExampleRadiusFor() {
	for _, m := range []permspace.Metric{permspace.Page, permspace.Inversion} {
		radius := must(permspace.RadiusFor(m, 6, big.NewInt(100)))
		fmt.Println(m.Name(), radius, must(permspace.BallSizeBig(m, permspace.Identity(6), radius)))
	}
	// Output:
	// page 3 146
	// inversion 5 169
}

func ExamplePlanDistance() {
	v, w := permspace.Plan{{0, 1, 2}, {0, 1, 2}}, permspace.Plan{{1, 0, 2}, {2, 1, 0}}
	fmt.Println(must(permspace.PlanDistance(permspace.Inversion, v, w)))
	fmt.Println(must(permspace.PlanBallSize(permspace.Inversion, v, 1)))
	// Output:
	// 3
	// 9
}
