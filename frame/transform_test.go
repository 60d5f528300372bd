package frame_test

import (
	"io"
	"math"
	"math/big"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"
	"time"

	"gonum.org/v1/gonum/stat"

	"github.com/permlab/permlab/frame"
	ft "github.com/permlab/permlab/frame/internal/frametest"
)

func csv(text string) *frame.Frame {
	return ft.Must(frame.ReadCSV(strings.NewReader(strings.ReplaceAll(text, " | ", "\n")), frame.CSVOptions{Separator: ','}))
}

func TestTransformations(t *testing.T) {
	f := csv("m,n,x | a,2,1.5 | b,1, | a,1,0.5 | c,,4")
	huge := frame.Bigs("n", []*big.Int{ft.Big("100000000000000000001")})
	clock := csv("d | 1:30 | 0:45 | 0:00:01")
	for _, c := range []struct {
		name string
		got  *frame.Frame
		want string
	}{
		{"select", f.Select("n", "m").Head(1), "n:int m:string | 2,a"},
		{"unknown", f.Select("y"), `error: no column "y"; the columns are m, n, x`},
		{"twice", f.Select("m", "m"), `error: two columns are named "m"`},
		{"drop, rename, tail", f.Drop("m", "x").Rename("n", "k").Tail(2), "k:int | 1 | ?"},
		{"slice past the end", f.Select("m").Slice(3, math.MaxInt), "m:string | c"},
		{"negative head", f.Head(-1), "error: expected 0 ≤ from ≤ to"},
		{"with replaces", f.Select("m", "n").Head(1).With(frame.Bools("m", []bool{true})), "m:bool n:int | true,2"},
		{"with of another length", f.With(frame.Ints("k", nil)), `error: column "k" has 0 values`},
		{"bad marks", f.With(frame.Ints("k", make([]int, 4)).WithMissing([]bool{true})), "error: 1 marks"},
		{"constant", f.Select("m").Head(2).WithConstant("d", time.Hour), "m:string d:duration | a,1:00 | b,1:00"},
		{"filter", f.Filter(func(r frame.Row) bool { return r.Float("x") > 1 }).Select("m"), "m:string | a | c"},
		{"filter by an unknown name", f.Filter(func(r frame.Row) bool { return r.Bool("y") }), `error: no column "y"`},
		{"filter would round", f.Filter(func(r frame.Row) bool { return r.Int("x") > 1 }), `error: row 1: "1.5" is not a whole number`},
		{"nil function", f.Derive("y", nil), "error: nil"},
		{"where across kinds", f.Where("n", 2.0, nil).Select("m"), "m:string | a | c"},
		{"where by text", f.Where("x", "4.0").Select("m"), "m:string | c"},
		{"where of the wrong kind", f.Where("m", 1), "error: cannot equal 1"},
		{"where, next to a huge number", ft.New(huge).Where("n", 1e20), "n:big"},
		{"drop missing", f.DropMissing().Select("x"), "x:float | 1.5 | 0.5"},
		{"distinct", f.Distinct("m").Select("x"), "x:float | 1.5 | ? | 4"},
		{"sort", f.Sort("n", "-x").Select("m"), "m:string | a | b | a | c"},
		{"sort down keeps missing last", f.Sort("-x").Select("x"), "x:float | 4 | 1.5 | 0.5 | ?"},
		{"derive", f.DeriveInt("k", func(r frame.Row) int { return 10*r.Int("n") + r.Index() }).Select("k"), "k:int | 20 | 11 | 12 | 3"},
		{"round", csv("x | 2.675 | -0.001 | 1e300").Round(2), "x:float | 2.67 | 0 | 1e+300"},
		{"cast", f.Cast("n", frame.Duration).Cast("x", frame.String).Head(2), "m:string n:duration x:string | a,2:00,1.5 | b,1:00,?"},
		{"cast would cut", f.Cast("x", frame.Int), `error: "1.5" is not of kind int`},
		{"cast would overflow", ft.New(huge).Cast("n", frame.Int), "error: is not of kind int"},
		{"concat widens", frame.Concat(nil, f.Head(1), ft.New(huge)), "m:string n:big x:float | a,2,1.5 | ?,100000000000000000001,?"},
		{"concat clashes", frame.Concat(f, csv("m | 1")), "error: cannot combine"},
		{"concat of nothing", frame.Concat(), ""},
		{"pivot", f.DropMissing("n").Pivot("m", "x"), "n:int a:float b:float | 2,1.5,? | 1,0.5,?"},
		{"pivot clashes", f.Select("m", "x").Pivot("m", "x"), "error: rows 1 and 3 fill the same cell"},
		{"melt", f.Head(2).Melt("what", "v", "n", "x"), "m:string what:string v:float | a,n,2 | b,n,1 | a,x,1.5 | b,x,?"},
		{"join", f.Join(csv("n,x | 1.0,p | ,q"), "n"), "m:string n:int x:float x_right:string | b,1,?,p | a,1,0.5,p"},
		{"left join", f.Select("m").LeftJoin(csv("m,k | c,1 | c,2")), "m:string k:int | a,? | b,? | a,? | c,1 | c,2"},
		{"join on nothing", f.Join(clock), "error: share no column"},
		{"join with nil", f.Join(nil), "error: nil"},
		{"aggregate", f.GroupBy("m").Aggregate(frame.Count(), frame.Mean("x"), frame.Sum("n"), frame.Max("n").As("top"), frame.Variance("x")),
			"m:string count:int x_mean:float n_sum:int top:int x_variance:float | a,2,1,3,2,0.5 | b,1,?,1,1,? | c,1,4,0,?,?"},
		{"picks", f.Aggregate(frame.First("m"), frame.Last("n"), frame.CountDistinct("m"), frame.Quantile("x", 0.25)),
			"m_first:string n_last:int m_distinct:int x_q25:float | a,1,3,1"},
		{"aggregate of no rows", f.Head(0).Aggregate(frame.Count(), frame.Min("x")), "count:int x_min:float | 0,?"},
		{"sum overflows", csv("n | 9223372036854775807 | 1").Aggregate(frame.Sum("n")), "n_sum:big | 9223372036854775808"},
		{"sum is compensated", csv("x | 1e100 | 1.5 | -1e100").Aggregate(frame.Sum("x")), "x_sum:float | 1.5"},
		{"durations stay durations", clock.Aggregate(frame.Sum("d"), frame.Median("d")), "d_sum:duration d_median:duration | 2:15:01,0:45"},
		{"mean of text", f.Aggregate(frame.Mean("m")), "error: expected numbers"},
		{"bad quantile", f.Aggregate(frame.Quantile("x", 50)), "error: expected 0 to 1"},
		{"keys do not run together", csv("a,b | x,yz | xy,z").GroupBy("a", "b").Aggregate(frame.Count()).Select("count"), "count:int | 1 | 1"},
		{"apply", f.GroupBy("m").Apply(func(g *frame.Frame) *frame.Frame { return g.Sort("x").Head(1).Select("x") }), "m:string x:float | a,0.5 | b,? | c,4"},
		{"describe", f.Describe().Where("column", "m", "x").Select("kind", "count", "missing", "distinct", "mean", "median", "max"),
			"kind:string count:int missing:int distinct:int mean:float median:float max:float | string,4,0,3,?,?,? | float,3,1,3,2,1.5,4"},
	} {
		ft.Expect(t, c.name, ft.Dump(c.got), c.want)
	}
}

