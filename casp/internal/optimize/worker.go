package optimize

import (
	"github.com/clingcon-go/clingcon-go/casp/internal/kernel"
	"github.com/clingcon-go/clingcon-go/casp/internal/load"
	"github.com/clingcon-go/clingcon-go/casp/internal/search"
	"github.com/clingcon-go/clingcon-go/model"
)

// A Tactic is one way to work towards a goal.
type Tactic interface {
	// Step works for a short while, and returns a reward for the progress that
	// it made: 1 for a usual improvement.
	Step() float64
}

// A Worker is a kernel at the service of a board. Several tactics may take
// turns on it.
type Worker struct {
	*search.Searcher
	board *Board
	// given is what the goal assumes, and the root does not hold.
	given []kernel.Fact
	// seen is the best solution that the kernel knows of.
	seen *Incumbent
	// driver is the tactic that took the last step.
	driver Tactic
}

// NewWorker puts r to work for a board.
func NewWorker(r *search.Searcher, board *Board) *Worker {
	return &Worker{Searcher: r, board: board, given: board.Premises(r)}
}

// Premises returns the facts to assume in r for the goal: first one for each
// assumption, then those that bound the costs.
func (g *Goal) Premises(r *search.Searcher) []kernel.Fact {
	s := r.S
	s.Backtrack(0)
	var facts []kernel.Fact
	for _, l := range g.Assumptions {
		facts = append(facts, s.FactOf(r.Lit(l)))
	}
	for i, optimum := range g.Optima {
		facts = append(facts, s.Leq(r.Objectives[i].Total, optimum))
	}
	if len(g.Bound) == 0 {
		return facts
	}
	// A guard says that the priorities so far have used up their bounds.
	guard := s.NewBool()
	facts = append(facts, kernel.Holds(guard))
	for i, bound := range g.Bound {
		total, next := r.Objectives[i].Total, s.NewBool()
		bound = min(max(bound, -model.MaxValue-1), model.MaxValue+1)
		s.AddClause(guard.Not(), s.AtMost(total, bound))
		s.AddClause(guard.Not(), s.AtMost(total, bound-1), next)
		guard = next
	}
	return facts
}

// Core returns the assumptions that refuted the last dive of r, whose own
// assumptions began with the premises.
func (g *Goal) Core(r *search.Searcher) []model.Lit {
	var core []model.Lit
	for _, member := range r.Core() {
		if member.Index < len(g.Assumptions) {
			core = append(core, g.Assumptions[member.Index])
		}
	}
	return core
}

func (w *Worker) objective() *load.Objective { return &w.Objectives[len(w.board.Optima)] }

// takeTurn readies the kernel for a step of t, which goes on from where it
// stopped if nothing has happened since. It returns false if no work is left.
func (w *Worker) takeTurn(t Tactic, source string) bool {
	best := w.board.Best()
	if w.driver == t && best == w.seen {
		return true
	}
	w.driver = t
	w.S.Backtrack(0)
	if best != w.seen {
		w.adopt(best)
	}
	if !w.Rewind() {
		w.board.exhaust(nil, source)
		return false
	}
	w.shareBound(source)
	return !w.S.Stop.Load()
}

func (w *Worker) shareBound(source string) {
	if w.board.Minimize {
		w.board.prove(w.S.RootLower(w.objective().Total), source)
	}
}

// adopt takes in a better solution, at the root.
func (w *Worker) adopt(best *Incumbent) {
	w.seen = best
	w.follow(best)
	if w.board.Disposable {
		for _, f := range w.given {
			w.S.Require(f)
		}
		w.given = nil
	}
	if w.board.Final && w.board.Minimize {
		w.S.Require(w.S.Leq(w.objective().Total, w.board.cost(best)-1))
	}
}

// follow makes a solution what guided decisions aim at.
func (w *Worker) follow(solution *Incumbent) {
	if w.board.Disposable || solution.author == w.S {
		w.S.SetTarget(solution.snap)
		return
	}
	for v, value := range solution.Values {
		w.Suggest(w.Operand(model.Var(v).View()), value)
	}
}

// hope turns the target of each term of the objective to its least value
// (Nadel, "Anytime Weighted MaxSAT with Improved Polarity Selection", 2019).
func (w *Worker) hope() {
	for _, x := range w.objective().Terms {
		if x.IsBoolean {
			w.S.AimAt(x.Lit.Not())
		} else {
			w.S.Aim(x.View.Var, w.S.RootLower(x.View.Var.View()))
		}
	}
}

// solution returns the one that a dive has just found.
func (w *Worker) solution() *Incumbent {
	found := &Incumbent{snap: w.Snapshot(), author: w.S}
	found.Values = w.Assignment(found.snap)
	for _, level := range w.board.levels {
		found.Costs = append(found.Costs, level.Cost(found.Values))
	}
	return found
}

// submit offers a solution to the board, and returns the reward.
func (w *Worker) submit(found *Incumbent, source string) float64 {
	reward := w.board.offer(found, source)
	if reward > 0 {
		w.S.Stats.Ticks += 20 * int64(len(w.Model.Constraints)) // the model check
	}
	return reward
}
