package matrix_test

import (
	"fmt"
	"testing"

	"gonum.org/v1/gonum/mat"

	"github.com/permlab/permlab/frame"
	ft "github.com/permlab/permlab/frame/internal/frametest"
	"github.com/permlab/permlab/frame/matrix"
)

func ExampleDense() {
	f, _ := frame.New(frame.Strings("job", []string{"a", "b"}), frame.Ints("saw", []int{1, 2}), frame.Floats("drill", []float64{3, 4.5}))
	m, _ := matrix.Dense(f)
	back, _ := frame.FromMatrix(m.T(), "a", "b")
	fmt.Println(back)
	// Output:
	// a    b
	// 1  2.0
	// 3  4.5
}

func TestErrors(t *testing.T) {
	f := ft.New(frame.Strings("job", []string{"a"}), frame.Ints("n", []int{1}))
	for want, err := range map[string]error{
		"expected numbers": second(matrix.Dense(f, "job")),
		"one row":          second(matrix.Dense(f.Head(0))),
		"1 name for":       second(frame.FromMatrix(mat.NewDense(1, 2, nil), "a")),
		"nil":              second(frame.FromMatrix((*mat.Dense)(nil))),
	} {
		ft.Expect(t, want, ft.Outcome(nil, err), "error: "+want)
	}
}

func second[T any](_ T, err error) error { return err }
