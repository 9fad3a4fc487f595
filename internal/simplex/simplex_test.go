package simplex_test

import (
	"errors"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"gonum.org/v1/gonum/mat"
	"gonum.org/v1/gonum/optimize/convex/lp"

	"github.com/clingcon-go/clingcon-go/internal/simplex"
)

// A program is what a solver should hold.
type program struct {
	columns []simplex.Column
	rows    []simplex.Row
}

// randomRow holds at a random point of the columns' bounds.
func randomRow(r *rand.Rand, columns []simplex.Column, point []float64, length int) simplex.Row {
	var row simplex.Row
	sum := 0.0
	for range length {
		j := int32(r.IntN(len(columns)))
		if !slices.ContainsFunc(row.Entries, func(e simplex.Entry) bool { return e.Index == j }) {
			value := float64((1 + r.IntN(5)) * (1 - 2*r.IntN(2)))
			row.Entries, sum = append(row.Entries, simplex.Entry{Index: j, Value: value}), sum+value*point[j]
		}
	}
	row.Lo, row.Hi = sum-float64(r.IntN(3)), sum+float64(r.IntN(3))
	switch r.IntN(3) {
	case 0:
		row.Lo = math.Inf(-1)
	case 1:
		row.Hi = math.Inf(1)
	}
	return row
}

func randomProgram(r *rand.Rand, columns, rows, length int) (p program, point []float64) {
	for range columns {
		lo, width := r.IntN(7)-3, 1+r.IntN(6)
		p.columns = append(p.columns, simplex.Column{Lo: float64(lo), Hi: float64(lo + width), Cost: float64(r.IntN(11) - 5)})
		point = append(point, float64(lo+r.IntN(width+1)))
	}
	for range rows {
		p.rows = append(p.rows, randomRow(r, p.columns, point, length))
	}
	return p, point
}

// byGonum solves p in standard form, with a slack for each finite bound.
func (p program) byGonum() (float64, error) {
	type inequality struct {
		entries     []simplex.Entry
		sign, bound float64
	}
	var all []inequality
	costs, offset := make([]float64, len(p.columns)), 0.0
	for j, c := range p.columns {
		costs[j], offset = c.Cost, offset+c.Cost*c.Lo
		all = append(all, inequality{[]simplex.Entry{{Index: int32(j), Value: 1}}, 1, c.Hi})
	}
	for _, row := range p.rows {
		all = append(all, inequality{row.Entries, 1, row.Hi}, inequality{row.Entries, -1, -row.Lo})
	}
	all = slices.DeleteFunc(all, func(q inequality) bool { return math.IsInf(q.bound, 0) })
	a, b := mat.NewDense(len(all), len(costs)+len(all), nil), make([]float64, len(all))
	for i, q := range all {
		// Loosening each bound a little differently keeps gonum from cycling.
		b[i] = q.bound + 1e-7*(1+math.Sqrt(float64(i)))
		a.Set(i, len(costs)+i, 1)
		for _, e := range q.entries {
			a.Set(i, int(e.Index), q.sign*e.Value)
			b[i] -= q.sign * e.Value * p.columns[e.Index].Lo
		}
	}
	optimum, _, err := lp.Simplex(append(costs, make([]float64, len(all))...), a, b, 1e-9, nil)
	return optimum + offset, err
}

// dualBound returns the least value of the multipliers' inequality, with or without the costs.
func (p program) dualBound(multipliers []simplex.Entry, withCosts bool) (bound float64) {
	reduced := make([]float64, len(p.columns))
	for _, y := range multipliers {
		row := p.rows[y.Index]
		side := row.Hi
		if y.Value < 0 {
			side = row.Lo
		}
		if math.IsInf(side, 0) {
			continue
		}
		bound -= y.Value * side
		for _, e := range row.Entries {
			reduced[e.Index] += y.Value * e.Value
		}
	}
	for j, c := range p.columns {
		if withCosts {
			reduced[j] += c.Cost
		}
		bound += min(reduced[j]*c.Lo, reduced[j]*c.Hi)
	}
	return bound
}

