package neighbourhood

import (
	"math"

	"github.com/clingcon-go/clingcon-go/casp/internal/kernel"
	"github.com/clingcon-go/clingcon-go/casp/internal/search"
	"github.com/clingcon-go/clingcon-go/casp/internal/share"
	"github.com/clingcon-go/clingcon-go/casp/internal/structure"
	"github.com/clingcon-go/clingcon-go/casp/internal/subproblem"
	"github.com/clingcon-go/clingcon-go/casp/internal/tactic"
	"github.com/clingcon-go/clingcon-go/internal/exact"
)

// A Search is large-neighbourhood search: it keeps most of a solution, and
// searches the rest for a better one. It needs disposable kernels and a solution.
type Search struct {
	*tactic.Worker
	chooser *Chooser
	// isAlone tells that its kernel admits worse solutions, and restarts, unless nil, steers its only walk.
	isAlone  bool
	restarts *Restarts
	// walk is the one that is taking a step.
	*walk
	walks []*walk
	rota  share.Rota
	// origin is the best solution that it knows, barren counts the steps since that came, and waited those that it took.
	origin         *tactic.Incumbent
	barren, waited int
	budget         int64
	kept           []kernel.Fact
	wishes         []search.Wish
	// gains has those of all walks, and records those of the best solution.
	gains, records tactic.Gains
	// delegate, unless nil, searches the neighbourhoods, each for so many ticks.
	delegate  subproblem.Delegate
	delegated int64
}

// NewSearch returns a neighbourhood search on w, for steps of so many conflicts
// in other tactics. With a worker of its own, it can leave a local optimum.
func NewSearch(w *tactic.Worker, alone bool, chooser *Chooser, step int64) *Search {
	p := w.Board.Tuning
	r := &Search{Worker: w, chooser: chooser, isAlone: alone, budget: max(1, int64(p.Effort*float64(step))), rota: share.Rota{Rule: p.Kinds}}
	if r.addWalk(climbing, 1); alone {
		r.addWalk(drifting, p.Drift)
		r.addWalk(wandering, p.Wander)
	}
	return r
}

// Step implements [tactic.Tactic].
func (r *Search) Step() float64 {
	if !r.prepare() {
		return 0
	}
	s, start := r.S, r.S.Ticks()
	r.chooseWalk()
	ceiling, kick := r.aim()
	before, chosen := r.current, s.Ticks()
	hood := r.chooser.Next(r.current.Values, r.Board.Pool.Draw(r.Rand), r.Board.Relaxed.Load())
	s.Spend(hood.Effort)
	outcome, reward := search.Refuted, 0.0
	r.stale, r.barren = r.stale+1, r.barren+1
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
	gain := r.gains.Rate(r.Board.Cost(before), r.Board.Cost(r.current))
	if r.current != before && (kick || gain > 0) {
		r.stale = 0
	}
	if !kick {
		r.chooser.Resize(outcome == search.Refuted, gain > 0)
	}
	// It is easy to win back what a walk has given up, but that is all that a restart does.
	wonBack := 0.1
	if r.restarts != nil {
		wonBack = 1
	}
	r.chooser.Book(s.Ticks()-chosen, max(reward, wonBack*gain))
	r.rota.Book(&r.Account, s.Ticks()-start, reward*min(1, float64(r.waited)/r.Board.Tuning.Stale))
	return reward
}

func (r *Search) prepare() bool {
	if !r.isAlone && !r.TakeTurn(r, "neighbourhood") {
		return false
	}
	if best := r.Board.Best(); best != r.origin {
		r.noteRecord(best)
	}
	r.S.Backtrack(0)
	if r.KeepGiven(); r.isAlone {
		r.Listen()
	}
	if r.S.Propagate() != kernel.Fixpoint {
		return false
	}
	r.S.Tidy()
	return true
}

func (r *Search) noteRecord(best *tactic.Incumbent) {
	if r.origin != nil {
		r.records.Rate(r.Board.Cost(r.origin), r.Board.Cost(best))
	}
	r.waited = r.barren
	r.follow(best)
}

// enter bounds the cost and keeps as much of the neighbourhood as fits that
// bound. A kick also changes one of the freed variables.
func (r *Search) enter(ceiling int64, hood Neighbourhood, kick bool) bool {
	s := r.S
	if !s.Suppose(s.Leq(r.Objective().Total, ceiling)) {
		return false
	}
	if kick {
		r.changeOne(hood)
	}
	r.keep(hood)
	return r.keepOrder(hood.Precedences)
}

// changeOne supposes another value for the first free view that can have one.
func (r *Search) changeOne(hood Neighbourhood) {
	for _, view := range hood.Free {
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

func (r *Search) keep(hood Neighbourhood) {
	r.kept = r.kept[:0]
	for _, view := range hood.Kept {
		x, v := r.Operand(view), hood.Values.Value(view)
		r.kept = append(r.kept, x.Leq(v), x.Geq(v))
	}
	r.Keep(r.kept, math.MaxInt64)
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
	end, due := s.Conflicts()+r.deepened(), s.Ticks()+patience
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

// deepened returns the budget of a step. Longer searches of larger neighbourhoods take over when short ones stop paying.
func (r *Search) deepened() int64 {
	if r.restarts != nil {
		return r.budget
	}
	return int64(float64(r.budget) * (1 + float64(r.barren)/r.Board.Tuning.Deepening))
}

// submit offers the current solution to the board, and returns the reward.
func (r *Search) submit(name string) (reward float64) {
	if r.current != r.origin {
		reward = r.Submit(r.current, name)
	}
	if reward > 0 {
		r.noteRecord(r.current)
	}
	return reward
}
