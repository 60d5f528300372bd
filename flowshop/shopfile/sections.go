package shopfile

import (
	"cmp"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/permlab/permlab/flowshop"
)

// This file cuts grids without a size line into tables, and decides which of
// them are instances, which routes, and which neither.

func (g *grid) tables(o Options) []*table {
	var tables []*table
	for top := 0; ; {
		lo := g.skipProse(top)
		if lo == len(g.rows) {
			return tables
		}
		t := g.tableAt(top, lo, o)
		tables, top = append(tables, t), t.hi
	}
}

// firstRow returns where a table really begins whose first numbers are in row lo,
// and its width.
func (g *grid) firstRow(top, lo int) (first, width int) {
	n := g.run(lo, 50)
	width = commonest(lo+n/2, lo+n, g.width)
	for headed := lo > top && g.isHeaderOf(lo-1, lo, width); n > 1 && !headed && g.isDetail(lo, width); n-- {
		lo++
	}
	if g.spaced {
		return lo, width
	}
	// Rows without numbers may lie between the header and the first that has some.
	for h := max(top, lo-5); h <= lo-2; h++ {
		if g.isHeaderOf(h, lo, width) && !g.isUnits(h+1) && g.outranks(h, h+1, lo, width) {
			return h + 1, width
		}
	}
	return lo, width
}

// isDetail recognises a line such as "Week, 12" above a table of that width.
func (g *grid) isDetail(r, width int) bool {
	name, next := g.cell(r, g.start(r)), g.cell(r+1, g.start(r+1))
	switch {
	case !g.isTitle(r) || g.width(r) >= width || follows(name, next):
		return false
	case g.rows[r+1].gap || g.values(r+1) == g.span(r+1) || g.isTitle(r+1) && g.width(r+1) < width:
		return true
	}
	return understand(name).sure || understand(next).sure || strings.Count(name, " ") > 1 // else a job that lacks times
}

// outranks reports whether the prose in row h is the header and that below it a
// row of the table, rather than the second of two rows of headings.
func (g *grid) outranks(h, below, lo, width int) bool {
	c := g.start(lo)
	if all(below, lo, func(r int) bool { return !g.isHeaderOf(r, lo, width) }) {
		return true
	}
	corner, name := understand(g.cell(h, c)), g.cell(below, c)
	headings := func(r int) bool {
		l := understand(g.cell(r, c))
		return l.sure && !l.aside() && !l.numbered || understand(g.cell(r, width-1)).station()
	}
	switch {
	case g.width(h) < width || g.tally(h)[empty] > c+1 || g.rows[below].gap || name == "":
		return false
	case follows(name, g.cell(lo, c)) || name == g.cell(lo, c):
		return true
	case count(below, lo, headings) > 0:
		return false
	}
	return corner.sure && !corner.aside() || g.cell(h, c) == ""
}

// tableAt returns the table whose first values are in row lo, under the prose from top on.
func (g *grid) tableAt(top, lo int, o Options) *table {
	lo, width := g.firstRow(top, lo)
	hi := g.skipProse(lo) + 1
	for hi < len(g.rows) && g.continues(hi, lo, width, o) {
		hi++
	}
	t := g.newTable(lo, hi)
	t.given = o.Header != ""
	t.findHeader(top, o)
	for r := t.top - 1; r >= top && t.title == ""; r-- {
		t.title = g.phrase(r)
	}
	t.jobs, t.machines = g.declaredSizes(top, t.top)
	return t
}

// continues reports whether row r belongs to the table that began at row lo. In
// doubt it does, and so becomes an error instead of vanishing.
func (g *grid) continues(r, lo, width int, o Options) bool {
	gap := g.rows[r].gap && !(r-1 > lo && g.rows[r-1].gap)
	if !g.isProse(r) {
		return !(gap && g.isTitle(r) && g.width(r) < width-1) && !g.startsTable(r, lo)
	}
	text := g.phrase(r)
	if slices.ContainsFunc(o.Skip, func(name string) bool { return sameName(name, g.cell(r, g.start(r))) }) {
		return true
	}
	if g.rows[r].comment || gap {
		// A job without times, or a heading among the jobs, if more rows like them follow.
		return !g.spaced && !g.rows[r].comment && g.span(r) == 1 && !isHeading(text) && r+1 < len(g.rows) &&
			!g.isProse(r+1) && g.width(r+1) == width && g.class(r+1, g.start(r+1)) == word && !g.startsTable(r+1, lo)
	}
	if g.spaced {
		return g.width(r) == width && g.tally(r)[number] > 0 || follows(g.cell(r-1, 0), g.cell(r, 0))
	}
	if g.span(r) > 1 {
		return !g.isNewHeader(r, lo, width)
	}
	named := g.class(r-1, g.start(r)) == word
	return named && !isHeading(text) && (follows(g.cell(r-1, g.start(r)), text) || r+1 < len(g.rows) || strings.Count(text, " ") < 3)
}

