package shopfile

import (
	"cmp"
	"errors"
	"reflect"
	"strconv"

	"github.com/permlab/permlab/flowshop"
	"github.com/permlab/permlab/frame"
)

func isNil(v any) bool {
	r := reflect.ValueOf(v)
	return v == nil || r.Kind() == reflect.Pointer && r.IsNil()
}

// FromFrame reads a wide or a long table, such as a [*frame.Frame] or a gota
// DataFrame, as [ReadFile] would read its CSV. In errors the header is line 1.
func FromFrame(t frame.Recorder, o Options) (Report, error) {
	if isNil(t) {
		return Report{}, errors.New("the table is nil")
	}
	f, ok := t.(*frame.Frame)
	if !ok {
		var err error
		if f, err = frame.From(t); err != nil {
			return Report{}, err
		}
	}
	if err := f.Err(); err != nil {
		return Report{}, err
	}
	columns := f.Columns()
	return fromCells("frame", f.Names(), f.Len(), len(columns), o, func(r, c int) string {
		if columns[c].Kind() == frame.Float {
			return unambiguous(columns[c].Text(r))
		}
		return columns[c].Text(r)
	})
}

// FromMatrix reads a matrix of times, such as gonum's, with a row for each job, or
// with o.Rows for each machine. A float stands for its decimal of up to 15 digits.
func FromMatrix(m frame.Matrix, o Options) (Report, error) {
	if isNil(m) {
		return Report{}, errors.New("the matrix is nil")
	}
	rows, columns := m.Dims()
	if o.Layout == "" || o.Layout == Matrix {
		o.Rows = cmp.Or(o.Rows, jobRows)
	}
	return fromCells("matrix", nil, rows, columns, o, func(r, c int) string {
		return unambiguous(strconv.FormatFloat(m.At(r, c), 'g', -1, 64))
	})
}

func fromCells(kind string, header []string, rows, columns int, o Options, cell func(r, c int) string) (Report, error) {
	if err := o.Validate(); err != nil {
		return Report{}, err
	}
	g := &grid{file: kind, source: "in memory"}
	switch {
	case rows <= 0 || columns <= 0:
		return Report{}, g.errorf(-1, -1, "there are no times: it is empty")
	case rows > maxCells/columns || header == nil && rows > flowshop.MaxOperations/columns:
		return Report{}, g.errorf(-1, -1, "%d rows of %d are over the limit of %d operations", rows, columns, flowshop.MaxOperations)
	}
	first := 0
	if header != nil {
		first = 1
	}
	for r := -first; r < rows; r++ {
		for c := range columns {
			if r < 0 {
				g.add(header[c])
			} else {
				g.add(cell(r, c))
			}
		}
		if err := g.endRow(r + first + 1); err != nil {
			return Report{}, err
		}
		if len(g.rows) <= r+first {
			return Report{}, &Error{File: kind, Line: r + first + 1, Text: "the row is empty"}
		}
	}
	t := g.newTable(first, len(g.rows))
	t.inMemory, t.exact = true, header == nil
	if header != nil {
		t.header, t.left, t.top = g.cells(0), 0, 0
	}
	return (&source{file: kind, given: t.entries(nil, true, o)}).one(o)
}
