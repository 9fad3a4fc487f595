// Package descent is branch and bound: a complete search for a better solution.
package descent

import (
	"github.com/clingcon-go/clingcon-go/casp/internal/kernel"
	"github.com/clingcon-go/clingcon-go/casp/internal/search"
	"github.com/clingcon-go/clingcon-go/casp/internal/tactic"
)

// A Style is how a [Search] goes about it.
type Style struct {
	// Name is for the progress log.
	Name string
	// Plan has no assumptions, and its budget is that of one step. It is guided only once there is a solution.
	Plan search.Plan
	// Strides asks for more than the least improvement while solutions come easily.
	Strides bool
	// Alternates has stable periods take turns with those of the plan's own schedule.
	Alternates bool
	// Yields gives up time while a proof looks far off.
	Yields bool
}

// A Search is one descent.
type Search struct {
	*tactic.Worker
	style   Style
	stride  tactic.Stride
	modes   modes
	depth   search.Depth
	assumed []kernel.Fact
}

// New returns a descent on w.
func New(w *tactic.Worker, style Style) *Search { return &Search{Worker: w, style: style} }

// longTurn is the ticks after which an early turn is cut short, and briefTurn that of
// one with a solution, for which other tactics are then waiting.
const longTurn, briefTurn = 50_000_000, 5_000_000

// Step implements [tactic.Tactic].
func (d *Search) Step() float64 {
	name, plan := d.style.Name, d.style.Plan
	if !d.TakeTurn(d, name) {
		return 0
	}
	plan.Guided = plan.Guided && d.Seen != nil
	d.assumed = append(d.assumed[:0], d.Given...)
	improving := d.Seen != nil && d.Board.Minimize
	plan.Ticks = longTurn
	if improving {
		plan.Ticks = briefTurn
		ceiling := d.stride.Ceiling(d.Board.Cost(d.Seen), d.Board.Lower())
		if f := d.S.Leq(d.Objective().Total, ceiling); f != kernel.Holds(kernel.True) {
			d.assumed = append(d.assumed, f)
		}
	}
	plan.Assumptions, plan.Ticks, plan.Depth = d.assumed, max(plan.Ticks, d.S.Ticks()/8), &d.depth
	switch d.dive(plan) {
	case search.Found:
		found := d.Solution()
		if improving && d.style.Strides {
			d.stride.Succeed(d.Board.Cost(d.Seen), d.Board.Cost(found))
		}
		return d.Submit(found, name)
	case search.Refuted:
		d.stride.Fail()
		return d.Conclude(d.Refutation(), name)
	}
	d.stride.Fail()
	d.ShareBound(name)
	return 0
}

func (d *Search) dive(plan search.Plan) search.Outcome {
	if d.style.Alternates {
		return d.modes.dive(d.Worker, plan)
	}
	return d.Dive(plan)
}
