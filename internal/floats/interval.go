package floats

import (
	"math"
	"slices"

	"github.com/clingcon-go/clingcon-go/model"
)

// largestBound is the size beyond which a bound counts as missing.
const largestBound = 1e18

// An interval has bounds, which may be infinite.
type interval struct{ lo, hi float64 }

func (v *variable) inferred() interval { return interval{v.least, v.greatest} }

func (i interval) size() float64 { return max(math.Abs(i.lo), math.Abs(i.hi)) }

func (i interval) scaled(factor float64) (lo, hi float64) {
	if factor == 0 {
		return 0, 0
	}
	return min(i.lo*factor, i.hi*factor), max(i.lo*factor, i.hi*factor)
}

func (i interval) times(j interval) interval {
	if math.IsInf(i.size(), 0) || math.IsInf(j.size(), 0) {
		return interval{math.Inf(-1), math.Inf(1)}
	}
	a, b := i.scaled(j.lo)
	c, d := i.scaled(j.hi)
	return interval{min(a, c), max(b, d)}
}

// narrow intersects the inferred bounds with some that were computed in doubles.
func (v *variable) narrow(lo, hi, rounding float64) (closed bool) {
	closed = math.IsInf(v.least, 0) && !math.IsInf(lo, 0) || math.IsInf(v.greatest, 0) && !math.IsInf(hi, 0)
	if lo-rounding > v.least {
		v.least = lo - rounding
	}
	if hi+rounding < v.greatest {
		v.greatest = hi + rounding
	}
	return closed
}

// Bounds gives the bounds of an integer, with ±[math.MaxInt64] for a missing one.
type Bounds func(model.View) (lo, hi int64)

// intervalOf takes what [Bounds] gives.
func intervalOf(lo, hi int64) interval {
	i := interval{float64(lo), float64(hi)}
	if lo == -math.MaxInt64 {
		i.lo = math.Inf(-1)
	}
	if hi == math.MaxInt64 {
		i.hi = math.Inf(1)
	}
	return i
}

// inferBounds closes what sides it can, from the rows that always hold.
func (s *System) inferBounds(bounds Bounds) {
	const passes = 8
	for i := range s.vars {
		if v := &s.vars[i]; v.integer {
			own := intervalOf(bounds(v.steps))
			v.lo, v.hi, v.least, v.greatest = own.lo, own.hi, own.lo, own.hi
		}
	}
	for pass, closed := 0, true; pass < passes && closed; pass++ {
		closed = false
		// Sweeping to and fro settles a chain in either order.
		sweep := slices.All(s.rows)
		if pass%2 == 1 {
			sweep = slices.Backward(s.rows)
		}
		for _, r := range sweep {
			if r.If != model.True || r.Relation == model.NotEqual {
				continue
			}
			closed = s.boundTerms(r.Terms, 1, r.Bound) || closed
			closed = r.Relation == model.Equal && s.boundTerms(r.Terms, -1, -r.Bound) || closed
		}
	}
}

// boundTerms bounds each term of sign*sum <= bound by the least of the others.
func (s *System) boundTerms(terms []Term, sign, bound float64) (closed bool) {
	endless, magnitude := 0, math.Abs(bound)
	leasts := make([]float64, len(terms))
	for i, t := range terms {
		if leasts[i], _ = s.vars[t.X].inferred().scaled(sign * t.Coef); math.IsInf(leasts[i], 0) {
			endless++
		} else {
			bound, magnitude = bound-leasts[i], magnitude+math.Abs(leasts[i])
		}
	}
	for i, t := range terms {
		v, room := &s.vars[t.X], bound
		switch {
		case v.unit != nil || t.Coef == 0 || endless > 1 || endless == 1 && !math.IsInf(leasts[i], 0):
			continue
		case endless == 0:
			room += leasts[i]
		}
		lo, hi := interval{math.Inf(-1), room}.scaled(1 / (sign * t.Coef))
		closed = v.narrow(lo, hi, 1e-9*magnitude/math.Abs(t.Coef)+finestUnit) || closed
	}
	return closed
}
