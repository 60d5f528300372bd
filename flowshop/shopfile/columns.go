package shopfile

import (
	"cmp"
	"math"
	"slices"
	"strings"
)

// This file decides what each column of a wide table holds.

// A column is one column of a table, with what its cells look like.
type column struct {
	index int
	label
	tally
	kept bool // by the options
}

func (r *reading) columns(t *table, rows []int) []column {
	width := max(t.right, len(t.header))
	columns := make([]column, width)
	for _, row := range rows {
		for c := range min(width, t.g.width(row)) {
			columns[c].tally[t.g.class(row, c)]++
		}
	}
	kept, units := columns[:0], t.unitColumns()
	for c, col := range columns {
		col.index, col.label = c, understand(t.heading(c))
		col.tally[empty] = len(rows) - col.tally[number] - col.tally[broken] - col.tally[word]
		col.kept = r.among(r.Keep, t.heading(c), c)
		switch {
		case col.tally[empty] == len(rows) && t.heading(c) == "", slices.Contains(units, c):
		case r.among(r.Skip, t.heading(c), c):
			r.skip("%s", t.columnName(c))
		default:
			kept = append(kept, col)
		}
	}
	return kept
}

// namesRows reports whether a heading is that of a column of names.
func (c column) namesRows() bool {
	return !c.kept && (c.is(jobRole) || c.is(idRole))
}

// splitColumns returns the column that names the rows (or −1), the one that
// holds routes (or −1), and those that may hold times.
func (r *reading) splitColumns(t *table, rows []int) (names, routes int, times []column, err error) {
	columns := r.columns(t, rows)
	names, routes = -1, -1
	choice := cmp.Or(r.JobColumn, r.MachineColumn)
	if choice != "" && choice != none {
		if names, err = t.column(choice); err != nil {
			return 0, 0, nil, err
		}
	}
	var candidates []column
	for i, c := range columns {
		text := c.tally[word] > c.tally[number]+c.tally[broken]
		switch {
		case c.index == names:
		case c.kept, i == 0 && choice == none && !text:
			times = append(times, c)
		case c.tally[word] > 0 && (c.is(routeRole) || i > 0 && t.listsHeadings(rows[0], c.index)) && r.allows(TwoBlocks) && r.routes == nil:
			routes = c.index
		case c.namesRows() && (text || !t.exact), strings.HasPrefix(t.heading(c.index), "Unnamed: 0"), len(times) == 0 && text && !c.aside() && !c.station() && (i == 0 || !t.spoilt(rows, c)),
			i == 0 && t.header != nil && !t.exact && len(columns) > 1 && (t.heading(c.index) == "" || t.isCorner(c)):
			candidates = append(candidates, c)
		case c.aside() && (c.sure || text) && !t.exact && c.role != maybeAside, c.is(instanceRole):
			r.skipAside(t.columnName(c.index), t.columnKey(c.index), c.label, text || c.tally[number] == 0)
		case c.tally[word] > 0 && c.tally[number] == 0 && c.tally[broken] < c.tally[word] && !c.station() && !t.startsWithDigits(rows, c.index):
			candidates = append(candidates, c)
		case !t.exact && choice == "" && r.isID(t, rows, c, (i == 0 || len(times) == 0 && t.header != nil && t.heading(c.index) == "") && len(columns) > 1, columns):
			candidates = append(candidates, c)
		default:
			times = append(times, c)
		}
	}
	if choice == "" {
		names = t.bestNames(rows, candidates, times)
	}
	for _, c := range candidates {
		if c.index == names {
			continue
		}
		r.skip("%s", t.columnName(c.index))
		if (len(times) > 0 && c.index > times[0].index || t.startsWithDigits(rows, c.index)) && !c.namesRows() && c.tally[number] == 0 && t.heading(c.index) != "" &&
			!datePattern.MatchString(t.g.cell(rows[0], c.index)) {
			r.doubt(Hint{}, "%s holds text, so it was not taken for a machine", t.columnName(c.index))
		}
	}
	return names, routes, times, nil
}

// listsHeadings recognises a route by a cell that names several of the table's columns.
func (t *table) listsHeadings(row, c int) bool {
	stops := routeInCell(t.g, row, c, nil).stops
	return len(stops) > 1 && len(stops) <= 100 && all(0, len(stops), func(i int) bool {
		return classify(stops[i]) == word && slices.Contains(t.header[:min(len(t.header), 200)], stops[i])
	})
}

