package shopfile

import (
	"cmp"
	"strconv"

	"github.com/permlab/permlab/internal/wording"
)

// A jsonGrid is a grid being filled from a document.
type jsonGrid struct {
	*grid
	d   *document
	err error
}

func (d *document) newGrid() *jsonGrid {
	return &jsonGrid{grid: &grid{file: d.file, source: "JSON", json: d.text}, d: d}
}

func (g *jsonGrid) label(s string, near value) {
	g.add(s)
	g.offsets = append(g.offsets, uint32(max(0, near.offset)))
}

func (g *jsonGrid) value(v value) {
	switch {
	case v.text == "null":
		g.label("", v)
	case v.isScalar() && !v.isString():
		g.label(unambiguous(v.text), v)
	default:
		g.label(v.String(), v)
	}
}

func (g *jsonGrid) end(v value) {
	rows := len(g.rows)
	g.err = cmp.Or(g.err, g.endRow(max(0, v.offset)))
	if len(g.rows) == rows {
		g.fail(v, "this holds no times")
	}
}

func (g *jsonGrid) fail(v value, text string) {
	if g.err == nil {
		g.err = g.d.errorf(v, "%s", text)
	}
}

func (g *jsonGrid) header(near value, names ...string) {
	for _, name := range names {
		g.label(name, near)
	}
	g.end(near)
}

// table returns the grid's rows after the first, which are its headings if headed.
func (g *jsonGrid) table(headed bool) (*table, error) {
	first := 0
	if headed {
		first = 1
	}
	if g.err == nil && len(g.rows) <= first {
		g.fail(g.d.root, "found no processing times in the JSON")
	}
	if g.err != nil {
		return nil, g.err
	}
	t := g.newTable(first, len(g.rows))
	if headed {
		t.header, t.left, t.top = g.cells(0), 0, 0
	}
	return t, nil
}

func (d *document) matrixGrid(v value) (*grid, error) {
	g := d.newGrid()
	g.addRows(v, nil)
	return g.grid, g.err
}

// addRows adds a row for each list in v, after its key or else its name in the index.
func (g *jsonGrid) addRows(v value, index []string) {
	i := 0
	for key, row := range v.children() {
		if v.isObject() {
			g.label(key, row)
		} else if i < len(index) {
			g.label(index[i], row)
		}
		if i++; !row.isArray() {
			g.fail(row, "want a list here, as in the other rows")
		}
		for _, cell := range row.children() {
			g.value(cell)
			if cell.text == "null" {
				g.classes[len(g.classes)-1] = broken // or one at the end would vanish
			}
		}
		g.end(row)
	}
}

func (d *document) table(v, about value) (*table, error) {
	g, first := d.newGrid(), v.first()
	_, nested := first.find(func(_ string, m value) bool { return first.isObject() && holdsRows(m) })
	columns := about.get(setOf("columns header headers"), isList)
	switch {
	case holdsRows(first) && first.isArray() || nested.text != "":
		return g.jobs(v)
	case v.isObject() && isColumnwise(v):
		return g.columnwise(v)
	case first.isObject():
		return g.records(v)
	case columns.text != "": // pandas' "split"
		index, names := about.get(setOf("index"), isList).strings(), columns.strings()
		if index != nil {
			names = append([]string{""}, names...)
		}
		g.header(columns, names...)
		g.addRows(v, index)
		return g.table(true)
	}
	g.addRows(v, nil)
	headed := g.err == nil && len(g.rows) > 1 && g.isProse(0) && v.isArray()
	t, err := g.table(headed)
	if err == nil {
		t.exact = !headed && v.isArray() && g.class(0, 0) != word
	}
	return t, err
}

// isColumnwise recognises an object of columns by a key such as "job".
func isColumnwise(v value) bool {
	key, _ := v.find(func(key string, _ value) bool {
		l := understand(key)
		return l.is(jobRole) || l.is(machineRole) || l.is(idRole)
	})
	return key != ""
}

func (g *jsonGrid) columnwise(v value) (*table, error) {
	var names []string
	var columns [][]value
	for key, column := range v.children() {
		var cells []value
		for _, cell := range column.children() {
			cells = append(cells, cell)
		}
		if len(columns) > 0 && len(cells) != len(columns[0]) {
			return nil, g.d.errorf(column, "%s has %s and %s has %d", quoted(key), wording.Count(len(cells), "value"), quoted(names[0]), len(columns[0]))
		}
		names, columns = append(names, key), append(columns, cells)
	}
	g.header(v, names...)
	for r := range columns[0] {
		for _, column := range columns {
			g.value(column[r])
		}
		g.end(columns[0][r])
	}
	return g.table(true)
}

