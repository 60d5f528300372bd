package shopfile

import (
	"cmp"
	"slices"

	"github.com/permlab/permlab/internal/wording"
)

// longColumns are the columns of a table with a row for each operation; −1 is none.
type longColumns struct{ job, machine, time, step int }

// headed returns the columns whose headings name a role.
func (t *table) headed(want role) []int {
	var columns []int
	for c, h := range t.header {
		if l := understand(h); l.is(want) || want == timeRole && l.role == want && !l.numbered {
			columns = append(columns, c)
		}
	}
	return columns
}

func firstOf(columns []int) int {
	if len(columns) == 0 {
		return -1
	}
	return columns[0]
}

// byHeadings takes each column's role from its heading. A stage or an operation
// stands for the machine where there is no other, and a task for the job.
func (t *table) byHeadings() longColumns {
	steps := slices.Concat(t.headed(stepRole), t.headed(routeRole))
	jobs, machines := t.headed(jobRole), t.headed(machineRole)
	if len(jobs) > 1 && sameName(t.header[jobs[len(jobs)-1]], "order") || len(jobs) > 1 && sameName(t.header[jobs[0]], "order") && len(steps) == 0 && t.restarts(jobs[0]) {
		i := slices.IndexFunc(jobs, func(c int) bool { return sameName(t.header[c], "order") })
		steps = append(steps, jobs[i])
		jobs = slices.Delete(jobs, i, i+1)
	}
	if len(jobs) == 0 && len(machines) > 0 && len(steps) > 0 {
		jobs, steps = steps[:1], steps[1:]
	}
	if len(jobs) == 0 {
		jobs = t.headed(idRole)
	}
	// Of "Step" and "Operation", the one with numbers orders the route.
	slices.SortStableFunc(steps, func(a, b int) int { return cmp.Compare(t.g.class(t.lo, a), t.g.class(t.lo, b)) })
	if len(machines) == 0 && len(steps) > 0 {
		machines, steps = steps[len(steps)-1:], steps[:len(steps)-1]
	}
	return longColumns{firstOf(jobs), firstOf(machines), firstOf(t.headed(timeRole)), firstOf(steps)}
}

// restarts reports whether a column counts up and begins again, as steps do.
func (t *table) restarts(c int) bool {
	first := t.g.cell(t.lo, c)
	return (first == "0" || first == "1") && t.hi-t.lo > 1 && follows(first, t.g.cell(t.lo+1, c)) && all(t.lo+1, t.hi, func(r int) bool {
		return t.g.cell(r, c) == first || follows(t.g.cell(r-1, c), t.g.cell(r, c))
	})
}

func (t *table) hasLongHeader() bool {
	c := t.byHeadings()
	return c.job >= 0 && c.machine >= 0 && c.time >= 0
}

// byContent recognises three or four columns whose headings say nothing: the
// first and another repeat their values, but never together.
func (t *table) byContent(rows []int, forced bool) (longColumns, bool) {
	c := longColumns{job: t.left, machine: t.right - 2, time: t.right - 1, step: -1}
	switch width := t.right - t.left; {
	case width == 4 && t.restarts(t.left+1):
		c.step = t.left + 1
	case width == 4 && t.restarts(t.left+3):
		c.machine, c.time, c.step = t.left+1, t.left+2, t.left+3
	case width != 3:
		return c, false
	}
	if forced {
		return c, true
	}
	if understand(t.heading(c.machine)).station() {
		return c, false
	}
	pairs := map[[2]string]bool{}
	for _, r := range rows[:min(len(rows), 1000)] {
		key := [2]string{t.g.cell(r, c.job), t.g.cell(r, c.machine)}
		if pairs[key] {
			return c, false
		}
		pairs[key] = true
	}
	jobs, machines := t.distinct(rows, c.job), t.distinct(rows, c.machine)
	named := t.g.class(rows[0], c.machine) == word
	complete := jobs*machines == len(rows) && (len(rows) >= 6 || named)
	return c, jobs > 1 && machines > 1 && jobs < len(rows) && machines < len(rows) && (complete || named || c.step >= 0)
}

