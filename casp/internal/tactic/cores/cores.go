// Package cores raises the lower bound: it assumes that every term of the
// objective is at its least, and rewrites the objective by each set of terms that
// cannot be (Gange et al., "Core-Guided and Core-Boosted Search for CP", 2020).
package cores

import (
	"slices"

	"github.com/clingcon-go/clingcon-go/casp/internal/kernel"
	"github.com/clingcon-go/clingcon-go/casp/internal/search"
	"github.com/clingcon-go/clingcon-go/casp/internal/tactic"
	"github.com/clingcon-go/clingcon-go/model"
)

const name = "cores"

// A Search is one core-guided search.
type Search struct {
	*tactic.Worker
	sum *tactic.Ledger
	// isWhole tells that the total is its only term.
	isWhole bool
	// stratum is the least weight of a term that is assumed.
	stratum  int64
	budget   int64
	schedule search.Schedule
	asked    []*tactic.Term
	reward   float64
}

// New returns a core-guided search on w, whose steps take about so many conflicts.
func New(w *tactic.Worker, budget int64) *Search {
	return &Search{Worker: w, budget: budget, schedule: search.Dynamic()}
}

// Resume implements [tactic.Resumer]. A goal that only assumes more keeps the cores.
func (c *Search) Resume(w *tactic.Worker, _ *tactic.Incumbent) bool {
	if c.sum == nil || c.isWhole || !c.sum.MoveTo(w) {
		return false
	}
	c.Worker = w
	return true
}

// Step implements [tactic.Tactic].
func (c *Search) Step() float64 {
	if !c.TakeTurn(c, name) {
		return 0
	}
	c.reward = 0
	if c.sum == nil {
		c.sum = c.NewLedger()
		c.stratum = c.nextStratum(model.MaxValue)
	}
	c.tighten()
	c.asked = c.asked[:0]
	for t := range c.sum.Terms() {
		if low, high := t.Range(c.S); t.Weight() >= c.stratum && !t.Waiting && low < high {
			c.asked = append(c.asked, t)
		}
	}
	switch outcome, core := c.ask(c.asked, c.budget); outcome {
	case search.Found:
		c.widen()
	case search.Refuted:
		if core = c.shrink(core); len(core.Terms()) > 0 && c.Rewind() == kernel.Fixpoint {
			c.exhaust(c.sum.Merge(core))
		}
		c.tighten()
	}
	return c.reward
}

func (c *Search) tighten() { c.reward = max(c.reward, c.sum.Tighten(name)) }

func (c *Search) ask(terms []*tactic.Term, budget int64) (search.Outcome, tactic.Core) {
	outcome, core := c.sum.Ask(terms, c.plan(budget), name)
	return c.keep(outcome), core
}

func (c *Search) plan(budget int64) search.Plan {
	const conflictTicks = 200_000 // on long sums the conflicts alone could take seconds
	return search.Plan{Policy: kernel.Policy{Guided: c.Seen != nil}, Schedule: c.schedule, Conflicts: budget, Ticks: budget * conflictTicks}
}

// keep submits what a dive has found.
func (c *Search) keep(outcome search.Outcome) search.Outcome {
	if outcome == search.Found {
		c.reward = max(c.reward, c.Submit(c.Solution(), name))
	}
	return outcome
}

// widen lets more terms be assumed, after a solution. New sums wait until then,
// so that the cores in between are disjoint.
func (c *Search) widen() {
	released := false
	for t := range c.sum.Terms() {
		released, t.Waiting = released || t.Waiting, false
	}
	if released {
		return
	}
	if c.stratum = c.nextStratum(c.stratum); c.stratum == 0 {
		// The terms are all at their least, so they say less than the total does.
		c.sum, c.stratum, c.isWhole = c.NewWholeLedger(), 1, true
	}
}

// nextStratum returns the least weight to assume after the present one, or 0 if no term is lighter.
func (c *Search) nextStratum(present int64) int64 {
	var heaviest int64
	for t := range c.sum.Terms() {
		if t.Weight() < present {
			heaviest = max(heaviest, t.Weight())
		}
	}
	return heaviest - heaviest/2
}

const (
	// A core of up to shrinkSize members is shrunk by leaving out each in turn,
	// for shrinkBudget conflicts.
	shrinkSize, shrinkBudget = 40, 10
	exhaustBudget            = 50
)

func (c *Search) shrink(core tactic.Core) tactic.Core {
	members := core.Terms()
	try := func(terms []*tactic.Term) bool {
		outcome, smaller := c.ask(terms, shrinkBudget)
		if outcome != search.Refuted || len(smaller.Terms()) == len(members) {
			return false
		}
		core, members = smaller, smaller.Terms()
		return true
	}
	// A core lists the latest assumption first, so each try reverses the order.
	for shrinking := true; shrinking && len(members) > 1; {
		shrinking = try(members)
	}
	if len(members) > shrinkSize {
		return core
	}
	for _, t := range members {
		rest := slices.DeleteFunc(core.Terms(), func(other *tactic.Term) bool { return other == t })
		if len(rest) > 0 && len(rest) < len(members) && !c.S.Stopped() {
			try(rest)
		}
	}
	return core
}

// exhaust raises the least value of a term on its own, by galloping.
func (c *Search) exhaust(t *tactic.Term) {
	low, high := t.Range(c.S)
	for step := int64(0); low < high && !c.S.Stopped(); {
		limit := low + min(step, int64(uint64(high-low-1)/2))
		if c.keep(c.sum.Probe(t, limit, c.plan(exhaustBudget))) == search.Refuted {
			low, step = limit+1, 2*min(step, model.MaxValue/4)+1
		} else {
			high = limit
		}
	}
}
