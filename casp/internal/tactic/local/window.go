package local

import (
	"cmp"
	"slices"
)

// A circuit that carries something with bounds, as a tour with time windows does,
// has each node near one place. Most far moves are then in vain, and a node that
// is late needs a short cut anywhere on the way to it.

// carriers returns the elements that read a value of each node along a circuit.
func (n *Network) carriers(o *order) []*node {
	var carriers []*node
	for i := range n.nodes {
		if c := &n.nodes[i]; o.isCircuit && c.follows && n.seats[c.terms[0].Var].order == o && len(c.terms) == len(o.next)+1 {
			carriers = append(carriers, c)
		}
	}
	return carriers
}

func (o *order) carries() bool { return len(o.carriers) > 0 }

// sortByWindows sorts nodes by the middle of the bounds of something that is taken to grow along the circuit.
func (w *Walker) sortByWindows(o *order, nodes []int64) {
	c := o.carriers[w.random.IntN(len(o.carriers))]
	middle := func(i int64) int64 {
		lo, hi := w.bounds(c.terms[1+i])
		return lo/2 + hi/2
	}
	slices.SortStableFunc(nodes, func(i, j int64) int { return cmp.Compare(middle(i), middle(j)) })
	if !w.seats[c.terms[0].Var].isPrevious { // each node reads from its successor
		slices.Reverse(nodes)
	}
}

// shortCut returns two nodes that are a few steps apart, on the way by which a value reaches a seat.
func (w *Walker) shortCut(at seat, from int64) (i, j int64) {
	const upstream, apart = 20, 12
	i = w.along(at.order, from, w.random.IntN(upstream), at.isPrevious)
	return i, w.along(at.order, i, 2+w.random.IntN(1+w.random.IntN(apart)), w.random.IntN(2) == 0)
}

func (w *Walker) along(o *order, i int64, steps int, backwards bool) int64 {
	w.ticks += int64(steps)
	for range steps {
		if backwards {
			i = w.predecessor(o, i)
		} else {
			i = w.successor(o, i)
		}
	}
	return i
}
