package progress_test

import (
	"context"
	"fmt"
	"sync"
	"testing"

	"github.com/permlab/permlab/progress"
)

func TestConcurrentStepsAddUpAndPartsAreSilent(t *testing.T) {
	var got []progress.Update
	ctx := progress.With(t.Context(), func(u progress.Update) { got = append(got, u) })
	ctx, task := progress.Start(ctx, "outer", 400)
	var wg sync.WaitGroup
	for range 4 {
		wg.Go(func() {
			_, part := progress.Start(ctx, "part", 1)
			defer part.Finish()
			for range 100 {
				task.Add(1)
			}
		})
	}
	wg.Wait()
	task.Note("done")
	task.Finish()
	task.Add(1)

	want := progress.Update{ID: got[0].ID, Label: "outer", Done: 400, Total: 400, Note: "done", Finished: true}
	if last := got[len(got)-1]; last != want {
		t.Errorf("last update = %+v, want %+v", last, want)
	}
	for _, u := range got {
		if u.Label != "outer" {
			t.Errorf("a part reported: %+v", u)
		}
	}
}

func ExampleWith() {
	ctx := progress.With(context.Background(), func(u progress.Update) {
		if u.Finished {
			fmt.Printf("%s: %d of %d\n", u.Label, u.Done, u.Total)
		}
	})
	_, task := progress.Start(ctx, "counting", 3)
	task.Add(3)
	task.Finish()
	// Output: counting: 3 of 3
}
