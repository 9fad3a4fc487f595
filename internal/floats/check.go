package floats

import (
	"fmt"
	"math"

	"github.com/clingcon-go/clingcon-go/model"
)

// relativeTolerance is what the check allows for the rounding of doubles, as a
// share of the sizes of a constraint's terms.
const relativeTolerance = 1e-9

// Check returns nil if values satisfy the system as it was written, with the
// integers at a. It computes in doubles, and uses nothing of the encoding but the
// slack of each float: a constraint may be off by the slack of its terms, and by
// 1e-9 of their size.
func (s *System) Check(a model.Assignment, values []float64) error {
	for x, v := range s.vars {
		tolerance := s.allowance(Var(x), values)
		if !(v.lo-tolerance <= values[x] && values[x] <= v.hi+tolerance) {
			return fmt.Errorf("a float is %g, outside its bounds %g..%g", values[x], v.lo, v.hi)
		}
	}
	for _, r := range s.rows {
		var holds bool
		switch {
		case a.IsTrue(r.If):
			holds = s.holds(r.Row, values)
		case r.Iff:
			holds = s.holds(r.negated(), values)
		default:
			continue
		}
		if !holds {
			return s.violation(r.place)
		}
	}
	for _, f := range s.functions {
		if a.IsTrue(f.defined) && !s.computes(f, a, values) {
			return s.violation(f.place)
		}
	}
	return nil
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
	allowance := v.slack + relativeTolerance*max(math.Abs(values[x]), 1)
	if v.noisy && v.steps.Coef != 0 {
		allowance += min(toFloat(v.unit), max(s.precision, relativeTolerance*v.inferred().size()))
	}
	return allowance
}

// negated returns the row that holds when r does not, without a condition.
func (r Row) negated() Row {
	if r.Relation >= Equal {
		return Row{Terms: r.Terms, Relation: Equal + NotEqual - r.Relation, Bound: r.Bound}
	}
	return Row{Terms: negatedTerms(r.Terms), Relation: AtMost + Below - r.Relation, Bound: -r.Bound}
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

func (s *System) holds(r Row, values []float64) bool {
	tolerance := relativeTolerance * math.Abs(r.Bound)
	for _, t := range r.Terms {
		tolerance += math.Abs(t.Coef) * s.allowance(t.X, values)
	}
	switch excess := r.excess(values); r.Relation {
	case Equal:
		return math.Abs(excess) <= tolerance
	case NotEqual:
		return true // any value is within tolerance of another
	default:
		return excess <= tolerance
	}
}

func (s *System) computes(f function, a model.Assignment, values []float64) bool {
	x, y := f.args[0], f.args[len(f.args)-1]
	equation := Row{Relation: Equal}
	switch f.operation {
	case twin:
		return true
	case product:
		equation.Terms, equation.Bound = []Term{{values[y], x}, {values[x], y}, {-1, f.result}}, values[x]*values[y]
	case quotient:
		equation.Terms = []Term{{values[y], f.result}, {-1, x}}
	default:
		equation.Terms = []Term{{1, f.result}, {-1, f.chosen(a, values)}}
	}
	return s.holds(equation, values)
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
