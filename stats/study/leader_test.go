package study_test

import (
	"fmt"
	"math"
	"testing"

	"github.com/permlab/permlab/frame"
	"github.com/permlab/permlab/stats/study"
)

func TestLeaders(t *testing.T) {
	type row struct {
		Setting, Instance, Metric string
		Gap                       float64
	}
	var rows []row
	for i := range 12 {
		name, x := fmt.Sprint(i), float64(i)
		rows = append(rows,
			row{"apart", name, "a", x + 9}, row{"apart", name, "b", x}, row{"apart", name, "c", x + 2},
			row{"close", name, "a", x}, row{"close", name, "b", x + float64(i%3) - 0.5}, row{"close", name, "c", x + 9})
	}
	f := must(study.Leaders(must(frame.FromStructs(rows)), "setting"))
	if got := csv(f.Select("setting", "first", "second", "clear")); got != "setting,first,second,clear\napart,b,c,true\nclose,a,b,false\n" {
		t.Errorf("got %q", got)
	}
	// Twelve wins in twelve, two-sided, for each of three pairs.
	if r := f.Row(0); r.Float("lead") != 2 || !near(r.Float("p_holm"), 3*2.0/4096, 1e-12) {
		t.Errorf("got %v", r)
	}
	if _, err := study.Leaders(f); err == nil {
		t.Error("no error for a table without gaps")
	}
}

func TestFigure(t *testing.T) {
	for want, v := range map[string][3]float64{
		"5.67 (4.20 to 6.53)":     {5.666, 4.2, 6.53},
		"1080 (935 to +Inf)":      {1080.1, 935.2, math.Inf(1)},
		"0.021 (-0.004 to 0.030)": {0.0211, -0.004, 0.03},
		"12.0":                    {12, math.NaN(), math.NaN()},
		"unknown (0.00 to 0.50)":  {math.NaN(), 0, 0.5},
	} {
		f := must(frame.New(frame.Floats("x", v[:1]), frame.Floats("low", v[1:2]), frame.Floats("high", v[2:])))
		if got := study.Figure(f.Row(0), "x"); got != want {
			t.Errorf("got %q, want %q", got, want)
		}
	}
}
