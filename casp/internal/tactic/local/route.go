package local

import (
	"cmp"
	"slices"

	"github.com/clingcon-go/clingcon-go/model"
)

func (s *state) successor(o *order, i int64) int64   { return s.values.Value(o.next[i]) }
func (s *state) predecessor(o *order, j int64) int64 { return s.values[o.previous+model.Var(j)] }

func (s *state) join(o *order, i, j int64) {
	if x := o.next[i]; !s.isFixed(x) {
		s.set(x.Var, (j-x.Offset)*x.Coef)
	}
	s.set(o.previous+model.Var(j), i)
}

// reorder makes a change to an order, along with what keeps it one.
func (w *Walker) reorder(at seat, value int64) {
	o := at.order
	i, j := value, at.index
	if x := o.next[at.index]; !at.isPrevious {
		i, j = at.index, x.Coef*value+x.Offset
	}
	if w.staysNear && o.carries() && w.random.IntN(4) > 0 {
		i, j = w.shortCut(at, i)
	}
	old, rival := w.successor(o, i), w.predecessor(o, j)
	if old == j || o.isCircuit && i == j || w.isFixed(o.next[i]) || w.isFixed(o.next[rival]) {
		return
	}
	if !o.isCircuit {
		w.join(o, i, j)
		w.join(o, rival, old)
		return
	}
	length := w.random.IntN(1 + w.random.IntN(3))
	if w.random.IntN(8) == 0 {
		length = w.random.IntN(len(o.next))
	}
	switch w.random.IntN(5) {
	case 0:
		w.reverse(o, i, j)
	case 1, 2:
		last := j
		for ; length > 0 && w.successor(o, last) != i; length-- {
			last = w.successor(o, last)
		}
		w.relocate(o, j, last, i)
	default:
		first := i
		for ; length > 0 && w.predecessor(o, first) != j; length-- {
			first = w.predecessor(o, first)
		}
		w.relocate(o, first, i, rival)
	}
}

// relocate moves a stretch of a circuit to behind a node outside it (Or, 1976).
func (w *Walker) relocate(o *order, first, last, behind int64) {
	before, after, ahead := w.predecessor(o, first), w.successor(o, last), w.successor(o, behind)
	if before != behind && !w.isFixed(o.next[before]) && !w.isFixed(o.next[last]) {
		w.join(o, before, after)
		w.join(o, behind, first)
		w.join(o, last, ahead)
	}
}

// reverse turns the stretch from after i up to j round, so that j follows i (Croes, 1958).
func (w *Walker) reverse(o *order, i, j int64) {
	at, target := w.successor(o, i), w.successor(o, j)
	if target == i {
		return
	}
	for k := i; k != target; k = w.successor(o, k) {
		if w.ticks += 2; w.isFixed(o.next[k]) {
			return
		}
	}
	for target != j {
		next := w.successor(o, at)
		w.join(o, at, target)
		at, target = next, at
	}
	w.join(o, i, j)
}

// takeValue gives one of some rivals a value that another may have. Then the two
// swap or, at times, all that lies between them moves as well: a sequence may be
// written by the position of each job, or by the job at each position.
func (w *Walker) takeValue(rivals []model.View, at int, taken int64) {
	old := w.values.Value(rivals[at])
	holder := slices.IndexFunc(rivals, func(x model.View) bool { return w.values.Value(x) == taken })
	w.ticks += int64(len(rivals))
	if holder < 0 || holder == at {
		return
	}
	stretch := rivals[min(at, holder) : max(at, holder)+1]
	switch way := w.random.IntN(8); {
	case !w.slides || way > 3:
		w.give(rivals[holder], old)
	case way == 0: // the stretch is reversed
		for i, x := range stretch[:len(stretch)/2] {
			w.swap(x, stretch[len(stretch)-1-i])
		}
	case way == 1: // the value moves along the stretch
		for step := cmp.Compare(at, holder); holder != at; holder += step {
			w.swap(rivals[holder], rivals[holder+step])
		}
	default: // the values in between move up by one
		for _, x := range rivals {
			if v := w.values.Value(x); min(old, taken) <= v && v <= max(old, taken) {
				w.give(x, v+int64(cmp.Compare(old, taken)))
			}
		}
	}
}

func (w *Walker) give(x model.View, value int64) {
	if next := w.aim(x, value); next.v != 0 {
		w.set(next.v, next.value)
	}
}

func (w *Walker) swap(x, y model.View) {
	value := w.values.Value(x)
	w.give(x, w.values.Value(y))
	w.give(y, value)
}
