package cp

import (
	"fmt"
	"math"
	"slices"

	"github.com/clingcon-go/clingcon-go/casp"
	"github.com/clingcon-go/clingcon-go/model"
)

// A Solution has a value for each variable, and was checked against every constraint.
//
// Its methods panic if it is nil, and on an expression that has no value in it: one
// with a mistake, of another model, or with a variable that was added later.
type Solution struct {
	m *scope
	// values has one for the first so many variables that were solved for, and then for expressions that were made since.
	values         model.Assignment
	solved         int
	floats         []float64
	costs          []int64
	objective      int
	floatObjective float64
}

func (m *Model) solution(found casp.Solution) *Solution {
	s := &Solution{m: m.scope, values: slices.Clip(found.Values), solved: len(found.Values), floats: found.Floats, costs: found.Costs}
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

// solutionAt is for a model without floats.
func (m *Model) solutionAt(values model.Assignment) *Solution {
	return m.solution(casp.Solution{Values: values, Costs: mapped(m.goals, func(g goal) int64 { return g.cost.valueAt(values) })})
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
	if int(x.newest) >= s.solved {
		panic(fmt.Sprintf("cp: the variable %q was added after this solution", s.m.variables[x.newest].name))
	}
}

// cover computes the expressions that were made after the solution, if terms has one.
func (s *Solution) cover(terms []model.View) {
	if slices.ContainsFunc(terms, func(t model.View) bool { return int(t.Var) >= len(s.values) }) {
		s.values = s.m.extended(s.values)
	}
}

// extended appends a value for each variable that has none: that of its expression, or else its least.
func (v *vocabulary) extended(values model.Assignment) model.Assignment {
	for len(values) < len(v.variables) {
		value := v.base.Domains[len(values)].Min()
		if compute := v.variables[len(values)].compute; compute != nil {
			value = compute(values)
		}
		values = append(values, value)
	}
	return values
}
