package flatzinc

import (
	"context"
	"errors"
	"io"
	"math"

	"github.com/clingcon-go/clingcon-go/internal/floats"
	"github.com/clingcon-go/clingcon-go/internal/mps"
	"github.com/clingcon-go/clingcon-go/internal/unbounded"
	"github.com/clingcon-go/clingcon-go/model"
)

// ReadMPS is [Read] for a linear program in MPS, fixed or free. Its outputs are
// its columns, and then _objective.
func ReadMPS(ctx context.Context, r io.Reader, options Options) (*Problem, error) {
	if err := options.validate(); err != nil {
		return nil, err
	}
	program, err := mps.Read(ctx, r)
	if placed, ok := errors.AsType[*mps.Error](err); ok {
		return nil, fault{placed.Line, placed.Err}.in(options.Name)
	} else if err != nil {
		return nil, err
	}
	m := model.New()
	m.Tolerance = options.FloatPrecision
	l := &programLoader{&Problem{Model: m, Goal: Minimize, Warnings: program.Warnings, Floats: floats.New(m), Cut: unbounded.New(m)}, options, nil}
	for _, c := range program.Columns {
		l.addColumn(c)
	}
	for _, r := range program.Rows {
		l.addRow(r)
	}
	l.addObjective(program)
	if err := l.Cut.Infer(ctx); err != nil {
		return nil, err
	}
	if err := l.Floats.Encode(ctx, l.Cut.Bounds); err != nil {
		return nil, err
	}
	l.first.addTo(m, 0, l.Floats)
	if !l.Floats.HasCut() {
		err = l.Cut.Infer(ctx)
	}
	l.goals, l.Unbounded = []goal{l.first}, l.Cut.Names()
	return l.Problem, err
}

type programLoader struct {
	*Problem
	options Options
	columns []column
}

// A column is a float, and also a view if it is an integer.
type column struct {
	float floats.Var
	view  model.View
}

func (l *programLoader) addColumn(c mps.Column) {
	lo, hi := c.Lo, c.Hi
	if c.IsSemi {
		lo, hi = min(lo, 0), max(hi, 0)
	}
	if c.IsInteger {
		lo, hi = math.Ceil(lo-1e-9), math.Floor(hi+1e-9)
	}
	if !(lo <= hi) || math.IsInf(lo, 1) || math.IsInf(hi, -1) {
		l.Model.Add(model.Clause{})
		lo, hi = 0, 0
	}
	own, output := column{}, Output{Name: c.Name}
	if c.IsInteger {
		own.view = l.newInt(c.Name, lo, hi)
		own.float, output.Ints = l.Floats.OfInt(own.view), []model.View{own.view}
	} else {
		own.float = l.Floats.NewVar(lo, hi)
		output.floats = []floats.Var{own.float}
	}
	l.columns, l.Outputs = append(l.columns, own), append(l.Outputs, output)
	if c.IsSemi {
		isUsed, itself := l.Model.NewBool(), []mps.Entry{{Column: len(l.columns) - 1, Coef: 1}}
		l.require(isUsed, itself, c.Lo, c.Hi)
		l.require(isUsed.Not(), itself, 0, 0)
	}
}

func (l *programLoader) newInt(name string, lo, hi float64) model.View {
	whole := func(x float64) int64 {
		if math.Abs(x) > float64(model.MaxValue) {
			return int64(math.Copysign(1, x)) * infinity
		}
		return int64(x)
	}
	domain := model.Interval(whole(lo), whole(hi))
	values := clip(domain)
	if values.Empty() {
		l.Model.Add(model.Clause{})
		values = model.Interval(0, 0)
	}
	v := l.Model.NewInt(values)
	if !fits(domain) {
		l.Cut.Add(v, name, domain)
	}
	return v.View()
}

func (l *programLoader) addRow(r mps.Row) {
	m, condition, first := l.Model, model.True, len(l.Model.Constraints)
	if l.options.Guard != nil {
		condition = l.options.Guard(m, Item{Source: model.Source{File: l.options.Name, Kind: "row", Name: r.Name}, Line: r.Line})
	}
	l.Floats.Place.Origin = model.Origin{Source: m.Origins.Add(model.Source{File: l.options.Name, Kind: "row", Name: r.Name}), Line: int32(r.Line)}
	l.require(condition, r.Entries, r.Lo, r.Hi)
	m.Attribute(first, l.Floats.Place.Origin)
}

// require keeps a sum within bounds, if a condition holds.
func (l *programLoader) require(condition model.Lit, entries []mps.Entry, lo, hi float64) {
	switch {
	case math.IsInf(lo, 1) || math.IsInf(hi, -1):
		l.Model.Imply(condition, model.Clause{})
	case lo == hi:
		l.compare(condition, entries, 1, model.Equal, hi)
	default:
		l.compare(condition, entries, 1, model.AtMost, hi)
		l.compare(condition, entries, -1, model.AtMost, -lo)
	}
}

func (l *programLoader) compare(condition model.Lit, entries []mps.Entry, sign float64, relation model.Relation, bound float64) {
	switch views, areWhole := l.views(entries, sign); {
	case math.IsInf(bound, 0):
	case areWhole && isWhole(bound):
		l.Model.Imply(condition, model.Linear{Terms: views, Relation: relation, Bound: int64(bound)})
	default:
		l.Floats.Add(floats.Row{Terms: l.terms(entries, sign), Relation: relation, Bound: bound, If: condition})
	}
}

func isWhole(x float64) bool { return x == math.Trunc(x) && math.Abs(x) <= 1<<53 }

// views returns sign times the entries, if they are whole multiples of integers.
func (l *programLoader) views(entries []mps.Entry, sign float64) (views []model.View, ok bool) {
	for _, e := range entries {
		x := l.columns[e.Column].view
		if x.Coef == 0 || !isWhole(e.Coef) {
			return nil, false
		}
		views = append(views, x.Var.Times(int64(sign*e.Coef)))
	}
	return views, true
}

func (l *programLoader) terms(entries []mps.Entry, sign float64) []floats.Term {
	terms := make([]floats.Term, len(entries), len(entries)+1)
	for i, e := range entries {
		terms[i] = times(sign*e.Coef, l.columns[e.Column].float)
	}
	return terms
}

func (l *programLoader) addObjective(program *mps.Program) {
	if program.Maximizes {
		l.Goal = Maximize
	}
	l.Floats.Place = floats.Place{}
	l.first = goal{direction: l.Goal, float: l.Floats.NewVar(math.Inf(-1), math.Inf(1)), isFloat: true}
	l.Floats.Add(floats.Row{Terms: append(l.terms(program.Costs, 1), times(-1, l.first.float)), Relation: model.Equal, Bound: -program.Constant})
	l.Outputs = append(l.Outputs, Output{Name: "_objective", floats: []floats.Var{l.first.float}})
}
