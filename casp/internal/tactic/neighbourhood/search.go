package neighbourhood

import (
	"math"

	"github.com/clingcon-go/clingcon-go/casp/internal/kernel"
	"github.com/clingcon-go/clingcon-go/casp/internal/search"
	"github.com/clingcon-go/clingcon-go/casp/internal/structure"
	"github.com/clingcon-go/clingcon-go/casp/internal/subproblem"
	"github.com/clingcon-go/clingcon-go/casp/internal/tactic"
	"github.com/clingcon-go/clingcon-go/internal/exact"
	"github.com/clingcon-go/clingcon-go/model"
)

// A Search is large-neighbourhood search: it keeps most of a solution, and
// searches the rest for a better one. It needs disposable kernels and a solution.
type Search struct {
	*tactic.Worker
	chooser *Chooser
	// current is the solution that is being varied, and origin the best one when
	// it was taken from the board.
	current, origin *tactic.Incumbent
	// stale counts the steps since current got better, and barren those since
	// the best did.
	stale, barren int
	budget        int64
	// admitsWorse tells that the kernel admits solutions no better than the best.
	admitsWorse bool
	kept        []kernel.Fact
	wishes      []search.Wish
	gains       tactic.Gains
	// delegate, unless nil, searches the neighbourhoods.
	delegate subproblem.Delegate
}

// NewSearch returns a neighbourhood search on w, whose steps take about so
// many conflicts. With a worker of its own, it can leave a local optimum.
func NewSearch(w *tactic.Worker, alone bool, chooser *Chooser, budget int64) *Search {
	return &Search{Worker: w, chooser: chooser, budget: budget, admitsWorse: alone}
}

// staleSteps is the number of fruitless steps after which a solution is left
// for one that is no better.
const staleSteps = 30

// Step implements [tactic.Tactic].
func (r *Search) Step() float64 {
	if !r.prepare() {
		return 0
	}
	s, start := r.S, r.S.Ticks()
	hood := r.chooser.Next(r.current.Values, r.Board.Pool.Draw(r.Rand))
	s.Spend(hood.Effort)
	ceiling, kick := r.Board.Cost(r.current)-1, r.admitsWorse && r.stale >= staleSteps
	if kick {
		ceiling = r.tolerance()
		if r.stale == staleSteps {
			r.Board.Pool.Add(r.current.Values, r.Board.Cost(r.current))
		}
	}
	before := r.current
	outcome, reward := search.Refuted, 0.0
	switch {
	case hood.List != nil:
		outcome, reward = r.reschedule(hood, max(ceiling, r.Board.Cost(before)))
	case !r.enter(ceiling, hood, kick):
	case r.delegate != nil:
		outcome, reward = r.handOver(hood, ceiling)
	default:
		s.Confine()
		outcome, reward = r.explore(hood.Name)
		s.Release()
	}
	s.Backtrack(0)
	r.stale, r.barren = r.stale+1, r.barren+1
	if r.current != before && (kick || r.Board.Cost(r.current) < r.Board.Cost(before)) {
		r.stale = 0
	}
	if !kick {
		r.chooser.Rate(outcome == search.Refuted, r.gains.Rate(r.Board.Cost(before), r.Board.Cost(r.current)), s.Ticks()-start)
	}
	return reward
}

func (r *Search) prepare() bool {
	if !r.admitsWorse {
		if !r.TakeTurn(r, "neighbourhood") {
			return false
		}
	}
	if best := r.Board.Best(); best != r.origin {
		r.current, r.origin, r.stale, r.barren = best, best, 0, 0
	}
	r.KeepGiven()
	r.S.Backtrack(0)
	if r.S.Propagate() != kernel.Fixpoint {
		return false
	}
	r.S.Tidy()
	return true
}

// tolerance returns the greatest cost of a solution to move on to: mostly that
// of the best, and at times more, by the longer that has stood.
func (r *Search) tolerance() int64 {
	greatestShare := min(0.03*(1+float64(r.barren)/100), 0.3)
	best := r.Board.Cost(r.origin)
	if r.Rand.IntN(2) == 0 {
		return best
	}
	gap := min(float64(best)-float64(r.Board.Lower()), math.Abs(float64(best)))
	return best + int64(math.Ceil(gap*greatestShare*r.Rand.Float64()))
}

