package mir

import (
	"math"
	"slices"
)

// A Multiplier is the weight of a row in a combination. It may have either sign,
// as the slack of the row is kept.
type Multiplier struct {
	Row   int32
	Value float64
}

// A part is a term of a base. Its variable is at least 0: the slack of a row, or
// the distance of a column from one of its bounds.
type part struct {
	// index is a column or, for a slack, a row.
	index            int32
	isSlack, isUpper bool
	// value is that at the point, and length is that of its direction among the columns.
	coef, value, length float64
}

// A base is an inequality to round: the sum of its parts is at most bound.
type base struct {
	// The first inner of the integers are not 0 at the point. The floats all have negative coefficients.
	integers, floats []part
	inner            int
	bound            float64
	// floatSum and floatSquares add up the floats' terms at the point, and their squared lengths.
	floatSum, floatSquares float64
	divisors               []float64
}

func (s *Separator) clearSum() {
	s.sum.clear()
	s.weights = s.weights[:0]
}

func (s *Separator) addToSum(m Multiplier) {
	terms := s.sources[m.Row].Terms
	for _, t := range terms {
		s.sum.add(t.Column, m.Value*t.Coef)
	}
	s.weights = append(s.weights, m)
	s.Work += 5 + 3*int64(len(terms))
}

// chooseNearSides has each float of sign times the sum stand at its nearer bound. On a
// tie it takes the one that gives the distance a positive coefficient, which rounding drops.
func (s *Separator) chooseNearSides(sign float64) {
	for _, j := range s.sum.support {
		if j < s.Floats {
			below, above := s.distances(j)
			if s.sides[j] = lower; above < below-near || above < below+near && sign*s.sum.values[j] < 0 {
				s.sides[j] = upper
			}
		}
	}
}

// makeBase takes sign times the sum, with its floats at the chosen sides. It fails if a column lacks the bound.
func (s *Separator) makeBase(sign float64) bool {
	b, magnitude, largest := &s.base, 0.0, 0.0
	*b = base{integers: b.integers[:0], floats: b.floats[:0], divisors: b.divisors[:0]}
	for _, m := range s.weights {
		w := &s.sources[m.Row]
		b.bound, magnitude = b.bound+sign*m.Value*w.Bound, magnitude+math.Abs(m.Value)*w.magnitude
		largest = max(largest, math.Abs(m.Value)*w.norm)
		switch p := (part{index: m.Row, isSlack: true, coef: sign * m.Value, value: w.slack, length: w.norm}); {
		case w.Equation:
		case w.isIntegral:
			b.integers = append(b.integers, p)
		default:
			b.addFloat(p)
		}
	}
	s.scratch.clear()
	for _, j := range s.sum.support {
		switch coef := sign * s.sum.values[j]; {
		case math.Abs(coef) <= Noise*largest:
			b.bound += math.Abs(coef) * s.size(j)
		case j >= s.Floats:
			s.scratch.add(j, coef)
		default:
			side := s.nearest[j][s.sides[j]]
			if math.IsInf(side.offset, 0) {
				return false
			}
			b.bound, magnitude = b.bound-coef*side.offset, magnitude+math.Abs(coef*side.offset)
			if side.coef != 0 {
				s.scratch.add(side.column, coef*side.coef)
			}
			if s.sides[j] == upper {
				coef = -coef
			}
			b.addFloat(part{index: j, isUpper: s.sides[j] == upper, coef: coef, value: math.Abs(s.x[j] - side.at(s.x)), length: 1})
		}
	}
	for _, j := range s.scratch.support {
		p, from := part{index: j, coef: s.scratch.values[j], value: s.x[j] - s.Lo[j], length: 1}, s.Lo[j]
		if p.value > s.Hi[j]-s.x[j] {
			from = s.Hi[j]
		}
		if math.IsInf(from, 0) {
			return false
		}
		b.bound, magnitude = b.bound-p.coef*from, magnitude+math.Abs(p.coef*from)
		if from != s.Lo[j] {
			p.coef, p.value, p.isUpper = -p.coef, from-s.x[j], true
		}
		b.integers = append(b.integers, p)
	}
	b.bound += Noise * magnitude
	b.sortInner()
	s.Work += 12 * int64(len(s.sum.support)+len(s.weights))
	return true
}

func (b *base) addFloat(p part) {
	if p.coef < 0 {
		b.floats = append(b.floats, p)
		b.floatSum, b.floatSquares = b.floatSum+p.coef*p.value, b.floatSquares+p.coef*p.coef*p.length*p.length
	}
}

func (b *base) sortInner() {
	b.inner = 0
	for i, p := range b.integers {
		if p.value > near {
			b.integers[i], b.integers[b.inner] = b.integers[b.inner], p
			b.inner++
		}
	}
}

// complement measures a bounded integer from its other bound.
func (s *Separator) complement(p *part) {
	width := s.Hi[p.index] - s.Lo[p.index]
	s.base.bound -= p.coef * width
	p.coef, p.value, p.isUpper = -p.coef, width-p.value, !p.isUpper
}

// A rounding is the mixed-integer rounding function for a base that is multiplied by scale.
type rounding struct {
	// fraction is that of the bound, and slope is 1/(1-fraction).
	scale, floor, fraction, slope float64
}

func (b *base) roundingFor(divisor float64) (f rounding, isSafe bool) {
	const leastFraction, mostFraction, largest = 0.005, 0.9995, 1e9
	f.scale = 1 / divisor
	f.floor = math.Floor(b.bound * f.scale)
	f.fraction = b.bound*f.scale - f.floor
	f.slope = 1 / (1 - f.fraction)
	return f, f.fraction > leastFraction && f.fraction < mostFraction && math.Abs(f.floor) < largest
}

