package cp

import (
	"fmt"
	"math"

	"github.com/clingcon-go/clingcon-go/casp"
	"github.com/clingcon-go/clingcon-go/model"
)

// A Solution has a value for each variable, and was checked against every constraint.
//
// Its methods panic if it is nil, and on an expression that has no value in it: one
// with a mistake, of another model, or made since the model gained a further variable.
type Solution struct {
	m              *Model
	values         model.Assignment
	floats         []float64
	objective      int
	floatObjective float64
}

func (m *Model) solution(found casp.Solution) *Solution {
	s := &Solution{m: m, values: found.Values, floats: found.Floats}
	if len(found.Costs) == 0 {
		return s
	}
	s.objective = int(m.goals[0].sign * found.Costs[0])
	if s.floatObjective = float64(s.objective); !m.goals[0].sum.IsEmpty() {
		s.floatObjective = float64(m.goals[0].sign) * found.FloatCosts[0]
		s.objective = int(math.Round(s.floatObjective))
	}
	return s
}

// Objective returns the value of the first objective, rounded if it is a float, or 0 if there is none.
func (s *Solution) Objective() int {
	s.check(operands{})
	return s.objective
}

// Int returns the value of x.
func (s *Solution) Int(x Int) int {
	s.check(x.operands)
	s.cover(append(x.terms(), x.defined.View()))
	if !s.values.IsTrue(x.defined) {
		panic(fmt.Sprintf("cp: %s has no value in this solution", x))
	}
	return int(x.valueAt(s.values))
}

// Bool returns the value of b.
func (s *Solution) Bool(b Bool) bool { return s.Int(b.Int()) == 1 }

// Ints returns the value of each of xs.
func (s *Solution) Ints(xs []Int) []int { return mapped(xs, s.Int) }

// Bools returns the value of each of bs.
func (s *Solution) Bools(bs []Bool) []bool { return mapped(bs, s.Bool) }

func (s *Solution) check(x operands) {
	if s == nil {
		panic("cp: there is no solution to read: look at the status first")
	}
	if o := (operands{m: s.m}); !o.adopt(x) {
		panic("cp: a solution cannot give the value of an expression: " + o.err.Error())
	}
}

// cover computes the expressions that were made after the solution, up to those in terms.
func (s *Solution) cover(terms []model.View) {
	for _, t := range terms {
		for int(t.Var) >= len(s.values) {
			v := s.m.variables[len(s.values)]
			if v.compute == nil {
				panic(fmt.Sprintf("cp: the variable %q was added after this solution", v.name))
			}
			s.values = append(s.values, v.compute(s.values))
		}
	}
}
