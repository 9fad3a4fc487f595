package optimize

import (
	"math"

	"github.com/clingcon-go/clingcon-go/casp/internal/kernel"
	"github.com/clingcon-go/clingcon-go/casp/internal/neighborhood"
	"github.com/clingcon-go/clingcon-go/casp/internal/search"
	"github.com/clingcon-go/clingcon-go/internal/exact"
)

// A Relaxation is large-neighbourhood search: it keeps most of a solution, and
// searches the rest for a better one. It needs disposable kernels and a solution.
type Relaxation struct {
	*Worker
	chooser *neighborhood.Chooser
	// current is the solution that is being varied, and origin the best one when
	// it was taken from the board.
	current, origin *Incumbent
	// stale counts the steps since current got better, and barren those since
	// the best did.
	stale, barren int
	budget        int64
	// roams tells that the kernel admits solutions no better than the best.
	roams bool
	kept  []kernel.Fact
	gains gains
}

// NewRelaxation returns a neighbourhood search on w, whose steps take about so
// many conflicts. With a worker of its own, it can leave a local optimum.
func NewRelaxation(w *Worker, alone bool, chooser *neighborhood.Chooser, budget int64) *Relaxation {
	return &Relaxation{Worker: w, chooser: chooser, budget: budget, roams: alone}
}

// staleSteps is the number of fruitless steps after which a solution is left
// for one that is no better.
const staleSteps = 30

// Step implements [Tactic].
func (r *Relaxation) Step() float64 {
	if !r.prepare() {
		return 0
	}
	s, start := r.S, r.S.Stats.Ticks
	hood := r.chooser.Next(r.current.Values)
	s.Stats.Ticks += hood.Effort
	ceiling, kick := r.board.cost(r.current)-1, r.roams && r.stale >= staleSteps
	if kick {
		ceiling = r.tolerance()
	}
	before := r.current
	outcome, reward := search.Refuted, 0.0
	if r.enter(ceiling, hood, kick) {
		s.Confine()
		outcome, reward = r.explore(hood.Name)
		s.Release()
	}
	s.Backtrack(0)
	r.stale, r.barren = r.stale+1, r.barren+1
	if r.current != before {
		r.stale = 0
	}
	if !kick {
		r.chooser.Rate(outcome == search.Refuted, r.gains.rate(r.board.cost(before), r.board.cost(r.current)), s.Stats.Ticks-start)
	}
	return reward
}

func (r *Relaxation) prepare() bool {
	if !r.roams && !r.takeTurn(r, "neighbourhood") {
		return false
	}
	if best := r.board.Best(); best != r.origin {
		r.current, r.origin, r.stale, r.barren = best, best, 0, 0
	}
	for _, f := range r.given {
		r.S.Require(f)
	}
	r.given = nil
	r.S.Backtrack(0)
	if !r.S.Propagate() || r.S.Stop.Load() {
		return false
	}
	r.S.Tidy()
	return true
}

// tolerance returns the greatest cost of a solution to move on to: mostly that
// of the best, and at times a little more.
func (r *Relaxation) tolerance() int64 {
	const greatestShare = 0.03
	best := r.board.cost(r.origin)
	if r.Rand.IntN(2) == 0 {
		return best
	}
	gap := min(float64(best)-float64(r.board.lower.Load()), math.Abs(float64(best)))
	return best + int64(math.Ceil(gap*greatestShare*r.Rand.Float64()))
}

// enter bounds the cost and keeps as much of the current solution as fits that
// bound. A kick also changes one of the freed variables.
func (r *Relaxation) enter(ceiling int64, hood neighborhood.Neighborhood, kick bool) bool {
	s := r.S
	if !s.Suppose(s.Leq(r.objective().Total, ceiling)) {
		return false
	}
	for i := 0; kick && i < len(hood.Free); i++ {
		x, v := r.Operand(hood.Free[i]), r.current.Values.Value(hood.Free[i])
		sides := [2]kernel.Fact{x.Leq(s, v-1), x.Geq(s, v+1)}
		first := r.Rand.IntN(2)
		kick = !s.Suppose(sides[first]) && !s.Suppose(sides[1-first])
	}
	r.kept = r.kept[:0]
	for _, view := range hood.Kept {
		x, v := r.Operand(view), r.current.Values.Value(view)
		r.kept = append(r.kept, x.Leq(s, v), x.Geq(s, v))
	}
	r.keep(r.kept)
	return r.keepOrder(hood.Precedences) && !s.Stop.Load()
}

// keep supposes pairs of facts, and skips the pairs that lead to a conflict.
// It tries many at a time, as each try runs the global propagators.
func (r *Relaxation) keep(facts []kernel.Fact) {
	const pair = 2
	s, batch := r.S, len(facts)/pair
	for len(facts) > 0 && !s.Stop.Load() {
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
func (r *Relaxation) keepOrder(precedences []neighborhood.Precedence) bool {
	s := r.S
	for _, p := range precedences {
		x, y := r.Operand(p.Before).View, r.Operand(p.After).View
		offset := exact.SaturatingAdd(exact.SaturatingAdd(p.Gap, x.Offset), -y.Offset)
		if x.Scale == 1 && y.Scale == 1 && x.Var.Index() != y.Var.Index() && exact.Abs(offset) <= kernel.MaxOffset &&
			!s.SupposeDifference(x.Var, offset, y.Var) {
			return false
		}
	}
	return s.Propagate()
}

// explore descends within the confinement. It is Refuted if nothing better is left there.
func (r *Relaxation) explore(name string) (outcome search.Outcome, reward float64) {
	const patience = 5_000_000 // ticks for which a solution is held back for a better one
	s, hopeful := r.S, r.Rand.IntN(2) == 0
	s.Guided = r.Rand.IntN(4) > 0
	plan := search.Plan{Annotated: r.Rand.IntN(3) == 0, Schedule: search.Luby(r.budget / 4)}
	// Longer searches of larger neighbourhoods take over when short ones stop paying.
	end, due := s.Stats.Conflicts+r.budget*int64(1+r.barren/100), s.Stats.Ticks+patience
	submit := func() {
		if due = s.Stats.Ticks + patience; r.current == r.origin {
			return
		}
		if earned := r.submit(r.current, name); earned > 0 {
			reward, r.origin, r.barren = reward+earned, r.current, 0
		}
	}
	pace := stride{streak: eagerStreak}
	for outcome = search.Paused; s.Stats.Conflicts < end; outcome = search.Paused {
		if r.follow(r.current); hopeful {
			r.hope()
		}
		plan.Conflicts = end - s.Stats.Conflicts
		if outcome = r.Dive(plan); outcome == search.Found {
			found := r.solution()
			pace.succeed(max(r.board.cost(r.current), r.board.cost(found)), r.board.cost(found))
			if r.current = found; s.Stats.Ticks > due {
				submit()
			}
		} else if outcome == search.Paused || pace.extra == 0 {
			break
		} else {
			pace.fail()
		}
		ceiling := pace.ceiling(r.board.cost(r.current), r.board.lower.Load())
		plan.Assumptions = []kernel.Fact{s.Leq(r.objective().Total, ceiling)}
	}
	submit()
	return outcome, min(reward, 1)
}
