package optimize

import (
	"github.com/clingcon-go/clingcon-go/casp/internal/kernel"
	"github.com/clingcon-go/clingcon-go/casp/internal/search"
)

// A Style is how a [Descent] searches.
type Style struct {
	// Name is for the progress log.
	Name string
	// Plan has no assumptions, and its budget is that of one step.
	Plan search.Plan
	// Guided follows the best solution, once there is one.
	Guided bool
	// Aloof leaves the activities to the other tactics of its kernel.
	Aloof bool
	// Probing asks for more than the least improvement while solutions come easily.
	Probing bool
}

// A Descent is branch and bound: a complete search for a better solution.
type Descent struct {
	*Worker
	style   Style
	stride  stride
	assumed []kernel.Fact
}

// NewDescent returns a descent on w.
func NewDescent(w *Worker, style Style) *Descent { return &Descent{Worker: w, style: style} }

// longTurn is the ticks after which an early turn is cut short.
const longTurn = 50_000_000

// Step implements [Tactic].
func (d *Descent) Step() float64 {
	name, plan := d.style.Name, d.style.Plan
	if !d.takeTurn(d, name) {
		return 0
	}
	d.S.Guided = d.style.Guided && d.seen != nil
	d.S.Frozen = d.style.Aloof
	defer func() { d.S.Frozen = false }()
	d.assumed = append(d.assumed[:0], d.given...)
	improving := d.seen != nil && d.board.Minimize
	var ceiling int64
	if improving {
		ceiling = d.stride.ceiling(d.board.cost(d.seen), d.board.lower.Load())
		if f := d.S.Leq(d.objective().Total, ceiling); f != kernel.Holds(kernel.True) {
			d.assumed = append(d.assumed, f)
		}
	}
	plan.Assumptions, plan.Ticks = d.assumed, max(longTurn, d.S.Stats.Ticks/8)
	switch d.Dive(plan) {
	case search.Found:
		found := d.solution()
		if improving && d.style.Probing {
			d.stride.succeed(d.board.cost(d.seen), d.board.cost(found))
		}
		return d.submit(found, name)
	case search.Refuted:
		if !improving {
			d.board.exhaust(d.board.Core(d.Searcher), name)
			return 0
		}
		d.stride.fail()
		return boundReward(d.board.prove(ceiling+1, name))
	}
	d.stride.fail()
	d.shareBound(name)
	return 0
}

// A stride is how much more than the least improvement to ask for. It keeps a
// wide objective from being walked down a unit at a time.
type stride struct {
	extra  uint64
	streak int
}

// eagerStreak is the number of successes in a row after which a stride grows.
const eagerStreak = 2

// ceiling returns the greatest cost to accept.
func (s *stride) ceiling(best, lower int64) int64 {
	if lower >= best {
		return best - 1
	}
	return best - 1 - int64(min(s.extra, uint64(best-1-lower)/2))
}

func (s *stride) succeed(from, to int64) {
	if s.streak++; s.streak > eagerStreak {
		s.extra = 2 * min(uint64(from-to), 1<<61)
	}
}

func (s *stride) fail() {
	s.extra /= 8
	if s.extra == 0 {
		s.streak = 0
	}
}