// enter bounds the cost and keeps as much of the current solution as fits that
// bound. A kick also changes one of the freed variables.
func (r *Search) enter(ceiling int64, hood Neighbourhood, kick bool) bool {
	s := r.S
	if !s.Suppose(s.Leq(r.Objective().Total, ceiling)) {
		return false
	}
	if kick {
		r.changeOne(hood.Free)
	}
	r.kept = r.kept[:0]
	for _, view := range hood.Kept {
		x, v := r.Operand(view), r.current.Values.Value(view)
		r.kept = append(r.kept, x.Leq(v), x.Geq(v))
	}
	r.keep(r.kept)
	return r.keepOrder(hood.Precedences)
}

// changeOne supposes another value for the first of the views that can have one.
func (r *Search) changeOne(views []model.View) {
	for _, view := range views {
		x, v := r.Operand(view), r.current.Values.Value(view)
		sides := [2]kernel.Fact{x.Leq(v - 1), x.Geq(v + 1)}
		first := r.Rand.IntN(2)
		for _, side := range [...]int{first, 1 - first} {
			if r.S.Suppose(sides[side]) {
				return
			}
		}
	}
}

// keep supposes pairs of facts, and skips the pairs that lead to a conflict.
// It tries many at a time, as each try runs the global propagators.
func (r *Search) keep(facts []kernel.Fact) {
	const pair = 2
	s, batch := r.S, len(facts)/pair
	for len(facts) > 0 && !s.Stopped() {
		if s.Entailed(facts[0].Not()) || s.Entailed(facts[1].Not()) {
			facts = facts[pair:]
			continue
		}
		batch = min(batch, len(facts)/pair)
		switch {
		case s.Suppose(facts[:pair*batch]...):
			facts, batch = facts[pair*batch:], 2*batch
		case batch == 1:
			facts = facts[pair:]
		default:
			batch = max(1, batch/4)
		}
	}
}

// keepOrder supposes precedences, and reports whether they lead to no conflict.
func (r *Search) keepOrder(precedences []structure.Precedence) bool {
	s := r.S
	for _, p := range precedences {
		x, y := r.Operand(p.Before).View, r.Operand(p.After).View
		offset := exact.SaturatingAdd(exact.SaturatingAdd(p.Gap, x.Offset), -y.Offset)
		if x.Scale != 1 || y.Scale != 1 || x.Var.Index() == y.Var.Index() || exact.Abs(offset) > kernel.MaxOffset {
			continue
		}
		if !s.SupposeDifference(x.Var, offset, y.Var) {
			return false
		}
	}
	return s.Propagate() == kernel.Fixpoint
}

// explore descends within the confinement. It is Refuted if nothing better is left there.
func (r *Search) explore(name string) (outcome search.Outcome, reward float64) {
	const patience = 5_000_000 // ticks for which a solution is held back for a better one
	s, aimsLow := r.S, r.Rand.IntN(2) == 0
	plan := search.Plan{Policy: kernel.Policy{Guided: r.Rand.IntN(4) > 0}, Annotated: r.Rand.IntN(3) == 0, Schedule: search.Luby(r.budget / 4)}
	// Longer searches of larger neighbourhoods take over when short ones stop paying.
	end, due := s.Conflicts()+r.budget*int64(1+r.barren/100), s.Ticks()+patience
	stride := tactic.EagerStride()
	for outcome = search.Paused; s.Conflicts() < end; outcome = search.Paused {
		r.Follow(r.current)
		if aimsLow {
			r.AimLow()
		}
		plan.Conflicts = end - s.Conflicts()
		outcome = r.Dive(plan)
		if outcome == search.Paused || outcome != search.Found && stride.IsLeast() {
			break
		}
		if outcome == search.Found {
			found := r.Solution()
			stride.Succeed(max(r.Board.Cost(r.current), r.Board.Cost(found)), r.Board.Cost(found))
			r.current = found
			if s.Ticks() > due {
				reward, due = reward+r.submit(name), s.Ticks()+patience
			}
		} else {
			stride.Fail()
		}
		ceiling := stride.Ceiling(r.Board.Cost(r.current), r.Board.Lower())
		plan.Assumptions = []kernel.Fact{s.Leq(r.Objective().Total, ceiling)}
	}
	return outcome, min(reward+r.submit(name), 1)
}

// submit offers the current solution to the board, and returns the reward.
func (r *Search) submit(name string) (reward float64) {
	if r.current != r.origin {
		reward = r.Submit(r.current, name)
	}
	if reward > 0 {
		r.origin, r.barren = r.current, 0
	}
	return reward
}
