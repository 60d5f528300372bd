package shopfile

import (
	"strings"

	"github.com/permlab/permlab/flowshop"
	"github.com/permlab/permlab/internal/wording"
)

// A block is a size line and the rows that it announces.
type block struct {
	g         *grid
	a, b      int // the sizes, as written
	sizeRow   int
	body, end int
	layout    Layout
	times     *table // unless the layout is Pairs
	routes    *routeTable
	counted   bool // each job begins with the number of its operations
	fromZero  bool // the file says how it counts machines
	resembles bool // faulty, but its rows are as wide as the sizes say
	err       error
	remarks
}

func (g *grid) block(sizeRow int, o Options) *block {
	b := &block{g: g, sizeRow: sizeRow, body: g.skipProse(sizeRow + 1), end: sizeRow + 1}
	b.a, b.b, _ = g.sizes(sizeRow)
	if b.err = g.checkSizes(sizeRow); b.err != nil {
		return b
	}
	if b.body == len(g.rows) {
		b.err = g.errorf(sizeRow, -1, "no times follow the sizes %d and %d", b.a, b.b).with("if those are times", "Header", "no")
		return b
	}
	if b.fromZero = sizeRow > 0 && g.phrase(sizeRow-1) == ownPairsLine; b.fromZero && o.Layout == "" {
		o.Layout = Pairs
	}
	// Lines of one width may be whole rows, and count as wrapped only failing that.
	if second := b.body + 1; o.Layout != Pairs && g.run(b.body, 50) > 1 && !all(second, b.body+g.run(b.body, 50), func(r int) bool { return g.width(r) == g.width(b.body) }) {
		b.unwrap(o)
	}
	if b.err != nil || b.fit(o) || b.unwrap(o) && b.fit(o) {
		return b
	}
	if b.err == nil {
		b.err = b.misfit()
	}
	return b
}

// shape is what follows a size line.
type shape struct {
	run, width int  // rows of values, and their usual number
	uniform    bool // the first rows are equally wide
	pairs      int  // how many of them could be pairs
}

func (b *block) shape() shape {
	g, s := b.g, b.body
	sh := shape{run: g.run(s, 2*max(b.a, b.b)+1)}
	end := s + min(b.a, sh.run)
	sh.width = commonest(s, min(end, s+b.b), g.values)
	sh.uniform = all(s, end, func(r int) bool { return g.values(r) == sh.width })
	sh.pairs = count(s, end, func(r int) bool { return g.isPairs(r, b.b) })
	return sh
}

// fit finds the layout that the rows and the sizes agree on.
func (b *block) fit(o Options) bool {
	sh := b.shape()
	if o.Layout == Pairs || o.allows(Pairs) && b.holdsPairs(sh) {
		return b.fitPairs(sh.run)
	}
	run, width := sh.run, sh.width
	numbered := func(n int) bool { return run >= n && n > 1 && b.g.counts(b.body, b.body+n, b.g.start(b.body), 1) }
	switch {
	case width == b.b && run >= b.a:
		b.fitMatrix(b.a, true, o)
	case width == b.a && run == b.b:
		b.fitMatrix(b.b, true, o)
	case width > b.b && run >= b.a && (width == b.b+1 && numbered(b.a) || b.headed() || len(o.Skip) > 0):
		b.fitMatrix(b.a, false, o)
	case width == b.a && run > b.b && (run != b.a || b.g.rows[b.body+b.b].gap):
		b.fitMatrix(b.b, true, o)
	case width == b.a+1 && numbered(b.b):
		b.fitMatrix(b.b, false, o)
	case (width == 2*b.b || width == 2*b.b+1 && numbered(b.a)) && run >= b.a && o.allows(Pairs):
		return b.fitPairs(run)
	default:
		b.resembles = run > 1 && (width == b.a || width == b.b)
		return false
	}
	if sh.pairs == b.a && width > 2 && o.Layout == "" && b.layout == Matrix {
		b.doubt(Hint{"to read pairs", "Layout", string(Pairs)}, "the rows were read as times, but would also do as pairs of machine and time")
	}
	return true
}

