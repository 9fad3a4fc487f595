package presolve

import (
	"github.com/clingcon-go/clingcon-go/internal/exact"
	"github.com/clingcon-go/clingcon-go/model"
)

// asConjunction restates a product of two weighted literals as a weight times a new literal,
// which it defines. The result then needs no integer, and equal conjunctions can be merged.
func (p *presolver) asConjunction(c model.Product) (equation model.Linear, ok bool) {
	a, aWeight, aFits := p.asWeightedLiteral(c.X)
	b, bWeight, bFits := p.asWeightedLiteral(c.Y)
	if !aFits || !bFits {
		return equation, false
	}
	both := p.newVariable(booleanDomain)
	p.post(model.Posted{Constraint: model.Clause{Lits: []model.Lit{a.Not(), b.Not()}}, If: both.Lit().Not(), Iff: true})
	return model.Linear{Terms: []model.View{both.Times(aWeight * bWeight), c.Result.Neg()}, Relation: model.Equal}, true
}

// asWeightedLiteral reports whether x is a small weight if an open literal is true, and else 0.
func (p *presolver) asWeightedLiteral(x model.View) (l model.Lit, weight int64, ok bool) {
	const small = 1 << 30
	switch {
	case x.Coef == 0 || exact.Abs(x.Coef) > small || !p.boolean(x.Var) || p.fixed(x.Var):
		return l, 0, false
	case x.Offset == 0:
		return x.Var.Lit(), x.Coef, true
	}
	return x.Var.Lit().Not(), x.Offset, x.Offset == -x.Coef
}
