package linearize

import (
	"math/bits"
	"slices"

	"github.com/clingcon-go/clingcon-go/internal/cut"
	"github.com/clingcon-go/clingcon-go/model"
)

// fewValues is the largest domain that a comparison or a set spells out.
const fewValues = 40

func (b *builder) constraint(p model.Posted) {
	if b.isNameOnly(p) {
		return
	}
	if l := b.Lit(p.If); !b.s.IsFalse(l) {
		b.positive(p.Constraint, b.literal(l))
	}
	if l := b.Lit(p.If.Not()); p.Iff && !b.s.IsFalse(l) {
		b.negative(p.Constraint, b.literal(l))
	}
}

// isNameOnly reports whether p says that its literal is a bound or a value of an
// integer, which the encoding of that integer then covers.
func (b *builder) isNameOnly(p model.Posted) bool {
	c, ok := p.Constraint.(model.Linear)
	if !ok || !p.Iff || len(c.Terms) > 2 {
		return false
	}
	x, isNamed := b.s.Subject(b.s.FactOf(b.Lit(p.If)))
	return isNamed && !slices.ContainsFunc(c.Terms, func(y model.View) bool {
		return y.Coef != 0 && (b.IsBoolean(y.Var) || b.View(y.Var.View()).Var.Index() != x.Index())
	})
}

// positive adds rows that hold if c does, for when the condition is 1.
func (b *builder) positive(c model.Constraint, condition cut.Affine) {
	switch c := c.(type) {
	case model.Clause:
		b.begin()
		for _, l := range c.Lits {
			b.sum.Add(-1, b.lit(l))
		}
		b.atMostIf(-1, condition)
	case model.Xor:
		b.parity(c.Lits, 1, condition)
	case model.Linear:
		b.linear(c, condition)
	case model.Member:
		b.member(c.X, c.Set, condition)
	case model.Maximum:
		b.maximum(c, condition)
	case model.Product:
		b.product(c, condition)
	case model.Quotient:
		if !b.s.HasProof() {
			b.quotient(c, condition)
		}
	case model.Reachable:
		b.reachable(c, condition)
	case model.Power:
		if c.Y.Coef == 0 && c.Y.Offset == 2 && !b.s.HasProof() {
			b.product(model.Product{X: c.X, Y: c.X, Result: c.Result}, condition)
		}
	}
	if condition != one {
		return
	}
	switch c := c.(type) {
	case model.Element:
		b.element(c)
	case model.Table:
		if !b.s.HasProof() {
			b.table(c)
		}
	case model.Regular:
		b.regular(c)
	}
}

// negative is [builder.positive] for the negation of a [model.Reifiable].
func (b *builder) negative(c model.Constraint, condition cut.Affine) {
	switch c := c.(type) {
	case model.Clause:
		for _, l := range c.Lits {
			b.begin().Add(1, b.lit(l))
			b.atMostIf(0, condition)
		}
	case model.Xor:
		b.parity(c.Lits, 0, condition)
	case model.Member:
		b.member(c.X, c.Set.Complement(), condition)
	case model.Linear:
		switch c.Relation {
		case model.AtMost:
			b.sumOf(-1, c.Terms)
			b.atMostIf(^c.Bound, condition)
			return
		case model.Equal:
			c.Relation = model.NotEqual
		default:
			c.Relation = model.Equal
		}
		b.linear(c, condition)
	}
}

func (b *builder) sumOf(sign int64, terms []model.View) {
	b.begin()
	for _, x := range terms {
		b.sum.Add(sign, b.view(x))
	}
}

func (b *builder) linear(c model.Linear, condition cut.Affine) {
	if c.Relation != model.AtMost && (condition != one || c.Relation == model.NotEqual) && b.comparison(c, condition) {
		return
	}
	b.sumOf(1, c.Terms)
	switch {
	case condition == one && c.Relation != model.NotEqual && !b.sum.Fits(c.Bound) && b.p.IsMixed():
		b.realLinear(c)
	case condition == one && c.Relation != model.NotEqual && !b.sum.Fits(c.Bound):
		if !b.s.HasProof() {
			b.wideRow(c)
		}
	case c.Relation == model.AtMost:
		b.atMostIf(c.Bound, condition)
	case c.Relation == model.NotEqual:
		// At either end of its range, the sum must be beyond the bound.
		switch least, most, ok := b.sum.Bounds(); {
		case ok && most == c.Bound:
			b.atMostIf(c.Bound-1, condition)
		case ok && least == c.Bound:
			b.sumOf(-1, c.Terms)
			b.atMostIf(-c.Bound-1, condition)
		}
	case condition == one:
		b.equals(c.Bound)
	default:
		b.atMostIf(c.Bound, condition)
		b.sumOf(-1, c.Terms)
		b.atMostIf(-c.Bound, condition)
	}
}

// comparison spells out that a sum of one or two narrow integers is, or is not,
// the bound. It reports whether that says all.
func (b *builder) comparison(c model.Linear, condition cut.Affine) bool {
	if len(c.Terms) == 0 || len(c.Terms) > 2 || c.Bound < -cut.MaxMagnitude || c.Bound > cut.MaxMagnitude {
		return false
	}
	x, y := c.Terms[0], model.Const(0)
	if len(c.Terms) == 2 {
		y = c.Terms[1]
	}
	for _, z := range [...]model.View{x, y} {
		if lo, hi, ok := b.Model.Bounds(z); !ok || max(-lo, hi) > cut.MaxMagnitude || b.size(z) > fewValues {
			return false
		}
	}
	if !b.affords(3 * (b.size(x) + b.size(y))) {
		return false
	}
	for _, v := range b.values(x) {
		own, other := b.is(x, v), b.is(y, c.Bound-v)
		if c.Relation == model.NotEqual {
			b.begin().Add(1, own).Add(1, other)
			b.atMostIf(1, condition)
		} else {
			b.begin().Add(1, own).Add(-1, other)
			b.atMostIf(0, condition)
		}
	}
	if c.Relation == model.Equal {
		for _, v := range b.values(y) {
			b.begin().Add(1, b.is(y, v)).Add(-1, b.is(x, c.Bound-v))
			b.atMostIf(0, condition)
		}
	}
	return c.Relation == model.NotEqual
}

// parity forbids each assignment of a few literals whose number of true ones is not odd as asked.
func (b *builder) parity(lits []model.Lit, odd int, condition cut.Affine) {
	const few = 4
	for row := 0; len(lits) <= few && row < 1<<len(lits); row++ {
		if bits.OnesCount(uint(row))%2 == odd {
			continue
		}
		b.begin()
		for i, l := range lits {
			if row>>i&1 == 0 {
				l = l.Not()
			}
			b.sum.Add(1, b.lit(l))
		}
		b.atMostIf(int64(len(lits)-1), condition)
	}
}

func (b *builder) member(x model.View, set model.Domain, condition cut.Affine) {
	if b.size(x) <= fewValues {
		if choices, ok := b.choices(x); ok {
			b.begin()
			for _, c := range choices {
				if set.Contains(c.value) {
					b.sum.Add(-1, c.taken)
				}
			}
			b.atMostIf(-1, condition)
			return
		}
	}
	o := b.Operand(x)
	if set = set.Intersect(model.Interval(o.Bounds())); !set.Empty() {
		b.begin().Add(1, b.view(x))
		b.atMostIf(set.Max(), condition)
		b.begin().Add(-1, b.view(x))
		b.atMostIf(-set.Min(), condition)
	}
}
