package permspace

import (
	"math/big"
	"slices"
	"testing"
)

func TestParse(t *testing.T) {
	for text, want := range map[string]Perm{
		"": {}, "()": {}, "1": {0}, "0": {0}, "3 1 2": {2, 0, 1}, "2,0,1": {2, 0, 1}, " [3, 1, 2]\n": {2, 0, 1}, "(3;\t1;\u00a02)": {2, 0, 1},
	} {
		if got, err := Parse(text); err != nil || !got.Equal(want) {
			t.Errorf("Parse(%q) = %v, %v", text, got, err)
		}
	}
	for text, want := range map[string]string{
		"1 2 2": "2 is repeated (positions 2 and 3) and 3 is missing", "3 3 2": "1 is missing", "0 0": "1 is missing",
		"0 1 3": "counted from 0 end at 2", "1 2 4": "counted from 1 end at 3", "312": "put spaces",
		"1 -2": `position 2 holds "-2"`, "1 b": `"b"`, "1.0 2": `"1.0"`, "99999999999999999999": "position 1", "(1 2]": `"(1"`,
	} {
		wantError(t, errOf(Parse(text)), want)
	}
}

func FuzzParse(f *testing.F) {
	for _, seed := range []string{"", "3 1 2", "[0,2,1]", "1 1", "(", "9223372036854775807 0"} {
		f.Add(seed)
	}
	f.Fuzz(func(t *testing.T, text string) {
		p, err := Parse(text)
		if err != nil {
			return
		}
		if again, err := Parse(p.String()); p.Validate() != nil || err != nil || !again.Equal(p) {
			t.Errorf("%q gave %v, which reads back as %v, %v", text, p, again, err)
		}
	})
}

func TestComposeAndInverse(t *testing.T) {
	if got := must(Compose(Perm{2, 0, 1}, Perm{1, 0, 2})); !got.Equal(Perm{0, 2, 1}) {
		t.Errorf("Compose gave %v", got)
	}
	for _, p := range orders()[5] {
		if !must(Compose(p, p.Inverse())).Equal(Identity(5)) {
			t.Errorf("%v is not the inverse of %v", p.Inverse(), p)
		}
	}
	if (Perm{1, 1}).Inverse() != nil || Identity(-1) != nil || Random(MaxItems+1, nil) != nil {
		t.Error("bad input did not give nil")
	}
	wantError(t, errOf(Compose(Perm{0, 5}, Perm{0, 1})), "first argument")
}

func TestRanksListTheOrders(t *testing.T) {
	for n := range 8 {
		all, dst := orders()[n], make(Perm, n)
		var visited []Perm
		err := Each(n, func(p Perm) bool { visited = append(visited, p.Clone()); return true })
		if err != nil || !slices.EqualFunc(visited, all, Perm.Equal) || !slices.EqualFunc(must(All(n)), all, Perm.Equal) {
			t.Fatalf("n = %d: Each or All strays from lexicographic order", n)
		}
		for rank, p := range all {
			index := bruteIndex(p)[:max(n-1, 0)]
			if must(Rank64(p)) != uint64(rank) || clip(must(Rank(p))) != rank || clip(must(Number(p))) != rank+1 || !slices.Equal(must(Index(p)), index) {
				t.Fatalf("%v: wrong rank, number or index", p)
			}
			for _, q := range []Perm{
				must(dst, Unrank64(dst, uint64(rank))), must(Unrank(n, bigInt(rank))), must(FromNumber(n, bigInt(rank+1))), must(FromIndex(n, index)),
			} {
				if !q.Equal(p) {
					t.Fatalf("rank %d gave %v; want %v", rank, q, p)
				}
			}
		}
	}
}

func TestLargeRanks(t *testing.T) {
	for _, n := range []int{20, 21, 1000} {
		p := Random(n, seeded(1))
		rank := must(Rank(p))
		if rank.Cmp(textbookRank(p)) != 0 || !must(Unrank(n, rank)).Equal(p) || !textbookUnrank(n, rank).Equal(p) {
			t.Errorf("n = %d: the rank differs from the textbook's", n)
		}
	}
	const n = 100_000
	last := Identity(n)
	slices.Reverse(last)
	if must(Number(last)).Cmp(new(big.Int).MulRange(1, n)) != 0 || must(Inversions(Identity(n), last)) != n*(n-1)/2 {
		t.Error("the last order does not have the number n! and every inversion")
	}
	if p := Random(n, seeded(2)); !must(Unrank(n, must(Rank(p)))).Equal(p) {
		t.Error("no round trip")
	}
}

func TestRankErrors(t *testing.T) {
	wantError(t, errOf(Unrank(3, bigInt(6))), "ranks 0 to 5")
	wantError(t, errOf(Unrank(3, bigInt(-1))), "rank -1 is out of range")
	wantError(t, errOf(Unrank(3, nil)), "nil")
	wantError(t, errOf(Unrank(100, must(Factorial(101)))), "about 1e160")
	wantError(t, errOf(FromNumber(3, bigInt(0))), "numbers 1 to 6")
	wantError(t, errOf(Rank(Perm{0, 0})), "item 1")
	wantError(t, errOf(Rank64(Perm{0, 65})), "holds 65")
	wantError(t, errOf(Rank64(Identity(21))), "use Rank")
	wantError(t, Unrank64(make(Perm, 21), 0), "use Unrank")
	wantError(t, Unrank64(make(Perm, 3), 6), "ranks 0 to 5")
	wantError(t, errOf(FromIndex(3, []int{0, 2})), "digit 2 of the index is 2")
	wantError(t, errOf(FromIndex(3, []int{0})), "has 1 digits")
	wantError(t, errOf(All(11)), "Each")
}

func TestPlans(t *testing.T) {
	center, rng := Plan{{1, 2, 0}, {0, 1, 2}}, seeded(1)
	for _, m := range Metrics() {
		radius := 1
		if m == Hamming {
			radius = 2
		}
		first, second, cell := bruteDistances(m, center[0]), bruteDistances(m, center[1]), map[string]int{}
		for _, p := range orders()[3] {
			for _, q := range orders()[3] {
				d := max(first[key(p)], second[key(q)])
				if got := must(PlanDistance(m, center, Plan{p, q})); clip(got) != d {
					t.Fatalf("%v to %v | %v = %v; want %d", m, p, q, got, d)
				}
				if d <= radius {
					cell[Plan{p, q}.String()] = len(cell)
				}
			}
		}
		if got := must(PlanBallSize(m, center, radius)); clip(got) != len(cell) {
			t.Errorf("%v ball = %v; want %d", m, got, len(cell))
		}
		s, dst, counts := must(NewBall(m, 3, radius)), center.Clone(), make([]int, len(cell))
		for range 100 * len(cell) {
			counts[cell[must(dst, SamplePlan(s, dst, center, rng)).String()]]++
		}
		checkChiSquare(t, m.Name(), counts, slices.Repeat([]float64{100}, len(cell)))
	}
	wantError(t, errOf(PlanDistance(Page, center, center[:1])), "2 and 1 orders")
	wantError(t, errOf(PlanBallSize(Page, Plan{{0}, {0, 1}}, 1)), "order 2 of the plan has 2 items")
	wantError(t, SamplePlan(must(NewChain(3, 2)), center.Clone(), Plan{{0, 1, 2}, {0, 1, 1}}, rng), "order 2 of the plan")
	wantError(t, SamplePlan(nil, center, center, rng), "sampler is nil")
}
