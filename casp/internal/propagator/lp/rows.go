// Package lp prunes and branches by a linear relaxation of a model. Floating
// point only picks multipliers for the rows. They are rounded, and the rows are
// added up in integers, so every inference is exact whatever the rounding.
package lp

import (
	"math"
	"slices"

	"github.com/clingcon-go/clingcon-go/casp/internal/load"
	"github.com/clingcon-go/clingcon-go/model"
)

const (
	// maxCells bounds rows times columns, as the tableau is dense.
	maxCells = 1 << 20
	// maxMagnitude bounds the terms of a row in sum, which leaves its multiplier 20 bits.
	maxMagnitude = 1 << 40
)

// A row says that its sum is at most bound or, for an equation, exactly that.
type row struct {
	entries  []entry
	bound    int64
	equation bool
	// magnitude is at least the size of the bound and of every partial sum.
	magnitude float64
}

type entry struct {
	column int32
	coef   int64
}

// A Relaxation is the linear part of a loaded model.
type Relaxation struct {
	// Coverage is the share of the model's constraints that have rows.
	Coverage float64

	loader   *load.Loader
	columns  []load.Operand
	columnOf map[model.Var]int32
	rows     []row
	// costs is the objective, by column.
	costs []entry
}

// Relax returns the relaxation of what l has loaded, with the given objective,
// or nil if that is empty or too large. The kernel must be at the root.
func Relax(l *load.Loader, objective []model.View) *Relaxation {
	r := &Relaxation{loader: l, columnOf: map[model.Var]int32{}}
	covered := 0
	for _, p := range l.Model.Constraints {
		if r.add(p) {
			covered++
		}
		if len(r.rows)*len(r.columns) > maxCells {
			return nil
		}
	}
	if costs, ok := r.sum(objective, 0); ok {
		r.costs = costs.entries
	}
	if len(r.rows) < 2 {
		return nil
	}
	r.Coverage = float64(covered) / float64(len(l.Model.Constraints)+len(l.Model.Rules))
	return r
}

// add reports whether the constraint has a linear form.
func (r *Relaxation) add(p model.Posted) bool {
	switch c := p.Constraint.(type) {
	case model.Linear:
		return r.addLinear(c, p)
	case model.Clause:
		terms := make([]model.View, len(c.Lits))
		for i, l := range c.Lits {
			terms[i] = l.Times(-1)
			if p.Iff {
				r.imply(model.True, []model.View{l.View(), p.If.Times(-1)}, 0)
			}
		}
		return r.imply(p.If, terms, -1)
	case model.Maximum:
		for _, x := range c.Args {
			r.imply(p.If, []model.View{x, c.Result.Neg()}, 0)
		}
		return true
	}
	return false
}

func (r *Relaxation) addLinear(c model.Linear, p model.Posted) bool {
	if c.Bound < -maxMagnitude || c.Bound > maxMagnitude {
		return false
	}
	negated := make([]model.View, len(c.Terms))
	for i, x := range c.Terms {
		negated[i] = x.Neg()
	}
	switch {
	case c.Relation == model.AtMost:
		return r.imply(p.If, c.Terms, c.Bound) && (!p.Iff || r.imply(p.If.Not(), negated, -c.Bound-1))
	case c.Relation == model.NotEqual:
		return p.Iff && r.imply(p.If.Not(), c.Terms, c.Bound) && r.imply(p.If.Not(), negated, -c.Bound)
	case p.If != model.True:
		return r.imply(p.If, c.Terms, c.Bound) && r.imply(p.If, negated, -c.Bound)
	}
	equation, ok := r.sum(c.Terms, c.Bound)
	if equation.equation = true; ok && len(equation.entries) > 1 {
		r.rows = append(r.rows, equation)
	}
	return ok
}

// imply adds that terms <= bound when l is true, with the least big M.
func (r *Relaxation) imply(l model.Lit, terms []model.View, bound int64) bool {
	s := r.loader.S
	plain, ok := r.sum(terms, bound)
	if !ok || s.IsFalse(r.loader.Lit(l)) {
		return ok
	}
	excess := -plain.bound
	for _, e := range plain.entries {
		lo, hi := r.columns[e.column].Bounds()
		excess += max(e.coef*lo, e.coef*hi)
	}
	if excess <= 0 {
		return true
	}
	guarded, ok := r.sum(append(slices.Clip(terms), l.Times(excess)), bound+excess)
	if ok && len(guarded.entries) > 1 {
		r.rows = append(r.rows, guarded)
	}
	return ok
}

// sum returns the row terms <= bound without its fixed variables, unless it is too large.
func (r *Relaxation) sum(terms []model.View, bound int64) (row, bool) {
	sum := row{bound: bound, magnitude: math.Abs(float64(bound))}
	for _, x := range terms {
		operand := r.loader.Operand(x.Var.View())
		lo, hi := operand.Bounds()
		if sum.magnitude += math.Abs(float64(x.Coef))*float64(max(-lo, hi, 1)) + math.Abs(float64(x.Offset)); sum.magnitude > maxMagnitude {
			return row{}, false
		}
		if sum.bound -= x.Offset; lo == hi || x.Coef == 0 {
			sum.bound -= x.Coef * lo
			continue
		}
		column, known := r.columnOf[x.Var]
		if !known {
			column = int32(len(r.columns))
			r.columnOf[x.Var], r.columns = column, append(r.columns, operand)
		}
		sum.entries = append(sum.entries, entry{column, x.Coef})
	}
	return sum, true
}
