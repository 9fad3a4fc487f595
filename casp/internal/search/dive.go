// Package search drives a kernel to solutions: it takes decisions, restarts,
// and enumerates.
package search

import (
	"math/rand/v2"

	"github.com/clingcon-go/clingcon-go/casp/internal/kernel"
	"github.com/clingcon-go/clingcon-go/casp/internal/load"
)

// An Outcome is how a dive ended.
type Outcome uint8

const (
	// Found leaves a solution in the kernel.
	Found Outcome = iota
	// Refuted means that there is none under the assumptions.
	Refuted
	// Paused means that the budget ran out, or the kernel was stopped.
	Paused
)

// A Plan tells how to dive.
type Plan struct {
	// Assumptions are the first decisions, one to a level.
	Assumptions []kernel.Fact
	// Wishes are the next, in their order.
	Wishes []Wish
	// Guide, unless nil, takes the decisions after those, as long as it has any.
	Guide load.Adviser
	// Relax, unless nil, propagates further before each of those decisions.
	Relax func() kernel.Outcome
	// Policy is for the decisions by activity.
	kernel.Policy
	// Annotated follows the model's branchings before it turns to activity.
	Annotated bool
	// Schedule, unless nil, tells when to restart.
	Schedule Schedule
	// Reuses lets a restart keep the decisions that activity would take again.
	Reuses bool
	// Conflicts is the budget; 0 is none.
	Conflicts int64
	// Ticks, unless 0, ends a dive that has met a few conflicts, as on a large
	// model the whole budget can take seconds.
	Ticks int64
	// Depth, unless nil, is told of each conflict.
	Depth *Depth
}

func (p *Plan) isSpent(conflicts, ticks int64) bool {
	const few = 5
	return p.Conflicts > 0 && conflicts >= p.Conflicts || p.Ticks > 0 && ticks >= p.Ticks && conflicts >= few
}

// A Searcher is a loaded problem and the means to search it.
type Searcher struct {
	*load.Loader
	Rand *rand.Rand
	// AtRoot, unless nil, is called now and then at the root, and may add constraints.
	AtRoot func()
	// Overhear, unless nil, adds at the root what other kernels have learned under a cutoff.
	Overhear func(cutoff kernel.Fact)
	Restarts int64

	branchings branchings
	fence      fence
	// assumed are the assumptions of the last dive, and failed is the index of
	// the one that it found false, or -1.
	assumed []kernel.Fact
	failed  int
	// granted counts the leading wishes whose operands are fixed.
	granted int
	// rootDue and vivifiedAt are a count of conflicts and one of ticks.
	rootDue, vivifiedAt int64
}

// New returns a searcher for what l has loaded and will load.
func New(l *load.Loader, seed uint64) *Searcher {
	return &Searcher{Loader: l, Rand: rand.New(rand.NewPCG(seed, 0)), fence: fence{passed: l.S.NewCounter(0)}}
}

// Perturb varies the order in which variables are first tried.
func (r *Searcher) Perturb() {
	const noise = 1e-3
	for i := range r.S.Booleans() {
		r.S.Bump(kernel.Lit(2*i), noise*r.Rand.Float64())
	}
}

// Dive searches until it finds a solution, refutes the assumptions or runs out
// of budget. It goes on from where the last dive stopped, if that had the same
// assumptions.
func (r *Searcher) Dive(plan Plan) Outcome {
	s := r.S
	r.assume(plan.Assumptions)
	s.Adopt(plan.Policy)
	conflicts, ticks := s.Conflicts(), s.Ticks()
	for state := s.Propagate(); state != kernel.Stopped; {
		if state == kernel.Conflict {
			level := s.Level()
			if !s.Learn() {
				return Refuted
			}
			if r.granted = 0; plan.Depth != nil {
				plan.Depth.note(level, s.LastGlue)
			}
			r.branchings.noteConflict(s, plan.Annotated)
			due := plan.Schedule != nil && plan.Schedule.Due(s.LastGlue)
			due = r.fence.widen(s) || due || s.Steps() > longTrail+4*s.Booleans()
			if state = s.Propagate(); due && state == kernel.Fixpoint {
				state = r.restart(&plan)
			}
			continue
		}
		if plan.isSpent(s.Conflicts()-conflicts, s.Ticks()-ticks) {
			break
		}
		if plan.Relax != nil && s.Level()-s.Floor() >= len(plan.Assumptions) {
			if state = plan.Relax(); state != kernel.Fixpoint {
				continue
			}
		}
		s.Tidy()
		switch decision, open := r.choose(&plan); {
		case !open:
			if state = s.Accept(); state == kernel.Fixpoint {
				return Found
			}
		case s.Entailed(decision.Not()):
			r.failed = s.Level() - s.Floor()
			return Refuted
		default:
			if isAssumed := s.Level()-s.Floor() < len(plan.Assumptions); isAssumed || !r.Refine(decision) {
				s.Decide(decision)
			}
			state = s.Propagate()
		}
	}
	return Paused
}

