package cut

import (
	"math"
	"slices"

	"github.com/clingcon-go/clingcon-go/internal/exact"
	"github.com/clingcon-go/clingcon-go/internal/proof"
)

// room bounds the magnitude of a combination of rows. Rounding it may take sixteen times that.
const room = 1 << 57

// A Multiplier is the weight of a row in a combination. It may have either sign,
// as the slack of the row is kept.
type Multiplier struct {
	Row   int32
	Value float64
}

// A weight is a multiplier in integers.
type weight struct {
	row   int32
	value int64
}

// A part is a term of a base. Its variable is a natural number: the slack of a
// row, or the distance of a column from one of its bounds.
type part struct {
	// index is a column or, for a slack, a row.
	index            int32
	isSlack, isUpper bool
	coef             int64
	// value is that at the point, and length is that of its direction among the columns.
	value, length float64
}

// A base is an inequality to round: the sum of its parts is at most bound.
type base struct {
	parts []part
	bound int64
	// inner counts the first parts, which are not 0 at the point.
	inner    int
	weights  []weight
	divisors []int64
	// sources are the rows that it is the sum of, if there is a proof.
	sources []Multiple
}

// combine makes the base from weights, unless it gets too large.
func (s *Separator) combine(weights []weight) bool {
	b, size := &s.base, 0.0
	for _, w := range weights {
		size += math.Abs(float64(w.value)) * s.magnitude[w.row]
	}
	if size > room {
		return false
	}
	b.parts, b.bound, b.sources = b.parts[:0], 0, nil
	s.sum.Reset()
	for _, w := range weights {
		r := s.rows[w.row]
		if r.Proof != nil {
			b.sources = append(b.sources, Multiple{w.value, r.Proof})
		}
		for _, t := range r.Terms {
			s.sum.add(t.Column, w.value*t.Coef)
		}
		if b.bound += w.value * r.Bound; !r.Equation {
			b.parts = append(b.parts, part{index: w.row, isSlack: true, coef: w.value, value: s.slack[w.row], length: s.norm[w.row]})
		}
		s.Work += 5 + 3*int64(len(r.Terms))
	}
	for _, t := range s.sum.terms {
		lo, hi, x := s.box.Lo[t.Column], s.box.Hi[t.Column], s.x[t.Column]
		if b.bound -= t.Coef * lo; t.Coef != 0 && lo != hi {
			b.parts = append(b.parts, part{index: t.Column, coef: t.Coef, value: x - float64(lo), length: 1})
			if x-float64(lo) > float64(hi)-x {
				s.complement(&b.parts[len(b.parts)-1])
			}
		}
	}
	b.inner = 0
	for i, p := range b.parts {
		if p.value > near {
			b.parts[i], b.parts[b.inner] = b.parts[b.inner], p
			b.inner++
		}
	}
	s.Work += 8 * int64(len(s.sum.terms))
	return true
}

// complement measures a column from its other bound.
func (s *Separator) complement(p *part) {
	width := s.box.Hi[p.index] - s.box.Lo[p.index]
	s.base.bound -= p.coef * width
	p.coef, p.value, p.isUpper = -p.coef, float64(width)-p.value, !p.isUpper
}

// A rounding is the mixed-integer rounding function for a divisor and the
// remainder of the bound, scaled to integers. It is superadditive and never falls,
// so it keeps an inequality over natural numbers valid. It makes no number larger.
type rounding struct{ divisor, remainder int64 }

func roundingFor(bound, divisor int64) rounding {
	return rounding{divisor, bound - exact.FloorDiv(bound, divisor)*divisor}
}

func (f rounding) of(a int64) int64 {
	quotient := exact.FloorDiv(a, f.divisor)
	return (f.divisor-f.remainder)*quotient + max(0, a-quotient*f.divisor-f.remainder)
}

// efficacy estimates that of rounding the base by a divisor.
func (s *Separator) efficacy(divisor int64) float64 {
	const leastFraction, mostFraction = 0.01, 0.995
	b := &s.base
	f := roundingFor(b.bound, divisor)
	if fraction := float64(f.remainder) / float64(divisor); fraction < leastFraction || fraction > mostFraction {
		return 0
	}
	excess, norm := -float64(f.of(b.bound)), 0.0
	for i := range b.parts {
		if i == b.inner && excess <= 0 {
			break
		}
		p := &b.parts[i]
		coef := float64(f.of(p.coef))
		excess, norm = excess+coef*p.value, norm+coef*coef*p.length*p.length
		s.Work += 5
	}
	return max(0, excess) / math.Sqrt(norm+1)
}

