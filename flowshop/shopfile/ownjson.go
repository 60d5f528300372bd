package shopfile

import (
	"bufio"
	"encoding/json"
	"fmt"
	"math"
	"math/big"
	"strconv"
	"strings"
	"time"

	"github.com/permlab/permlab/flowshop"
	"github.com/permlab/permlab/internal/wording"
)

// permlab's own JSON holds everything about an instance and leaves nothing to guess.
const (
	ownFormat  = "permlab-instance"
	ownVersion = 1
)

func (v value) member(key string) value {
	_, m := v.find(func(k string, _ value) bool { return k == key })
	return m
}

func isOwnFormat(v value) bool { return v.isObject() && v.member("format").String() == ownFormat }

func (d *document) ownEntry(v value) entry {
	name := v.member("name")
	return entry{name: name.String(), verbatim: name.isString(), read: func(r *reading) (*flowshop.Instance, error) {
		r.source = "permlab's JSON"
		return d.readOwn(r, v)
	}}
}

func (d *document) readOwn(r *reading, v value) (*flowshop.Instance, error) {
	version := v.member("version").String()
	if n, _ := wholeNumber(version); n != ownVersion {
		return nil, d.errorf(v, "the format's version is %s, and this permlab reads version %d", quoted(version), ownVersion)
	}
	unit, err := d.ownUnit(v.member("unit"))
	if err != nil {
		return nil, err
	}
	o := flowshop.Options{Name: r.name, Unit: unit, JobNames: v.member("jobs").strings(), MachineNames: v.member("machines").strings()}
	ticks := func(t value) (int64, error) {
		n, ok := parseTicks(t.String(), unit)
		if !ok {
			return 0, d.errorf(t, "%s is not a time in the file's unit, whose step is %s", quoted(t.String()), unit.Format(1))
		}
		return n, nil
	}
	if best := v.member("best_known"); best.text != "" {
		if o.BestKnown, err = ticks(best); err != nil {
			return nil, err
		}
	}
	routes, err := d.ownOperations(r, v, ticks)
	if err != nil {
		return nil, err
	}
	in, err := flowshop.NewJobShop(routes, o)
	if err != nil {
		return nil, &Error{File: d.file, Text: err.Error()}
	}
	return in, nil
}

func (d *document) ownOperations(r *reading, v value, ticks func(value) (int64, error)) ([][]flowshop.Operation, error) {
	r.layout = Matrix
	listed := v.member("routes")
	var routes [][]flowshop.Operation
	for _, row := range v.member("times").children() {
		var route []flowshop.Operation
		for _, cell := range row.children() {
			t, err := ticks(cell)
			if err != nil {
				return nil, err
			}
			route = append(route, flowshop.Operation{Machine: len(route), Time: t})
		}
		if routes = append(routes, route); len(route) != len(routes[0]) && listed.text == "" {
			return nil, d.errorf(row, "the row has %s and the first has %d", wording.Count(len(route), "time"), len(routes[0]))
		}
	}
	if listed.text == "" {
		return routes, nil
	}
	r.layout = TwoBlocks
	j := 0
	for _, row := range listed.children() {
		machines := row.strings()
		if j == len(routes) || len(machines) != len(routes[j]) {
			return nil, d.errorf(row, "want a machine for each time of job %d", j+1)
		}
		for k, text := range machines {
			var ok bool
			if routes[j][k].Machine, ok = wholeNumber(text); !ok {
				return nil, d.errorf(row, "%s is not a machine; want its place in the list of machines, from 0", quoted(text))
			}
		}
		j++
	}
	if j < len(routes) {
		return nil, d.errorf(listed, "there are %s for %s", wording.Count(j, "route"), wording.Count(len(routes), "job"))
	}
	return routes, nil
}

