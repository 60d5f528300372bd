package data

import (
	"fmt"
	"math/rand/v2"

	"github.com/permlab/permlab/flowshop"
	"github.com/permlab/permlab/internal/parallel"
)

// longestTime is that of Taillard's instances.
const longestTime = 99

// RandomFlowShop returns a flow shop whose times are uniform in 1..99, like
// Taillard's. One seed always gives the same instance.
func RandomFlowShop(jobs, machines int, seed uint64) (*flowshop.Instance, error) {
	if err := checkSize(jobs, machines); err != nil {
		return nil, err
	}
	rng, times := parallel.Rand(seed, jobs, machines), newMatrix(jobs, machines)
	for _, row := range times {
		for k := range row {
			row[k] = randomTime(rng)
		}
	}
	return flowshop.New(times, flowshop.Options{Name: fmt.Sprintf("flow-%dx%d-%d", jobs, machines, seed)})
}

// RandomJobShop returns a job shop in which each job visits all machines in a
// uniformly random order, for times uniform in 1..99. One seed always gives the
// same instance.
func RandomJobShop(jobs, machines int, seed uint64) (*flowshop.Instance, error) {
	if err := checkSize(jobs, machines); err != nil {
		return nil, err
	}
	rng, routes := parallel.Rand(seed, jobs, machines), make([][]flowshop.Operation, jobs)
	for j := range routes {
		route := make([]flowshop.Operation, machines)
		for k := range route {
			at := rng.Uint64N(uint64(k + 1))
			route[k] = route[at]
			route[at] = flowshop.Operation{Machine: k, Time: randomTime(rng)}
		}
		routes[j] = route
	}
	return flowshop.NewJobShop(routes, flowshop.Options{Name: fmt.Sprintf("job-%dx%d-%d", jobs, machines, seed)})
}

func randomTime(rng *rand.Rand) int64 { return 1 + rng.Int64N(longestTime) }

func checkSize(jobs, machines int) error {
	switch {
	case jobs < 1 || jobs > flowshop.MaxJobs:
		return fmt.Errorf("%d jobs asked for; want 1 to %d", jobs, flowshop.MaxJobs)
	case machines < 1 || machines > flowshop.MaxMachines:
		return fmt.Errorf("%d machines asked for; want 1 to %d", machines, flowshop.MaxMachines)
	case jobs > flowshop.MaxOperations/machines:
		return fmt.Errorf("%d jobs on %d machines exceed the limit of %d operations", jobs, machines, flowshop.MaxOperations)
	}
	return nil
}

func newMatrix(rows, columns int) [][]int64 {
	matrix, all := make([][]int64, rows), make([]int64, rows*columns)
	for i := range matrix {
		matrix[i] = all[i*columns : (i+1)*columns]
	}
	return matrix
}
