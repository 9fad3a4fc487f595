package simplex

import "math"

// refresh factorises the basis, mends it if it is singular, and computes its
// solution afresh.
func (s *Solver) refresh() {
	s.factorise()
	if !s.isMixed {
		s.dropShifts()
	}
	s.computeDuals()
	s.settleAll()
	s.computeValues()
}

func (s *Solver) dropShifts() {
	copy(s.cost, s.perturbed)
	clear(s.cost[len(s.columns):])
	s.shifted = 0
}

// shift changes the cost of a variable so that its reduced cost is 0.
func (s *Solver) shift(j int32) {
	s.cost[j] -= s.reduced[j]
	s.shifted += math.Abs(s.reduced[j])
	s.reduced[j] = 0
}

func (s *Solver) factorise() {
	n, m, e := int32(len(s.columns)), int32(len(s.rows)), &s.elimination
	if s.stale {
		for _, v := range []*vector{&s.moved, &s.rho, &s.column, &s.tau} {
			v.reset(int(m))
		}
		s.basic, s.listed, s.stale = zeroed(s.basic, int(m)), zeroed(s.listed, int(m)), false
	}
	s.basics = s.basics[:0]
	for j := range n {
		if s.position[j] != none {
			s.basics = append(s.basics, j)
		}
	}
	e.begin(&s.factor, int(m), len(s.basics))
	for i := range m {
		if s.basic[i] = n + i; s.position[n+i] != none {
			e.cover(&s.factor, i, 1)
		}
	}
	for k, j := range s.basics {
		e.setColumn(int32(k), s.columns[j])
	}
	e.finish(&s.factor)
	for k, j := range s.basics {
		if s.position[j] = e.pivotRow[k]; s.position[j] != none {
			s.basic[s.position[j]] = j
		}
	}
	for p, j := range s.basic {
		if s.position[j] == none {
			s.weight[j] = 1
		}
		s.position[j], s.direction[j] = int32(p), 0
	}
}

func (s *Solver) computeDuals() {
	n, y := len(s.columns), &s.rho
	y.clear()
	for p, j := range s.basic {
		if s.cost[j] != 0 {
			y.add(int32(p), s.cost[j])
		}
	}
	dense := density(1)
	s.factor.solveRow(y, &dense, false)
	s.freeEntries = 0
	for j := range int32(len(s.value)) {
		isColumn, isFree := int(j) < n, s.lo[j] != s.hi[j]
		if isColumn && isFree {
			s.freeEntries += len(s.columns[j])
		}
		switch {
		case s.position[j] != none:
			s.reduced[j] = 0
		case !isColumn:
			s.reduced[j] = s.cost[j] - y.values[int(j)-n]
		case isFree:
			s.reduced[j] = s.cost[j] - dot(s.columns[j], y.values)
		}
	}
	s.work += int64(s.freeEntries + 8*len(s.value))
}

func (s *Solver) settleAll() {
	for j, p := range s.position {
		if p == none {
			s.settle(int32(j))
		}
	}
}

func (s *Solver) reducedCost(j int32) float64 {
	n, reduced := int32(len(s.columns)), s.cost[j]
	for _, e := range s.columns[j] {
		reduced += e.Value * (s.reduced[n+e.Index] - s.cost[n+e.Index])
	}
	s.work += 2 * int64(len(s.columns[j]))
	return reduced
}

// settle puts a nonbasic variable at the bound that its reduced cost asks for. If that
// is near zero, or the bound is missing, the variable stays and its cost is shifted.
func (s *Solver) settle(j int32) {
	indifferent := s.tolerance.dual
	if !s.isMixed {
		indifferent *= 100
	}
	d := s.reduced[j]
	atUpper := d < 0
	if s.lo[j] != s.hi[j] && (math.Abs(d) <= indifferent || s.lacksBound(j)) && s.isNearUpper(j) != atUpper {
		atUpper = !atUpper
		s.shift(j)
	}
	if s.place(j, atUpper); s.isFree(j) {
		s.shift(j)
	}
}

// lacksBound reports whether the reduced cost of a variable asks for a bound that is missing.
func (s *Solver) lacksBound(j int32) bool {
	return s.reduced[j] < 0 && s.hi[j] > math.MaxFloat64 || s.reduced[j] > 0 && s.lo[j] < -math.MaxFloat64
}

func (s *Solver) isFree(j int32) bool { return s.lo[j] < -math.MaxFloat64 && s.hi[j] > math.MaxFloat64 }

func (s *Solver) isNearUpper(j int32) bool {
	if s.lo[j] < -math.MaxFloat64 || s.hi[j] > math.MaxFloat64 {
		return s.hi[j] <= math.MaxFloat64
	}
	return s.direction[j] < 0 || s.direction[j] == 0 && s.hi[j]-s.value[j] < s.value[j]-s.lo[j]
}

