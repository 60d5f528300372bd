package shopfile

import (
	"cmp"

	"github.com/permlab/permlab/flowshop"
	"github.com/permlab/permlab/internal/wording"
)

// This file turns the shapes that JSON gives to times into tables.

var (
	nameKeys        = setOf("name instance instancename problem title id")
	bestKeys        = setOf("bestknown bks optimum optimalmakespan upperbound ub")
	jobCountKeys    = setOf("jobs n njobs numjobs nbjobs nrjobs jobcount numberofjobs")
	machineKeys     = setOf("machines m nmachines nummachines nbmachines nrmachines machinecount numberofmachines")
	jobNameKeys     = setOf("jobs jobnames jobids")
	machineNameKeys = setOf("machines machinenames machineids stages")
	contentKeys     = setOf("data p matrix instance instances jobs jobsdata operations ops tasks records rows values table")
)

// holdsRows reports whether v could be a table: a collection of collections.
func holdsRows(v value) bool { return v.first().isArray() || v.first().isObject() }

func isMatrix(v value) bool {
	return v.isArray() && v.first().isArray() && v.first().first().isScalar()
}

func isList(v value) bool { return v.isArray() && v.first().isScalar() }

// content returns the member of an object that holds its times.
func content(v value) (string, value) {
	if !v.isObject() {
		return "", value{}
	}
	if key, member := v.find(func(key string, m value) bool { return holdsRows(m) && understand(key).role == timeRole }); key != "" {
		return key, member
	}
	if key, member := v.find(func(key string, m value) bool {
		return contentKeys[plainKey(key)] && (holdsRows(m) || m.isObject() && holdsInstance(m))
	}); key != "" {
		return key, member
	}
	// One table among plain members, under a key of the writer's own.
	tables, others := 0, 0
	for _, m := range v.children() {
		if holdsRows(m) {
			tables++
		} else if m.isScalar() {
			others++
		}
	}
	if tables == 1 && (others > 0 || holdsRows(v.first())) {
		return v.find(func(key string, m value) bool { return holdsRows(m) && !understand(key).aside() })
	}
	return "", value{}
}

// holdsInstance tells an instance from a job, which may have "operations" too.
func holdsInstance(v value) bool {
	key, member := content(v)
	if key == "" || member.first().isArray() && !isStepsKey(key) {
		return key != ""
	}
	first := member.first()
	_, job := first.find(func(key string, m value) bool { return understand(key).is(jobRole) || !m.isScalar() })
	return first.isObject() && job.text != "" || !isStepsKey(key) && understand(key).role != timeRole
}

func isStepsKey(key string) bool { l := understand(key); return l.is(stepRole) || l.is(routeRole) }

func (d *document) entries(o Options) ([]entry, error) {
	entries, err := d.entriesIn(d.root, value{}, o)
	if err == nil && len(entries) == 0 {
		err = d.errorf(d.root, "found no processing times in the JSON")
	}
	return entries, err
}

// entriesIn returns the instances in v, which is the content of the object about.
func (d *document) entriesIn(v, about value, o Options) ([]entry, error) {
	if isOwnFormat(v) {
		return []entry{d.ownEntry(v)}, nil
	}
	if _, member := content(v); member.text != "" {
		return d.entriesIn(member, v, o)
	}
	if first := v.first(); isOwnFormat(first) || holdsInstance(first) || isMatrix(first) && !isPairList(first) {
		var entries []entry
		for key, child := range v.children() {
			found, err := d.entriesIn(child, value{}, o)
			if err != nil {
				return nil, err
			}
			for _, e := range found {
				e.alias = cmp.Or(key, e.alias)
				entries = append(entries, e)
			}
		}
		return entries, nil
	}
	if !holdsRows(v) {
		return nil, d.errorf(v, "found no processing times: want a matrix, a list of operations or a list of jobs")
	}
	t, err := d.table(v, about)
	if err != nil {
		return nil, err
	}
	return d.describe(t, about, o)
}

// isPairList reports whether v could be one job's [machine, time] pairs.
func isPairList(v value) bool {
	for _, pair := range v.children() {
		if len(pair.strings()) != 2 {
			return false
		}
	}
	return true
}

// describe adds what the members beside the times say.
func (d *document) describe(t *table, about value, o Options) ([]entry, error) {
	isNumber := func(v value) bool { return v.isScalar() && classify(v.String()) == number }
	t.jobNames, t.machineNames = about.get(jobNameKeys, isList).strings(), about.get(machineNameKeys, isList).strings()
	t.jobs, _ = wholeNumber(about.get(jobCountKeys, isNumber).String())
	t.machines, _ = wholeNumber(about.get(machineKeys, isNumber).String())
	t.jobs, t.machines = cmp.Or(t.jobs, len(t.jobNames)), cmp.Or(t.machines, len(t.machineNames))
	used, _ := content(about)
	named, _ := about.find(func(key string, m value) bool { return namesRoutes(key) && isMatrix(m) })
	var routes *routeTable
	for key, member := range about.children() {
		switch {
		case key == used || !holdsRows(member):
		case isMatrix(member) && routes == nil && o.allows(TwoBlocks):
			g, err := d.matrixGrid(member)
			switch {
			case namesRoutes(key) && err != nil:
				return nil, err
			case namesRoutes(key):
			case err == nil && named == "" && t.exact && !understand(key).aside() && len(g.rows) == t.hi-t.lo && g.width(0) == t.right && t.right > 1 &&
				all(0, len(g.rows), g.isPermutation):
				t.doubt(Hint{"if it holds none", "Layout", string(Matrix)}, "member %s was read as routes", quoted(key))
			default:
				t.skip("member %s", quoted(key))
				continue
			}
			routes = &routeTable{g: g, hi: len(g.rows)}
		default:
			t.skip("member %s", quoted(key))
		}
	}
	entries := t.entries(routes, true, o)
	if len(entries) == 1 {
		e := &entries[0]
		e.name = cmp.Or(e.name, about.get(nameKeys, value.isString).String())
		t.best = about.get(bestKeys, isNumber).String()
		read := e.read
		e.read = func(r *reading) (*flowshop.Instance, error) {
			in, err := read(r)
			if err == nil && r.layout == Long && t.jobs != 0 && t.jobs != in.Jobs() {
				return nil, d.errorf(about, "the file declares %s, but has times for %d", wording.Count(t.jobs, "job"), in.Jobs())
			}
			return in, err
		}
	}
	return entries, nil
}