func TestErrorsAreSticky(t *testing.T) {
	for want, broken := range map[string]*frame.Frame{`no column "y"`: csv("x | 1").Select("y"), "nil": nil} {
		f := broken.Head(1).Tail(1).Sort("x").Where("x", 1).Drop().Rename("x", "z").WithConstant("k", 1).Round(1).Distinct().
			Pivot("a", "b").Melt("a", "b", "c").Cast("x", frame.Int).GroupBy("x").Aggregate(frame.Count()).Describe().Join(csv("x | 1"))
		_, columnErr := f.Floats("x")
		for _, err := range []error{f.Err(), columnErr, f.Row(0).Err(), f.WriteCSV(io.Discard), f.WriteJSON(io.Discard), broken.WriteText(io.Discard)} {
			if err == nil || !strings.Contains(err.Error(), want) {
				t.Errorf("got the error %v, want %s", err, want)
			}
		}
		if !strings.Contains(f.String(), want) || !strings.Contains(f.HTML(), "error") {
			t.Errorf("the screen hides the error: %s", f)
		}
	}
}

func TestFramesDoNotChange(t *testing.T) {
	ints, perms, bigs := []int64{1}, [][]int{{1, 0}}, []*big.Int{big.NewInt(5)}
	f := ft.New(frame.Int64s("i", ints), frame.Perms("p", perms), frame.Bigs("b", bigs))
	ints[0], perms[0][0] = 9, 9
	bigs[0].SetInt64(9)
	ft.Must(f.Perms("p"))[0][0] = 8
	ft.Must(f.Bigs("b"))[0].SetInt64(8)
	f.Row(0).Big("b").SetInt64(7)
	f.Rename("i", "j")
	ft.Expect(t, "after changes outside", ft.Dump(f), "i:int p:perm b:big | 1,2 1,5")
}

func TestAccessors(t *testing.T) {
	f := csv("n,b,d | 1,100000000000000000000,1:30 | ,2,")
	if _, err := f.Ints("n"); err == nil || !strings.Contains(err.Error(), "row 2") {
		t.Errorf("a missing int: %v", err)
	}
	if _, err := f.Int64s("b"); err == nil || !strings.Contains(err.Error(), "64 bits") {
		t.Errorf("a big as an int: %v", err)
	}
	if hours := ft.Must(f.Floats("d")); hours[0] != 1.5 || !math.IsNaN(hours[1]) {
		t.Errorf("durations as numbers: %v", hours)
	}
	if r := f.Row(2); r.Int("n") != 0 || r.Err() == nil {
		t.Error("a row past the end has no error")
	}
}