// assume backtracks to the assumptions that the last dive shares with this one.
func (r *Searcher) assume(assumptions []kernel.Fact) {
	shared := 0
	for shared < min(len(assumptions), len(r.assumed)) && assumptions[shared] == r.assumed[shared] {
		shared++
	}
	if shared < max(len(assumptions), len(r.assumed)) {
		r.S.Backtrack(r.S.Floor() + shared)
		r.assumed = append(r.assumed[:shared], assumptions[shared:]...)
	}
	r.failed, r.granted = -1, 0
}

func (r *Searcher) choose(plan *Plan) (kernel.Fact, bool) {
	if i := r.S.Level() - r.S.Floor(); i < len(plan.Assumptions) {
		return plan.Assumptions[i], true
	}
	if decision, ok := r.nextWish(plan.Wishes); ok {
		return decision, true
	}
	if plan.Guide != nil {
		if decision, ok := plan.Guide.Advise(); ok {
			return decision, true
		}
	}
	if plan.Annotated {
		if decision, ok := r.branchings.next(r); ok {
			return decision, true
		}
	}
	if decision, ok := r.Wide.Advise(); ok {
		return decision, true
	}
	if decision, ok := r.fence.next(r.S, r.Integers); ok {
		return decision, true
	}
	for _, adviser := range r.Advisers {
		if decision, ok := adviser.Advise(); ok {
			return decision, true
		}
	}
	return r.S.MostActive()
}

const (
	// rootPeriod is the number of conflicts after which a restart also undoes the
	// assumptions, for the upkeep that needs the root.
	rootPeriod = 500
	// longTrail is the number of steps at which even a search without restarts has
	// one, so that a walk through a wide domain takes bounded memory.
	longTrail = 1 << 22
	// Vivification gets one tick in vivifyShare, in portions of at least vivifyPortion.
	vivifyShare, vivifyPortion = 12, 400_000
)

func (r *Searcher) restart(plan *Plan) kernel.Outcome {
	r.Restarts++
	s := r.S
	reuses := plan.Reuses && len(r.Advisers) == 0 && r.fence.reach == 0
	if s.Floor() > 0 || (reuses || len(r.assumed) > 0) && s.Conflicts() < r.rootDue {
		level := s.Floor() + len(r.assumed)
		if reuses {
			level = s.ReusableLevel(level)
		}
		s.Backtrack(level)
		return s.Propagate()
	}
	r.rootDue = s.Conflicts() + rootPeriod
	return r.Rewind()
}

// Rewind backtracks to the root, does the upkeep that is due there, and propagates.
func (r *Searcher) Rewind() kernel.Outcome {
	s := r.S
	s.Backtrack(0)
	if r.AtRoot != nil && s.Propagate() == kernel.Fixpoint {
		r.AtRoot()
	}
	if portion := (s.Ticks() - r.vivifiedAt) / vivifyShare; portion > vivifyPortion && s.Propagate() == kernel.Fixpoint {
		s.Vivify(portion)
		r.vivifiedAt = s.Ticks()
	}
	return s.Propagate()
}

// Core returns, after a dive was refuted, assumptions that cannot all hold:
// their indices, each with as much of the assumption as is needed.
func (r *Searcher) Core() []Assumed {
	if r.failed < 0 {
		return nil
	}
	failed := r.assumed[r.failed]
	core := []Assumed{{r.failed, failed}}
	for _, c := range r.S.DecisionsBehind(failed.Not(), nil) {
		core = append(core, Assumed{c.Level - r.S.Floor() - 1, c.Fact})
	}
	return core
}

// Refutation returns, after a dive was refuted, the empty case that some of its assumptions make.
func (r *Searcher) Refutation() *kernel.Case {
	if r.failed >= 0 {
		return r.S.Blame(r.assumed[r.failed].Not())
	}
	all := kernel.NewCase(kernel.Holds(kernel.True))
	r.S.Refute(&all)
	return &all
}

// Assumed is a member of a core.
type Assumed struct {
	Index int
	Fact  kernel.Fact
}

// Snapshot returns the solution that a dive found.
func (r *Searcher) Snapshot() kernel.Snapshot { return r.S.Snapshot(r.Booleans, r.Integers) }
