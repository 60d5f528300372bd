package frame_test

import (
	"io"
	"math/rand/v2"
	"strings"
	"testing"

	"github.com/permlab/permlab/frame"
	ft "github.com/permlab/permlab/frame/internal/frametest"
)

func BenchmarkRows100000(b *testing.B) {
	type run struct {
		Metric         string
		Seed, Makespan int
		Gap            float64
	}
	rng := rand.New(rand.NewPCG(1, 2))
	runs := make([]run, 100_000)
	for i := range runs {
		runs[i] = run{[]string{"page", "lex", "ulam"}[i%3], i, 1278 + rng.IntN(200), rng.Float64()}
	}
	f := ft.Must(frame.FromStructs(runs))
	asCSV, asJSON := written(f.WriteCSV), written(f.WriteJSON)
	for _, c := range []struct {
		name string
		do   func()
	}{
		{"FromStructs", func() { ft.Must(frame.FromStructs(runs)) }},
		{"Filter", func() { f.Filter(func(r frame.Row) bool { return r.Float("gap") < 0.5 }) }},
		{"Sort", func() { f.Sort("makespan") }},
		{"Aggregate", func() { f.GroupBy("metric").Aggregate(frame.Mean("gap")) }},
		{"Join", func() { f.Join(f, "seed") }},
		{"WriteCSV", func() { _ = f.WriteCSV(io.Discard) }},
		{"ReadCSV", func() { ft.Must(readCSV(strings.NewReader(asCSV))) }},
		{"ReadJSON", func() { ft.Must(frame.ReadJSON(strings.NewReader(asJSON))) }},
	} {
		b.Run(c.name, func(b *testing.B) {
			b.ReportAllocs()
			for b.Loop() {
				c.do()
			}
		})
	}
}
