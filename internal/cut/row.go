// Package cut finds inequalities that hold at every integer point of a linear
// program, and cut off a given fractional one. Floating point only chooses what
// to try: each cut is derived in exact integers, so it is valid whatever the point.
//
// The families are Gomory and mixed-integer rounding, lifted covers, cliques and implied bounds,
// zero-half, subtours and capacities, and the energy and completion times of resources.
package cut

import (
	"cmp"
	"math"
	"slices"

	"github.com/clingcon-go/clingcon-go/internal/exact"
	"github.com/clingcon-go/clingcon-go/internal/proof"
)

// MaxMagnitude bounds the [Box.Magnitude] of every row, so that rows can be
// multiplied and added within 64 bits.
const MaxMagnitude = 1 << 52

// A Term is a multiple of a column.
type Term struct {
	Column int32
	Coef   int64
}

// A Row says that the sum of its terms, whose columns differ, is at most Bound
// or, for an equation, exactly that.
type Row struct {
	Terms    []Term
	Bound    int64
	Equation bool
	// Proof derives it, if its box has a log.
	Proof *proof.Lazy
}

// Excess returns by how much the sum at x is above the bound.
func (r *Row) Excess(x []float64) float64 {
	sum := -float64(r.Bound)
	for _, t := range r.Terms {
		sum += float64(t.Coef) * x[t.Column]
	}
	return sum
}

// Coef returns the coefficient of a column, which is 0 if r lacks it.
func (r *Row) Coef(column int32) int64 {
	for _, t := range r.Terms {
		if t.Column == column {
			return t.Coef
		}
	}
	return 0
}

// Norm returns the Euclidean length of the coefficients.
func (r *Row) Norm() float64 {
	sum := 0.0
	for _, t := range r.Terms {
		sum += float64(t.Coef) * float64(t.Coef)
	}
	return math.Sqrt(sum)
}

// Largest returns the size of the largest coefficient.
func (r *Row) Largest() (size int64) {
	for _, t := range r.Terms {
		size = max(size, exact.Abs(t.Coef))
	}
	return size
}

// An Affine is Coef*Column + Offset. The zero value is the constant 0.
type Affine struct {
	Column       int32
	Coef, Offset int64
}

// Constant returns the affine that is always c.
func Constant(c int64) Affine { return Affine{Offset: c} }

// Not returns 1-a.
func (a Affine) Not() Affine { return Affine{a.Column, -a.Coef, 1 - a.Offset} }

// At returns the value at x.
func (a Affine) At(x []float64) float64 {
	if a.Coef == 0 {
		return float64(a.Offset)
	}
	return float64(a.Coef)*x[a.Column] + float64(a.Offset)
}

// A Box has the bounds of the columns, which are all integers.
type Box struct {
	Lo, Hi []int64
	// Log is nil unless there is a proof.
	Log *Log
}

// IsBinary reports whether a column has two values.
func (b *Box) IsBinary(column int32) bool { return b.Hi[column]-b.Lo[column] == 1 }

// Bounds returns those of a, which must fit.
func (b *Box) Bounds(a Affine) (lo, hi int64) {
	if a.Coef == 0 {
		return a.Offset, a.Offset
	}
	lo, hi = a.Coef*b.Lo[a.Column]+a.Offset, a.Coef*b.Hi[a.Column]+a.Offset
	return min(lo, hi), max(lo, hi)
}

func (b *Box) size(column int32) float64 { return float64(max(-b.Lo[column], b.Hi[column], 1)) }

// Magnitude is at least the size of the bound of r plus that of any part of its sum.
func (b *Box) Magnitude(r *Row) float64 {
	sum := math.Abs(float64(r.Bound))
	for _, t := range r.Terms {
		sum += math.Abs(float64(t.Coef)) * b.size(t.Column)
	}
	return sum
}

// Activity returns the least and the greatest sum of the terms of a row.
func (b *Box) Activity(terms []Term) (least, most int64) {
	for _, t := range terms {
		lo, hi := t.Coef*b.Lo[t.Column], t.Coef*b.Hi[t.Column]
		least, most = least+min(lo, hi), most+max(lo, hi)
	}
	return least, most
}

// Tighten rewrites r in place, with the same integer points in the box: without
// fixed columns, with no coefficient larger than need be, and divided by their
// common divisor. It returns false if the box satisfies r throughout.
func (b *Box) Tighten(r *Row) bool {
	if r.Proof == nil {
		return b.tighten(r)
	}
	before := *r
	before.Terms = slices.Clone(r.Terms)
	isNeeded := b.tighten(r)
	if r.Bound != before.Bound || !slices.Equal(r.Terms, before.Terms) {
		b.Log.Derive(r, From(before.Proof))
	}
	return isNeeded
}

