// Package matrix turns a frame into a gonum matrix. It is apart from package frame so
// that only its users link gonum; [frame.FromMatrix] converts back.
package matrix

import (
	"errors"

	"gonum.org/v1/gonum/mat"

	"github.com/permlab/permlab/frame"
)

// Dense returns the named columns, or all the numeric ones, as [frame.Frame.Floats]
// gives them: missing values are NaN and durations are hours.
func Dense(f *frame.Frame, names ...string) (*mat.Dense, error) {
	if err := f.Err(); err != nil {
		return nil, err
	}
	if len(names) == 0 {
		for _, c := range f.Columns() {
			if c.Kind().Numeric() {
				names = append(names, c.Name())
			}
		}
	}
	if len(names) == 0 || f.Len() == 0 {
		return nil, errors.New("a matrix needs at least one row and one numeric column")
	}
	m := mat.NewDense(f.Len(), len(names), nil)
	for j, name := range names {
		column, err := f.Floats(name)
		if err != nil {
			return nil, err
		}
		m.SetCol(j, column)
	}
	return m, nil
}
