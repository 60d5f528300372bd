package permspace

import (
	"cmp"
	"context"
	"fmt"
	"math"
	"math/big"
	"strconv"
	"strings"

	"github.com/permlab/permlab/frame"
	"github.com/permlab/permlab/internal/parallel"
	"github.com/permlab/permlab/progress"
)

// maxTableCells bounds rows times items in a table of permutations.
const maxTableCells = 30_000_000

func checkTableSize(rows, n int) error {
	if rows > maxRows || rows*n > maxTableCells {
		return tooLargef("a table holds at most %d orders of %d items; ask for fewer", min(maxRows, maxTableCells/max(n, 1)), n)
	}
	return nil
}

// Column returns ps as a column of a frame, which shows them from 1.
func Column(name string, ps []Perm) frame.Column {
	rows := make([][]int, len(ps))
	for i, p := range ps {
		rows[i] = p
	}
	return frame.Perms(name, rows)
}

// Perms returns a frame's column of permutations.
func Perms(f *frame.Frame, column string) ([]Perm, error) {
	rows, err := f.Perms(column)
	if err != nil {
		return nil, err
	}
	ps := make([]Perm, len(rows))
	for i, row := range rows {
		ps[i] = row
		if err := ps[i].Validate(); err != nil {
			return nil, fmt.Errorf("column %q, row %d: %w", column, i+1, err)
		}
	}
	return ps, nil
}

// RankTable returns a row for each order, with the columns permutation, rank,
// number, index (its digits, as text) and inversions.
func RankTable(ps ...Perm) (*frame.Frame, error) {
	ranks, numbers := make([]*big.Int, len(ps)), make([]*big.Int, len(ps))
	indexes, inversions := make([]string, len(ps)), make([]int, len(ps))
	for i, p := range ps {
		var err error
		if ranks[i], err = Rank(p); err != nil {
			return nil, inRow(i, err)
		}
		numbers[i] = new(big.Int).Add(ranks[i], bigInt(1))
		index, _ := Index(p) // Rank has checked p
		digits := make([]string, len(index))
		for j, a := range index {
			digits[j] = strconv.Itoa(a)
			inversions[i] += a
		}
		indexes[i] = strings.Join(digits, " ")
	}
	return frame.New(Column("permutation", ps), frame.Bigs("rank", ranks), frame.Bigs("number", numbers),
		frame.Strings("index", indexes), frame.Ints("inversions", inversions))
}

func inRow(i int, err error) error { return fmt.Errorf("permutation %d: %w", i+1, err) }

func orAll(metrics []Metric) []Metric {
	if len(metrics) == 0 {
		return Metrics()
	}
	return metrics
}

// CountTable returns the size of every sphere and ball around the identity, with
// the columns metric, radius, sphere and ball. No metrics means all of [Metrics].
// [Lex] has n! radii, so from n = 10 on it needs [CountTableAround].
func CountTable(n int, metrics ...Metric) (*frame.Frame, error) {
	if err := checkItems(n); err != nil {
		return nil, err
	}
	return CountTableAround(Identity(n), math.MaxInt, metrics...)
}

// CountTableAround is [CountTable] around any center, which matters to [Lex],
// and for the radii up to maxRadius or the metric's diameter.
func CountTableAround(center Perm, maxRadius int, metrics ...Metric) (*frame.Frame, error) {
	metrics = orAll(metrics)
	for _, m := range metrics { // refuse before any work
		if _, err := lastRadius(m, center, maxRadius); err != nil {
			return nil, err
		}
	}
	var (
		names          []string
		radii          []int
		spheres, balls []*big.Int
	)
	for _, m := range metrics {
		sizes, err := SphereSizes(m, center, maxRadius)
		if err != nil {
			return nil, err
		}
		ball := new(big.Int)
		for r, size := range sizes {
			ball = new(big.Int).Add(ball, size)
			names, radii = append(names, m.Name()), append(radii, r)
			spheres, balls = append(spheres, size), append(balls, ball)
		}
	}
	return frame.New(frame.Strings("metric", names), frame.Ints("radius", radii),
		frame.Bigs("sphere", spheres), frame.Bigs("ball", balls))
}

// RQTable returns [RQ] for r = 0..maxR and q = 0..maxQ, with the columns r, q
// and count. Pivot("q", "count", "r") lays it out as a grid.
func RQTable(maxR, maxQ int) (*frame.Frame, error) {
	if err := checkQ(maxQ); err != nil {
		return nil, err
	}
	if maxR < 0 {
		return nil, fmt.Errorf("the largest r is %d; want 0 or more", maxR)
	}
	if maxR >= maxRows/(maxQ+1) {
		return nil, tooLargef("the (r,q) table up to (%d,%d) has more than %d rows; RQ gives single values", maxR, maxQ, maxRows)
	}
	row, err := newRQRow(maxQ, maxR)
	if err != nil {
		return nil, err
	}
	var (
		rs, qs []int
		counts []*big.Int
	)
	for q := range maxQ + 1 {
		row.advanceTo(q)
		for r := range maxR + 1 {
			rs, qs, counts = append(rs, r), append(qs, q), append(counts, new(big.Int).Set(row.at(r)))
		}
	}
	return frame.New(frame.Ints("r", rs), frame.Ints("q", qs), frame.Bigs("count", counts))
}