// findLongColumns reports whether the table is long, and by which columns.
func (r *reading) findLongColumns(t *table) (c longColumns, long bool, err error) {
	c = t.byHeadings()
	for _, o := range []struct {
		choice string
		column *int
	}{{r.JobColumn, &c.job}, {r.MachineColumn, &c.machine}, {r.TimeColumn, &c.time}, {r.StepColumn, &c.step}} {
		if o.choice == none {
			*o.column = -1
		} else if o.choice != "" {
			if *o.column, err = t.column(o.choice); err != nil {
				return c, false, err
			}
		}
	}
	if c.machine == c.time && t.synthetic { // the pairs are the other way round
		c.time = t.byHeadings().machine
	}
	forced := r.Layout == Long || r.TimeColumn != "" || r.StepColumn != "" || r.JobColumn != "" && r.MachineColumn != ""
	rows := make([]int, t.hi-t.lo)
	for i := range rows {
		rows[i] = t.lo + i
	}
	if c.job >= 0 && c.machine >= 0 && c.job != c.machine {
		// With each job once and numbers under "Machine" or "Process", that is a machine's name.
		if !forced && t.g.class(t.lo, c.machine) == number && t.right-t.left > 3 && c.step < 0 && t.distinct(rows, c.job) == len(rows) && t.g.json == "" {
			return c, false, nil
		}
		if times := t.headed(timeRole); r.TimeColumn == "" && (c.time < 0 || len(times) > 1) {
			if !forced && t.distinct(rows, c.job) == len(rows) {
				return c, false, nil
			}
			c.time, err = r.guessTimeColumn(t, c)
		}
		return c, true, err
	}
	if guess, ok := t.byContent(rows, forced); ok && r.JobColumn+r.MachineColumn+r.TimeColumn == "" {
		r.doubt(Hint{"to read a matrix", "Layout", string(Matrix)}, "no heading says so, but %s was read as the job, %s as the machine and %s as the time",
			t.columnName(guess.job), t.columnName(guess.machine), t.columnName(guess.time))
		return guess, true, nil
	}
	if forced {
		option := "JobColumn"
		if c.job >= 0 {
			option = "MachineColumn"
		}
		return c, false, t.g.errorf(t.top, -1, "a long table needs columns for the job, the machine and the time; the headings are %s", listed(t.header)).
			with("to name the missing one", option, "")
	}
	return c, false, nil
}

// guessTimeColumn takes the only column of numbers that has no other role.
func (r *reading) guessTimeColumn(t *table, c longColumns) (int, error) {
	var found []int
	var names []string
	for k := t.left; k < t.right; k++ {
		l := understand(t.heading(k))
		other := l.sure && l.role != timeRole && !l.numbered
		if k != c.job && k != c.machine && k != c.step && t.g.class(t.lo, k) == number && !other && !r.among(r.Skip, t.heading(k), k) {
			found, names = append(found, k), append(names, t.columnKey(k))
		}
	}
	if len(found) != 1 {
		return 0, t.g.errorf(t.top, -1, "the table has a row for each operation, but no single column of times; found %s", listed(names)).
			with("to name it", "TimeColumn", "")
	}
	return found[0], nil
}

// long reads a table with a row for each operation. It returns nil for any other.
func (r *reading) long(t *table) (*draft, error) {
	if !r.allows(Long) || t.exact && t.header == nil && r.Layout == "" {
		return nil, nil
	}
	c, long, err := r.findLongColumns(t)
	if !long || err != nil {
		return nil, err
	}
	r.layout = Long
	rows := r.operationRows(t, c)
	if len(rows) == 0 {
		return nil, t.g.errorf(t.lo, -1, "found no processing times: every row was skipped")
	}
	if err := r.checkWidths(t, rows); err != nil {
		return nil, err
	}
	operations, d, err := r.operations(t, rows, c)
	if err != nil {
		return nil, err
	}
	stepped, err := t.readSteps(operations, c.step)
	if err != nil {
		return nil, err
	}
	if !stepped {
		c.step = -1
	}
	r.reportLong(t, c)
	slices.SortStableFunc(operations, func(a, b operation) int { return cmp.Or(cmp.Compare(a.job, b.job), cmp.Compare(a.step, b.step)) })
	for i, op := range operations {
		if i > 0 && op.job != operations[i-1].job {
			d.endJob()
		} else if i > 0 && stepped && op.step == operations[i-1].step {
			return nil, t.g.errorf(int(op.row), c.step, "the job has this step twice; flexible shops, with a choice of machines, are not supported")
		}
		d.add(int(op.machine), at(int(op.row), c.time))
	}
	d.endJob()
	r.doubtRoutes(t, d, stepped || r.doubtOtherOrder(t, c, operations))
	return d, nil
}

