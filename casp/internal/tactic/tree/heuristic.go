package tree

import (
	"math"

	"github.com/clingcon-go/clingcon-go/casp/internal/kernel"
	"github.com/clingcon-go/clingcon-go/casp/internal/propagator/lp"
	"github.com/clingcon-go/clingcon-go/casp/internal/share"
)

// A heuristic looks for a solution from a node whose relaxation is solved, for about so many ticks.
type heuristic struct {
	share.Account
	weight float64
	when   occasion
	run    func(r *Search, n *node, ticks int64) bool
}

// An occasion is when a heuristic is of use.
type occasion uint8

const (
	always occasion = iota
	withSolution
	withoutSolution
)

// quickHeuristics counts the first ones, which are tried before there are cuts.
const quickHeuristics = 2

func newHeuristics(isMixed bool) []heuristic {
	const conflicts = 10
	by := func(rate rule) func(*Search, *node, int64) bool {
		return func(r *Search, n *node, ticks int64) bool {
			return r.dive(r.whole, n, r.diving(rate, conflicts, ticks))
		}
	}
	rounds := func(r *Search, n *node, ticks int64) bool {
		d := r.rounding()
		d.ticks = ticks
		return r.dive(r.whole, n, d)
	}
	const small, large = 0.03, 0.09
	heuristics := []heuristic{
		{weight: small, run: rounds},
		{weight: small, run: by(upwards)},
		{weight: large, when: withSolution, run: (*Search).mutate},
		{weight: small, when: withSolution, run: by(guided)},
		{weight: small, run: by(byPseudoCost)},
		{weight: small, run: by(byFraction)},
	}
	if isMixed {
		// Propagation knows little of floats, and the other heuristics lean on it, as does the tactic that has RINS and RENS for integers.
		heuristics = append(heuristics, heuristic{weight: large, when: withoutSolution, run: (*Search).pump},
			heuristic{weight: large, run: (*Search).rens}, heuristic{weight: large, when: withSolution, run: (*Search).rins})
	}
	return heuristics
}

// improve runs one of the first so many heuristics, if it is time for that.
func (r *Search) improve(n *node, count int) bool {
	const grace = 10_000_000 // lets all have a try where that is cheap
	for i := range r.heuristics {
		h := &r.heuristics[i]
		if h.Weight = 0; i < count && (h.when == always || (h.when == withSolution) == (r.best != nil)) {
			h.Weight = h.weight
		}
	}
	start := r.S.Ticks()
	elapsed := start - r.began
	next, isDue := r.improving.Due(elapsed + min(elapsed, grace))
	if !isDue {
		return false
	}
	h := &r.heuristics[next]
	success := r.enter(r.whole, n) && r.solve(r.whole) && r.lp.IsSolved()
	if success {
		if r.Board.Minimize && start >= r.publishedAt*5/4 {
			r.publishedAt = start
			r.publish()
		}
		success = h.run(r, n, r.step*turnTicks/4+r.rootTicks+elapsed/20)
	}
	r.improving.Book(&h.Account, r.S.Ticks()-start, gainIf(success))
	return true
}

func gainIf(success bool) float64 {
	if success {
		return 1
	}
	return 0
}

// rens searches the roundings of the relaxation's solution (Berthold, "RENS: the optimal rounding", 2014).
func (r *Search) rens(_ *node, ticks int64) bool {
	return r.explore(ticks, &r.freedom, func(j int32) (lo, hi int64, ok bool) {
		x := r.lp.X[j]
		return int64(math.Floor(x + lp.Integral)), int64(math.Ceil(x - lp.Integral)), true
	})
}

// rins keeps what the best solution shares with the relaxation's (Danna, Rothberg
// and Le Pape, "Exploring relaxation induced neighbourhoods", 2005).
func (r *Search) rins(_ *node, ticks int64) bool {
	return r.explore(ticks, &r.freedom, func(j int32) (lo, hi int64, ok bool) {
		return r.best[j], r.best[j], math.Abs(r.lp.X[j]-float64(r.best[j])) < 0.1
	})
}

// mutate keeps most of the choices that the best solution makes. That serves where
// the relaxation is a poor guide to choices, but good at the amounts that follow.
func (r *Search) mutate(_ *node, ticks int64) bool {
	return r.explore(ticks, &r.mutation, func(j int32) (lo, hi int64, ok bool) {
		return r.best[j], r.best[j], r.best[j] > r.lp.Box.Lo[j] || !r.lp.Box.IsBinary(j)
	})
}

// searchBelow searches what has been supposed with a tree of its own, and reports whether that is closed.
func (r *Search) searchBelow(end int64) bool {
	t := newTree()
	r.S.Confine()
	for !t.root.isClosed() && r.S.Ticks() < end && !r.S.Stopped() {
		r.expand(t)
	}
	r.S.Release()
	return t.root.isClosed()
}

// explore bounds the columns, in random order and as far as propagation allows,
// and searches what is left with a tree of its own. It leaves more columns
// free after a neighbourhood that was soon exhausted.
func (r *Search) explore(ticks int64, freedom *share.Size, bounds func(column int32) (lo, hi int64, ok bool)) bool {
	s, end, found := r.S, r.S.Ticks()+ticks, r.Solutions
	var kept []kernel.Fact
	r.backtrack(0)
	for _, k := range r.Rand.Perm(len(r.lp.Open)) {
		j := r.lp.Open[k]
		if c := &r.lp.Columns[j]; c.Kind != lp.Auxiliary && r.tiers[j] == choice && r.Rand.Float64() >= freedom.Part() {
			if lo, hi, ok := bounds(j); ok {
				kept = append(kept, c.Geq(&s.State, lo), c.Leq(&s.State, hi))
			}
		}
	}
	s.Spend(10 * int64(len(r.lp.Open)))
	isExhausted := false
	if s.Suppose(r.cutoff()) {
		r.Keep(kept, end)
		isExhausted = r.searchBelow(end)
	}
	r.backtrack(0)
	freedom.Adapt(isExhausted, r.Solutions > found, len(r.lp.Open))
	return r.Solutions > found
}
