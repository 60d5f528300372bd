package parallel

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"testing"
)

func TestForDoesEachPieceOnce(t *testing.T) {
	calls := make([]int, 1000)
	err := For(t.Context(), len(calls), func(i int) error { calls[i]++; return nil })
	if err != nil || slices.Min(calls) != 1 || slices.Max(calls) != 1 {
		t.Errorf("error %v, calls from %d to %d", err, slices.Min(calls), slices.Max(calls))
	}
}

func TestForReturnsTheLowestError(t *testing.T) {
	err := For(t.Context(), 1000, func(i int) error {
		if i >= 17 {
			return fmt.Errorf("piece %d", i)
		}
		return nil
	})
	if err == nil || err.Error() != "piece 17" {
		t.Errorf("error = %v, want piece 17", err)
	}
}

func TestForStopsOnCancel(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	err := For(ctx, 10, func(int) error { t.Error("work ran"); return nil })
	if !errors.Is(err, context.Canceled) {
		t.Errorf("error = %v", err)
	}
}

func TestForPanicsInTheCaller(t *testing.T) {
	defer func() {
		if p := recover(); p != "boom" {
			t.Errorf("recovered %v, want boom", p)
		}
	}()
	_ = For(t.Context(), 10, func(int) error { panic("boom") })
}

func TestSeedsDiffer(t *testing.T) {
	seen := map[uint64]bool{}
	for i := range 20 * 20 * 20 {
		seen[Seed(uint64(i/400), i/20%20, i%20)] = true
	}
	if len(seen) != 8000 {
		t.Errorf("%d distinct seeds of 8000", len(seen))
	}
}
