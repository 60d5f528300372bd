package chart

import (
	"cmp"
	"fmt"
	"image/color"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/permlab/permlab/chart/internal/scene"
	"github.com/permlab/permlab/frame"
)

// Gantt draws a schedule from the columns job, machine, start and end: a row for each
// machine and a bar for each operation, in its job's colour. If there is a Bool column
// critical, the operations on the critical path are underlined. By and Y name other
// columns for the jobs and the machines.
//
// A bar shows its job's name where that fits. If most names do not, bars show numbers
// that a key explains. For a large schedule, XRange picks a stretch of time and Width
// gives more room.
func Gantt(schedule *frame.Frame, o Options) (*Chart, error) {
	r := newReader(schedule, o, commonOptions+"By Y XRange References")
	jobs, machines := cmp.Or(o.By, "job"), cmp.Or(o.Y, "machine")
	g := &gantt{jobs: r.levels("jobs", jobs, math.MaxInt), machines: r.levels("machines", machines, maxCategories)}
	var time *axis
	time, g.end = r.numbers("X", "end", o.XLabel, false, o.XRange)
	g.start = r.along(time, "X", "X", "start")
	if r.err == nil && schedule.Has("critical") {
		g.critical, r.err = schedule.Bools("critical")
	}
	if r.fail(g.check(r.err == nil)); r.err != nil {
		return nil, fmt.Errorf("chart of a schedule: %w", r.err)
	}
	if o.XLabel == "" {
		time.title = strings.Replace(time.title, "end", "time", 1)
	}
	time.include(slices.Min(g.start), slices.Max(g.end))
	time.tightLo = true
	g.arrange()

	fig := &figure{Options: o, kind: "Gantt chart"}
	fig.Width = cmp.Or(o.Width, min(max(16*len(g.jobs.names), 860), 1200))
	g.addLegend(fig, r.column("X", "end"))
	p := &panel{x: time, y: categoryAxis(cmp.Or(o.YLabel, spaced(machines)), g.machines), band: 40}
	if len(g.machines.names) > 12 {
		p.band = 32
	}
	p.draw = func(pl *plot) { g.draw(pl, cmp.Or(o.LegendTitle, spaced(jobs))) }
	fig.panels = []*panel{p}
	return fig.chart()
}

type gantt struct {
	jobs, machines levels // jobs in the order that they start
	start, end     []float64
	critical       []bool
}

// Paul Tol's light palette, then paler shades of it: dark text reads on all of them.
var jobColors = func() []color.NRGBA {
	base := colors(0x77aadd, 0xee8866, 0x44bb99, 0xeedd88, 0xc5a3d9, 0xbbcc33, 0xffaabb, 0x99ddff, 0xbbbbbb)
	return append(base, convert(base, func(c color.NRGBA) color.NRGBA { return mix(c, white, 0.45) })...)
}()

// maxKey is the most jobs that a key lists.
const maxKey = 120

func (g *gantt) check(read bool) error {
	for i := 0; read && i < len(g.start); i++ {
		if !finite(g.start[i]) || !finite(g.end[i]) {
			return fmt.Errorf("row %d has no start or no end", i+1)
		}
		if g.end[i] < g.start[i] {
			return fmt.Errorf("row %d ends before it starts", i+1)
		}
	}
	return nil
}

// arrange orders the jobs by their first start, so that neighbours differ in colour,
// and the machines by number if their names differ in nothing else.
func (g *gantt) arrange() {
	first := slices.Repeat([]float64{math.Inf(1)}, len(g.jobs.names))
	for i, job := range g.jobs.of {
		first[job] = min(first[job], g.start[i])
	}
	g.jobs.sort(func(a, b int) int { return cmp.Compare(first[a], first[b]) })
	names := g.machines.names
	stem := strings.TrimRight(names[0], "0123456789")
	if !slices.ContainsFunc(names, func(name string) bool { return strings.TrimRight(name, "0123456789") != stem }) {
		g.machines.sort(func(a, b int) int { return cmp.Or(len(names[a])-len(names[b]), strings.Compare(names[a], names[b])) })
	}
}

var (
	criticalStyle = scene.Style{Fill: rgb(0x111111)}
	endStyle      = scene.Style{Stroke: softInk, Width: 1, Dash: []float64{4, 3}}
)

func (g *gantt) addLegend(fig *figure, end frame.Column) {
	if slices.Contains(g.critical, true) {
		fig.legend.entries = append(fig.legend.entries, entry{"critical path", swatch{22, func(s *scene.Scene, at scene.Point) {
			s.Rect(scene.Style{Fill: gridColor}, box(at.X-11, at.Y-6, at.X+11, at.Y+3))
			s.Rect(criticalStyle, box(at.X-11, at.Y+3, at.X+11, at.Y+6.5))
		}}})
	}
	last := slices.Index(g.end, slices.Max(g.end))
	label := "makespan "
	if slices.Min(g.start) != 0 {
		label = "ends at "
	}
	fig.legend.entries = append(fig.legend.entries, entry{label + brief(end, last, 12), strokeSwatch(endStyle)})
}

func (g *gantt) bar(p *plot, i int) (scene.Rect, bool) {
	y := float64(g.machines.of[i])
	return p.rect(g.start[i], y-0.4, g.end[i], y+0.32)
}

