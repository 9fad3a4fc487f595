package unbounded

import (
	"slices"

	"github.com/clingcon-go/clingcon-go/model"
)

// A clamp relaxes a model, so that a value at the cut stands for all beyond it.
type clamp struct {
	*model.Model
	// atCut has, for the views x and -x of a variable, the literal for being MaxValue or more.
	atCut map[model.View]model.Lit
}

// clamped returns a model that has a solution if the original has one in the
// integers with some of vars, and no others, beyond the cut: move those to the cut.
func (u *Variables) clamped(vars []model.Var) *model.Model {
	c := clamp{u.bare(), map[model.View]model.Lit{}}
	var some model.Clause
	for _, v := range vars {
		for _, x := range [...]model.View{v.View(), v.View().Neg()} {
			if u.greatest(x) == infinity {
				c.atCut[x] = c.atLeast(x, model.MaxValue)
				some.Lits = append(some.Lits, c.atCut[x])
			}
		}
	}
	c.Add(some)
	for _, p := range u.m.Constraints {
		c.relax(p)
	}
	for _, r := range u.m.Rows {
		c.relaxRow(r)
	}
	return c.Model
}

// bare returns a copy of the model without its constraints, rows and objectives.
func (u *Variables) bare() *model.Model {
	return &model.Model{Domains: slices.Clone(u.m.Domains), Atoms: u.m.Atoms, Rules: u.m.Rules, Floats: u.m.Floats, Tolerance: u.m.Tolerance}
}

func (c clamp) atLeast(x model.View, bound int64) model.Lit {
	l := c.NewBool()
	c.Reify(l, model.Linear{Terms: []model.View{x.Neg()}, Bound: -bound})
	return l
}

// understated returns the literals under which one of some views stands for a greater value than it has.
func (c clamp) understated(views ...model.View) (lits []model.Lit) {
	for _, x := range views {
		if l, ok := c.atCut[x.Var.Times(max(min(x.Coef, 1), -1))]; ok {
			lits = append(lits, l)
		}
	}
	return lits
}

// inexact returns the literals under which one of some views may stand for another value.
func (c clamp) inexact(views ...model.View) []model.Lit {
	return append(c.understated(views...), c.understated(negated(views)...)...)
}

// arePlain reports whether each view has its true value, moved to the cut if it is beyond.
func (c clamp) arePlain(views ...model.View) bool {
	return !slices.ContainsFunc(views, func(x model.View) bool { return x.Offset != 0 && c.inexact(x) != nil })
}

// unless adds that a constraint holds under a condition, if there is no excuse.
func (c clamp) unless(excuses []model.Lit, condition model.Lit, constraint model.Constraint) {
	c.Imply(c.applying(excuses, condition), constraint)
}

// applying returns a literal that is true under a condition, if there is no excuse.
func (c clamp) applying(excuses []model.Lit, condition model.Lit) model.Lit {
	if len(excuses) == 0 {
		return condition
	}
	applies := c.NewBool()
	c.Add(model.Clause{Lits: append(slices.Clip(excuses), condition.Not(), applies)})
	return applies
}

func (c clamp) relax(p model.Posted) {
	var operands []model.View
	model.Scope(p.Constraint, func(x model.View) { operands = append(operands, x) })
	excuses := c.inexact(operands...)
	if excuses == nil || c.survives(p, operands) {
		c.Constraints = append(c.Constraints, p)
		return
	}
	if sum, ok := p.Constraint.(model.Linear); ok {
		if c.relaxSum(p.If, sum); p.Iff {
			c.relaxSum(p.If.Not(), negation(sum))
		}
		return
	}
	if product, ok := p.Constraint.(model.Product); ok && c.arePlain(operands...) {
		c.relaxProduct(p.If, product)
		return
	}
	if member, ok := p.Constraint.(model.Member); ok && p.Iff {
		c.unless(excuses, p.If.Not(), model.Member{X: member.X, Set: member.Set.Complement()})
	}
	c.unless(excuses, p.If, p.Constraint)
}

// survives reports whether p still holds when its operands move to the cut, which keeps their order.
func (c clamp) survives(p model.Posted, operands []model.View) bool {
	switch constraint := p.Constraint.(type) {
	case model.Member:
		return c.arePlain(operands...) && (!p.Iff || !reachesCut(constraint.Set))
	case model.Maximum:
		return c.arePlain(operands...)
	case model.Element:
		// An index is never near the cut.
		return c.arePlain(constraint.Array...) && c.arePlain(constraint.Result)
	}
	return false
}

func (c clamp) relaxSum(condition model.Lit, sum model.Linear) {
	switch sum.Relation {
	case model.NotEqual:
		c.unless(c.inexact(sum.Terms...), condition, sum)
	case model.Equal:
		c.relaxSum(condition, model.Linear{Terms: sum.Terms, Bound: sum.Bound})
		c.relaxSum(condition, model.Linear{Terms: negated(sum.Terms), Bound: -sum.Bound})
	default:
		// Only a term that stands for less than it has can mend the sum.
		c.unless(c.understated(negated(sum.Terms)...), condition, sum)
	}
}

// relaxProduct uses that a product within the cut has exact factors, or a factor of 0.
func (c clamp) relaxProduct(condition model.Lit, p model.Product) {
	const root = 1 << 31
	c.unless(c.inexact(p.Result), condition, p)
	for _, sign := range [...]int64{1, -1} {
		result, x := p.Result, p.X
		if sign < 0 {
			result, x = result.Neg(), x.Neg()
		}
		for _, beyond := range c.understated(result) {
			within := []model.Lit{beyond.Not()}
			c.unless(within, condition, model.Clause{Lits: []model.Lit{c.atLeast(x, 1), c.atLeast(p.Y.Neg(), 1)}})
			c.unless(within, condition, model.Clause{Lits: []model.Lit{c.atLeast(x.Neg(), 1), c.atLeast(p.Y, 1)}})
			c.unless(within, condition, model.Clause{Lits: []model.Lit{
				c.atLeast(x, root), c.atLeast(x.Neg(), root), c.atLeast(p.Y, root), c.atLeast(p.Y.Neg(), root),
			}})
		}
	}
}

func negated(views []model.View) []model.View {
	out := make([]model.View, len(views))
	for i, x := range views {
		out[i] = x.Neg()
	}
	return out
}

func negation(sum model.Linear) model.Linear {
	switch sum.Relation {
	case model.Equal:
		sum.Relation = model.NotEqual
	case model.NotEqual:
		sum.Relation = model.Equal
	default:
		sum.Terms, sum.Bound = negated(sum.Terms), -1-sum.Bound
	}
	return sum
}
