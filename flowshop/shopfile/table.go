package shopfile

import (
	"fmt"
	"regexp"
	"slices"
	"strings"
	"time"
	"unicode"
	"unicode/utf8"
)

// A table is a run of rows in a grid, with its headings.
type table struct {
	g           *grid
	lo, hi      int // the rows below the header
	top         int // the first row of its title, or header
	left, right int // the columns that most rows fill
	header      []string
	headerRow   int
	units       []time.Duration // from a row below the header
	title       string
	remarks

	given                  bool // an option says whether it has a header
	exact                  bool // every number in it is a time
	sized                  bool // a size line stands above it
	jobs, machines         int  // as the file declares them, or 0
	unordered              bool // but perhaps the other way round
	taillard               bool // its size line goes with a row for each machine
	ragged                 bool // routes say how long each row is
	keyed                  bool // an object of objects, which favours neither way round
	synthetic              bool // its headings are not the file's
	inMemory               bool // a program made it, so its rows are jobs unless names say otherwise
	jobNames, machineNames []string
	best                   string // the best known makespan
}

func (g *grid) newTable(lo, hi int) *table {
	t := &table{g: g, lo: lo, hi: hi, top: lo, left: g.start(lo), right: commonest(lo, hi, g.width)}
	for r := lo; r < hi && t.left > 0; r++ {
		t.left = min(t.left, g.start(r))
	}
	return t
}

func (t *table) heading(c int) string {
	if c < len(t.header) {
		return t.header[c]
	}
	return ""
}

// columnName names a column for a report, and columnKey for an option.
func (t *table) columnName(c int) string {
	if h := t.heading(c); h != "" {
		return "column " + quoted(h)
	}
	return fmt.Sprint("column ", c+1)
}

func (t *table) columnKey(c int) string {
	if h := t.heading(c); h != "" && classify(h) != number {
		return tidy(h)
	}
	return fmt.Sprint(c + 1)
}

// column finds the column that an option names.
func (t *table) column(choice string) (int, error) {
	names := make([]string, max(t.right, len(t.header)))
	if _, isNumber := plainInt(choice); !isNumber {
		copy(names, t.header)
	}
	c, ok := choose(choice, names)
	if !ok {
		return 0, t.g.errorf(-1, -1, "there is no column %s; the table has %d, headed %s", quoted(choice), len(names), listed(t.header))
	}
	return c, nil
}

var unitHeadings = setOf("unit units uom einheit unité unidad unidade jednostka")

// unitColumns returns the columns whose cells are units, such as "min" and "h".
func (t *table) unitColumns() []int {
	var columns []int
	for c, h := range t.header {
		spelled := unitHeadings[strings.ToLower(h)] // S and M alone may be sizes
		if role := understand(h).role; role != jobRole && role != machineRole && all(t.lo, t.hi, func(r int) bool {
			s := t.g.cell(r, c)
			spelled = spelled || len(s) > 1
			return s == "" && r > t.lo || unitIn(s) != 0
		}) && spelled {
			columns = append(columns, c)
		}
	}
	return columns
}

func unitIn(cell string) time.Duration {
	return unitWords[strings.ToLower(strings.Trim(cell, "()[]. "))]
}

// unitOf returns the units that the table gives apart from its times, or nil if
// it gives none. Of several columns of units, a time takes the next to its right.
func (t *table) unitOf() func(ref) time.Duration {
	if columns := t.unitColumns(); columns != nil {
		return func(p ref) time.Duration {
			i, _ := slices.BinarySearch(columns, int(p.column))
			return unitIn(t.g.cell(int(p.row), columns[min(i, len(columns)-1)]))
		}
	}
	units := make([]time.Duration, max(len(t.header), len(t.units)))
	copy(units, t.units)
	for c, h := range t.header {
		if units[c] == 0 {
			units[c] = understand(h).unit
		}
	}
	if !slices.ContainsFunc(units, func(u time.Duration) bool { return u != 0 }) {
		return nil
	}
	return func(p ref) time.Duration {
		if int(p.column) < len(units) {
			return units[p.column]
		}
		return 0
	}
}

var titleWords = setOf("times matrix instance shop flowshop jobshop data problem example table of for the and by x processing")

