package lp

import (
	"fmt"

	"github.com/clingcon-go/clingcon-go/internal/cut"
)

// findWitnesses gives the columns their values in the solutions that the kernel is audited with.
func (r *Relaxation) findWitnesses() {
	for _, solution := range r.host.Audited() {
		box := cut.Box{Lo: make([]int64, len(r.Columns)), Hi: make([]int64, len(r.Columns))}
		for j, c := range r.Columns {
			switch {
			case c.Kind == Auxiliary:
				box.Hi[j] = 1
			case c.Kind == Integer:
				box.Lo[j] = solution.Value(c.Var.View())
				box.Hi[j] = box.Lo[j]
			case c.HoldsIn(&r.s.State, r.host, solution):
				box.Lo[j], box.Hi[j] = 1, 1
			}
		}
		for changed := true; changed; {
			changed = false
			for i := range r.Rows {
				changed = settle(&box, &r.Rows[i]) || changed
			}
		}
		r.witnesses = append(r.witnesses, box)
	}
}

// settle fixes an auxiliary column that a row leaves no choice, if there is one.
func settle(box *cut.Box, w *cut.Row) bool {
	least, most := box.Activity(w.Terms)
	for _, t := range w.Terms {
		size := max(t.Coef, -t.Coef)
		tooHigh, tooLow := least+size > w.Bound, w.Equation && most-size < w.Bound
		if j := t.Column; box.Lo[j] != box.Hi[j] && (tooHigh || tooLow) {
			if tooHigh == (t.Coef > 0) {
				box.Hi[j] = 0
			} else {
				box.Lo[j] = 1
			}
			return true
		}
	}
	return false
}

// audit panics if a row cuts off a witness.
func (r *Relaxation) audit(what string, w *cut.Row) {
	for _, box := range r.witnesses {
		if least, most := box.Activity(w.Terms); least > w.Bound || w.Equation && most < w.Bound {
			panic(fmt.Sprintf("lp: the %s %+v cuts off the solution %v", what, *w, box.Lo))
		}
	}
}
