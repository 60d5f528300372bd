package flowshop

import (
	"fmt"
	"slices"
	"strings"
)

// DeadlockError reports an infeasible plan: jobs that wait for each other.
type DeadlockError struct {
	// Cycle lists the waiting jobs. Each waits for the next one's job, and the
	// last for the first one's.
	Cycle []Wait

	text string
}

// Wait is a job that stands at a machine whose order calls for another job first.
type Wait struct {
	Job, Machine int
	For          int // the job that the machine is to take next
}

// Error names the jobs and machines of the cycle.
func (e *DeadlockError) Error() string { return "the plan is infeasible" + e.text }

// deadlock finds a cycle among the nodes that settle left waiting. A job's
// first such operation is held up by its machine alone, so following "job, its
// machine, that machine's next job" never ends, and must come round.
func (in *Instance) deadlock(nodes []node) *DeadlockError {
	g, stuck := in.graph(), func(op int32) bool { return nodes[op].waits > 0 }
	behind := make([]bool, len(nodes)) // follows a stuck operation on its machine
	for op := range int32(len(in.times)) {
		behind[nodes[op].next] = stuck(op)
	}
	standsAt, wanted := make([]int32, in.jobs), make([]int32, in.machines)
	var job int
	for op := int32(len(in.times)) - 1; op >= 0; op-- {
		if !stuck(op) {
			continue
		}
		job = int(g.job[op])
		standsAt[job] = in.machine[op]
		if !behind[op] {
			wanted[in.machine[op]] = g.job[op]
		}
	}
	var path []Wait
	for met := make([]bool, in.jobs); !met[job]; job = path[len(path)-1].For {
		met[job] = true
		path = append(path, Wait{job, int(standsAt[job]), int(wanted[standsAt[job]])})
	}
	cycle := path[slices.IndexFunc(path, func(w Wait) bool { return w.Job == job }):]
	return &DeadlockError{cycle, in.describeCycle(cycle)}
}

func (in *Instance) describeCycle(cycle []Wait) string {
	const listed = 8
	var parts []string
	for _, w := range cycle[:min(len(cycle), listed)] {
		parts = append(parts, fmt.Sprintf("job %s waits at %s for job %s",
			shown(in.jobName(w.Job)), shown(in.machineName(w.Machine)), shown(in.jobName(w.For))))
	}
	if len(cycle) > listed {
		parts = append(parts, fmt.Sprintf("and so on round a cycle of %d jobs", len(cycle)))
	}
	return ": " + strings.Join(parts, ", ")
}
