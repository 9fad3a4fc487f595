package neighbourhood

import (
	"github.com/clingcon-go/clingcon-go/casp/internal/kernel"
	"github.com/clingcon-go/clingcon-go/casp/internal/search"
	"github.com/clingcon-go/clingcon-go/casp/internal/tactic"
)

// Restarts climb by neighbourhoods from solutions of their own, and leave those at which they get stuck
// in the pool. Where the first climb decides the answer, the best of many is far better. Where they all
// end alike, that is likely to be the optimum.
type Restarts struct {
	*Search
	// age counts the steps of this climb, and isIndependent tells that it owes nothing to other solutions.
	age           int
	isIndependent bool
	// record is the best solution, which came after so many ticks of all tactics.
	record  *tactic.Incumbent
	foundAt float64
}

var _ tactic.Rater = (*Restarts)(nil)

// NewRestarts is [NewSearch] for restarts, which need a worker of their own.
func NewRestarts(w *tactic.Worker, chooser *Chooser, step int64) *Restarts {
	r := &Restarts{Search: NewSearch(w, false, chooser, step)}
	r.isAlone, r.restarts = true, r
	return r
}

// Promise implements [tactic.Rater]. It rises until the best solution has stood for as long as it took to find.
func (r *Restarts) Promise(elapsed float64) float64 {
	const least, early, outdone = 0.005, 4e8, 0.4
	if best := r.Board.Best(); best != r.record {
		r.record, r.foundAt = best, elapsed
	}
	promise := min(1, (elapsed-r.foundAt)/(r.foundAt+early))
	if r.record.IsOfMany {
		promise *= outdone
	}
	return max(least, promise*promise)
}

// aim returns the greatest cost of the next solution.
func (r *Restarts) aim() int64 {
	// A climb that has come a long way is worth more patience.
	if p := r.Board.Tuning; r.age == 0 || float64(r.stale) >= max(p.Stale, p.Tenacity*float64(r.age)) {
		cost := r.Board.Cost(r.current)
		if r.Board.Pool.Add(r.current.Values, cost); r.isIndependent && cost == r.Board.Cost(r.origin) {
			r.Board.Confirmations.Add(1)
		}
		r.restart()
	}
	r.age++
	return r.Board.Cost(r.current) - 1
}

// restart moves to a child of two members of the pool, or to a solution that owes them nothing.
func (r *Restarts) restart() {
	const conflicts = 10
	s, plan := r.S, search.Plan{Policy: kernel.Policy{Guided: true}, Schedule: search.Dynamic(), Conflicts: conflicts * r.budget}
	s.Rephase(kernel.Random, r.Rand)
	isIndependent := r.Rand.IntN(2) == 0
	if !isIndependent {
		hood := r.chooser.Blend(r.Board.Pool.Draw(r.Rand), r.Board.Pool.Draw(r.Rand))
		s.Spend(hood.Effort)
		r.keep(hood)
		r.Follow(r.origin)
	}
	s.Confine()
	if r.stale, r.age, r.isIndependent = 0, 0, false; r.Dive(plan) == search.Found {
		r.current, r.isIndependent = r.Solution(), isIndependent
	}
	s.Release()
}
