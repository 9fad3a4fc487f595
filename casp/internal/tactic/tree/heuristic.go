package tree

import (
	"math"

	"github.com/clingcon-go/clingcon-go/casp/internal/kernel"
	"github.com/clingcon-go/clingcon-go/casp/internal/propagator/lp"
)

// An account keeps something to a share of the time, which grows with its rate of success.
type account struct {
	least, most      float64
	spent            int64
	tries, successes float64
}

func (a *account) share() float64 {
	return a.least + (a.most-a.least)*(a.successes+0.3)/(a.tries+1)
}

// due returns the time at which it may go on.
func (a *account) due() float64 { return float64(a.spent) / a.share() }

func (a *account) isDue(elapsed int64) bool { return a.due() <= float64(elapsed) }

func (a *account) book(ticks int64, success bool) {
	const memory = 0.9
	a.spent, a.tries, a.successes = a.spent+ticks+1, memory*a.tries+1, memory*a.successes
	if success {
		a.successes++
	}
}

// A heuristic looks for a solution from a node whose relaxation is solved, for about so many ticks.
type heuristic struct {
	account
	when occasion
	run  func(r *Search, n *node, ticks int64) bool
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
	small, large := account{least: 0.005, most: 0.1}, account{least: 0.02, most: 0.3}
	heuristics := []heuristic{
		{small, always, rounds},
		{small, always, by(upwards)},
		{large, always, (*Search).rens},
		{large, withSolution, (*Search).rins},
		{account{least: 0.01, most: 0.3}, withSolution, (*Search).mutate},
		{small, withSolution, by(guided)},
		{small, always, by(byPseudoCost)},
		{small, always, by(byFraction)},
	}
	if isMixed {
		// Propagation, which the others lean on, knows little of floats.
		heuristics = append(heuristics, heuristic{large, withoutSolution, (*Search).pump})
	}
	return heuristics
}

// improve runs the heuristic that is most overdue, if it is time for one.
func (r *Search) improve(n *node, heuristics []heuristic) bool {
	const grace = 10_000_000 // lets all have a try where that is cheap
	elapsed := r.S.Ticks() - r.began
	var next *heuristic
	for i := range heuristics {
		h := &heuristics[i]
		if (h.when == always || (h.when == withSolution) == (r.best != nil)) && h.isDue(elapsed) && (next == nil || h.due() < next.due()) {
			next = h
		}
	}
	if next == nil || !r.improving.isDue(elapsed+grace) {
		return false
	}
	start := r.S.Ticks()
	success := r.enter(r.whole, n) && r.solve(r.whole) && r.lp.IsSolved() && next.run(r, n, r.step*turnTicks/4+r.rootTicks+elapsed/20)
	next.book(r.S.Ticks()-start, success)
	r.improving.book(r.S.Ticks()-start, success)
	return true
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
func (r *Search) explore(ticks int64, freedom *float64, bounds func(column int32) (lo, hi int64, ok bool)) bool {
	s, end, found := r.S, r.S.Ticks()+ticks, r.Solutions
	var kept []kernel.Fact
	r.backtrack(0)
	for _, k := range r.Rand.Perm(len(r.lp.Open)) {
		j := r.lp.Open[k]
		if c := &r.lp.Columns[j]; c.Kind != lp.Auxiliary && r.tiers[j] == choice && r.Rand.Float64() >= *freedom {
			if lo, hi, ok := bounds(j); ok {
				kept = append(kept, c.Geq(&s.State, lo), c.Leq(&s.State, hi))
			}
		}
	}
	s.Spend(10 * int64(len(r.lp.Open)))
	isExhausted := false
	if s.Suppose(r.cutoff()) {
		r.keep(kept, end)
		isExhausted = r.searchBelow(end)
	}
	r.backtrack(0)
	if !isExhausted {
		*freedom *= 0.6
	} else if r.Solutions == found {
		*freedom = min(0.7, 1.5**freedom+0.03)
	}
	return r.Solutions > found
}

// keep supposes pairs of facts, many at a time, and skips those that lead to a conflict.
func (r *Search) keep(facts []kernel.Fact, end int64) {
	const pair = 2
	s := r.S
	for batch := len(facts) / pair; len(facts) > 0 && !s.Stopped() && s.Ticks() < end; {
		batch = min(batch, len(facts)/pair)
		switch {
		case s.Entailed(facts[0].Not()) || s.Entailed(facts[1].Not()):
			facts = facts[pair:]
		case s.Suppose(facts[:pair*batch]...):
			facts, batch = facts[pair*batch:], 2*batch
		case batch == 1:
			facts = facts[pair:]
		default:
			batch = max(1, batch/4)
		}
	}
}
