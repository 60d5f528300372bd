package flowshop_test

import (
	"fmt"
	"os"

	"github.com/permlab/permlab/flowshop"
	"github.com/permlab/permlab/permspace"
)

func Example() {
	in := must(flowshop.New(
		[][]int64{{30, 15}, {10, 25}, {20, 20}},
		flowshop.Options{
			JobNames:     []string{"gear", "shaft", "end cap"},
			MachineNames: []string{"saw", "lathe"},
			Unit:         flowshop.Unit{Decimals: 1}, // 15 ticks are 1.5
		}))
	order := must(in.ParseOrder("gear, shaft, end cap"))
	fmt.Println(in.Unit().Format(must(in.Makespan(order))))
	fmt.Println(must(flowshop.Johnson(in)))
	// Output:
	// 9
	// makespan 7.5 by johnson (optimal)
	// order: shaft "end cap" gear
}

func ExampleInstance_Makespans() {
	in := must(flowshop.New([][]int64{{3, 1}, {1, 3}, {2, 2}}, flowshop.Options{}))
	orders := []permspace.Perm{{0, 1, 2}, {1, 2, 0}, {0, 2, 1}}
	makespans := make([]int64, len(orders))
	err := in.Makespans(makespans, orders)
	fmt.Println(makespans, err)
	// Output: [9 7 10] <nil>
}

func ExampleInstance_Schedule() {
	in := must(flowshop.New([][]int64{{1, 5}, {2, 3}}, flowshop.Options{}))
	if err := must(in.Schedule(permspace.Perm{0, 1})).WriteCSV(os.Stdout); err != nil {
		panic(err)
	}
	// Output:
	// job,machine,start,end,critical
	// 1,M1,0,1,true
	// 2,M1,1,3,false
	// 1,M2,1,6,true
	// 2,M2,6,9,true
}

func ExampleInstance_PlanMakespan() {
	in := must(flowshop.NewJobShop([][]flowshop.Operation{
		{{Machine: 0, Time: 3}, {Machine: 1, Time: 2}},
		{{Machine: 1, Time: 4}, {Machine: 0, Time: 1}},
	}, flowshop.Options{}))
	fmt.Println(in.PlanMakespan(must(in.ParsePlan("1 2 | 2 1"))))
	_, err := in.PlanMakespan(must(in.ParsePlan("2 1 | 1 2")))
	fmt.Println(err)
	// Output:
	// 6 <nil>
	// the plan is infeasible: job 1 waits at M1 for job 2, job 2 waits at M2 for job 1
}

func ExampleJohnson() {
	in := must(flowshop.New([][]int64{{5, 2}, {1, 6}, {4, 4}}, flowshop.Options{}))
	fmt.Println(must(flowshop.Johnson(in)))
	// Output:
	// makespan 13 by johnson (optimal)
	// order: 2 3 1
}
