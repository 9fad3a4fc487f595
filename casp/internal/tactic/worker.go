package tactic

import (
	"slices"

	"github.com/clingcon-go/clingcon-go/casp/internal/kernel"
	"github.com/clingcon-go/clingcon-go/casp/internal/load"
	"github.com/clingcon-go/clingcon-go/casp/internal/search"
	"github.com/clingcon-go/clingcon-go/casp/internal/symmetry"
	"github.com/clingcon-go/clingcon-go/internal/proof"
	"github.com/clingcon-go/clingcon-go/model"
)

// A Tactic is one way to work towards a goal.
type Tactic interface {
	// Step works for a short while, and returns a reward for the progress that
	// it made: 1 for a usual improvement.
	Step() float64
}

// A Rater is a tactic that can tell how near it is to settling the goal.
type Rater interface {
	// Promise returns what to multiply its share of the time by, after so many
	// ticks of all tactics. At 0 it gets no more turns.
	Promise(elapsed float64) float64
}

// A Resumer is a tactic that can go on to the next goal of a lasting kernel, if that has the same costs.
type Resumer interface {
	Tactic
	// Resume is told the latest solution of the earlier goals, or nil. It reports whether it can bear what the model has gained.
	Resume(w *Worker, last *Incumbent) bool
}

// A Worker is a kernel at the service of a board. Several tactics may take
// turns on it.
type Worker struct {
	*search.Searcher
	Board *Board
	// Given is what the goal assumes, and the root does not hold.
	Given []kernel.Fact
	// Seen is the best solution that the kernel knows of.
	Seen *Incumbent
	// Solutions and Bounds count the better ones that it has brought.
	Solutions, Bounds int64
	// driver is the tactic that took the last step.
	driver Tactic
	// broken, unless nil, has the symmetries that the kernel has broken.
	broken *symmetry.Group
}

// NewWorker puts r to work for a board.
func NewWorker(r *search.Searcher, board *Board) *Worker {
	return &Worker{Searcher: r, Board: board, Given: board.Premises(r)}
}

// Objective returns the one that is being minimised.
func (w *Worker) Objective() *load.Objective { return &w.Objectives[len(w.Board.Optima)] }

// TakeTurn readies the kernel for a step of t, which goes on from where it
// stopped if nothing has happened since. It returns false if no work is left.
func (w *Worker) TakeTurn(t Tactic, source string) bool {
	best, symmetries := w.Board.Best(), w.Board.symmetries.Load()
	if w.driver == t && best == w.Seen && symmetries == w.broken {
		return true
	}
	w.driver = t
	w.S.Backtrack(0)
	if symmetries != w.broken {
		w.broken = symmetries
		symmetries.Break(w.Loader)
	}
	if best != w.Seen {
		w.adopt(best)
	}
	switch w.Rewind() {
	case kernel.Conflict:
		w.exhaust(nil, source)
	case kernel.Fixpoint:
		w.ShareBound(source)
	}
	return !w.S.Stopped()
}

// Listen takes in the nogoods of other kernels, for use while it asks for a better solution than the best.
// It is for the root of one that admits worse. A proof could not follow it, and broken symmetries would mislead it.
func (w *Worker) Listen() {
	if b := w.Board; w.Overhear != nil && b.Final && !w.S.HasProof() && b.symmetries.Load() == nil {
		w.Overhear(w.S.Leq(w.Objective().Total, b.Cost(b.Best())-1))
	}
}

// KeepGiven makes what the goal assumes hold for good. It is for the root of a
// disposable kernel.
func (w *Worker) KeepGiven() {
	for _, f := range w.Given {
		w.S.By(proof.Cutoff, func() { w.S.Require(f) }) // a goal with a proof assumes only optima
	}
	w.Given = nil
}

// adopt takes in a better solution, at the root.
func (w *Worker) adopt(best *Incumbent) {
	w.Seen = best
	w.Follow(best)
	if w.Board.Disposable {
		w.KeepGiven()
	}
	if w.Board.Final && w.Board.Minimize {
		w.S.By(proof.Cutoff, func() { w.S.Require(w.S.Leq(w.Objective().Total, w.Board.Cost(best)-1)) })
	}
}

// Follow makes a solution what guided decisions aim at.
func (w *Worker) Follow(solution *Incumbent) {
	if w.Board.Disposable || solution.author == w.S {
		w.S.SetTarget(solution.snap)
		return
	}
	for v, value := range solution.Values {
		w.Suggest(w.Operand(model.Var(v).View()), value)
	}
}

// AimLow turns the target of each term of the objective to its least value
// (Nadel, "Anytime Weighted MaxSAT with Improved Polarity Selection", 2019).
func (w *Worker) AimLow() {
	for _, x := range w.Objective().Terms {
		if x.IsBoolean {
			w.S.AimAt(x.Lit.Not())
		} else {
			w.S.Aim(x.View.Var, w.S.RootLower(x.View.Var.View()))
		}
	}
}

// Solution returns the one that a dive has just found.
func (w *Worker) Solution() *Incumbent {
	found := &Incumbent{snap: w.Snapshot(), author: w.S}
	found.Values = w.Assignment(found.snap)
	for _, level := range w.Board.levels {
		found.Costs = append(found.Costs, level.Cost(found.Values))
	}
	if w.Floats != nil {
		found.Floats, found.IsUnbounded = w.Floats.Values, w.Floats.IsUnbounded
		copy(found.Costs, w.Board.Optima) // a float may differ from its optimum in the last digits
	}
	return found
}

// Submit offers a solution to the board, and returns the reward.
func (w *Worker) Submit(found *Incumbent, source string) float64 {
	reward := w.Board.offer(found, source)
	if reward > 0 {
		w.Solutions++
		w.S.Spend(20 * int64(len(w.Model.Constraints))) // the model check
	}
	return reward
}

// Confirm returns the solution with the given values of the model's variables or, if the
// kernel objects to those, a near one or nil. It is for a turn that has just been taken.
func (w *Worker) Confirm(values model.Assignment) *Incumbent {
	const conflicts = 10
	if w.broken != nil {
		values = slices.Clone(values)
		w.broken.Least(values)
	}
	w.S.Backtrack(0)
	wishes := make([]search.Wish, len(values))
	for v, value := range values {
		wishes[v] = search.Wish{Operand: w.Operand(model.Var(v).View()), Value: value}
	}
	if w.Dive(search.Plan{Assumptions: w.Given, Wishes: wishes, Conflicts: conflicts}) != search.Found {
		return nil
	}
	return w.Solution()
}