func (b *Box) tighten(r *Row) bool {
	r.Terms = slices.DeleteFunc(r.Terms, func(t Term) bool {
		isFixed := b.Lo[t.Column] == b.Hi[t.Column]
		if isFixed {
			r.Bound -= t.Coef * b.Lo[t.Column]
		}
		return isFixed || t.Coef == 0
	})
	r.divide()
	if r.Equation {
		return len(r.Terms) > 0 || r.Bound != 0
	}
	_, most := b.Activity(r.Terms)
	excess := most - r.Bound
	if excess <= 0 {
		return false
	}
	// One step from its worst bound, a column with such a coefficient satisfies the row alone.
	for i := range r.Terms {
		switch t := &r.Terms[i]; {
		case t.Coef > excess:
			r.Bound, t.Coef = r.Bound-(t.Coef-excess)*b.Hi[t.Column], excess
		case t.Coef < -excess:
			r.Bound, t.Coef = r.Bound-(t.Coef+excess)*b.Lo[t.Column], -excess
		}
	}
	r.divide()
	return true
}

func (r *Row) divide() {
	divisor := int64(0)
	for i := 0; i < len(r.Terms) && divisor != 1; i++ {
		divisor = exact.GCD(r.Terms[i].Coef, divisor)
	}
	if divisor <= 1 {
		return
	}
	if r.Equation && r.Bound%divisor != 0 {
		*r = Row{Bound: -1}
		return
	}
	for i := range r.Terms {
		r.Terms[i].Coef /= divisor
	}
	r.Bound = exact.FloorDiv(r.Bound, divisor)
}

// A Sum is a linear expression in the making. It notices when it grows too large.
type Sum struct {
	box      *Box
	terms    []Term
	place    []int32
	constant int64
	size     float64
}

// NewSum returns an empty sum over a box, which may gain columns.
func NewSum(box *Box) *Sum { return &Sum{box: box} }

// Reset empties s.
func (s *Sum) Reset() *Sum {
	for _, t := range s.terms {
		s.place[t.Column] = 0
	}
	s.terms, s.constant, s.size = s.terms[:0], 0, 0
	return s
}

// Add adds a multiple of a.
func (s *Sum) Add(factor int64, a Affine) *Sum {
	s.constant += factor * a.Offset
	s.size += math.Abs(float64(factor) * float64(a.Offset))
	if a.Coef != 0 && factor != 0 {
		s.size += math.Abs(float64(factor)*float64(a.Coef)) * s.box.size(a.Column)
		s.add(a.Column, factor*a.Coef)
	}
	return s
}

// AddRow adds a multiple of what the sum of r is above its bound.
func (s *Sum) AddRow(factor int64, r *Row) *Sum {
	for _, t := range r.Terms {
		s.Add(factor, Affine{Column: t.Column, Coef: t.Coef})
	}
	return s.Add(-factor, Constant(r.Bound))
}

func (s *Sum) add(column int32, coef int64) {
	if int(column) >= len(s.place) {
		s.place = append(s.place, make([]int32, len(s.box.Lo)-len(s.place))...)
	}
	if k := s.place[column]; k > 0 {
		s.terms[k-1].Coef += coef
		return
	}
	s.terms = append(s.terms, Term{column, coef})
	s.place[column] = int32(len(s.terms))
}

// Bounds returns those of the sum, unless it is too large for a row.
func (s *Sum) Bounds() (least, most int64, ok bool) {
	least, most = s.box.Activity(s.terms)
	return least + s.constant, most + s.constant, s.size <= MaxMagnitude
}

// Fits reports whether the sum and a bound are small enough for a row.
func (s *Sum) Fits(bound int64) bool { return s.size+math.Abs(float64(bound)) <= MaxMagnitude }

// AtMost returns a new row that bounds the sum, unless it is too large.
func (s *Sum) AtMost(bound int64) (Row, bool) {
	if !s.Fits(bound) {
		return Row{}, false
	}
	terms := slices.DeleteFunc(slices.Clone(s.terms), func(t Term) bool { return t.Coef == 0 })
	sortTerms(terms)
	return Row{Terms: terms, Bound: bound - s.constant}, true
}

func sortTerms(terms []Term) {
	slices.SortFunc(terms, func(a, b Term) int { return cmp.Compare(a.Column, b.Column) })
}

// Hash is alike for rows with the same terms in the same order.
func (r *Row) Hash() (h uint64) {
	for _, t := range r.Terms {
		h = (h ^ uint64(t.Column)<<32 ^ uint64(t.Coef)) * 0x9e3779b97f4a7c15
		h ^= h >> 29
	}
	return h
}
