package shopfile

import (
	"cmp"
	"fmt"
	"regexp"
	"strings"
)

// leaning is positive if the labels look like jobs, negative if like machines.
func leaning(labels []string) int {
	n := min(len(labels), 50)
	jobs := count(0, n, func(i int) bool { return understand(labels[i]).oneOf(jobRole) })
	machines := count(0, n, func(i int) bool { l := understand(labels[i]); return l.oneOf(machineRole) || l.oneOf(stepRole) })
	switch {
	case 2*jobs >= n && jobs > machines:
		return 1
	case 2*machines >= n && machines > jobs:
		return -1
	}
	return 0
}

// cornerLeaning reads the heading over the names. In "Job \ Machine" the rows come first.
func cornerLeaning(heading string) int {
	for _, w := range words(heading) {
		switch role := cmp.Or(vocabulary[w], letters[w]); role {
		case jobRole:
			return 1
		case machineRole, stepRole:
			return -1
		}
	}
	return 0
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
	lean := leaning(m.jobLabels) - leaning(m.machineLabels)
	if lean == 0 && names >= 0 {
		lean = cornerLeaning(t.heading(names))
	}
	var machines bool
	sure := true
	switch {
	case r.Rows != "":
		machines = r.Rows == machineRows
	case r.JobColumn != "" && r.JobColumn != none, routed:
	case r.MachineColumn != "":
		machines = true
	case lean != 0:
		machines = lean < 0
	case t.g.statedRows(t.top) != "":
		machines = t.g.statedRows(t.top) == machineRows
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
		purpose := fmt.Sprintf("to read %s on %s", counted(columns, "job"), counted(rows, "machine"))
		if rows == columns {
			purpose = "to exchange them"
		}
		r.doubt(Hint{purpose, "Rows", other},
			"the file does not say what a row is; each was read as a %s, giving %s on %s", taken, counted(rows, "job"), counted(columns, "machine"))
	}
	return machines
}
