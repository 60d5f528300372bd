package session

import (
	"context"
	"errors"
)

// Session is a sequence of cells that share their names. Its methods are safe
// for concurrent use; calls of Execute take turns.
type Session struct{}

// Check reports whether cells can run on this machine. Its error says what to
// install if Go or a C compiler is missing, or that the platform is unsupported.
func Check(ctx context.Context) error { return ctx.Err() }

// Start returns a session at once and prepares it in the background. If that
// fails, each Execute returns the reason. The caller must Close the session.
func Start(o Options) (*Session, error) { return &Session{}, nil }

// Close stops any running cell, ends the worker and its children, and removes
// the temporary files. Later calls do nothing.
func (s *Session) Close() error { return nil }

// Execute runs a cell and returns the value of its last expression, or nil if
// there is none to show. A non-nil error is always an *Error. Cancelling ctx
// acts as Interrupt does.
func (s *Session) Execute(ctx context.Context, c Cell, h Handler) (*Data, error) {
	err := errors.New("the engine is not built yet")
	return nil, &Error{Name: RunError, Value: err.Error(), Traceback: []string{err.Error()}}
}

// Interrupt asks the running cell, if any, to stop, and returns at once.
func (s *Session) Interrupt() {}

// Complete lists what may follow at the byte offset cursor of code.
// It answers while a cell runs, too.
func (s *Session) Complete(ctx context.Context, code string, cursor int) Completion {
	return Completion{Start: cursor, End: cursor}
}

// Inspect returns, as plain text, the declaration and doc comment of the name
// at the byte offset cursor of code, or of the function whose call surrounds it.
func (s *Session) Inspect(ctx context.Context, code string, cursor int) (text string, found bool) {
	return "", false
}

// IsComplete says whether code is ready to run and, if it is Incomplete, how to
// indent its next line.
func IsComplete(code string) (status Completeness, indent string) { return Complete, "" }

// GoVersion returns the version of the toolchain that builds cells, such as
// "go1.26.0", or this program's own while that is not known yet. It never waits.
func (s *Session) GoVersion() string { return "" }