func (g *gantt) draw(p *plot, keyTitle string) {
	rows := slices.DeleteFunc(indices(len(g.start)), func(i int) bool {
		_, visible := g.bar(p, i)
		return !visible
	})
	slices.SortStableFunc(rows, func(a, b int) int {
		return cmp.Or(g.machines.of[a]-g.machines.of[b], cmp.Compare(g.start[a], g.start[b]))
	})
	if float64(len(rows)) > p.area.W()*float64(len(g.machines.names))/1.5 {
		g.drawMerged(p, rows, scene.Style{Fill: jobColors[0]}, func(r scene.Rect) scene.Rect { return r })
		p.figure.note("Too many operations to tell apart: bars show when each machine is busy.")
	} else {
		g.drawBars(p, rows)
		g.drawLabels(p, rows, keyTitle)
	}
	g.drawMerged(p, slices.DeleteFunc(rows, func(i int) bool { return g.critical == nil || !g.critical[i] }), criticalStyle,
		func(r scene.Rect) scene.Rect { return box(r.X0, r.Y1, max(r.X1, r.X0+1), r.Y1+min(r.H()/6, 4)) })
	p.line(endStyle, p.at(slices.Max(g.end), p.y.lo), p.at(slices.Max(g.end), p.y.hi))
}

func (g *gantt) drawBars(p *plot, rows []int) {
	byColor := make([][]scene.Rect, len(jobColors))
	for _, i := range rows {
		r, _ := g.bar(p, i)
		if r.W() > 4 {
			r.X0, r.X1 = r.X0+0.3, r.X1-0.3
		}
		k := g.jobs.of[i] % len(jobColors)
		byColor[k] = append(byColor[k], r)
	}
	for k, bars := range byColor {
		for _, r := range bars {
			p.Rect(scene.Style{Fill: jobColors[k]}, r)
		}
	}
}

// drawMerged draws sorted rows, with bars that nearly touch as one.
func (g *gantt) drawMerged(p *plot, rows []int, style scene.Style, shape func(scene.Rect) scene.Rect) {
	var merged []scene.Rect
	for _, i := range rows {
		r, _ := g.bar(p, i)
		if n := len(merged) - 1; n >= 0 && merged[n].Y0 == r.Y0 && r.X0 < merged[n].X1+0.3 {
			merged[n].X1 = max(merged[n].X1, r.X1)
		} else {
			merged = append(merged, r)
		}
	}
	for _, r := range merged {
		p.Rect(style, shape(r))
	}
}

// drawLabels names the jobs in their bars, and adds a key if that leaves any unnamed.
func (g *gantt) drawLabels(p *plot, rows []int, keyTitle string) {
	names := convert(g.jobs.names, scene.Clean)
	labels, unnamed := g.labels(p, rows, names)
	shown, _ := g.jobs.within(rows)
	numbered := false
	if len(shown.names) <= maxKey && slices.ContainsFunc(names, func(name string) bool { return len(name) > 3 }) {
		numbers := convert(indices(len(names)), func(k int) string { return strconv.Itoa(k + 1) })
		if short, _ := g.labels(p, rows, numbers); len(labels) < len(short)*6/10 {
			labels, numbered = short, true
		}
	}
	for _, t := range labels {
		p.Write(t)
	}
	if unnamed == 0 && !numbered {
		return
	}
	if len(shown.names) > maxKey {
		p.figure.note("%d of %d jobs have no bar wide enough for a name.", unnamed, len(shown.names))
		return
	}
	p.figure.key.title = keyTitle + ", in order of start"
	for job, own := range g.jobs.rows(rows) {
		label := tickFont.Shorten(names[job], 260)
		if numbered {
			label = fmt.Sprintf("%d: %s", job+1, label)
		}
		if len(own) > 0 {
			p.figure.key.entries = append(p.figure.key.entries, entry{label, fillSwatch(jobColors[job%len(jobColors)])})
		}
	}
}

// labels returns the names that fit their bars, and the number of jobs that got none.
func (g *gantt) labels(p *plot, rows []int, names []string) (labels []scene.Text, unnamed int) {
	named := map[int]bool{}
	for _, i := range rows {
		r, _ := g.bar(p, i)
		job := g.jobs.of[i]
		t, fits := textWithin(r, names[job])
		labels, named[job] = append(labels, t...), named[job] || fits
	}
	for _, ok := range named {
		if !ok {
			unnamed++
		}
	}
	return labels, unnamed
}

// textWithin fits a name into a bar: level, in two lines or upright, and smaller if it must be.
func textWithin(r scene.Rect, name string) ([]scene.Text, bool) {
	if r.W() < 7 {
		return nil, false
	}
	var block scene.Scene
	t := scene.Text{At: r.Center(), Color: ink, Anchor: scene.Middle}
	for _, t.Size = range []float64{11, 9} {
		if lines, whole := t.Wrap(name, r.W()-2.5, 2); whole && float64(len(lines))*t.Size*1.15 <= r.H() {
			writeLines(&block, lines, t)
			return block.Texts, true
		}
	}
	t.Body, t.Size, t.Angle = name, min(math.Floor(r.W()+1), 9), 90
	if t.Width() > r.H()-2 {
		return nil, false
	}
	return []scene.Text{t}, true
}
