package shopfile

import (
	"cmp"
	"slices"
	"strings"

	"github.com/permlab/permlab/flowshop"
	"github.com/permlab/permlab/internal/wording"
)

// This file decides which of a source's tables are instances, which routes, and
// which neither.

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
		return t.g.class(t.lo, c) != word && (!l.aside() || !l.sure) && !l.is(idRole) && !l.is(jobRole)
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
	e := &Error{File: s.file, Text: "found no processing times: the file holds only text"}
	if s.grids[0].spaced {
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
		if !g.rows[end].gap && (!g.spaced || g.class(end-1, 0) == word) && !g.rows[end].comment && !isHeading(g.phrase(end)) {
			t.doubt(Hint{}, "%s has no times, and was taken for a remark", g.excerpt(end, end+1))
		}
	}
	if t.header == nil {
		t.doubtFirstRow()
	}
	for _, span := range [][2]int{{lo, top}, {end, hi}} {
		for r := span[0]; r < span[1]; r++ {
			if r >= end && g.isProse(r) && sectionWords.MatchString(g.phrase(r)) {
				break
			}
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
	case ok && b == g.span(r) && (a == t.hi-r || a == t.hi-r-2 || b == 2 && a > t.hi-r) && t.hi-r > 2:
		t.doubt(asHeader, "%s was read as times; as sizes it would not fit the %s below", g.excerpt(r, r+1), wording.Count(t.hi-r-1, "row"))
	case t.hi-r > 3 && g.class(r, t.left) == word && !follows(name(0), name(1)) && follows(name(1), name(2)) && follows(name(2), name(3)):
		t.doubt(asHeader, "%s was read as times, though its name is unlike the others", g.excerpt(r, r+1))
	case t.firstRowStandsOut():
		t.doubt(asHeader, "%s was read as times, though its numbers rise and exceed all below them", g.excerpt(r, r+1))
	case understand(t.title).role >= asideRole && len(words(t.title)) >= t.right-t.left:
		t.doubt(Hint{"if one of them holds no times", "Skip", ""}, "the words %s could not be matched with the columns", quoted(t.title))
	}
}

// firstRowStandsOut recognises the numbers of machines or orders after a word.
func (t *table) firstRowStandsOut() bool {
	g, last := t.g, 0
	return t.hi-t.lo > 3 && t.right-t.left > 2 && g.class(t.lo, t.left) == word && all(t.left+1, t.right, func(c int) bool {
		first, ok := wholeNumber(g.cell(t.lo, c))
		ok, last = ok && first > last, first
		return ok && all(t.lo+1, t.hi, func(r int) bool {
			a, _ := parseAmount(g.cell(r, c), '.') // a fault shows when the times are read
			return a.float() < float64(first)
		})
	})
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
	if rows, columns := t.hi-t.lo, max(t.right, len(t.header)); rows > maxCells/columns {
		return nil, t.g.errorf(t.lo, -1, "a table of %d rows and %d columns is over the limit of %d cells", rows, columns, maxCells)
	}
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
