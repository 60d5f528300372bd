package frame

import (
	"encoding/binary"
	"errors"
	"math"
	"slices"
	"strconv"
)

// Groups is a frame's rows, parted by their values in some columns. Groups come in
// the order of their first rows, and missing values form a group of their own.
type Groups struct {
	f    *Frame
	keys []*Column
	rows [][]int
	err  error
}

// GroupBy parts the rows by the named columns. With no name, all rows form one group.
func (f *Frame) GroupBy(names ...string) *Groups {
	keys, err := f.columns(names)
	if err != nil {
		return &Groups{err: err}
	}
	if len(keys) == 0 {
		return &Groups{f: f, rows: [][]int{span(0, f.n)}}
	}
	return &Groups{f: f, keys: keys, rows: groupRows(keys, f.n)}
}

func (g *Groups) check() error {
	if g == nil || g.f == nil && g.err == nil {
		return errors.New("the groups are empty; make them with GroupBy")
	}
	return g.err
}

// Frames returns each group as a frame with all the columns.
func (g *Groups) Frames() ([]*Frame, error) {
	if err := g.check(); err != nil {
		return nil, err
	}
	return convert(g.rows, g.f.take), nil
}

// Apply transforms each group and concatenates the results. Grouping columns that a
// result lacks are put in front of it.
func (g *Groups) Apply(fn func(group *Frame) *Frame) *Frame {
	if err := g.check(); err != nil {
		return failed(err)
	}
	if fn == nil {
		return failed(errNilFunc)
	}
	parts := make([]*Frame, len(g.rows))
	for k, rows := range g.rows {
		part := fn(g.f.take(rows))
		if err := part.Err(); err != nil {
			return failed(err)
		}
		var cols []Column
		for _, key := range g.keys {
			if !part.Has(key.name) {
				cols = append(cols, key.take(slices.Repeat(rows[:1], part.n)))
			}
		}
		parts[k] = build(append(cols, part.cols...))
	}
	return Concat(parts...)
}

// Aggregate returns a row for each group: the grouping columns, then the aggregates.
func (g *Groups) Aggregate(aggregates ...Aggregate) *Frame {
	if err := g.check(); err != nil {
		return failed(err)
	}
	cols := convert(g.keys, func(key *Column) Column { return key.take(firsts(g.rows)) })
	for _, a := range aggregates {
		cols = append(cols, a.apply(g.f, g.rows))
	}
	return build(cols)
}

// Aggregate returns one row of aggregates over the whole frame.
func (f *Frame) Aggregate(aggregates ...Aggregate) *Frame {
	return f.GroupBy().Aggregate(aggregates...)
}

func groupRows(keys []*Column, n int) [][]int {
	var groups [][]int
	var key []byte
	index := map[string]int{}
	for i := range n {
		key = rowKey(key[:0], keys, i)
		g, ok := index[string(key)]
		if !ok {
			g = len(groups)
			index[string(key)] = g
			groups = append(groups, nil)
		}
		groups[g] = append(groups[g], i)
	}
	return groups
}

func firsts(groups [][]int) []int { return convert(groups, func(rows []int) int { return rows[0] }) }

func rowKey(b []byte, keys []*Column, i int) []byte {
	for _, c := range keys {
		b = c.appendKey(b, i)
	}
	return b
}

// appendKey appends bytes that are equal just for equal values, across the kinds of
// number too. They end in their length, so keys of several columns cannot run together.
func (c *Column) appendKey(b []byte, i int) []byte {
	start := len(b)
	switch {
	case c.absent(i):
		return binary.LittleEndian.AppendUint32(b, math.MaxUint32)
	case c.ints != nil:
		b = strconv.AppendInt(b, c.ints[i], 10)
	case c.kind == Float && c.floats[i] == 0: // of either sign
		b = append(b, '0')
	case c.kind == Float && c.floats[i] == math.Trunc(c.floats[i]):
		b = strconv.AppendFloat(b, c.floats[i], 'f', 0, 64)
	default:
		b = append(b, c.text(i)...)
	}
	return binary.LittleEndian.AppendUint32(b, uint32(len(b)-start))
}
