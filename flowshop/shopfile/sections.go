package shopfile

import (
	"regexp"
	"slices"
	"strconv"
	"strings"
)

// This file cuts grids without a size line into tables.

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
	if n, ok := wholeNumber(name); ok && g.span(r) == 1 && width > 1 && n > 1 && g.run(r+1, n+1) == n {
		return true // the number of rows
	}
	if a, b, ok := g.sizes(r); ok && g.span(r) == 2 && width > 2 && int64(a)*int64(b) == int64(len(g.rows)-r-1) {
		return true // the sizes, over a row for each operation
	}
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
	doubleSpaced := r-1 > lo && g.rows[r-1].gap
	gap := g.rows[r].gap && !doubleSpaced
	if !g.isProse(r) {
		footnote := gap && g.isTitle(r) && g.width(r) < width-1
		return !footnote && !g.startsTable(r, lo)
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
	if r+1 == len(g.rows) || g.isProse(r+1) || lo > 0 && g.width(r) == g.width(lo-1) && g.phrase(r) == g.phrase(lo-1) {
		return false
	}
	known := count(0, g.width(r), func(c int) bool { l := understand(g.cell(r, c)); return l.sure && !l.numbered })
	return g.width(r) > width && g.width(r+1) > width || known >= 2 && g.tally(r)[broken] == 0 && g.isTitle(r-1)
}

// startsTable recognises a second table by a header of numbers like the first's.
func (g *grid) startsTable(r, lo int) bool {
	return (g.rows[r].gap || g.isProse(r-1)) && g.width(r) == g.width(lo) && g.tally(lo)[number] < g.width(lo) && g.phrase(r) == g.phrase(lo) && r > lo+1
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
		if strings.Count(text, " ") > 8 {
			continue // a sentence may well be an example
		}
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