// records makes a column of each key, and of each place in a list of times.
func (g *jsonGrid) records(v value) (*table, error) {
	var columns namer
	each := func(record value, visit func(column int, cell value)) {
		for key, member := range record.children() {
			if member.isScalar() {
				visit(columns.index(key), member)
			} else if !understand(key).aside() {
				i := 0
				for name, cell := range member.children() {
					i++
					visit(columns.index(cmp.Or(name, "M"+strconv.Itoa(i))), cell)
				}
			}
		}
	}
	if _, machines := v.first().find(func(key string, m value) bool { return namesRoutes(key) && m.isArray() }); machines.text != "" {
		return g.jobs(v)
	}
	records, reordered := 0, false
	for _, record := range v.children() {
		last := -1
		each(record, func(c int, cell value) {
			if !cell.isString() && v.isObject() {
				reordered, last = reordered || c < last, c
			}
		})
		if records++; records*len(columns.names) > 1000+8*len(v.text) {
			return nil, g.d.errorf(record, "the records have too few keys in common to be a table")
		}
	}
	if v.isObject() {
		g.label("", v)
	}
	g.header(v, columns.names...)
	cells := make([]value, len(columns.names))
	for key, record := range v.children() {
		for c := range cells {
			cells[c] = value{"null", record.offset}
		}
		each(record, func(c int, cell value) { cells[c] = cell })
		if v.isObject() {
			g.label(key, record)
		}
		for _, cell := range cells {
			g.value(cell)
		}
		g.end(record)
	}
	t, err := g.table(true)
	if err == nil {
		t.keyed = v.isObject()
		if reordered && !t.hasLongHeader() {
			t.doubt(Hint{Purpose: "if those are routes, write each as a list of [machine, time]"}, "the objects list their members in different orders; the first one's was used for all")
		}
	}
	return t, err
}

// jobs makes a long table of jobs that each list their operations.
func (g *jsonGrid) jobs(v value) (*table, error) {
	g.header(v, "job", "step", "machine", "time")
	roles := map[string]label{} // keys repeat, and understanding one is slow
	member := func(object value, fits func(label, value) bool) value {
		_, m := object.find(func(key string, m value) bool {
			l, known := roles[key]
			if !known {
				l = understand(key)
				roles[key] = l
			}
			return fits(l, m)
		})
		return m
	}
	var names namer
	for key, job := range v.children() {
		id := member(job, func(l label, m value) bool { return m.isString() && (l.is(jobRole) || l.is(idRole)) })
		if id.text == "" {
			id = member(job, func(l label, m value) bool { return m.isScalar() && (l.is(jobRole) || l.is(idRole)) })
		}
		known := len(names.names)
		name := cmp.Or(key, id.String(), strconv.Itoa(known+1))
		if names.index(name) < known {
			g.fail(job, "the job "+quoted(name)+" is listed twice")
		}
		operations := jobOperations(job, member)
		if len(operations) == 0 {
			g.fail(job, "want a list of operations here, each with a machine and a time")
		}
		for i, op := range operations {
			if op.machine.text == "" || op.time.text == "" || !op.machine.isScalar() || !op.time.isScalar() {
				g.fail(op.whole, "want an operation with one machine and one time here; flexible shops are not supported")
			}
			g.label(name, job)
			g.label(cmp.Or(op.step.text, strconv.Itoa(i)), op.whole)
			g.value(op.machine)
			g.value(op.time)
			g.end(op.whole)
		}
		if g.err != nil {
			break
		}
	}
	t, err := g.table(true)
	if err == nil {
		t.synthetic = true
	}
	return t, err
}

type jsonOperation struct{ whole, step, machine, time value }

// jobOperations reads [machine, time] pairs, objects, or two parallel lists.
func jobOperations(job value, member func(value, func(label, value) bool) value) []jsonOperation {
	var operations []jsonOperation
	list := job
	if job.isObject() {
		list = member(job, func(l label, m value) bool { return holdsRows(m) && !l.aside() })
	}
	for _, v := range list.children() {
		op := jsonOperation{whole: v}
		if v.isArray() && len(v.strings()) == 2 {
			op.machine = v.first()
			op.time, _ = v.next(op.machine.offset - v.offset + len(op.machine.text))
		} else if v.isObject() {
			op.machine = member(v, func(l label, _ value) bool { return l.is(machineRole) })
			op.time = member(v, func(l label, _ value) bool { return l.role == timeRole })
			op.step = member(v, func(l label, m value) bool { return l.is(stepRole) && classify(m.text) == number })
		}
		operations = append(operations, op)
	}
	if list.text != "" {
		return operations
	}
	for _, machine := range member(job, func(l label, m value) bool { return m.isArray() && (l.is(machineRole) || l.is(routeRole)) }).children() {
		operations = append(operations, jsonOperation{whole: machine, machine: machine})
	}
	i := 0
	for _, time := range member(job, func(l label, m value) bool { return m.isArray() && l.role == timeRole }).children() {
		if i == len(operations) {
			operations = append(operations, jsonOperation{whole: time})
		}
		operations[i].time = time
		i++
	}
	return operations
}
