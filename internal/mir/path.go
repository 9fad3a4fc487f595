package mir

import (
	"math"
	"slices"
)

// A path is a growing sum of rows, read as supplies that must meet a demand. Each of its
// supplies is a column, measured from a bound, or the slack of a row.
type path struct {
	supplies []supply
	// place has 1 + the index of each column's supply.
	place []int32
	// demand is the greatest so far.
	demand float64
}

type supply struct {
	part
	// before is the demand that was met without it.
	before float64
}

// followPath starts from sign times a row, and follows the floats that flow on, as stock does from
// one period to the next. A supply that a binary switches on can then count for all the demand from
// its row on (Van Roy and Wolsey, "Valid inequalities and separation for uncapacitated fixed charge networks", 1985).
func (s *Separator) followPath(start int32, sign float64, rowsOf [][]int32) {
	const mostRows = 30
	p := &s.path
	for _, own := range p.supplies {
		if !own.isSlack {
			p.place[own.index] = 0
		}
	}
	p.supplies, p.demand = p.supplies[:0], 0
	s.clearSum()
	for next, ok := (Multiplier{start, sign}), true; ok && len(s.weights) < mostRows; {
		s.addToSum(next)
		demand, outflow := s.weighPath()
		if math.IsNaN(demand) {
			return
		}
		if demand > p.demand+near {
			if s.noteSupplies(demand); len(s.weights) > 1 && s.offerPath() {
				return
			}
		}
		if outflow < 0 {
			return
		}
		next, ok = s.rowToCancel(outflow, rowsOf)
	}
}

// measure returns a multiple of a column as a part, from its lower bound unless it is near the upper one and has no switch.
func (s *Separator) measure(j int32, coef float64) (p part, from float64) {
	if _, isSwitched := s.switchOf(j); s.Hi[j]-s.x[j] < s.x[j]-s.Lo[j] && (!isSwitched || s.Hi[j]-s.x[j] < near && coef < 0) {
		return part{index: j, isUpper: true, coef: -coef, value: s.Hi[j] - s.x[j]}, s.Hi[j]
	}
	return part{index: j, coef: coef, value: s.x[j] - s.Lo[j]}, s.Lo[j]
}

// leak is how far above its lower bound a float may be and count as switched off.
const leak = 1e-10

// switchOf returns an integer, as a part, that is at least 1 unless a column is at its lower bound.
func (s *Separator) switchOf(j int32) (part, bool) {
	if j >= s.Floats {
		return part{index: j, value: s.x[j] - s.Lo[j]}, true
	}
	b := s.nearest[j][upper]
	if b.coef == 0 {
		return part{}, false
	}
	shut := s.least(b.column, b.coef)
	return part{index: b.column, isUpper: b.coef < 0, value: math.Abs(s.x[b.column] - shut)}, b.offset+b.coef*shut <= s.Lo[j]+leak
}

// weighPath returns what the supplies of the sum must reach, or NaN, and the float that takes the most from them, or -1.
func (s *Separator) weighPath() (demand float64, outflow int32) {
	magnitude, most := 0.0, near
	outflow = -1
	for _, m := range s.weights {
		demand, magnitude = demand+m.Value*s.sources[m.Row].Bound, magnitude+math.Abs(m.Value)*s.sources[m.Row].magnitude
	}
	for _, j := range s.sum.support {
		if coef := s.sum.values[j]; math.Abs(coef) > Noise {
			p, from := s.partOnPath(j)
			if demand -= coef * from; math.IsInf(from, 0) {
				return math.NaN(), -1
			}
			if magnitude += math.Abs(coef * from); j < s.Floats && -p.coef*p.value > most {
				outflow, most = j, -p.coef*p.value
			}
		} else {
			demand -= math.Abs(coef) * s.size(j)
		}
	}
	s.Work += 10 * int64(len(s.sum.support))
	return demand - Noise*magnitude, outflow
}

// partOnPath is [Separator.measure] for the sum, but keeps to the bound that the path has for the column.
func (s *Separator) partOnPath(j int32) (p part, from float64) {
	coef, at := s.sum.values[j], s.path.place[j]
	if at == 0 {
		return s.measure(j, coef)
	}
	if p = s.path.supplies[at-1].part; p.isUpper {
		p.coef = -coef
		return p, s.Hi[j]
	}
	p.coef = coef
	return p, s.Lo[j]
}

// noteSupplies takes the sum as the next step of the path. Each supply keeps its greatest coefficient.
func (s *Separator) noteSupplies(demand float64) {
	p := &s.path
	for _, j := range s.sum.support {
		switch own, _ := s.partOnPath(j); {
		case own.coef <= Noise:
		case p.place[j] == 0:
			p.supplies = append(p.supplies, supply{own, p.demand})
			p.place[j] = int32(len(p.supplies))
		default:
			known := &p.supplies[p.place[j]-1]
			known.coef = max(known.coef, own.coef)
		}
	}
	for _, m := range s.weights {
		isKnown := func(own supply) bool { return own.isSlack && own.index == m.Row }
		if w := &s.sources[m.Row]; m.Value > 0 && !w.Equation && !slices.ContainsFunc(p.supplies, isKnown) {
			p.supplies = append(p.supplies, supply{part: part{index: m.Row, isSlack: true, coef: m.Value, value: w.slack}})
		}
	}
	p.demand = demand
	s.Work += 10 * int64(len(s.sum.support))
}

// offerPath counts each supply by itself or by its switch, whichever is less at the point.
func (s *Separator) offerPath() bool {
	p, total, cut := &s.path, 0.0, Row{Bound: -s.path.demand}
	parts := s.base.floats[:0]
	for _, own := range p.supplies {
		if !own.isSlack && !own.isUpper {
			if by, ok := s.switchOf(own.index); ok && (p.demand-own.before)*by.value <= own.coef*own.value {
				by.coef = p.demand - own.before
				own.part, cut.Bound = by, cut.Bound+leak*own.coef
			}
		}
		parts, total = append(parts, own.part), total+own.coef*own.value
	}
	if s.base.floats = parts; total > p.demand*(1-1e-3) {
		return false
	}
	s.scratch.clear()
	for _, own := range parts {
		cut.Bound += s.spell(own, -own.coef, false)
	}
	cut.Terms = s.scratch.terms()
	return s.offer("path", cut)
}
