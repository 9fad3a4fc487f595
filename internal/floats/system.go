// Package floats states piecewise linear constraints over floats in a model.
//
// A float that is a function of integers stays exact: it is a whole number of steps of a
// rational unit. Any other is free, and becomes a float of the model.
package floats

import (
	"cmp"
	"math"
	"math/big"

	"github.com/clingcon-go/clingcon-go/model"
)

// AssumedBound stands in for a bound that an exact float lacks.
const AssumedBound = 1e9

// A Var is a float, variable or constant.
type Var int32

// A Term is a float times a coefficient.
type Term struct {
	Coef float64
	X    Var
}

// A Row is a linear constraint, with a condition as in [model.Posted].
type Row struct {
	Terms    []Term
	Relation model.Relation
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
	vars      []variable
	rows      []row
	functions []function
	constants map[float64]Var
	integers  map[model.View]Var

	// cut counts the floats that are held to an assumed range.
	cut int
	// blurred is set once rounding is coarse enough to decide a constraint.
	blurred bool
}

type row struct {
	Row
	place Place
	// defines is set once the row has served to define a float, and isFree once the model has it as it is.
	defines, isFree bool
}

type variable struct {
	// lo and hi are as declared, and least and greatest as inferred.
	lo, hi, least, greatest float64
	// computed marks the result of a function, and integer a float that is one.
	computed, integer bool

	// The value of an exact float is steps times unit. The unit is nil until it is encoded.
	steps model.View
	unit  *big.Rat
	// That of a free one is the model's float.
	isFree bool
	float  model.Float
	// drift bounds the error that comes of rounding, and of noisy constants.
	drift float64
	// cut marks a float that is held to an assumed range.
	cut bool
}

// New returns a system that adds to m.
func New(m *model.Model) *System {
	return &System{m: m, constants: map[float64]Var{}, integers: map[model.View]Var{}}
}

func (s *System) tolerance() float64 { return cmp.Or(s.m.Tolerance, model.DefaultTolerance) }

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
		f = s.add(variable{lo: math.Inf(-1), hi: math.Inf(1), integer: true, steps: x, unit: one})
		s.integers[x] = f
	}
	return f
}

// Add requires a row.
func (s *System) Add(r Row) { s.rows = append(s.rows, row{Row: r, place: s.Place}) }

// IsFree reports whether an encoded float is one of the model's.
func (s *System) IsFree(x Var) bool { return s.vars[x].isFree }

// Steps returns the integer that stands for an exact float, or for one with a [System.Twin]. It grows
// with the float. For any other it is a constant.
func (s *System) Steps(x Var) model.View { return s.vars[x].steps }

// StepsAt returns the number of steps of an exact float that is nearest to a finite value.
func (s *System) StepsAt(x Var, value float64) int64 {
	return saturated(nearest(quo(exactly(value), s.vars[x].unit)))
}

// Value returns the value of an exact float at a number of steps.
func (s *System) Value(x Var, steps int64) float64 {
	if unit := s.vars[x].unit; unit != one {
		return toFloat(mul(whole(steps), unit))
	}
	return float64(steps)
}

// At returns the value of x in a solution of the model.
func (s *System) At(x Var, a model.Assignment, floats []float64) float64 {
	if v := &s.vars[x]; v.isFree {
		return floats[v.float]
	}
	return s.Value(x, a.Value(s.vars[x].steps))
}

// IsExact reports whether the model has all solutions over the reals.
func (s *System) IsExact() bool { return !s.IsBlurred() && !s.HasCut() }

// IsBlurred reports whether a result may depend on how a function of integers was rounded.
func (s *System) IsBlurred() bool { return s.blurred }

// HasCut reports whether any float is held to an assumed range.
func (s *System) HasCut() bool { return s.cut > 0 }
