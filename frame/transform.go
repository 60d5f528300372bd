package frame

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"math/big"
	"reflect"
	"slices"
	"strconv"
	"strings"
	"time"
)

// Select returns the named columns, in that order.
func (f *Frame) Select(names ...string) *Frame {
	cols, err := f.columns(names)
	if err != nil {
		return failed(err)
	}
	return build(convert(cols, func(c *Column) Column { return *c }))
}

// Drop returns the frame without the named columns.
func (f *Frame) Drop(names ...string) *Frame {
	if _, err := f.columns(names); err != nil {
		return failed(err)
	}
	return build(slices.DeleteFunc(f.Columns(), func(c Column) bool { return slices.Contains(names, c.name) }))
}

// Rename returns the frame with the column from named to.
func (f *Frame) Rename(from, to string) *Frame {
	if _, err := f.column(from); err != nil {
		return failed(err)
	}
	cols := f.Columns()
	cols[f.byName[from]].name = to
	return build(cols)
}

// With returns the frame with more columns. One whose name is taken replaces the old
// column in its place.
func (f *Frame) With(cols ...Column) *Frame {
	if err := f.Err(); err != nil {
		return failed(err)
	}
	all := f.Columns()
	for _, c := range cols {
		if j, ok := f.byName[c.name]; ok {
			all[j] = c
		} else {
			all = append(all, c)
		}
	}
	return build(all)
}

// WithConstant returns the frame with a column that holds value in every row, which
// labels the parts of a [Concat]. The value is of a type that [FromStructs] takes.
func (f *Frame) WithConstant(name string, value any) *Frame {
	c := valueColumn(name, value)
	if c.err != nil {
		return f.With(c)
	}
	return f.With(c.take(make([]int, f.Len())))
}

// valueColumn returns a column of one value; nil is missing.
func valueColumn(name string, value any) Column {
	if value == nil {
		return allMissing(String, 1).As(name)
	}
	return reflectColumn(name, reflect.TypeOf(value), 1, func(int) reflect.Value { return reflect.ValueOf(value) })
}

// Head returns the first n rows, or all if there are fewer.
func (f *Frame) Head(n int) *Frame { return f.Slice(0, n) }

// Tail returns the last n rows, or all if there are fewer.
func (f *Frame) Tail(n int) *Frame {
	if n < 0 {
		return f.Head(n)
	}
	return f.Slice(max(f.Len()-n, 0), f.Len())
}

// Slice returns those of the rows from, …, to-1 that exist, counted from 0.
func (f *Frame) Slice(from, to int) *Frame {
	if err := f.Err(); err != nil {
		return failed(err)
	}
	if from < 0 || to < from {
		return failf("cannot take the rows from %d to %d; expected 0 ≤ from ≤ to", from, to)
	}
	return f.take(span(min(from, f.n), min(to, f.n)))
}

var errNilFunc = errors.New("the function is nil")

// Filter returns the rows for which keep is true.
func (f *Frame) Filter(keep func(Row) bool) *Frame {
	kept, err := mapRows(f, keep)
	if err != nil {
		return failed(err)
	}
	return f.keep(func(i int) bool { return kept[i] })
}

func (f *Frame) keep(test func(i int) bool) *Frame {
	return f.take(slices.DeleteFunc(span(0, f.n), func(i int) bool { return !test(i) }))
}

// Where returns the rows in which the column equals one of the values. Numbers match
// across Int, Big and Float, a string matches a value written that way, and nil
// matches a missing value.
func (f *Frame) Where(name string, values ...any) *Frame {
	c, err := f.column(name)
	if err != nil {
		return failed(err)
	}
	wanted := map[string]bool{}
	for _, value := range values {
		v := valueColumn(name, value)
		if v.err == nil && v.kind == String && c.kind != String && !v.empty() {
			v = v.cast(c.kind)
		}
		if v.err != nil {
			return failf("column %q is of kind %s and cannot equal %#v", name, c.kind, value)
		}
		if _, err := commonKind([]*Column{c, &v}); err != nil {
			return failf("column %q is of kind %s and cannot equal %v of kind %s", name, c.kind, value, v.kind)
		}
		wanted[string(v.appendKey(nil, 0))] = true
	}
	var key []byte
	return f.keep(func(i int) bool {
		key = c.appendKey(key[:0], i)
		return wanted[string(key)]
	})
}

// DropMissing returns the rows that have a value in each named column, or in every
// column if none is named.
func (f *Frame) DropMissing(names ...string) *Frame {
	cols, err := f.columnsOrAll(names)
	if err != nil {
		return failed(err)
	}
	return f.keep(func(i int) bool {
		return !slices.ContainsFunc(cols, func(c *Column) bool { return c.absent(i) })
	})
}

