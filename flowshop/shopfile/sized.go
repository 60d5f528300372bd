package shopfile

import (
	"regexp"
	"slices"
	"strings"

	"github.com/permlab/permlab/flowshop"
)

// This file finds the instances of the benchmark texts, each of which begins
// with a line of sizes.

// sizes returns the two counts that a row of two to six numbers begins with.
func (g *grid) sizes(r int) (a, b int, ok bool) {
	c, span := g.start(r), g.span(r)
	if t := g.tally(r); span < 2 || span > 6 || t[word] > 0 || t[empty] > c {
		return 0, 0, false
	}
	size := func(s string) (int, bool) {
		if len(s) > 9 && strings.Trim(s, "0123456789") == "" {
			return 1<<31 - 1, true // past every limit
		}
		return wholeNumber(s)
	}
	a, okA := size(g.cell(r, c))
	b, okB := size(g.cell(r, c+1))
	return min(a, 1<<31-1), min(b, 1<<31-1), okA && okB && a > 0 && b > 0
}

func (g *grid) checkSizes(r int) error {
	a, b, _ := g.sizes(r)
	if max(a, b) > flowshop.MaxJobs || min(a, b) > flowshop.MaxMachines || int64(a)*int64(b) > flowshop.MaxOperations && !g.mayBeSparse(r) {
		return g.errorf(r, -1, "the sizes %s and %s are over the limits of %d jobs, %d machines and %d operations",
			g.cell(r, g.start(r)), g.cell(r, g.start(r)+1), flowshop.MaxJobs, flowshop.MaxMachines, flowshop.MaxOperations)
	}
	return nil
}

// mayBeSparse reports whether the first job skips so many machines that the
// product of the sizes says nothing of the operations.
func (g *grid) mayBeSparse(r int) bool {
	a, b, _ := g.sizes(r)
	s := g.skipProse(r + 1)
	return s < len(g.rows) && int64(a)*int64(g.span(s)/2) <= flowshop.MaxOperations && g.isPairs(s, b)
}

// isTitle also takes a line of text that ends in a number for prose.
func (g *grid) isTitle(r int) bool {
	t := g.tally(r)
	return g.isProse(r) || t[word] > 0 && (t[number] <= 1 || g.spaced && strings.Count(g.cell(r, 0), " ") > 5)
}

func (g *grid) skipProse(r int) int {
	for r < len(g.rows) && g.isProse(r) {
		r++
	}
	return r
}

// run counts the rows of values from r on, up to a limit.
func (g *grid) run(r, limit int) int {
	n := 0
	for n < limit && r+n < len(g.rows) && !g.isProse(r+n) {
		n++
	}
	g.work += n
	return n
}

// values counts the cells of a row after its name.
func (g *grid) values(r int) int {
	if c := g.start(r); g.class(r, c) == word {
		return g.width(r) - c - 1
	}
	return g.span(r)
}

var describesSizes = regexp.MustCompile(`jobs\b.*machines\b|machines\b.*jobs\b|^n m$`)

// described returns the prose right above row r if it announces sizes.
func (g *grid) described(r int) string {
	if r == 0 || !g.isTitle(r-1) {
		return ""
	}
	text := strings.ToLower(g.phrase(r - 1))
	if !describesSizes.MatchString(text) || strings.ContainsAny(text, "0123456789") && !strings.Contains(text, " of jobs") {
		return ""
	}
	return text
}

// findSizeLine reports whether the first row of numbers gives sizes, not times.
func (g *grid) findSizeLine(o Options) (int, bool) {
	r := 0
	for r < len(g.rows) && g.isTitle(r) {
		r++
	}
	if r == len(g.rows) || o.Header == "no" || o.Layout == Long {
		return 0, false
	}
	g.joinSizeLines(r)
	a, b, ok := g.sizes(r)
	s, span := g.skipProse(r+1), g.span(r)
	if !ok || s == len(g.rows) {
		return r, ok && span == 2 && (r == 0 || g.described(r) != "")
	}
	run := g.run(s, 2*max(a, b)+1)
	width := commonest(s, s+min(run, 9), g.values)
	fits := width == b && run >= a || width == a && run >= b || run >= a && (g.isPairs(s, b) || g.isCounted(s))
	switch {
	case g.described(r) != "" && (span != width || fits), r > 0 && g.phrase(r-1) == ownPairsLine, span == 2 && a > flowshop.MaxJobs && b == width && o.Header == "":
		return r, true
	case r > 0 && g.isHeaderOf(r-1, r, g.width(s)):
		return r, false
	case span != width:
		return r, span == 2 || fits || s > r+1
	}
	exact := width == b && (run == a || run == 2*a && g.isPermutation(s+a)) || width == a && run == b ||
		run == a && all(s, s+a, func(k int) bool { return g.isPairs(k, b) }) && count(s, s+a, func(k int) bool { return g.span(k) != span }) > 0 ||
		run == a && width == 2*b && g.isPairs(s, b)
	return r, exact && g.tally(s)[word] == 0 || fits && (s > r+1 || g.tally(s)[word] > 0 || o.Header == "yes")
}

// joinSizeLines makes one row of sizes, and perhaps a seed, that have a line each.
func (g *grid) joinSizeLines(r int) {
	n := 0
	for r+n < len(g.rows) && n < 4 && g.width(r+n) == 1 && g.class(r+n, 0) == number {
		n++
	}
	if n == 4 && g.dropInterleaved(r) {
		n = 3
	}
	if (n == 2 || n == 3) && r+n < len(g.rows) {
		g.join(r, 1, n)
	}
}