func (f *rounding) of(coef float64) float64 {
	floor := math.Floor(coef * f.scale)
	if above := coef*f.scale - floor - f.fraction; above > 0 {
		return floor + above*f.slope
	}
	return floor
}

// efficacy estimates that of rounding the base by a divisor.
func (s *Separator) efficacy(divisor float64) float64 {
	b := &s.base
	f, isSafe := b.roundingFor(divisor)
	if !isSafe {
		return 0
	}
	factor := f.scale * f.slope
	excess, squares := factor*b.floatSum-f.floor, factor*factor*b.floatSquares
	for i := range b.integers {
		if i == b.inner && excess <= 0 {
			break
		}
		p := &b.integers[i]
		coef := f.of(p.coef)
		excess, squares = excess+coef*p.value, squares+coef*coef*p.length*p.length
		s.Work += 4
	}
	return max(0, excess) / math.Sqrt(squares+1e-12)
}

// bestDivisor tries a likely one, the coefficients of columns that are off their bounds, then
// fractions of the best, then the other bounds of those columns (Marchand and Wolsey,
// "Aggregation and mixed integer rounding to solve MIPs", 2001). It returns 0 if none cuts.
func (s *Separator) bestDivisor(likely float64) (best float64) {
	const mostDivisors, mostComplements, tiny = 8, 12, 1e-6
	b, deepest := &s.base, leastEfficacy/100
	improves := func(divisor float64) bool {
		efficacy := s.efficacy(divisor)
		if !(efficacy > deepest*(1+near)) {
			return false
		}
		best, deepest = divisor, efficacy
		return true
	}
	largest := 0.0
	for _, p := range b.integers {
		largest = max(largest, math.Abs(p.coef))
	}
	try := func(d float64) {
		if d > tiny*largest && !slices.ContainsFunc(b.divisors, func(old float64) bool { return math.Abs(old-d) < tiny*d }) {
			b.divisors = append(b.divisors, d)
			improves(d)
		}
	}
	try(likely)
	inner := b.integers[:b.inner]
	for i := 0; i < len(inner) && len(b.divisors) < mostDivisors; i++ {
		if !inner[i].isSlack {
			try(math.Abs(inner[i].coef))
		}
	}
	if try(largest); best == 0 {
		return 0
	}
	for d, halvings := best/2, 0; halvings < 3; d, halvings = d/2, halvings+1 {
		improves(d)
	}
	for i, tried := 0, 0; i < len(inner) && tried < mostComplements; i++ {
		if p := &inner[i]; !p.isSlack && s.Hi[p.index]-s.Lo[p.index] < 1/tiny && math.Abs(p.coef) > tiny*largest {
			tried++
			if s.complement(p); !improves(best) {
				s.complement(p)
			}
		}
	}
	return best
}

// round offers the base, rounded by its best divisor, in terms of the columns.
func (s *Separator) round(family string, likely float64) bool {
	b := &s.base
	if len(b.integers) == 0 {
		return false
	}
	divisor := s.bestDivisor(likely)
	if divisor == 0 {
		return false
	}
	f, _ := b.roundingFor(divisor)
	s.scratch.clear()
	cut := Row{Bound: f.floor}
	for _, p := range b.integers {
		cut.Bound += s.spell(p, f.of(p.coef), true)
	}
	for _, p := range b.floats {
		cut.Bound += s.spell(p, p.coef*f.scale*f.slope, true)
	}
	cut.Terms = s.scratch.terms()
	return s.offer(family, cut)
}

// spell adds a multiple of a part's variable to the scratch vector, and returns what that moves to the bound.
// A float is measured from its nearest bound on that side, or else from its own.
func (s *Separator) spell(p part, coef float64, fromNearest bool) float64 {
	if coef == 0 {
		return 0
	}
	if p.isSlack {
		w := &s.sources[p.index]
		for _, t := range w.Terms {
			s.scratch.add(t.Column, -coef*t.Coef)
		}
		s.Work += 3 * int64(len(w.Terms))
		return Noise*math.Abs(coef)*w.magnitude - coef*w.Bound
	}
	from, side := bound{offset: s.Lo[p.index]}, lower
	if p.isUpper {
		from, side, coef = bound{offset: s.Hi[p.index]}, upper, -coef
	}
	if p.index < s.Floats && fromNearest {
		from = s.nearest[p.index][side]
	}
	if s.scratch.add(p.index, coef); from.coef != 0 {
		s.scratch.add(from.column, -coef*from.coef)
	}
	return coef*from.offset + Noise*math.Abs(coef*from.offset)
}

// roundNear rounds sign times the sum, with each float at its nearer bound.
func (s *Separator) roundNear(family string, sign, likely float64) bool {
	s.chooseNearSides(sign)
	return s.makeBase(sign) && s.round(family, likely)
}

// Gomory rounds a row of the simplex tableau, which is given as a combination of the rows.
func (s *Separator) Gomory(multipliers []Multiplier) {
	const dust = 1e-11
	s.clearSum()
	for _, m := range multipliers {
		if math.Abs(m.Value)*s.sources[m.Row].norm > dust {
			s.addToSum(m)
		}
	}
	// The two signs give one cut, but for the floats that are off their bounds.
	if !s.roundNear("gomory", 1, 1) {
		s.roundNear("gomory", -1, 1)
	}
}
