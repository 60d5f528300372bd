package flowshop_test

import (
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/permlab/permlab/flowshop"
	"github.com/permlab/permlab/permspace"
)

func must[T any](v T, err error) T {
	if err != nil {
		panic(err)
	}
	return v
}

func wantError(t *testing.T, err error, text string) {
	t.Helper()
	if err == nil || !strings.Contains(err.Error(), text) {
		t.Errorf("error %v, want one with %q", err, text)
	}
}

// randomShop has many zero and equal times, and may have unused machines. It is
// a flow shop on a shuffled route if flow is set; else jobs skip machines.
func randomShop(rng *rand.Rand, jobs, machines int, flow bool) *flowshop.Instance {
	route := func() []int { return rng.Perm(machines)[:max(1, machines-rng.IntN(2))] }
	common, routes := route(), make([][]flowshop.Operation, jobs)
	for j := range routes {
		if !flow {
			common = route()
		}
		for _, k := range common {
			routes[j] = append(routes[j], flowshop.Operation{Machine: k, Time: max(0, rng.Int64N(12)-2)})
		}
	}
	names := make([]string, machines)
	for k := range names {
		names[k] = string(rune('A' + k))
	}
	return must(flowshop.NewJobShop(routes, flowshop.Options{MachineNames: names}))
}

// simulation is a plan carried out by the definition, as far as it goes.
type simulation struct {
	end                map[[2]int]int64 // by job and machine
	left               [][]flowshop.Operation
	queues             [][]int
	makespan, flowTime int64
	feasible           bool
}

func routesOf(in *flowshop.Instance) (routes [][]flowshop.Operation) {
	for j := range in.Jobs() {
		routes = append(routes, in.Route(j))
	}
	return routes
}

func simulate(routes [][]flowshop.Operation, v permspace.Plan) simulation {
	s := simulation{end: map[[2]int]int64{}, left: slices.Clone(routes)}
	for k, p := range v {
		s.queues = append(s.queues, slices.DeleteFunc(p.Clone(), func(j int) bool {
			return !slices.ContainsFunc(routes[j], func(op flowshop.Operation) bool { return op.Machine == k })
		}))
	}
	jobFree, machineFree := make([]int64, len(routes)), make([]int64, len(v))
	for moved := true; moved; {
		moved = false
		for k, queue := range s.queues {
			if len(queue) > 0 && s.left[queue[0]][0].Machine == k {
				j := queue[0]
				end := max(jobFree[j], machineFree[k]) + s.left[j][0].Time
				s.end[[2]int{j, k}], jobFree[j], machineFree[k] = end, end, end
				s.left[j], s.queues[k], moved = s.left[j][1:], queue[1:], true
			}
		}
	}
	for _, t := range jobFree {
		s.makespan, s.flowTime = max(s.makespan, t), s.flowTime+t
	}
	s.feasible = len(slices.Concat(s.queues...)) == 0
	return s
}

func eachPlan(in *flowshop.Instance, visit func(permspace.Plan)) {
	var extend func(permspace.Plan)
	extend = func(v permspace.Plan) {
		if len(v) == in.Machines() {
			visit(v)
			return
		}
		_ = permspace.Each(in.Jobs(), func(p permspace.Perm) bool {
			extend(append(v, p))
			return true
		})
	}
	extend(nil)
}

func bestPlan(in *flowshop.Instance) int64 {
	best, routes := int64(math.MaxInt64), routesOf(in)
	eachPlan(in, func(v permspace.Plan) {
		if s := simulate(routes, v); s.feasible {
			best = min(best, s.makespan)
		}
	})
	return best
}

func bestOrder(in *flowshop.Instance) int64 {
	best := int64(math.MaxInt64)
	_ = permspace.Each(in.Jobs(), func(p permspace.Perm) bool {
		best = min(best, must(in.Makespan(p)))
		return true
	})
	return best
}