// isHeaderOf reports whether the prose in row h heads the columns of row r,
// in a table that has so many.
func (g *grid) isHeaderOf(h, r, width int) bool {
	filled := g.width(h) - g.tally(h)[empty]
	if !g.isProse(h) || g.rows[h].comment && count(0, filled, func(c int) bool { return understand(g.cell(h, c)).station() }) < 2 {
		return false
	}
	if !g.spaced {
		return filled >= 2 && 2*filled >= width-g.start(r) || filled == 1 && g.values(r) == 1 && g.width(h) >= width-1 && understand(g.phrase(h)).numbered
	}
	// Words of a sentence must not pass for the names of machines.
	return (filled == width || filled == width-1 && filled > 1) && all(0, filled, func(c int) bool {
		s := g.cell(h, c)
		first, _ := utf8.DecodeRuneInString(s)
		return !titleWords[strings.ToLower(strings.TrimSuffix(s, ":"))] && s != ":" &&
			(!unicode.IsLower(first) || understand(s).role != unknown || strings.ContainsAny(s, "0123456789_") || understand(g.cell(h, 0)).is(jobRole))
	})
}

func (t *table) setHeader(h int) {
	g := t.g
	t.header, t.headerRow, t.top = g.cells(h), h, min(t.top, h)
	if len(t.header) > 0 && strings.HasPrefix(t.header[0], "# ") {
		t.header[0] = t.header[0][2:]
	}
	// R and people who align with spaces leave the corner out.
	corner := understand(t.heading(t.left))
	named := g.class(t.lo, t.left) == word || t.hi-t.lo > 1 && g.counts(t.lo, t.hi, t.left, 1)
	if len(t.header) == t.right-1 && g.start(h) == t.left && named && (corner.numbered || corner.role == unknown) &&
		(g.spaced || corner.numbered || g.sheet == "") {
		t.header = slices.Insert(t.header, t.left, "")
	}
	t.left = min(t.left, g.start(h))
}

// findHeader looks for headings in the table's first row and in the prose from
// row top on.
func (t *table) findHeader(top int, o Options) {
	g, h := t.g, t.lo-1
	if h > top && g.isUnits(h) && g.isHeaderOf(h-1, t.lo, t.right) {
		for _, cell := range g.cells(h) {
			t.units = append(t.units, unitIn(cell))
		}
		h--
	}
	above := h >= top && g.isHeaderOf(h, t.lo, t.right)
	switch {
	case o.Header == "no":
		return
	case t.hi-t.lo > 1 && (o.Header == "yes" && !above || t.firstRowIsHeader(above)):
		h = t.lo
		t.lo++
	case !above:
		return
	}
	t.setHeader(h)
	// Cells merged over two rows keep their text in the upper one.
	if h > top && !g.rows[h].gap && g.isProse(h-1) && !g.spaced && g.width(h-1)-g.tally(h - 1)[empty] > 1 {
		for c := range min(g.width(h-1), t.right) {
			if c >= len(t.header) {
				t.header = append(t.header, "")
			}
			if t.header[c] == "" {
				t.header[c] = g.cell(h-1, c)
			}
		}
	}
}

var unitCell = regexp.MustCompile(`^([(\[].*[)\]]|-|–|%|pcs|szt\.?|шт\.?|kg|units?|text|int|float|number)$`)

func (g *grid) isUnits(r int) bool {
	units := count(0, g.width(r), func(c int) bool {
		s := strings.ToLower(g.cell(r, c))
		return unitCell.MatchString(s) || unitWords[strings.TrimSuffix(s, ".")] != 0
	})
	return 2*units >= g.width(r)-g.tally(r)[empty] && g.tally(r)[number] == 0 && g.tally(r)[word] > 0
}