// isCorner recognises the heading over a table's names: "Machine", "Job \ Machine".
func (t *table) isCorner(c column) bool {
	if c.is(machineRole) || c.is(stepRole) {
		return true
	}
	w := words(t.heading(c.index))
	return len(w) == 2 && len(w[0]) == 1 && len(w[1]) == 1 && !c.numbered
}

// spoilt reports whether a column that is mostly text may be times gone wrong.
func (t *table) spoilt(rows []int, c column) bool {
	digits := count(0, len(rows), func(i int) bool { s := t.g.cell(rows[i], c.index); return s != "" && s[0]-'0' <= 9 })
	return c.tally[number] > 0 && (digits == len(rows) || t.header == nil || len(rows) < 6) || c.role == timeRole
}

// startsWithDigits tells a column of misspelt times from one of remarks or dates.
func (t *table) startsWithDigits(rows []int, c int) bool {
	return slices.ContainsFunc(rows, func(r int) bool {
		s := t.g.cell(r, c)
		return s != "" && s[0]-'0' <= 9 && !datePattern.MatchString(s)
	})
}

// skipAside reports a row or column that its heading rules out.
func (r *reading) skipAside(name, key string, l label, text bool) {
	r.skip("%s", name)
	switch {
	case text:
	case l.role == quantityRole && l.sure:
		r.doubt(Hint{}, "%s looks like a quantity; the times were not multiplied by it", name)
	case l.role == maybeAside || !l.sure:
		r.doubt(Hint{"if they are", "Keep", key}, "the numbers in %s were not taken for processing times", name)
	}
}

// isID guesses that a column of numbers under no telling heading numbers the rows.
func (r *reading) isID(t *table, rows []int, c column, first bool, columns []column) bool {
	numbered := classify(t.heading(c.index)) == number && (!first || t.heading(c.index) != "0") // 0 may fill the corner
	if c.station() || c.oneOf(jobRole) || c.role == timeRole || numbered || c.tally[number] < len(rows) {
		return false
	}
	ids := make([]int, len(rows))
	whole := all(0, len(rows), func(i int) (ok bool) {
		ids[i], ok = wholeNumber(t.g.cell(rows[i], c.index))
		return ok
	})
	if !whole {
		return false
	}
	n, sorted := len(ids), slices.IsSorted(ids)
	slices.Sort(ids)
	distinct := all(1, n, func(i int) bool { return ids[i] > ids[i-1] })
	unbroken := distinct && ids[n-1]-ids[0] == n-1
	beforeNames := first && columns[1].tally[word] == n && !columns[1].aside() && len(columns) > 2
	padded := t.header != nil && slices.ContainsFunc(rows, func(row int) bool {
		s := t.g.cell(row, c.index)
		return len(s) > 2 && s[0] == '0' && s[1]-'0' <= 9
	})
	switch {
	case first && unbroken && sorted && (n >= 3 && ids[0] <= 1 || n >= 4 || t.sized),
		unbroken && ids[0] <= 1 && n >= 6 && (first || sorted),
		distinct && (beforeNames || c.role == idRole && !c.numbered || first && (c.role == jobRole || padded)):
		if evident := t.sized || unbroken && beforeNames; !evident {
			r.doubt(Hint{"if it holds times", "Keep", t.columnKey(c.index)}, "%s (%d to %d) was read as ids, not as times", t.columnName(c.index), ids[0], ids[n-1])
		}
		return true
	case first && distinct && sorted && (n >= 6 || unbroken && n >= 2 && ids[0] <= 1):
		r.doubt(Hint{"if it holds ids", "JobColumn", t.columnKey(c.index)}, "%s only rises, but was read as times", t.columnName(c.index))
	}
	return false
}

// bestNames prefers distinct names to repeated ones, a job's heading to any other,
// and text to numbers.
func (t *table) bestNames(rows []int, candidates, times []column) int {
	best, bestScore := -1, math.MinInt
	for _, c := range candidates {
		leading := len(times) == 0 || c.index < times[0].index
		distinct := len(candidates) == 1 && leading || c.tally[empty] == 0 && t.distinct(rows, c.index) == len(rows)
		if !leading && !c.namesRows() && (!distinct || c.index < times[len(times)-1].index) {
			continue
		}
		score := 0
		for _, merit := range [...]bool{distinct, leading || c.namesRows(), c.tally[word] > 0, c.is(jobRole)} {
			if score *= 2; merit {
				score++
			}
		}
		if score > bestScore {
			best, bestScore = c.index, score
		}
	}
	return best
}

func (t *table) distinct(rows []int, c int) int {
	seen := map[string]bool{}
	for _, r := range rows {
		seen[t.g.cell(r, c)] = true
	}
	return len(seen)
}