// certify checks a result by duality.
func (p program) certify(t *testing.T, s *simplex.Solver, status simplex.Status) {
	t.Helper()
	const tolerance = 1e-5
	bound := p.dualBound(s.Multipliers(nil), status == simplex.Optimal)
	if status != simplex.Optimal {
		if status != simplex.Infeasible || bound <= 0 {
			t.Fatalf("status %d, and its multipliers show %g", status, bound)
		}
		return
	}
	if math.Abs(bound-s.Objective()) > 1e-3*float64(1+len(p.columns)/10) {
		t.Fatalf("the objective is %g, but the multipliers show %g", s.Objective(), bound)
	}
	for j, c := range p.columns {
		if x := s.Value(j); x < c.Lo-tolerance || x > c.Hi+tolerance {
			t.Fatalf("column %d is %g, outside %v", j, x, c)
		}
	}
	for i, row := range p.rows {
		sum, size := 0.0, 0.0
		for _, e := range row.Entries {
			sum, size = sum+e.Value*s.Value(int(e.Index)), max(size, math.Abs(e.Value))
		}
		if sum < row.Lo-tolerance*size || sum > row.Hi+tolerance*size {
			t.Fatalf("row %d is %g, outside %g..%g", i, sum, row.Lo, row.Hi)
		}
	}
}

func TestAgainstGonum(t *testing.T) {
	const cases = 400
	compared := 0
	for seed := range uint64(cases) {
		r := rand.New(rand.NewPCG(seed, 0))
		p, _ := randomProgram(r, 2+r.IntN(8), r.IntN(9), 4)
		if seed%3 == 0 {
			p.columns[0].Hi = p.columns[0].Lo
		}
		s := simplex.New(p.columns, p.rows)
		status := s.Solve(simplex.Unlimited())
		p.certify(t, s, status)
		want, err := p.byGonum()
		infeasible := errors.Is(err, lp.ErrInfeasible)
		if err != nil && !infeasible {
			continue
		}
		compared++
		if infeasible != (status == simplex.Infeasible) || !infeasible && math.Abs(want-s.Objective()) > 1e-3 {
			t.Fatalf("seed %d: status %d at %g, but gonum has %g, %v", seed, status, s.Objective(), want, err)
		}
	}
	if compared < cases*9/10 {
		t.Errorf("gonum solved only %d of %d", compared, cases)
	}
}

func TestWarmStarts(t *testing.T) {
	for seed := range uint64(60) {
		r := rand.New(rand.NewPCG(seed, 1))
		p, point := randomProgram(r, 5+r.IntN(80), r.IntN(80), 2+r.IntN(8))
		s, widest := simplex.New(p.columns, p.rows), slices.Clone(p.columns)
		narrowed := func(j int) simplex.Column {
			c := widest[j]
			c.Lo += float64(r.IntN(int(c.Hi-c.Lo) + 1))
			c.Hi -= float64(r.IntN(int(c.Hi-c.Lo) + 1))
			return c
		}
		for range 150 {
			status := s.Solve(simplex.Unlimited())
			p.certify(t, s, status)
			switch j := r.IntN(len(widest)); {
			case status == simplex.Infeasible:
				for j, c := range widest {
					p.columns[j] = c
					s.SetBounds(j, c.Lo, c.Hi)
				}
			case r.IntN(10) == 0:
				p.rows = append(p.rows, randomRow(r, p.columns, point, 5))
				s.AddRow(p.rows[len(p.rows)-1])
			case r.IntN(10) == 0 && len(p.rows) > 0:
				i := r.IntN(len(p.rows))
				p.rows = slices.Delete(p.rows, i, i+1)
				s.RemoveRows(func(row int) bool { return row == i })
			case r.IntN(20) == 0:
				basis := make(simplex.Basis, len(p.columns)+len(p.rows))
				for k := range basis {
					basis[k] = float32(r.IntN(2))
				}
				s.SetBasis(basis)
			case r.IntN(2) == 0:
				old := p.columns[j]
				p.columns[j] = narrowed(j)
				s.Try(j, p.columns[j].Lo, p.columns[j].Hi, simplex.Unlimited(), func(status simplex.Status) { p.certify(t, s, status) })
				p.columns[j] = old
				p.certify(t, s, simplex.Optimal)
			default:
				p.columns[j] = narrowed(j)
				s.SetBounds(j, p.columns[j].Lo, p.columns[j].Hi)
			}
		}
	}
}

