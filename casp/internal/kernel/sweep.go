package kernel

import (
	"slices"

	"github.com/clingcon-go/clingcon-go/internal/graph"
)

// Moves are passed on first come, first served. Along a chain of precedences
// that all move at once, this takes a wave for each link. A sweep goes through
// the chain in its own order instead: forwards for the lower bounds, and
// backwards for the upper ones (Goldberg and Radzik, "A Heuristic Improvement
// of the Bellman-Ford Algorithm", 1993).

// sweepCost returns the number of steps in one propagation that call for a sweep.
func (s *Solver) sweepCost() int {
	return len(s.bools) + 4*len(s.lower) + len(s.onBound.pool) + len(s.arcs) + 1<<10
}

// sweep returns false on a conflict.
func (s *Solver) sweep() bool {
	order := s.flowOrder()
	// A chain of equations has no direction, so it may take further passes.
	const passes = 8
	for pass, before := 0, -1; pass < passes && (pass < 2 || len(s.trail) > before); pass++ {
		before = len(s.trail)
		slices.Reverse(order)
		for _, node := range order {
			if !s.visit(node) {
				return false
			}
		}
	}
	return true
}

// visit passes on the moves of an integer, or runs a propagator that is due.
func (s *Solver) visit(node int32) bool {
	if !s.propagateLiterals() {
		return false
	}
	if id := ID(int(node) - len(s.ints)); id >= 0 {
		return !s.propagators[id].scheduled || s.run(id)
	}
	for _, x := range [...]Var{Var(2 * node), Var(2*node + 1)} {
		if s.sides[x].announced != s.lower[x] && (!s.announce(x) || !s.propagateLiterals() || !s.runShort(x)) {
			return false
		}
	}
	return true
}

// runShort runs the short stateless propagators that x has woken. The two halves
// of an equation may be far apart in the order.
func (s *Solver) runShort(x Var) bool {
	const short = 8
	for _, sub := range s.onBound.of(int32(x)) {
		id := s.subscriber(sub)
		if p := &s.propagators[id]; p.stateless && p.scheduled && p.size <= short && !s.run(id) {
			return false
		}
	}
	return true
}

// subscriber returns the propagator behind a subscription to a bound.
func (s *Solver) subscriber(sub subscription) ID {
	if sub.action > 0 {
		return s.counters[sub.target].owner
	}
	return ID(sub.target)
}

// flowOrder returns the integers and the stateless propagators, numbered in that
// order, each after those to which it passes lower bounds.
func (s *Solver) flowOrder() (order []int32) {
	flow := graph.NewLists(len(s.ints)+len(s.propagators), s.flowEdges)
	components := graph.NewComponents(flow.Nodes(), func(node, i int32) (int32, bool) {
		if next := flow.Of(node); int(i) < len(next) {
			return next[i], true
		}
		return 0, false
	})
	collect := func(nodes []int32) {
		for _, node := range slices.Backward(nodes) {
			order = append(order, node)
		}
	}
	for node := range int32(flow.Nodes()) {
		if int(node) < len(s.ints) || len(flow.Of(node)) > 0 {
			components.From(node, collect)
		}
	}
	s.stats.Ticks += 8 * int64(flow.Nodes()+flow.Len())
	return order
}

// flowEdges takes it that a propagator which reads an upper bound may raise the lower one.
func (s *Solver) flowEdges(add func(from, to int32)) {
	for x := range Var(len(s.lower)) {
		node := int32(x.Index())
		for _, a := range s.outgoing.of(int32(x)) {
			if !x.negated() && !a.to.negated() && s.IsTrue(a.condition) {
				add(node, int32(a.to.Index()))
			}
		}
		for _, sub := range s.onBound.of(int32(x)) {
			id := s.subscriber(sub)
			switch other := int32(len(s.ints)) + int32(id); {
			case !s.propagators[id].stateless:
			case x.negated():
				add(other, node)
			default:
				add(node, other)
			}
		}
	}
}
