//go:build !race

// The race detector makes sync.Pool drop what it is given.

package permspace

import "testing"

func TestHotPathsDoNotAllocate(t *testing.T) {
	rng := seeded(1)
	for i, s := range everyMethod() {
		center, dst := Random(s.n, rng), make(Perm, s.n)
		if got := testing.AllocsPerRun(20, func() { _, _ = s.Sample(dst, center, rng), s.Sample(dst, dst, rng) }); got > 0 {
			t.Errorf("sampler %d allocates %v times a draw", i, got)
		}
	}
	p, q := Random(20, rng), Random(1000, rng)
	if got := testing.AllocsPerRun(20, func() { _, _ = Unrank64(p, must(Rank64(p))), must(Inversions(q, q)) }); got > 0 {
		t.Errorf("Rank64, Unrank64 and Inversions allocate %v times", got)
	}
}
