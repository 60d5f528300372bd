// Package batch computes the makespans of many orders of one flow shop.
package batch

import "github.com/permlab/permlab/permspace"

// Evaluator holds a flow shop's times. It is safe for concurrent use.
type Evaluator struct {
	times  []int64
	stages int
}

// New returns the evaluator for times, which has a row of stages for each job.
func New(times []int64, stages int) *Evaluator { return &Evaluator{times, stages} }

// Makespan evaluates one order, and reports whether it is valid.
func (e *Evaluator) Makespan(p permspace.Perm) (int64, bool) {
	if len(p)*e.stages != len(e.times) || p.Validate() != nil {
		return 0, false
	}
	free := make([]int64, e.stages)
	var t int64
	for _, j := range p {
		t = 0
		for k, d := range e.times[j*e.stages:][:e.stages] {
			t = max(t, free[k]) + d
			free[k] = t
		}
	}
	return t, true
}

// Makespans evaluates ps into dst, and reports whether all are valid.
func (e *Evaluator) Makespans(dst []int64, ps []permspace.Perm) (ok bool) {
	for i, p := range ps {
		if dst[i], ok = e.Makespan(p); !ok {
			return false
		}
	}
	return true
}
