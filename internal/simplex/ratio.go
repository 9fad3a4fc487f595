package simplex

import "math"

// A breakpoint is a nonbasic variable that can help the leaving one to its bound.
// Its reduced cost changes sign at a dual step of cost/size.
type breakpoint struct {
	variable   int32
	size, cost float64
}

// A group is breakpoints[first:end] that lie at about one step. best is the largest.
type group struct{ first, end, best int }

// chooseEntering is the bound-flipping ratio test, with Harris's tolerances. It
// passes breakpoints for as long as flipping them leaves some of the excess. It
// returns none if flipping them all does.
func (s *Solver) chooseEntering(excess float64) (entering int32, flips []breakpoint) {
	s.breakpoints = s.breakpoints[:0]
	step := min(s.collect(&s.pivotRow, 0), s.collect(&s.rho, int32(len(s.columns))))
	points := s.nearest(excess, step)
	s.groups = s.groups[:0]
	largest, dualTolerance := 0.0, s.tolerance.dual
	for end := 0; end < len(points) && excess > s.tolerance.primal/2; {
		g, next := group{first: end, best: end}, math.Inf(1)
		for k := end; k < len(points); k++ {
			b := points[k]
			if b.cost > step*b.size {
				if b.cost+dualTolerance < next*b.size {
					next = (b.cost + dualTolerance) / b.size
				}
				continue
			}
			points[k], points[end] = points[end], b
			if b.size > points[g.best].size {
				g.best = end
			}
			excess -= b.size * (s.hi[b.variable] - s.lo[b.variable])
			end++
		}
		s.work += 3 * int64(len(points)-g.first)
		if g.end, step = end, next*(1+1e-12); end == g.first {
			break // the numbers are no numbers
		}
		s.groups, largest = append(s.groups, g), max(largest, points[g.best].size)
	}
	if excess > s.tolerance.primal/2 {
		return none, nil
	}
	// A shorter step is better than a small pivot.
	last := len(s.groups) - 1
	for points[s.groups[last].best].size < min(largest/10, 0.1) {
		last--
	}
	return points[s.groups[last].best].variable, points[:s.groups[last].first]
}

// collect adds the breakpoints of a part of the pivot row, whose variables begin
// at first. It returns the longest step that passes none by more than the tolerance.
func (s *Solver) collect(row *vector, first int32) float64 {
	step, points := math.Inf(1), s.breakpoints
	dualTolerance, pivotTolerance := s.tolerance.dual, s.tolerance.pivot
	directions, reduced := s.direction[first:], s.reduced[first:]
	for _, j := range row.support {
		direction := float64(directions[j])
		if size := s.side * direction * row.values[j]; size > pivotTolerance {
			cost := direction * reduced[j]
			if cost < -dualTolerance {
				cost = -dualTolerance
			}
			points = append(points, breakpoint{first + j, size, cost})
			if cost+dualTolerance < step*size {
				step = (cost + dualTolerance) / size
			}
		}
	}
	s.breakpoints = points
	s.work += 5 * int64(len(row.support))
	return step * (1 + 1e-12)
}

// nearest returns the breakpoints up to a step that is sure to use up the excess.
func (s *Solver) nearest(excess, step float64) []breakpoint {
	const few, growth = 8, 8
	points, end := s.breakpoints, 0
	if len(points) <= few {
		return points
	}
	for step = 2*step + 1e-7; excess > 0 && end < len(points) && step < math.MaxFloat64; step *= growth {
		s.work += 2 * int64(len(points)-end)
		least := math.Inf(1)
		for k := end; k < len(points); k++ {
			if b := points[k]; b.cost <= step*b.size {
				points[k], points[end] = points[end], b
				excess -= b.size * (s.hi[b.variable] - s.lo[b.variable])
				end++
			} else if b.cost < least*b.size {
				least = b.cost / b.size
			}
		}
		step = max(step, least/2)
	}
	return points[:end]
}
