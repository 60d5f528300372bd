// Package progress lets long calls say how far they have got.
//
// A listener travels in the context, so no function needs a progress option.
// The permlab command and the notebook kernel install one that draws a bar;
// without a listener, reporting costs almost nothing.
package progress

import (
	"context"
	"sync"
	"sync/atomic"
	"time"
)

// Update is the state of one task.
type Update struct {
	ID       uint64 // tells apart tasks that run at the same time
	Label    string
	Done     int64
	Total    int64 // 0 if unknown
	Note     string
	Finished bool // set in a task's last update
}

// The key and the listener have unnamed types, so the kernel's worker, which
// imports only the standard library, can spell them too.
type (
	key      = struct{ PermlabProgress struct{} }
	listener = func(id uint64, label string, done, total int64, note string, finished bool)
)

// interval is the least time between two updates of a running task.
const interval = 100 * time.Millisecond

var lastID atomic.Uint64

// With returns a context whose tasks report to listen. Updates of one task
// arrive one at a time; those of different tasks may arrive concurrently.
// A nil listen silences the tasks.
func With(ctx context.Context, listen func(Update)) context.Context {
	var l listener
	if listen != nil {
		l = func(id uint64, label string, done, total int64, note string, finished bool) {
			listen(Update{id, label, done, total, note, finished})
		}
	}
	return context.WithValue(ctx, key{}, l)
}

// Task is a piece of work under way. Its methods are safe for concurrent use
// and do nothing on a nil Task.
type Task struct {
	listen listener

	mu    sync.Mutex
	state Update
	sent  time.Time
}

// Start begins a task of total steps (0 if unknown); end it with Finish.
// Pass the returned context to the task's parts: it is silent, so that a study
// of a thousand searches shows one bar.
func Start(ctx context.Context, label string, total int64) (context.Context, *Task) {
	listen, _ := ctx.Value(key{}).(listener)
	if listen == nil {
		return ctx, nil
	}
	t := &Task{listen: listen, state: Update{ID: lastID.Add(1), Label: label, Total: total}}
	t.Add(0)
	return With(ctx, nil), t
}

// Add records that steps more steps are done.
func (t *Task) Add(steps int64) { t.change(func(u *Update) { u.Done += steps }) }

// Set records that done steps are done in all.
func (t *Task) Set(done int64) { t.change(func(u *Update) { u.Done = done }) }

// Note sets a short remark to show beside the bar, such as the best value so far.
func (t *Task) Note(note string) { t.change(func(u *Update) { u.Note = note }) }

// Finish sends the last update. Later calls do nothing.
func (t *Task) Finish() { t.change(func(u *Update) { u.Finished = true }) }

func (t *Task) change(apply func(*Update)) {
	if t == nil {
		return
	}
	t.mu.Lock()
	defer t.mu.Unlock()
	u := &t.state
	if u.Finished {
		return
	}
	apply(u)
	if now := time.Now(); u.Finished || now.Sub(t.sent) >= interval {
		t.sent = now
		t.listen(u.ID, u.Label, u.Done, u.Total, u.Note, u.Finished)
	}
}