// holdsPairs reports whether the rows are pairs, or meant to be and no matrix.
func (b *block) holdsPairs(sh shape) bool {
	g, s, run, width := b.g, b.body, sh.run, sh.width
	byJobs, byMachines := width == b.b && run >= b.a, width == b.a && run >= b.b
	switch {
	case b.a != b.b && width == 2*b.a && run >= b.b && (!byJobs || run == b.b) && (b.b > b.a || sh.pairs < b.a) &&
		all(s, s+b.b, func(r int) bool { return g.values(r) == width && g.isPairs(r, b.a) }):
		b.a, b.b = b.b, b.a
		b.note("sizes given as machines, jobs")
		return true
	case sh.pairs == b.a:
		return !sh.uniform || !byJobs && (!byMachines || b.b <= b.a)
	case 2*sh.pairs >= min(b.a, run) && width != b.b && (width != b.a || b.a == 2*b.b && run > b.b):
		return true
	}
	b.counted = !byJobs && !byMachines && run >= b.a && g.isCounted(s)
	return b.counted
}

func (b *block) headed() bool {
	return b.body > b.sizeRow+1 && b.g.isHeaderOf(b.body-1, b.body, b.g.width(b.body))
}

func (b *block) fitPairs(run int) bool {
	b.layout, b.end = Pairs, b.body+min(run, b.a)
	if run < b.a {
		b.resembles = true
		b.err = b.g.errorf(b.end-1, -1, "the times end after %s, but the sizes on %s call for %d",
			wording.Count(run, "job"), b.g.lines(b.sizeRow, b.sizeRow+1), b.a)
	}
	return true
}

func (b *block) fitMatrix(rows int, exact bool, o Options) {
	g := b.g
	b.layout, b.end = Matrix, b.body+rows
	t := g.newTable(b.body, b.end)
	if b.headed() {
		t.setHeader(b.body - 1)
	}
	t.exact, t.sized = exact, true
	b.times = t
	if o.allows(TwoBlocks) && rows == b.a && exact {
		b.findRoutes(o)
	}
	t = b.times
	described := g.described(b.sizeRow)
	t.jobs, t.machines = b.a, b.b
	switch {
	case described != "" && strings.Index(described, "machines") < strings.Index(described, "jobs"):
		t.jobs, t.machines = b.b, b.a
	case described == "" && g.span(b.sizeRow) == 2 && b.routes == nil:
		t.unordered = true
	}
	t.taillard = g.span(b.sizeRow) > 2 && b.routes == nil
	if g.span(b.sizeRow) == g.values(b.body) && b.body == b.sizeRow+1 && described == "" && o.Header == "" && g.written == nil {
		b.doubt(Hint{"if it holds times", "Header", "no"}, "%s was read as sizes", g.excerpt(b.sizeRow, b.sizeRow+1))
	}
}

// findRoutes looks for a second block of the same shape, before or after the times.
func (b *block) findRoutes(o Options) {
	g, second := b.g, b.g.skipProse(b.end)
	heading := func(lo, hi int) bool {
		return count(lo, hi, func(r int) bool { return namesRoutes(g.phrase(r)) }) > 0
	}
	permutations := func(r int) int { return count(r, r+b.a, g.isPermutation) }
	announced := heading(b.end, second) && second < len(g.rows)
	if run := g.run(second, b.a); run < b.a || commonest(second, second+b.a, g.values) != b.b && !announced {
		if announced && run > 0 && g.values(second) == b.b {
			b.err = g.errorf(second+run-1, -1, "the routes end after %s; want %d", wording.Count(run, "job"), b.a)
		}
		return
	}
	switch {
	case announced, b.b > 1 && 2*permutations(second) > b.a && permutations(second) >= permutations(b.body) && !heading(b.sizeRow+1, b.body):
		b.routes = &routeTable{g: g, lo: second, hi: second + b.a}
	case heading(b.sizeRow+1, b.body), b.b > 1 && permutations(b.body) == b.a:
		b.routes = &routeTable{g: g, lo: b.body, hi: b.end}
		b.times = g.newTable(second, second+b.a)
		b.times.exact, b.times.sized = true, true
	case o.Layout == TwoBlocks:
		b.routes = &routeTable{g: g, lo: second, hi: second + b.a}
	default:
		return
	}
	b.layout, b.end = TwoBlocks, second+b.a
}

