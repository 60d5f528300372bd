package shopfile

import (
	"regexp"
	"slices"
	"strings"

	"github.com/permlab/permlab/internal/wording"
)

// A routeTable is rows that list the machines of each job in order.
type routeTable struct {
	g      *grid
	lo, hi int // titles and a header may come first
}

// givenRoutes opens the sheet or file that the options name.
func (s *source) givenRoutes(o Options) (*routeTable, error) {
	if o.Routes == "" {
		return nil, nil
	}
	grids := s.grids
	i := slices.IndexFunc(grids, func(g *grid) bool { return sameName(g.sheet, o.Routes) })
	if i < 0 {
		other, err := openFile(o.Routes, Options{Encoding: o.Encoding})
		if err != nil {
			return nil, err
		}
		if grids = other.grids; other.json != nil {
			g, err := other.json.matrixGrid(other.json.root)
			if err != nil {
				return nil, err
			}
			grids = []*grid{g}
		}
		i = max(0, slices.IndexFunc(grids, func(g *grid) bool { return namesRoutes(g.sheet) }))
	}
	if i >= len(grids) || len(grids[i].rows) == 0 {
		return nil, &Error{File: o.Routes, Text: "there are no routes: it is empty"}
	}
	return &routeTable{g: grids[i], hi: len(grids[i].rows)}, nil
}

// findRoutes looks for the routes that go with a single table of times: in
// another table, in a sheet of names, or in the same table's lower half.
func (s *source) findRoutes(tables []*table, o Options) ([]*table, *routeTable) {
	if len(tables) == 2 {
		for _, i := range [...]int{1, 0} {
			t, other := tables[i], tables[1-i]
			named := t.namesRoutes() && !other.namesRoutes()
			if named && (t.hi-t.lo == other.hi-other.lo || t.g.class(t.lo, t.right-1) == number && t.right == other.right) && !other.hasLongHeader() ||
				t.hi-t.lo == other.hi-other.lo && (t.listsMachines(t.lo, t.hi) && !other.namesRoutes() || o.Layout == TwoBlocks) {
				return []*table{other}, &routeTable{g: t.g, lo: t.top, hi: t.hi}
			}
		}
	}
	if len(tables) != 1 || tables[0].hasLongHeader() {
		return tables, nil
	}
	t := tables[0]
	for _, g := range s.grids {
		if g != t.g && len(g.rows) > 0 && (understand(g.sheet).role == routeRole || namesRoutes(g.sheet) && t.namedIn(g)) {
			return tables, &routeTable{g: g, hi: len(g.rows)}
		}
	}
	if g := t.g; t.hi < len(g.rows) && namesRoutes(g.phrase(t.hi)) && len(g.rows)-t.hi > t.hi-t.lo {
		return tables, &routeTable{g: g, lo: t.hi + 1, hi: len(g.rows)}
	}
	if half := (t.lo + t.hi) / 2; (t.hi-t.lo)%2 == 0 && half-t.lo >= 2 && t.right-t.left >= 2 {
		lower, upper := t.listsMachines(half, t.hi), t.listsMachines(t.lo, half)
		switch {
		case lower && !upper || o.Layout == TwoBlocks && !upper:
			routes := &routeTable{g: t.g, lo: half, hi: t.hi}
			t.hi = half
			return tables, routes
		case upper && !lower && (t.g.rows[half].gap || half-t.lo > 2):
			routes := &routeTable{g: t.g, lo: t.lo, hi: half}
			t.lo, t.top = half, half
			return tables, routes
		}
	}
	return tables, nil
}

func (t *table) namesRoutes() bool { return namesRoutes(t.title) || namesRoutes(t.g.sheet) }

// namedIn reports whether the table's last row has a namesake in g.
func (t *table) namedIn(g *grid) bool {
	name := t.g.cell(t.lo, t.left)
	return count(0, len(g.rows), func(r int) bool { return g.span(r) > 2 && g.cell(r, g.start(r)) == name }) > 0
}

// listsMachines reports whether each row is a permutation, after any name or number of its own.
func (t *table) listsMachines(lo, hi int) bool {
	g := t.g
	numbered := g.counts(lo, hi, t.left, 1) && all(lo, hi, func(r int) bool {
		least, most, ok := g.distinctIDs(r, t.left+1, g.width(r), 1)
		return ok && least <= 1 && most-least == g.width(r)-t.left-2 && most > least
	})
	return numbered || all(lo, hi, func(r int) bool { return g.values(r) > 1 && g.isPermutation(r) })
}

