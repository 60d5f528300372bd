package shopfile

import (
	"cmp"
	"fmt"
	"regexp"
	"strings"

	"github.com/permlab/permlab/internal/wording"
)

// This file decides whether a row of a matrix is a job or a machine. A leaning is
// 1 for jobs, −1 for machines and 0 for neither.

// A task is a job in some tables and a step in others.
var taskWords = setOf("task tasks tache taches tarea tareas tarefa tarefas")

// leaning returns what a series of names stands for, and whether it leaves no
// doubt: M1, M2, M3 are machines, but M6, M8, M10 may be bolts and O1, O2 orders.
func leaning(labels []string) (lean int, firm bool) {
	n := min(len(labels), 50)
	var jobs, machines, spelled int
	for _, s := range labels[:n] {
		switch l := understand(s); {
		case !l.numbered:
		case l.role == jobRole, l.role == stepRole && taskWords[words(s)[0]]:
			jobs++
			spelled += min(1, len(words(s)[0])-1)
		case l.role == machineRole, l.role == stepRole:
			machines++
			spelled += min(1, len(words(s)[0])-1)
		}
	}
	if n == 0 || 2*max(jobs, machines) < n || jobs == machines {
		return 0, false
	}
	_, first, _ := series(labels[0])
	counting := first <= 1 && count(1, n, func(i int) bool { return follows(labels[i-1], labels[i]) }) >= n/2
	return cmp.Compare(jobs, machines), 2*spelled >= n || counting && !understand(labels[0]).oneOf(stepRole)
}

// cornerLeaning reads the heading over the names. In "Job \ Machine" the rows come first.
func cornerLeaning(heading string) int {
	for _, w := range words(heading) {
		switch role := cmp.Or(vocabulary[w], letters[w]); {
		case role == jobRole || taskWords[w]:
			return 1
		case role == machineRole || role == stepRole:
			return -1
		}
	}
	return 0
}

func isSeries(labels []string) bool {
	return len(labels) > 1 && all(1, len(labels), func(i int) bool { return follows(labels[i-1], labels[i]) })
}

// caption returns what a lone word over the headings, such as "Jobs", makes of a column.
func (m *matrix) caption() int {
	g, r := m.t.g, m.t.top-1
	if r < 0 || m.t.header == nil || g.span(r) != 1 || g.start(r) < max(1, m.machines[0]) || len(words(g.phrase(r))) != 1 {
		return 0
	}
	return cornerLeaning(g.phrase(r))
}

// byNames returns what the names make of a row, and whether they are clear.
func (m *matrix) byNames(names int) (lean int, sure bool) {
	rows, firmRows := leaning(m.jobLabels)
	columns, firmColumns := leaning(m.machineLabels)
	var heading string
	if names >= 0 {
		heading = m.t.heading(names)
	}
	corner, long := cornerLeaning(heading), len(m.jobs) >= len(m.machines)
	switch {
	case firmRows && firmColumns && rows == columns: // tasks by jobs, or steps by machines
		return cmp.Or(corner, 1), false
	case firmRows:
		return rows, true
	case firmColumns:
		return -columns, true
	case corner == 0 && m.caption() != 0:
		return -m.caption(), true
	case corner == 0:
		return cmp.Or(rows, -columns), columns < 0 && rows >= 0
	case count(0, len(words(heading)), func(i int) bool { return cornerLeaning(words(heading)[i]) != 0 }) > 1:
		return corner, true
	case corner > 0 && !long && len(m.jobs) > 1 && isSeries(m.machineLabels) && (!isSeries(m.jobLabels) || classify(m.machineLabels[0]) == number):
		// In textbooks "Job 1 2 3 4 5" heads the columns, over rows such as Cutting and Sewing.
		if isSeries(m.jobLabels) && classify(m.jobLabels[0]) == number {
			return 1, false
		}
		if n := len(m.jobs); n <= 3 && classify(m.machineLabels[0]) == number || len(m.machines) >= max(5, 2*n) {
			return -1, false
		}
		return 1, false
	}
	return corner, corner > 0 || len(m.jobs) <= len(m.machines)
}

var rowStatement = regexp.MustCompile(`(?i)\b(?:row|line)s?(?: is an?| are| per| for each| represents an?| represent| ?[=:]) ?(job|machine)|\b(job|machine)s? (?:in|as|per) (?:row|line)`)

// statedRows finds words such as "each row is a job" in the text before row r.
func (g *grid) statedRows(r int) string {
	for k := r - 1; k >= max(0, r-10) && g.rowsAre == ""; k-- {
		if m := rowStatement.FindStringSubmatch(g.phrase(k)); m != nil {
			return strings.ToLower(m[1]+m[2]) + "s"
		}
	}
	return g.rowsAre
}

// rowsAreMachines weighs the options, then the names, the declared sizes and the shape.
func (r *reading) rowsAreMachines(m *matrix, names int, routed bool) bool {
	t, rows, columns := m.t, len(m.jobs), len(m.machines)
	lean, named := m.byNames(names)
	var machines bool
	sure := true
	switch {
	case r.Rows != "":
		machines = r.Rows == machineRows
	case r.JobColumn != "" && r.JobColumn != none, routed:
	case r.MachineColumn != "":
		machines = true
	case lean != 0 && named:
		machines = lean < 0
	case t.g.statedRows(t.top) != "":
		machines = t.g.statedRows(t.top) == machineRows
	case lean != 0 && t.jobs == t.machines:
		machines, sure = lean < 0, false
	case t.unordered && t.jobs != t.machines:
		// "5 20" is likelier 5 machines than 5 jobs: shops have more jobs than machines.
		jobs := t.jobs
		if t.machines >= 10 && t.machines >= 2*t.jobs {
			jobs = t.machines
		}
		machines, sure = rows != jobs, t.jobs > t.machines
	case t.jobs != t.machines && (rows == t.jobs || columns == t.machines || rows == t.machines || columns == t.jobs) && rows != columns:
		machines = rows != t.jobs && columns != t.machines
	case rows == columns && t.sized && (t.taillard || rows == 20 && m.jobLabels == nil):
		machines, sure = true, t.taillard // the square files in circulation are his 20 × 20
	default:
		machines = columns >= 10 && columns >= 2*rows && !t.inMemory || t.keyed && columns > rows
		sure = rows >= 2*columns && (m.jobLabels != nil || m.machineLabels != nil) || rows*columns == 1
	}
	taken, other := "job", machineRows
	if machines {
		taken, other, rows, columns = "machine", jobRows, columns, rows
	}
	r.note("a row for each %s", taken)
	if !sure {
		purpose := fmt.Sprintf("to read %s on %s", wording.Count(columns, "job"), wording.Count(rows, "machine"))
		if rows == columns {
			purpose = "to exchange them"
		}
		r.doubt(Hint{purpose, "Rows", other},
			"the file does not say what a row is; each was read as a %s, giving %s on %s", taken, wording.Count(rows, "job"), wording.Count(columns, "machine"))
	}
	return machines
}
