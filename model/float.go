package model

import (
	"cmp"
	"errors"
	"fmt"
	"math"

	"github.com/clingcon-go/clingcon-go/internal/exact"
)

// DefaultTolerance is that of a model which sets none.
const DefaultTolerance = 1e-6

// A Float is a continuous variable: an index into [Model.Floats].
type Float int32

// A FloatRange has the bounds of a float, which may be infinite.
type FloatRange struct{ Lo, Hi float64 }

// A FloatTerm is a float times a coefficient.
type FloatTerm struct {
	Coef float64
	X    Float
}

// An IntTerm is a view times a coefficient that need not be whole.
type IntTerm struct {
	Coef float64
	X    View
}

// A FloatSum is linear in floats and integers. A variable may occur more than once.
type FloatSum struct {
	Floats []FloatTerm
	Ints   []IntTerm
}

// IsEmpty reports whether s has no terms.
func (s FloatSum) IsEmpty() bool { return len(s.Floats)+len(s.Ints) == 0 }

// Neg returns -s.
func (s FloatSum) Neg() FloatSum {
	return FloatSum{
		mapSlice(s.Floats, func(t FloatTerm) FloatTerm { return FloatTerm{-t.Coef, t.X} }),
		mapSlice(s.Ints, func(t IntTerm) IntTerm { return IntTerm{-t.Coef, t.X} }),
	}
}

// Value returns that of s.
func (s FloatSum) Value(a Assignment, floats []float64) float64 { return s.above(0, a, floats) }

// above returns how far s is above a bound. A large term that cancels costs no digits.
func (s FloatSum) above(bound float64, a Assignment, floats []float64) float64 {
	var sum exact.Compensated
	sum.Add(-bound)
	for _, t := range s.Floats {
		sum.AddProduct(t.Coef, floats[t.X])
	}
	for _, t := range s.Ints {
		sum.AddTimesInt(t.Coef, a.Value(t.X))
	}
	return sum.Value()
}

// A Row says that Sum stands in Relation to Bound, under a condition as in [Posted].
type Row struct {
	Sum      FloatSum
	Relation Relation
	Bound    float64
	If       Lit
	Iff      bool
	Origin   Origin
}

// Negation returns the row that holds if and only if r does not, under the opposite condition.
func (r Row) Negation() Row {
	switch r.If = r.If.Not(); r.Relation {
	case Equal:
		r.Relation = NotEqual
	case NotEqual:
		r.Relation = Equal
	case AtMost:
		r.Sum, r.Relation, r.Bound = r.Sum.Neg(), Below, -r.Bound
	case Below:
		r.Sum, r.Relation, r.Bound = r.Sum.Neg(), AtMost, -r.Bound
	}
	return r
}

// Holds reports whether the row and its condition agree. [Below] and [NotEqual] hold as
// written. The others may miss by the tolerance, and by 1e-11 of the size of the terms over
// floats, since large floats have no finer digits. Terms over integers earn no such share.
func (r Row) Holds(a Assignment, floats []float64, tolerance float64) bool {
	const share = 1e-11
	switch {
	case a.IsTrue(r.If):
	case r.Iff:
		r = r.Negation()
	default:
		return true
	}
	for _, t := range r.Sum.Floats {
		tolerance += share * math.Abs(t.Coef*floats[t.X])
	}
	switch excess := r.Sum.above(r.Bound, a, floats); r.Relation {
	case AtMost:
		return excess <= tolerance
	case Equal:
		return math.Abs(excess) <= tolerance
	case Below:
		return excess < 0
	default:
		return excess < 0 || excess > 0
	}
}

// NewFloat adds a float from lo to hi.
func (m *Model) NewFloat(lo, hi float64) Float {
	m.Floats = append(m.Floats, FloatRange{lo, hi})
	return Float(len(m.Floats) - 1)
}

// AddRow requires r to hold.
func (m *Model) AddRow(r Row) { m.Rows = append(m.Rows, r) }

// MinimizeFloat is [Model.Minimize] for a sum with floats.
func (m *Model) MinimizeFloat(priority int, sum FloatSum) {
	m.Objectives = append(m.Objectives, Objective{Priority: priority, Sum: sum})
}

// HasFloats reports whether m has floats, rows or objectives with a [FloatSum].
func (m *Model) HasFloats() bool {
	for _, o := range m.Objectives {
		if !o.Sum.IsEmpty() {
			return true
		}
	}
	return len(m.Floats)+len(m.Rows) > 0
}

// FloatCost returns the whole value of o.
func (o Objective) FloatCost(a Assignment, floats []float64) float64 {
	return o.Sum.above(-float64(o.Cost(a)), a, floats)
}

// CheckFloats is the part of [Model.Check] that needs a value for each float.
func (m *Model) CheckFloats(a Assignment, floats []float64) error {
	if len(floats) != len(m.Floats) {
		return fmt.Errorf("%d values for %d floats", len(floats), len(m.Floats))
	}
	for x, r := range m.Floats {
		if value := floats[x]; !(r.Lo <= value && value <= r.Hi) || math.IsInf(value, 0) {
			return fmt.Errorf("float %d has the value %g, outside its bounds", x, value)
		}
	}
	for i, r := range m.Rows {
		if !r.Holds(a, floats, cmp.Or(m.Tolerance, DefaultTolerance)) {
			return fmt.Errorf("%s is violated", m.describeRow(i))
		}
	}
	return nil
}

func (m *Model) describeRow(i int) string {
	return cmp.Or(m.Origins.Place(m.Rows[i].Origin), fmt.Sprint("row ", i))
}

// MaxFloat bounds the size of each coefficient and bound that is finite, so that no sum overflows.
const MaxFloat = 1e100

func (v *validator) floats() error {
	if !(v.m.Tolerance >= 0 && v.m.Tolerance <= 1) {
		return fmt.Errorf("the tolerance is %g: give 0 to 1", v.m.Tolerance)
	}
	for x, r := range v.m.Floats {
		if !(r.Lo <= MaxFloat && r.Hi >= -MaxFloat) {
			return fmt.Errorf("float %d has the bounds %g..%g, which leave no number up to 1e100 in size", x, r.Lo, r.Hi)
		}
	}
	for i, r := range v.m.Rows {
		v.Lit(r.If)
		v.number(r.Bound)
		if v.floatSum(r.Sum); r.Relation > Below {
			v.fail(errors.New("unknown relation"))
		}
		if v.err != nil {
			return fmt.Errorf("%s: %w", v.m.describeRow(i), v.err)
		}
	}
	return nil
}

func (v *validator) number(x float64) {
	if !(math.Abs(x) <= MaxFloat) {
		v.fail(fmt.Errorf("it has the number %g: give one up to 1e100 in size", x))
	}
}

func (v *validator) floatSum(s FloatSum) {
	for _, t := range s.Floats {
		if v.number(t.Coef); t.X < 0 || int(t.X) >= len(v.m.Floats) {
			v.fail(fmt.Errorf("there is no float %d", t.X))
		}
	}
	for _, t := range s.Ints {
		v.number(t.Coef)
		v.View(t.X)
	}
}
