package permspace

import (
	"math/big"
	"testing"
)

// disguised hides all but the three methods of Metric.
type disguised struct{ Metric }

func TestOwnMetricsGetBruteForce(t *testing.T) {
	center := offCenter(5)
	for _, builtIn := range []Metric{Lex, Cayley} {
		m, distances := disguised{builtIn}, bruteDistances(builtIn, center)
		spheres := make([]int, 1+clip(must(m.Diameter(5))))
		for _, d := range distances {
			spheres[d]++
		}
		checkCounts(t, m, center, spheres)
		checkListing(t, m, center, 2, distances)
		ball := must(NewBall(m, 5, 2))
		checkUniform(t, "ball", ball, center, distances, 0, 2)
		checkUniform(t, "another center", ball, Identity(5), bruteDistances(builtIn, Identity(5)), 0, 2)
		checkUniform(t, "sphere", must(NewSphere(m, 5, 2)), center, distances, 2, 2)
	}
	m := disguised{Hamming}
	if r := must(RadiusFor(m, 5, bigInt(1000))); clip(r) != 5 {
		t.Errorf("the whole space has radius %v", r)
	}
	wantError(t, must(NewSphere(m, 5, 1)).Sample(make(Perm, 5), center, seeded(1)), "no order is at hamming distance 1")
	wantError(t, errOf(BallSize(m, Identity(10), 2)), "permspace.Counter")
	wantError(t, errOf(NewBall(m, 10, 2)), "permspace.SamplerMaker")
	wantError(t, EachInBall(m, Identity(10), 2, func(Perm, int) bool { return true }), "permspace.Enumerator")
}

// equipped is Cayley by way of the optional interfaces.
type equipped struct{ Metric }

func (equipped) SphereSizes(center Perm, most int) ([]*big.Int, error) {
	return SphereSizes(Cayley, center, most)
}

func (equipped) EachInBall(center Perm, radius int, visit func(Perm, int) bool) error {
	return EachInBall(Cayley, center, radius, visit)
}

func (equipped) NewSampler(n int, radius *big.Int, _ bool) (Sampler, error) {
	return NewSphereBig(Cayley, n, radius)
}

func TestOptionalInterfacesLiftTheLimit(t *testing.T) {
	m, center, dst := equipped{Cayley}, Identity(12), make(Perm, 12)
	if size, rows := must(BallSize(m, center, 1)), must(BallTable(m, center, 1)).Len(); clip(size) != 67 || rows != 67 {
		t.Errorf("counted %v and listed %d; want the center and 66 swaps", size, rows)
	}
	if d := must(Hamming.Distance(center, must(dst, must(NewSphere(m, 12, 1)).Sample(dst, center, seeded(1))))); clip(d) != 2 {
		t.Errorf("%v is not one swap", dst)
	}
}

func TestFaultyMetricsAreNamed(t *testing.T) {
	m := must(NewMetric("odd", func(Perm, Perm) int { return -1 }, func(int) int { return 3 }))
	wantError(t, errOf(BallSize(m, Identity(3), 1)), "the metric odd gave the distance -1")
	wantError(t, errOf(m.Distance(Perm{0}, Perm{1})), "second argument")
	wantError(t, errOf(NewMetric("odd", nil, nil)), "needs a name, a distance function")
}
