// Package continuous enforces the rows over floats. It solves a linear program over the
// floats alone: the integers only move the bounds of its rows, so a big M costs it no digits
// and an integer is never off. While some are open they count at their weakest.
package continuous

import (
	"math"
	"slices"

	"github.com/clingcon-go/clingcon-go/casp/internal/kernel"
	"github.com/clingcon-go/clingcon-go/casp/internal/mixed"
	"github.com/clingcon-go/clingcon-go/casp/internal/propagator/lp"
	"github.com/clingcon-go/clingcon-go/casp/internal/share"
	"github.com/clingcon-go/clingcon-go/internal/exact"
	"github.com/clingcon-go/clingcon-go/internal/mir"
	"github.com/clingcon-go/clingcon-go/model"
)

// A Binding tells what stands for a model's variables in a kernel.
type Binding interface {
	IsBoolean(v model.Var) bool
	Lit(l model.Lit) kernel.Lit
	View(x model.View) kernel.View
}

// A Propagator holds a program in one kernel.
type Propagator struct {
	// Values has the floats of the latest solution.
	Values []float64
	// IsUnbounded tells that the cost can fall from there for ever.
	IsUnbounded bool
	// OnlyJudges leaves open assignments alone, for a kernel that has a stronger relaxation.
	OnlyJudges bool

	s       *kernel.Poster
	id      kernel.ID
	program *mixed.Program
	columns []lp.Column
	space   mir.Space
	// rows has the program's, and then one for the cost of each level that is a float.
	rows   []row
	levels []*level
	// aim is the level that is being minimised, or nil.
	aim *level

	// closure takes strict rows to be plain, and interior keeps them as far from their bounds as it can.
	closure, interior *solver
	deduction         *lp.Deduction
	pace              share.Pace
}

type row struct {
	// terms has the floats first, so many of them.
	terms  []mir.Term
	floats int
	bound  exact.Compensated
	size   float64

	relation  model.Relation
	condition kernel.Lit
	// level, unless nil, has the total that bounds it.
	level *level
	// lo and hi are what the integers leave to the floats at present.
	lo, hi float64
}

type level struct {
	*mixed.Level
	total kernel.View
	row   int
	// cost is that of the latest solution.
	cost float64
}

// Post gives a program to a kernel.
func Post(s *kernel.Poster, program *mixed.Program, b Binding) *Propagator {
	p := &Propagator{s: s, program: program, columns: make([]lp.Column, len(program.Floats))}
	p.space.Floats = int32(len(program.Floats))
	for j, r := range program.Floats {
		p.columns[j].Kind, p.space.Lo, p.space.Hi = lp.Continuous, append(p.space.Lo, r.Lo), append(p.space.Hi, r.Hi)
	}
	p.id = s.Register(p, kernel.Costly, 0)
	known := map[model.Var]int32{}
	for i := range program.Rows {
		p.addRow(&program.Rows[i], b, known)
	}
	for _, own := range program.Levels {
		if own == nil {
			p.levels = append(p.levels, nil)
			continue
		}
		l := &level{Level: own, total: b.View(own.Total), row: len(p.rows)}
		p.addRow(&own.Cost, b, known)
		p.rows[l.row].level, p.levels = l, append(p.levels, l)
		s.OnUpper(l.total, p.id)
		s.PreferValue(l.total.Var, mixed.MostRank) // a lower one would only be a guess at the cost
	}
	p.deduction = lp.NewDeduction(s, p.columns, &p.space)
	s.OnTotal(p.judge)
	p.Aim(0)
	return p
}

