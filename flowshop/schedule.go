package flowshop

import (
	"slices"

	"github.com/permlab/permlab/frame"
	"github.com/permlab/permlab/permspace"
)

// Schedule returns the timetable of the order p: a row for each operation,
// machine by machine in the order of work, with the columns job, machine, start,
// end and critical. An operation is critical if it lies on a longest path, so
// that any delay to it delays the end. Times are in the user's unit.
func (in *Instance) Schedule(p permspace.Perm) (*frame.Frame, error) {
	if err := in.check(); err != nil {
		return nil, err
	}
	if err := in.checkOrder(p); err != nil {
		return nil, err
	}
	s := in.getScratch()
	defer in.scratch.Put(s)
	s.linkOrder(in, p)
	s.settle(in.graph())
	return in.timetable(s)
}

// PlanSchedule is [Instance.Schedule] for a plan; see [Instance.PlanMakespan].
func (in *Instance) PlanSchedule(v permspace.Plan) (*frame.Frame, error) {
	if err := in.check(); err != nil {
		return nil, err
	}
	s := in.getScratch()
	defer in.scratch.Put(s)
	if err := in.settlePlan(s, v); err != nil {
		return nil, err
	}
	return in.timetable(s)
}

func (in *Instance) timetable(s *scratch) (*frame.Frame, error) {
	g, n := in.graph(), len(in.times)
	tails := make([]int64, n+1) // the longest path from an operation's start
	for _, op := range slices.Backward(s.queue[:n]) {
		tails[op] = in.times[op] + max(tails[g.steps[op].next], tails[s.nodes[op].next])
	}
	jobs, machines := make([]string, 0, n), make([]string, 0, n)
	starts, ends, critical := make([]int64, 0, n), make([]int64, 0, n), make([]bool, 0, n)
	jobNames, makespan := in.JobNames(), s.nodes[n].start
	for k, ops := range in.sequences(s.queue[:n]) {
		name := in.machineName(k)
		for _, op := range ops {
			start := s.nodes[op].start
			jobs, machines = append(jobs, jobNames[g.job[op]]), append(machines, name)
			starts, ends = append(starts, start), append(ends, start+in.times[op])
			critical = append(critical, start+tails[op] == makespan)
		}
	}
	return frame.New(frame.Strings("job", jobs), frame.Strings("machine", machines),
		in.unit.Column("start", starts), in.unit.Column("end", ends), frame.Bools("critical", critical))
}

// sequences lists each machine's operations as they come in order.
func (in *Instance) sequences(order []int32) [][]int32 {
	g, all := in.graph(), make([]int32, len(in.times))
	sequences := make([][]int32, in.machines)
	for k := range sequences {
		sequences[k] = all[g.firstVisit[k]:g.firstVisit[k]:g.firstVisit[k+1]]
	}
	for _, op := range order {
		k := in.machine[op]
		sequences[k] = append(sequences[k], op)
	}
	return sequences
}
