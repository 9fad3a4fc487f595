package lp_test

import (
	"math/rand/v2"
	"testing"

	"github.com/clingcon-go/clingcon-go/casp/internal/kernel"
	"github.com/clingcon-go/clingcon-go/casp/internal/propagator/lp"
	"github.com/clingcon-go/clingcon-go/internal/cut"
	"github.com/clingcon-go/clingcon-go/internal/test/modeltest"
	"github.com/clingcon-go/clingcon-go/model"
)

const ample = 1 << 40

// newProgram returns columns from 0 to most, in a kernel that knows no constraint on them.
func newProgram(columns int, most int64) (*kernel.Solver, *lp.Program) {
	s, p := kernel.New(kernel.DefaultSettings()), &lp.Program{}
	for range columns {
		p.Columns = append(p.Columns, lp.Column{Kind: lp.Integer, Var: s.NewInt(model.Interval(0, most))})
		p.Box.Lo, p.Box.Hi = append(p.Box.Lo, 0), append(p.Box.Hi, most)
	}
	p.Objective = lp.Objective{Step: 1, Total: s.NewInt(model.Interval(-model.MaxValue, model.MaxValue)).View()}
	s.Propagate()
	return s, p
}

func terms(coefs ...int64) (sum []cut.Term) {
	for j, coef := range coefs {
		if coef != 0 {
			sum = append(sum, cut.Term{Column: int32(j), Coef: coef})
		}
	}
	return sum
}

// triangle has each pair of three columns sum to at least 1.
func triangle() (*kernel.Solver, *lp.Program) {
	s, p := newProgram(3, 1)
	p.Rows = []cut.Row{{Terms: terms(-1, -1, 0), Bound: -1}, {Terms: terms(0, -1, -1), Bound: -1}, {Terms: terms(-1, 0, -1), Bound: -1}}
	return s, p
}

func TestBoundIsRoundedUpInSteps(t *testing.T) {
	s, p := triangle()
	p.Objective.Costs, p.Objective.Step, p.Objective.Offset = terms(1, 1, 1), 1<<55, -7
	r := lp.Post(&s.Poster, s, p)
	if r.Solve(ample) != kernel.Fixpoint || s.Lower(p.Objective.Total) != 2<<55-7 {
		t.Errorf("the bound is %d, from the value %g", s.Lower(p.Objective.Total), r.Value())
	}
}

func TestRowsThatContradictAreAConflict(t *testing.T) {
	s, p := triangle()
	p.Rows = append(p.Rows, cut.Row{Terms: terms(1, 1, 1), Bound: 1})
	if lp.Post(&s.Poster, s, p).Solve(ample) != kernel.Conflict {
		t.Error("no conflict")
	}
}

func TestBoundsAndCutsKeepTheOptimum(t *testing.T) {
	const columns, most = 5, 2
	for seed, end := modeltest.Seeds(500); seed < end; seed++ {
		random := rand.New(rand.NewPCG(seed, 0))
		draw := func(bits int) []cut.Term {
			coefs := make([]int64, columns)
			for j := range coefs {
				coefs[j] = random.Int64N(2<<bits) - 1<<bits | 1
			}
			return terms(coefs...)
		}
		s, p := newProgram(columns, most)
		p.Objective.Costs, p.Objective.Step, p.Objective.Offset = draw(1+random.IntN(40)), 1+random.Int64N(1000), random.Int64N(1<<60)-1<<59
		for range 3 {
			bits := 1 + random.IntN(40)
			p.Rows = append(p.Rows, cut.Row{Terms: draw(bits), Bound: random.Int64N(1 << bits)})
		}
		optimum := bruteForce(p, make([]int64, columns), 0)
		r := lp.Post(&s.Poster, s, p)
		for round := 0; round < 5; round++ {
			if r.Solve(ample) != kernel.Fixpoint || s.Lower(p.Objective.Total) > optimum {
				t.Fatalf("seed %d: round %d passes the optimum %d", seed, round, optimum)
			}
			if r.IsSolved() {
				r.Separate(10, ample)
			}
		}
	}
}

func bruteForce(p *lp.Program, x []int64, next int) int64 {
	sum := func(terms []cut.Term) (sum int64) {
		for _, t := range terms {
			sum += t.Coef * x[t.Column]
		}
		return sum
	}
	best := model.MaxValue
	if next < len(x) {
		for x[next] = 0; x[next] <= p.Box.Hi[next]; x[next]++ {
			best = min(best, bruteForce(p, x, next+1))
		}
		return best
	}
	for _, w := range p.Rows {
		if sum(w.Terms) > w.Bound {
			return best
		}
	}
	return p.Objective.Offset + p.Objective.Step*sum(p.Objective.Costs)
}
