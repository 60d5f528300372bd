package frame

import (
	"slices"
)

// maxCells bounds what a pivot, a join or a file may expand to.
const maxCells = 100_000_000

// Pivot widens the frame: each value of the column names becomes a column, filled from
// the column values. There is a row for each combination of the columns index, which
// by default are all the others. Two rows for one cell are an error; aggregate first.
func (f *Frame) Pivot(names, values string, index ...string) *Frame {
	if len(index) == 0 {
		index = f.Drop(names, values).Names()
	}
	cols, err := f.columns(append([]string{names, values}, index...))
	if err != nil {
		return failed(err)
	}
	header, cells, keys := cols[0], cols[1], cols[2:]
	down, across := groupRows(keys, f.n), groupRows([]*Column{header}, f.n)
	if len(down) > maxCells/max(len(across), 1) {
		return failf("the pivot would have %d rows and %d columns; the limit is %d cells", len(down), len(across), maxCells)
	}
	rowOf := make([]int, f.n)
	for r, rows := range down {
		for _, i := range rows {
			rowOf[i] = r
		}
	}
	out := convert(keys, func(key *Column) Column { return key.take(firsts(down)) })
	for _, rows := range across {
		name := header.text(rows[0])
		if name == "" {
			return failf("column %q, row %d: an empty value cannot name a column", names, rows[0]+1)
		}
		source := slices.Repeat([]int{-1}, len(down))
		for _, i := range rows {
			if earlier := source[rowOf[i]]; earlier >= 0 {
				return failf("rows %d and %d fill the same cell of the pivot's column %q; aggregate them first", earlier+1, i+1, name)
			}
			source[rowOf[i]] = i
		}
		out = append(out, cells.take(source).As(name))
	}
	return build(out)
}

// Melt lengthens the frame, undoing [Frame.Pivot]: the given columns are stacked into
// the column values, and the column names says which one each value came from. The
// other columns are repeated.
func (f *Frame) Melt(names, values string, columns ...string) *Frame {
	parts, err := f.columns(columns)
	if err != nil {
		return failed(err)
	}
	if len(parts) == 0 {
		return failf("Melt needs the columns to stack, after the names of the two new ones")
	}
	repeated := f.Drop(columns...).take(slices.Repeat(span(0, f.n), len(parts)))
	source := Strings(names, tabulate(f.n*len(parts), func(i int) string { return columns[i/f.n] }))
	return build(append(repeated.cols, source, stack(values, parts)))
}

// Join returns each pair of a row of f and a row of other that agree in the columns
// on, by default those the two share. Rows come in f's order, and a missing key
// matches nothing. A further column of other whose name f has too gets "_right" added.
func (f *Frame) Join(other *Frame, on ...string) *Frame { return f.join(other, on, false) }

// LeftJoin is [Frame.Join], but keeps the rows of f that match nothing, with other's
// columns missing.
func (f *Frame) LeftJoin(other *Frame, on ...string) *Frame { return f.join(other, on, true) }

func (f *Frame) join(other *Frame, on []string, keepAll bool) *Frame {
	if len(on) == 0 {
		on = slices.DeleteFunc(f.Names(), func(name string) bool { return !other.Has(name) })
	}
	matches, err := f.matches(other, on)
	if err != nil {
		return failed(err)
	}
	if len(on) == 0 {
		return failf("the frames share no column to join on")
	}
	total := 0
	for i := range matches {
		if keepAll && len(matches[i]) == 0 {
			matches[i] = []int{-1}
		}
		if total += len(matches[i]); total > max(f.n, maxCells/(len(f.cols)+len(other.cols))) {
			return failf("the join would exceed %d cells; its keys repeat in both frames", maxCells)
		}
	}
	left, right := make([]int, 0, total), make([]int, 0, total)
	for i, rows := range matches {
		for _, j := range rows {
			left, right = append(left, i), append(right, j)
		}
	}
	cols := f.take(left).cols
	for _, c := range other.Drop(on...).take(right).cols {
		if f.Has(c.name) {
			c.name += "_right"
		}
		cols = append(cols, c)
	}
	return build(cols)
}

// matches returns, for each row of f, the rows of other with the same keys.
func (f *Frame) matches(other *Frame, on []string) ([][]int, error) {
	left, err := f.columns(on)
	if err != nil {
		return nil, err
	}
	right, err := other.columns(on)
	if err != nil {
		return nil, err
	}
	for k := range on {
		if _, err := commonKind([]*Column{left[k], right[k]}); err != nil {
			return nil, err
		}
	}
	index := map[string][]int{}
	for _, rows := range groupRows(right, other.n) {
		if !slices.ContainsFunc(right, func(c *Column) bool { return c.absent(rows[0]) }) {
			index[string(rowKey(nil, right, rows[0]))] = rows
		}
	}
	var key []byte
	return tabulate(f.n, func(i int) []int {
		key = rowKey(key[:0], left, i)
		return index[string(key)]
	}), nil
}
