package flatzinc

import (
	"github.com/clingcon-go/clingcon-go/internal/exact"
	"github.com/clingcon-go/clingcon-go/model"
)

// functionLiteral reifies f(args) = result: it computes f into a variable of
// its own wherever f is defined, and compares that with the result.
func (c *Call) functionLiteral(constraint model.Constraint) model.Lit {
	result, lo, hi, ok := c.unbounded.Function(constraint)
	if !ok {
		c.fail("this predicate has no reified form")
	}
	overflows := lo < -model.MaxValue || hi > model.MaxValue
	if f, ok := constraint.(model.Product); ok && overflows {
		return c.productLiteral(f)
	}
	values := model.Interval(min(lo, 0), max(hi, 0))
	if _, ok := constraint.(model.Power); ok && overflows {
		// A power beyond the range of integers counts as undefined.
		c.unbounded.NoteOverflow(result)
		values = clip(values)
	}
	value, defined := c.newInt("value of "+c.name, values).View(), model.True
	switch f := constraint.(type) {
	case model.Product:
		f.Result = value
		constraint = f
	case model.Maximum:
		if f.Result = value; len(f.Args) == 0 {
			return model.False
		}
		constraint = f
	case model.Quotient:
		f.Result, defined = value, c.equals(f.Y, 0).Not()
		constraint = f
	case model.Remainder:
		f.Result, defined = value, c.equals(f.Y, 0).Not()
		constraint = f
	case model.Power:
		negative := c.literal(model.Linear{Terms: []model.View{f.Y}, Bound: -1})
		f.Result, defined = value, c.and(c.equals(f.X, 0), negative).Not()
		if overflows {
			defined = c.and(defined, c.powerFits(f.X, f.Y))
		}
		constraint = f
	case model.Element:
		f.Result, defined = value, c.literal(model.Member{X: f.Index, Set: model.Interval(0, int64(len(f.Array))-1)})
		constraint = f
	}
	c.m.Imply(defined, constraint)
	return c.and(defined, c.literal(model.Linear{Terms: []model.View{value, result.Neg()}, Relation: model.Equal}))
}

// productLiteral reifies a product by dividing its result, which cannot overflow.
func (c *Call) productLiteral(f model.Product) model.Lit {
	divides := c.and(
		c.functionLiteral(model.Quotient{X: f.Result, Y: f.Y, Result: f.X}),
		c.functionLiteral(model.Remainder{X: f.Result, Y: f.Y, Result: model.Const(0)}))
	return c.or(divides, c.and(c.equals(f.Y, 0), c.equals(f.Result, 0)))
}

// powerFits returns the literal that says that a power is at most 2^62 in size.
func (c *Call) powerFits(base, exponent model.View) model.Lit {
	const maxExponent = 62
	within := func(size int64) model.Lit { return c.literal(model.Member{X: base, Set: model.Interval(-size, size)}) }
	cases := []model.Lit{within(1)}
	for e := int64(1); e <= maxExponent; e++ {
		cases = append(cases, c.and(within(exact.Root(model.MaxValue, e)), c.literal(model.Linear{Terms: []model.View{exponent}, Bound: e})))
	}
	return c.or(cases...)
}
