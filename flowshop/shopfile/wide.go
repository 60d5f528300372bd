package shopfile

import (
	"cmp"
	"fmt"
	"slices"
	"strings"
	"time"

	"github.com/permlab/permlab/flowshop"
	"github.com/permlab/permlab/internal/wording"
)

// A matrix is the part of a wide table that holds times.
type matrix struct {
	t                        *table
	jobs, machines           []int // rows and columns of the grid, or the reverse
	jobLabels, machineLabels []string
	transposed               bool // a row is a machine
	index                    map[string]int
}

func (m *matrix) ref(job, machine int) ref {
	if m.transposed {
		return at(m.machines[machine], m.jobs[job])
	}
	return at(m.jobs[job], m.machines[machine])
}

func (m *matrix) text(job, machine int) string {
	p := m.ref(job, machine)
	return m.t.g.cell(int(p.row), int(p.column))
}

func (m *matrix) machineIndex() map[string]int {
	if m.index == nil {
		m.index = map[string]int{}
		for k, name := range m.machineLabels {
			m.index[nameKey(name)] = k
		}
	}
	return m.index
}

// flipped exchanges jobs and machines.
func (m *matrix) flipped() *matrix {
	return &matrix{t: m.t, jobs: m.machines, machines: m.jobs, jobLabels: m.machineLabels, machineLabels: m.jobLabels, transposed: !m.transposed}
}

// wide reads a table with a time for each job and machine.
func (r *reading) wide(t *table, routes *routeTable) (*draft, error) {
	r.layout, routes = Matrix, cmp.Or(r.routes, routes)
	t.ragged = routes != nil
	m, names, routeColumn, err := r.matrix(t)
	if err != nil {
		return nil, err
	}
	var beside []int
	if routes == nil && routeColumn < 0 {
		beside = r.cutRoutes(m)
	}
	if r.rowsAreMachines(m, names, routes != nil || routeColumn >= 0 || beside != nil) {
		m = m.flipped()
	}
	if n := int64(len(m.jobs)) * int64(len(m.machines)); n > flowshop.MaxOperations*2 {
		return nil, t.g.errorf(t.lo, -1, "a table of %d by %d is over the limit of %d operations", len(m.jobs), len(m.machines), flowshop.MaxOperations)
	}
	if !t.exact && beside == nil {
		if m, err = r.sift(m); err != nil {
			return nil, err
		}
	}
	if err := cmp.Or(r.checkDeclared(m), r.checkStream(m)); err != nil {
		return nil, err
	}
	d := r.named(m, names)
	switch {
	case routeColumn >= 0 && !m.transposed:
		r.note("routes from %s", t.columnName(routeColumn))
		err = r.routed(m, d, func(j int) route { return routeInCell(t.g, m.jobs[j], routeColumn, m.machineIndex()) }, false)
	case beside != nil:
		err = r.routed(m, d, m.routesIn(beside), understand(t.heading(beside[0])).oneOf(machineRole))
	case routes != nil:
		r.note("routes from %s", routes.where(t.g))
		routeOf, headed, routesErr := routes.routes(m)
		if err = routesErr; err == nil {
			err = r.routed(m, d, routeOf, headed)
		}
	default:
		r.doubtDisorder(m.machineLabels)
		r.doubtPairs(m)
		err = r.inOrder(m, d)
	}
	return d, err
}

func (rt *routeTable) where(times *grid) string {
	switch {
	case rt.g.file != times.file:
		return rt.g.file
	case rt.g.json != "":
		return "a second matrix"
	case rt.g != times:
		return rt.g.source
	}
	return rt.g.lines(rt.lo, rt.hi)
}

// matrix finds the cells that may be times, taking a row for a job.
func (r *reading) matrix(t *table) (m *matrix, names, routes int, err error) {
	g := t.g
	rows := r.jobRows(t)
	if len(rows) == 0 {
		return nil, 0, 0, g.errorf(t.lo, -1, "found no processing times: every row was skipped")
	}
	if err := r.checkWidths(t, rows); err != nil {
		return nil, 0, 0, err
	}
	names, routes, times, err := r.splitColumns(t, rows)
	if err != nil {
		return nil, 0, 0, err
	}
	if len(times) == 0 {
		return nil, 0, 0, g.errorf(t.top, -1, "found no processing times under the headings %s", listed(t.header)).with("to name a column of times", "Keep", "")
	}
	m = &matrix{t: t, jobs: rows}
	for _, c := range times {
		m.machines = append(m.machines, c.index)
		if t.header != nil {
			m.machineLabels = append(m.machineLabels, t.heading(c.index))
		}
	}
	if names >= 0 {
		m.jobLabels = make([]string, len(rows))
		for j, row := range rows {
			m.jobLabels[j] = strings.TrimSuffix(g.cell(row, names), ":")
		}
	}
	r.doubtBlocks(t, rows)
	return m, names, routes, nil
}