// lines returns over how many lines each of n rows of that width is wrapped, or 0.
func (b *block) lines(width, n int) int {
	g, lines := b.g, 0
	for sum := 0; sum != width; lines++ {
		if sum > width || b.body+lines == len(g.rows) {
			return 0
		}
		sum += g.width(b.body + lines)
		g.work++
	}
	alike := func(i int) bool { return g.width(b.body+i) == g.width(b.body+i%lines) }
	if lines < 2 || n < 2 || !g.spaced || g.run(b.body, n*lines) < n*lines || !all(0, n*lines, alike) {
		return 0
	}
	return lines
}

func (b *block) wrapped(width, n int) bool { return b.lines(width, n) > 0 }

// unwrap joins rows that were wrapped over several lines, all in the same way.
func (b *block) unwrap(o Options) bool {
	g, width, n := b.g, 2*b.b, b.a
	byJobs, byMachines := b.wrapped(b.b, b.a), b.wrapped(b.a, b.b) && b.a != b.b
	switch {
	case g.joins >= maxJoins:
		return false
	case b.wrapped(width, n) && o.allows(Pairs) && g.isPairs(b.body, b.b):
	case byJobs && byMachines && o.Rows == "":
		b.err = b.g.errorf(b.body, -1, "the lines do not show whether the times go job by job or machine by machine").with("to say which", "Rows", "")
		return false
	case byJobs && (!byMachines || o.Rows != machineRows):
		width = b.b
	case byMachines:
		width, n = b.a, b.b
	default:
		return false
	}
	lines := b.lines(width, n)
	b.note("each row wrapped over %d lines", lines)
	b.g.join(b.body, n, lines)
	b.g.joins++
	return true
}

// maxJoins keeps the time linear: each join moves all later rows.
const maxJoins = 1000

func (b *block) misfit() error {
	g := b.g
	run := g.run(b.body, len(g.rows))
	width := commonest(b.body, b.body+run, g.values)
	e := g.errorf(b.sizeRow, -1, "the sizes %d and %d do not fit what follows: %s of %s", b.a, b.b, wording.Count(run, "row"), wording.Count(width, "value"))
	switch {
	case int64(run) == int64(b.a)*int64(b.b) && (width == 3 || width == 4):
		return e.with("if each row is an operation", "Layout", string(Long))
	case run == b.a && width > b.b:
		return e.with("to leave out a column by its number", "Skip", "")
	case width == g.span(b.sizeRow):
		return e.with("if this line holds times", "Header", "no")
	}
	return e
}

func (b *block) read(r *reading) (*flowshop.Instance, error) {
	if b.err != nil {
		return nil, b.err
	}
	r.note("sizes on %s", b.g.lines(b.sizeRow, b.sizeRow+1))
	r.merge(b.remarks)
	var d *draft
	var err error
	if b.layout == Pairs {
		d, err = r.pairs(b)
	} else {
		d, err = r.wide(b.times, b.routes)
	}
	if err != nil {
		return nil, err
	}
	// Taillard's line ends in an upper and a lower bound.
	if strings.Contains(b.g.described(b.sizeRow), "upper bound") && b.g.span(b.sizeRow) >= 5 {
		d.best = b.g.cell(b.sizeRow, b.g.width(b.sizeRow)-2)
	}
	return r.build(d)
}