func TestBadlyScaledRows(t *testing.T) {
	for seed := range uint64(200) {
		r := rand.New(rand.NewPCG(seed, 2))
		p, _ := randomProgram(r, 30, 30, 5)
		for i := range p.rows {
			row, factor := &p.rows[i], math.Pow(10, float64(r.IntN(13)-3))
			row.Lo, row.Hi = factor*row.Lo, factor*row.Hi
			for k := range row.Entries {
				row.Entries[k].Value *= factor
			}
		}
		s := simplex.New(p.columns, p.rows)
		p.certify(t, s, s.Solve(simplex.Unlimited()))
	}
}

func TestTableauRow(t *testing.T) {
	p, _ := randomProgram(rand.New(rand.NewPCG(1, 3)), 40, 30, 6)
	s := simplex.New(p.columns, p.rows)
	s.Solve(simplex.Unlimited())
	for basic := range p.columns {
		if !s.IsBasic(basic) {
			continue
		}
		sum := make([]float64, len(p.columns))
		for _, y := range s.TableauRow(basic, nil) {
			for _, e := range p.rows[y.Index].Entries {
				sum[e.Index] += y.Value * e.Value
			}
		}
		sum[basic]--
		for j, x := range sum {
			if s.IsBasic(j) && math.Abs(x) > 1e-9 {
				t.Fatalf("the row of %d is off by %g at %d", basic, x, j)
			}
		}
	}
}

func TestLimits(t *testing.T) {
	p, _ := randomProgram(rand.New(rand.NewPCG(1, 4)), 100, 100, 6)
	whole := simplex.New(p.columns, p.rows)
	whole.Solve(simplex.Unlimited())
	s, limits := simplex.New(p.columns, p.rows), simplex.Unlimited()
	limits.Pivots = 3
	if status := s.Solve(limits); status != simplex.Unfinished || s.Pivots != 3 {
		t.Errorf("status %d after %d pivots", status, s.Pivots)
	}
	limits = simplex.Unlimited()
	limits.Cutoff = (s.Objective() + whole.Objective()) / 2
	if status := s.Solve(limits); status != simplex.CutOff || p.dualBound(s.Multipliers(nil), true) < limits.Cutoff-1e-2 {
		t.Errorf("status %d at %g, with a cutoff of %g", status, s.Objective(), limits.Cutoff)
	}
}

func TestSteadyStateAllocatesNothing(t *testing.T) {
	p, point := randomProgram(rand.New(rand.NewPCG(1, 5)), 60, 50, 5)
	s := simplex.New(p.columns, p.rows)
	dive := func() {
		for j, x := range point {
			s.SetBounds(j, x, x)
			s.Solve(simplex.Unlimited())
		}
		for j, c := range p.columns {
			s.SetBounds(j, c.Lo, c.Hi)
		}
	}
	for range 100 {
		dive()
	}
	if allocations := testing.AllocsPerRun(50, dive); allocations > 0 {
		t.Errorf("%g allocations in a dive", allocations)
	}
}

// A large sparse program must cost about as much for a pivot as a small one.
func TestHundredThousandRows(t *testing.T) {
	const size = 100_000
	r := rand.New(rand.NewPCG(1, 6))
	p, point := randomProgram(r, size, 0, 0)
	for i := range size {
		first := min(i, size-30)
		row := randomRow(r, p.columns[first:first+30], point[first:], 3)
		for k := range row.Entries {
			row.Entries[k].Index += int32(first)
		}
		if i%4 != 0 {
			row.Lo, row.Hi = row.Lo-30, row.Hi+30
		}
		p.rows = append(p.rows, row)
	}
	s := simplex.New(p.columns, p.rows)
	p.certify(t, s, s.Solve(simplex.Unlimited()))
	if perPivot := s.Work() / s.Pivots; perPivot > size/2 {
		t.Errorf("%d pivots took %d work each", s.Pivots, perPivot)
	}
}
