package presolve

import (
	"math"
	"slices"

	"github.com/clingcon-go/clingcon-go/internal/exact"
	"github.com/clingcon-go/clingcon-go/model"
)

// A renamer is the substitution of representatives for replaced variables.
type renamer struct{ *presolver }

func (r renamer) View(x model.View) model.View { return r.renameView(x) }
func (r renamer) Lit(l model.Lit) model.Lit    { return literalOf(r.representative(l.Var()), l.Negated()) }

// renameView returns x over a representative.
func (p *presolver) renameView(x model.View) model.View {
	if !p.aliased(x.Var) {
		return x
	}
	root := p.representative(x.Var)
	coef, coefFits := exact.Mul(x.Coef, root.Coef)
	shift, shiftFits := exact.Mul(x.Coef, root.Offset)
	offset, offsetFits := exact.Add(shift, x.Offset)
	if coefFits && shiftFits && offsetFits && coef != math.MinInt64 && offset != math.MinInt64 {
		return model.View{Var: root.Var, Coef: coef, Offset: offset}
	}
	// The view would pass 64 bits, so the variable comes back with its equation.
	p.aliasOf[x.Var] = 0
	p.domains[x.Var] = model.Interval(p.viewBounds(root))
	p.pin(x.Var)
	p.post(model.Posted{Constraint: model.Linear{Terms: []model.View{x.Var.View(), root.Neg()}, Relation: model.Equal}})
	return x
}

// renameViews returns views over representatives, and copies only if it must.
func (p *presolver) renameViews(views []model.View) []model.View {
	if !slices.ContainsFunc(views, func(x model.View) bool { return p.aliased(x.Var) }) {
		return views
	}
	return mapped(views, p.renameView)
}

// rename returns c over representatives, and copies only if it must.
func (p *presolver) rename(c model.Constraint) model.Constraint {
	scope := p.variablesOf(c)
	p.ticks += int64(len(scope))
	if !slices.ContainsFunc(scope, p.aliased) {
		return c
	}
	if c, ok := c.(model.Element); ok {
		return model.Element{Index: p.renameView(c.Index), Array: p.renameArray(c.Array), Result: p.renameView(c.Result)}
	}
	return c.Substitute(renamer{p})
}

type arrayID struct {
	first  *model.View
	length int
}

// renameArray keeps an array shared among the constraints that index it.
func (p *presolver) renameArray(array []model.View) []model.View {
	if len(array) == 0 {
		return array
	}
	id := arrayID{&array[0], len(array)}
	if earlier, ok := p.arrays[id]; ok {
		array = earlier
	}
	array = p.renameViews(array)
	if &array[0] != id.first {
		if p.arrays == nil {
			p.arrays = map[arrayID][]model.View{}
		}
		p.arrays[id] = array
	}
	return array
}
