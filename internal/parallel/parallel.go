// Package parallel spreads independent pieces of work over the cores.
package parallel

import (
	"context"
	"math/rand/v2"
	"runtime"
	"sync"
	"sync/atomic"
)

// For calls work(i) for each i in [0, n) on all cores, and hands out no more
// after an error or a cancel. Of several errors it returns that of the lowest i,
// so the outcome does not depend on timing. A panic in work is raised again in
// the caller, where a notebook can recover from it.
func For(ctx context.Context, n int, work func(i int) error) error {
	var (
		next     atomic.Int64
		stop     atomic.Bool
		wg       sync.WaitGroup
		mu       sync.Mutex
		first    error
		firstAt  = n
		panicked any
	)
	for range min(n, runtime.GOMAXPROCS(0)) {
		wg.Go(func() {
			defer func() {
				if p := recover(); p != nil {
					stop.Store(true)
					mu.Lock()
					defer mu.Unlock()
					panicked = p
				}
			}()
			for !stop.Load() {
				i := int(next.Add(1) - 1)
				if i >= n {
					return
				}
				err := ctx.Err()
				if err == nil {
					err = work(i)
				}
				if err != nil {
					stop.Store(true)
					mu.Lock()
					if i < firstAt {
						first, firstAt = err, i
					}
					mu.Unlock()
				}
			}
		})
	}
	wg.Wait()
	if panicked != nil {
		panic(panicked)
	}
	return first
}

// Seed derives the seed of one piece of work from the whole's seed and the
// piece's coordinates, so results do not depend on which core runs what.
func Seed(seed uint64, piece ...int) uint64 {
	seed = mix(seed)
	for _, i := range piece {
		seed = mix(seed ^ uint64(i))
	}
	return seed
}

// Rand returns the generator of one piece of work; see Seed.
func Rand(seed uint64, piece ...int) *rand.Rand {
	s := Seed(seed, piece...)
	return rand.New(rand.NewPCG(s, mix(s)))
}

// mix is a step of SplitMix64 (Steele, Lea and Flood, 2014).
func mix(x uint64) uint64 {
	x += 0x9e3779b97f4a7c15
	x = (x ^ x>>30) * 0xbf58476d1ce4e5b9
	x = (x ^ x>>27) * 0x94d049bb133111eb
	return x ^ x>>31
}
