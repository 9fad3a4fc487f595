package floats

import (
	"errors"
	"math"
	"math/big"
	"slices"

	"github.com/clingcon-go/clingcon-go/model"
)

// ErrNonlinear refuses a product of two free floats, or a division by one.
var ErrNonlinear = errors.New("it is not linear")

type operation uint8

const (
	maximum operation = iota
	minimum
	element
	product
	quotient
	twin
)

// A function computes a float of its own, so it never fails where it is defined.
type function struct {
	operation
	args   []Var
	index  model.View
	result Var
	// defined is true where the arguments are in the function's domain.
	defined model.Lit
	place   Place
}

func (s *System) apply(f function) Var {
	f.result, f.place = s.add(variable{lo: math.Inf(-1), hi: math.Inf(1), computed: true}), s.Place
	s.functions = append(s.functions, f)
	return f.result
}

// Maximum returns the greatest of some floats, of which there is at least one.
func (s *System) Maximum(args ...Var) Var { return s.apply(function{operation: maximum, args: args}) }

// Minimum returns the least of some floats, of which there is at least one.
func (s *System) Minimum(args ...Var) Var { return s.apply(function{operation: minimum, args: args}) }

// Element returns the entry at an index from 0, which defined keeps within the entries.
func (s *System) Element(index model.View, entries []Var, defined model.Lit) Var {
	return s.apply(function{operation: element, args: entries, index: index, defined: defined})
}

// Product returns x*y, of which one must be a function of integers.
func (s *System) Product(x, y Var) Var {
	return s.apply(function{operation: product, args: []Var{x, y}})
}

// Quotient returns x/y, where y must be a function of integers, and defined keeps it from 0.
func (s *System) Quotient(x, y Var, defined model.Lit) Var {
	return s.apply(function{operation: quotient, args: []Var{x, y}, defined: defined})
}

// Twin returns a float that may take the same [System.Steps] as x, and is tied to nothing.
func (s *System) Twin(x Var) Var { return s.apply(function{operation: twin, args: []Var{x}}) }

// compute encodes a function whose arguments are exact, unless its result had better be free.
func (e *encoder) compute(f *function) {
	r := &e.vars[f.result]
	for _, x := range f.args {
		r.drift = max(r.drift, e.vars[x].drift)
	}
	switch f.operation {
	case product:
		e.multiply(f)
	case quotient:
		e.divide(f)
	case twin:
		x := &e.vars[f.args[0]]
		lo, hi := e.stepBounds(x.steps)
		e.place(r, x.unit, lo, hi)
	default:
		if unit, size := e.commonUnit(f.args); !e.avoidsRounding || r.drift == 0 && size/toFloat(unit) <= plainSteps {
			e.choose(f)
		}
	}
}

// choose encodes a function whose result is one of its arguments.
func (e *encoder) choose(f *function) {
	r := &e.vars[f.result]
	unit, views := e.onOneScale(f.args, r)
	lo, hi := model.MaxValue, -model.MaxValue
	for _, x := range views {
		least, greatest := e.stepBounds(x)
		lo, hi = min(lo, least), max(hi, greatest)
	}
	e.place(r, unit, lo, hi)
	switch f.operation {
	case element:
		e.m.Imply(f.defined, model.Element{Index: f.index, Array: views, Result: r.steps})
	case maximum:
		e.m.Add(model.Maximum{Args: views, Result: r.steps})
	default:
		for i, x := range views {
			views[i] = x.Neg()
		}
		e.m.Add(model.Maximum{Args: views, Result: r.steps.Neg()})
	}
}

// commonUnit returns the greatest unit of which some floats are multiples, and their greatest size.
func (e *encoder) commonUnit(args []Var) (unit *big.Rat, size float64) {
	unit = new(big.Rat)
	for _, x := range args {
		if v := &e.vars[x]; v.steps != model.Const(0) {
			unit, size = gcd(unit, v.unit), max(size, e.reach(v))
		}
	}
	if unit.Sign() == 0 {
		unit = one
	}
	return unit, size
}

// onOneScale returns floats as steps of one unit. If that takes rounding, it notes so in result.
func (e *encoder) onOneScale(args []Var, result *variable) (unit *big.Rat, views []model.View) {
	unit, size := e.commonUnit(args)
	// Noisy digits are not worth the widest integers, which the sums over them would overflow.
	if steps := size / toFloat(unit); steps > mostSteps || result.drift > 0 && steps > roundedSteps {
		unit = roundingUnit(size)
		result.drift += toFloat(unit)
	}
	for _, x := range args {
		views = append(views, e.inUnit(&e.vars[x], unit))
	}
	return unit, views
}

