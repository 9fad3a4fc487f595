// Package reload presolves and searches the whole model anew, once the root of a
// kernel has shrunk much. Variables and constraints that are gone then cost
// nothing, domains that have become narrow get their literals up front, and the
// linear relaxation is tighter.
package reload

import (
	"github.com/clingcon-go/clingcon-go/casp/internal/subproblem"
	"github.com/clingcon-go/clingcon-go/casp/internal/tactic"
)

const (
	name = "reload"
	// shrunk is the share of the model that may be left open, at most.
	shrunk = 0.6
	// idle is the promise of a search that waits for that.
	idle = 0.01
)

// A Search is the tactic. It needs a final goal that is plain.
type Search struct {
	*tactic.Worker
	delegate subproblem.Delegate
	// budget doubles with each step, as nothing that a step learns is kept.
	budget  int64
	promise float64
	// loaded is the openness of the kernel before it had learned anything.
	loaded int
}

var _ tactic.Rater = (*Search)(nil)

// New returns a search on w, whose kernel had some [subproblem.Openness] at first. Its first step takes about so many ticks.
func New(w *tactic.Worker, loaded int, delegate subproblem.Delegate, ticks int64) *Search {
	return &Search{Worker: w, delegate: delegate, budget: ticks, loaded: loaded}
}

// Promise implements [tactic.Rater].
func (r *Search) Promise(float64) float64 { return max(r.promise, idle) }

// Step implements [tactic.Tactic].
func (r *Search) Step() (reward float64) {
	if !r.TakeTurn(r, name) {
		return 0
	}
	r.S.Backtrack(0)
	r.S.Spend(r.budget/100 + 4*int64(len(r.Model.Domains)))
	if r.promise = 0; float64(subproblem.Openness(r.Loader)-len(r.Equivalent)) > shrunk*float64(r.loaded) {
		return 0
	}
	r.promise = 1
	reward = r.Reload(r.delegate, r.budget, name)
	r.budget *= 2
	return reward
}
