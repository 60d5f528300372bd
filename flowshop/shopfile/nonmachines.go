package shopfile

import (
	"math"
	"slices"
	"strconv"
)

// sift leaves out the rows and columns of numbers that are no jobs or machines.
// Each test looks at a matrix's machines, so jobs get theirs in the flipped one.
func (r *reading) sift(m *matrix) (*matrix, error) {
	r.dropByHeading(m, "machine", label.station)
	r.dropTotal(m)
	m = m.flipped()
	if !m.transposed {
		r.dropByHeading(m, "job", func(l label) bool { return l.oneOf(jobRole) })
	}
	r.dropTotal(m)
	r.doubtLastName(m)
	m = m.flipped()
	r.doubtApart(m)
	r.doubtMagnitudes(m)

	columns := m
	if m.transposed {
		columns = m.flipped()
	}
	for k, c := range columns.machines {
		if m.t.header != nil && columns.label(k) == "" && !r.keeps(columns, k) && !all(0, len(columns.machines), func(i int) bool { return columns.label(i) == "" }) {
			row := columns.jobs[max(0, slices.IndexFunc(columns.jobs, func(row int) bool { return m.t.g.class(row, c) != empty }))]
			e := m.t.g.errorf(row, c, "the column has no heading, though the others do")
			if m.t.g.commas && k == len(columns.machines)-k { // twice as many numbers as headings
				return nil, e.with("if the times have decimal commas, put them in quotes or save the file with semicolons", "", "")
			}
			return nil, e.with("to leave it out", "Skip", strconv.Itoa(c+1))
		}
	}
	return m, nil
}

// doubtLastName notices a last row that is not of the series J1, J2, J3, …
func (r *reading) doubtLastName(m *matrix) {
	last := len(m.machines) - 1
	if !m.transposed || last < 3 || m.label(last) == "" || !all(1, last, func(k int) bool { return follows(m.label(k-1), m.label(k)) }) {
		return
	}
	stem, _, numbered := series(m.label(last - 1))
	if other, _, ok := series(m.label(last)); numbered && (!ok || other != stem) && !r.keeps(m, last) {
		name, key, _ := m.describe(last)
		r.doubt(Hint{"if it is none", "Skip", key}, "%s was read as a job, though its name is unlike the others", name)
	}
}

// dropByHeading leaves out what its heading shows to be something else, and what
// stands out among a series such as M1, M2, M3.
func (r *reading) dropByHeading(m *matrix, noun string, inSeries func(label) bool) {
	if m.machineLabels == nil {
		return
	}
	labels := make([]label, len(m.machines))
	for k, s := range m.machineLabels {
		labels[k] = understand(s)
	}
	stations := count(0, len(labels), func(k int) bool { return inSeries(labels[k]) && labels[k].sure })
	var machines []int
	var names []string
	for k, l := range labels {
		name, key, _ := m.describe(k)
		odd := stations >= 2 && stations >= len(labels)-stations && !l.numbered && m.label(k) != ""
		switch {
		case r.keeps(m, k):
		case l.aside() && (l.sure || l.role >= asideRole):
			r.skipAside(name, key, l, false)
			continue
		case odd && l.role != machineRole && l.role != timeRole:
			r.skipAside(name, key, label{}, false)
			continue
		case l.aside() || odd:
			r.doubt(Hint{"if it is none", "Skip", key}, "%s was read as a %s", name, noun)
		}
		machines, names = append(machines, m.machines[k]), append(names, m.label(k))
	}
	m.machines, m.machineLabels = machines, names
}

func (m *matrix) value(job, machine int) float64 {
	if n, ok := plainInt(m.text(job, machine)); ok {
		return float64(n)
	}
	a, _ := parseAmount(m.text(job, machine), '.') // a fault shows when the times are read
	return a.float()
}

// dropTotal leaves out a last or first machine that is the sum of the others,
// whatever language its heading is in.
func (r *reading) dropTotal(m *matrix) {
	n := len(m.machines)
	if n < 3 || len(m.jobs) < 2 || len(m.jobs)*(n-1) < 6 {
		return
	}
	total := n - 1
	if follows(m.label(n-2), m.label(n-1)) || !m.isSum(total) {
		if total = 0; m.label(0) == "" || follows(m.label(0), m.label(1)) || !m.isSum(total) {
			return
		}
	}
	if r.keeps(m, total) {
		return
	}
	name, key, _ := m.describe(total)
	r.skip("%s", name)
	hint := Hint{"if it is not", "Keep", key}
	if key == "" {
		hint = Hint{Purpose: "if it is not, put a line of sizes above the times"}
	}
	r.doubt(hint, "%s is the sum of the others, and was taken for a total", name)
	m.machines = slices.Delete(m.machines, total, total+1)
	if m.machineLabels != nil {
		m.machineLabels = slices.Delete(m.machineLabels, total, total+1)
	}
}

// isSum allows for the rounding in a table that was saved as it is shown.
func (m *matrix) isSum(total int) bool {
	return all(0, len(m.jobs), func(j int) bool {
		sum := 0.0
		for k := range m.machines {
			sum += m.value(j, k)
		}
		return math.Abs(sum-2*m.value(j, total)) <= 0.01*sum
	}) && count(0, len(m.machines), func(k int) bool { return m.value(0, k) > 0 }) > 2
}

// doubtApart notices a last column that a skipped one parts from the other machines.
func (r *reading) doubtApart(m *matrix) {
	last := len(m.machines) - 1
	if m.transposed || last < 2 || m.machines[last-1]-m.machines[0] != last-1 || m.machines[last]-m.machines[last-1] == 1 {
		return
	}
	between := m.machines[last] - 1
	if m.t.heading(between) == "" || r.among(r.Skip, m.t.heading(between), between) || understand(m.label(last)).station() || r.keeps(m, last) {
		return
	}
	name, key, _ := m.describe(last)
	r.doubt(Hint{"if it is none", "Skip", key}, "%s was read as a machine, though it stands apart from the others", name)
}

// doubtMagnitudes notices a machine whose times dwarf the others, as due dates
// and order numbers do.
func (r *reading) doubtMagnitudes(m *matrix) {
	jobs, n := min(len(m.jobs), 200), len(m.machines)
	if jobs < 3 || n < 3 {
		return
	}
	larger := make([]int, n)
	for j := range jobs {
		sum := 0.0
		for k := range n {
			sum += m.value(j, k)
		}
		for k := range n {
			if 2*m.value(j, k) > sum {
				larger[k]++
			}
		}
	}
	k := slices.IndexFunc(larger, func(times int) bool { return 3*times > 2*jobs })
	if k < 0 {
		return
	}
	if name, key, _ := m.describe(k); key != "" && !understand(m.label(k)).station() && !r.keeps(m, k) {
		r.doubt(Hint{"if it is none", "Skip", key}, "%s was read as a machine, though in most jobs it exceeds the other times together", name)
	}
}
