package floats

import (
	"context"
	"math"
	"math/big"
	"slices"

	"github.com/clingcon-go/clingcon-go/model"
)

const (
	// mostSteps bounds the steps of an exact float, and roundedSteps those of one
	// that is rounded anyway: a double has no more digits.
	mostSteps, roundedSteps = 1 << 61, 1 << 53
	// plainSteps bounds those beside free floats, where the relaxation must take them.
	plainSteps = 1 << 40
	// finestUnit is the least that is worth rounding to, and coarsestUnit the most that a factor may be rounded to.
	finestUnit, coarsestUnit = 1e-9, 1e-6
	// noise is the relative error of a noisy constant, and boundNoise that of a
	// bound, which MiniZinc may have added up from many.
	noise, boundNoise = 1e-14, 1e-13
)

// An Error is a constraint that cannot be encoded.
type Error struct {
	Place Place
	Err   error
}

func (e *Error) Error() string { return e.Err.Error() }
func (e *Error) Unwrap() error { return e.Err }

// An encoder gives each float its unit, or else makes it free.
type encoder struct {
	*System
	// avoidsRounding leaves a float free rather than round it. That is for a system that has free ones
	// anyway, and no product that needs an exact factor.
	avoidsRounding, hasProducts bool
}

// Encode adds the system to its model. It fails with an [*Error], or when ctx ends.
func (s *System) Encode(ctx context.Context, bounds Bounds) error {
	for i := range s.rows {
		s.rows[i].Terms = merged(s.rows[i].Terms)
	}
	s.inferBounds(bounds)
	e := &encoder{System: s, hasProducts: slices.ContainsFunc(s.functions, s.isProduct)}
	trial := newOrder(s)
	trial.walk(func(int, Var) bool { return true })
	isMixed := slices.Contains(trial.isKnown, false)
	e.avoidsRounding = isMixed && !e.hasProducts
	newOrder(s).walk(func(definition int, x Var) bool { return ctx.Err() == nil && e.use(definition, x) })
	for x := range s.vars {
		if v := &s.vars[x]; v.unit == nil && !v.computed {
			e.setFree(v)
		}
	}
	for i := 0; i < len(s.functions) && ctx.Err() == nil; i++ {
		if f, first := &s.functions[i], len(s.m.Constraints); s.vars[f.result].unit == nil {
			s.Place = f.place
			if err := e.stateFunction(f); err != nil {
				return &Error{f.place, err}
			}
			e.attribute(first, f.place)
		}
	}
	for i := 0; i < len(s.rows) && ctx.Err() == nil; i++ {
		if r := &s.rows[i]; !r.defines {
			e.addRow(r)
		}
	}
	return ctx.Err()
}

// isProduct reports whether f multiplies or divides by a float that is no constant.
func (s *System) isProduct(f function) bool {
	varies := func(x Var) bool { return s.vars[x].lo != s.vars[x].hi }
	return f.operation == product && varies(f.args[0]) && varies(f.args[1]) || f.operation == quotient && varies(f.args[1])
}

func (e *encoder) addRow(r *row) {
	if slices.ContainsFunc(r.Terms, func(t Term) bool { return e.vars[t.X].isFree }) || e.avoidsRounding {
		r.isFree = true
		e.m.AddRow(model.Row{Sum: e.Sum(r.Terms...), Relation: r.Relation, Bound: r.Bound, If: r.If, Iff: r.Iff, Origin: r.place.Origin})
		return
	}
	first := len(e.m.Constraints)
	e.post(r.Row)
	e.attribute(first, r.place)
}

// merged returns terms with each float once, and none with a coefficient of 0.
func merged(terms []Term) []Term {
	slices.SortStableFunc(terms, func(a, b Term) int { return int(a.X - b.X) })
	kept := terms[:0]
	for _, t := range terms {
		if last := len(kept) - 1; last >= 0 && kept[last].X == t.X {
			kept[last].Coef += t.Coef
		} else {
			kept = append(kept, t)
		}
	}
	return slices.DeleteFunc(kept, func(t Term) bool { return t.Coef == 0 })
}

// use applies a definition of x, and reports whether that has made x exact.
func (e *encoder) use(definition int, x Var) bool {
	first := len(e.m.Constraints)
	if definition >= len(e.rows) {
		f := &e.functions[definition-len(e.rows)]
		e.compute(f)
		e.attribute(first, f.place)
		return e.vars[x].unit != nil
	}
	r := &e.rows[definition]
	if !e.alias(r.Row, x) {
		e.define(&e.vars[x], e.solveFor(r.Row, slices.IndexFunc(r.Terms, func(t Term) bool { return t.X == x })))
	}
	r.defines = e.vars[x].unit != nil
	e.attribute(first, r.place)
	return r.defines
}

// alias is a short cut for the commonest equation, that x is an integer.
func (e *encoder) alias(r Row, x Var) bool {
	if len(r.Terms) != 2 || r.Bound != 0 || r.Terms[0].Coef != -r.Terms[1].Coef {
		return false
	}
	v, integer := &e.vars[x], &e.vars[r.Terms[0].X+r.Terms[1].X-x]
	if !integer.integer || v.lo > integer.lo || v.hi < integer.hi {
		return false
	}
	v.steps, v.unit, v.least, v.greatest = integer.steps, one, integer.least, integer.greatest
	return true
}