func (d *document) ownUnit(v value) (u flowshop.Unit, err error) {
	if decimals := v.member("decimals"); decimals.text != "" {
		if u.Decimals, err = strconv.Atoi(decimals.text); err != nil || u.Decimals < 0 || u.Decimals > maxDecimals {
			return u, d.errorf(decimals, "the unit has %s decimals; want 0 to %d", quoted(decimals.text), maxDecimals)
		}
	}
	if tick := v.member("tick"); tick.text != "" {
		if u.Tick, err = time.ParseDuration(tick.String()); err != nil || u.Tick <= 0 {
			return u, d.errorf(tick, `the unit's tick is %s; want a duration such as "1m0s"`, quoted(tick.String()))
		}
	}
	return u, nil
}

// parseTicks undoes [flowshop.Unit.Format], at every size.
func parseTicks(s string, u flowshop.Unit) (int64, bool) {
	if n, ok := plainInt(s); ok && u == (flowshop.Unit{}) {
		return n, true
	}
	parts := strings.Split(s, ":")
	if len(s) > 64 || len(parts) > 3 || (len(parts) > 1) != (u.Tick > 0) || strings.Trim(s, "0123456789.:") != "" {
		return 0, false
	}
	scales := []*big.Rat{new(big.Rat).SetFloat64(math.Pow10(u.Decimals))}
	if tick := int64(u.Tick); tick > 0 {
		scales = []*big.Rat{big.NewRat(int64(time.Hour), tick), big.NewRat(int64(time.Minute), tick), big.NewRat(int64(time.Second), tick)}
	}
	sum := new(big.Rat)
	for i, part := range parts {
		x, ok := new(big.Rat).SetString(part)
		if !ok {
			return 0, false
		}
		sum.Add(sum, x.Mul(x, scales[i]))
	}
	if !sum.IsInt() || !sum.Num().IsInt64() {
		return 0, false
	}
	return sum.Num().Int64(), true
}

func writeJSON(w *bufio.Writer, in *flowshop.Instance) {
	text := func(s string) string {
		data, _ := json.Marshal(s) // a string always can be
		return string(data)
	}
	list := func(n int, item func(int) string) string {
		items := make([]string, n)
		for i := range items {
			items[i] = item(i)
		}
		return "[" + strings.Join(items, ", ") + "]"
	}
	unit, format := "{}", formatter(in.Unit())
	if u := in.Unit(); u.Tick > 0 {
		unit, format = fmt.Sprintf(`{"tick": %s}`, text(u.Tick.String())), func(t int64) string { return text(u.Format(t)) }
	} else if u.Decimals > 0 {
		unit = fmt.Sprintf(`{"decimals": %d}`, u.Decimals)
	}
	fmt.Fprintf(w, "{\n  \"format\": %q,\n  \"version\": %d,\n  \"name\": %s,\n  \"unit\": %s", ownFormat, ownVersion, text(in.Name()), unit)
	if in.BestKnown() > 0 {
		fmt.Fprint(w, ",\n  \"best_known\": ", format(in.BestKnown()))
	}
	jobs, machines := in.JobNames(), in.MachineNames()
	fmt.Fprint(w, ",\n  \"jobs\": ", list(len(jobs), func(j int) string { return text(jobs[j]) }))
	fmt.Fprint(w, ",\n  \"machines\": ", list(len(machines), func(k int) string { return text(machines[k]) }))
	matrix := func(key string, item func(flowshop.Operation) string) {
		fmt.Fprintf(w, ",\n  %q: [", key)
		for j := range jobs {
			route := in.Route(j)
			fmt.Fprint(w, strings.Repeat(",", min(j, 1)), "\n    ", list(len(route), func(k int) string { return item(route[k]) }))
		}
		fmt.Fprint(w, "\n  ]")
	}
	matrix("times", func(op flowshop.Operation) string { return format(op.Time) })
	if !isPlainFlowShop(in) {
		matrix("routes", func(op flowshop.Operation) string { return strconv.Itoa(op.Machine) })
	}
	fmt.Fprint(w, "\n}\n")
}
