// Package simplex solves linear programs by the revised dual simplex method on
// sparse matrices (Koberstein, "The dual simplex method", 2005). It is made for
// branch and cut: bounds and rows may change between solves, and each solve
// starts from the basis of the last.
//
// A program over bounded integers needs no more: any basis is dual feasible once each
// nonbasic variable is at the bound that its reduced cost asks for. Its costs stay
// slightly perturbed. A mixed program, whose bounds may be infinite, also gets a first
// phase, and a primal simplex that ends each solve at the true costs.
//
// Results are subject to rounding: a caller that needs a proof checks
// [Solver.Multipliers] itself.
package simplex

import (
	"math"
	"slices"
)

// An Entry is a nonzero of a sparse vector.
type Entry struct {
	Index int32
	Value float64
}

// A Column is a variable, with the widest bounds that it will have. Only in a mixed
// program may they be infinite.
type Column struct{ Lo, Hi, Cost float64 }

// A Row keeps a sum of distinct columns within bounds, which may be infinite.
type Row struct {
	Entries []Entry
	Lo, Hi  float64
}

// A Solver minimises the cost of its columns, subject to its rows.
//
// Inside, all is scaled, and each row sums to zero with a slack. The variables
// are the columns and then the slacks.
type Solver struct {
	// Pivots counts the changes of basis.
	Pivots int64

	given         []Column
	columns, rows [][]Entry
	// A variable is its scale times what is stored. So is the objective.
	scale     []float64
	costScale float64
	// trueCost has the cost of each column, and perturbed what the method starts from.
	trueCost, perturbed []float64
	lo, hi              []float64
	// freeEntries counts the entries of the columns that are not fixed.
	freeEntries int
	isMixed     bool
	tolerance   tolerances

	state
	factor      factor
	elimination elimination
	// stale tells that the factor is not that of the basis.
	stale bool
	// moved is what moves of nonbasic variables have added to the rows since the last solve.
	moved vector
	// suspects lists the positions that may be out of bounds, and listed marks them.
	suspects []int32
	listed   []bool
	cursor   int

	iteration
	pricing
	// saved is the state to which a trial returns.
	saved    state
	isTrying bool
	status   Status
	// basics is scratch space.
	basics []int32
	work   int64
}

// A state is a basis and its solution.
type state struct {
	// basic has the variable in each position, and position that of each variable, or none.
	basic, position []int32
	// direction is 1 at a lower bound, -1 at an upper one, and 0 if basic or fixed.
	direction []int8
	// cost includes shifts. The reduced cost of a fixed column is not kept up.
	value, cost, reduced []float64
	// weight has the steepest-edge weight of each basic variable.
	weight    []float64
	objective float64
	// shifted adds up the sizes of the shifts.
	shifted float64
}

// New returns a solver for a program over bounded integers. It starts from the basis of slacks.
func New(columns []Column, rows []Row) *Solver { return newSolver(columns, rows, false) }

// NewMixed is [New] for a mixed program.
func NewMixed(columns []Column, rows []Row) *Solver { return newSolver(columns, rows, true) }

func newSolver(columns []Column, rows []Row, isMixed bool) *Solver {
	s := &Solver{given: slices.Clone(columns), columns: make([][]Entry, len(columns)), isMixed: isMixed, stale: true}
	s.tolerance, s.scale = usualTolerances, columnScales(len(columns), rows, s.isMixed)
	s.setCosts()
	for j, c := range columns {
		s.addVariable(c.Lo/s.scale[j], c.Hi/s.scale[j], s.perturbed[j], none)
	}
	s.pivotRow.reset(len(columns))
	s.reserveColumns(rows)
	for _, r := range rows {
		s.AddRow(r)
	}
	return s
}

