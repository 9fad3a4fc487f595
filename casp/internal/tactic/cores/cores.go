// Package cores raises the lower bound: it assumes that every term of the
// objective is at its least, and rewrites the objective by each set of terms that
// cannot be (Gange et al., "Core-Guided and Core-Boosted Search for CP", 2020).
package cores

import (
	"slices"

	"github.com/clingcon-go/clingcon-go/casp/internal/kernel"
	"github.com/clingcon-go/clingcon-go/casp/internal/search"
	"github.com/clingcon-go/clingcon-go/casp/internal/tactic"
	"github.com/clingcon-go/clingcon-go/internal/proof"
)

const name = "cores"

// A Search is one core-guided search.
type Search struct {
	*tactic.Worker
	sum reformulation
	// stratum is the least weight of a term that is assumed.
	stratum  int64
	budget   int64
	schedule search.Schedule
	// asked has the term behind each assumption that follows the given ones.
	asked   []*term
	assumed []kernel.Fact
	reward  float64
}

// New returns a core-guided search on w, whose steps take about so many conflicts.
func New(w *tactic.Worker, budget int64) *Search {
	return &Search{Worker: w, budget: budget, schedule: search.Dynamic()}
}

// Step implements [tactic.Tactic].
func (c *Search) Step() float64 {
	if !c.TakeTurn(c, name) {
		return 0
	}
	c.reward, c.S.Guided = 0, c.Seen != nil
	if c.sum.terms == nil {
		c.sum = newReformulation(c.S, c.Objective())
		c.stratum = c.sum.nextStratum(maxWeight)
	}
	c.tighten()
	c.asked = c.asked[:0]
	for _, t := range c.sum.terms {
		if t.weight >= c.stratum && !t.waiting && t.low < t.high(c.S) {
			c.asked = append(c.asked, t)
		}
	}
	switch outcome, core := c.ask(c.asked, c.budget); outcome {
	case search.Found:
		c.widen()
	case search.Refuted:
		c.reformulate(core)
		c.tighten()
	}
	return c.reward
}

// A member of a core is a term, and the value that it would have to reach.
type member struct {
	*term
	reach int64
	// line is the proof's nogood for the whole core.
	line proof.ID
}

// ask assumes that the terms are at their least.
func (c *Search) ask(terms []*term, budget int64) (search.Outcome, []member) {
	c.assumed = append(c.assumed[:0], c.Given...)
	for _, t := range terms {
		c.assumed = append(c.assumed, t.atMost(c.S, t.low))
	}
	outcome := c.dive(budget)
	if outcome != search.Refuted {
		return outcome, nil
	}
	var core []member
	line := c.logRefutation()
	for _, assumed := range c.Core() {
		if i := assumed.Index - len(c.Given); i >= 0 {
			core = append(core, member{terms[i], terms[i].beyond(assumed.Fact), line})
		}
	}
	if len(core) == 0 {
		c.Conclude(c.Refutation(), name)
	}
	return outcome, core
}

// logRefutation writes that of the last dive to the proof, if there is one.
func (c *Search) logRefutation() proof.ID {
	if !c.S.HasProof() {
		return proof.None
	}
	return c.Refutation().Line()
}

func (c *Search) dive(budget int64) search.Outcome {
	const conflictTicks = 200_000 // on long sums the conflicts alone could take seconds
	outcome := c.Dive(search.Plan{Assumptions: c.assumed, Schedule: c.schedule, Conflicts: budget, Ticks: budget * conflictTicks})
	if outcome == search.Found {
		c.reward = max(c.reward, c.Submit(c.Solution(), name))
	}
	return outcome
}

// widen lets more terms be assumed, after a solution. New sums wait until then,
// so that the cores in between are disjoint.
func (c *Search) widen() {
	if c.sum.release() {
		return
	}
	if next := c.sum.nextStratum(c.stratum); next > 0 {
		c.stratum = next
		return
	}
	// The terms are all at their least, so they say less than the total does.
	c.sum, c.stratum = wholeObjective(c.S, c.Objective(), c.Board.Lower()), 1
}

// reformulate moves the weight that the members of a core share to their sum.
func (c *Search) reformulate(core []member) {
	core = c.shrink(core)
	if len(core) == 0 {
		return
	}
	if c.Rewind() == kernel.Fixpoint {
		c.exhaust(c.sum.merge(c.S, core))
	}
}

const (
	// A core of up to shrinkSize members is shrunk by leaving out each in turn,
	// for shrinkBudget conflicts.
	shrinkSize, shrinkBudget = 40, 10
	exhaustBudget            = 50
)

func (c *Search) shrink(core []member) []member {
	try := func(members []member) bool {
		terms := make([]*term, len(members))
		for i, m := range members {
			terms[i] = m.term
		}
		outcome, smaller := c.ask(terms, shrinkBudget)
		if outcome != search.Refuted || len(smaller) == len(core) {
			return false
		}
		core = smaller
		return true
	}
	// A core lists the latest assumption first, so each try reverses the order.
	for shrinking := true; shrinking && len(core) > 1; {
		shrinking = try(core)
	}
	if len(core) > shrinkSize {
		return core
	}
	for _, m := range slices.Clone(core) {
		rest := slices.DeleteFunc(slices.Clone(core), func(other member) bool { return other.term == m.term })
		if len(rest) > 0 && len(rest) < len(core) && !c.S.Stopped() {
			try(rest)
		}
	}
	return core
}

// exhaust raises the least value of a term on its own, by galloping.
func (c *Search) exhaust(t *term) {
	for step, high := int64(0), t.high(c.S); t.low < high && !c.S.Stopped(); {
		limit := t.low + min(step, int64(uint64(high-t.low-1)/2))
		c.assumed = append(append(c.assumed[:0], c.Given...), t.atMost(c.S, limit))
		if c.dive(exhaustBudget) == search.Refuted {
			c.logRefutation()
			t.low, step = limit+1, 2*min(step, maxWeight/4)+1
		} else {
			high = limit
		}
	}
}

// tighten shares the bound that the terms add up to, and tells the kernel what
// follows for each term.
func (c *Search) tighten() {
	s := c.S
	lower := c.sum.lower(s)
	c.reward = max(c.reward, c.ProveBy(lower, c.sum.line, name))
	if !c.Board.Disposable || c.Seen == nil {
		return
	}
	gap := c.Board.Cost(c.Seen) - 1 - lower
	for _, t := range c.sum.terms {
		c.require(t.atMost(s, t.low-1).Not())
		if c.Board.Final && gap >= 0 && t.weight > 0 && gap/t.weight < t.high(s)-t.low {
			c.require(t.atMost(s, t.low+gap/t.weight))
		}
	}
}

func (c *Search) require(f kernel.Fact) {
	if f != kernel.Holds(kernel.True) {
		c.S.Backtrack(0)
		c.S.By(c.sum.line, func() { c.S.Require(f) })
	}
}