// isNewHeader tells the header of a further table from a row whose times are all wrong.
func (g *grid) isNewHeader(r, lo, width int) bool {
	if r+1 == len(g.rows) || g.isProse(r+1) || lo > 0 && g.phrase(r) == g.phrase(lo-1) {
		return false
	}
	known := count(0, g.width(r), func(c int) bool { l := understand(g.cell(r, c)); return l.sure && !l.numbered })
	return g.width(r) > width && g.width(r+1) > width || known >= 2 && g.tally(r)[broken] == 0 && g.isTitle(r-1)
}

// startsTable recognises a second table by a header of numbers like the first's.
func (g *grid) startsTable(r, lo int) bool {
	return (g.rows[r].gap || g.isProse(r-1)) && g.tally(lo)[number] < g.width(lo) && g.phrase(r) == g.phrase(lo) && r > lo+1
}

func isHeading(text string) bool {
	l := understand(text)
	return strings.HasSuffix(text, ":") || strings.Contains(text, ": ") || strings.HasPrefix(text, "*") ||
		l.sure && !l.numbered && l.role > jobRole || l.role == instanceRole || strings.EqualFold(text, "EOF")
}

// namesRoutes reports whether a heading announces the machines that jobs visit.
func namesRoutes(heading string) bool {
	l := understand(heading)
	return l.role == routeRole || l.is(machineRole)
}

var (
	sizeAfter  = regexp.MustCompile(`(?i)(?:^|[^\pL])(jobs|machines|^[nm] |[nm] ?[=:])[ =:]*(\d{1,9})\b`)
	sizeBefore = regexp.MustCompile(`(?i)\b(\d{1,9})[ -](jobs|machines)\b`)
)

// declaredSizes reads "jobs: 20", "m = 5" and "20 jobs" in the rows from lo up to hi.
func (g *grid) declaredSizes(lo, hi int) (jobs, machines int) {
	set := func(key, value string) {
		if n, _ := strconv.Atoi(value); strings.ContainsAny(key[:1], "mM") {
			machines = n
		} else {
			jobs = n
		}
	}
	for r := max(lo, hi-20); r < hi; r++ {
		text := g.phrase(r)
		if found := sizeBefore.FindAllStringSubmatch(text, 2); len(found) == 2 || len(found) == 1 && !sizeAfter.MatchString(text) {
			for _, m := range found {
				set(m[2], m[1])
			}
			continue
		}
		for _, m := range sizeAfter.FindAllStringSubmatch(text, 2) {
			set(m[1], m[2])
		}
	}
	return jobs, machines
}

// The tables of the greatest weight in a file are its instances.
const (
	scrap       = iota // a few numbers, as in "Version, 3"
	otherMatter        // under a title such as "Setup times"
	oneMachine
	timesTable
)

func (t *table) weight() int {
	g := t.g
	numbers := commonest(t.lo, min(t.hi, t.lo+50), func(r int) int { return g.tally(r)[number] + g.tally(r)[broken] })
	other := func(title string) bool {
		l := understand(title)
		return l.sure && (sectionWords.MatchString(title) || !l.numbered && l.role >= quantityRole)
	}
	switch {
	case t.hasLongHeader():
		return timesTable
	case numbers < 2 || t.hi-t.lo < 2 && t.header == nil || t.timeHeadings() == 1:
		if l := understand(t.heading(t.right - 1)); l.station() || l.role == timeRole {
			return oneMachine
		}
		return scrap
	case other(t.title) || other(g.sheet):
		return otherMatter
	}
	return timesTable
}

