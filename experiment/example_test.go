package experiment_test

import (
	"context"
	"fmt"
	"log"
	"os"
	"time"

	"github.com/permlab/permlab/experiment"
)

func ExampleRun() {
	dir, err := os.MkdirTemp("", "study")
	if err != nil {
		log.Fatal(err)
	}
	defer func() { _ = os.RemoveAll(dir) }()

	spec := experiment.Spec{
		Instances: []string{"ta001-ta003"},
		Methods: []experiment.Method{
			{Algorithm: "neh"},
			{Algorithm: "neighborhood", Metric: "ulam", Radius: 1, Evaluations: 1000},
		},
		Seeds: experiment.Seeds(5),
	}
	summary, err := experiment.Run(context.Background(), spec, dir, experiment.RunOptions{})
	if err != nil {
		log.Fatal(err)
	}
	results, err := experiment.Results(context.Background(), dir)
	if err != nil {
		log.Fatal(err)
	}
	first := results.Row(0)
	fmt.Println(summary)
	fmt.Println(first.Text("instance"), first.Text("method"), first.Int("makespan"))
	// Output:
	// 18 of 18 trials done
	// ta001 neh 1286
}

func ExampleSubmit() {
	spec, err := experiment.ReadSpec("study.toml")
	if err != nil {
		log.Fatal(err)
	}
	summary, err := experiment.Submit(context.Background(), spec, "study",
		experiment.SubmitOptions{Partition: "short", Time: time.Hour, Concurrency: 200})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(summary)
}

func ExampleReport() {
	ctx := context.Background()
	summary, err := experiment.Status(ctx, "study")
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(summary)
	fmt.Println(summary.Failures())
	if err := experiment.Report(ctx, "study", "study.html"); err != nil {
		log.Fatal(err)
	}
}
