package permspace

import (
	"errors"
	"fmt"
)

var errNoVisit = errors.New("the visit function is nil")

func checkItems(n int) error {
	if n < 0 || n > MaxItems {
		return fmt.Errorf("n is %d; want 0 to %d items", n, MaxItems)
	}
	return nil
}

func checkPair(p, q Perm) error {
	if len(p) != len(q) {
		return fmt.Errorf("the permutations have %d and %d items; want the same number", len(p), len(q))
	}
	if err := p.Validate(); err != nil {
		return fmt.Errorf("first argument: %w", err)
	}
	if err := q.Validate(); err != nil {
		return fmt.Errorf("second argument: %w", err)
	}
	return nil
}
