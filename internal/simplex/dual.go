package simplex

import "math"

// tolerances are how far a value may pass its bound and a reduced cost its sign, and the least pivot.
type tolerances struct{ primal, dual, pivot float64 }

var usualTolerances = tolerances{1e-7, 1e-9, 1e-8}

// A Status is how a solve ended.
type Status uint8

const (
	// Unfinished means that a limit was reached, or that rounding left no way on.
	Unfinished Status = iota
	// Optimal means that the values satisfy the rows at the least cost.
	Optimal
	// Infeasible means that no values satisfy the rows.
	Infeasible
	// CutOff means that the optimum is above the cutoff.
	CutOff
	// Unbounded means that the values satisfy the rows, and the cost falls for ever along [Solver.Ray].
	Unbounded
)

// Limits end a solve early.
type Limits struct {
	Pivots int
	// Work is in the units of [Solver.Work].
	Work   int64
	Cutoff float64
}

// Unlimited returns limits that are never reached.
func Unlimited() Limits { return Limits{math.MaxInt, math.MaxInt64, math.Inf(1)} }

// An iteration is the scratch space of a pivot.
type iteration struct {
	// rho is the leaving row of the inverse, and pivotRow its product with the columns.
	rho, pivotRow vector
	// side is 1 if the leaving variable is above its bounds, and -1 if below.
	side float64
	// column is that of the entering variable in the tableau, and tau is B⁻¹rho.
	column, tau vector
	breakpoints []breakpoint
	groups      []group
	// stalls counts the latest pivots that left the objective as it was.
	stalls int

	rhoDensity, columnDensity, tauDensity, movedDensity density
}

// A budget is what is left of some limits.
type budget struct {
	Limits
	start int64
}

// spend books a pivot, and reports whether there was room for it.
func (b *budget) spend(s *Solver) bool {
	b.Pivots--
	return b.Pivots >= 0 && s.Work()-b.start < b.Work
}

// Solve goes on from the present basis.
func (s *Solver) Solve(limits Limits) Status {
	b := &budget{limits, s.Work()}
	switch {
	case !s.stale:
		s.applyMoves(&s.movedDensity)
		s.computeObjective()
	case !s.isMixed:
		s.refresh()
	}
	if s.isMixed && !s.isTrying {
		s.status = s.solveMixed(b)
	} else {
		s.status = s.dual(b)
	}
	if s.status == Optimal {
		s.computeObjective()
	}
	return s.status
}

// dual pivots from a basis that is dual feasible.
func (s *Solver) dual(b *budget) Status {
	const mostSetbacks, longStall = 5, 40
	s.status, s.stalls = Unfinished, 0
	for setbacks := 0; s.status == Unfinished && setbacks < mostSetbacks; {
		if s.factor.isWorn(1) {
			s.refresh()
		}
		if s.isMixed && s.stalls > longStall && !s.isTrying {
			s.perturb()
		}
		p, excess := s.chooseLeaving()
		switch {
		case p == none:
			return Optimal
		case s.Objective() > b.Cutoff && (!s.isMixed || s.isTrying || s.shifted <= s.tolerance.dual):
			return CutOff
		case !b.spend(s):
			return Unfinished
		case !s.iterate(p, excess):
			if len(s.factor.updates) == 0 {
				setbacks++
				s.weight[s.basic[p]] *= 1e6 // another row may do better
			}
			s.refresh()
		}
	}
	return s.status
}

// chooseLeaving returns the position that is furthest out of bounds by steepest
// edge (Forrest and Goldfarb, 1992), and by how much. Of very many it tries a stretch.
func (s *Solver) chooseLeaving() (best int32, excess float64) {
	const stretch, relativeTolerance = 200, 1e-11
	best = none
	bestScore, k := 0.0, s.cursor
	for left := min(len(s.suspects), stretch); len(s.suspects) > 0 && (left > 0 || best == none); left-- {
		if k >= len(s.suspects) {
			k = 0
		}
		p := s.suspects[k]
		j := s.basic[p]
		own := s.value[j] - s.hi[j]
		if own < 0 {
			own = min(0, s.value[j]-s.lo[j])
		}
		s.work += 5
		if !(math.Abs(own) > s.tolerance.primal+relativeTolerance*math.Abs(s.value[j])) {
			last := len(s.suspects) - 1
			s.listed[p], s.suspects[k], s.suspects = false, s.suspects[last], s.suspects[:last]
			continue
		}
		if best == none || own*own > bestScore*s.weight[j] {
			best, excess, bestScore = p, own, own*own/s.weight[j]
		}
		k++
	}
	if s.cursor = 0; len(s.suspects) > stretch {
		s.cursor = k
	}
	return best, excess
}

// iterate has position p leave, or finds the program infeasible. It returns
// false, with the basis unchanged, if the factor is too inexact for that.
func (s *Solver) iterate(p int32, excess float64) bool {
	s.side = math.Copysign(1, excess)
	s.solveUnitRow(p)
	if s.computePivotRow(); s.isMixed {
		s.turnFree(&s.pivotRow, 0)
		s.turnFree(&s.rho, int32(len(s.columns)))
	}
	q, flips := s.chooseEntering(math.Abs(excess))
	if q == none {
		// A clear violation needs no second opinion from a new factor.
		if len(s.factor.updates) > 0 && math.Abs(excess) < 1e-4 {
			return false
		}
		s.status = Infeasible
		return true
	}
	s.column.clear()
	s.addColumn(&s.column, q, 1)
	s.factor.solveColumn(&s.column, &s.columnDensity, true)
	if !s.agrees(p, q) {
		return false
	}
	s.flip(flips)
	if s.reduced[q]*float64(s.direction[q]) < 0 {
		s.shift(q) // or the step would go backwards, by no more than the tolerance
	}
	if s.stalls++; math.Abs(s.reduced[q]) > s.tolerance.dual {
		s.stalls = 0
	}
	s.exchange(p, q)
	return true
}

