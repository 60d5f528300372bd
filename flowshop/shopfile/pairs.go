package shopfile

import (
	"slices"
	"strconv"

	"github.com/permlab/permlab/flowshop"
	"github.com/permlab/permlab/internal/wording"
)

// valueRange returns the columns of a row after its name, without the "-1 -1"
// that ends a job in some collections.
func (g *grid) valueRange(r int) (lo, hi int) {
	lo, hi = g.width(r)-g.values(r), g.width(r)
	for hi > lo && hi > g.width(r)-2 && g.cell(r, hi-1) == "-1" {
		hi--
	}
	if (hi-lo)%2 == 1 {
		hi = g.width(r)
	}
	return lo, hi
}

// distinctIDs reports whether every step-th cell from lo up to hi is another
// whole number, and returns the least and the greatest.
func (g *grid) distinctIDs(r, lo, hi, step int) (least, most int, ok bool) {
	var room [64]int
	ids := room[:0]
	for c := lo; c < hi; c += step {
		id, ok := wholeNumber(g.cell(r, c))
		if !ok {
			return 0, 0, false
		}
		ids = append(ids, id)
	}
	if len(ids) == 0 {
		return 0, 0, false
	}
	slices.Sort(ids)
	return ids[0], ids[len(ids)-1], len(slices.Compact(ids)) == len(ids)
}

// isPairs reports whether a row could be pairs of a machine and a time.
func (g *grid) isPairs(r, machines int) bool {
	lo, hi := g.valueRange(r)
	if (hi-lo)%2 == 1 {
		return false
	}
	least, most, ok := g.distinctIDs(r, lo, hi, 2)
	return ok && most <= machines && most-least < machines
}

// isPermutation reports whether a row's values are 0..m−1 or 1..m in some order.
func (g *grid) isPermutation(r int) bool {
	n := g.values(r)
	least, most, ok := g.distinctIDs(r, g.width(r)-n, g.width(r), 1)
	return ok && least <= 1 && most-least == n-1
}

// isCounted reports whether a row begins with the number of its operations.
func (g *grid) isCounted(r int) bool {
	_, ok := g.countedPairs(r)
	return ok
}

// countedPairs returns the columns of the machines in a row that gives its number
// of operations and then either pairs or, as flexible job shops do, the number of
// pairs to choose from before each operation. A choice comes back as −1 − column.
func (g *grid) countedPairs(r int) (columns []int, ok bool) {
	c, end := g.start(r), g.width(r)
	operations, ok := wholeNumber(g.cell(r, c))
	if !ok || operations == 0 || operations > end {
		return nil, false
	}
	plain := end-c-1 == 2*operations
	for c++; c < end; {
		choices := 1
		if !plain {
			if choices, ok = wholeNumber(g.cell(r, c)); !ok || choices == 0 || choices > end {
				return nil, false
			}
			c++
		}
		if choices > 1 {
			columns = append(columns, -c)
		} else {
			columns = append(columns, c)
		}
		c += 2 * choices
	}
	return columns, c == end && len(columns) == operations
}

// machineColumns returns where a row of pairs names its machines.
func (g *grid) machineColumns(columns []int, r int, counted, numbered bool) ([]int, error) {
	if counted {
		columns, ok := g.countedPairs(r)
		if !ok {
			return nil, g.errorf(r, g.start(r), "the row does not hold the number of operations that it begins with")
		}
		if i := slices.IndexFunc(columns, func(c int) bool { return c < 0 }); i >= 0 {
			return nil, g.errorf(r, -1-columns[i], "an operation has a choice of machines; flexible job shops are not supported")
		}
		return columns, nil
	}
	lo, hi := g.valueRange(r)
	if numbered {
		lo++
	}
	if (hi-lo)%2 == 1 || hi <= lo {
		return nil, g.errorf(r, hi, "the row ends after %d values; want pairs of a machine and a time", hi-lo)
	}
	for c := lo; c < hi; c += 2 {
		columns = append(columns, c)
	}
	return columns, nil
}