func (e *encoder) attribute(first int, place Place) {
	if place.Origin != (model.Origin{}) {
		e.m.Attribute(first, place.Origin)
	}
}

// solveFor returns the value of the float of term i that satisfies an equation.
func (e *encoder) solveFor(r Row, i int) *sum {
	own, drift := driftOf(r.Terms[i].Coef)
	value := e.sumOf(slices.Delete(slices.Clone(r.Terms), i, i+1), r.Bound, neg(quo(whole(1), own)))
	if drift > 0 {
		value.drift += noise * min(value.size(), largestBound)
	}
	return value
}

// define encodes v as equal to a sum: exactly if its steps can be held, and else rounded, or not at all.
func (e *encoder) define(v *variable, value *sum) {
	v.narrow(value.lo, value.hi, 1e-9*value.magnitude)
	unit, size := value.unit(), v.inferred().size()
	isMultiple := len(value.terms) == 1 && value.constant.Sign() == 0
	if e.avoidsRounding && (value.drift > 0 || len(value.terms) == 0) ||
		!isMultiple && (e.avoidsRounding && size/toFloat(unit) > plainSteps || !e.hasProducts && size > largestBound) {
		return
	}
	if v.drift = value.drift; isMultiple {
		v.unit, v.steps = unit, scaled(value.terms[0].steps, int64(value.terms[0].coef.Sign()))
		if lo, hi := e.declaredSteps(v); lo > -model.MaxValue || hi < model.MaxValue {
			e.m.Add(model.Member{X: v.steps, Set: model.Interval(lo, hi)})
		}
		return
	}
	if size > largestBound {
		size = AssumedBound
	}
	if steps := size / toFloat(unit); steps > mostSteps || v.drift > 0 && steps > roundedSteps {
		e.defineRounded(v, value, roundingUnit(size))
		v.drift += toFloat(v.unit)
		return
	}
	e.place(v, unit, -model.MaxValue, model.MaxValue)
	value.add(whole(-1), v)
	e.postEquation(value, new(big.Rat), model.True, false)
}

// roundingUnit returns the unit for rounded values of up to some size.
func roundingUnit(size float64) *big.Rat {
	return powerOfTen(min(size/roundedSteps, max(finestUnit, size/mostSteps)))
}

// defineRounded encodes v as the multiple of unit that is nearest to a sum.
func (e *encoder) defineRounded(v *variable, value *sum, unit *big.Rat) {
	half := quo(unit, whole(2))
	v.least, v.greatest, v.drift = v.least-toFloat(unit), v.greatest+toFloat(unit), v.drift+toFloat(half)
	e.place(v, unit, -model.MaxValue, model.MaxValue)
	value.add(whole(-1), v)
	e.m.Add(e.atMost(value, half, true))
	e.m.Add(e.atMost(value.negated(), half, false))
}

// place gives v a new integer from lo to hi, and within its own bounds.
func (e *encoder) place(v *variable, unit *big.Rat, lo, hi int64) {
	v.unit = unit
	least, greatest := e.declaredSteps(v)
	lo = max(lo, least, e.stepsAt(v.least, unit, floor))
	hi = min(hi, greatest, e.stepsAt(v.greatest, unit, ceil))
	if lo < -mostSteps || hi > mostSteps {
		lo, hi, v.cut = max(lo, -mostSteps), min(hi, mostSteps), true
	}
	if v.cut {
		e.cut++
	}
	if lo > hi {
		e.m.Add(model.Clause{})
		lo, hi = 0, 0
	}
	v.steps = e.m.NewInt(model.Interval(lo, hi)).View()
	v.least, v.greatest = float64(lo)*toFloat(unit), float64(hi)*toFloat(unit)
}

func (e *encoder) stepsAt(bound float64, unit *big.Rat, round func(*big.Rat) *big.Int) int64 {
	if math.IsInf(bound, 0) {
		return int64(math.Copysign(1, bound)) * model.MaxValue
	}
	return saturated(round(quo(exactly(bound), unit)))
}

// declaredSteps returns the declared bounds of v in steps. MiniZinc computes
// bounds in doubles, so a noisy one gives way in its last digits.
func (e *encoder) declaredSteps(v *variable) (lo, hi int64) {
	var size float64
	for _, bound := range [...]float64{v.lo, v.hi} {
		if !math.IsInf(bound, 0) {
			size = max(size, math.Abs(bound))
		}
	}
	outward := func(bound float64) int64 {
		if math.IsInf(bound, 0) {
			return int64(math.Copysign(1, bound)) * model.MaxValue
		}
		value, noisy := intended(bound)
		if noisy || v.drift > 0 {
			give := min(max(10*boundNoise*size, v.drift), max(finestUnit, boundNoise*math.Abs(bound)))
			value = add(value, exactly(give))
		}
		return saturated(floor(quo(value, v.unit)))
	}
	return -outward(-v.lo), outward(v.hi)
}

func (s *System) stepBounds(x model.View) (lo, hi int64) {
	lo, hi, _ = s.m.Bounds(x)
	return lo, hi
}

func (s *System) stepSize(x model.View) int64 {
	lo, hi := s.stepBounds(x)
	return max(-lo, hi)
}

// reach returns the greatest size of an encoded float.
func (s *System) reach(v *variable) float64 { return float64(s.stepSize(v.steps)) * toFloat(v.unit) }