// timeHeadings counts the headings that may stand over times, if some may not.
func (t *table) timeHeadings() int {
	n := count(t.left, len(t.header), func(c int) bool {
		l := understand(t.header[c])
		return t.g.class(t.lo, c) != word && !(l.aside() && l.sure) && !l.is(idRole) && !l.is(jobRole)
	})
	if t.header != nil && n <= 1 {
		return 1
	}
	return n
}

// gridEntries returns the instances in the source's grids.
func (s *source) gridEntries(o Options) ([]entry, error) {
	grids, err := s.chosenGrids(o)
	if err != nil {
		return nil, err
	}
	var entries []entry
	var tables []*table
	used := map[*grid]bool{}
	for _, g := range grids {
		if r, found := g.findSizeLine(o); found && (len(grids) == 1 || r+1 < len(g.rows)) {
			for _, e := range g.sizedEntries(r, o) {
				e.alias = g.sheet
				entries = append(entries, e)
			}
			used[g] = true
		} else {
			tables = append(tables, g.tables(o)...)
		}
	}
	times, routes := s.sortTables(tables, len(entries) > 0, o)
	for _, t := range times {
		entries = append(entries, t.entries(routes, len(times) == 1, o)...)
		used[t.g] = true
	}
	if len(entries) == 0 {
		return nil, s.noTimes()
	}
	for _, g := range s.grids {
		if !used[g] && len(g.rows) > 0 && (routes == nil || routes.g != g) && !sameName(g.sheet, o.Routes) {
			s.skip("sheet %s", quoted(g.sheet))
		}
	}
	return entries, nil
}

func (s *source) sheetNames() []string {
	var names []string
	for _, g := range s.grids {
		if g.sheet != "" {
			names = append(names, g.sheet)
		}
	}
	return names
}

func (s *source) chosenGrids(o Options) ([]*grid, error) {
	if o.Sheet != "" {
		i, ok := choose(o.Sheet, s.sheetNames())
		if !ok {
			return nil, &Error{File: s.file, Text: "there is no sheet " + quoted(o.Sheet) + "; the file has " + listed(s.sheetNames())}
		}
		return s.grids[i : i+1], nil
	}
	return slices.DeleteFunc(slices.Clone(s.grids), func(g *grid) bool {
		return g.hidden || o.Routes != "" && sameName(g.sheet, o.Routes)
	}), nil
}

func (s *source) noTimes() error {
	if !slices.ContainsFunc(s.grids, func(g *grid) bool { return len(g.rows) > 0 }) {
		return &Error{File: s.file, Text: "the file is empty"}
	}
	e := &Error{File: s.file, Text: "found no processing times: no row has a number in a cell of its own"}
	if s.grids[0].sheet == "" {
		return e.with("if the separator is an unusual one", "Separator", "")
	}
	return e
}

// sortTables returns the tables that hold times, and the routes of the only one.
func (s *source) sortTables(tables []*table, haveOthers bool, o Options) (times []*table, routes *routeTable) {
	best := scrap
	if haveOthers {
		best = timesTable
	}
	weights := make([]int, len(tables))
	for i, t := range tables {
		weights[i] = t.weight()
		best = max(best, weights[i])
	}
	for i, t := range tables {
		if weights[i] == best {
			times = append(times, t)
		} else if next := i + 1; next < len(tables) && tables[next].g == t.g && tables[next].jobs+tables[next].machines == 0 {
			tables[next].jobs, tables[next].machines = t.g.declaredSizes(t.lo, t.hi)
		}
	}
	if o.allows(TwoBlocks) && o.Routes == "" {
		times, routes = s.findRoutes(times, o)
	}
	for i, t := range times {
		lo, hi := 0, len(t.g.rows)
		if i > 0 && times[i-1].g == t.g {
			lo = t.top
		}
		if i+1 < len(times) && times[i+1].g == t.g {
			hi = times[i+1].top
		}
		t.skipAround(lo, hi, routes)
	}
	return times, routes
}