// pairs reads a block's rows as jobs. Its second size may be 0 for unknown.
func (r *reading) pairs(b *block) (*draft, error) {
	g, lo, hi, machines := b.g, b.body, b.end, b.b
	r.layout = Pairs
	d := &draft{g: g}
	limit := machines
	if machines == 0 {
		limit = flowshop.MaxMachines
	}
	numbered := !b.counted && hi-lo > 1 && g.counts(lo, hi, g.start(lo), 1) && all(lo, hi, func(row int) bool { return g.span(row)%2 == 1 })
	if numbered {
		r.note("the first number of a row counts the jobs")
	}
	var columns []int
	var highest ref
	least, most := limit, -1
	for row := lo; row < hi; row++ {
		var err error
		if columns, err = g.machineColumns(columns[:0], row, b.counted, numbered); err != nil {
			return nil, err
		}
		for _, c := range columns {
			id, ok := wholeNumber(g.cell(row, c))
			if !ok || id > limit {
				return nil, g.errorf(row, c, "%s is not a machine; want a number up to %d", quoted(g.cell(row, c)), limit)
			}
			if least = min(least, id); id > most {
				most, highest = id, at(row, c)
			}
			d.add(id, at(row, c+1))
		}
		d.endJob()
	}
	first := min(least, 1)
	if b.fromZero {
		first = 0
	}
	if most-first >= limit {
		return nil, g.errorf(int(highest.row), int(highest.column), "there is no machine %d among %d counted from 0", most, limit)
	}
	for i := range d.machines {
		d.machines[i] -= int32(first)
	}
	if machines > most-first+1 && machines <= flowshop.MaxMachines {
		d.MachineNames = defaultNames("M", machines)
		r.doubt(Hint{}, "the sizes call for %d machines, but no job goes past the first %d", machines, most-first+1)
	}
	r.note("machines counted from %d", first)
	if all(lo, hi, func(row int) bool { return g.values(row) < g.span(row) }) {
		d.JobNames = r.distinctNames("job", hi-lo, func(j int) string { return g.cell(lo+j, g.start(lo+j)) })
	}
	r.doubtOddRoutes(d)
	return d, nil
}

// doubtOddRoutes notices the job or two that lack operations which all others have,
// as when a row was cut off or lost.
func (r *reading) doubtOddRoutes(d *draft) {
	routes := cut(d.refs, d.ends)
	usual := commonest(0, len(routes), func(j int) int { return len(routes[j]) })
	odd := count(0, len(routes), func(j int) bool { return len(routes[j]) != usual })
	j := slices.IndexFunc(routes, func(route []ref) bool { return len(route) < usual })
	if j >= 0 && odd <= 2 && len(routes) >= 2*odd && len(routes) > 3 {
		row := int(routes[j][0].row)
		r.doubt(Hint{}, "the job on %s has %s where most have %d", d.g.lines(row, row+1), wording.Count(len(routes[j]), "operation"), usual)
	}
}

func defaultNames(stem string, n int) []string {
	names := make([]string, n)
	for i := range names {
		names[i] = stem + strconv.Itoa(i+1)
	}
	return names
}

// looksLikePairs recognises pairs that no size line announces: the rows name the
// same few machines, from 0 or 1.
func (t *table) looksLikePairs() bool {
	g, widest := t.g, 0
	for r := t.lo; r < t.hi; r++ {
		widest = max(widest, g.values(r)/2)
	}
	machines, ragged := max(t.machines, widest), !all(t.lo, t.hi, func(r int) bool { return g.values(r) == 2*widest })
	if ragged {
		machines++
	}
	return t.header == nil && widest >= 2 && (t.hi-t.lo)*widest >= 6 &&
		all(t.lo, t.hi, func(r int) bool { return g.isPairs(r, machines) })
}

// pairedColumns returns the columns of machines that have a column of times on
// that side: 1 for the right, −1 for the left.
func (t *table) pairedColumns(side int) (columns []int) {
	for c, h := range t.header {
		if l := understand(h); c+side >= 0 && l.sure && (l.role == machineRole || l.role == stepRole) && understand(t.heading(c+side)).role == timeRole {
			columns = append(columns, c)
		}
	}
	return columns
}

// alternating reads a table whose headings alternate, as in "Machine 1, Time 1,
// Machine 2, Time 2", or with the times first. It returns nil for any other.
func (r *reading) alternating(t *table) (*draft, error) {
	columns, side := t.pairedColumns(1), 1
	if left := t.pairedColumns(-1); len(left) > len(columns) {
		columns, side = left, -1
	}
	if len(columns) < 2 || !r.allows(Pairs) {
		return nil, nil
	}
	r.layout = Pairs
	g, d := t.g, &draft{g: t.g, unitOf: t.unitOf()}
	var machines namer
	rows := r.jobRows(t)
	for _, row := range rows {
		for _, c := range columns {
			if g.class(row, c) == empty && g.class(row, c+side) == empty {
				continue
			}
			if g.class(row, c) == empty || g.class(row, c) == broken {
				return nil, g.errorf(row, c, "the machine is missing")
			}
			d.add(machines.index(g.cell(row, c)), at(row, c+side))
		}
		d.endJob()
	}
	d.MachineNames = machines.settle(d.machines)
	for c := range t.header {
		switch {
		case t.header[c] == "" && c > t.left, slices.Contains(columns, c), slices.Contains(columns, c-side), c < t.left:
		case d.JobNames == nil && c < columns[0] && !understand(t.header[c]).aside():
			d.JobNames = r.distinctNames("job", len(rows), func(j int) string { return g.cell(rows[j], c) })
		default:
			r.skip("%s", t.columnName(c))
		}
	}
	return d, nil
}
