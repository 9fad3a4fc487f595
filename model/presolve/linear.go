package presolve

import (
	"slices"

	"github.com/clingcon-go/clingcon-go/internal/exact"
	"github.com/clingcon-go/clingcon-go/model"
)

// maxMagnitude bounds the sizes of the terms and the bound of a normal sum,
// added up. It leaves room to take differences of such values unchecked.
const maxMagnitude = 1 << 61

// A sum is a linear constraint in normal form: its terms are over distinct
// representatives that are not fixed, without offsets or a zero coefficient.
type sum struct {
	model.Linear
	// lo and hi bound the sum of the terms.
	lo, hi int64
}

// normalize puts c into p.sum, and reports false if it is too large for that.
func (p *presolver) normalize(c model.Linear) bool {
	p.ticks += int64(len(c.Terms))
	terms, bound, fits := p.sum.Terms[:0], c.Bound, true
	subtract := func(value int64, valueFits bool) {
		difference, differenceFits := exact.Sub(bound, value)
		bound, fits = difference, fits && valueFits && differenceFits
	}
	for _, x := range c.Terms {
		if p.aliased(x.Var) {
			x = p.renameView(x)
		}
		if x.Offset != 0 {
			subtract(x.Offset, true)
		}
		switch slot := &p.about[x.Var].slot; {
		case p.fixed(x.Var):
			subtract(exact.Mul(x.Coef, p.domains[x.Var].Min()))
		case *slot == 0:
			terms = append(terms, x.Var.Times(x.Coef))
			*slot = int32(len(terms))
		default:
			coef, coefFits := exact.Add(terms[*slot-1].Coef, x.Coef)
			terms[*slot-1].Coef, fits = coef, fits && coefFits
		}
	}
	kept, magnitude := terms[:0], exact.Abs(exact.SaturatingAdd(bound, 0))
	for _, x := range terms {
		p.about[x.Var].slot = 0
		if x.Coef != 0 {
			lo, hi := p.bounds(x.Var)
			magnitude = exact.SaturatingAdd(magnitude, exact.Abs(exact.SaturatingMul(x.Coef, max(-lo, hi))))
			kept = append(kept, x)
		}
	}
	p.sum.Linear = model.Linear{Terms: kept, Relation: c.Relation, Bound: bound}
	return fits && magnitude <= maxMagnitude
}

// measure sets the bounds of p.sum.
func (p *presolver) measure() {
	s := &p.sum
	s.lo, s.hi = 0, 0
	for _, x := range s.Terms {
		lo, hi := p.viewBounds(x)
		s.lo, s.hi = s.lo+lo, s.hi+hi
	}
}

// negate turns a normal constraint, whose terms it overwrites, into its opposite.
func negate(c *model.Linear) {
	switch c.Relation {
	case model.Equal:
		c.Relation = model.NotEqual
	case model.NotEqual:
		c.Relation = model.Equal
	default:
		for i := range c.Terms {
			c.Terms[i].Coef = -c.Terms[i].Coef
		}
		c.Bound = -c.Bound - 1
	}
}

// divide divides s by the greatest common divisor of its coefficients. It
// reports false if no sum of the terms can equal a bound that asks for that.
func (s *sum) divide() bool {
	var divisor int64
	for _, x := range s.Terms {
		if divisor == 1 || exact.Abs(x.Coef) == 1 {
			return true
		}
		divisor = exact.GCD(divisor, x.Coef)
	}
	if divisor <= 1 {
		return true
	}
	if s.Relation != model.AtMost && s.Bound%divisor != 0 {
		return false
	}
	for i := range s.Terms {
		s.Terms[i].Coef /= divisor
	}
	s.Bound = exact.FloorDiv(s.Bound, divisor)
	return true
}

// decide tells whether c holds, if its sum lying in lo..hi settles that.
func decide(c model.Linear, lo, hi int64) (holds, known bool) {
	switch {
	case c.Relation == model.AtMost:
		return hi <= c.Bound, hi <= c.Bound || lo > c.Bound
	case c.Bound < lo || c.Bound > hi:
		return c.Relation == model.NotEqual, true
	}
	return c.Relation == model.Equal, lo == hi
}

func (p *presolver) simplifyLinear(i int32, c model.Posted, original model.Linear) model.Posted {
	if !p.normalize(original) {
		c.Constraint = p.rename(c.Constraint)
		if c.If == model.True && p.Simplify {
			p.propagateWideBounds(c.Constraint.(model.Linear))
		}
		return c
	}
	s := &p.sum
	if c.If == model.False {
		negate(&s.Linear)
		c.If, c.Iff = model.True, false
	}
	if !s.divide() {
		return p.settle(c, s.Relation == model.NotEqual)
	}
	p.measure()
	if holds, known := decide(s.Linear, s.lo, s.hi); known {
		return p.settle(c, holds)
	}
	if p.Simplify && s.Relation == model.AtMost && p.tighten() {
		s.divide()
		p.measure()
	}
	switch {
	case len(s.Terms) == 1:
		if simpler, ok := p.simplifyUnary(c); ok {
			return simpler
		}
	case p.Simplify && p.isClause():
		return p.restateAsClause(c)
	case c.If != model.True:
	case p.EqualityProcessing && s.Relation == model.Equal && len(s.Terms) == 2:
		aliases := len(p.aliases)
		if p.processEquality(s.Terms[0], s.Terms[1], s.Bound) {
			return removed
		}
		if len(p.aliases) == aliases {
			p.propagateBounds()
		}
	case p.Simplify:
		p.propagateBounds()
	}
	p.progress[i].normal = true
	if s.Bound != original.Bound || s.Relation != original.Relation || !slices.Equal(s.Terms, original.Terms) {
		c.Constraint = model.Linear{Terms: slices.Clone(s.Terms), Relation: s.Relation, Bound: s.Bound}
	}
	return c
}

// simplifyUnary handles an undecided p.sum of one term, whose coefficient is 1
// or -1. It reports false if the constraint must stay.
func (p *presolver) simplifyUnary(c model.Posted) (model.Posted, bool) {
	s := &p.sum
	x := s.Terms[0]
	value := x.Coef * s.Bound
	switch {
	case s.Relation != model.AtMost && !p.domains[x.Var].Contains(value):
		return p.settle(c, s.Relation == model.NotEqual), true
	case p.boolean(x.Var):
		// Being undecided, an inequality admits just the value at its bound.
		l := x.Var.Lit()
		if (value == 0) != (s.Relation == model.NotEqual) {
			l = l.Not()
		}
		return p.restateClause(c, []model.Lit{l}), true
	case c.If != model.True:
		return c, false
	case s.Relation == model.AtMost:
		p.propagateBounds()
	case s.Relation == model.Equal:
		p.restrictBounds(x.Var, value, value)
	default:
		p.restrict(x.Var, model.Interval(value, value).Complement())
	}
	return removed, true
}