// Distinct returns the first row of each combination of values in the named columns,
// or in all columns if none is named.
func (f *Frame) Distinct(names ...string) *Frame {
	cols, err := f.columnsOrAll(names)
	if err != nil {
		return failed(err)
	}
	return f.take(firsts(groupRows(cols, f.n)))
}

func (f *Frame) columnsOrAll(names []string) ([]*Column, error) {
	if len(names) == 0 {
		names = f.Names()
	}
	return f.columns(names)
}

// Sort orders the rows by the named columns, the first one foremost; "-name" sorts
// from high to low. Ties keep their order, and missing values come last either way.
func (f *Frame) Sort(names ...string) *Frame {
	names = slices.Clone(names)
	descending := make([]bool, len(names))
	for k, name := range names {
		if !f.Has(name) {
			names[k], descending[k] = strings.CutPrefix(name, "-")
		}
	}
	cols, err := f.columns(names)
	if err != nil {
		return failed(err)
	}
	rows := span(0, f.n)
	slices.SortFunc(rows, func(a, b int) int {
		for k, c := range cols {
			if x, y := c.absent(a), c.absent(b); x != y {
				return int(boolToInt(x) - boolToInt(y))
			} else if x {
				continue
			}
			if order := c.compare(a, b); order != 0 {
				if descending[k] {
					return -order
				}
				return order
			}
		}
		return a - b
	})
	return f.take(rows)
}

// compare orders two values that are present.
func (c *Column) compare(a, b int) int {
	switch c.kind {
	case Float:
		return cmp.Compare(c.floats[a], c.floats[b])
	case Big:
		return c.bigs[a].Cmp(c.bigs[b])
	case String:
		return strings.Compare(c.texts[a], c.texts[b])
	case Perm:
		return slices.Compare(c.perms[a], c.perms[b])
	}
	return cmp.Compare(c.ints[a], c.ints[b])
}

// Derive returns the frame with a Float column computed from each row.
func (f *Frame) Derive(name string, fn func(Row) float64) *Frame { return derive(f, name, fn, Floats) }

// DeriveInt returns the frame with an Int column computed from each row.
func (f *Frame) DeriveInt(name string, fn func(Row) int) *Frame { return derive(f, name, fn, Ints) }

// DeriveBig returns the frame with a Big column computed from each row.
func (f *Frame) DeriveBig(name string, fn func(Row) *big.Int) *Frame {
	if fn == nil {
		return derive(f, name, fn, Bigs)
	}
	// fn may return the same big.Int each time.
	return derive(f, name, func(r Row) *big.Int { return cloneBig(fn(r)) }, Bigs)
}

// DeriveText returns the frame with a String column computed from each row.
func (f *Frame) DeriveText(name string, fn func(Row) string) *Frame {
	return derive(f, name, fn, Strings)
}

// DeriveBool returns the frame with a Bool column computed from each row.
func (f *Frame) DeriveBool(name string, fn func(Row) bool) *Frame { return derive(f, name, fn, Bools) }

// DeriveDuration returns the frame with a Duration column computed from each row.
func (f *Frame) DeriveDuration(name string, fn func(Row) time.Duration) *Frame {
	return derive(f, name, fn, Durations)
}

func derive[T any](f *Frame, name string, fn func(Row) T, column func(string, []T) Column) *Frame {
	v, err := mapRows(f, fn)
	if err != nil {
		return failed(err)
	}
	return f.With(column(name, v))
}

func mapRows[T any](f *Frame, fn func(Row) T) ([]T, error) {
	err := f.Err()
	if err == nil && fn == nil {
		return nil, errNilFunc
	}
	out := make([]T, f.Len())
	for i := 0; i < len(out) && err == nil; i++ {
		out[i] = fn(Row{f, i, &err})
	}
	return out, err
}

// Round rounds the named Float columns, or all of them, to a number of decimals.
func (f *Frame) Round(decimals int, names ...string) *Frame {
	cols, err := f.columnsOrAll(names)
	if err == nil && (decimals < 0 || decimals > 400) {
		err = fmt.Errorf("cannot round to %d decimals; expected 0 to 400", decimals)
	}
	if err != nil {
		return failed(err)
	}
	var rounded []Column
	for _, c := range cols {
		if c.kind != Float {
			continue
		}
		rounded = append(rounded, Floats(c.name, tabulate(c.n, func(i int) float64 {
			// Through text, since scaling by a power of ten would round twice.
			x, _ := strconv.ParseFloat(strconv.FormatFloat(c.float(i), 'f', decimals, 64), 64)
			if x == 0 {
				return math.Abs(x)
			}
			return x
		})))
	}
	return f.With(rounded...)
}
