package mir

import (
	"math"
	"slices"
)

// Rounding rounds each of the first so many rows that is nearly tight, alone or with a few
// others that cancel its floats, until it has done so much work. It also tries each as a flow and as a path.
func (s *Separator) Rounding(rows int, work int64) {
	const loose = 0.1
	end := s.Work + work
	var tight []int32
	// rowsOf lists the tight rows of each float that is off its bounds.
	rowsOf := make([][]int32, s.Floats)
	for i, w := range s.sources[:rows] {
		if w.slack > loose*w.norm || w.isIntegral {
			continue
		}
		tight = append(tight, int32(i))
		for _, t := range w.Terms {
			if t.Column < s.Floats && s.depth(t.Column) > near {
				rowsOf[t.Column] = append(rowsOf[t.Column], int32(i))
			}
		}
		s.Work += 5 * int64(len(w.Terms))
	}
	// Where the work runs out, the next round begins.
	for k := 0; k < len(tight) && s.Work < end; k++ {
		s.turn++
		start := tight[s.turn%len(tight)]
		for _, sign := range s.sources[start].signs() {
			s.followPath(start, -sign, rowsOf)
		}
		s.aggregate(start, rowsOf)
	}
}

// depth returns how far a float is from its nearer bound.
func (s *Separator) depth(j int32) float64 {
	below, above := s.distances(j)
	return min(below, above)
}

func (s *Separator) aggregate(start int32, rowsOf [][]int32) {
	const mostRows = 8
	s.clearSum()
	for next, ok := (Multiplier{start, 1}), true; ok && len(s.weights) < mostRows; next, ok = s.nextToCancel(rowsOf) {
		s.addToSum(next)
		found := false
		for _, sign := range bothSigns {
			found = s.roundNear("rounding", sign, 0) || found
			found = s.flowCover(sign) || found
		}
		if found {
			return
		}
	}
}

// nextToCancel returns a row that cancels the float of the sum which is furthest from its bounds.
func (s *Separator) nextToCancel(rowsOf [][]int32) (best Multiplier, ok bool) {
	deepest := 0.0
	for _, j := range s.sum.support {
		if j < s.Floats && len(rowsOf[j]) > 0 && s.depth(j) > deepest {
			if m, found := s.rowToCancel(j, rowsOf); found {
				best, ok, deepest = m, true, s.depth(j)
			}
		}
	}
	return best, ok
}

// rowToCancel returns a short tight row that takes a float out of the sum.
func (s *Separator) rowToCancel(j int32, rowsOf [][]int32) (best Multiplier, ok bool) {
	const steepest = 1e4
	least := math.Inf(1)
	for _, i := range rowsOf[j] {
		w := &s.sources[i]
		cost := 1e3*w.slack/w.norm + float64(len(w.Terms))
		if cost >= least || slices.ContainsFunc(s.weights, func(m Multiplier) bool { return m.Row == i }) {
			continue
		}
		if weight := -s.sum.values[j] / w.coef(j); math.Abs(weight) < steepest && math.Abs(weight) > 1/steepest {
			best, ok, least = Multiplier{i, weight}, true, cost
		}
	}
	s.Work += 10 * int64(len(rowsOf[j]))
	return best, ok
}
