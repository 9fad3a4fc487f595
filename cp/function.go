package cp

import (
	"fmt"
	"math"
	"slices"

	"github.com/clingcon-go/clingcon-go/internal/exact"
	"github.com/clingcon-go/clingcon-go/model"
)

// A function is an expression that is not linear.
type function struct {
	name   string
	lo, hi int64
	// domain is true where it has a value, which is then compute's and satisfies definition.
	domain     model.Lit
	compute    func(model.Assignment) int64
	definition func(result model.View) model.Constraint
}

// apply gives f a variable. That is fixed outside the domain, and so never
// restricts the operands or multiplies the solutions.
func (o *operands) apply(f function) Int {
	if f.lo < -model.MaxValue || f.hi > model.MaxValue {
		o.fail("%s can pass 2^62 in size", f.name)
	}
	switch o.defined = o.and(o.defined, f.domain); {
	case o.err != nil || f.domain == model.False:
		return Int{operands: *o}
	case o.m == nil:
		return intOf(*o, model.Const(f.compute(constants)))
	}
	result := o.m.newVariable(variable{name: fmt.Sprintf("%.200s", f.name), compute: func(a model.Assignment) int64 {
		if !a.IsTrue(f.domain) {
			return f.lo
		}
		return f.compute(a)
	}}, model.Interval(f.lo, f.hi)).View()
	if o.m.base.Imply(f.domain, f.definition(result)); f.domain != model.True {
		o.m.base.Imply(f.domain.Not(), model.Member{X: result, Set: model.Values(f.lo)})
	}
	return intOf(*o, result)
}

// within returns a literal for x being in a set, which is a constant if its bounds decide that.
func (o *operands) within(x model.View, set model.Domain) model.Lit {
	all := model.Interval(o.span(x))
	switch set.Intersect(all).Size() {
	case all.Size():
		return model.True
	case 0:
		return model.False
	}
	return o.reify(model.Member{X: x, Set: set})
}

func (o *operands) size(x model.View) int64 {
	lo, hi := o.span(x)
	return max(-lo, hi)
}

// binary starts a function of two operands.
func binary(name string, a, b Int) (o *operands, x, y model.View, f function) {
	o = new(operands)
	return o, o.view(a), o.view(b), function{name: fmt.Sprintf("%s(%s, %s)", name, a, b)}
}

// Mul returns a*b.
func Mul[A, B Operand](a A, b B) Int { return product(toInt(a), toInt(b)) }

func product(a, b Int) Int {
	if a.count == 0 {
		a, b = b, a
	}
	if b.count == 0 {
		a.join(b.operands)
		return a.times(b.constant)
	}
	o, x, y, f := binary("Mul", a, b)
	xLo, xHi := o.span(x)
	yLo, yHi := o.span(y)
	corners := []int64{exact.SaturatingMul(xLo, yLo), exact.SaturatingMul(xLo, yHi), exact.SaturatingMul(xHi, yLo), exact.SaturatingMul(xHi, yHi)}
	f.lo, f.hi = slices.Min(corners), slices.Max(corners)
	f.compute = func(a model.Assignment) int64 { return a.Value(x) * a.Value(y) }
	f.definition = func(result model.View) model.Constraint { return model.Product{X: x, Y: y, Result: result} }
	return o.apply(f)
}

// Div returns a/b as Go computes it, rounded towards zero. It has no value where b is 0.
func Div[A, B Operand](a A, b B) Int {
	o, x, y, f := binary("Div", toInt(a), toInt(b))
	f.lo, f.hi, f.domain = -o.size(x), o.size(x), o.within(y, model.Values(0).Complement())
	f.compute = func(a model.Assignment) int64 { return a.Value(x) / a.Value(y) }
	f.definition = func(result model.View) model.Constraint { return model.Quotient{X: x, Y: y, Result: result} }
	return o.apply(f)
}

// Mod returns a%b as Go computes it, with the sign of a. It has no value where b is 0.
func Mod[A, B Operand](a A, b B) Int {
	o, x, y, f := binary("Mod", toInt(a), toInt(b))
	f.lo, f.hi, f.domain = -o.size(y), o.size(y), o.within(y, model.Values(0).Complement())
	f.compute = func(a model.Assignment) int64 { return a.Value(x) % a.Value(y) }
	f.definition = func(result model.View) model.Constraint { return model.Remainder{X: x, Y: y, Result: result} }
	return o.apply(f)
}

// Pow returns a to the power b. It has no value where b is negative.
func Pow[A, B Operand](a A, b B) Int {
	o, x, y, f := binary("Pow", toInt(a), toInt(b))
	_, exponent := o.span(y)
	f.hi, f.domain = power(max(o.size(x), 1), exponent), o.within(y, model.Interval(0, model.MaxValue))
	f.lo = -f.hi
	f.compute = func(a model.Assignment) int64 { return power(a.Value(x), a.Value(y)) }
	f.definition = func(result model.View) model.Constraint { return model.Power{X: x, Y: y, Result: result} }
	return o.apply(f)
}

// power saturates. Of a large exponent only the parity matters.
func power(base, exponent int64) int64 {
	return exact.SaturatingPow(base, min(exponent, 64+exponent%2))
}

// Max returns the greatest of xs, of which there must be one at least.
func Max[T Operand](xs ...T) Int { return extremum("Max", 1, mapped(xs, toInt)) }

// Min returns the least of xs, of which there must be one at least.
func Min[T Operand](xs ...T) Int { return extremum("Min", -1, mapped(xs, toInt)) }

// Abs returns the absolute value of x.
func Abs(x Int) Int { return extremum("Abs", 1, []Int{x, x.times(-1)}) }

// extremum returns sign times the greatest of sign*xs.
func extremum(name string, sign int64, xs []Int) Int {
	o := new(operands)
	if len(xs) == 0 {
		o.fail("%s has no arguments", name)
		return Int{operands: *o}
	}
	args := mapped(xs, func(x Int) model.View { return o.view(x.times(sign)) })
	f := function{name: fmt.Sprintf("%s(%s, ...)", name, xs[0]), lo: math.MinInt64, hi: math.MinInt64}
	for _, x := range args {
		lo, hi := o.span(x)
		f.lo, f.hi = max(f.lo, lo), max(f.hi, hi)
	}
	f.compute = func(a model.Assignment) int64 { return slices.Max(mapped(args, a.Value)) }
	f.definition = func(result model.View) model.Constraint { return model.Maximum{Args: args, Result: result} }
	return o.apply(f).times(sign)
}

// Element returns array[index]. It has no value where the index is outside the
// array, or where any entry has none.
func Element[T Operand](array []T, index Int) Int {
	o := new(operands)
	i, entries := o.view(index), views(o, array)
	f := function{name: fmt.Sprintf("Element(..., %s)", index), lo: model.MaxValue, hi: -model.MaxValue}
	for _, x := range entries {
		lo, hi := o.span(x)
		f.lo, f.hi = min(f.lo, lo), max(f.hi, hi)
	}
	f.domain = o.within(i, model.Interval(0, int64(len(entries))-1))
	f.compute = func(a model.Assignment) int64 { return a.Value(entries[a.Value(i)]) }
	f.definition = func(result model.View) model.Constraint {
		return model.Element{Index: i, Array: entries, Result: result}
	}
	return o.apply(f)
}
