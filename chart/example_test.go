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