// reserveColumns lays the columns out in order, with a little room to grow, which makes scans of them faster.
func (s *Solver) reserveColumns(rows []Row) {
	const spare = 3
	counts, total := make([]int, len(s.columns)), spare*len(s.columns)
	for _, r := range rows {
		for _, e := range r.Entries {
			counts[e.Index]++
		}
		total += len(r.Entries)
	}
	room := make([]Entry, total)
	for j, count := range counts {
		s.columns[j], room = room[:0:count+spare], room[count+spare:]
	}
}

func (s *Solver) addVariable(lo, hi, cost float64, position int32) {
	s.lo, s.hi, s.value = append(s.lo, lo), append(s.hi, hi), append(s.value, finite(lo))
	s.cost, s.reduced, s.weight = append(s.cost, cost), append(s.reduced, cost), append(s.weight, 1)
	s.position, s.direction = append(s.position, position), append(s.direction, 0)
}

// finite returns x, or 0 in place of an infinity.
func finite(x float64) float64 {
	if math.IsInf(x, 0) {
		return 0
	}
	return x
}

// Rows returns the number of rows.
func (s *Solver) Rows() int { return len(s.rows) }

// AddRow appends a row, whose slack is basic.
func (s *Solver) AddRow(r Row) {
	i, largest, least, most := int32(len(s.rows)), 0.0, 0.0, 0.0
	for _, e := range r.Entries {
		c := s.given[e.Index]
		largest = max(largest, math.Abs(e.Value)*s.scale[e.Index])
		least, most = least+min(e.Value*c.Lo, e.Value*c.Hi), most+max(e.Value*c.Lo, e.Value*c.Hi)
	}
	scale := powerOfTwo(largest)
	var entries []Entry
	if len(s.rows) < cap(s.rows) {
		entries = s.rows[:i+1][i][:0]
	}
	for _, e := range r.Entries {
		value := e.Value * s.scale[e.Index] / scale
		entries, s.columns[e.Index] = append(entries, Entry{e.Index, value}), append(s.columns[e.Index], Entry{i, value})
	}
	s.rows, s.scale = append(s.rows, entries), append(s.scale, scale)
	lo, hi := r.Lo, r.Hi
	if margin := most - least + scale; !s.isMixed {
		// A missing bound is put well beyond what the sum can reach.
		lo, hi = max(r.Lo, min(least, r.Hi)-margin), min(r.Hi, max(most, r.Lo)+margin)
	}
	s.addVariable(-hi/scale, -lo/scale, 0, i)
	s.stale = true
	s.work += 20 + 8*int64(len(entries))
}

// RemoveRows removes the rows for which drop is true. The others keep their
// order. The solution stays optimal if none that goes is binding.
func (s *Solver) RemoveRows(drop func(row int) bool) {
	n, kept := len(s.columns), 0
	for i := range s.rows {
		if drop(i) {
			continue
		}
		from, to := n+i, n+kept
		s.rows[kept], s.rows[i] = s.rows[i], s.rows[kept]
		s.scale[to], s.lo[to], s.hi[to], s.value[to] = s.scale[from], s.lo[from], s.hi[from], s.value[from]
		s.cost[to], s.reduced[to], s.weight[to] = s.cost[from], s.reduced[from], s.weight[from]
		s.position[to], s.direction[to] = s.position[from], s.direction[from]
		kept++
	}
	if kept == len(s.rows) {
		return
	}
	end := n + kept
	s.rows, s.scale, s.lo, s.hi, s.value = s.rows[:kept], s.scale[:end], s.lo[:end], s.hi[:end], s.value[:end]
	s.cost, s.reduced, s.weight = s.cost[:end], s.reduced[:end], s.weight[:end]
	s.position, s.direction = s.position[:end], s.direction[:end]
	s.columns = emptied(s.columns, n)
	for i, row := range s.rows {
		for _, e := range row {
			s.columns[e.Index] = append(s.columns[e.Index], Entry{int32(i), e.Value})
		}
		s.work += 10 + 4*int64(len(row))
	}
	s.stale = true
}

