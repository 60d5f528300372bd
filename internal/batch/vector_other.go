//go:build !amd64 || purego

package batch

import "github.com/permlab/permlab/permspace"

// Best returns the level that New uses.
func Best() Level { return Portable }

type vector struct{}

func newVector(*Evaluator, Level) *vector { return nil }

func (*vector) makespans([]int64, []permspace.Perm) bool { return false }
