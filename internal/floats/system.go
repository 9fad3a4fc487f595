// Package floats states piecewise linear constraints over floats as constraints
// over integers.
//
// Each float is a whole number of steps of a rational unit. A float that is a
// function of integers gets the unit that makes it exact. Any other is free, and
// moves on a grid of a given precision. A linear program over the reals then
// refines the free floats of a solution, and may prove a result for all reals.
package floats

import (
	"math"
	"math/big"

	"github.com/clingcon-go/clingcon-go/model"
)

// DefaultPrecision is the widest step of a free float.
const DefaultPrecision = 1e-6

// AssumedBound stands in for a bound that a float lacks.
const AssumedBound = 1e9

// A Var is a float, variable or constant.
type Var int32

// A Term is a float times a coefficient.
type Term struct {
	Coef float64
	X    Var
}

// A Relation compares a sum with a bound.
type Relation uint8

// The relations.
const (
	AtMost Relation = iota
	Below
	Equal
	NotEqual
)

// A Row is a linear constraint, with a condition as in [model.Posted].
type Row struct {
	Terms    []Term
	Relation Relation
	Bound    float64
	If       model.Lit
	Iff      bool
}

// A Place tells where a constraint came from.
type Place struct {
	model.Origin
	// Item is the caller's own number for it.
	Item int
}

// A System collects the floats of a model, and the constraints on them.
type System struct {
	// Place is given to what is added.
	Place Place

	m         *model.Model
	precision float64
	vars      []variable
	rows      []row
	functions []function
	constants map[float64]Var
	integers  map[model.View]Var
	// goals are minimised, the highest priority first.
	goals []Term

	// These count what the model held before the encoding, which is its integer part.
	ownVariables, ownConstraints int
	// free counts the floats on the grid, and cut those held to an assumed range.
	free, cut int
	// blurred is set once rounding is coarse enough to decide a constraint.
	blurred bool
}

type row struct {
	Row
	place Place
	// defines is set once the row has served to define a float.
	defines bool
}

type variable struct {
	// lo and hi are as declared, and least and greatest as inferred.
	lo, hi, least, greatest float64
	// computed marks the result of a function, and integer a float that is one.
	computed, integer bool

	// The value is steps times unit. The unit is nil until the float is encoded.
	steps model.View
	unit  *big.Rat
	// slack bounds how far a float that depends on free ones is from the real
	// value that it stands for. It is 0 for an exact one.
	slack float64
	// drift bounds the error that comes of rounding, and of noisy constants.
	drift float64
	// cut marks a float that is held to an assumed range.
	cut bool
}

// New returns a system that adds to m, and whose free floats move in steps of precision.
func New(m *model.Model, precision float64) *System {
	return &System{m: m, precision: precision, constants: map[float64]Var{}, integers: map[model.View]Var{}}
}

// NewVar adds a float within bounds, which may be infinite.
func (s *System) NewVar(lo, hi float64) Var {
	if lo == hi && !math.IsInf(lo, 0) {
		return s.Const(lo)
	}
	return s.add(variable{lo: lo, hi: hi})
}

func (s *System) add(v variable) Var {
	v.least, v.greatest = v.lo, v.hi
	s.vars = append(s.vars, v)
	return Var(len(s.vars) - 1)
}

// Const returns the float that always has the finite value c.
func (s *System) Const(c float64) Var {
	x, ok := s.constants[c]
	if !ok {
		value, drift := driftOf(c)
		v := variable{lo: c, hi: c, steps: model.Const(int64(value.Sign())), unit: new(big.Rat).Abs(value), drift: drift}
		if c == 0 {
			v.unit = big.NewRat(1, 1)
		}
		x = s.add(v)
		s.constants[c] = x
	}
	return x
}

// OfInt returns the float that equals x.
func (s *System) OfInt(x model.View) Var {
	f, ok := s.integers[x]
	if !ok {
		f = s.add(variable{lo: math.Inf(-1), hi: math.Inf(1), integer: true, steps: x, unit: big.NewRat(1, 1)})
		s.integers[x] = f
	}
	return f
}

// Add requires a row.
func (s *System) Add(r Row) { s.rows = append(s.rows, row{Row: r, place: s.Place}) }

// Minimize notes the next goal, whose coefficient is 1 or -1. The caller adds it to the model.
func (s *System) Minimize(goal Term) { s.goals = append(s.goals, goal) }

// Steps returns the integer that stands for an encoded float. It grows with the float.
func (s *System) Steps(x Var) model.View { return s.vars[x].steps }

// StepsAt returns the number of steps of x that is nearest to a finite value.
func (s *System) StepsAt(x Var, value float64) int64 {
	return saturated(nearest(quo(exactly(value), s.vars[x].unit)))
}

// Value returns the value of x at a number of steps.
func (s *System) Value(x Var, steps int64) float64 {
	value, _ := mul(big.NewRat(steps, 1), s.vars[x].unit).Float64()
	return value
}

// Values returns the value of each float under a.
func (s *System) Values(a model.Assignment) []float64 {
	values := make([]float64, len(s.vars))
	for x := range values {
		values[x] = s.Value(Var(x), a.Value(s.vars[x].steps))
	}
	return values
}

// Precision returns the step of a free float.
func (s *System) Precision() float64 { return s.precision }

// IsExact reports whether the encoding has all solutions over the reals.
func (s *System) IsExact() bool { return !s.HasFree() && !s.IsBlurred() && !s.HasCut() }

// HasFree reports whether any float is on the grid, so that a result may depend on the precision.
func (s *System) HasFree() bool { return s.free > 0 }

// IsBlurred reports whether a result may depend on how a function of integers was rounded.
func (s *System) IsBlurred() bool { return s.blurred }

// HasCut reports whether any float is held to an assumed range.
func (s *System) HasCut() bool { return s.cut > 0 }

// RanOut reports whether the first goal has no bound, and some float is at the
// end of its assumed range.
func (s *System) RanOut(values []float64) bool {
	if len(s.goals) == 0 {
		return false
	}
	if lo, _ := s.vars[s.goals[0].X].declared().scaled(s.goals[0].Coef); lo > -largestBound {
		return false
	}
	for x, v := range s.vars {
		if v.cut && math.Abs(values[x]) >= 0.999*AssumedBound {
			return true
		}
	}
	return false
}
