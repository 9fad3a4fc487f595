// Package failure is failure-directed search, for proofs about schedules. It splits the windows of tasks, and takes first
// the splits that have lately failed soonest, with the side that fails first (Vilím, Laborie and Shaw, "Failure-Directed
// Search for Constraint-Based Scheduling", 2015; Heinz, Vilím and Hanzálek, "Reinforcement Learning for Search Tree
// Size Minimization in Constraint Programming", 2025). Here each failure is also learned from.
package failure

import (
	"cmp"
	"slices"

	"github.com/clingcon-go/clingcon-go/casp/internal/kernel"
	"github.com/clingcon-go/clingcon-go/casp/internal/search"
	"github.com/clingcon-go/clingcon-go/casp/internal/structure"
	"github.com/clingcon-go/clingcon-go/casp/internal/tactic"
)

const name = "failure"

// A Search needs a final goal that minimises, and a solution.
type Search struct {
	*tactic.Worker
	schedule *structure.Schedule
	plan     search.Plan
	// choices has the best rated first.
	choices []choice
	// taken is the index of the one that was decided last, or -1. Its side began at a step of the trail and a count of conflicts.
	taken, side, step int
	conflicts         int64
	// next is an index before which all are decided, until the next conflict.
	next int
}

// A choice is a fact and its negation. A side is rated 0 if it always fails, and else by how little it prunes.
type choice struct {
	fact    kernel.Fact
	ratings [2]float64
}

func (c *choice) rating() float64 { return c.ratings[0] + c.ratings[1] }

// New returns a search on w, whose steps take about so many conflicts.
func New(w *tactic.Worker, schedule *structure.Schedule, conflicts int64) *Search {
	r := &Search{Worker: w, schedule: schedule}
	r.plan = search.Plan{Policy: kernel.Policy{Frozen: true}, Guide: r, Schedule: search.Luby(conflicts / 3), Conflicts: conflicts, Ticks: 100_000 * conflicts}
	return r
}

// Step implements [tactic.Tactic].
func (r *Search) Step() float64 {
	if !r.TakeTurn(r, name) {
		return 0
	}
	if r.choices == nil {
		r.split()
	}
	r.taken, r.next = -1, 0
	switch r.Dive(r.plan) {
	case search.Found:
		return r.Submit(r.Solution(), name)
	case search.Refuted:
		return r.Conclude(r.Refutation(), name)
	}
	return r.ShareBound(name)
}

// split makes choices of the modes, and of times within each window that lie a part of the duration apart.
func (r *Search) split() {
	const mostSplits, spacing = 24, 0.3
	add := func(f kernel.Fact) { r.choices = append(r.choices, choice{f, [2]float64{1, 1}}) }
	for _, a := range r.schedule.Activities {
		if len(a.Modes[0].Uses) == 0 {
			continue
		}
		start := r.Operand(a.Start)
		lo, hi := start.Bounds()
		stride := max(1, int64(spacing*float64(a.Modes[0].Uses[0].Duration)), int64(uint64(hi-lo)/mostSplits))
		for time := lo + stride/2; time < hi; time += stride {
			add(start.Leq(time))
		}
		for _, c := range a.Modes[0].Choices {
			x := r.Operand(c.X)
			for _, value := range r.values(a, c) {
				add(x.Leq(value))
			}
		}
	}
	r.Rand.Shuffle(len(r.choices), func(i, j int) { r.choices[i], r.choices[j] = r.choices[j], r.choices[i] })
}

// values returns those that the modes of an activity give to the variable of a choice, but the greatest.
func (r *Search) values(a structure.Activity, of structure.Choice) (values []int64) {
	for _, m := range a.Modes {
		values = append(values, m.Choices[slices.IndexFunc(m.Choices, func(c structure.Choice) bool { return c.X == of.X })].Value)
	}
	slices.Sort(values)
	values = slices.Compact(values)
	return values[:len(values)-1]
}

// Advise implements [load.Adviser].
func (r *Search) Advise() (kernel.Fact, bool) {
	s := r.S
	if r.taken >= 0 {
		r.rate()
	}
	if s.Conflicts() != r.conflicts || s.Level() == 0 {
		r.next, r.conflicts = 0, s.Conflicts()
	}
	from := r.next
	for ; r.next < len(r.choices); r.next++ {
		if c := &r.choices[r.next]; !s.Entailed(c.fact) && !s.Entailed(c.fact.Not()) {
			s.Spend(int64(r.next-from) / 3)
			if r.taken, r.side, r.step = r.next, 0, s.Steps(); c.ratings[1] < c.ratings[0] {
				r.side = 1
				return c.fact.Not(), true
			}
			return c.fact, true
		}
	}
	return kernel.Fact{}, false
}

// rate takes in what came of the last decision, and moves its choice to its new place.
func (r *Search) rate() {
	const agility = 0.03
	c, own := r.choices[r.taken], 0.0
	if r.S.Conflicts() == r.conflicts {
		own = 1 + 10/float64(10+max(0, r.S.Steps()-r.step))
	}
	c.ratings[r.side] += agility * (own - c.ratings[r.side])
	r.choices = slices.Delete(r.choices, r.taken, r.taken+1)
	at, _ := slices.BinarySearchFunc(r.choices, c.rating(), func(other choice, rating float64) int { return cmp.Compare(other.rating(), rating) })
	r.choices, r.next, r.taken = slices.Insert(r.choices, at, c), min(r.next, at), -1
	r.S.Spend(int64(20 + len(r.choices)/16))
}
