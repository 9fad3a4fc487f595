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
			w.sideways = append(w.sideways, w.chain...)
		}
		w.undo()
	}
	for _, next := range w.sideways {
		w.apply(next)
	}
	w.commit()
	w.raise(i)
}

// try begins a move that aims at node i. While that does harm, it goes on to
// repair what it broke.
func (w *Walker) try(i int32) {
	w.chain = w.chain[:0]
	for range 1 + w.random.IntN(longestChain) {
		next := w.propose(i)
		w.ticks += 20
		if next.v == 0 || slices.ContainsFunc(w.chain, func(done change) bool { return done.v == next.v }) {
			return
		}
		w.chain = append(w.chain, next)
		if w.apply(next); w.harm < 0 {
			return
		}
		if harmed := w.mostHarmed(); harmed >= 0 {
			i = harmed
		} else if w.gauges[i].violation == 0 {
			return
		}
	}
}

// apply sets a free variable. A rival that has the value gets the old one instead.
func (w *Walker) apply(next change) {
	rivals := w.rivals[next.v]
	if at := slices.IndexFunc(rivals, func(x model.View) bool { return x.Var == next.v }); at >= 0 {
		own := rivals[at]
		old, taken := w.values.Value(own), own.Coef*next.value+own.Offset
		if at = slices.IndexFunc(rivals, func(x model.View) bool { return w.values.Value(x) == taken }); at >= 0 && rivals[at].Var != next.v {
			if other := w.aim(rivals[at], old); other.v != 0 {
				w.set(other.v, other.value)
			}
		}
		w.ticks += int64(len(rivals))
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
