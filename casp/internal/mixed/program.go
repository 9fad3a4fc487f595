// Package mixed takes the floats out of a model. What is left is a model of integers, which
// a kernel loads, and a program of rows, which judges the kernel's assignments.
package mixed

import (
	"math"
	"slices"
	"sync/atomic"

	"github.com/clingcon-go/clingcon-go/internal/exact"
	"github.com/clingcon-go/clingcon-go/internal/mir"
	"github.com/clingcon-go/clingcon-go/model"
)

// A Program is the part of a problem that has floats. Its columns are the floats, and then the model's variables.
type Program struct {
	Floats []model.FloatRange
	Rows   []Row
	// Levels runs parallel to the model's, and has nil for each that is an integer.
	Levels    []*Level
	Tolerance float64
	// Doubted is set once an assignment was given up, though nothing proved it wrong.
	Doubted *atomic.Bool
}

// A Row says that, if its condition is true, the sum of its terms stands in a relation to its bound.
type Row struct {
	// Terms are in the order of their columns.
	Terms []mir.Term
	// Relation is not [model.NotEqual].
	Relation model.Relation
	Bound    exact.Compensated
	// Size adds up those of the constants that the bound was made of.
	Size float64
	If   model.Lit
}

// A Level is a priority whose cost is a float: the sum of the terms of Cost, less its bound.
// The model minimises Total in its place.
type Level struct {
	Cost  Row
	Total model.View
	Scale
}

// Var returns the model's variable of a column, unless that is a float.
func (p *Program) Var(column int32) (model.Var, bool) {
	return model.Var(column - int32(len(p.Floats))), int(column) >= len(p.Floats)
}

// EachRow visits the rows, and then the costs.
func (p *Program) EachRow(visit func(*Row)) {
	for i := range p.Rows {
		visit(&p.Rows[i])
	}
	for _, level := range p.Levels {
		if level != nil {
			visit(&level.Cost)
		}
	}
}

// Scope visits the model's variables in a row, and that of its condition.
func (p *Program) Scope(r *Row, visit func(model.Var)) {
	visit(r.If.Var())
	for _, t := range r.Terms {
		if v, ok := p.Var(t.Column); ok {
			visit(v)
		}
	}
}

// Vars returns those of the model that the program reads.
func (p *Program) Vars() (vars []model.Var) {
	p.EachRow(func(r *Row) { p.Scope(r, func(v model.Var) { vars = append(vars, v) }) })
	for _, level := range p.Levels {
		if level != nil {
			vars = append(vars, level.Total.Var)
		}
	}
	slices.Sort(vars)
	return slices.Compact(vars)
}

// A Renaming tells what has become of a model's variables.
type Renaming interface {
	View(v model.Var) model.View
	Lit(l model.Lit) model.Lit
}

// Rename has the program follow its model through presolve.
func (p *Program) Rename(to Renaming) {
	p.EachRow(func(r *Row) {
		r.If = to.Lit(r.If)
		for i, t := range r.Terms {
			if v, ok := p.Var(t.Column); ok {
				r.Terms[i] = r.termOf(t.Coef, to.View(v), len(p.Floats))
			}
		}
		r.Terms = mir.Merged(r.Terms)
	})
	for _, level := range p.Levels {
		if level != nil {
			level.Total = to.View(level.Total.Var)
		}
	}
}

// termOf returns the term for a multiple of a view among so many floats, and moves its offset to the bound.
func (r *Row) termOf(coef float64, x model.View, floats int) mir.Term {
	r.Bound.AddTimesInt(-coef, x.Offset)
	return mir.Term{Column: int32(floats) + int32(x.Var), Coef: coef * float64(x.Coef)}
}

// fold moves a term whose column has a value to the bound.
func (r *Row) fold(coef, value float64) {
	r.Bound.AddProduct(-coef, value)
	r.Size += math.Abs(coef * value)
}

// Plain returns r without its condition, and as if it were not strict.
func (r *Row) Plain() mir.Row {
	return mir.Row{Terms: r.Terms, Bound: r.Bound.Value(), Equation: r.Relation == model.Equal}
}

func (r *Row) coef(column int32) float64 {
	if i, found := slices.BinarySearchFunc(r.Terms, column, func(t mir.Term, j int32) int { return int(t.Column - j) }); found {
		return r.Terms[i].Coef
	}
	return 0
}
