package shopfile

import "slices"

// This file looks for signs that a long table's routes are not as they were read.

// doubtRoutes warns where a sorted table, a lost row or a mistyped name may have
// changed the routes.
func (r *reading) doubtRoutes(t *table, d *draft, stepped bool) {
	if t.synthetic {
		r.doubtSwapped(d)
		return
	}
	routes := cut(d.machines, d.ends)
	r.doubtOddRoutes(d)
	visits := map[int32]int{}
	for _, k := range d.machines {
		visits[k]++
	}
	if i := slices.IndexFunc(d.machines, func(k int32) bool { return visits[k] == 1 }); i >= 0 && len(routes) > 2 && len(visits) == len(routes[0])+1 &&
		len(d.machines) == len(routes)*len(routes[0]) {
		r.doubt(Hint{}, "the machine on %s occurs nowhere else", t.g.lines(int(d.refs[i].row), int(d.refs[i].row)+1))
	}
	switch {
	case stepped || r.StepColumn != "":
	case slices.ContainsFunc(routes, func(route []int32) bool { return len(route) == len(routes[0]) && !slices.Equal(route, routes[0]) }):
		r.doubt(Hint{"if a column gives the order", "StepColumn", ""}, "jobs list their machines in different orders, which were read as their routes")
	case !slices.IsSorted(routes[0]) && seriesOrder(d.MachineNames) != nil:
		r.doubt(Hint{"if a column gives the order", "StepColumn", ""}, "jobs visit the machines in the order of the rows, not by their numbers")
	}
}

// doubtOtherOrder notices a column of starts, or under an unknown heading, that
// would put the operations of a job in another order than the rows do.
func (r *reading) doubtOtherOrder(t *table, c longColumns, operations []operation) bool {
	for k, h := range t.header {
		if r.StepColumn != "" || k == c.job || k == c.machine || k == c.time || r.among(r.Skip, h, k) || understand(h).role != unknown && !slices.Contains(words(h), "start") {
			continue
		}
		var last float64
		falls, whole := false, true
		if all(0, len(operations), func(i int) bool {
			text := t.g.cell(int(operations[i].row), k)
			a, ok := parseAmount(text, '.')
			_, isWhole := wholeNumber(text)
			sameJob, before := i > 0 && operations[i].job == operations[i-1].job, last
			last, whole = a.float(), whole && isWhole
			falls = falls || sameJob && last < before
			return ok && (!sameJob || last != before)
		}) && falls {
			hint := Hint{"if that gives the routes", "StepColumn", t.columnKey(k)}
			if !whole {
				hint = Hint{Purpose: "if that gives the routes, sort the rows by it"}
			}
			r.doubt(hint, "routes follow the order of the rows, but %s has another", t.columnName(k))
			return true
		}
	}
	return false
}

// doubtSwapped notices pairs whose second numbers look more like machines than their first.
func (r *reading) doubtSwapped(d *draft) {
	if d.ends[0] < 2 || int(slices.Max(d.machines)) < d.ends[0] || d.MachineNames != nil && classify(d.MachineNames[0]) != number {
		return
	}
	for _, route := range cut(d.refs, d.ends) {
		seen := map[int]bool{}
		for _, p := range route {
			n, ok := wholeNumber(d.g.cell(int(p.row), int(p.column)))
			if !ok || n > d.ends[0] || seen[n] {
				return
			}
			seen[n] = true
		}
	}
	r.doubt(Hint{"to exchange them", "MachineColumn", "time"}, "each pair was read as a machine and a time, but the times look like machines")
}
