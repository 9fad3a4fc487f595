package tactic

import (
	"math"
	"slices"

	"github.com/clingcon-go/clingcon-go/casp/internal/kernel"
	"github.com/clingcon-go/clingcon-go/internal/proof"
	"github.com/clingcon-go/clingcon-go/model"
)

// These methods and a [Ledger] are the only ways for a bound or a refutation to reach a board. Each method returns a reward.

// ShareBound tells the board of the bound on the cost that holds at the root.
func (w *Worker) ShareBound(source string) float64 {
	if !w.Board.Minimize {
		return 0
	}
	return w.prove(w.S.RootLower(w.Objective().Total), source)
}

// Conclude tells the board what follows from a case, whose facts are the goal's premises and ceilings on the total.
func (w *Worker) Conclude(c *kernel.Case, source string) float64 {
	lower := c.Lower()
	given := make(map[kernel.Fact]bool, len(w.Given))
	for _, f := range w.Given {
		given[f] = true
	}
	for f := range c.Facts() {
		switch x, bound, _ := w.asBound(f); {
		case f == kernel.Holds(kernel.True) || given[f] || slices.ContainsFunc(w.Given, func(g kernel.Fact) bool { return w.S.Implies(g, f) }):
		case f == kernel.Holds(kernel.False):
			return w.ShareBound(source)
		case w.Board.Minimize && x == w.Objective().Total.Var.Neg():
			lower = min(lower, w.Objective().Total.At(1-bound))
		default:
			panic("tactic: a conclusion rests on more than the goal")
		}
	}
	switch {
	case lower == kernel.Empty:
		return w.exhaust(w.core(), source)
	case lower == math.MinInt64 || !w.Board.Minimize:
		return 0
	}
	return w.proveBy(lower, c.Line(), source)
}

// core returns the goal's assumptions that have refuted the last dive.
func (w *Worker) core() []model.Lit {
	if len(w.Board.Assumptions) == 0 {
		return nil
	}
	return w.Board.Core(w.Searcher)
}

func (w *Worker) asBound(f kernel.Fact) (kernel.Var, int64, bool) {
	if _, _, isBound := f.Bound(); !isBound {
		f = w.S.FactOf(f.Lit())
	}
	return f.Bound()
}

// proveBy is for a bound on the total that follows by a line of the proof if there is one.
func (w *Worker) proveBy(lower int64, line proof.ID, source string) float64 {
	if w.S.HasProof() && lower > w.Board.Lower() {
		w.S.Proof().Unit(w.S.Within(w.Objective().Total, lower, proof.Infinity), proof.Apply(line))
	}
	return w.prove(lower, source)
}

// prove records that no solution that is better than the best costs less than lower.
func (w *Worker) prove(lower int64, source string) float64 {
	share := w.Board.prove(lower, source)
	if share > 0 {
		w.Bounds++
	}
	return min(1, w.Board.Tuning.BoundWorth*share)
}

// exhaust records that there is no solution, or none better than the best. The
// core has the assumptions of the goal that this rests on.
func (w *Worker) exhaust(core []model.Lit, source string) float64 {
	if best := w.Board.Best(); best != nil && w.Board.Minimize {
		w.prove(w.Board.Cost(best), source)
	}
	w.Board.settle(core)
	return 0
}
