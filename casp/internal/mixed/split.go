package mixed

import (
	"cmp"
	"context"
	"math"
	"slices"
	"sync/atomic"

	"github.com/clingcon-go/clingcon-go/internal/mir"
	"github.com/clingcon-go/clingcon-go/model"
)

// A Split is a model in two parts.
type Split struct {
	// Model has the original's variables, and then some more.
	Model   *model.Model
	Program *Program

	original *model.Model
	history
}

// New splits the valid model m, which it does not change. Each assignment of m's integers keeps
// its least costs. It fails only if ctx ends.
func New(ctx context.Context, m *model.Model) (*Split, error) {
	integers := *m
	integers.Domains, integers.Constraints = slices.Clip(m.Domains), slices.Clip(m.Constraints)
	integers.Floats, integers.Rows, integers.Objectives = nil, nil, nil
	s := &Split{Model: &integers, original: m, Program: &Program{
		Floats: slices.Clone(m.Floats), Tolerance: cmp.Or(m.Tolerance, model.DefaultTolerance), Doubted: new(atomic.Bool),
	}}
	for _, r := range m.Rows {
		if s.add(r); r.Iff {
			s.add(r.Negation())
		}
	}
	for _, o := range m.Levels() {
		s.addLevel(o)
	}
	if err := s.presolve(ctx); err != nil {
		return nil, err
	}
	for _, level := range s.Program.Levels {
		if level != nil {
			level.Unit = unitOf(level.Cost.Terms)
		}
	}
	return s, nil
}

// unitOf keeps the gap in step with costs that are all small.
func unitOf(costs []mir.Term) float64 {
	largest := 0.0
	for _, t := range costs {
		largest = max(largest, math.Abs(t.Coef))
	}
	return min(max(cmp.Or(largest, 1), 1e-50), 1)
}

func (s *Split) add(r model.Row) {
	switch {
	case r.If == model.False:
	case r.Relation == model.NotEqual:
		below, above := s.Model.NewBool(), s.Model.NewBool()
		s.Model.Add(model.Linear{Terms: []model.View{below.View(), above.View(), r.If.Times(-1)}, Relation: model.Equal})
		s.add(model.Row{Sum: r.Sum, Relation: model.Below, Bound: r.Bound, If: below})
		s.add(model.Row{Sum: r.Sum.Neg(), Relation: model.Below, Bound: -r.Bound, If: above})
	default:
		row := s.rowOf(r.Sum, r.Bound)
		row.Relation, row.If = r.Relation, r.If
		s.Program.Rows = append(s.Program.Rows, row)
	}
}

func (s *Split) rowOf(sum model.FloatSum, bound float64) Row {
	r := Row{Terms: make([]mir.Term, 0, len(sum.Floats)+len(sum.Ints)), Size: math.Abs(bound)}
	r.Bound.Add(bound)
	for _, t := range sum.Floats {
		r.Terms = append(r.Terms, mir.Term{Column: int32(t.X), Coef: t.Coef})
	}
	for _, t := range sum.Ints {
		if d := s.Model.Domains[t.X.Var]; d.Size() == 1 {
			t.X = model.Const(t.X.Coef*d.Min() + t.X.Offset)
		}
		r.Terms = append(r.Terms, r.termOf(t.Coef, t.X, len(s.original.Floats)))
		if t.X.Coef == 0 {
			r.Size += math.Abs(t.Coef * float64(t.X.Offset))
		}
	}
	r.Terms = mir.Merged(r.Terms)
	return r
}

func (s *Split) addLevel(o model.Objective) {
	if o.Sum.IsEmpty() {
		s.Model.Minimize(o.Priority, o.Terms...)
		s.Program.Levels = append(s.Program.Levels, nil)
		return
	}
	for _, x := range o.Terms {
		o.Sum.Ints = append(o.Sum.Ints, model.IntTerm{Coef: 1, X: x})
	}
	level := &Level{Cost: s.rowOf(o.Sum, 0), Total: s.Model.NewInt(model.Interval(-MostRank, MostRank)).View()}
	s.Model.Minimize(o.Priority, level.Total)
	s.Program.Levels = append(s.Program.Levels, level)
}

// A history tells how to give the floats that presolve took out their values back.
type history struct {
	// kept has the original number of each float of the program.
	kept []int32
	// fixed has the value of each that was fixed, and steps are undone last first.
	fixed []float64
	steps []step
}

// In a step, a float takes the value that satisfies an equation over the original columns.
type step struct {
	column   int32
	equation Row
}

// Restore returns the values of the original's floats, given those of the program's.
func (s *Split) Restore(a model.Assignment, values []float64) []float64 {
	bounds := s.original.Floats
	floats := slices.Clone(s.fixed)
	for j, column := range s.kept {
		floats[column] = values[j]
	}
	for _, st := range slices.Backward(s.steps) {
		rest := st.equation.Bound
		for _, t := range st.equation.Terms {
			if v := int(t.Column) - len(floats); v >= 0 {
				rest.AddTimesInt(-t.Coef, a[v])
			} else if t.Column != st.column {
				rest.AddProduct(-t.Coef, floats[t.Column])
			}
		}
		floats[st.column] = min(max(rest.Value()/st.equation.coef(st.column), bounds[st.column].Lo), bounds[st.column].Hi)
	}
	return floats
}
