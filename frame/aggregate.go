package frame

import (
	"errors"
	"fmt"
	"math"
	"math/big"
	"slices"
	"time"
)

// An Aggregate reduces the rows of a group to one value. It passes over missing
// values, and is itself missing where too few remain. Its column is named like
// "makespan_mean" unless [Aggregate.As] names it.
type Aggregate struct {
	column, name string
	reduce       func(c *Column, groups [][]int) Column // groups hold no missing value
	countsRows   bool
}

// As names the aggregate's column.
func (a Aggregate) As(name string) Aggregate {
	a.name = name
	return a
}

func (a Aggregate) apply(f *Frame, groups [][]int) Column {
	if a.countsRows {
		return Ints(a.name, convert(groups, func(rows []int) int { return len(rows) }))
	}
	if a.reduce == nil {
		return Column{err: errors.New("the aggregate is empty; make one with Mean, Sum, Count or the like")}
	}
	c, err := f.column(a.column)
	if err != nil {
		return Column{err: err}
	}
	present := convert(groups, func(rows []int) []int { return slices.DeleteFunc(slices.Clone(rows), c.absent) })
	return a.reduce(c, present).As(a.name)
}

func aggregate(column, suffix string, reduce func(*Column, [][]int) Column) Aggregate {
	return Aggregate{column: column, name: column + "_" + suffix, reduce: reduce}
}

// Count is the number of rows, in a column named "count".
func Count() Aggregate { return Aggregate{name: "count", countsRows: true} }

// CountDistinct is the number of different values.
func CountDistinct(column string) Aggregate {
	return aggregate(column, "distinct", func(c *Column, groups [][]int) Column {
		return Ints("", convert(groups, func(rows []int) int {
			part := c.take(rows)
			return len(groupRows([]*Column{&part}, part.n))
		}))
	})
}

// First is the first value.
func First(column string) Aggregate {
	return pick(column, "first", func(_ *Column, rows []int) int { return rows[0] })
}

// Last is the last value.
func Last(column string) Aggregate {
	return pick(column, "last", func(_ *Column, rows []int) int { return rows[len(rows)-1] })
}

// Min is the least value, of any kind.
func Min(column string) Aggregate {
	return pick(column, "min", func(c *Column, rows []int) int { return slices.MinFunc(rows, c.compare) })
}

// Max is the greatest value, of any kind.
func Max(column string) Aggregate {
	return pick(column, "max", func(c *Column, rows []int) int { return slices.MaxFunc(rows, c.compare) })
}

func pick(column, suffix string, choose func(c *Column, rows []int) int) Aggregate {
	return aggregate(column, suffix, func(c *Column, groups [][]int) Column {
		return c.take(convert(groups, func(rows []int) int {
			if len(rows) == 0 {
				return -1
			}
			return choose(c, rows)
		}))
	})
}

// Sum is the total, 0 for no values. It is exact for integers, and of kind Big where
// an Int would overflow. The sum of a Bool column counts the true values.
func Sum(column string) Aggregate { return aggregate(column, "sum", sumGroups) }

func sumGroups(c *Column, groups [][]int) Column {
	switch c.kind {
	case String, Perm:
		return Column{err: c.wrongKind("numbers")}
	case Float:
		return Floats("", convert(groups, func(rows []int) float64 { return sum(gather(c.floats, rows)) }))
	}
	var term big.Int
	out := Column{kind: Big, n: len(groups), bigs: convert(groups, func(rows []int) *big.Int {
		total := new(big.Int)
		for _, i := range rows {
			if c.kind == Big {
				total.Add(total, c.bigs[i])
			} else {
				total.Add(total, term.SetInt64(c.ints[i]))
			}
		}
		return total
	})}
	if c.kind != Big {
		out = out.narrow()
	}
	if c.kind == Duration {
		if out.kind == Big {
			return Column{err: fmt.Errorf("the sum of column %q exceeds the longest duration, 292 years", c.name)}
		}
		out.kind = Duration
	}
	return out
}

// Mean is the arithmetic mean. That of a Bool column is the share of true values.
func Mean(column string) Aggregate { return statistic(column, "mean", true, mean) }

// Variance is the sample variance, Σ(x − mean)² / (n − 1).
func Variance(column string) Aggregate { return statistic(column, "variance", false, variance) }

