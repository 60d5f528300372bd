package frame_test

import (
	"errors"
	"fmt"
	"reflect"
	"testing"

	"github.com/permlab/permlab/frame"
	ft "github.com/permlab/permlab/frame/internal/frametest"
)

// gota has the methods of gota's DataFrame, with its rounding Records.
type gota struct {
	names []string
	rows  []map[string]any
	err   error
}

func (g gota) Names() []string        { return g.names }
func (g gota) Maps() []map[string]any { return g.rows }
func (g gota) Error() error           { return g.err }
func (g gota) Records() [][]string    { return [][]string{{"x"}, {"0.000000"}} }

type records [][]string

func (r records) Records() [][]string { return r }

const bridged = "n,x,ball,order,ok,time,job | 1,1e-9,15511210043330985984000001,2 1,true,1:30,007 | ,,,,false,,12"

func TestFrom(t *testing.T) {
	f := csv(bridged)
	ft.Expect(t, "Maps", ft.Outcome(frame.From(gota{names: f.Names(), rows: f.Maps()})), ft.Dump(f))
	ft.Expect(t, "Records", ft.Outcome(frame.From(records(f.Records()))), ft.Dump(f))
	ft.Expect(t, "its error", ft.Outcome(frame.From(gota{err: errors.New("no such column")})), "error: no such column")
	ft.Expect(t, "nil", ft.Outcome(frame.From((*gota)(nil))), "error: nil")
	ft.Expect(t, "ragged", ft.Outcome(frame.From(records{{"a"}, {}})), "error: row 1 has 0 values")
}

// LoadStructs takes the name and type from a tag with at most one comma, and a value
// that prints as NaN as missing.
func TestStructs(t *testing.T) {
	rows := reflect.ValueOf(csv(bridged).Rename("job", `a, "b"`).Structs())
	var fields []string
	for _, field := range reflect.VisibleFields(rows.Type().Elem()) {
		fields = append(fields, field.Type.String()+"="+field.Tag.Get("dataframe"))
	}
	ft.Expect(t, "fields", fmt.Sprint(fields),
		`[string=n,int float64=x,float string=ball,string string=order,string bool=ok,bool string=time,string string=a; "b",string]`)
	ft.Expect(t, "values", fmt.Sprint(rows), "[{1 1e-09 15511210043330985984000001 2 1 true 1:30 007} {NaN NaN NaN NaN false NaN 12}]")
}