// firstRowIsHeader recognises headings that are numbers, or have some among them.
func (t *table) firstRowIsHeader(headerAbove bool) bool {
	g, r, c := t.g, t.lo, t.left
	corner, next := g.cell(r, c), g.cell(r+1, c)
	from := c
	if g.class(r, c) != number {
		from++
	}
	first, _ := wholeNumber(g.cell(r, from))
	n := g.width(r) - from
	counting := n >= 2 && first <= 1 && all(0, n, func(i int) bool { return g.cell(r, from+i) == fmt.Sprint(first+i) })
	words := count(from, g.width(r), func(k int) bool { return g.class(r, k) == word && g.class(r+1, k) == number })
	l := understand(corner)
	asTimes := Hint{"if it holds times", "Header", "no"}
	switch {
	case corner == "" && next != "" && counting:
		return true
	case headerAbove || follows(corner, next) && from > c:
		return false
	case l.sure && !l.numbered && l.role > filler && l.role <= timeRole && corner != next && !g.spaced, 2*words > n,
		from > c && counting && l.sure && !l.numbered:
		return true
	case corner == "" && g.class(r+1, c) == word, counting && (n >= 5 || n >= 3 && first == 0):
		t.doubt(asTimes, "%s was read as headings", g.excerpt(r, r+1))
		return true
	case counting && n >= 3:
		t.doubt(Hint{"if it holds headings", "Header", "yes"}, "%s was read as times", g.excerpt(r, r+1))
	}
	return false
}

// counts reports whether column c goes up by one over the rows from lo up to hi,
// from a number that is at most first.
func (g *grid) counts(lo, hi, c, first int) bool {
	start, ok := wholeNumber(g.cell(lo, c))
	return ok && start <= first && all(lo, hi, func(r int) bool {
		n, ok := wholeNumber(g.cell(r, c))
		return ok && n == start+r-lo
	})
}

// rowName returns the first text of a row that stands before its numbers, or
// failing that after them.
func (t *table) rowName(r int) string {
	g := t.g
	for _, c := range [...]int{t.left, t.left + 1, g.width(r) - 1} {
		if g.class(r, c) == word {
			return g.cell(r, c)
		}
	}
	return ""
}

// jobRows returns the table's rows without totals, repeated headings, and what
// the options skip.
func (r *reading) jobRows(t *table) []int {
	g := t.g
	rows := make([]int, 0, t.hi-t.lo)
	footer := t.hi
	for footer > t.lo+1 && understand(t.rowName(footer-1)).aside() {
		footer--
	}
	var last string
	var l label
	for row := t.lo; row < t.hi; row++ {
		name := t.rowName(row)
		if name != last {
			last, l = name, understand(name)
		}
		switch {
		case r.among(r.Keep, name, -1):
			rows = append(rows, row)
		case t.repeatsHeader(row):
			r.skip("the headings again on %s", g.lines(row, row+1))
		case r.among(r.Skip, name, -1), l.is(totalRole) && !t.exact:
			r.skip("%s (%s)", g.lines(row, row+1), quoted(name))
		case !t.exact && l.role == totalRole && (row < footer || l.numbered) && endsInTotal(name):
			r.skip("%s (%s)", g.lines(row, row+1), quoted(name))
			r.doubt(Hint{"if it is not", "Keep", name}, "the row %s was taken for a subtotal", quoted(name))
		case !t.exact && !l.numbered && g.class(row, t.left) != number && name != g.cell(row, g.width(row)-1) &&
			(l.is(asideRole) || row >= footer && (l.sure || l.role == totalRole)):
			r.skip("%s (%s)", g.lines(row, row+1), quoted(name))
			if evident := l.is(asideRole) && (row >= footer || row == t.lo && sectionWords.MatchString(name)); !evident && g.tally(row)[number] > 0 {
				r.doubt(Hint{"if they are", "Keep", name}, "the numbers in the row %s were not taken for processing times", quoted(name))
			}
		default:
			rows = append(rows, row)
		}
	}
	return rows
}

// endsInTotal recognises a spreadsheet's subtotals, such as "Monday Total".
func endsInTotal(name string) bool {
	w := words(name)
	return len(w) > 0 && vocabulary[w[len(w)-1]] == totalRole
}

func (t *table) repeatsHeader(r int) bool {
	g := t.g
	return t.header != nil && g.width(r) == g.width(t.headerRow) && g.class(r, g.width(r)-1) == word &&
		all(0, g.width(r), func(c int) bool { return g.cell(r, c) == g.cell(t.headerRow, c) })
}
