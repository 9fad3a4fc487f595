// Package shaving supposes that a variable lies at one end of its domain, and
// cuts that end off if a short search refutes it (Martin and Shmoys, "A New
// Approach to Computing Optimal Schedules for the Job-Shop Scheduling Problem",
// 1996). On the objective this raises the lower bound by halves of the gap, and
// at times finds a solution far below the best.
package shaving

import (
	"github.com/clingcon-go/clingcon-go/casp/internal/kernel"
	"github.com/clingcon-go/clingcon-go/casp/internal/search"
	"github.com/clingcon-go/clingcon-go/casp/internal/tactic"
)

const (
	name = "shaving"
	// objectiveSteps is how many steps a slice of the objective gets before it is halved.
	objectiveSteps = 4
	// A variable's slice gets one part in variableShare of the conflicts of a step.
	variableShare = 10
	// draws is the number of variables of which the most active is taken.
	draws = 8
)

// conflictTicks is the most that a conflict of a budget is worth, so that no step takes seconds.
const conflictTicks = 100_000

// A Search shaves the objective and other variables in turn.
type Search struct {
	*tactic.Worker
	budget   int64
	schedule search.Schedule
	assumed  []kernel.Fact
	// The slice of the objective is its gap halved so many times, and has had tries steps.
	halvings, tries int
	// Variables are shaved once idle steps have passed; rest is how many follow a failure.
	idle, rest int
}

// New returns a search on the disposable kernel of w, whose steps take about so many conflicts.
func New(w *tactic.Worker, budget int64) *Search {
	return &Search{Worker: w, budget: budget, schedule: search.Dynamic(), halvings: 1}
}

// Step implements [tactic.Tactic].
func (h *Search) Step() float64 {
	if !h.TakeTurn(h, name) {
		return 0
	}
	if h.idle--; h.idle >= 0 || len(h.Given) > 0 {
		return h.shaveObjective()
	}
	var reward float64
	h.rest = min(2*h.rest+1, 64)
	for i, end := 0, h.S.Ticks()+h.budget*conflictTicks; i < variableShare && h.S.Ticks() < end && !h.S.Stopped(); i++ {
		reward += h.shaveVariable()
	}
	h.idle = h.rest
	return reward
}

func (h *Search) suppose(f kernel.Fact, conflicts int64) search.Outcome {
	h.assumed = append(append(h.assumed[:0], h.Given...), f)
	return h.Dive(search.Plan{Assumptions: h.assumed, Schedule: h.schedule, Conflicts: conflicts, Ticks: conflicts * conflictTicks})
}

func (h *Search) shaveObjective() float64 {
	total := h.Objective().Total
	lower, upper := max(h.Board.Lower(), h.S.RootLower(total)), h.S.RootUpper(total)
	if h.Seen != nil {
		upper = min(upper, h.Board.Cost(h.Seen)-1)
	}
	slice := int64(uint64(max(upper, lower)-lower) >> h.halvings)
	switch h.suppose(h.S.Leq(total, lower+slice), 2*h.budget) {
	case search.Found:
		h.tries = 0
		return h.Submit(h.Solution(), name)
	case search.Refuted:
		h.halvings, h.tries = max(h.halvings-1, 1), 0
		return h.Conclude(h.Refutation(), name)
	}
	if h.tries++; h.tries >= objectiveSteps && slice > 0 {
		h.halvings, h.tries = h.halvings+1, 0
	}
	return 0
}

func (h *Search) shaveVariable() float64 {
	s := h.S
	var x kernel.View
	most := 0.0
	for range draws {
		y := kernel.Var(h.Rand.IntN(2 * h.Integers)).View()
		if activity := s.IntActivity(y.Var); s.RootLower(y) < s.RootUpper(y) && activity > most {
			x, most = y, activity
		}
	}
	if most == 0 {
		return 0
	}
	end := s.Leq(x, s.RootLower(x)+int64(uint64(s.RootUpper(x)-s.RootLower(x))>>(2+h.Rand.IntN(3))))
	switch h.suppose(end, max(1, h.budget/variableShare)) {
	case search.Found:
		return h.Submit(h.Solution(), name)
	case search.Refuted:
		h.rest /= 4
		refutation := h.Refutation()
		s.Backtrack(0)
		s.Derive(refutation)
	}
	return 0
}
