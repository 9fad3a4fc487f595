// Package optimize has the tactics that look for a solution, for a better one,
// or for the proof that there is none. Each works in short steps, so that a
// portfolio can share its time among them, and all meet at a [Board].
package optimize

import (
	"math"
	"slices"
	"sync"
	"sync/atomic"

	"github.com/clingcon-go/clingcon-go/casp/internal/kernel"
	"github.com/clingcon-go/clingcon-go/model"
)

// A Goal is one stage of a query: to find a solution, and perhaps to minimise
// one priority of the objectives.
type Goal struct {
	Assumptions []model.Lit
	// Bound, unless nil, is the lexicographically greatest costs allowed.
	Bound []int64
	// Optima are the proven costs of the leading priorities.
	Optima []int64
	// Minimize asks for the optimum of the next priority.
	Minimize bool
	// Disposable kernels were all loaded alike and serve no later query, so they
	// may keep for good what holds only under the assumptions.
	Disposable bool
	// Final means that disposable kernels serve no later stage either, so they
	// may lose every solution that is no better than the best.
	Final bool
}

// IsPlain reports whether any solution of the model serves the goal.
func (g *Goal) IsPlain() bool { return len(g.Assumptions)+len(g.Bound)+len(g.Optima) == 0 }

// An Incumbent is a solution.
type Incumbent struct {
	Values model.Assignment
	Costs  []int64
	snap   kernel.Snapshot
	author *kernel.Solver
}

// An Observer is told of progress, by one goroutine at a time.
type Observer interface {
	// Solution returns whether to go on.
	Solution(best *Incumbent, source string) bool
	Bound(priority int, lower int64, source string)
}

// A Board is what is known about a goal. It is safe for concurrent use.
type Board struct {
	Goal
	levels   []model.Objective
	observer Observer
	stop     *atomic.Bool

	best  atomic.Pointer[Incumbent]
	lower atomic.Int64

	mutex              sync.Mutex
	settled, dismissed bool
	core               []model.Lit
	gains              gains
}

// NewBoard returns a board that starts from best, which may be nil, and sets
// stop once the work is over.
func NewBoard(goal Goal, levels []model.Objective, best *Incumbent, observer Observer, stop *atomic.Bool) *Board {
	b := &Board{Goal: goal, levels: levels, observer: observer, stop: stop}
	b.best.Store(best)
	b.lower.Store(-model.MaxValue)
	return b
}

// Best returns the best solution, or nil.
func (b *Board) Best() *Incumbent { return b.best.Load() }

// Outcome tells, once all work has stopped, whether the goal was reached or
// refuted, and whether the observer ended it. The core is that of a refutation.
func (b *Board) Outcome() (settled, dismissed bool, core []model.Lit) {
	return b.settled, b.dismissed, b.core
}

func (b *Board) cost(solution *Incumbent) int64 { return solution.Costs[len(b.Optima)] }

// offer returns the reward for a solution, which is 0 unless it is the best so far.
func (b *Board) offer(solution *Incumbent, source string) float64 {
	b.mutex.Lock()
	defer b.mutex.Unlock()
	best, reward := b.Best(), 1.0
	if b.settled || b.dismissed || best != nil && slices.Compare(solution.Costs, best.Costs) >= 0 {
		return 0
	}
	if best != nil && b.Minimize {
		reward = max(leastReward, b.gains.rate(b.cost(best), b.cost(solution)))
	}
	b.best.Store(solution)
	b.dismissed = !b.observer.Solution(solution, source)
	b.settled = !b.Minimize || b.cost(solution) <= b.lower.Load()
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
		lower, upper = min(lower, b.cost(best)), float64(b.cost(best))
	}
	if lower <= old || b.settled || b.dismissed {
		return 0
	}
	b.lower.Store(lower)
	b.observer.Bound(len(b.Optima), lower, source)
	if best != nil && lower == b.cost(best) {
		b.settled = true
		b.stop.Store(true)
	}
	return (float64(lower) - float64(old)) / max(upper-float64(old), 1)
}

// exhaust records that there is no solution, or none better than the best.
func (b *Board) exhaust(core []model.Lit, source string) {
	if best := b.Best(); best != nil && b.Minimize {
		b.prove(b.cost(best), source)
	}
	b.mutex.Lock()
	defer b.mutex.Unlock()
	if !b.settled && !b.dismissed {
		b.settled, b.core = true, core
	}
	b.stop.Store(true)
}