// checkWidths refuses rows with numbers beyond the table and, where only spaces
// part the cells, any row of another length.
func (r *reading) checkWidths(t *table, rows []int) error {
	g, width := t.g, max(t.right, len(t.header))
	if t.header != nil && !g.spaced && len(rows) <= 2 {
		width = len(t.header)
	}
	remark := false
	for _, row := range rows {
		for c := width; c < g.width(row); c++ {
			switch {
			case g.class(row, c) == empty || r.among(r.Skip, "", c):
			case g.class(row, c) == word && !g.spaced:
				remark = true
			case t.header == nil && (r.EmptySkips || t.ragged):
				t.right = max(t.right, c+1)
			default:
				return g.errorf(row, c, "the row has %d cells and the table has %d columns", g.width(row), width).
					with("to leave that column out", "Skip", fmt.Sprint(c+1))
			}
		}
		if g.spaced && g.width(row) < width && !t.ragged {
			return g.errorf(row, g.width(row), "the row ends after %d of %d values", g.width(row), width)
		}
	}
	if remark {
		r.skip("text to the right of the table")
	}
	return nil
}

// doubtBlocks notices blank lines that cut a bare matrix into equal parts.
func (r *reading) doubtBlocks(t *table, rows []int) {
	gap := func(i int) bool { return t.g.rows[rows[i]].gap }
	parts := 1 + count(1, len(rows), gap)
	if size := len(rows) / parts; t.header == nil && !t.sized && parts > 1 && size > 1 && len(rows)%parts == 0 && all(1, parts, func(i int) bool { return gap(i * size) }) {
		r.doubt(Hint{Purpose: "to make them separate instances, give each a title"}, "blank lines part the rows into %d equal blocks, which were read as one matrix", parts)
	}
}

func (r *reading) checkDeclared(m *matrix) error {
	t, jobs, machines := m.t, len(m.jobs), len(m.machines)
	if jobs == 0 || machines == 0 {
		return t.g.errorf(t.top, -1, "found no processing times under the headings %s", listed(t.header)).with("to name a column of times", "Keep", "")
	}
	fits := func(a, b int) bool { return (t.jobs == 0 || t.jobs == a) && (t.machines == 0 || t.machines == b) }
	// Skipping explains fewer than were declared, but not more.
	within := func(a, b int) bool { return (t.jobs == 0 || t.jobs >= a) && (t.machines == 0 || t.machines >= b) }
	if fits(jobs, machines) || fits(machines, jobs) || len(r.Keep) > 0 || len(r.Skip) > 0 && (within(jobs, machines) || within(machines, jobs)) {
		return nil
	}
	declared := joined(" and ", strings.TrimPrefix(wording.Count(t.jobs, "job"), "0 jobs"), strings.TrimPrefix(wording.Count(t.machines, "machine"), "0 machines"))
	if t.sized || t.exact {
		return t.g.errorf(t.lo, -1, "the file declares %s, but has times for %d and %d", declared, jobs, machines)
	}
	r.doubt(Hint{}, "the text above the table speaks of %s, but there are times for %d and %d", declared, jobs, machines)
	return nil
}

// checkStream refuses a lone row or column that is sizes and all times run together.
func (r *reading) checkStream(m *matrix) error {
	if len(m.jobs) == 1 {
		m = m.flipped()
	}
	if len(m.machines) != 1 || len(m.jobs) < 6 || m.t.header != nil || m.t.sized || r.Header == "no" {
		return nil
	}
	a, b, n := m.value(0, 0), m.value(1, 0), float64(len(m.jobs)-2)
	if min(a, b) < 2 || a*b != n && 2*a*b != n {
		return nil
	}
	return m.t.g.errorf(m.t.lo, -1, "the numbers begin with the sizes %s and %s, but do not show where a row ends; give the sizes and each row a line",
		m.text(0, 0), m.text(1, 0)).with("if all are times", "Header", "no")
}

