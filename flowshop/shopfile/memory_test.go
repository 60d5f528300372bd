package shopfile

import (
	"math"
	"strings"
	"testing"
	"time"

	"gonum.org/v1/gonum/mat"

	"github.com/permlab/permlab/frame"
)

// gotaLike has the methods of a gota DataFrame, whose Records rounds floats.
type gotaLike struct{}

func (gotaLike) Names() []string     { return []string{"job", "M1"} }
func (gotaLike) Records() [][]string { return [][]string{{"job", "M1"}, {"A", "0.123457"}} }
func (gotaLike) Maps() []map[string]any {
	return []map[string]any{{"job": "A", "M1": 0.1234567}}
}

func TestFromFrame(t *testing.T) {
	wide, err := frame.New(frame.Strings("order", []string{"A", "B"}), frame.Ints("due", []int{9, 9}),
		frame.Durations("saw", []time.Duration{90 * time.Minute, time.Hour}), frame.Durations("drill", []time.Duration{0, time.Minute}))
	if err != nil {
		t.Fatal(err)
	}
	r, err := FromFrame(wide, Options{})
	sample{want: "1:30 0:00 | 1:00 0:01", jobs: "A,B", machines: "saw,drill"}.check(t, r, err)

	r, err = FromFrame(gotaLike{}, Options{})
	sample{want: "0.1234567"}.check(t, r, err)

	in, err := Load("testdata/long_job.csv")
	if err != nil {
		t.Fatal(err)
	}
	long := in.Frame()
	r, err = FromFrame(long.Sort("job", "time"), Options{Name: "again"})
	sample{want: job, says: "as again"}.check(t, r, err)

	for _, bad := range []frame.Recorder{nil, (*frame.Frame)(nil), long.Select("nonsense"), long.Head(0)} {
		if _, err := FromFrame(bad, Options{}); err == nil {
			t.Errorf("%v was read", bad)
		}
	}
}

func TestFromMatrix(t *testing.T) {
	m := mat.NewDense(3, 2, []float64{1, 1.125, 2, 2.5e6, 3, 0.25})
	r, err := FromMatrix(m, Options{})
	sample{want: "1 1.125 | 2 2500000 | 3 0.25"}.check(t, r, err)
	r, err = FromMatrix(m.T(), Options{Rows: "machines"})
	sample{want: "1 1.125 | 2 2500000 | 3 0.25"}.check(t, r, err)

	for _, x := range []float64{-1, math.NaN(), math.Inf(1), 1e300} {
		m.Set(1, 0, x)
		if _, err := FromMatrix(m, Options{}); err == nil || !strings.Contains(err.Error(), "line 2, column 1") {
			t.Errorf("%v: %v", x, err)
		}
	}
}
