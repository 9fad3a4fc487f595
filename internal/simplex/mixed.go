package simplex

import "math"

// solveMixed makes the basis dual feasible, by a first phase and by shifts of the costs,
// and then primal feasible. The primal simplex takes the shifts back.
func (s *Solver) solveMixed(b *budget) Status {
	const mostRounds = 8
	for range mostRounds {
		if !s.stale || !s.restart(b) {
			if s.stale {
				return Unfinished
			}
			if status := s.dual(b); status != Optimal || s.shifted <= s.tolerance.dual {
				return status
			}
		}
		s.dropShifts()
		s.computeDuals()
		status := s.primal(b)
		if p, _ := s.chooseLeaving(); p == none || status == Unfinished {
			s.stale = status != Optimal
			return status
		}
		s.refresh()
	}
	return Unfinished
}

// restart readies a new basis for the dual simplex, unless it reports that the basis is one
// for the primal. If the budget runs out, the factor is left stale.
func (s *Solver) restart(b *budget) (isPrimal bool) {
	const few = 5
	s.factorise()
	s.computeDuals()
	wrong := 0
	for j, p := range s.position {
		if p == none && math.Abs(s.reduced[j]) > s.tolerance.dual && s.lacksBound(int32(j)) {
			wrong++
		}
	}
	if wrong > 0 {
		s.placeAll()
		s.computeValues()
		if p, _ := s.chooseLeaving(); p == none {
			return true
		}
	}
	if wrong > few && s.firstPhase(b) == Unfinished && !b.spend(s) {
		s.stale = true
		return false
	}
	s.settleAll()
	s.computeValues()
	return false
}

// placeAll puts each nonbasic variable at a bound, whatever its reduced cost.
func (s *Solver) placeAll() {
	for j, p := range s.position {
		if p == none {
			s.place(int32(j), s.isNearUpper(int32(j)))
		}
	}
}

// firstPhase solves for the directions in which the variables are unbounded. Its optimum is
// as near to dual feasible as a basis can be (Koberstein and Suhl, "Progress in the dual
// simplex method: practical dual phase 1 algorithms", 2007).
func (s *Solver) firstPhase(b *budget) Status {
	const freeReach = 1000 // draws free variables into the basis first
	lo, hi, cutoff := s.lo, s.hi, b.Cutoff
	s.lo, s.hi, b.Cutoff = make([]float64, len(lo)), make([]float64, len(hi)), math.Inf(1)
	for j := range lo {
		switch below, above := math.IsInf(lo[j], 0), math.IsInf(hi[j], 0); {
		case below && above:
			s.lo[j], s.hi[j] = -freeReach, freeReach
		case below:
			s.lo[j] = -1
		case above:
			s.hi[j] = 1
		}
	}
	s.computeDuals()
	s.settleAll()
	s.computeValues()
	status := s.dual(b)
	s.lo, s.hi, b.Cutoff = lo, hi, cutoff
	clear(s.value)
	s.computeDuals()
	return status
}

// perturb ends a stall: it moves the reduced costs of the nonbasic variables apart, and away from 0.
func (s *Solver) perturb() {
	for j, direction := range s.direction {
		if direction != 0 && !s.isFree(int32(j)) {
			change := float64(direction) * noise(j, s.cost[j])
			s.cost[j], s.reduced[j], s.shifted = s.cost[j]+change, s.reduced[j]+change, s.shifted+math.Abs(change)
		}
	}
	s.stalls = 0
	s.work += 5 * int64(len(s.direction))
}

// turnFree lets the free variables of a part of the pivot row move whichever way helps.
func (s *Solver) turnFree(row *vector, first int32) {
	for _, k := range row.support {
		if j := first + k; s.direction[j] != 0 && s.isFree(j) {
			s.direction[j] = int8(math.Copysign(1, s.side*row.values[k]))
		}
	}
}

// MostSharpness is the greatest argument of [Solver.Sharpen] that makes a difference.
const MostSharpness = 3

// Sharpen has the next solve of a mixed program start from a new factor and the true costs.
// From then on its tolerances are tighter than usual, a hundredfold for each level.
func (s *Solver) Sharpen(level int) {
	factor := math.Pow(0.01, float64(level))
	s.tolerance = tolerances{usualTolerances.primal * factor, max(usualTolerances.dual*factor, 1e-13), max(usualTolerances.pivot*factor, 1e-12)}
	s.dropShifts()
	s.stale = true
}

// Refine corrects the basic values for what rounding has left over in the rows.
func (s *Solver) Refine() {
	for i, row := range s.rows {
		if residue := dot(row, s.value) + s.value[len(s.columns)+i]; residue != 0 {
			s.moved.add(int32(i), residue)
		}
		s.work += 2 * int64(len(row))
	}
	s.applyMoves(&s.movedDensity)
}
