package cut

import (
	"cmp"
	"math"
	"slices"

	"github.com/clingcon-go/clingcon-go/internal/exact"
)

const (
	// near is the distance within which a value counts as being at a bound or an integer.
	near = 1e-6
	// leastEfficacy is how far beyond the point a cut must lie.
	leastEfficacy = 1e-4
	// largestCoef keeps cuts fit for floating point, and for further rounding.
	largestCoef = 1 << 17
)

// A Cut is a row that the point violates.
type Cut struct {
	Row
	// Family names the method that found it.
	Family string
	// Efficacy is its distance from the point.
	Efficacy float64
}

// A Separator gathers cuts for one point at a time.
type Separator struct {
	// Work counts the terms that were visited.
	Work int64
	// MostTerms bounds the length of a rounded cut.
	MostTerms int

	box  *Box
	x    []float64
	rows []*Row
	// For each row: how far the point is below its bound, its norm and its magnitude.
	slack, norm, magnitude []float64
	cuts                   []Cut

	sum      *Sum
	base     base
	knapsack knapsack
	cosines  []float64
	// turn counts the rows that were rounded.
	turn int
}

// NewSeparator returns a separator for the integer points of a box, which may shrink.
func NewSeparator(box *Box) *Separator {
	return &Separator{box: box, sum: NewSum(box), MostTerms: math.MaxInt}
}

// Begin starts on the point x, with rows that all integer points must satisfy.
func (s *Separator) Begin(x []float64, rows []*Row) {
	s.x, s.rows, s.cuts = x, rows, s.cuts[:0]
	s.slack, s.norm, s.magnitude = s.slack[:0], s.norm[:0], s.magnitude[:0]
	for _, r := range rows {
		s.slack, s.norm = append(s.slack, max(0, -r.Excess(x))), append(s.norm, r.Norm())
		s.magnitude = append(s.magnitude, s.box.Magnitude(r))
		s.Work += 6 * int64(len(r.Terms))
	}
}

// Found returns the number of cuts so far.
func (s *Separator) Found() int { return len(s.cuts) }

func (s *Separator) isFractional(column int32) bool {
	return math.Abs(s.x[column]-math.Round(s.x[column])) > near
}

// offerSum offers the cut that the sum is at most bound. Without hints, a proof leaves it out.
func (s *Separator) offerSum(family string, bound int64, hints Hints) bool {
	r, ok := s.sum.AtMost(bound)
	if !ok || s.box.Log != nil && hints == nil {
		return false
	}
	s.box.Log.Derive(&r, hints)
	return s.offer(family, r)
}

// offer keeps r, which it may change, if it cuts deep enough. Its magnitude is at most 2^61.
func (s *Separator) offer(family string, r Row) bool {
	s.Work += 50 + 15*int64(len(r.Terms))
	if !s.box.Tighten(&r) {
		return false
	}
	if largest := r.Largest(); largest > largestCoef {
		s.coarsen(&r, largest/largestCoef+1)
		if s.box.Log.Derive(&r, From(r.Proof)); !s.box.Tighten(&r) {
			return false
		}
	}
	efficacy := r.Excess(s.x) / max(r.Norm(), 1)
	if !(efficacy > leastEfficacy) || s.box.Magnitude(&r) > MaxMagnitude {
		return false
	}
	s.cuts = append(s.cuts, Cut{r, family, efficacy})
	return true
}

// coarsen divides r by unit. Each coefficient is rounded whichever way loses
// less at the point, and a bound of its column makes up for it.
func (s *Separator) coarsen(r *Row, unit int64) {
	for i := range r.Terms {
		t := &r.Terms[i]
		lo, hi, x := s.box.Lo[t.Column], s.box.Hi[t.Column], s.x[t.Column]
		quotient := exact.FloorDiv(t.Coef, unit)
		down := t.Coef - quotient*unit
		// The bias rounds to the nearest where little is lost either way, which clears tiny coefficients.
		const bias = 0.02
		up := unit - down
		isBetterUp := float64(up)*(float64(hi)-x+bias) < float64(down)*(x-float64(lo)+bias)
		// No coefficient more than doubles, so nothing overflows.
		if size := exact.Abs(t.Coef); down > size || isBetterUp && up <= size {
			t.Coef, r.Bound = quotient+1, r.Bound+up*hi
		} else {
			t.Coef, r.Bound = quotient, r.Bound-down*lo
		}
	}
	r.Bound = exact.FloorDiv(r.Bound, unit)
}

// Select returns up to so many cuts, the deepest first, leaving out those that
// are nearly parallel to a deeper one. Short cuts are preferred.
func (s *Separator) Select(most int) []Cut {
	const parallel = 0.9
	score := func(c *Cut) float64 { return c.Efficacy / math.Pow(float64(20+len(c.Terms)), 0.25) }
	slices.SortStableFunc(s.cuts, func(a, b Cut) int { return cmp.Compare(score(&b), score(&a)) })
	// Each column lists its share in the direction of the cuts that are chosen.
	type share struct {
		cut, next int32
		value     float64
	}
	shares, first := make([]share, 1), make([]int32, len(s.x))
	chosen := s.cuts[:0]
	for _, c := range s.cuts {
		if len(chosen) == most {
			break
		}
		s.cosines = append(s.cosines[:0], make([]float64, len(chosen)+1)...)
		cosines, norm := s.cosines, c.Norm()
		for _, t := range c.Terms {
			for k := first[t.Column]; k != 0; k = shares[k].next {
				cosines[shares[k].cut] += shares[k].value * float64(t.Coef)
				s.Work += 2
			}
		}
		if slices.Max(cosines) > parallel*norm {
			continue
		}
		for _, t := range c.Terms {
			shares = append(shares, share{int32(len(chosen)), first[t.Column], float64(t.Coef) / norm})
			first[t.Column] = int32(len(shares) - 1)
		}
		chosen = append(chosen, c)
	}
	s.cuts = chosen[:0]
	return chosen
}
