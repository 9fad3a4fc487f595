package floats

import (
	"fmt"
	"iter"
	"math"

	"github.com/clingcon-go/clingcon-go/model"
)

// relativeTolerance is what the check allows for the rounding of doubles, as a
// share of the sizes of a constraint's terms.
const relativeTolerance = 1e-9

// Check returns nil if a solution of the model satisfies the system as it was written. The model's
// own check has the rows that it holds as they are. For the rest this computes in doubles, and uses
// nothing of the encoding but how far each float may be off: a constraint may be off by that much for each
// of its terms, and by 1e-9 of their size. An exact term, such as an integer's, gets only its rounding.
func (s *System) Check(a model.Assignment, floats []float64) error {
	values := make([]float64, len(s.vars))
	for x := range values {
		values[x] = s.At(Var(x), a, floats)
	}
	for x, v := range s.vars {
		tolerance := s.allowance(Var(x), values)
		if !(v.lo-tolerance <= values[x] && values[x] <= v.hi+tolerance) {
			return fmt.Errorf("a float is %g, outside its bounds %g..%g", values[x], v.lo, v.hi)
		}
	}
	for r, place := range s.required(a, values) {
		tolerance := relativeTolerance * math.Abs(r.Bound)
		for _, t := range r.Terms {
			tolerance += math.Abs(t.Coef) * s.allowance(t.X, values)
		}
		if miss := r.miss(values); !(miss <= tolerance) || miss > 0 && miss > s.rounding(r, values) {
			return s.violation(place)
		}
	}
	return nil
}

// rounding returns how far r may be off, with no share in the size of its exact terms.
// A large one, which a literal switches, would hide a small term altogether.
func (s *System) rounding(r Row, values []float64) float64 {
	total := noise * math.Abs(r.Bound)
	for _, t := range r.Terms {
		v := &s.vars[t.X]
		if v.isFree {
			total += math.Abs(t.Coef) * s.allowance(t.X, values)
			continue
		}
		_, drift := driftOf(t.Coef)
		total += drift*s.reach(v) + math.Abs(t.Coef)*(v.drift+noise*math.Abs(values[t.X]))
	}
	return 2 * total
}

// required yields the rows that must hold under a, and an equation for each function.
func (s *System) required(a model.Assignment, values []float64) iter.Seq2[Row, Place] {
	return func(yield func(Row, Place) bool) {
		for _, r := range s.rows {
			if r.isFree {
				continue
			}
			if a.IsTrue(r.If) && !yield(r.Row, r.place) || !a.IsTrue(r.If) && r.Iff && !yield(r.negated(), r.place) {
				return
			}
		}
		for _, f := range s.functions {
			if a.IsTrue(f.defined) && f.operation != twin && !yield(f.equation(a, values), f.place) {
				return
			}
		}
	}
}

func (s *System) violation(place Place) error {
	if name := s.m.Origins.Place(place.Origin); name != "" {
		return fmt.Errorf("%s is violated", name)
	}
	return fmt.Errorf("float constraint %d is violated", place.Item)
}

// allowance is how far the value of x may be off.
func (s *System) allowance(x Var, values []float64) float64 {
	v := &s.vars[x]
	drift := min(v.drift, max(coarsestUnit, relativeTolerance*v.inferred().size()))
	if v.isFree {
		drift = s.tolerance()
	}
	return drift + relativeTolerance*max(math.Abs(values[x]), 1)
}

// negated returns the row that holds when r does not, without a condition.
func (r Row) negated() Row {
	if r.Relation == model.Equal || r.Relation == model.NotEqual {
		return Row{Terms: r.Terms, Relation: model.Equal + model.NotEqual - r.Relation, Bound: r.Bound}
	}
	return Row{Terms: negatedTerms(r.Terms), Relation: model.AtMost + model.Below - r.Relation, Bound: -r.Bound}
}

func negatedTerms(terms []Term) []Term {
	negated := make([]Term, len(terms))
	for i, t := range terms {
		negated[i] = Term{-t.Coef, t.X}
	}
	return negated
}

func (r Row) excess(values []float64) float64 {
	excess := -r.Bound
	for _, t := range r.Terms {
		excess += t.Coef * values[t.X]
	}
	return excess
}

// miss returns how far values are from those that satisfy r.
func (r Row) miss(values []float64) float64 {
	switch excess := r.excess(values); r.Relation {
	case model.Equal:
		return math.Abs(excess)
	case model.NotEqual:
		return 0
	default:
		return max(excess, 0)
	}
}

// equation returns f as a row that is exact at values.
func (f function) equation(a model.Assignment, values []float64) Row {
	switch x, y := f.args[0], f.args[len(f.args)-1]; f.operation {
	case product:
		return Row{Terms: []Term{{values[y], x}, {values[x], y}, {-1, f.result}}, Relation: model.Equal, Bound: values[x] * values[y]}
	case quotient:
		ratio := values[x] / values[y]
		return Row{Terms: []Term{{1 / values[y], x}, {-ratio / values[y], y}, {-1, f.result}}, Relation: model.Equal, Bound: -ratio}
	default:
		return Row{Terms: []Term{{1, f.result}, {-1, f.chosen(a, values)}}, Relation: model.Equal}
	}
}

// chosen returns the argument that a maximum, a minimum or an element takes.
func (f function) chosen(a model.Assignment, values []float64) Var {
	if f.operation == element {
		return f.args[a.Value(f.index)]
	}
	best := f.args[0]
	for _, x := range f.args {
		if values[x] != values[best] && values[x] > values[best] == (f.operation == maximum) {
			best = x
		}
	}
	return best
}