// BallTable lists the orders within radius of center, nearest first, with the
// columns permutation and distance.
func BallTable(m Metric, center Perm, radius int) (*frame.Frame, error) {
	// Counting first makes a refusal quick. A metric may list what it cannot count.
	if size, err := BallSize(m, center, radius); err == nil {
		if err := checkTableSize(min(clip(size), maxRows+1), len(center)); err != nil {
			return nil, fmt.Errorf("the ball holds %s orders: %w", brief(size), err)
		}
	}
	var (
		ps        []Perm
		distances []*big.Int
		full      error
	)
	err := EachInBall(m, center, radius, func(p Perm, d int) bool {
		ps, distances = append(ps, p.Clone()), append(distances, bigInt(d))
		full = checkTableSize(len(ps), len(p))
		return full == nil
	})
	if err = cmp.Or(err, full); err != nil {
		return nil, err
	}
	return frame.New(Column("permutation", ps), frame.Bigs("distance", distances))
}

// SampleTable draws count neighbors of center with s, and measures them in m.
// The columns are permutation and distance. On cancel it returns the rows so far
// with ctx.Err().
func SampleTable(ctx context.Context, s Sampler, m Metric, center Perm, count int, seed uint64) (*frame.Frame, error) {
	if s == nil {
		return nil, errNoSampler
	}
	if count < 0 {
		return nil, fmt.Errorf("the count is %d; want 0 or more", count)
	}
	if err := cmp.Or(checkMetric(m), checkCenter(center), checkTableSize(count, len(center))); err != nil {
		return nil, err
	}
	_, task := progress.Start(ctx, "sampling", int64(count))
	defer task.Finish()
	rng := parallel.Rand(seed)
	ps, distances := make([]Perm, 0, count), make([]*big.Int, 0, count)
	for len(ps) < count && ctx.Err() == nil {
		p := make(Perm, len(center))
		if err := s.Sample(p, center, rng); err != nil {
			return nil, err
		}
		d, err := spaceOf(m).Distance(center, p)
		if err != nil {
			return nil, err
		}
		ps, distances = append(ps, p), append(distances, d)
		task.Add(1)
	}
	f, err := frame.New(Column("permutation", ps), frame.Bigs("distance", distances))
	return f, cmp.Or(err, ctx.Err())
}

// DistanceTable returns the distance from p to q in each metric, with the
// columns metric and distance. No metrics means all of [Metrics].
func DistanceTable(p, q Perm, metrics ...Metric) (*frame.Frame, error) {
	metrics = orAll(metrics)
	names, distances := make([]string, len(metrics)), make([]*big.Int, len(metrics))
	for i, m := range metrics {
		if m == nil {
			return nil, errNoMetric
		}
		d, err := spaceOf(m).Distance(p, q)
		if err != nil {
			return nil, err
		}
		names[i], distances[i] = m.Name(), d
	}
	return frame.New(frame.Strings("metric", names), frame.Bigs("distance", distances))
}

// DistanceMatrix returns a row for each ordered pair of up to 1,000 orders, with
// the columns from, to and distance. Pivot("to", "distance", "from") makes it
// square. On cancel it returns the rows so far with ctx.Err().
func DistanceMatrix(ctx context.Context, m Metric, ps []Perm) (*frame.Frame, error) {
	if m == nil {
		return nil, errNoMetric
	}
	if len(ps) > 0 {
		if err := checkTableSize(len(ps)*len(ps), len(ps[0])); err != nil {
			return nil, fmt.Errorf("%d orders make %d pairs: %w", len(ps), len(ps)*len(ps), err)
		}
	}
	_, task := progress.Start(ctx, "distances", int64(len(ps)))
	defer task.Finish()
	var (
		from, to  []Perm
		distances []*big.Int
	)
	for i := 0; i < len(ps) && ctx.Err() == nil; i++ {
		for j, q := range ps {
			d, err := spaceOf(m).Distance(ps[i], q)
			if err != nil {
				return nil, fmt.Errorf("permutations %d and %d: %w", i+1, j+1, err)
			}
			from, to, distances = append(from, ps[i]), append(to, q), append(distances, d)
		}
		task.Add(1)
	}
	f, err := frame.New(Column("from", from), Column("to", to), frame.Bigs("distance", distances))
	return f, cmp.Or(err, ctx.Err())
}
