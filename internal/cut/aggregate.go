package cut

import (
	"math"
	"slices"

	"github.com/clingcon-go/clingcon-go/internal/exact"
)

// Rounding rounds each of the first so many rows that is nearly tight, alone or
// with a few others that cancel its wide columns, until it has done so much work.
func (s *Separator) Rounding(rows int, work int64) {
	const loose = 0.1
	end := s.Work + work
	var tight []int32
	rowsOf := make([][]int32, len(s.x))
	for i, r := range s.rows[:rows] {
		if s.slack[i] > loose*s.norm[i] {
			continue
		}
		isUseful := false
		for _, t := range r.Terms {
			if s.depth(t.Column) > near {
				isUseful = true
				if !s.box.IsBinary(t.Column) {
					rowsOf[t.Column] = append(rowsOf[t.Column], int32(i))
				}
			}
		}
		if isUseful {
			tight = append(tight, int32(i))
		}
		s.Work += 3 * int64(len(r.Terms))
	}
	// Where the work runs out, the next round begins.
	for k := 0; k < len(tight) && s.Work < end; k++ {
		s.turn++
		i := tight[s.turn%len(tight)]
		if s.aggregate(weight{i, 1}, rowsOf); s.rows[i].Equation {
			s.aggregate(weight{i, -1}, rowsOf)
		}
	}
}

// depth returns how far the point is from the nearer bound of a column.
func (s *Separator) depth(column int32) float64 {
	return min(s.x[column]-float64(s.box.Lo[column]), float64(s.box.Hi[column])-s.x[column])
}

func (s *Separator) aggregate(start weight, rowsOf [][]int32) {
	const mostSteps = 5
	weights := s.base.weights[:0]
	weights = append(weights, start)
	defer func() { s.base.weights = weights }()
	for range mostSteps {
		if !s.combine(weights) {
			return
		}
		column, row, coef := s.nextToCancel(weights, rowsOf)
		own := len(weights)
		if weights = s.withVariableBounds(weights, rowsOf); len(weights) > own && !s.combine(weights) {
			return
		}
		if s.round("rounding", s.bestDivisor()) || row < 0 {
			return
		}
		other := s.rows[row].Coef(column)
		divisor := exact.GCD(coef, other)
		factor := exact.Abs(other) / divisor
		weights = weights[:own]
		for k := range weights {
			weights[k].value = exact.SaturatingMul(weights[k].value, factor)
		}
		if other > 0 {
			coef = -coef
		}
		weights = append(weights, weight{row, coef / divisor})
	}
}

func uses(weights []weight, row int32) bool {
	return slices.ContainsFunc(weights, func(w weight) bool { return w.row == row })
}

// isVariableBound reports whether a row bounds a column by a multiple of a binary one.
func (s *Separator) isVariableBound(row, column int32) bool {
	terms := s.rows[row].Terms
	return len(terms) == 2 && exact.Abs(s.rows[row].Coef(column)) == 1 && (s.box.IsBinary(terms[0].Column) || s.box.IsBinary(terms[1].Column))
}

// nextToCancel returns the wide column of the sum that is furthest from its
// bounds, variable ones too, with its coefficient, and a short tight row that has
// it. The row is negative if there is none.
func (s *Separator) nextToCancel(weights []weight, rowsOf [][]int32) (column, row int32, coef int64) {
	row = -1
	deepest := near
	for _, t := range s.sum.terms {
		depth, best, least := s.depth(t.Column), int32(-1), math.Inf(1)
		if t.Coef == 0 || depth <= deepest {
			continue
		}
		for _, i := range rowsOf[t.Column] {
			if s.isVariableBound(i, t.Column) {
				depth = min(depth, s.slack[i])
			} else if cost := 1e3*s.slack[i]/s.norm[i] + float64(len(s.rows[i].Terms)); cost < least && !uses(weights, i) {
				best, least = i, cost
			}
		}
		s.Work += 5 * int64(len(rowsOf[t.Column]))
		if best >= 0 && depth > deepest {
			column, row, coef, deepest = t.Column, best, t.Coef, depth
		}
	}
	return column, row, coef
}

// withVariableBounds adds the rows that replace wide columns of the sum by their
// distance from a variable bound, where that is nearer than their own bounds.
func (s *Separator) withVariableBounds(weights []weight, rowsOf [][]int32) []weight {
	own := weights
	for _, t := range s.sum.terms {
		best, least := int32(-1), s.depth(t.Column)
		for _, i := range rowsOf[t.Column] {
			if t.Coef != 0 && s.slack[i] < least && s.isVariableBound(i, t.Column) && !uses(own, i) {
				best, least = i, s.slack[i]
			}
		}
		if best >= 0 {
			weights = append(weights, weight{best, -t.Coef * s.rows[best].Coef(t.Column)})
		}
	}
	return weights
}
