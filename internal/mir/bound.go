package mir

import (
	"math"
	"slices"
)

// A bound on a float is offset, plus coef times an integer column.
type bound struct {
	column       int32
	coef, offset float64
}

func (b bound) at(x []float64) float64 {
	if b.coef == 0 {
		return b.offset
	}
	return b.offset + b.coef*x[b.column]
}

// The sides of a float.
const (
	lower = iota
	upper
)

// Study forgets the variable bounds that it knew, and finds those that some rows imply.
func (s *Separator) Study(rows []*Row) {
	const mostPairs = 400
	s.variableBounds = make([][2][]bound, s.Floats)
	var floats, switches []Term
	for _, r := range rows {
		for _, sign := range r.signs() {
			floats, switches = floats[:0], switches[:0]
			for _, t := range r.Terms {
				if t.Coef *= sign; t.Column < s.Floats {
					floats = append(floats, t)
				} else if s.isBinary(t.Column) || len(r.Terms) == 2 {
					switches = append(switches, t)
				}
			}
			s.Work += 10 * int64(len(r.Terms))
			if len(floats)*len(switches) == 0 || len(switches) > 1 && len(floats)*len(switches) > mostPairs {
				continue
			}
			room := s.Room(r, sign)
			for _, x := range floats {
				for _, z := range switches {
					s.noteBound(x, z, s.Without(s.Without(room, x), z))
				}
			}
		}
	}
}

// noteBound takes two terms whose sum is at most a room.
func (s *Separator) noteBound(x, z Term, room Room) {
	const most = 10
	value, noise := room.Value()
	if math.IsInf(value, 0) {
		return
	}
	side, sign, own := upper, 1.0, s.Hi[x.Column]
	if x.Coef < 0 {
		side, sign, own = lower, -1, -s.Lo[x.Column]
	}
	// For now it is an upper bound on sign times x.
	b := bound{z.Column, -z.Coef / math.Abs(x.Coef), (value + noise) / math.Abs(x.Coef)}
	if lo := s.Lo[z.Column]; s.isBinary(z.Column) {
		off, on := min(own, b.offset+b.coef*lo), min(own, b.offset+b.coef*(lo+1))
		if math.Abs(on-off) < 1e-4*(1+math.Abs(on)) {
			return
		}
		b.coef, b.offset = on-off, off-(on-off)*lo
	}
	b.coef, b.offset = sign*b.coef, sign*b.offset
	if list := &s.variableBounds[x.Column][side]; len(*list) < most && !slices.Contains(*list, b) {
		*list = append(*list, b)
	}
}

// findNearestBounds chooses on each side of each float the bound that is nearest to the point.
func (s *Separator) findNearestBounds() {
	s.nearest = slices.Grow(s.nearest[:0], int(s.Floats))[:s.Floats]
	for j := range s.Floats {
		s.nearest[j] = [2]bound{{offset: s.Lo[j]}, {offset: s.Hi[j]}}
		for side, sign := range [...]float64{lower: -1, upper: 1} {
			for _, b := range s.variableBounds[j][side] {
				// On a tie a variable bound is better: it brings an integer to round.
				if best := &s.nearest[j][side]; sign*(b.at(s.x)-best.at(s.x)) < near && (best.coef == 0 || sign*(b.at(s.x)-best.at(s.x)) < -near) {
					*best = b
				}
			}
			s.Work += 5 + 5*int64(len(s.variableBounds[j][side]))
		}
	}
}

// distances returns those of a float from its nearest bounds.
func (s *Separator) distances(j int32) (below, above float64) {
	return s.x[j] - s.nearest[j][lower].at(s.x), s.nearest[j][upper].at(s.x) - s.x[j]
}

// ImpliedBounds offers the variable bounds that the point violates.
func (s *Separator) ImpliedBounds() {
	for j := range s.Floats {
		for side, sign := range [...]float64{lower: -1, upper: 1} {
			if b := s.nearest[j][side]; b.coef != 0 && sign*(s.x[j]-b.at(s.x)) > near {
				s.offer("implied bound", Row{Terms: []Term{{j, sign}, {b.column, -sign * b.coef}}, Bound: sign * b.offset})
			}
		}
	}
}
