package shopfile

import (
	"cmp"
	"fmt"
	"slices"
	"strconv"
	"time"

	"github.com/permlab/permlab/flowshop"
)

// An entry is an instance that has been found but not yet read, so that a fault
// in one does not keep the others of its file from being used.
type entry struct {
	name     string // the instance's own
	alias    string // its sheet or heading, which names it among several
	verbatim bool   // the name is to be kept, even if empty
	read     func(*reading) (*flowshop.Instance, error)
}

// A reading is the state of reading one entry.
type reading struct {
	Options
	remarks
	name, source string
	layout       Layout
	routes       *routeTable     // from Options.Routes
	matched      map[string]bool // the values of Skip and Keep that named something
}

func (s *source) entries(o Options) ([]entry, error) {
	entries := s.given
	var err error
	if s.json != nil {
		entries, err = s.json.entries(o)
	} else if entries == nil {
		entries, err = s.gridEntries(o)
	}
	for i := range entries {
		e := &entries[i]
		if len(entries) > 1 {
			e.name = cmp.Or(e.name, e.alias, s.stem()+"-"+strconv.Itoa(i+1))
		}
		if !e.verbatim {
			e.name = tidy(cmp.Or(e.name, s.stem()))
		}
	}
	return entries, err
}

func entryNames(entries []entry) []string {
	names := make([]string, len(entries))
	for i, e := range entries {
		names[i] = e.name
	}
	return names
}

// choose returns the index of the name that choice is, or else numbers from 1.
func choose(choice string, names []string) (int, bool) {
	i := slices.Index(names, choice)
	if i < 0 {
		i = slices.IndexFunc(names, func(name string) bool { return sameName(name, choice) })
	}
	if n, err := strconv.Atoi(choice); i < 0 && err == nil && n >= 1 && n <= len(names) {
		i = n - 1
	}
	return i, i >= 0
}

func (s *source) one(o Options) (Report, error) {
	entries, err := s.entries(o)
	if err != nil {
		return Report{}, err
	}
	if o.Instance == "" && len(entries) > 1 {
		text := fmt.Sprintf("the file holds %d instances: %s", len(entries), listed(entryNames(entries)))
		return Report{}, &Error{File: s.file, Text: text, Hint: Hint{"to pick one by name or number", "Instance", ""}}
	}
	reports, err := s.read(entries, o)
	if err != nil {
		return Report{}, err
	}
	return reports[0], nil
}

func (s *source) all(o Options) ([]Report, error) {
	entries, err := s.entries(o)
	if err != nil {
		return nil, err
	}
	return s.read(entries, o)
}

func (s *source) read(entries []entry, o Options) ([]Report, error) {
	var picked string
	if o.Instance != "" {
		i, ok := choose(o.Instance, entryNames(entries))
		if !ok {
			return nil, &Error{File: s.file, Text: fmt.Sprintf("there is no instance %s; the file holds %d: %s",
				quoted(o.Instance), len(entries), listed(entryNames(entries)))}
		}
		if len(entries) > 1 {
			picked = fmt.Sprintf("instance %d of %d", i+1, len(entries))
		}
		entries = entries[i : i+1]
	}
	routes, err := s.givenRoutes(o)
	if err != nil {
		return nil, err
	}
	reports, matched := make([]Report, len(entries)), map[string]bool{}
	for i, e := range entries {
		r := &reading{Options: o, name: e.name, routes: routes, matched: matched}
		if len(entries) == 1 {
			r.name = cmp.Or(o.Name, e.name)
		}
		r.merge(s.remarks)
		in, err := e.read(r)
		if err == nil {
			err = r.checkLayout(s.file)
		}
		if err != nil {
			return nil, err
		}
		reports[i] = Report{in, s.file, joined(", ", r.source, picked), r.layout, r.notes, r.skipped, r.doubts}
	}
	for _, name := range slices.Concat(o.Skip, o.Keep) {
		if !matched[name] {
			return nil, &Error{File: s.file, Text: "there is no column or row " + quoted(name) + " to skip or keep"}
		}
	}
	return reports, nil
}

// checkLayout refuses to pass over an option that the file could not satisfy.
func (r *reading) checkLayout(file string) error {
	switch {
	case !r.allows(r.layout):
		return &Error{File: file, Text: fmt.Sprintf("the layout is %s; the file cannot be read as %s", r.layout, r.Layout)}
	case r.routes != nil && r.layout != TwoBlocks:
		return &Error{File: file, Text: fmt.Sprintf("the layout is %s, which has routes of its own; separate routes go with a matrix", r.layout)}
	case r.Rows == machineRows && (r.layout == Pairs || r.layout == Long):
		return &Error{File: file, Text: fmt.Sprintf("the layout is %s, whose rows cannot be machines", r.layout), Hint: Hint{"to read a matrix", "Layout", string(Matrix)}}
	}
	return nil
}

// among reports whether an option's list names a heading, or a column's number.
// A number is never a name, or 2 could mean both a column and a job.
func (r *reading) among(list []string, name string, column int) bool {
	for _, item := range list {
		if n, isNumber := plainInt(item); isNumber && column >= 0 && n == int64(column+1) || !isNumber && name != "" && sameName(item, name) {
			r.matched[item] = true
			return true
		}
	}
	return false
}

// A draft is an instance whose times are still cells.
type draft struct {
	g        *grid
	refs     []ref   // job by job, along the routes
	ends     []int   // of each job in refs
	machines []int32 // of each ref; nil if every job visits all in order
	unitOf   func(ref) time.Duration
	best     string // the best known makespan
	flowshop.Options
}

func (d *draft) add(machine int, p ref) {
	d.machines, d.refs = append(d.machines, int32(machine)), append(d.refs, p)
}

func (d *draft) endJob() { d.ends = append(d.ends, len(d.refs)) }

func (r *reading) build(d *draft) (*flowshop.Instance, error) {
	r.source = d.g.source
	r.merge(d.g.remarks)
	r.doubtHidden(d)
	ticks, unit, err := (&timesheet{reading: r, g: d.g, refs: d.refs, unitOf: d.unitOf}).ticks()
	if err != nil {
		return nil, err
	}
	d.Name, d.Unit = r.name, unit
	d.BestKnown, _ = parseTicks(d.best, unit) // 0 if there is none
	var in *flowshop.Instance
	if d.machines == nil {
		in, err = flowshop.New(cut(ticks, d.ends), d.Options)
	} else if err = d.checkVisits(); err == nil {
		operations := make([]flowshop.Operation, len(ticks))
		for i, t := range ticks {
			operations[i] = flowshop.Operation{Machine: int(d.machines[i]), Time: t}
		}
		in, err = flowshop.NewJobShop(cut(operations, d.ends), d.Options)
	}
	if err != nil {
		return nil, d.g.locate(err)
	}
	return in, nil
}

// checkVisits finds the place of what flowshop would refuse without one.
func (d *draft) checkVisits() error {
	visitor, start := map[int32]int{}, 0
	for j, end := range d.ends {
		for i := start; i < end; i++ {
			if visitor[d.machines[i]] == j+1 {
				return d.g.errorf(int(d.refs[i].row), int(d.refs[i].column),
					"this is the job's second operation on one machine; a job may visit each machine once")
			}
			visitor[d.machines[i]] = j + 1
		}
		start = end
	}
	return nil
}

func cut[T any](values []T, ends []int) [][]T {
	rows, start := make([][]T, len(ends)), 0
	for j, end := range ends {
		rows[j], start = values[start:end], end
	}
	return rows
}