func (p *Propagator) addRow(from *mixed.Row, b Binding, known map[model.Var]int32) {
	r := row{bound: from.Bound, size: from.Size, relation: from.Relation, condition: b.Lit(from.If), lo: math.Inf(-1), hi: math.Inf(1)}
	for _, t := range from.Terms {
		v, isInteger := p.program.Var(t.Column)
		if !isInteger {
			r.terms, r.floats = append(r.terms, t), r.floats+1
			continue
		}
		c := lp.Column{Kind: lp.Boolean}
		if b.IsBoolean(v) {
			c.Lit = b.Lit(v.Lit())
		} else if x := b.View(v.View()); p.s.IsFixed(x) {
			r.bound.AddTimesInt(-t.Coef, p.s.Lower(x))
			r.size += math.Abs(t.Coef * float64(p.s.Lower(x)))
			continue
		} else {
			c = lp.Column{Kind: lp.Integer, Var: x.Var}
		}
		if _, ok := known[v]; !ok {
			known[v] = p.addColumn(c)
		}
		r.terms = append(r.terms, mir.Term{Column: known[v], Coef: t.Coef})
	}
	p.s.OnTrue(r.condition, p.id)
	p.rows = append(p.rows, r)
}

func (p *Propagator) addColumn(c lp.Column) int32 {
	if c.Kind == lp.Integer {
		p.s.OnBounds(c.Var.View(), p.id)
	} else {
		p.s.OnTrue(c.Lit, p.id)
		p.s.OnTrue(c.Lit.Not(), p.id)
	}
	p.columns = append(p.columns, c)
	return int32(len(p.columns) - 1)
}

// HasIntegers reports whether any row depends on the kernel's decisions.
func (p *Propagator) HasIntegers() bool {
	return len(p.columns) > int(p.space.Floats) || slices.ContainsFunc(p.rows, func(r row) bool { return p.s.IsOpen(r.condition) })
}

// Aim has the floats of each solution minimise the level with an index, if there is such a level.
func (p *Propagator) Aim(index int) {
	var aim *level
	if index >= 0 && index < len(p.levels) {
		aim = p.levels[index]
	}
	if aim != p.aim {
		p.aim, p.closure = aim, nil
	}
	p.s.Schedule(p.id)
}

// Rank sets the totals of the latest solution to the ranks of its costs.
func (p *Propagator) Rank(values model.Assignment) {
	for _, l := range p.levels {
		if l != nil {
			values[l.Total.Var] = l.Rank(l.cost)
		}
	}
}

// Propagate implements [kernel.Propagator].
func (p *Propagator) Propagate() bool {
	const someWork, rootWork = 1_000_000, 20_000_000
	if p.OnlyJudges || p.pace.Rests() {
		return true
	}
	work := int64(someWork)
	if p.s.Level() == 0 && p.HasIntegers() {
		work = rootWork
	} else if p.s.Level() == 0 {
		work = math.MaxInt64
	}
	p.syncRows()
	holds := p.deduce(p.solveClosure(work), true)
	if !holds {
		p.pace.Reward()
	}
	return holds
}

// Explain implements [kernel.Explainer].
func (p *Propagator) Explain(e kernel.Explanation, payload int32) { p.deduction.Explain(e, payload) }

// syncRows finds what the integers leave to the floats of each row.
func (p *Propagator) syncRows() {
	for i := range p.rows {
		r := &p.rows[i]
		r.lo, r.hi = math.Inf(-1), math.Inf(1)
		switch {
		case !p.s.IsTrue(r.condition) || r.level != nil && r.level == p.aim:
		case r.level != nil:
			r.hi = p.left(r, 1) + r.level.Ceiling(p.s.Upper(r.level.total))
		case r.relation == model.Equal:
			r.lo, r.hi = p.left(r, -1), p.left(r, 1)
		default:
			r.hi = p.left(r, 1)
		}
		p.s.Spend(2 + int64(len(r.terms)-r.floats))
	}
}

// left returns the bound of a row, less the least sum of its integers or, for the sign -1, the greatest.
func (p *Propagator) left(r *row, sign float64) float64 {
	rest := r.bound
	for _, t := range r.terms[r.floats:] {
		lo, hi := p.columns[t.Column].Bounds(&p.s.State)
		at := lo
		if sign*t.Coef < 0 {
			at = hi
		}
		if lo != hi && max(at, -at) > lp.MaxValue {
			return math.Inf(int(sign))
		}
		rest.AddTimesInt(-t.Coef, at)
	}
	return rest.Value()
}