// StdDev is the square root of [Variance].
func StdDev(column string) Aggregate {
	return statistic(column, "std_dev", true, func(x []float64) float64 { return math.Sqrt(variance(x)) })
}

// Median is the quantile at 0.5.
func Median(column string) Aggregate { return Quantile(column, 0.5).As(column + "_median") }

// Quantile is the value at position p(n − 1) of the sorted values, interpolated
// linearly, as R and pandas do by default. Its column is named like "makespan_q25".
func Quantile(column string, p float64) Aggregate {
	suffix := fmt.Sprintf("q%.6g", 100*p)
	if !(p >= 0 && p <= 1) {
		return aggregate(column, suffix, func(*Column, [][]int) Column {
			return Column{err: fmt.Errorf("no quantile at %v; expected 0 to 1", p)}
		})
	}
	return statistic(column, suffix, true, func(x []float64) float64 {
		slices.Sort(x)
		whole, part := math.Modf(p * float64(len(x)-1))
		i := int(whole)
		if part == 0 || x[i] == x[i+1] || math.IsInf(x[i], 0) {
			return x[i]
		}
		if math.IsInf(x[i+1]-x[i], 0) {
			return float64((1-part)*x[i]) + float64(part*x[i+1])
		}
		return x[i] + float64(part*(x[i+1]-x[i])) // the conversion forbids a fused multiply-add
	})
}

// Reduce is fn of the values, of which there is at least one. Durations come as hours.
func Reduce(column string, fn func(values []float64) float64) Aggregate {
	return statistic(column, "reduced", false, fn)
}

// statistic computes in floats. If the result has the values' unit, durations stay durations.
func statistic(column, suffix string, sameUnit bool, fn func([]float64) float64) Aggregate {
	return aggregate(column, suffix, func(c *Column, groups [][]int) Column {
		switch {
		case fn == nil:
			return Column{err: errNilFunc}
		case c.kind == String || c.kind == Perm:
			return Column{err: c.wrongKind("numbers")}
		}
		out := Floats(c.name, convert(groups, func(rows []int) float64 {
			if len(rows) == 0 {
				return math.NaN()
			}
			return fn(convert(rows, c.float))
		}))
		if c.kind == Duration && sameUnit {
			out = out.cast(Duration)
			for i, ns := range out.ints { // hours in a float64 blur the last digits
				out.ints[i] = int64(time.Duration(ns).Round(time.Microsecond))
			}
		}
		return out
	})
}

// sum is Neumaier's compensated sum.
func sum(x []float64) float64 {
	var total, lost float64
	for _, v := range x {
		next := total + v
		if math.Abs(total) >= math.Abs(v) {
			lost += (total - next) + v
		} else {
			lost += (v - next) + total
		}
		total = next
	}
	if math.IsInf(total, 0) {
		return total
	}
	return total + lost
}

func mean(x []float64) float64 {
	n := float64(len(x))
	if total := sum(x); !math.IsInf(total, 0) {
		return total / n
	}
	return sum(convert(x, func(v float64) float64 { return v / n })) // the total may have overflowed
}

func variance(x []float64) float64 {
	m := mean(x)
	return sum(convert(x, func(v float64) float64 { return (v - m) * (v - m) })) / float64(len(x)-1)
}

// Describe returns a row for each column: its kind, how many values are present,
// missing and distinct, and for numbers their mean, standard deviation, extremes and
// quartiles, all as floats.
func (f *Frame) Describe() *Frame {
	if err := f.Err(); err != nil {
		return failed(err)
	}
	return Concat(convert(f.cols, func(c Column) *Frame {
		own := build([]Column{c.As("x")})
		present := own.DropMissing().n
		row := build([]Column{
			Strings("column", []string{c.name}), Strings("kind", []string{c.kind.String()}),
			Ints("count", []int{present}), Ints("missing", []int{c.n - present}),
		}).With(own.Aggregate(CountDistinct("x").As("distinct")).cols...)
		return row.With(build([]Column{Floats("x", tabulate(c.n, c.float))}).Aggregate(
			Mean("x").As("mean"), StdDev("x").As("std_dev"), Min("x").As("min"), Quantile("x", 0.25).As("q25"),
			Median("x").As("median"), Quantile("x", 0.75).As("q75"), Max("x").As("max")).cols...)
	})...)
}
