package local

import (
	"cmp"
	"slices"

	"github.com/clingcon-go/clingcon-go/model"
)

// A move costs time in the number of tasks or boxes, so larger constraints are left to other tactics.
const mostTasks, mostBoxes = 300, 150

// overloadNode has the start, duration and demand of each task, and then the capacity.
func overloadNode(resource model.Cumulative) (node, bool) {
	c := node{kind: overload}
	for _, t := range resource.Tasks {
		c.terms = append(c.terms, t.Start, t.Duration, t.Demand)
	}
	c.terms = append(c.terms, resource.Capacity)
	return c, len(resource.Tasks) <= mostTasks
}

// addPairs adds a node for each pair of boxes, so that each has its own weight.
// It has the presence of both, and then for each axis their origins and sizes.
func (n *Network) addPairs(c model.NoOverlap, when model.Lit) (supported bool) {
	if len(c.Boxes) > mostBoxes {
		return false
	}
	for i, a := range c.Boxes {
		for _, b := range c.Boxes[:i] {
			terms := []model.View{a.Present.View(), b.Present.View()}
			for axis := range a.Origin {
				terms = append(terms, a.Origin[axis], a.Size[axis], b.Origin[axis], b.Size[axis])
			}
			n.nodes = append(n.nodes, node{kind: apart, terms: terms, when: when})
		}
	}
	return true
}

func (n *Network) addInverse(c model.Inverse, when model.Lit) (supported bool) {
	for i, x := range c.Forward {
		n.nodes = append(n.nodes, node{kind: element, terms: append([]model.View{x}, c.Backward...), result: model.Const(int64(i)), when: when})
	}
	return len(c.Forward) == len(c.Backward) && len(c.Forward) <= mostTasks
}

// excess returns how far a global constraint is from holding.
func (s *state) excess(c *node) int64 {
	s.ticks += int64(2 * len(c.terms))
	switch c.kind {
	case tour:
		return s.strays(c.terms, c.constant == 1)
	case overload:
		area, _ := s.overloaded(c.terms)
		return area
	case reached, acyclic:
		return s.stranded(c)
	case apart:
		return s.overlap(c.terms)
	}
	rejections, _ := s.rejections(c)
	return rejections
}

// strays counts the nodes that should be on the cycle through the first, and are not.
func (s *state) strays(next []model.View, partial bool) int64 {
	first, members := int64(0), int64(0)
	for i, x := range slices.Backward(next) {
		if loops := s.values.Value(x) == int64(i); !partial || !loops {
			first, members = int64(i), members+1
		}
	}
	at := first
	for visited := int64(1); visited <= members; visited++ {
		to := s.values.Value(next[at])
		if to < 0 || to >= int64(len(next)) || to == at {
			return members - visited + 1
		}
		if at = to; at == first {
			return members - visited
		}
	}
	return truth(members > 0)
}

type event struct{ time, change int64 }

// overloaded returns the area of the profile above the capacity, and the time of its highest point.
func (s *state) overloaded(terms []model.View) (area, peak int64) {
	capacity := s.values.Value(terms[len(terms)-1])
	area, s.events = max(-capacity, 0), s.events[:0]
	for ; len(terms) > 1; terms = terms[3:] {
		start, duration, demand := s.values.Value(terms[0]), s.values.Value(terms[1]), s.values.Value(terms[2])
		if duration > 0 && demand > 0 {
			s.events = append(s.events, event{start, demand}, event{start + duration, -demand})
		}
		area += truth(duration < 0 || demand < 0)
	}
	slices.SortFunc(s.events, func(a, b event) int { return cmp.Compare(a.time, b.time) })
	s.ticks += int64(8 * len(s.events))
	var load, highest int64
	for i, e := range s.events {
		if load += e.change; load > capacity && i+1 < len(s.events) && s.events[i+1].time > e.time {
			area += (load - capacity) * (s.events[i+1].time - e.time)
			if load > highest {
				highest, peak = load, e.time
			}
		}
	}
	return area, peak
}

// overlap returns the least distance by which one of two boxes would have to move.
func (s *state) overlap(terms []model.View) int64 {
	value := s.values.Value
	if value(terms[0]) == 0 || value(terms[1]) == 0 {
		return 0
	}
	least := model.MaxValue
	for axis := terms[2:]; len(axis) > 0; axis = axis[4:] {
		a, b := value(axis[0]), value(axis[2])
		least = min(least, a+value(axis[1])-b, b+value(axis[3])-a)
	}
	return max(least, 0)
}

// rejections counts the symbols that the automaton has to pass over, and an end
// in a state that does not accept. It also returns the position of the first.
func (s *state) rejections(c *node) (count int64, first int) {
	at := c.automaton.Start
	first = len(c.terms) - 1
	for i, x := range c.terms {
		if row, symbol := c.automaton.Next[at], s.values.Value(x); uint64(symbol) < uint64(len(row)) && row[symbol] >= 0 {
			at = row[symbol]
		} else {
			count, first = count+1, min(first, i)
		}
	}
	return count + truth(!c.automaton.Accepting[at]), first
}

// unload returns a change that puts a task of the highest point next to another.
func (w *Walker) unload(c *node) change {
	_, peak := w.overloaded(c.terms)
	tasks, value := len(c.terms)/3, w.values.Value
	for range 4 * tasks {
		t, other := c.terms[3*w.random.IntN(tasks):], c.terms[3*w.random.IntN(tasks):]
		switch {
		case value(t[0]) > peak || value(t[0])+value(t[1]) <= peak || value(t[2]) == 0:
		case w.isFixed(t[0]) || !w.isFixed(t[2]) && w.random.IntN(2) == 0:
			return w.aim(t[2], value(t[2])-1)
		case w.random.IntN(2) == 0:
			return w.aim(t[0], value(other[0])+value(other[1]))
		default:
			return w.aim(t[0], value(other[0])-value(t[1]))
		}
	}
	return w.stir(w.pickInput(c))
}

// separate returns a change that puts one box right before or after the other.
func (w *Walker) separate(c *node) change {
	axes, value := len(c.terms)/4, w.values.Value
	if axes == 0 || w.random.IntN(4) == 0 {
		return w.stir(w.pickInput(c))
	}
	axis, side := c.terms[2+4*w.random.IntN(axes):], 2*w.random.IntN(2)
	own, other := axis[side:], axis[2-side:]
	if w.random.IntN(2) == 0 {
		return w.aim(own[0], value(other[0])+value(other[1]))
	}
	return w.aim(own[0], value(other[0])-value(own[1]))
}

// respell returns a change of a symbol at or shortly before the first that is rejected.
func (w *Walker) respell(c *node) change {
	_, at := w.rejections(c)
	if at < 0 {
		return change{}
	}
	return w.stir(c.terms[at-w.random.IntN(1+w.random.IntN(at+1))])
}