// dropInterleaved serves a common variant of Taillard's files. After three lines
// of jobs, machines and seed, each job has three lines: number, due date, times.
func (g *grid) dropInterleaved(r int) bool {
	jobs, _ := wholeNumber(g.cell(r, 0))
	first := r + 3
	if jobs == 0 || jobs != (len(g.rows)-first)/3 || len(g.rows) != first+3*jobs || !all(0, jobs, func(j int) bool {
		n, ok := wholeNumber(g.cell(first+3*j, 0))
		return ok && (n == j || n == j+1) && g.width(first+3*j) == 1 && g.width(first+3*j+1) == 1 && g.width(first+3*j+2) > 1
	}) {
		return false
	}
	g.written = slices.Clone(g.rows)
	for j := range jobs {
		g.rows[first+j] = g.rows[first+3*j+2]
	}
	g.rows, g.rowsAre = g.rows[:first+jobs], jobRows
	g.skip("the number and the due date above each job")
	return true
}

// join makes each of n rows from r on out of as many lines.
func (g *grid) join(r, n, lines int) {
	if g.written == nil {
		g.written = slices.Clone(g.rows)
	}
	for i := range n {
		joined := g.rows[r+i*lines]
		joined.end = g.rows[r+(i+1)*lines-1].end
		g.rows[r+i] = joined
	}
	g.rows = slices.Delete(g.rows, r+n, r+n*lines)
}

var (
	instanceLine = regexp.MustCompile(`(?i)^(?:instance|name|problem)(?: ?[:=] ?| )(\S{1,64})$`)
	nameLine     = regexp.MustCompile(`^(\pL[\pL_.-]{1,30}\d[\w.-]{0,30}):?$`)
)

// instanceName returns the name in a line such as "instance ft06" or "ta001:".
func instanceName(line string) string {
	if m := instanceLine.FindStringSubmatch(line); m != nil {
		if name := strings.TrimSuffix(m[1], ":"); classify(name) != number {
			return name
		}
		return strings.TrimSuffix(line, ":")
	}
	if m := nameLine.FindStringSubmatch(line); m != nil && (!understand(m[1]).sure || understand(m[1]).role == filler) {
		return m[1]
	}
	return ""
}

// nameAbove looks for an instance's name in the rows from lo up to hi.
func (g *grid) nameAbove(lo, hi int) string {
	for r := hi - 1; r >= lo && g.isTitle(r); r-- {
		line := g.phrase(r)
		if name := instanceName(line); name != "" && (r == hi-1 || instanceLine.MatchString(line)) {
			return name
		}
	}
	return ""
}

// sizedEntries returns the instance whose size line is row r, and those after it.
func (g *grid) sizedEntries(r int, o Options) []entry {
	var entries []entry
	b := g.block(r, o)
	if r > 0 && g.described(r) == "" && g.nameAbove(0, r) == "" {
		b.skip("%s", g.excerpt(0, r))
	}
	for from := 0; b != nil; {
		entries = append(entries, entry{name: g.nameAbove(from, b.sizeRow), read: b.read})
		next := g.nextBlock(b, o)
		end := len(g.rows)
		if next != nil {
			for end = next.sizeRow; end > b.end && g.isTitle(end-1); {
				end--
			}
		}
		b.trailing(end)
		from, b = b.end, next
	}
	return entries
}

// nextBlock finds the instance after b. One that is announced as b was counts
// even if it is faulty, or the numbers of those after it would shift.
func (g *grid) nextBlock(b *block, o Options) *block {
	for r := b.end; r < len(g.rows); r++ {
		first, second, ok := g.sizes(r)
		same := first == b.a && second == b.b && g.span(r) == g.span(b.sizeRow)
		adjoins := r == b.end && (b.err == nil || same)
		if !ok || !adjoins && !g.rows[r].gap && !g.isTitle(r-1) {
			continue
		}
		announced := same || g.described(r) != "" || g.nameAbove(max(b.end, r-4), r) != ""
		if !announced && (g.span(r) != g.span(b.sizeRow) || g.isTitle(r-1) && understand(g.phrase(r-1)).aside()) {
			continue
		}
		// Trying a row as a size line can cost a pass over the file; this keeps the sum linear.
		if g.work > 1e6+64*len(g.ends) {
			return &block{g: g, sizeRow: r, end: len(g.rows), err: g.errorf(r, -1, "too many lines before this one look like sizes and are none")}
		}
		if next := g.block(r, o); next.err == nil || announced || g.span(r) == 2 && next.resembles {
			return next
		}
	}
	return nil
}

// trailing accounts for the rows between the block and row end.
func (b *block) trailing(end int) {
	g := b.g
	if b.err != nil || b.end >= end {
		return
	}
	r, last := b.end, b.end-1
	alike := !g.isProse(r) && g.tally(r)[word] == g.tally(last)[word] &&
		(g.span(r) == g.span(last) || b.layout == Pairs && g.isPairs(r, b.b))
	if name := understand(g.cell(r, g.start(r))); name.aside() {
		alike = false
	}
	switch {
	case alike && !g.rows[r].gap:
		b.err = g.errorf(r, -1, "one row too many: the sizes on %s call for %d", g.lines(b.sizeRow, b.sizeRow+1), b.end-b.body)
	case alike:
		b.doubt(Hint{}, "%s look like more times, but lie beyond the sizes on %s", g.lines(r, end), g.lines(b.sizeRow, b.sizeRow+1))
	}
	b.skip("%s", g.excerpt(r, end))
}