type (
	order []int
	level int
	named struct{}
	Base  struct{ Seed uint64 }
)

func (l level) String() string { return []string{"low", "high"}[l] }
func (named) Name() string     { return "page" }

func TestFromStructs(t *testing.T) {
	type row struct {
		*Base
		CPUTime    time.Duration
		LowerBound *int
		Order      order
		Level      level
		Metric     interface{ Name() string }
		Ball       *big.Int `frame:"size"`
		Skipped    chan int `frame:"-"`
		_          int
	}
	rows := []*row{{Base: &Base{math.MaxUint64}, CPUTime: time.Second, LowerBound: new(3), Order: order{1, 0}, Level: 1, Metric: named{}, Ball: big.NewInt(4)}, {}, nil}
	ft.Expect(t, "every kind", ft.Outcome(frame.FromStructs(rows)),
		"seed:big cpu_time:duration lower_bound:int order:perm level:string metric:string size:big"+
			" | 18446744073709551615,0:00:01,3,2 1,high,page,4 | ?,0:00,?,?,low,?,? | ?,?,?,?,?,?,?")
	ft.Expect(t, "no rows", ft.Outcome(frame.FromStructs([]Base{})), "seed:int")
	ft.Expect(t, "nil", ft.Outcome(frame.FromStructs(nil)), "error: slice of structs")
	ft.Expect(t, "no fields", ft.Outcome(frame.FromStructs([]named{{}})), "error: capital letter")
	ft.Expect(t, "a map", ft.Outcome(frame.FromStructs([]struct{ M map[int]int }{{}})), "error: map[int]int")
}

func TestAgainstLoops(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 2))
	random := func(value string) *frame.Frame {
		n := 30 + rng.IntN(30)
		keys, x := make([]int, n), make([]float64, n)
		for i := range n {
			keys[i], x[i] = rng.IntN(5), rng.NormFloat64()
		}
		return ft.New(frame.Ints("k", keys), frame.Floats(value, x))
	}
	for range 20 {
		a, b := random("x"), random("y")
		var pairs []float64
		byKey := map[int][]float64{}
		for _, left := range a.Rows() {
			byKey[left.Int("k")] = append(byKey[left.Int("k")], left.Float("x"))
			for _, right := range b.Rows() {
				if left.Int("k") == right.Int("k") {
					pairs = append(pairs, left.Float("x")-right.Float("y"))
				}
			}
		}
		joined := a.Join(b).Derive("d", func(r frame.Row) float64 { return r.Float("x") - r.Float("y") })
		if !slices.Equal(ft.Must(joined.Floats("d")), pairs) {
			t.Fatal("the join differs from two loops")
		}
		for _, r := range a.GroupBy("k").Aggregate(frame.Mean("x"), frame.StdDev("x"), frame.Median("x")).Rows() {
			x := slices.Sorted(slices.Values(byKey[r.Int("k")]))
			mean, sd := stat.MeanStdDev(x, nil)
			median := (x[len(x)/2] + x[(len(x)-1)/2]) / 2
			if math.Abs(r.Float("x_mean")-mean)+math.Abs(r.Float("x_std_dev")-sd)+math.Abs(r.Float("x_median")-median) > 1e-12 {
				t.Fatalf("got\n%v\nwant %v, %v, %v", r, mean, sd, median)
			}
		}
		wide := a.Distinct("k").Join(b.Distinct("k"))
		ft.Expect(t, "pivot after melt", ft.Dump(wide.Melt("name", "value", "x", "y").Pivot("name", "value")), ft.Dump(wide))
	}
}

func TestExpansionIsRefused(t *testing.T) {
	ids := make([]int, 20_000)
	for i := range ids {
		ids[i] = i
	}
	f := ft.New(frame.Ints("a", ids), frame.Ints("b", ids)).WithConstant("k", 1)
	ft.Expect(t, "pivot", ft.Dump(f.Pivot("a", "k")), "error: the limit is")
	ft.Expect(t, "join", ft.Dump(f.Join(f, "k")), "error: keys repeat")
}

func TestAggregatesOfHugeFloatsDoNotOverflow(t *testing.T) {
	f := ft.New(frame.Floats("x", []float64{0x1.8p1023, 0x1.8p1023, -0x1.8p1023}))
	row := f.Aggregate(frame.Mean("x"), frame.Quantile("x", 0.25)).Row(0)
	if mean, q := row.Float("x_mean"), row.Float("x_q25"); mean != 0x1p1022 || q != 0 {
		t.Errorf("the mean is %v and the first quartile %v, want 2^1022 and 0", mean, q)
	}
}

func TestReduceGetsEachGroupsValues(t *testing.T) {
	spread := frame.Reduce("x", func(x []float64) float64 { return slices.Max(x) - slices.Min(x) }).As("spread")
	got, err := csv("g,x | a,1 | b,7 | a,5 | a, | b,9").GroupBy("g").Aggregate(spread).Floats("spread")
	if err != nil || !slices.Equal(got, []float64{4, 2}) {
		t.Errorf("got %v (%v), want [4 2]", got, err)
	}
}