// describe names one of the matrix's machines for a report, and for an option.
func (m *matrix) describe(k int) (name, key string, column int) {
	if !m.transposed {
		return m.t.columnName(m.machines[k]), m.t.columnKey(m.machines[k]), m.machines[k]
	}
	name = m.t.g.lines(m.machines[k], m.machines[k]+1)
	if m.machineLabels != nil && m.machineLabels[k] != "" {
		return name + " (" + quoted(m.machineLabels[k]) + ")", m.machineLabels[k], -1
	}
	return name, "", -1
}

func (m *matrix) label(k int) string {
	if m.machineLabels == nil {
		return ""
	}
	return m.machineLabels[k]
}

func (r *reading) keeps(m *matrix, k int) bool {
	_, _, column := m.describe(k)
	return r.among(r.Keep, m.label(k), column)
}

// doubtPairs notices pairs of machine and time behind a column of ids or under a header.
func (r *reading) doubtPairs(m *matrix) {
	n := len(m.machines)
	if m.transposed || m.t.sized || r.Layout != "" || n < 4 || n%2 == 1 || len(m.jobs)*n < 12 || m.machines[n-1]-m.machines[0] != n-1 {
		return
	}
	if all(0, len(m.jobs), func(j int) bool {
		least, most, ok := m.t.g.distinctIDs(m.jobs[j], m.machines[0], m.machines[0]+n, 2)
		return ok && least <= 1 && most-least == n/2-1
	}) {
		r.doubt(Hint{"to read pairs", "Layout", string(Pairs)}, "all numbers were read as times, but every other one would do as a machine")
	}
}

// named starts a draft with the matrix's names and units.
func (r *reading) named(m *matrix, names int) *draft {
	t := m.t
	d := &draft{g: t.g, unitOf: t.unitOf()}
	if names >= 0 {
		r.note("names from %s", t.columnName(names))
	}
	pick := func(kind string, n int, labels, declared []string) []string {
		if labels == nil && len(declared) == n {
			labels = declared
		}
		if labels == nil {
			return nil
		}
		return r.distinctNames(kind, n, func(i int) string { return labels[i] })
	}
	d.JobNames = pick("job", len(m.jobs), m.jobLabels, t.jobNames)
	d.MachineNames = pick("machine", len(m.machines), m.machineLabels, t.machineNames)
	if m.transposed && m.machineLabels != nil {
		units := map[int32]time.Duration{}
		for k, row := range m.machines {
			if unit := understand(m.machineLabels[k]).unit; unit != 0 {
				units[int32(row)] = unit
			}
		}
		if len(units) > 0 {
			d.unitOf = func(p ref) time.Duration { return units[p.row] }
		}
	}
	return d
}

// inOrder sends every job through the machines from first to last.
func (r *reading) inOrder(m *matrix, d *draft) error {
	g := m.t.g
	d.refs = slices.Grow(d.refs, min(len(m.jobs)*len(m.machines), len(g.ends)))
	for j := range m.jobs {
		for k := range m.machines {
			p := m.ref(j, k)
			row, column := int(p.row), int(p.column)
			gap := g.class(row, column) != number && (m.text(j, k) == "" || isDash(m.text(j, k)))
			switch {
			case gap && r.EmptySkips:
			case gap:
				return m.missing(j, k)
			case r.EmptySkips:
				d.add(k, p)
			default:
				d.refs = append(d.refs, p)
			}
		}
		if j > 0 && len(d.refs) == d.ends[j-1] || len(d.refs) == 0 {
			return g.errorf(int(m.ref(j, 0).row), int(m.ref(j, 0).column), "the job has no times")
		}
		d.endJob()
	}
	return nil
}

// missing explains an empty cell by how much else is empty.
func (m *matrix) missing(job, machine int) error {
	p := m.ref(job, machine)
	e := m.t.g.errorf(int(p.row), int(p.column), "the time is missing")
	if name := m.label(machine); name != "" {
		e.Text = "the time on " + quoted(name) + " is missing"
	}
	_, key, _ := m.describe(machine)
	switch {
	case m.jobLabels != nil && m.jobLabels[job] != "" && all(0, len(m.machines), func(k int) bool { return m.text(job, k) == "" }):
		e.Text = quoted(m.jobLabels[job]) + " has no times"
		return e.with("if it is no job", "Skip", m.jobLabels[job])
	case key != "" && 2*count(0, len(m.jobs), func(j int) bool { return m.text(j, machine) == "" }) > len(m.jobs):
		return e.with("if that is no machine", "Skip", key)
	}
	return e.with("if the job skips the machine", "EmptySkips", "")
}
