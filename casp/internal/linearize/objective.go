package linearize

import (
	"github.com/clingcon-go/clingcon-go/casp/internal/kernel"
	"github.com/clingcon-go/clingcon-go/casp/internal/load"
	"github.com/clingcon-go/clingcon-go/casp/internal/propagator/lp"
	"github.com/clingcon-go/clingcon-go/internal/exact"
	"github.com/clingcon-go/clingcon-go/model"
)

// objective sets the costs. It returns the constraint that defines the total by
// them, whose long row the program can do without, or -1.
func (b *builder) objective(o *load.Objective) (definition int) {
	if o == nil {
		b.p.Objective = lp.Objective{Step: 1, Total: kernel.Const(0)}
		return -1
	}
	if o.Real != nil {
		b.p.Objective = lp.Objective{Total: o.Total, Real: new(b.realSumOf(&o.Real.Cost).row(false)), Scale: o.Real.Scale}
		return -1
	}
	// This holds whatever becomes of the costs.
	b.p.Objective = lp.Objective{Step: 1, Offset: b.s.Lower(o.Total), Total: o.Total}
	b.sumOf(1, o.Costs)
	row, ok := b.sum.AtMost(0)
	if !ok {
		if b.isPartial = true; !b.s.HasProof() {
			b.wideObjective(o)
		}
		return -1
	}
	if len(row.Terms) == 0 {
		return -1
	}
	step := int64(0)
	for _, t := range row.Terms {
		step = exact.GCD(step, t.Coef)
	}
	for i := range row.Terms {
		row.Terms[i].Coef /= step
	}
	b.p.Objective = lp.Objective{Costs: row.Terms, Step: step, Offset: -row.Bound, Total: o.Total, Line: o.Line}
	if i := o.Total.Var.Index(); i < len(b.integers) && b.integers[i] != 0 || b.p.IsMixed() {
		return -1
	}
	return b.onlyConstraintOn(o.Total.Var)
}

// onlyConstraintOn returns the equation that is the only constraint on x, or -1.
func (b *builder) onlyConstraintOn(x kernel.Var) int {
	only, count := -1, 0
	for i, p := range b.Model.Constraints {
		model.Scope(p.Constraint, func(v model.View) {
			if v.Coef != 0 && !b.IsBoolean(v.Var) && b.View(v.Var.View()).Var.Index() == x.Index() {
				only, count = i, count+1
			}
		})
	}
	if count != 1 || x.Index() == 0 {
		return -1
	}
	if c, ok := b.Model.Constraints[only].Constraint.(model.Linear); !ok || c.Relation != model.Equal {
		return -1
	}
	return only
}
