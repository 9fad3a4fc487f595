// Package mir tightens and cuts the rows of a mixed-integer program, by mixed-integer
// rounding. It computes in floats, and loosens each result by more than rounding can have cost.
package mir

import (
	"math"
	"slices"

	"github.com/clingcon-go/clingcon-go/internal/exact"
)

// Noise is the share of a sum's magnitude that is put down to rounding.
const Noise = 0x1p-48

// A Term is a multiple of a column.
type Term struct {
	Column int32
	Coef   float64
}

// A Row says that the sum of its terms, whose columns differ, is at most Bound
// or, for an equation, exactly that.
type Row struct {
	Terms    []Term
	Bound    float64
	Equation bool
}

// Excess returns by how much the sum at x is above the bound.
func (r *Row) Excess(x []float64) float64 {
	sum := -r.Bound
	for _, t := range r.Terms {
		sum += t.Coef * x[t.Column]
	}
	return sum
}

// Norm returns the Euclidean length of the coefficients.
func (r *Row) Norm() float64 {
	sum := 0.0
	for _, t := range r.Terms {
		sum += t.Coef * t.Coef
	}
	return math.Sqrt(sum)
}

func (r *Row) coef(column int32) float64 {
	for _, t := range r.Terms {
		if t.Column == column {
			return t.Coef
		}
	}
	return 0
}

func (r *Row) signs() []float64 {
	if r.Equation {
		return bothSigns
	}
	return bothSigns[:1]
}

var bothSigns = []float64{1, -1}

// Merged returns terms in the order of their columns, each once, and none with a coefficient of 0.
// It reuses their room.
func Merged(terms []Term) []Term {
	slices.SortStableFunc(terms, func(a, b Term) int { return int(a.Column - b.Column) })
	kept := terms[:0]
	for _, t := range terms {
		last := len(kept) - 1
		if last < 0 || kept[last].Column != t.Column {
			kept = append(kept, t)
		} else if kept[last].Coef += t.Coef; math.Abs(kept[last].Coef) <= Noise*math.Abs(t.Coef) {
			kept[last].Coef = 0
		}
	}
	return slices.DeleteFunc(kept, func(t Term) bool { return t.Coef == 0 })
}

// A Space has the bounds of the columns, which may be infinite.
type Space struct {
	Lo, Hi []float64
	// Floats counts the first columns, which are continuous. The others are integers.
	Floats int32
}

func (s *Space) isBinary(j int32) bool { return j >= s.Floats && s.Hi[j]-s.Lo[j] == 1 }

// least returns the bound at which a multiple of a column is least.
func (s *Space) least(j int32, coef float64) float64 {
	if coef > 0 {
		return s.Lo[j]
	}
	return s.Hi[j]
}

// A Room is how far a row's least sum is below its bound.
type Room struct {
	finite exact.Compensated
	// magnitude adds up the sizes of the finite parts, and endless counts the others.
	magnitude float64
	endless   int
}

// Room returns that of sign times a row.
func (s *Space) Room(r *Row, sign float64) (room Room) {
	room.finite.Add(sign * r.Bound)
	room.magnitude = math.Abs(r.Bound)
	for _, t := range r.Terms {
		if bound := s.least(t.Column, sign*t.Coef); math.IsInf(bound, 0) {
			room.endless++
		} else {
			room.finite.AddProduct(-sign*t.Coef, bound)
			room.magnitude += math.Abs(t.Coef * bound)
		}
	}
	return room
}

// Value returns the room, which may be infinite, and how much of it may be rounding.
func (r Room) Value() (value, noise float64) {
	if r.endless > 0 {
		return math.Inf(1), 0
	}
	return r.finite.Value(), Noise * r.magnitude
}

// Without returns the room that is left for one of the row's terms, which has the row's sign.
func (s *Space) Without(room Room, t Term) Room {
	if bound := s.least(t.Column, t.Coef); math.IsInf(bound, 0) {
		room.endless--
	} else {
		room.finite.AddProduct(t.Coef, bound)
		room.magnitude = max(0, room.magnitude-math.Abs(t.Coef*bound))
	}
	return room
}

// Narrow tightens the bounds by a row, and reports whether any moved by much.
// It leaves a contradiction for the simplex to find.
func (s *Space) Narrow(r *Row) (moved bool) {
	const widest = 1e10
	for _, sign := range r.signs() {
		room := s.Room(r, sign)
		for i := 0; i < len(r.Terms) && room.endless < 2; i++ {
			j, coef := r.Terms[i].Column, sign*r.Terms[i].Coef
			value, noise := s.Without(room, Term{j, coef}).Value()
			// The bound is on the column or, if coef is negative, on its negation.
			bound, own, other := (value+noise)/math.Abs(coef), s.Hi[j], s.Lo[j]
			if coef < 0 {
				own, other = -other, -own
			}
			if j >= s.Floats {
				bound = math.Floor(bound + 1e-6)
			}
			if !(math.Abs(bound) < widest) || bound < other || own-bound <= 1e-3*min(own-other, 1+math.Abs(bound)) {
				continue
			}
			if moved = true; coef > 0 {
				s.Hi[j] = bound
			} else {
				s.Lo[j] = -bound
			}
		}
	}
	return moved
}

// Tighten rewrites r in place, with the same solutions in the space: without fixed columns,
// and with no coefficient of an integer larger than need be. It returns false if the space satisfies r throughout.
func (s *Space) Tighten(r *Row) bool {
	var bound exact.Compensated
	bound.Add(r.Bound)
	magnitude := math.Abs(r.Bound)
	r.Terms = slices.DeleteFunc(r.Terms, func(t Term) bool {
		value := s.Lo[t.Column]
		if value == s.Hi[t.Column] {
			bound.AddProduct(-t.Coef, value)
			magnitude += math.Abs(t.Coef * value)
		}
		return value == s.Hi[t.Column]
	})
	if r.Bound = bound.Value(); len(r.Terms) == 0 {
		return false // if it is violated, the check of a solution will say so
	}
	if r.Equation {
		return true
	}
	excess, noise := s.Room(r, -1).Value()
	if excess <= 0 {
		return false
	}
	// One step from its worst bound, a column with such a coefficient satisfies the row alone.
	excess += noise
	for i, t := range r.Terms {
		if coef := math.Copysign(excess, t.Coef); t.Column >= s.Floats && math.Abs(t.Coef) > excess*(1+1e-6) {
			worst := s.least(t.Column, -t.Coef)
			bound.AddProduct(-t.Coef, worst)
			bound.AddProduct(coef, worst)
			r.Terms[i].Coef = coef
		}
	}
	if r.Bound = bound.Value(); magnitude > 16*math.Abs(r.Bound) {
		r.Bound += Noise / 16 * magnitude // the old bound's last digit
	}
	return true
}
