package mir

import (
	"cmp"
	"math"
	"slices"
)

const (
	// near is the distance within which a value counts as being at a bound or an integer.
	near = 1e-6
	// leastEfficacy is how far beyond the point a cut must lie.
	leastEfficacy = 2e-5
)

// A Cut is a row that the point violates.
type Cut struct {
	Row
	// Family names the method that found it.
	Family string
	score  float64
}

// A Separator gathers cuts for one point at a time.
type Separator struct {
	*Space
	// Work counts the terms that were visited.
	Work int64
	// MostTerms bounds the length of a cut.
	MostTerms int

	variableBounds [][2][]bound
	nearest        [][2]bound

	x       []float64
	sources []source
	cuts    []Cut

	// sum is the combination of rows that is being rounded, by weights, and scratch is for any other.
	sum, scratch vector
	weights      []Multiplier
	base         base
	arcs         []arc
	path         path
	// sides has the bound that stands in for each float of the sum.
	sides []uint8
	// turn counts the rows that were rounded.
	turn int
}

// A source is a row and what it is at the point.
type source struct {
	*Row
	slack, norm, magnitude float64
	// isIntegral tells that its slack is an integer.
	isIntegral bool
}

// A vector has its values in full, and a list of the places that may be nonzero.
type vector struct {
	values  []float64
	support []int32
}

func (v *vector) add(j int32, x float64) {
	const trace = 1e-200 // keeps a sum that cancels from being listed twice
	if v.values[j] == 0 {
		v.support = append(v.support, j)
	}
	if v.values[j] += x; v.values[j] == 0 {
		v.values[j] = trace
	}
}

func (v *vector) terms() []Term {
	terms := make([]Term, len(v.support))
	for i, j := range v.support {
		terms[i] = Term{j, v.values[j]}
	}
	return terms
}

func (v *vector) clear() {
	for _, j := range v.support {
		v.values[j] = 0
	}
	v.support = v.support[:0]
}

// NewSeparator returns a separator for a space, which may shrink.
func NewSeparator(space *Space) *Separator {
	n := len(space.Lo)
	return &Separator{
		Space: space, MostTerms: math.MaxInt, variableBounds: make([][2][]bound, space.Floats), sides: make([]uint8, space.Floats),
		sum: vector{values: make([]float64, n)}, scratch: vector{values: make([]float64, n)}, path: path{place: make([]int32, n)},
	}
}

// Begin starts on the point x, with rows that all solutions must satisfy.
func (s *Separator) Begin(x []float64, rows []*Row) {
	s.x, s.sources, s.cuts = x, s.sources[:0], s.cuts[:0]
	for _, r := range rows {
		w := source{Row: r, slack: max(0, -r.Excess(x)), norm: r.Norm(), magnitude: math.Abs(r.Bound), isIntegral: r.Bound == math.Trunc(r.Bound)}
		for _, t := range r.Terms {
			w.magnitude += math.Abs(t.Coef) * s.size(t.Column)
			w.isIntegral = w.isIntegral && t.Column >= s.Floats && t.Coef == math.Trunc(t.Coef)
		}
		s.sources = append(s.sources, w)
		s.Work += 8 * int64(len(r.Terms))
	}
	s.findNearestBounds()
}

// size is what an error in a column's coefficient is multiplied by: its bounds, unless they are far from the point.
func (s *Separator) size(j int32) float64 {
	const far = 1000
	return min(max(-s.Lo[j], s.Hi[j]), far*(1+math.Abs(s.x[j])))
}

// offer keeps r, which it may change, if it cuts deep enough and its numbers are fit for the simplex.
func (s *Separator) offer(family string, r Row) bool {
	const tiny, dust = 1e-7, 1e-13
	s.Work += 50 + 15*int64(len(r.Terms))
	largest, magnitude, isFit := 0.0, math.Abs(r.Bound), true
	for _, t := range r.Terms {
		largest, magnitude = max(largest, math.Abs(t.Coef)), magnitude+math.Abs(t.Coef)*s.size(t.Column)
	}
	r.Terms = slices.DeleteFunc(r.Terms, func(t Term) bool {
		size := math.Abs(t.Coef) / largest
		switch bound := s.least(t.Column, t.Coef); {
		case size > tiny:
		case size < dust && math.Abs(bound) > s.size(t.Column):
			r.Bound += math.Abs(t.Coef) * s.size(t.Column)
		case math.IsInf(bound, 0):
			isFit = false
		default:
			r.Bound -= t.Coef * bound
		}
		return size <= tiny
	})
	if r.Bound += Noise * magnitude; !isFit || len(r.Terms) > s.MostTerms || !s.Tighten(&r) {
		return false
	}
	norm := r.Norm()
	efficacy := r.Excess(s.x) / norm
	if !(efficacy > leastEfficacy) {
		return false
	}
	// A power of two rounds nothing.
	unit := math.Ldexp(1, -math.Ilogb(norm))
	for i := range r.Terms {
		r.Terms[i].Coef *= unit
	}
	r.Bound *= unit
	s.cuts = append(s.cuts, Cut{r, family, s.score(&r)})
	return true
}

// score is the depth of a cut within the columns that can move, and favours short cuts.
func (s *Separator) score(r *Row) float64 {
	norm := 0.0
	for _, t := range r.Terms {
		if math.Abs(s.x[t.Column]-s.least(t.Column, t.Coef)) > near {
			norm += t.Coef * t.Coef
		}
	}
	return r.Excess(s.x) / math.Sqrt(norm+1e-12) / math.Sqrt(float64(10+len(r.Terms)))
}

// Select returns up to so many cuts, the best first, leaving out those that are nearly parallel to a better one.
func (s *Separator) Select(most int) []Cut {
	const parallel = 0.95
	slices.SortStableFunc(s.cuts, func(a, b Cut) int { return cmp.Compare(b.score, a.score) })
	// Each column lists its share in the direction of the cuts that are chosen.
	shares, chosen := map[int32][]Term{}, s.cuts[:0]
	cosines := make([]float64, min(most, len(s.cuts))+1)
	for i := 0; i < len(s.cuts) && len(chosen) < most; i++ {
		c := s.cuts[i]
		clear(cosines[:len(chosen)+1])
		for _, t := range c.Terms {
			for _, share := range shares[t.Column] {
				cosines[share.Column] += share.Coef * t.Coef
				s.Work += 2
			}
		}
		if norm := c.Norm(); slices.Max(cosines[:len(chosen)+1]) <= parallel*norm {
			for _, t := range c.Terms {
				shares[t.Column] = append(shares[t.Column], Term{int32(len(chosen)), t.Coef / norm})
			}
			chosen = append(chosen, c)
		}
		s.Work += 20 * int64(len(c.Terms))
	}
	s.cuts = nil
	return chosen
}
