package pfsp

import (
	"math"
	"math/rand/v2"
)

var tuning = map[string]float64{}

func tune(name string, value float64) float64 {
	if v, ok := tuning[name]; ok {
		return v
	}
	return value
}

// A method is one of the things that a worker spends its time on.
type method int

const (
	proving    method = iota // branch and bound
	sweeping                 // a beam over all jobs
	mending                  // a beam over a stretch of the current order
	rebuilding               // iterated greedy
	methods
)

// worker takes turns at the methods. It touches the team only in meetings.
type worker struct {
	shop  *Shop
	rough func() (*rough, float32)
	rng   *rand.Rand
	meter meter

	// These are built on first use: a huge shop may never get to them.
	greedy *greedy
	beam   *beam
	prover prover

	best  solution // that the worker knows
	chain solution // that it is changing
	debts [methods]float64
	born, gained, record int64
	scouting bool

	// Set in meetings.
	until, reported int64
	done            float64
	bound, limit    int64
	hopeful         bool
	subtree         []move
	holding, begun  bool
	proofWork       int64
}

func newWorker(t *team, rng *rand.Rand, work meter) *worker {
	return &worker{shop: t.shop, rough: t.rough, rng: rng, meter: work}
}

func (w *worker) insertions() *greedy {
	if w.greedy == nil {
		w.greedy = &greedy{w.shop, w.shop.newLine(), w.rng, &w.meter}
	}
	return w.greedy
}

// provable says whether branch and bound fits in memory.
func (s *Shop) provable() bool { return s.n <= 2000 && len(s.times) <= 1<<21 }

func (w *worker) adopt(best solution) {
	if best.span < w.best.span {
		w.best = best
		if !w.scouting {
			w.follow(best)
		}
	}
}

func (w *worker) shares() (shares [methods]float64) {
	shares[sweeping] = tune("sw", 0.15)
	if w.done < tune("f1", 0.15) {
		shares[sweeping] = tune("sw0", 4)
	}
	shares[mending], shares[rebuilding] = tune("me", 0.6), tune("ig", 0.25)
	if w.shop.n < 3 {
		shares = [methods]float64{mending: 1}
	}
	if w.holding && (!w.begun || w.prover.busy()) {
		shares[proving] = tune("pr", 0.04)
		if w.hopeful {
			shares[proving] = tune("pr1", 1)
		}
	}
	return shares
}

// work spends a shift, always on the method that is furthest behind its share.
func (w *worker) work() {
	for w.meter.spent < w.until && !w.meter.stopped && w.best.span > w.bound {
		shares := w.shares()
		next := mending
		for m, share := range shares {
			if share > 0 && w.debts[m] < w.debts[next] {
				next = method(m)
			}
		}
		// A method that had to sit out does not get to catch up.
		for m := range w.debts {
			w.debts[m] = max(w.debts[m], w.debts[next])
		}
		before := w.meter.spent
		switch next {
		case proving:
			w.prove()
		case sweeping:
			w.sweep()
		case mending:
			w.mend()
		default:
			w.consider(w.insertions().rebuild(w.chain), tune("T", 0.07))
		}
		w.debts[next] += float64(w.meter.spent-before+1) / shares[next]
		if next == proving && !w.prover.busy() {
			return // for another subtree
		}
		w.maybeRestart()
	}
}

func (w *worker) prove() {
	if w.prover == nil {
		w.prover = w.shop.newProver(&w.meter)
	}
	if !w.begun {
		w.prover.take(w.subtree)
		w.begun = true
	}
	before := w.meter.spent
	if found, ok := w.prover.search(min(w.limit, w.best.span), before+max(before/256, shortestShift)); ok {
		w.adopt(found)
	}
	w.proofWork += w.meter.spent - before
}

func (w *worker) consider(s solution, temperature float64) {
	var sum int64
	for _, load := range w.shop.loads {
		sum += load
	}
	temperature *= float64(sum) / float64(len(w.shop.times))
	if s.span <= w.chain.span || float64(s.span-w.chain.span) < temperature*w.rng.ExpFloat64() {
		w.chain = s
	}
	if s.span < w.record {
		w.record, w.gained = s.span, w.meter.spent
	}
	if s.span <= w.best.span {
		w.best = s
	}
}

func (w *worker) style(jobs int) style {
	_, unit := w.rough()
	sd := tune("sd", 1)
	r := func(x, s float64) float32 { return float32(x * math.Exp(sd*s*w.rng.NormFloat64())) }
	f := math.Pow(float64(w.shop.n)/float64(w.shop.m)/5, tune("fe", 1)) * math.Pow(float64(jobs)/float64(w.shop.n), tune("fw", 0))
	f = min(f, tune("fm", 4))
	return style{
		own: min(1, r(tune("eta", 0.2)*f, 0.5)), cushion: unit * r(tune("z", 3)/f, 0.6), growth: r(tune("ze", 1.4), 0.5),
		base: r(tune("b", 0.015), 0.5), bound: r(tune("A", 10), 0.8), reserve: unit * float32(tune("h", 0)+sd*1.2*w.rng.NormFloat64()),
	}
}

func (w *worker) search(lo, hi, width int, limit int64) {
	if w.beam == nil {
		r, _ := w.rough()
		w.beam = newBeam(w.shop, r, &w.meter)
	}
	order := w.beam.run(w.chain.order, lo, hi, width, w.style(hi-lo), w.best.span, limit)
	if order != nil {
		w.consider(w.insertions().polish(order, int(tune("pat", 1)*float64(w.shop.n))), tune("T2", 0.04))
	}
}

func (w *worker) sweep() {
	n := w.shop.n
	width := int(min(tune("W", 64), 1+float64(w.meter.spent/4/beamWork(n, w.shop.m))))
	w.search(0, n, width, w.best.span+int64(float64(w.best.span)*tune("ub", 0.1)))
}

func (w *worker) mend() {
	n := w.shop.n
	lo, hi := tune("lo", 0.2), tune("hi", 0.8)
	size := max(1, int(float64(n)*(lo+w.rng.Float64()*(hi-lo))))
	first := max(0, min(n-size, w.rng.IntN(n-size+1+n/5)-n/10))
	width := int(min(tune("W2", 32), 1+float64(w.meter.spent/8/beamWork(size, w.shop.m))))
	r, unit := w.rough()
	w.search(first, first+size, width, w.chain.span+1+int64(tune("tol", 1.2)*float64(unit)/r.scale))
}

func (w *worker) follow(s solution) {
	w.chain, w.record, w.born, w.gained = s, s.span, w.meter.spent, w.meter.spent
}

func (w *worker) maybeRestart() {
	idle := float64(w.meter.spent - w.gained)
	if idle < tune("rs", 1e9)*float64(w.meter.spent) || idle < float64(w.gained-w.born) || idle < tune("rm", 100)*float64(w.shop.iterationWork()) {
		return
	}
	w.scouting = w.rng.Float64() < tune("sc", 0.7)
	if !w.scouting {
		w.follow(w.best)
		return
	}
	w.follow(solution{w.best.order, w.best.span})
	n := w.shop.n
	if tune("kick", 0) > 0 {
		o := append([]int(nil), w.best.order...)
		for range int(tune("kick", 0)*float64(n)) {
			i, j := w.rng.IntN(n), w.rng.IntN(n)
			o[i], o[j] = o[j], o[i]
		}
		w.follow(w.insertions().polish(o, n))
		return
	}
	if order := w.beam.run(w.best.order, 0, n, 32, w.style(n), w.best.span, 2*w.best.span); order != nil {
		w.follow(w.insertions().polish(order, n))
	}
}
