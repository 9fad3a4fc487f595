package cut

import (
	"cmp"
	"math"
	"slices"
)

// A parity is a sum of rows modulo 2, with each column measured from its nearer bound.
type parity struct {
	// odd has the columns that are off their bounds and have an odd coefficient.
	odd, rows bitset
	isOdd     bool
}

// ZeroHalf looks for sets of nearly tight rows whose sum has an odd bound and
// mostly even coefficients, and halves them. It eliminates modulo 2 (Koster, Zymolka
// and Kutschka, "Algorithms to separate {0,1/2}-Chvátal-Gomory cuts", 2009).
func (s *Separator) ZeroHalf(work int64) {
	const mostRows, mostLoss, mostCuts = 1500, 0.9, 100
	end := s.Work + work
	var rows, columns []int32
	for i, r := range s.rows {
		if s.slack[i] < mostLoss && slices.ContainsFunc(r.Terms, func(t Term) bool { return t.Coef&1 == 1 && s.isFractional(t.Column) }) {
			rows = append(rows, int32(i))
		}
	}
	slices.SortStableFunc(rows, func(a, b int32) int {
		return cmp.Or(cmp.Compare(math.Floor(s.slack[a]*1e3), math.Floor(s.slack[b]*1e3)), cmp.Compare(len(s.rows[a].Terms), len(s.rows[b].Terms)))
	})
	rows = rows[:min(len(rows), mostRows)]
	place := make([]int, len(s.x))
	for _, i := range rows {
		for _, t := range s.rows[i].Terms {
			if place[t.Column] == 0 && t.Coef&1 == 1 && s.depth(t.Column) > near {
				place[t.Column], columns = 1, append(columns, t.Column)
			}
		}
		s.Work += 8 * int64(len(s.rows[i].Terms))
	}
	// The columns that would lose the most are eliminated first.
	slices.SortStableFunc(columns, func(a, b int32) int { return cmp.Compare(s.depth(b), s.depth(a)) })
	for k, j := range columns {
		place[j] = k + 1
	}
	odd, members := newBitsets(len(rows), len(columns)), newBitsets(len(rows), len(rows))
	pivots, found := make([]*parity, len(columns)), 0
	for k := 0; k < len(rows) && s.Work < end && found < mostCuts; k++ {
		p := &parity{odd: odd[k], rows: members[k]}
		p.rows.set(k)
		p.isOdd = s.reduce(s.rows[rows[k]], place, p.odd)
		for {
			if p.isOdd && s.loss(p, rows, columns, mostLoss) < mostLoss && s.halve(p, rows) {
				found++
			}
			j := p.odd.first()
			if j < 0 {
				break
			}
			if pivots[j] == nil {
				pivots[j] = p
				break
			}
			p.add(pivots[j])
			s.Work += 10 + int64(len(p.odd)+len(p.rows))
		}
	}
}

// reduce sets the odd columns of r that have a place, and reports whether its bound is odd.
func (s *Separator) reduce(r *Row, place []int, odd bitset) bool {
	bound := r.Bound
	for _, t := range r.Terms {
		if t.Coef&1 == 0 {
			continue
		}
		lo, hi, x := s.box.Lo[t.Column], s.box.Hi[t.Column], s.x[t.Column]
		if x-float64(lo) > float64(hi)-x {
			lo = hi
		}
		if bound ^= lo; place[t.Column] > 0 {
			odd.flip(place[t.Column] - 1)
		}
	}
	return bound&1 == 1
}

func (p *parity) add(q *parity) {
	for k := range p.odd {
		p.odd[k] ^= q.odd[k]
	}
	for k := range p.rows {
		p.rows[k] ^= q.rows[k]
	}
	p.isOdd = p.isOdd != q.isOdd
}

// loss returns how much of the unit that rounding gains is lost at the point, up to a limit.
func (s *Separator) loss(p *parity, rows, columns []int32, limit float64) (sum float64) {
	for k := range p.odd.all {
		if sum += s.depth(columns[k]); sum >= limit {
			return sum
		}
	}
	for k := range p.rows.all {
		sum += s.slack[rows[k]]
		s.Work += 2
	}
	return sum
}

func (s *Separator) halve(p *parity, rows []int32) bool {
	weights := s.base.weights[:0]
	for k := range p.rows.all {
		weights = append(weights, weight{rows[k], 1})
	}
	s.base.weights = weights
	return s.combine(weights) && s.round("zero-half", 2)
}
