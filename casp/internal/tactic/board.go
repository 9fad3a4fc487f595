// Package tactic has what all ways to search share. A tactic looks for a
// solution, for a better one, or for the proof that there is none. It works in
// short steps, so that a portfolio can share its time among several, and all
// meet at a [Board].
package tactic

import (
	"math"
	"slices"
	"sync"
	"sync/atomic"

	"github.com/clingcon-go/clingcon-go/casp/internal/kernel"
	"github.com/clingcon-go/clingcon-go/casp/internal/share"
	"github.com/clingcon-go/clingcon-go/casp/internal/symmetry"
	"github.com/clingcon-go/clingcon-go/model"
)

// An Incumbent is a solution.
type Incumbent struct {
	Values model.Assignment
	Costs  []int64
	// Floats are those of the program, and IsUnbounded tells that its cost can fall for ever.
	Floats      []float64
	IsUnbounded bool
	// IsOfMany tells that it is from a tactic that makes restarts of its own.
	IsOfMany bool
	snap     kernel.Snapshot
	author   *kernel.Solver
}

// Snapshot returns the solution as the kernels of a disposable goal have it.
func (i *Incumbent) Snapshot() kernel.Snapshot { return i.snap }

// Relaxed has a value for each variable of the model, and tells which of those were rounded.
type Relaxed struct {
	Rounded      model.Assignment
	IsFractional []bool
}

// An Observer is told of progress, by one goroutine at a time.
type Observer interface {
	// Record sees a better solution before any other thread does.
	Record(best *Incumbent)
	// Solution returns whether to go on.
	Solution(best *Incumbent, source string) bool
	Bound(priority int, lower int64, source string)
}

// A Board is what is known about a goal. It is safe for concurrent use.
type Board struct {
	Goal
	// Pool has solutions other than the best.
	Pool Pool
	// Relaxed, unless nil, is a recent solution of the linear relaxation.
	Relaxed atomic.Pointer[Relaxed]
	// Confirmations counts the searches from scratch that have ended at the best cost.
	Confirmations atomic.Int64
	Tuning        *share.Parameters
	levels        []model.Objective
	observer      Observer
	stop          *atomic.Bool

	best       atomic.Pointer[Incumbent]
	lower      atomic.Int64
	symmetries atomic.Pointer[symmetry.Group]

	mutex              sync.Mutex
	settled, dismissed bool
	core               []model.Lit
	gains              Gains
}

// noBound is below every cost.
const noBound = -model.MaxValue - 1

// NewBoard returns a board that starts from best, which may be nil, and sets
// stop once the work is over.
func NewBoard(goal Goal, tuning *share.Parameters, levels []model.Objective, best *Incumbent, observer Observer, stop *atomic.Bool) *Board {
	b := &Board{Goal: goal, Tuning: tuning, levels: levels, observer: observer, stop: stop}
	b.best.Store(best)
	b.lower.Store(noBound)
	return b
}

// Best returns the best solution, or nil.
func (b *Board) Best() *Incumbent { return b.best.Load() }

// Outcome tells, once all work has stopped, whether the goal was reached or
// refuted, and whether the observer ended it. The core is that of a refutation.
func (b *Board) Outcome() (settled, dismissed bool, core []model.Lit) {
	return b.settled, b.dismissed, b.core
}

// Lower returns a bound on the cost of any solution that is better than the best.
func (b *Board) Lower() int64 { return max(b.lower.Load(), -model.MaxValue) }

// Level returns the objective that is being minimised, or else the empty sum. So a tactic
// that sees another thread settle a goal without costs finds nothing to improve.
func (b *Board) Level() model.Objective {
	if !b.Minimize {
		return model.Objective{}
	}
	return b.levels[len(b.Optima)]
}

// Cost returns the value of [Board.Level] in a solution.
func (b *Board) Cost(solution *Incumbent) int64 {
	if !b.Minimize {
		return 0
	}
	return solution.Costs[len(b.Optima)]
}

// BreakSymmetries has each kernel do so at its next turn. It is for a final goal, and at most once.
func (b *Board) BreakSymmetries(g *symmetry.Group) { b.symmetries.Store(g) }

// Ceilings returns constraints that keep the leading priorities at their optima,
// and the cost at or below a ceiling.
func (b *Board) Ceilings(ceiling int64) (constraints []model.Posted) {
	for i, bound := range append(slices.Clip(b.Optima), ceiling) {
		constraints = append(constraints, model.Posted{Constraint: model.Linear{Terms: b.levels[i].Terms, Bound: bound}})
	}
	return constraints
}

// offer returns the reward for a solution, which is 0 unless it is the best so far.
func (b *Board) offer(solution *Incumbent, source string) float64 {
	b.mutex.Lock()
	defer b.mutex.Unlock()
	best, reward := b.Best(), 1.0
	if b.settled || b.dismissed || best != nil && slices.Compare(solution.Costs, best.Costs) >= 0 {
		return 0
	}
	if best != nil && b.Minimize {
		reward = max(leastReward, b.gains.Rate(b.Cost(best), b.Cost(solution)))
	}
	b.observer.Record(solution)
	b.best.Store(solution)
	b.Confirmations.Store(0)
	b.dismissed = !b.observer.Solution(solution, source)
	b.settled = !b.Minimize || solution.IsUnbounded || b.Cost(solution) <= b.Lower()
	if b.settled || b.dismissed {
		b.stop.Store(true)
	}
	return reward
}

// prove records that no solution that is better than the best costs less than
// lower. It returns the share of the gap that this closes.
func (b *Board) prove(lower int64, source string) float64 {
	if lower <= b.lower.Load() {
		return 0
	}
	b.mutex.Lock()
	defer b.mutex.Unlock()
	best, old, upper := b.Best(), b.lower.Load(), math.Inf(1)
	if best != nil {
		lower, upper = min(lower, b.Cost(best)), float64(b.Cost(best))
	}
	if lower <= old || b.settled || b.dismissed {
		return 0
	}
	b.lower.Store(lower)
	met := best != nil && lower == b.Cost(best)
	if met || lower > -model.MaxValue {
		b.observer.Bound(len(b.Optima), lower, source)
	}
	if met {
		b.settled = true
		b.stop.Store(true)
	}
	return (float64(lower) - float64(old)) / max(upper-float64(old), 1)
}

// settle ends the work.
func (b *Board) settle(core []model.Lit) {
	b.mutex.Lock()
	defer b.mutex.Unlock()
	if !b.settled && !b.dismissed {
		b.settled, b.core = true, core
	}
	b.stop.Store(true)
}
