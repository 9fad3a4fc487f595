// Package linear posts and propagates linear constraints over integers and
// literals.
package linear

import (
	"cmp"
	"math"
	"slices"

	"github.com/clingcon-go/clingcon-go/casp/internal/kernel"
	"github.com/clingcon-go/clingcon-go/internal/exact"
	"github.com/clingcon-go/clingcon-go/model"
)

// A term is coef*x, and a weighted is weight*lit. In a normal sum, both factors
// are positive.
type term struct {
	coef int64
	x    kernel.Var
}

type weighted struct {
	weight int64
	lit    kernel.Lit
}

// A Sum is a linear expression under construction. The zero value is 0, and
// posting a sum leaves its value as it was.
type Sum struct {
	terms    []term
	lits     []weighted
	constant exact.Sum
	// oversized has the addends whose coefficient does not fit in 64 bits.
	oversized []addend
}

type addend struct {
	coef int64
	x    kernel.View
}

// Reset makes the sum 0 and keeps its memory.
func (e *Sum) Reset() { *e = Sum{terms: e.terms[:0], lits: e.lits[:0]} }

// Add adds coef*x.
func (e *Sum) Add(coef int64, x kernel.View) *Sum {
	product, fits := exact.Mul(coef, x.Scale)
	if !fits || product == math.MinInt64 {
		e.oversized = append(e.oversized, addend{coef, x})
		return e
	}
	e.terms = append(e.terms, term{product, x.Var})
	e.constant.AddProduct(coef, x.Offset)
	return e
}

// AddLit adds weight if l is true.
func (e *Sum) AddLit(weight int64, l kernel.Lit) *Sum {
	e.lits = append(e.lits, weighted{weight, l})
	return e
}

// AddConst adds c.
func (e *Sum) AddConst(c int64) *Sum {
	e.constant.Add(c)
	return e
}

// Negate turns the sum into its negation.
func (e *Sum) Negate() *Sum {
	e.constant = e.constant.Neg()
	for i := range e.terms {
		e.terms[i].x = e.terms[i].x.Neg()
	}
	for i, w := range e.lits {
		e.constant.Add(-w.weight)
		e.lits[i].lit = w.lit.Not()
	}
	for i := range e.oversized {
		e.oversized[i].x = e.oversized[i].x.Neg()
	}
	return e
}

// normalize moves what is fixed into the constant, makes all factors positive,
// and merges repeated variables unless the merged factor would overflow.
func (e *Sum) normalize(s *kernel.Poster) {
	for _, a := range e.oversized {
		e.Add(a.coef, Materialize(s, a.x).View())
	}
	e.oversized = nil
	e.normalizeTerms(s)
	e.normalizeLits(s)
}

func (e *Sum) normalizeTerms(s *kernel.Poster) {
	slices.SortFunc(e.terms, func(a, b term) int { return cmp.Compare(a.x, b.x) })
	merged := e.terms[:0]
	for _, t := range e.terms {
		if s.Low(t.x) == s.High(t.x) {
			e.constant.AddProduct(t.coef, s.Low(t.x))
			continue
		}
		if last := len(merged) - 1; last >= 0 && merged[last].x.Index() == t.x.Index() {
			if merged[last].x != t.x {
				t = term{-t.coef, t.x.Neg()}
			}
			if coef, fits := exact.Add(merged[last].coef, t.coef); fits && coef != math.MinInt64 {
				merged[last].coef = coef
				continue
			}
		}
		merged = append(merged, t)
	}
	e.terms = slices.DeleteFunc(merged, func(t term) bool { return t.coef == 0 })
	for i, t := range e.terms {
		if t.coef < 0 {
			e.terms[i] = term{-t.coef, t.x.Neg()}
		}
	}
}

func (e *Sum) normalizeLits(s *kernel.Poster) {
	slices.SortFunc(e.lits, func(a, b weighted) int { return cmp.Compare(a.lit, b.lit) })
	merged := e.lits[:0]
	for _, w := range e.lits {
		if s.IsTrue(w.lit) {
			e.constant.Add(w.weight)
		}
		if !s.IsOpen(w.lit) {
			continue
		}
		if last := len(merged) - 1; last >= 0 && merged[last].lit.Index() == w.lit.Index() {
			if merged[last].lit != w.lit {
				w = e.flip(w)
			}
			if weight, fits := exact.Add(merged[last].weight, w.weight); fits && weight != math.MinInt64 {
				merged[last].weight = weight
				continue
			}
		}
		merged = append(merged, w)
	}
	e.lits = slices.DeleteFunc(merged, func(w weighted) bool { return w.weight == 0 })
	for i, w := range e.lits {
		if w.weight < 0 {
			e.lits[i] = e.flip(w)
		}
	}
}

// flip rewrites w over the negated literal.
func (e *Sum) flip(w weighted) weighted {
	e.constant.Add(w.weight)
	return weighted{-w.weight, w.lit.Not()}
}

// gcd returns the greatest common divisor of the factors, or 1 if there are none.
func (e *Sum) gcd() int64 {
	var g int64
	for i := 0; i < len(e.terms) && g != 1; i++ {
		g = exact.GCD(g, e.terms[i].coef)
	}
	for i := 0; i < len(e.lits) && g != 1; i++ {
		g = exact.GCD(g, e.lits[i].weight)
	}
	return max(g, 1)
}

// Materialize returns a bare variable that equals x.
func Materialize(s *kernel.Poster, x kernel.View) kernel.Var {
	if x.Scale == 1 && x.Offset == 0 {
		return x.Var
	}
	y := s.NewInt(model.Interval(s.Lower(x), s.Upper(x)))
	s.DefineCopy(y, x)
	s.Unconditionally(func() { Equate(s, x, y.View()) })
	return y
}
