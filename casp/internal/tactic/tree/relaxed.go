package tree

import (
	"math"

	"github.com/clingcon-go/clingcon-go/casp/internal/kernel"
	"github.com/clingcon-go/clingcon-go/casp/internal/propagator/lp"
	"github.com/clingcon-go/clingcon-go/casp/internal/tactic"
	"github.com/clingcon-go/clingcon-go/model"
)

// publish puts the relaxation's solution on the board, for neighbourhoods to lean towards.
func (r *Search) publish() {
	const nearly = 0.1
	integers, booleans := map[kernel.Var]float64{}, map[kernel.Lit]float64{}
	for _, j := range r.lp.Open {
		switch c, x := &r.lp.Columns[j], r.lp.X[j]; c.Kind {
		case lp.Integer:
			integers[c.Var], integers[c.Var.Neg()] = x, -x
		case lp.Boolean:
			booleans[c.Lit], booleans[c.Lit.Not()] = x, 1-x
		}
	}
	count := len(r.Model.Domains)
	point := &tactic.Relaxed{Rounded: make(model.Assignment, count), IsFractional: make([]bool, count)}
	for v := range count {
		x := r.Operand(model.Var(v).View())
		lo, hi := x.Bounds()
		value, isKnown := booleans[x.Lit]
		if !x.IsBoolean {
			value, isKnown = integers[x.View.Var]
			value = float64(x.View.Scale)*value + float64(x.View.Offset)
		}
		point.Rounded[v] = min(max(int64(math.Round(value)), lo), hi)
		point.IsFractional[v] = lo < hi && (!isKnown || math.Abs(value-math.Round(value)) > nearly)
	}
	r.S.Spend(20 * int64(len(r.lp.Open)+count))
	r.Board.Relaxed.Store(point)
}