// bestDivisor tries the coefficients of columns that are off their bounds, then
// fractions of the best, then the other bounds of those columns (Marchand and
// Wolsey, "Aggregation and mixed integer rounding to solve MIPs", 2001).
func (s *Separator) bestDivisor() (best int64) {
	const mostDivisors, mostComplements = 8, 12
	b, deepest := &s.base, leastEfficacy/10
	var largest, overall int64
	improves := func(divisor int64) bool {
		efficacy := s.efficacy(divisor)
		if !(efficacy > deepest*(1+near)) {
			return false
		}
		best, deepest = divisor, efficacy
		return true
	}
	inner := b.parts[:b.inner]
	for _, p := range inner {
		largest = max(largest, exact.Abs(p.coef))
	}
	b.divisors = b.divisors[:0]
	for _, p := range inner {
		// What is left of a column that was meant to cancel is no divisor.
		if d := exact.Abs(p.coef); !p.isSlack && d > 1 && d > largest>>20 && len(b.divisors) < mostDivisors && !slices.Contains(b.divisors, d) {
			b.divisors = append(b.divisors, d)
			improves(d)
		}
	}
	// The largest of all makes a cut on the number of columns.
	for _, p := range b.parts[b.inner:] {
		if !p.isSlack {
			overall = max(overall, exact.Abs(p.coef))
		}
	}
	if overall > largest {
		improves(overall)
	}
	if best == 0 {
		return 0
	}
	for d, halvings := best/2, 0; d > 1 && halvings < 3; d, halvings = d/2, halvings+1 {
		improves(d)
	}
	for i, tried := 0, 0; i < len(inner) && tried < mostComplements; i++ {
		if p := &inner[i]; !p.isSlack && p.coef%best != 0 && exact.Abs(p.coef) > largest>>20 {
			tried++
			if s.complement(p); !improves(best) {
				s.complement(p)
			}
		}
	}
	return best
}

// round offers the rounded base, in terms of the columns.
func (s *Separator) round(family string, divisor int64) bool {
	if divisor == 0 {
		return false
	}
	f := roundingFor(s.base.bound, divisor)
	bound := f.of(s.base.bound)
	s.sum.Reset()
	for _, p := range s.base.parts {
		switch coef := f.of(p.coef); {
		case coef == 0:
		case p.isSlack:
			r := s.rows[p.index]
			for _, t := range r.Terms {
				s.sum.add(t.Column, -coef*t.Coef)
			}
			bound -= coef * r.Bound
			s.Work += 3 * int64(len(r.Terms))
		case p.isUpper:
			s.sum.add(p.index, -coef)
			bound -= coef * s.box.Hi[p.index]
		default:
			s.sum.add(p.index, coef)
			bound += coef * s.box.Lo[p.index]
		}
	}
	r := Row{Terms: slices.Clone(s.sum.terms), Bound: bound, Proof: s.deriveRounding(divisor)}
	if !s.offer(family, r) {
		return false
	}
	last := len(s.cuts) - 1
	if len(s.cuts[last].Terms) > s.MostTerms {
		s.cuts = s.cuts[:last]
		return false
	}
	sortTerms(s.cuts[last].Terms)
	return true
}

func (s *Separator) deriveRounding(divisor int64) *proof.Lazy {
	g, sources := s.box.Log, s.base.sources
	if g == nil {
		return nil
	}
	var origins []proof.View
	for _, p := range s.base.parts {
		switch {
		case p.isSlack:
		case p.isUpper:
			origins = append(origins, g.View(Affine{p.index, -1, s.box.Hi[p.index]}))
		case s.box.Lo[p.index] != 0:
			origins = append(origins, g.View(Affine{p.index, 1, -s.box.Lo[p.index]}))
		}
	}
	return proof.Later(func() proof.ID {
		lines := Lines(sources)
		return g.Writer().Round(divisor, lines, origins)
	})
}

// Gomory rounds a combination of the rows, such as a row of the simplex tableau.
func (s *Separator) Gomory(multipliers []Multiplier) bool {
	// A scale with many divisors makes fractions with small denominators exact,
	// and their cuts then have small coefficients.
	const composite, mostScale = 720720, 720720 << 14
	size := 0.0
	for _, m := range multipliers {
		size += math.Abs(m.Value) * s.magnitude[m.Row]
	}
	scale := float64(mostScale)
	for scale*size > room/2 && scale > composite/16 {
		scale /= 2
	}
	if !(scale*size <= room/2) {
		return false
	}
	weights := s.base.weights[:0]
	for _, m := range multipliers {
		if value := int64(math.Round(m.Value * scale)); value != 0 {
			weights = append(weights, weight{m.Row, value})
		}
	}
	s.base.weights = weights
	return s.combine(weights) && s.round("gomory", s.bestDivisor())
}
