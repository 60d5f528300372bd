package permspace

import (
	"math/big"
	"math/rand/v2"
)

// Metric measures how far apart two orders of the same items are.
type Metric interface {
	// Name is the metric's name in tables, such as "page".
	Name() string
	// Distance is the distance from p to q.
	Distance(p, q Perm) (*big.Int, error)
	// Diameter is the largest distance between two orders of n items.
	Diameter(n int) (*big.Int, error)
}

// Sampler draws random neighbors. Those of this package are safe for concurrent
// use, each goroutine with its own generator.
type Sampler interface {
	// Sample writes a neighbor of center to dst, which has the same length.
	// dst may be center itself, but must not overlap it otherwise.
	Sample(dst, center Perm, rng *rand.Rand) error
}
