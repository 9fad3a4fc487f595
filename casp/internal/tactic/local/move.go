package local

import (
	"slices"

	"github.com/clingcon-go/clingcon-go/model"
)

// longestChain is the most changes that one move applies.
const longestChain = 10

// step makes a move that aims at node i and does good. Failing that, it raises
// the weight of the node, and makes a move that does no harm if it saw one.
func (w *Walker) step(i int32) {
	w.sideways = w.sideways[:0]
	for range w.tries {
		if w.try(i); w.harm < 0 {
			w.commit()
			return
		}
		if w.harm == 0 && len(w.sideways) == 0 {
			w.sideways = w.moved(w.sideways)
		}
		w.undo()
	}
	for _, next := range w.sideways {
		w.set(next.v, next.value)
	}
	w.settle()
	w.commit()
	w.raise(i)
}

// moved appends the free variables that the move on trial has changed.
func (w *Walker) moved(changes []change) []change {
	for _, saved := range w.savedValues {
		if w.isSettable(saved.v) {
			changes = append(changes, change{saved.v, w.values[saved.v]})
		}
	}
	return changes
}

// try begins a move that aims at node i. While that does harm, it goes on to
// repair what it broke.
func (w *Walker) try(i int32) {
	w.chain = w.chain[:0]
	length := 1
	if !w.staysNear {
		length += w.random.IntN(longestChain)
	}
	for range length {
		if !w.extend(w.propose(i)) || w.harm < 0 {
			return
		}
		if harmed := w.mostHarmed(); harmed >= 0 {
			i = harmed
		} else if w.gauges[i].violation == 0 {
			return
		}
	}
}

// extend adds a change to the move, unless that has already changed its variable.
func (w *Walker) extend(next change) bool {
	w.ticks += 20
	if next.v == 0 || slices.ContainsFunc(w.chain, func(done change) bool { return done.v == next.v }) {
		return false
	}
	w.chain = append(w.chain, next)
	w.apply(next)
	return true
}

// apply makes a change to a free variable, and settles what follows.
func (w *Walker) apply(next change) {
	if len(w.orders) > 0 && w.seats[next.v].order != nil {
		w.reorder(w.seats[next.v], next.value)
		w.settle()
		return
	}
	rivals := w.rivals[next.v]
	if at := slices.IndexFunc(rivals, func(x model.View) bool { return x.Var == next.v }); at >= 0 {
		w.takeValue(rivals, at, rivals[at].Coef*next.value+rivals[at].Offset)
	}
	w.set(next.v, next.value)
	w.settle()
}

// mostHarmed returns a node that the move has made much worse, or -1.
func (w *Walker) mostHarmed() int32 {
	worst, most := int32(-1), 0.0
	for _, saved := range w.savedGauges {
		if g := &w.gauges[saved.node]; g.violation > saved.violation {
			if harm := g.weight * float64(g.violation-saved.violation) * w.random.Float64(); harm > most {
				worst, most = saved.node, harm
			}
		}
	}
	w.ticks += int64(len(w.savedGauges))
	return worst
}

func (w *Walker) raise(i int32) {
	const limit = 1e30
	w.gauges[i].weight += w.bump * w.units[i]
	if w.bump *= w.growth; w.bump < limit {
		return
	}
	for j := range w.gauges {
		w.gauges[j].weight /= w.bump
	}
	w.bump = 1
}
