package simplex

import "math"

// pricing is what the primal simplex keeps.
type pricing struct {
	// reference has the weight of each nonbasic variable (Harris, "Pivot selection methods of the Devex LP code", 1973).
	reference []float64
	// entering is the variable that moved last, and heading is 1 if it rose and else -1.
	entering int32
	heading  float64
}

// primal pivots from a basis that is primal feasible. Rounding may leave it a little less so.
func (s *Solver) primal(b *budget) Status {
	const mostSetbacks, longStall = 20, 200
	s.resetReference(0)
	s.stalls = 0
	for setbacks := 0; setbacks < mostSetbacks; {
		if s.factor.isWorn(1) {
			s.refreshPrimal()
		}
		if s.stalls > longStall {
			s.resetReference(s.Pivots)
			s.stalls = 0
		}
		switch q := s.price(); {
		case q == none:
			return Optimal
		case !b.spend(s):
			return Unfinished
		default:
			moved, isEndless := s.advance(q)
			isFresh := len(s.factor.updates) == 0
			if isEndless && isFresh {
				return Unbounded
			}
			if moved {
				continue
			}
			if isFresh {
				setbacks++
				s.reference[q] *= 1e9 // another column may do better
			}
			s.refreshPrimal()
		}
	}
	return Unfinished
}

func (s *Solver) refreshPrimal() {
	s.factorise()
	s.computeDuals()
	s.placeAll()
	s.computeValues()
}

// resetReference starts the weights afresh. With a seed they are uneven, which breaks a cycle.
func (s *Solver) resetReference(seed int64) {
	s.reference = zeroed(s.reference, len(s.value))
	for j := range s.reference {
		if s.reference[j] = 1; seed != 0 {
			s.reference[j] += 100 * scatter(j+int(seed%1000))
		}
	}
}

// price returns the variable whose move lowers the cost most steeply, or none.
func (s *Solver) price() int32 {
	best, steepest := int32(none), 0.0
	for j, direction := range s.direction {
		d := s.reduced[j]
		if direction == 0 || math.Abs(d) <= s.tolerance.dual || d*float64(direction) > 0 && !s.isFree(int32(j)) {
			continue
		}
		if best == none || d*d > steepest*s.reference[j] {
			best, steepest = int32(j), d*d/s.reference[j]
		}
	}
	s.work += 2 * int64(len(s.direction))
	return best
}

// advance moves q until it or a basic variable meets a bound. It does not move if
// none does, or if the factor is too inexact.
func (s *Solver) advance(q int32) (moved, isEndless bool) {
	s.entering, s.heading = q, -math.Copysign(1, s.reduced[q])
	s.column.clear()
	s.addColumn(&s.column, q, 1)
	s.factor.solveColumn(&s.column, &s.columnDensity, true)
	p, step := s.chooseBlocking()
	if width := s.hi[q] - s.lo[q]; width <= step {
		if math.IsInf(width, 1) {
			return false, true
		}
		s.moveBasics(&s.column, s.heading*width)
		s.place(q, s.heading > 0)
		return true, false
	}
	s.solveUnitRow(p)
	if s.computePivotRow(); !s.agrees(p, q) {
		return false, false
	}
	if s.stalls++; step > s.tolerance.primal {
		s.stalls = 0
	}
	s.side = -s.heading * math.Copysign(1, s.column.values[p])
	s.updateReference(p, q)
	s.exchange(p, q)
	return true, false
}

// chooseBlocking is Harris's ratio test: of the positions that meet a bound before
// any passes one by more than the tolerance, it takes that with the largest pivot.
func (s *Solver) chooseBlocking() (best int32, step float64) {
	room := func(p int32) float64 {
		j := s.basic[p]
		if s.heading*s.column.values[p] > 0 {
			return max(0, s.value[j]-s.lo[j])
		}
		return max(0, s.hi[j]-s.value[j])
	}
	limit := math.Inf(1)
	for _, p := range s.column.support {
		if size := math.Abs(s.column.values[p]); size > s.tolerance.pivot/10 {
			limit = min(limit, (room(p)+s.tolerance.primal/2)/size)
		}
	}
	best, step = none, math.Inf(1)
	largest := s.tolerance.pivot / 10
	for _, p := range s.column.support {
		if size := math.Abs(s.column.values[p]); size > largest && room(p) <= limit*size && !math.IsInf(room(p), 1) {
			best, step, largest = p, room(p)/size, size
		}
	}
	s.work += 8 * int64(len(s.column.support))
	return best, step
}

func (s *Solver) updateReference(p, q int32) {
	const heaviest = 1e8
	pivot := s.column.values[p]
	weight := s.reference[q] / (pivot * pivot)
	if weight > heaviest {
		s.resetReference(0)
		return
	}
	for first, row := range [...]*vector{&s.pivotRow, &s.rho} {
		reference := s.reference[first*len(s.columns):]
		for _, j := range row.support {
			reference[j] = max(reference[j], weight*row.values[j]*row.values[j])
		}
		s.work += 3 * int64(len(row.support))
	}
	s.reference[s.basic[p]] = max(weight, 1)
}

// Ray appends the direction in which the last solve found the columns unbounded.
func (s *Solver) Ray(into []Entry) []Entry {
	n := int32(len(s.columns))
	if s.entering < n {
		into = append(into, Entry{s.entering, s.heading * s.scale[s.entering]})
	}
	for _, p := range s.column.support {
		if j := s.basic[p]; j < n && math.Abs(s.column.values[p]) > negligible {
			into = append(into, Entry{j, -s.heading * s.column.values[p] * s.scale[j]})
		}
	}
	return into
}