// skipAround reports the rows from lo up to hi that are neither the table nor its routes.
func (t *table) skipAround(lo, hi int, routes *routeTable) {
	g, top, end := t.g, t.top, t.hi
	if routes != nil && routes.g == g {
		top, end = min(top, routes.lo), max(end, routes.hi)
	}
	if lo < top {
		t.skip("%s", g.excerpt(lo, top))
	}
	if end < hi {
		t.skip("%s", g.excerpt(end, hi))
		if !g.rows[end].gap && !g.spaced && !g.rows[end].comment && !isHeading(g.phrase(end)) {
			t.doubt(Hint{}, "%s has no times, and was taken for a remark", g.excerpt(end, end+1))
		}
	}
	if t.header == nil {
		t.doubtFirstRow()
	}
	for _, span := range [][2]int{{lo, top}, {end, hi}} {
		for r := span[0]; r < span[1]; r++ {
			if !g.isProse(r) && g.width(r) == t.right && g.tally(r)[number] >= 2 {
				t.doubt(Hint{}, "%s looks like a row of the table, but text sets it apart and it was skipped", g.excerpt(r, r+1))
				break
			}
		}
	}
}

// doubtFirstRow notices, in a table without a header, a first row that may be one.
func (t *table) doubtFirstRow() {
	g, r := t.g, t.lo
	asHeader := Hint{"if it holds headings", "Header", "yes"}
	name := func(i int) string { return g.cell(r+i, t.left) }
	switch a, b, ok := g.sizes(r); {
	case t.given:
	case ok && b == g.span(r) && (a == t.hi-r || a == t.hi-r-2) && t.hi-r > 2:
		t.doubt(asHeader, "%s was read as times; as sizes it would not fit the %s below", g.excerpt(r, r+1), counted(t.hi-r-1, "row"))
	case t.hi-r > 3 && g.class(r, t.left) == word && !follows(name(0), name(1)) && follows(name(1), name(2)) && follows(name(2), name(3)):
		t.doubt(asHeader, "%s was read as times, though its name is unlike the others", g.excerpt(r, r+1))
	case understand(t.title).role >= asideRole && len(words(t.title)) >= t.right-t.left:
		t.doubt(Hint{"if one of them holds no times", "Skip", ""}, "the words %s could not be matched with the columns", quoted(t.title))
	}
}

// entries returns the table's instance, or its several if a column tells them apart.
func (t *table) entries(routes *routeTable, only bool, o Options) []entry {
	read := func(t *table) func(*reading) (*flowshop.Instance, error) {
		return func(r *reading) (*flowshop.Instance, error) {
			d, err := r.table(t, routes)
			if err != nil {
				return nil, err
			}
			d.best = t.best
			return r.build(d)
		}
	}
	c := slices.IndexFunc(t.header, func(h string) bool { return understand(h).is(instanceRole) })
	if c < 0 || slices.Contains(o.Keep, t.header[c]) {
		name := instanceName(t.title)
		if !instanceLine.MatchString(t.title) && only {
			name = ""
		}
		return []entry{{name: name, alias: cmp.Or(t.g.sheet, strings.TrimSuffix(t.title, ":")), read: read(t)}}
	}
	var entries []entry
	seen := map[string]bool{}
	for lo := t.lo; lo < t.hi; {
		part, name := *t, t.g.cell(lo, c)
		for part.lo, part.hi = lo, lo+1; part.hi < t.hi && cmp.Or(t.g.cell(part.hi, c), name) == name; {
			part.hi++
		}
		if seen[name] {
			err := t.g.errorf(lo, c, "the rows of instance %s are not together; sort the table by this column", quoted(name))
			return []entry{{read: func(*reading) (*flowshop.Instance, error) { return nil, err }}}
		}
		entries = append(entries, entry{name: name, read: read(&part)})
		lo, seen[name] = part.hi, true
	}
	return entries
}

// table reads a table in whichever layout it has.
func (r *reading) table(t *table, routes *routeTable) (*draft, error) {
	r.merge(t.remarks)
	if d, err := r.alternating(t); d != nil || err != nil {
		return d, err
	}
	if routes == nil && r.routes == nil {
		if r.Layout == Pairs || r.Layout == "" && !t.exact && t.looksLikePairs() {
			if r.Layout == "" {
				r.doubt(Hint{"to read them all as times", "Layout", string(Matrix)}, "every other number was read as a machine")
			}
			return r.pairs(&block{g: t.g, body: t.lo, end: t.hi, b: t.machines})
		}
		if d, err := r.long(t); d != nil || err != nil {
			return d, err
		}
	}
	return r.wide(t, routes)
}
