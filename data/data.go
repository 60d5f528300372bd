// Package data supplies benchmark instances by name, and random ones of any size.
//
// The benchmarks are Taillard's flow shops ta001 to ta120 and the job shops
// ft06, ft10 and la01. [Catalog] lists them with their sources.
package data

import (
	"fmt"
	"strings"
	"sync"

	"github.com/permlab/permlab/flowshop"
	"github.com/permlab/permlab/frame"
)

// entry is a row of the catalogue.
type entry struct {
	name, kind, source string
	jobs, machines     int
	bestKnown          int64
	build              func(flowshop.Options) (*flowshop.Instance, error)
}

var entries = sync.OnceValue(func() (all []entry) {
	for _, class := range taillard {
		for i, seed := range class.seeds {
			all = append(all, entry{
				fmt.Sprintf("ta%03d", len(all)+1), "flow shop", taillardSource, class.jobs, class.machines, class.bestKnown[i],
				func(o flowshop.Options) (*flowshop.Instance, error) {
					return flowshop.New(taillardTimes(class.jobs, class.machines, seed), o)
				},
			})
		}
	}
	for _, shop := range jobShops {
		all = append(all, entry{
			shop.name, "job shop", shop.source, len(shop.routes), len(shop.routes[0]), shop.optimum,
			func(o flowshop.Options) (*flowshop.Instance, error) {
				return flowshop.NewJobShop(zipRoutes(shop.routes, shop.times), o)
			},
		})
	}
	return all
})

func zipRoutes(machines, times [][]int) [][]flowshop.Operation {
	routes := make([][]flowshop.Operation, len(machines))
	for j, route := range machines {
		for step, k := range route {
			routes[j] = append(routes[j], flowshop.Operation{Machine: k, Time: int64(times[j][step])})
		}
	}
	return routes
}

// Load returns the benchmark of that name, such as "ta001" or "ft06", in upper
// or lower case.
func Load(name string) (*flowshop.Instance, error) {
	for _, e := range entries() {
		if strings.EqualFold(e.name, name) {
			return e.build(flowshop.Options{Name: e.name, BestKnown: e.bestKnown})
		}
	}
	return nil, fmt.Errorf("there is no benchmark %.60q; want ta001 to ta120, ft06, ft10 or la01", name)
}

// Names returns the names of all benchmarks.
func Names() []string {
	return collect(func(e entry) string { return e.name })
}

// Catalog returns a row for each benchmark, with the columns instance, kind
// ("flow shop" or "job shop"), jobs, machines, best_known and source. A flow
// shop's best known makespan is that of a common order.
func Catalog() (*frame.Frame, error) {
	return frame.New(
		frame.Strings("instance", Names()),
		frame.Strings("kind", collect(func(e entry) string { return e.kind })),
		frame.Ints("jobs", collect(func(e entry) int { return e.jobs })),
		frame.Ints("machines", collect(func(e entry) int { return e.machines })),
		frame.Int64s("best_known", collect(func(e entry) int64 { return e.bestKnown })),
		frame.Strings("source", collect(func(e entry) string { return e.source })),
	)
}

func collect[T any](field func(entry) T) (values []T) {
	for _, e := range entries() {
		values = append(values, field(e))
	}
	return values
}
