package permspace

import (
	"fmt"
	"math"
	"math/big"
	"slices"
	"testing"

	"gonum.org/v1/gonum/stat/combin"
)

// Inputs rotate, so that the branch predictor cannot learn one by heart.
const inputs = 1024

func randomOrders(n, count int) []Perm {
	rng, ps := seeded(1), make([]Perm, count)
	for i := range ps {
		ps[i] = Random(n, rng)
	}
	return ps
}

func BenchmarkRank64(b *testing.B) {
	ps := randomOrders(20, inputs)
	b.Run("20/permlab", func(b *testing.B) {
		for i := 0; b.Loop(); i++ {
			_, _ = Rank64(ps[i%inputs])
		}
	})
	b.Run("20/baseline", func(b *testing.B) {
		for i := 0; b.Loop(); i++ {
			combin.PermutationIndex(ps[i%inputs], 20, 20)
		}
	})
}

func BenchmarkUnrank64(b *testing.B) {
	var ranks [inputs]uint64
	for i, p := range randomOrders(20, inputs) {
		ranks[i] = must(Rank64(p))
	}
	dst := make(Perm, 20)
	b.Run("20/permlab", func(b *testing.B) {
		for i := 0; b.Loop(); i++ {
			_ = Unrank64(dst, ranks[i%inputs])
		}
	})
	b.Run("20/baseline", func(b *testing.B) {
		for i := 0; b.Loop(); i++ {
			combin.IndexToPermutation(dst, int(ranks[i%inputs]), 20, 20)
		}
	})
}

// textbookRank is the paper's formula (1), by Horner's rule.
func textbookRank(p Perm) *big.Int {
	var rank, x big.Int
	for i, a := range bruteIndex(p) {
		rank.Mul(&rank, x.SetInt64(int64(len(p)-i)))
		rank.Add(&rank, x.SetInt64(int64(a)))
	}
	return &rank
}

// textbookUnrank peels off the digits by dividing by 1, 2, …, n. That is faster
// than the paper's formula (2), which divides by factorials.
func textbookUnrank(n int, rank *big.Int) Perm {
	var radix, digit big.Int
	p, unused, rest := make(Perm, n), Identity(n), new(big.Int).Set(rank)
	for i := n - 1; i >= 0; i-- {
		rest.QuoRem(rest, radix.SetInt64(int64(n-i)), &digit)
		p[i] = int(digit.Int64())
	}
	for i, a := range p {
		p[i] = unused[a]
		unused = slices.Delete(unused, a, a+1)
	}
	return p
}

func BenchmarkRank(b *testing.B) {
	run := func(name string, n int, rank func(Perm) *big.Int) {
		b.Run(fmt.Sprint(n, "/", name), func(b *testing.B) {
			ps := randomOrders(n, 1+100_000/n)
			for i := 0; b.Loop(); i++ {
				rank(ps[i%len(ps)])
			}
		})
	}
	ours := func(p Perm) *big.Int { return must(Rank(p)) }
	run("permlab", 1000, ours)
	run("baseline", 1000, textbookRank)
	run("permlab", 100_000, ours)
}

func BenchmarkUnrank(b *testing.B) {
	run := func(name string, n int, unrank func(int, *big.Int) Perm) {
		b.Run(fmt.Sprint(n, "/", name), func(b *testing.B) {
			var ranks []*big.Int
			for _, p := range randomOrders(n, 1+100_000/n) {
				ranks = append(ranks, must(Rank(p)))
			}
			for i := 0; b.Loop(); i++ {
				unrank(n, ranks[i%len(ranks)])
			}
		})
	}
	ours := func(n int, rank *big.Int) Perm { return must(Unrank(n, rank)) }
	run("permlab", 1000, ours)
	run("baseline", 1000, textbookUnrank)
	run("permlab", 100_000, ours)
}

func BenchmarkInversions(b *testing.B) {
	for _, n := range []int{1000, 1_000_000} {
		b.Run(fmt.Sprint(n, "/permlab"), func(b *testing.B) {
			ps := randomOrders(n, 2+30_000/n)
			for i := 0; b.Loop(); i++ {
				_, _ = Inversions(ps[i%len(ps)], ps[(i+1)%len(ps)])
			}
		})
	}
}

func benchDraws(b *testing.B, s Sampler, n int) {
	rng := seeded(1)
	center, dst := Random(n, rng), make(Perm, n)
	for b.Loop() {
		_ = s.Sample(dst, center, rng)
	}
}

func BenchmarkInversionSphere(b *testing.B) {
	for _, c := range [][2]int{{20, 48}, {100, 1238}} {
		n, radius := c[0], c[1]
		b.Run(fmt.Sprint(n, "/permlab"), func(b *testing.B) { benchDraws(b, must(NewSphere(Inversion, n, radius)), n) })
		b.Run(fmt.Sprint(n, "/baseline"), func(b *testing.B) {
			rng, p := seeded(1), Identity(n)
			for b.Loop() {
				rng.Shuffle(n, func(i, j int) { p[i], p[j] = p[j], p[i] })
			}
		})
	}
}

func BenchmarkInversionSizes(b *testing.B) {
	b.Run("500/permlab", func(b *testing.B) {
		for b.Loop() {
			must(SphereSizes(Inversion, Identity(500), math.MaxInt))
		}
	})
}

// One operation builds a ball and a sphere at each of seven radii, and draws once from each.
func BenchmarkInversionSampler(b *testing.B) {
	b.Run("500/permlab", func(b *testing.B) {
		rng := seeded(1)
		p := Random(500, rng)
		for b.Loop() {
			for _, radius := range []int{1000, 1001, 10_000, 31_000, 60_000, 62_375, 100_000} {
				_ = must(NewBall(Inversion, 500, radius)).Sample(p, p, rng)
				_ = must(NewSphere(Inversion, 500, radius)).Sample(p, p, rng)
			}
		}
	})
}

func BenchmarkBall(b *testing.B) {
	for _, m := range Metrics() {
		for _, c := range [][2]int{{6, 2}, {20, 2}, {20, 8}, {100, 2}, {100, 8}, {500, 4}} {
			n, radius := c[0], c[1]
			name := fmt.Sprintf("%v/n=%d/radius=%d", m, n, radius)
			b.Run(name+"/draw", func(b *testing.B) { benchDraws(b, must(NewBall(m, n, radius)), n) })
			b.Run(name+"/build", func(b *testing.B) {
				for b.Loop() {
					must(NewBall(m, n, radius))
				}
			})
		}
	}
}