// place puts a nonbasic variable at a bound. One that has none keeps its value.
func (s *Solver) place(j int32, atUpper bool) {
	switch {
	case s.lo[j] == s.hi[j]:
		s.value[j], s.direction[j] = s.lo[j], 0
	case s.isFree(j):
		s.direction[j] = 1
	case atUpper:
		s.value[j], s.direction[j] = s.hi[j], -1
	default:
		s.value[j], s.direction[j] = s.lo[j], 1
	}
}

func (s *Solver) computeValues() {
	s.moved.clear()
	for j, p := range s.position {
		if p != none {
			s.value[j] = 0
		} else if s.value[j] != 0 {
			s.addColumn(&s.moved, int32(j), s.value[j])
		}
	}
	dense := density(1)
	s.applyMoves(&dense)
	s.suspectAll()
	s.computeObjective()
}

// applyMoves has the basic variables make up for the moves of nonbasic ones.
func (s *Solver) applyMoves(d *density) {
	if len(s.moved.support) == 0 {
		return
	}
	s.factor.solveColumn(&s.moved, d, false)
	s.moveBasics(&s.moved, 1)
	s.moved.clear()
}

func (s *Solver) moveBasics(column *vector, step float64) {
	for _, p := range column.support {
		s.value[s.basic[p]] -= step * column.values[p]
		s.suspect(p)
	}
	s.work += 5 * int64(len(column.support))
}

func (s *Solver) suspect(p int32) {
	if j := s.basic[p]; !s.listed[p] && (s.value[j] < s.lo[j]-s.tolerance.primal || s.value[j] > s.hi[j]+s.tolerance.primal) {
		s.listed[p], s.suspects = true, append(s.suspects, p)
	}
}

func (s *Solver) suspectAll() {
	s.listed, s.suspects = zeroed(s.listed, len(s.basic)), s.suspects[:0]
	for p := range s.basic {
		s.suspect(int32(p))
	}
	s.work += 3 * int64(len(s.basic))
}

func (s *Solver) computeObjective() {
	sum := 0.0
	for j, cost := range s.trueCost {
		sum += cost * s.value[j]
	}
	s.objective = sum
	s.work += int64(len(s.trueCost))
}

// addColumn adds a multiple of the column of any variable to v.
func (s *Solver) addColumn(v *vector, j int32, factor float64) {
	if n := int32(len(s.columns)); j >= n {
		v.add(j-n, factor)
		return
	}
	v.addScaled(s.columns[j], factor)
	s.work += 2 * int64(len(s.columns[j]))
}

func (t *state) copy(from *state) {
	t.basic, t.position = append(t.basic[:0], from.basic...), append(t.position[:0], from.position...)
	t.direction, t.value = append(t.direction[:0], from.direction...), append(t.value[:0], from.value...)
	t.cost, t.reduced = append(t.cost[:0], from.cost...), append(t.reduced[:0], from.reduced...)
	t.weight, t.objective, t.shifted = append(t.weight[:0], from.weight...), from.objective, from.shifted
}

// Try solves with other bounds for one column, calls look, which may read the
// results, and then returns to the present solution. That must be optimal.
func (s *Solver) Try(column int, lo, hi float64, limits Limits, look func(Status)) {
	c, f := &s.saved, &s.factor
	if f.isWorn(0.6) {
		s.factorise() // rather now than within each trial
		s.suspectAll()
	}
	c.copy(&s.state)
	generation, updates, freeEntries := f.generation, len(f.updates), s.freeEntries
	oldLo, oldHi, status := s.lo[column], s.hi[column], s.status
	s.SetBounds(column, lo, hi)
	s.isTrying = true
	look(s.Solve(limits))
	s.isTrying = false
	s.state, *c = *c, s.state
	s.lo[column], s.hi[column], s.status, s.freeEntries = oldLo, oldHi, status, freeEntries
	if f.generation == generation {
		f.rollBack(updates)
	} else {
		s.factorise()
	}
	s.suspectAll()
	s.work += 2 * int64(len(s.value))
}

// A Basis has, for the columns and then the slacks of the rows, the steepest-edge
// weight of a basic variable, and 0 for a nonbasic one. If it is not known, 1 serves.
type Basis []float32

// Basis returns the present one, in the room of into.
func (s *Solver) Basis(into Basis) Basis {
	into = zeroed(into, len(s.position))
	for j, p := range s.position {
		if p != none {
			into[j] = float32(min(s.weight[j], math.MaxFloat32))
		}
	}
	s.work += 2 * int64(len(into))
	return into
}

// SetBasis has the next solve start from b, or from as much of it as is independent.
func (s *Solver) SetBasis(b Basis) {
	for j, weight := range b {
		if s.position[j] = none; weight > 0 {
			s.position[j], s.weight[j] = 0, float64(weight)
		}
	}
	s.stale = true
}