// cutRoutes takes the left or right half out of a matrix and returns its columns,
// if each row of that half, and not of the other, is a permutation.
func (r *reading) cutRoutes(m *matrix) []int {
	half := len(m.machines) / 2
	if !r.allows(TwoBlocks) || r.Rows == machineRows || r.MachineColumn != "" || len(m.machines) != 2*half || half < 2 || half*len(m.jobs) < 9 {
		return nil
	}
	permutations := func(columns []int) bool {
		return columns[half-1]-columns[0] == half-1 && all(0, len(m.jobs), func(j int) bool {
			least, most, ok := m.t.g.distinctIDs(m.jobs[j], columns[0], columns[0]+half, 1)
			return ok && least <= 1 && most-least == half-1
		})
	}
	times, routes, from := m.machines[:half], m.machines[half:], 0
	if permutations(times) {
		times, routes, from = routes, times, half
	}
	if !permutations(routes) || permutations(times) {
		return nil
	}
	if m.machines = times; m.machineLabels != nil {
		m.machineLabels = m.machineLabels[from : from+half]
	}
	r.doubt(Hint{"if they are times", "Layout", string(Matrix)}, "columns %d-%d were read as routes", routes[0]+1, routes[0]+half)
	return routes
}

// routesIn reads each job's route from adjacent columns of its row.
func (m *matrix) routesIn(columns []int) func(job int) route {
	return func(job int) route {
		g, row := m.t.g, m.jobs[job]
		return route{g: g, row: row, column: columns[0], stops: g.cells(row)[columns[0]:][:len(columns)]}
	}
}

// A route is the machines of one job, as written.
type route struct {
	g           *grid
	row, column int
	stops       []string
	inOneCell   bool
}

func (p route) errorf(step int, format string, args ...any) *Error {
	if p.inOneCell {
		step = 0
	}
	return p.g.errorf(p.row, p.column+step, format, args...)
}

var routeSeparator = regexp.MustCompile(`\s*(?:-+>|=>|[→>,;/|–])\s*`)

// routeInCell splits "Saw > Drill", "M1-M3-M2" or "1 3 2".
func routeInCell(g *grid, row, column int, machines map[string]int) route {
	text := g.cell(row, column)
	stops := routeSeparator.Split(text, -1)
	if _, known := machines[nameKey(text)]; len(stops) == 1 && !known {
		if stops = strings.Split(text, "-"); len(stops) == 1 {
			stops = strings.Fields(text)
		}
	}
	for i := range stops {
		stops[i] = trim(stops[i])
	}
	return route{g, row, column, stops, true}
}

func nameKey(s string) string { return strings.ToLower(canonicalName(s)) }

// routes returns a function that gives the route of each of the matrix's jobs,
// and whether the routes have headings that name machines.
func (rt *routeTable) routes(m *matrix) (func(job int) route, bool, error) {
	g, n := rt.g, len(m.jobs)
	lo := rt.hi - n
	if lo < rt.lo {
		return nil, false, g.errorf(rt.hi-1, -1, "the routes end after %s; the times have %d", wording.Count(rt.hi-rt.lo, "row"), n)
	}
	t := g.newTable(lo, rt.hi)
	rows, named := t.rowsByName(m.jobLabels)
	if !named && lo > rt.lo && !g.isProse(lo-1) && !g.isSizeOrHeader(lo-1, n) {
		return nil, false, g.errorf(lo-1, -1, "there are more routes than the %s with times", wording.Count(n, "job"))
	}
	first := t.left
	widest := 0
	for _, r := range rows {
		widest = max(widest, g.width(r))
	}
	switch {
	case named && (widest-first != len(m.machines) || g.class(lo, first) == word || len(m.machines) == 2), widest-first == len(m.machines)+1 && m.jobLabels == nil:
		first++
	case widest-first == len(m.machines)+1:
		return nil, false, g.errorf(lo, first, "the routes do not name the same jobs as the times, which begin %s", listed(m.jobLabels[:min(n, 3)]))
	default:
		rows, _ = t.rowsByName(nil)
	}
	headed := lo > rt.lo && understand(g.cell(lo-1, widest-1)).oneOf(machineRole)
	return func(job int) route {
		r := rows[job]
		if widest == first+1 && len(m.machines) > 1 {
			return routeInCell(g, r, first, m.machineIndex())
		}
		stops := g.cells(r)[min(first, g.width(r)):]
		for len(stops) > 0 && isDash(stops[len(stops)-1]) {
			stops = stops[:len(stops)-1]
		}
		return route{g: g, row: r, column: first, stops: stops}
	}, headed, nil
}

func (g *grid) isSizeOrHeader(r, jobs int) bool {
	a, _, ok := g.sizes(r)
	last := g.width(r) - 1
	return ok && a == jobs && g.span(r) != g.span(r+1) || r == 0 && all(g.start(r)+2, last+1, func(c int) bool { return follows(g.cell(r, c-1), g.cell(r, c)) })
}

