package search_test

import (
	"context"
	"fmt"

	"github.com/permlab/permlab/permspace"
	"github.com/permlab/permlab/search"
)

// waiting is the sum of completion times on one machine; shortest first is best.
var waiting = search.OverOrders(6, func(p permspace.Perm) float64 {
	times := []float64{7, 2, 9, 4, 1, 5}
	var clock, sum float64
	for _, job := range p {
		clock += times[job]
		sum += clock
	}
	return sum
})

func ExampleNeighborhood() {
	r, err := search.Neighborhood(context.Background(), waiting, search.Options{Metric: permspace.Inversion, Radius: 2})
	fmt.Println(r.Order, r.Cost, err)
	// Output: 5 2 4 6 1 3 70 <nil>
}

func ExampleChain() {
	r, err := search.Chain(context.Background(), waiting, search.Options{Groups: 4, Evaluations: 2000})
	fmt.Println(r.Cost, r.Evaluations, err)
	// Output: 70 2000 <nil>
}

func ExampleBlind() {
	r, err := search.Blind(context.Background(), waiting, search.Options{Until: func(cost float64) bool { return cost <= 70 }})
	fmt.Println(r.Ended, err)
	// Output: target reached <nil>
}

func ExampleAnneal() {
	r, err := search.Anneal(context.Background(), waiting, search.Options{})
	fmt.Println(r.Cost, err)
	// Output: 70 <nil>
}