// inUnit returns v as steps of a unit, rounded if need be.
func (e *encoder) inUnit(v *variable, unit *big.Rat) model.View {
	ratio := quo(v.unit, unit)
	switch {
	case v.steps.Coef == 0:
		return model.Const(saturated(nearest(mul(ratio, whole(v.steps.Offset)))))
	case ratio.IsInt() && e.reach(v)/toFloat(unit) <= mostSteps && toFloat(ratio) <= mostSteps:
		return scaled(v.steps, ratio.Num().Int64())
	}
	copied := variable{lo: math.Inf(-1), hi: math.Inf(1), least: v.least, greatest: v.greatest}
	value := newSum()
	value.add(whole(1), v)
	e.defineRounded(&copied, value, unit)
	return copied.steps
}

func scaled(x model.View, factor int64) model.View {
	return model.View{Var: x.Var, Coef: x.Coef * factor, Offset: x.Offset * factor}
}

func (e *encoder) multiply(f *function) {
	r, x, y := &e.vars[f.result], &e.vars[f.args[0]], &e.vars[f.args[1]]
	if y.steps.Coef == 0 {
		x, y = y, x
	}
	if x.steps.Coef == 0 {
		value := newSum()
		value.add(mul(whole(x.steps.Offset), x.unit), y)
		value.drift += x.drift * e.reach(y)
		e.define(r, value)
		return
	}
	r.drift = x.drift*e.reach(y) + y.drift*e.reach(x)
	// If the steps would overflow, the finer factor is rounded first, but only so far.
	factors := [2]*variable{x, y}
	units := [2]*big.Rat{x.unit, y.unit}
	steps := func(i int) float64 { return e.reach(factors[i]) / toFloat(units[i]) }
	for steps(0)*steps(1) > mostSteps {
		i := 0
		if units[1].Cmp(units[0]) < 0 {
			i = 1
		}
		coarser := powerOfTen(2 * toFloat(units[i]))
		if toFloat(coarser) > coarsestUnit {
			break
		}
		units[i], r.drift = coarser, r.drift+toFloat(coarser)*e.reach(factors[1-i])
		e.blurred = true
	}
	a, b := e.inUnit(x, units[0]), e.inUnit(y, units[1])
	aLo, aHi := e.stepBounds(a)
	bLo, bHi := e.stepBounds(b)
	var corners []int64
	for _, pair := range [...][2]int64{{aLo, bLo}, {aLo, bHi}, {aHi, bLo}, {aHi, bHi}} {
		corners = append(corners, saturated(new(big.Int).Mul(big.NewInt(pair[0]), big.NewInt(pair[1]))))
	}
	e.place(r, mul(units[0], units[1]), slices.Min(corners), slices.Max(corners))
	e.m.Add(model.Product{X: a, Y: b, Result: r.steps})
}

func (e *encoder) divide(f *function) {
	r, x, y := &e.vars[f.result], &e.vars[f.args[0]], &e.vars[f.args[1]]
	if y.steps.Coef == 0 {
		value := newSum()
		if y.steps.Offset != 0 {
			value.add(quo(whole(1), mul(whole(y.steps.Offset), y.unit)), x)
			value.drift += y.drift * e.reach(x) / e.reach(y) / e.reach(y)
		}
		e.define(r, value)
		return
	}
	// The quotient has the digits that the divisor leaves it, so a divisor with too many gives some up.
	yUnit, ySteps, yDrift := y.unit, y.steps, y.drift
	if balanced := powerOfTen(math.Sqrt(e.reach(x) / mostSteps)); balanced.Cmp(yUnit) > 0 && toFloat(balanced) <= coarsestUnit {
		yUnit, ySteps, yDrift = balanced, e.inUnit(y, balanced), yDrift+toFloat(balanced)
	}
	// A dividend that is a multiple of every divisor leaves no remainder.
	size, divisors := max(e.stepSize(x.steps), 1), e.stepSize(ySteps)
	factor, divisor := int64(1), int64(2)
	for ; divisor <= divisors; divisor++ {
		next := new(big.Rat).Inv(gcd(big.NewRat(1, factor), big.NewRat(1, divisor))).Num()
		if next.Cmp(big.NewInt(roundedSteps/size)) > 0 {
			break
		}
		factor = next.Int64()
	}
	for divisor <= divisors && factor <= mostSteps/10/size {
		factor *= 10
	}
	lo, hi := e.stepBounds(ySteps)
	smallest := float64(max(lo, -hi, 1)) * toFloat(yUnit)
	r.drift = (x.drift + yDrift*e.reach(x)/smallest) / smallest
	e.place(r, quo(x.unit, mul(yUnit, whole(factor))), -size*factor, size*factor)
	if divisor <= divisors {
		r.drift += toFloat(r.unit)
		// Two such quotients can be as close as 1/divisors^2.
		e.blurred = e.blurred || 4*float64(divisors)*float64(divisors) > float64(factor)
	}
	e.m.Imply(f.defined, model.Quotient{X: scaled(x.steps, factor), Y: ySteps, Result: r.steps})
}
