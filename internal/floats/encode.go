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
	// mostSlack is how many times the precision a float may be off, however it is computed.
	mostSlack = 100
	// finestShare is the finest unit, as a share of the precision, for what depends on free floats.
	finestShare = 1e-3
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

// An encoder gives each float its unit. A definition, which is a function or an
// equation that always holds, is used once it has one unknown float left. Where
// none has, a float becomes free.
type encoder struct {
	*System
	// waiting has the definitions that each float occurs in: rows, and then functions.
	waiting [][]int32
	// unknowns counts those occurrences for each definition.
	unknowns []int32
	ready    []int32
	// conditions has the conditional equations that each float occurs in.
	conditions [][]int32
	// gains has the largest size of each float's coefficients.
	gains []float64
}

// Encode adds the system to its model. It fails with an [*Error], or when ctx ends.
func (s *System) Encode(ctx context.Context, bounds Bounds) error {
	s.ownVariables, s.ownConstraints = len(s.m.Domains), len(s.m.Constraints)
	s.inferBounds(bounds)
	e := newEncoder(s)
	candidates := e.candidates()
	for len(e.ready) > 0 || len(candidates) > 0 {
		if err := ctx.Err(); err != nil {
			return err
		}
		if len(e.ready) > 0 {
			definition := e.ready[0]
			e.ready = e.ready[1:]
			if err := e.use(int(definition)); err != nil {
				return err
			}
			continue
		}
		if x := candidates[0]; s.vars[x].unit == nil {
			e.setFree(x)
		}
		candidates = candidates[1:]
	}
	for i := range s.rows {
		if err := ctx.Err(); err != nil {
			return err
		}
		if r := &s.rows[i]; !r.defines {
			first := len(s.m.Constraints)
			e.post(r.Row)
			e.attribute(first, r.place)
		}
	}
	return nil
}

