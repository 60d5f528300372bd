package chart_test

import (
	"fmt"

	"github.com/permlab/permlab/chart"
	"github.com/permlab/permlab/frame"
)

func ExampleLine() {
	f, _ := frame.New(
		frame.Strings("metric", []string{"lex", "lex", "inversion", "inversion"}),
		frame.Ints("radius", []int{1, 2, 1, 2}),
		frame.Ints("ball", []int{3, 5, 5, 14}),
	)
	c, err := chart.Line(f, chart.Options{X: "radius", Y: "ball", By: "metric", LogY: true, Symbols: true})
	fmt.Println(c, err) // a notebook shows c itself; c.Save("balls.pdf") writes it
	// Output: line chart: ball by radius <nil>
}

func ExampleGantt() {
	schedule, _ := frame.New(
		frame.Strings("job", []string{"shaft", "shaft", "gear", "gear"}),
		frame.Strings("machine", []string{"saw", "lathe", "saw", "lathe"}),
		frame.Ints("start", []int{0, 2, 2, 7}),
		frame.Ints("end", []int{2, 7, 5, 9}),
		frame.Bools("critical", []bool{true, true, false, true}),
	)
	c, err := chart.Gantt(schedule, chart.Options{Title: "Monday"})
	fmt.Println(c, err)
	// Output: Gantt chart: Monday <nil>
}

func ExampleBar() {
	f, _ := frame.New(
		frame.Strings("metric", []string{"page", "ulam"}), frame.Floats("gap", []float64{2.5, 1.1}),
		frame.Floats("low", []float64{2.1, 0.9}), frame.Floats("high", []float64{2.9, 1.3}),
	)
	fmt.Println(chart.Bar(f, chart.Options{X: "metric", Y: "gap", Low: "low", High: "high"}))
	// Output: bar chart: gap by metric <nil>
}

func ExampleScatter() {
	f, _ := frame.New(frame.Ints("distance", []int{1, 4, 9}), frame.Ints("makespan", []int{1290, 1350, 1448}))
	best := []chart.Reference{chart.AtY(1278, "best known")}
	fmt.Println(chart.Scatter(f, chart.Options{X: "distance", Y: "makespan", References: best}))
	// Output: scatter plot: makespan by distance <nil>
}

func ExampleBox() {
	f, _ := frame.New(frame.Strings("metric", []string{"page", "page", "ulam", "ulam"}), frame.Ints("makespan", []int{1297, 1302, 1278, 1283}))
	fmt.Println(chart.Box(f, chart.Options{X: "metric", Y: "makespan"}))
	// Output: box plot: makespan by metric <nil>
}

func ExampleHistogram() {
	f, _ := frame.New(frame.Ints("inversions", []int{0, 1, 1, 2, 2, 3}))
	fmt.Println(chart.Histogram(f, chart.Options{X: "inversions", Normalize: true}))
	// Output: histogram: share by inversions <nil>
}

func ExampleHeatMap() {
	f, _ := frame.New(frame.Strings("job", []string{"gear", "shaft"}), frame.Ints("saw", []int{30, 10}), frame.Ints("lathe", []int{15, 25}))
	fmt.Println(chart.HeatMap(f, chart.Options{Title: "Processing times"}))
	// Output: heat map: Processing times <nil>
}
