package shopfile

import "math"

// dropNonMachines leaves out what headings show to be something else.
func (r *reading) dropNonMachines(m *matrix) {
	if m.machineLabels == nil {
		return
	}
	labels := make([]label, len(m.machines))
	for k, s := range m.machineLabels {
		labels[k] = understand(s)
	}
	stations := count(0, len(labels), func(k int) bool { return labels[k].station() && labels[k].sure })
	named := count(0, len(labels), func(k int) bool { return m.label(k) != "" })
	var machines []int
	var names []string
	for k, l := range labels {
		name, key, _ := m.describe(k)
		odd := stations >= 2 && stations >= len(labels)-stations && !l.numbered || m.label(k) == "" && named > 0
		switch {
		case r.keeps(m, k):
		case l.aside() && (l.sure || l.role >= asideRole):
			r.skipAside(name, key, l, false)
			continue
		case odd && m.label(k) != "" && l.role != machineRole && l.role != timeRole:
			r.skipAside(name, key, label{}, false)
			continue
		case l.aside() || odd && m.label(k) != "":
			r.doubt(Hint{"if it is none", "Skip", key}, "%s was read as a machine", name)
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

// dropTotal leaves out a last machine that is the sum of the others, whatever
// language its heading is in.
func (r *reading) dropTotal(m *matrix) {
	last := len(m.machines) - 1
	if last < 2 || len(m.jobs) < 2 || len(m.jobs)*last < 6 || follows(m.label(last-1), m.label(last)) || r.keeps(m, last) {
		return
	}
	if !all(0, len(m.jobs), func(j int) bool {
		sum := 0.0
		for k := range last {
			sum += m.value(j, k)
		}
		return math.Abs(sum-m.value(j, last)) <= 1e-9*sum
	}) || count(0, last, func(k int) bool { return m.value(0, k) > 0 }) < 2 {
		return
	}
	name, key, _ := m.describe(last)
	r.skip("%s", name)
	hint := Hint{"if it is not", "Keep", key}
	if key == "" {
		hint = Hint{Purpose: "if it is not, put a line of sizes above the times"}
	}
	r.doubt(hint, "%s is the sum of the others, and was taken for a total", name)
	m.machines = m.machines[:last]
	if m.machineLabels != nil {
		m.machineLabels = m.machineLabels[:last]
	}
}

// doubtMagnitudes notices an outer machine whose times dwarf the others, as due
// dates and order numbers do.
func (r *reading) doubtMagnitudes(m *matrix) {
	jobs, n := min(len(m.jobs), 200), len(m.machines)
	if jobs < 3 || n < 3 {
		return
	}
	for _, k := range [...]int{0, n - 1} {
		larger := all(0, jobs, func(j int) bool {
			rest := -m.value(j, k)
			for other := range n {
				rest += m.value(j, other)
			}
			return m.value(j, k) > rest
		})
		if name, key, _ := m.describe(k); larger && key != "" && !understand(m.label(k)).station() && !r.keeps(m, k) {
			r.doubt(Hint{"if it is none", "Skip", key}, "%s was read as a machine, though each of its numbers exceeds the job's other times together", name)
		}
	}
}