// agrees reports whether the row and the column have the same pivot, as they do if the factor is exact enough.
func (s *Solver) agrees(p, q int32) bool {
	pivot, tolerance := s.column.values[p], 1e-7
	if len(s.factor.updates) == 0 {
		tolerance = 1e-3
	}
	return math.Abs(pivot-s.inPivotRow(q)) < tolerance*math.Abs(pivot)
}

func (s *Solver) solveUnitRow(p int32) {
	s.rho.clear()
	s.rho.add(p, 1)
	s.factor.solveRow(&s.rho, &s.rhoDensity, true)
}

// computePivotRow multiplies rho with the columns that can move: by rows, or by
// columns if that touches fewer entries.
func (s *Solver) computePivotRow() {
	row, byRows := &s.pivotRow, 0
	row.clear()
	for _, i := range s.rho.support {
		byRows += len(s.rows[i])
	}
	direction := s.direction[:len(s.columns)]
	switch byColumns := s.freeEntries + 2*len(direction); {
	case byColumns < byRows:
		for j, d := range direction {
			if d == 0 {
				continue
			}
			if x := dot(s.columns[j], s.rho.values); x != 0 {
				row.values[j], row.support = x, append(row.support, int32(j))
			}
		}
		s.work += int64(byColumns)
	case 2*byRows > len(direction):
		// So many entries are cheaper to add blindly, and to collect afterwards.
		values := row.values
		for _, i := range s.rho.support {
			x := s.rho.values[i]
			for _, e := range s.rows[i] {
				values[e.Index] += x * e.Value
			}
		}
		for j, d := range direction {
			if d == 0 {
				values[j] = 0
			} else if values[j] != 0 {
				row.support = append(row.support, int32(j))
			}
		}
		s.work += int64(byRows + 2*len(direction))
	default:
		for _, i := range s.rho.support {
			x := s.rho.values[i]
			for _, e := range s.rows[i] {
				if direction[e.Index] != 0 {
					row.add(e.Index, x*e.Value)
				}
			}
		}
		s.work += 3 * int64(byRows)
	}
}

func (s *Solver) inPivotRow(j int32) float64 {
	if n := int32(len(s.columns)); j >= n {
		return s.rho.values[j-n]
	}
	return s.pivotRow.values[j]
}

// flip moves variables to their other bounds.
func (s *Solver) flip(flips []breakpoint) {
	for _, b := range flips {
		j := b.variable
		to := s.hi[j]
		if s.direction[j] < 0 {
			to = s.lo[j]
		}
		s.addColumn(&s.moved, j, to-s.value[j])
		s.objective += s.reduced[j] * (to - s.value[j])
		s.value[j], s.direction[j] = to, -s.direction[j]
	}
	s.applyMoves(&s.movedDensity)
}

func (s *Solver) updateWeights(p, q int32) {
	const leastWeight = 1e-4
	s.tau.clear()
	norm := 0.0
	for _, i := range s.rho.support {
		x := s.rho.values[i]
		s.tau.values[i], norm = x, norm+x*x
	}
	s.tau.support = append(s.tau.support, s.rho.support...)
	s.factor.solveColumn(&s.tau, &s.tauDensity, false)
	inverse := 1 / s.column.values[p]
	for _, i := range s.column.support {
		ratio, w := s.column.values[i]*inverse, &s.weight[s.basic[i]]
		if *w += ratio * (ratio*norm - 2*s.tau.values[i]); !(*w > leastWeight) {
			*w = leastWeight
		}
	}
	s.weight[q] = max(leastWeight, norm*inverse*inverse)
	s.work += int64(3*len(s.rho.support) + 4*len(s.column.support))
}

// exchange takes the dual and the primal step that put q in position p.
func (s *Solver) exchange(p, q int32) {
	n, leaving := int32(len(s.columns)), s.basic[p]
	s.updateWeights(p, q)
	bound := s.lo[leaving]
	if s.side > 0 {
		bound = s.hi[leaving]
	}
	dualStep, step := s.reduced[q]/s.inPivotRow(q), (s.value[leaving]-bound)/s.column.values[p]
	s.objective += s.reduced[q] * step
	if dualStep != 0 {
		for _, j := range s.pivotRow.support {
			s.reduced[j] -= dualStep * s.pivotRow.values[j]
		}
		for _, i := range s.rho.support {
			s.reduced[n+i] -= dualStep * s.rho.values[i]
		}
		s.work += 2 * int64(len(s.pivotRow.support)+len(s.rho.support))
	}
	s.moveBasics(&s.column, step)
	s.value[leaving], s.reduced[leaving], s.position[leaving] = bound, -dualStep, none
	if s.lo[leaving] != s.hi[leaving] {
		s.direction[leaving] = -int8(s.side)
	}
	s.basic[p], s.position[q], s.direction[q], s.reduced[q] = q, p, 0, 0
	s.value[q] += step
	s.suspect(p)
	s.factor.replace(p, s.column.values[p])
	s.Pivots++
	s.work += 150
}