func newEncoder(s *System) *encoder {
	e := &encoder{
		System: s, waiting: make([][]int32, len(s.vars)), conditions: make([][]int32, len(s.vars)),
		unknowns: make([]int32, len(s.rows)+len(s.functions)), gains: make([]float64, len(s.vars)),
	}
	wait := func(definition int, x Var) {
		if s.vars[x].unit == nil {
			e.waiting[x] = append(e.waiting[x], int32(definition))
			e.unknowns[definition]++
		}
	}
	for i := range s.rows {
		r := &s.rows[i]
		r.Terms = merged(r.Terms)
		for _, t := range r.Terms {
			switch e.gains[t.X] = max(e.gains[t.X], math.Abs(t.Coef)); {
			case r.Relation == Equal && r.If == model.True:
				wait(i, t.X)
			case r.Relation >= Equal:
				e.conditions[t.X] = append(e.conditions[t.X], int32(i))
			}
		}
	}
	for i, f := range s.functions {
		wait(len(s.rows)+i, f.result)
		for _, x := range f.args {
			wait(len(s.rows)+i, x)
		}
	}
	for definition, count := range e.unknowns {
		if count == 1 {
			e.ready = append(e.ready, int32(definition))
		}
	}
	return e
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

// candidates lists the floats that may become free. Goals and what equals the
// result of a function come last, as they are better computed.
func (e *encoder) candidates() []Var {
	late := make([]bool, len(e.vars))
	for _, goal := range e.goals {
		late[goal.X] = true
	}
	for _, r := range e.rows {
		if r.Relation == Equal && len(r.Terms) == 2 && e.vars[r.Terms[0].X].computed != e.vars[r.Terms[1].X].computed {
			late[r.Terms[0].X], late[r.Terms[1].X] = true, true
		}
	}
	var candidates []Var
	for _, wanted := range [...]bool{false, true} {
		for x, v := range e.vars {
			if v.unit == nil && !v.computed && late[x] == wanted {
				candidates = append(candidates, Var(x))
			}
		}
	}
	return candidates
}

// use applies a definition that had one unknown float left.
func (e *encoder) use(definition int) error {
	first := len(e.m.Constraints)
	if definition >= len(e.rows) {
		f := &e.functions[definition-len(e.rows)]
		if err := e.compute(f); err != nil {
			return &Error{f.place, err}
		}
		e.attribute(first, f.place)
		e.announce(f.result)
		return nil
	}
	r := &e.rows[definition]
	i := slices.IndexFunc(r.Terms, func(t Term) bool { return e.vars[t.X].unit == nil })
	if i < 0 || e.vars[r.Terms[i].X].computed {
		return nil
	}
	e.define(&e.vars[r.Terms[i].X], e.solveFor(r.Row, i))
	r.defines = true
	e.attribute(first, r.place)
	e.announce(r.Terms[i].X)
	return nil
}

func (e *encoder) attribute(first int, place Place) {
	if place.Origin != (model.Origin{}) {
		e.m.Attribute(first, place.Origin)
	}
}

// announce tells the definitions that x is encoded.
func (e *encoder) announce(x Var) {
	for _, definition := range e.waiting[x] {
		if e.unknowns[definition]--; e.unknowns[definition] == 1 {
			e.ready = append(e.ready, definition)
		}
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

// setFree puts x on the grid. The grid also has the values that conditional
// equations give to x, as far as that keeps it from getting much finer.
func (e *encoder) setFree(x Var) {
	v := &e.vars[x]
	e.free++
	switch {
	case v.least < -largestBound && v.greatest > largestBound:
		v.least, v.greatest, v.cut = -AssumedBound, AssumedBound, true
	case v.least < -largestBound:
		v.least, v.cut = min(-AssumedBound, 2*v.greatest), true
	case v.greatest > largestBound:
		v.greatest, v.cut = max(AssumedBound, 2*v.least), true
	}
	size := min(v.inferred().size(), 2*largestBound)
	unit := rational(e.precision)
	// Under a large coefficient, a step must not move the sum by much more than the precision.
	if finer := max(e.precision/max(e.gains[x], 1), size/roundedSteps); finer <= e.precision/10 {
		unit = powerOfTen(finer)
	}
	if size/e.precision > mostSteps/4 {
		unit = powerOfTen(size / (mostSteps / 4))
	}
	// A float with narrow bounds keeps some room between them.
	if width := v.hi - v.lo; width > 0 && width < 100*min(e.precision, toFloat(unit)) {
		unit = powerOfTen(max(width/1000, size/roundedSteps))
	}
	v.slack = toFloat(unit)
	for _, i := range e.conditions[x] {
		r, unknown := e.rows[i].Row, func(t Term) bool { return t.X != x && e.vars[t.X].unit == nil }
		if len(r.Terms) > 3 || slices.ContainsFunc(r.Terms, unknown) {
			continue
		}
		value := e.solveFor(r, slices.IndexFunc(r.Terms, func(t Term) bool { return t.X == x }))
		if finer := gcd(unit, value.unit()); value.slack == 0 && toFloat(finer) >= max(v.slack*finestShare, size/roundedSteps) {
			unit = finer
		}
	}
	e.place(v, unit, -model.MaxValue, model.MaxValue)
	e.announce(x)
}

// define encodes v as equal to a sum: exactly if its steps can be held, and else rounded.
func (e *encoder) define(v *variable, value *sum) {
	v.drift, v.slack = value.drift, e.capped(value.slack, value.grid)
	v.narrow(value.lo, value.hi, 1e-9*value.magnitude+v.slack)
	unit := value.unit()
	if len(value.terms) == 1 && value.constant.Sign() == 0 {
		v.unit, v.steps = unit, scaled(value.terms[0].steps, int64(value.terms[0].coef.Sign()))
		if lo, hi := e.declaredSteps(v); lo > -model.MaxValue || hi < model.MaxValue {
			e.m.Add(model.Member{X: v.steps, Set: model.Interval(lo, hi)})
		}
		return
	}
	size := v.inferred().size()
	if size > largestBound {
		size = AssumedBound
	}
	steps := size / toFloat(unit)
	if steps > mostSteps || v.drift > 0 && steps > roundedSteps || v.slack > 0 && toFloat(unit) < e.precision*finestShare {
		e.defineRounded(v, value, e.roundingUnit(size, v.slack))
		e.noteRounding(v)
		return
	}
	e.place(v, unit, -model.MaxValue, model.MaxValue)
	value.add(whole(-1), v)
	e.postEquation(value, new(big.Rat), model.True, false)
}

// roundingUnit returns the unit for rounded values of up to some size.
func (e *encoder) roundingUnit(size, slack float64) *big.Rat {
	unit := min(size/roundedSteps, max(e.precision*finestShare, size/mostSteps))
	if slack > 0 {
		unit = max(unit, e.precision*finestShare)
	}
	return powerOfTen(unit)
}

// noteRounding marks v as rounded to its unit.
func (e *encoder) noteRounding(v *variable) {
	if v.slack > 0 {
		v.slack = max(v.slack, toFloat(v.unit))
	}
	v.drift += toFloat(v.unit)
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

// capped limits a slack that was computed from floats with a slack of up to grid.
func (e *encoder) capped(slack, grid float64) float64 {
	if grid == 0 {
		return 0
	}
	return max(min(slack, max(mostSlack*e.precision, grid)), math.SmallestNonzeroFloat64)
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
			give := min(max(10*boundNoise*size, v.drift), max(e.precision*finestShare, boundNoise*math.Abs(bound)))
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
