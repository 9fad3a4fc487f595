package mir

import (
	"cmp"
	"math"
	"slices"
)

// An arc is a term of the sum, seen as a flow from 0 up to a capacity that a binary may switch off.
type arc struct {
	column int32
	// binary is that switch, or -1, and isOpenAbove tells that its upper bound opens the arc.
	binary               int32
	isOpenAbove, isInput bool
	// openness is from 0 to 1 at the point.
	capacity, flow, openness float64
	isCovered                bool
}

// regret is what it costs the violation to count an arc's capacity against the demand.
func (a *arc) regret() float64 {
	if a.isInput {
		return (1 - a.openness) / a.capacity
	}
	return a.openness / a.capacity
}

// flowCover takes sign times the sum as the flow through one node, and looks for arcs whose
// capacities overfill it. With those at their capacities, rounding gives the lifted flow
// cover inequality (Louveaux and Wolsey, "Lifting, superadditivity, mixed integer rounding
// and single node flow sets revisited", 2003).
func (s *Separator) flowCover(sign float64) bool {
	demand, ok := s.findArcs(sign)
	if !ok {
		return false
	}
	slices.SortFunc(s.arcs, func(a, b arc) int { return cmp.Or(cmp.Compare(a.regret(), b.regret()), cmp.Compare(b.flow, a.flow)) })
	s.Work += 30 * int64(len(s.arcs))
	excess, widest := -demand, 0.0
	for i := range s.arcs {
		a := &s.arcs[i]
		counts := excess <= near*(1+math.Abs(demand))
		if counts {
			excess += a.capacity
		}
		if a.isCovered = counts == a.isInput; a.isCovered && a.binary >= 0 {
			widest = max(widest, a.capacity)
		}
	}
	if excess <= near {
		return false
	}
	widest = max(widest, excess*(1+0.01))
	for _, a := range s.arcs {
		pays := a.flow > excess*a.openness
		if a.isInput {
			pays = a.capacity > widest-excess && a.flow > (widest-excess)*a.openness
		}
		if a.column >= s.Floats {
			continue
		}
		if s.sides[a.column] = lower; a.isCovered || pays && a.binary >= 0 {
			s.sides[a.column] = upper
		}
	}
	if !s.makeBase(sign) {
		return false
	}
	s.openCoveredArcs()
	return s.round("flow cover", widest)
}

// findArcs returns the bound on the inputs plus the capacities that the outputs leave unused. It fails
// unless some float has a switch that is partly open. A term that is no arc stands at its nearer bound.
func (s *Separator) findArcs(sign float64) (demand float64, ok bool) {
	s.arcs = s.arcs[:0]
	s.chooseNearSides(sign)
	for _, m := range s.weights {
		demand += sign * m.Value * s.sources[m.Row].Bound
	}
	for _, j := range s.sum.support {
		coef, lo, hi := sign*s.sum.values[j], s.Lo[j], s.Hi[j]
		a := arc{column: j, binary: -1, isOpenAbove: true, isInput: coef > 0, openness: 1}
		switch {
		case s.isBinary(j):
			a.binary, a.openness = j, s.x[j]-lo
		case j >= s.Floats || math.IsInf(lo, 0):
			hi = math.Inf(1)
		case s.nearest[j][upper].coef != 0 && s.isBinary(s.nearest[j][upper].column):
			b := s.nearest[j][upper]
			hi = b.offset + b.coef*s.least(b.column, -b.coef)
			a.binary, a.isOpenAbove, a.openness = b.column, b.coef > 0, (b.at(s.x)-lo)/(hi-lo)
			ok = ok || a.openness > near && a.openness < 1-near
		}
		if a.capacity, a.flow = math.Abs(coef)*(hi-lo), math.Abs(coef)*(s.x[j]-lo); !(a.capacity > near) || math.IsInf(a.capacity, 0) {
			demand -= coef * min(max(0, s.Lo[j]), s.Hi[j])
			continue
		}
		if demand -= coef * lo; !a.isInput {
			demand += a.capacity
		}
		s.arcs = append(s.arcs, a)
	}
	s.Work += 10 * int64(len(s.sum.support))
	return demand, ok
}

// openCoveredArcs measures the switch of each covered arc from where it is open, and those of the others from where they are shut.
func (s *Separator) openCoveredArcs() {
	s.scratch.clear()
	for _, a := range s.arcs {
		if a.binary >= 0 && s.scratch.values[a.binary] == 0 {
			side := -1.0
			if a.isCovered == a.isOpenAbove {
				side = 1
			}
			s.scratch.add(a.binary, side)
		}
	}
	for i := range s.base.integers {
		if p := &s.base.integers[i]; !p.isSlack && s.scratch.values[p.index] != 0 && p.isUpper != (s.scratch.values[p.index] > 0) {
			s.complement(p)
		}
	}
	s.base.sortInner()
}