// SetBounds changes the bounds of a column, within those that it was made with.
func (s *Solver) SetBounds(column int, lo, hi float64) {
	j := int32(column)
	wasFixed := s.lo[j] == s.hi[j]
	s.lo[j], s.hi[j] = lo/s.scale[j], hi/s.scale[j]
	if s.stale {
		return
	}
	switch isFixed := lo == hi; {
	case isFixed && !wasFixed:
		s.freeEntries -= len(s.columns[j])
	case wasFixed && !isFixed:
		s.freeEntries += len(s.columns[j])
		if s.position[j] == none {
			s.reduced[j] = s.reducedCost(j)
		}
	}
	s.follow(j)
}

// SetRowBounds changes those of a row of a mixed program.
func (s *Solver) SetRowBounds(row int, lo, hi float64) {
	j := int32(len(s.columns) + row)
	if s.lo[j], s.hi[j] = -hi/s.scale[j], -lo/s.scale[j]; !s.stale {
		s.follow(j)
	}
}

// SetCosts changes the cost of each column of a mixed program.
func (s *Solver) SetCosts(costs []float64) {
	for j, cost := range costs {
		s.given[j].Cost = cost
	}
	s.setCosts()
	s.dropShifts()
	s.stale = true
}

// follow has the solution take note of the new bounds of a variable.
func (s *Solver) follow(j int32) {
	s.work += 10
	if p := s.position[j]; p != none {
		s.suspect(p)
		return
	}
	old := s.value[j]
	if s.settle(j); s.value[j] != old {
		s.addColumn(&s.moved, j, s.value[j]-old)
	}
}

// Value returns the value of a column in the last solve.
func (s *Solver) Value(column int) float64 { return s.value[column] * s.scale[column] }

// Objective returns the cost of the last solve's values. Even if that solve did not
// finish, the optimum over bounded integers is no lower, up to rounding and perturbation.
func (s *Solver) Objective() float64 { return s.objective * s.costScale }

// ReducedCost returns the reduced cost of a column that is not fixed.
func (s *Solver) ReducedCost(column int) float64 {
	return s.reduced[column] * s.costScale / s.scale[column]
}

// IsBasic reports whether a column is in the basis.
func (s *Solver) IsBasic(column int) bool { return s.position[column] != none }

// IsBinding reports whether the slack of a row is out of the basis.
func (s *Solver) IsBinding(row int) bool { return s.position[len(s.columns)+row] == none }

// Multipliers appends the nonzero multipliers of the rows in the last solve. A
// positive one takes its row's upper bound, and a negative one the lower. If the
// program is infeasible, the bounds of the columns violate the sum of those
// inequalities. Else that sum plus the costs gives the reduced costs.
func (s *Solver) Multipliers(into []Entry) []Entry {
	n := len(s.columns)
	if s.status == Infeasible {
		return s.appendRow(into, -s.side)
	}
	for i := range s.rows {
		if y := s.reduced[n+i] - s.cost[n+i]; math.Abs(y) > negligible {
			into = append(into, Entry{int32(i), y * s.costScale / s.scale[n+i]})
		}
	}
	s.work += int64(len(s.rows))
	return into
}

// TableauRow appends multipliers for the rows whose sum has 1 for the given basic
// column, and 0 for the other basic ones. The last solve must have been optimal,
// and no row added or removed since.
func (s *Solver) TableauRow(column int, into []Entry) []Entry {
	s.solveUnitRow(s.position[column])
	return s.appendRow(into, s.scale[column])
}

// TableauNorm estimates the squared length of that row, in scaled terms.
func (s *Solver) TableauNorm(column int) float64 { return s.weight[column] }

func (s *Solver) appendRow(into []Entry, factor float64) []Entry {
	for _, i := range s.rho.support {
		into = append(into, Entry{i, factor * s.rho.values[i] / s.scale[len(s.columns)+int(i)]})
	}
	return into
}

// Work returns the effort so far, in about the time of one multiplication and
// addition in a sparse loop. It repeats exactly.
func (s *Solver) Work() int64 {
	return s.work + s.factor.work + s.factor.lower.work + s.factor.upper.work + s.elimination.work
}
