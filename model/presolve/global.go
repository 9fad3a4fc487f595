package presolve

import (
	"slices"

	"github.com/clingcon-go/clingcon-go/internal/exact"
	"github.com/clingcon-go/clingcon-go/model"
)

// simplifyGlobal handles every constraint without a method of its own.
func (p *presolver) simplifyGlobal(i int32, c model.Posted) model.Posted {
	c.Constraint = p.rename(c.Constraint)
	if !slices.ContainsFunc(p.scope, p.open) {
		return p.settle(c, c.Constraint.Substitute(evaluator{p}).Holds(model.Assignment{1}))
	}
	if !p.Simplify {
		return c
	}
	if c.If == model.True {
		c.Constraint = p.trim(c.Constraint)
	}
	equation, ok := p.asEquation(c.Constraint)
	if product, isProduct := c.Constraint.(model.Product); isProduct && !ok && c.If == model.True && p.log == nil {
		equation, ok = p.asConjunction(product)
	}
	if ok && (p.log == nil || p.logEquation(i, c, equation)) {
		c.Constraint = equation
		return p.simplifyLinear(i, c, equation)
	}
	if c.If == model.True {
		p.boundResult(c.Constraint)
	}
	return c
}

// open reports whether v, which may have been replaced, has no value yet.
func (p *presolver) open(v model.Var) bool { return !p.fixed(p.representative(v).Var) }

// An evaluator is the substitution of their values for fixed operands.
type evaluator struct{ *presolver }

func (e evaluator) Lit(l model.Lit) model.Lit { return e.literal(l) }
func (e evaluator) View(x model.View) model.View {
	value, _ := e.viewBounds(x)
	return model.Const(value)
}

// asEquation restates a constraint that a fixed operand has made linear.
func (p *presolver) asEquation(c model.Constraint) (equation model.Linear, ok bool) {
	equal := func(x, y model.View) model.Linear {
		return model.Linear{Terms: []model.View{x, y.Neg()}, Relation: model.Equal}
	}
	switch c := c.(type) {
	case model.Element:
		if lo, hi := p.viewBounds(c.Index); lo == hi && lo >= 0 && lo < int64(len(c.Array)) {
			return equal(c.Array[lo], c.Result), true
		}
		return p.asLine(c)
	case model.Maximum:
		if len(c.Args) == 1 {
			return equal(c.Args[0], c.Result), true
		}
	case model.Product:
		for _, factors := range [][2]model.View{{c.X, c.Y}, {c.Y, c.X}} {
			lo, hi := p.viewBounds(factors[0])
			x := factors[1]
			x.Coef, x.Offset = exact.SaturatingMul(lo, x.Coef), exact.SaturatingMul(lo, x.Offset)
			if lo == hi && max(exact.Abs(x.Coef), exact.Abs(x.Offset)) <= model.MaxValue {
				return equal(x, c.Result), true
			}
		}
	}
	return equation, false
}

// boundResult gives the result of a function the bounds of its arguments. The
// engine would find them too, but only after it has chosen representations.
func (p *presolver) boundResult(c model.Constraint) {
	lo, hi := model.MaxValue, -model.MaxValue
	var result model.View
	switch c := c.(type) {
	case model.Element:
		if p.restrictView(c.Index, model.Interval(0, int64(len(c.Array))-1)); p.infeasible {
			return
		}
		first, last := p.viewBounds(c.Index)
		for _, x := range c.Array[first : last+1] {
			least, greatest := p.viewBounds(x)
			lo, hi = min(lo, least), max(hi, greatest)
		}
		p.ticks += last - first
		result = c.Result
	case model.Maximum:
		lo = hi
		for _, x := range c.Args {
			least, greatest := p.viewBounds(x)
			lo, hi = max(lo, least), max(hi, greatest)
		}
		result = c.Result
	case model.Product:
		xLo, xHi := p.viewBounds(c.X)
		yLo, yHi := p.viewBounds(c.Y)
		for _, corner := range [][2]int64{{xLo, yLo}, {xLo, yHi}, {xHi, yLo}, {xHi, yHi}} {
			product := exact.SaturatingMul(corner[0], corner[1])
			lo, hi = min(lo, product), max(hi, product)
		}
		result = c.Result
	default:
		return
	}
	p.restrictView(result, model.Interval(lo, hi))
}
