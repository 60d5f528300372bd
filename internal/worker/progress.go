//go:build unix

package worker

import (
	"fmt"
	"html"
	"os"
	"sync"
	"time"

	"github.com/permlab/permlab/internal/worker/render"
	"github.com/permlab/permlab/internal/worker/wire"
)

// These are the types by which package progress finds its listener.
type (
	progressKey      = struct{ PermlabProgress struct{} }
	progressListener = func(id uint64, label string, done, total int64, note string, finished bool)
)

// barDelay keeps quick tasks from flashing a bar.
const barDelay = 300 * time.Millisecond

// progressBars returns a listener that draws a bar for each long task.
func (w *worker) progressBars() progressListener {
	type bar struct {
		start time.Time
		drawn bool
	}
	var bars sync.Map
	return func(id uint64, label string, done, total int64, note string, finished bool) {
		stored, _ := bars.LoadOrStore(id, &bar{start: time.Now()})
		b := stored.(*bar) // a task's updates come one at a time
		if finished {
			bars.Delete(id)
		}
		elapsed := time.Since(b.start)
		if !b.drawn && (finished || elapsed < barDelay) {
			return
		}
		p := &wire.Progress{Label: label, Note: note, Done: done, Total: total, Finished: finished}
		d, _ := render.Encode(drawBar(p, elapsed)) // strings always encode
		d.ID, d.Update, d.Progress = fmt.Sprintf("progress-%d-%d", os.Getpid(), id), b.drawn, p
		b.drawn = true
		w.display(d)
	}
}

func drawBar(p *wire.Progress, elapsed time.Duration) render.Data {
	if p.Finished {
		return render.Data{Data: render.MIMEMap{render.Text: "", render.HTML: ""}}
	}
	status, value := elapsed.Round(time.Second).String(), ""
	if p.Total > 0 {
		share := min(1, float64(p.Done)/float64(p.Total))
		status, value = fmt.Sprintf("%.0f%%", 100*share), fmt.Sprintf(` value="%.3f"`, share)
		if share > 0.01 {
			status += fmt.Sprintf(", %v left", time.Duration(float64(elapsed)*(1-share)/share).Round(time.Second))
		}
	}
	if p.Note != "" {
		status += ", " + p.Note
	}
	return render.Data{Data: render.MIMEMap{
		render.Text: p.Label + ": " + status,
		render.HTML: fmt.Sprintf(`<div>%s <progress%s style="vertical-align:middle"></progress> %s</div>`,
			html.EscapeString(p.Label), value, html.EscapeString(status)),
	}}
}