// operationRows returns the table's rows without totals, repeated headings, and
// the jobs and machines that the options skip.
func (r *reading) operationRows(t *table, c longColumns) []int {
	g := t.g
	rows := make([]int, 0, t.hi-t.lo)
	labels := map[string]label{} // names repeat, and understanding one is slow
	meaning := func(name string) label {
		l, known := labels[name]
		if !known {
			if !r.among(r.Keep, name, -1) {
				l = understand(name)
			}
			labels[name] = l
		}
		return l
	}
	for row := t.lo; row < t.hi; row++ {
		job, machine := g.cell(row, c.job), g.cell(row, c.machine)
		var total bool
		if job == "" || machine == "" {
			total = meaning(cmp.Or(job, machine, t.rowName(row))).role >= statisticRole
		} else if c.step < 0 || g.class(row, c.step) != number {
			total = meaning(job).is(totalRole) || meaning(machine).is(totalRole)
		}
		switch {
		case r.among(r.Skip, job, -1), r.among(r.Skip, machine, -1), t.repeatsHeader(row), total:
			r.skip("%s", g.excerpt(row, row+1))
		default:
			rows = append(rows, row)
		}
	}
	return rows
}

type operation struct{ row, job, machine, step int32 }

func (r *reading) operations(t *table, rows []int, c longColumns) ([]operation, *draft, error) {
	g := t.g
	var jobNames, machineNames namer
	jobs, machines := make([]int32, len(rows)), make([]int32, len(rows))
	filled := 0
	for i, row := range rows {
		switch class := g.class(row, c.job); {
		case class == empty && i > 0 && g.json == "" && !t.inMemory:
			jobs[i] = jobs[i-1]
			filled++
		case class == empty || class == broken:
			return nil, nil, g.errorf(row, c.job, "the job is missing")
		default:
			jobs[i] = int32(jobNames.index(g.cell(row, c.job)))
		}
		if class := g.class(row, c.machine); class == empty || class == broken {
			return nil, nil, g.errorf(row, c.machine, "the machine is missing")
		}
		machines[i] = int32(machineNames.index(g.cell(row, c.machine)))
	}
	if filled > 0 {
		r.doubt(Hint{}, "%s without a job went to the job above, as under merged cells", wording.Count(filled, "row"))
	}
	d := &draft{g: g, unitOf: t.unitOf()}
	d.MachineNames = machineNames.settle(machines)
	d.JobNames = r.distinctNames("job", len(jobNames.names), func(j int) string { return jobNames.names[j] })
	for _, names := range [][]string{d.JobNames, d.MachineNames} {
		if a, b, found := lookalikes(names); found {
			r.doubt(Hint{}, "%s and %s were read as two different names", quoted(a), quoted(b))
		}
	}
	operations := make([]operation, len(rows))
	for i, row := range rows {
		operations[i] = operation{row: int32(row), job: jobs[i], machine: machines[i]}
	}
	return operations, d, nil
}

// readSteps reads numbers such as 2, 20 or "Op 2". A column of other text
// describes the operations and does not order them.
func (t *table) readSteps(operations []operation, c int) (bool, error) {
	if c < 0 {
		return false, nil
	}
	g := t.g
	first := g.cell(int(operations[0].row), c)
	stem, _, numbered := series(first)
	numbers := count(0, len(operations), func(i int) bool { return g.class(int(operations[i].row), c) == number })
	if numbers > 0 {
		stem = ""
	}
	if 2*numbers < len(operations) && classify(first) == word && (!numbered || !understand(first).sure) {
		return false, nil
	}
	for i, op := range operations {
		text := g.cell(int(op.row), c)
		step, ok := wholeNumber(text)
		if !ok && classify(text) == word && stem != "" {
			_, step, ok = series(text)
		}
		if !ok || step >= 1<<31-1 {
			return false, g.errorf(int(op.row), c, "%s is not a step; want a whole number", quoted(text)).with("to go by the order of the rows", "StepColumn", none)
		}
		operations[i].step = int32(step)
	}
	return true, nil
}

func (r *reading) reportLong(t *table, c longColumns) {
	order := "the order of the rows"
	if c.step >= 0 {
		order = t.columnName(c.step)
	}
	if !t.synthetic {
		r.note("jobs from %s, machines from %s, times from %s, routes by %s", t.columnName(c.job), t.columnName(c.machine), t.columnName(c.time), order)
	}
	used := append(t.unitColumns(), c.job, c.machine, c.time, c.step)
	for k := t.left; k < max(t.right, len(t.header)); k++ {
		if slices.Contains(used, k) || t.heading(k) == "" && t.g.class(t.lo, k) == empty {
			continue
		}
		if l := understand(t.heading(k)); !r.among(r.Skip, t.heading(k), k) && l.is(quantityRole) {
			r.skipAside(t.columnName(k), t.columnKey(k), l, false)
		} else {
			r.skip("%s", t.columnName(k))
		}
	}
}