// rowsByName returns the table's rows in the order of the names, if its first
// column has just those; else in their own order.
func (t *table) rowsByName(names []string) (rows []int, named bool) {
	byName := make(map[string]int, len(names))
	for r := t.lo; r < t.hi; r++ {
		rows = append(rows, r)
		if names != nil {
			byName[nameKey(t.g.cell(r, t.left))] = r
		}
	}
	sorted := make([]int, len(names))
	named = len(byName) == len(rows) && all(0, len(names), func(j int) (ok bool) {
		sorted[j], ok = byName[nameKey(names[j])]
		return ok
	})
	if named {
		return sorted, true
	}
	return rows, false
}

// routed joins a matrix of times with a route for each job.
func (r *reading) routed(m *matrix, d *draft, routeOf func(int) route, routesHeaded bool) error {
	r.layout = TwoBlocks
	var stops namer
	routes := make([]route, len(m.jobs))
	for j := range routes {
		p := routeOf(j)
		if len(p.stops) == 0 {
			return p.errorf(0, "the route is missing")
		}
		for k, stop := range p.stops {
			if c := classify(stop); c == empty || c == broken {
				return p.errorf(k, "the machine is missing")
			}
			d.machines = append(d.machines, int32(stops.index(stop)))
		}
		p.stops = nil
		routes[j] = p
		d.ends = append(d.ends, len(d.machines))
	}
	names := stops.settle(d.machines)
	columns, known := m.columnsOf(names, len(stops.names))
	byMachine := r.timesByMachine(m, known && names != nil, routesHeaded)
	if !byMachine {
		d.MachineNames = names
	}
	for j, machines := range cut(d.machines, d.ends) {
		used := make([]bool, len(m.machines))
		for k, machine := range machines {
			column := k
			switch {
			case byMachine && columns[machine] < 0, !byMachine && m.t.sized && names != nil && len(names) > len(m.machines) && columns[machine] < 0:
				return routes[j].errorf(k, "%s is not one of the %d machines", quoted(routeOf(j).stops[k]), len(m.machines))
			case slices.Contains(machines[max(0, k-64):k], machine) && !byMachine, byMachine && used[columns[machine]]:
				return routes[j].errorf(k, "the route visits %s twice; a job may visit each machine once", quoted(routeOf(j).stops[k]))
			case byMachine:
				column = columns[machine]
				machines[k] = int32(column)
			case k >= len(m.machines):
				return routes[j].errorf(k, "the route is longer than the job's %s", wording.Count(len(m.machines), "time"))
			}
			used[column] = true
			d.refs = append(d.refs, m.ref(j, column))
		}
		if err := m.checkUnused(j, used); err != nil {
			return err
		}
	}
	return nil
}

// columnsOf returns the matrix's machine for each of the n that routes name, or −1.
func (m *matrix) columnsOf(names []string, n int) (columns []int, allByName bool) {
	columns, allByName = make([]int, n), true
	index := m.machineIndex()
	first := 1
	if slices.Contains(names, "0") {
		first = 0
	}
	for i := range columns {
		column, found := i, names == nil
		if names != nil {
			if column, found = index[nameKey(names[i])]; !found {
				allByName = false
				column, found = wholeNumber(names[i])
				column -= first
			}
		}
		if columns[i] = column; !found || column >= len(m.machines) {
			columns[i] = -1
		}
	}
	return columns, allByName
}

// timesByMachine decides whether a column of times is a machine or a step of the route.
func (r *reading) timesByMachine(m *matrix, routesUseHeadings, routesHeaded bool) bool {
	var last label
	if m.machineLabels != nil {
		last = understand(m.machineLabels[len(m.machineLabels)-1])
	}
	plain := m.machineLabels == nil || classify(m.machineLabels[0]) == number
	byMachine, sure := false, true
	switch {
	case r.TimesBy != "":
		byMachine = r.TimesBy == "machine"
	case routesUseHeadings && !plain:
		byMachine = true
	case last.oneOf(stepRole) || last.oneOf(timeRole) || plain && m.t.exact:
	default:
		byMachine, sure = !plain && !routesHeaded, false
	}
	reading, other := "step of the route", "machine"
	if byMachine {
		reading, other = "machine", "step"
	}
	r.note("a column of times for each %s", reading)
	if !sure {
		r.doubt(Hint{"if it is a " + other, "TimesBy", other}, "each column of times was read as a %s", reading)
	}
	return byMachine
}

// checkUnused refuses a time that the job's route has no place for.
func (m *matrix) checkUnused(job int, used []bool) error {
	for k, isUsed := range used {
		p := m.ref(job, k)
		text := m.t.g.cell(int(p.row), int(p.column))
		if n, ok := wholeNumber(text); !isUsed && text != "" && !isDash(text) && (!ok || n != 0) {
			return m.t.g.errorf(int(p.row), int(p.column), "the time %s has no place in the job's route", quoted(text))
		}
	}
	return nil
}
