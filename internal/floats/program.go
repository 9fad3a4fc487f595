package floats

import (
	"math"
	"slices"

	"github.com/clingcon-go/clingcon-go/internal/simplex"
	"github.com/clingcon-go/clingcon-go/model"
)

// A program is a linear program over the reals. Its first columns are the floats.
type program struct {
	*System
	columns []interval
	// unheld has the floats of a mixed program, before they were held to their ranges.
	unheld []interval
	// rows have no conditions, and none is a disequality.
	rows []Row
	// columnOf has the column of each of the model's integers that has one.
	columnOf map[model.Var]Var
	// These are what the simplex was last given.
	boxes []simplex.Column
	sides []simplex.Row
	// spread is the multiple of a row that was added to the cost.
	spread simplex.Entry
}

func (s *System) newProgram() *program {
	p := &program{System: s, columns: make([]interval, len(s.vars)), columnOf: map[model.Var]Var{}}
	for x := range s.vars {
		p.columns[x] = s.vars[x].declared()
	}
	return p
}

// add adds r as a row or, if it only compares a float with a constant, as a bound.
func (p *program) add(r Row) {
	terms, bound := r.Terms, r.Bound
	if i := slices.IndexFunc(terms, func(t Term) bool { return p.vars[t.X].lo == p.vars[t.X].hi }); i >= 0 && len(terms) == 2 && bound == 0 && math.Abs(terms[i].Coef) == 1 {
		terms, bound = terms[1-i:2-i], -terms[i].Coef*p.vars[terms[i].X].lo
	}
	if r.Relation == AtMost && len(terms) == 1 && math.Abs(terms[0].Coef) == 1 {
		lo, hi := interval{math.Inf(-1), bound}.scaled(terms[0].Coef)
		if c := &p.columns[terms[0].X]; lo <= c.hi && c.lo <= hi {
			c.lo, c.hi = max(c.lo, lo), min(c.hi, hi)
			return
		}
	}
	p.rows = append(p.rows, r)
}

func (p *program) compare(x Var, relation Relation, factor float64, y Var) {
	p.rows = append(p.rows, Row{Terms: merged([]Term{{1, x}, {-factor, y}}), Relation: relation})
}

// addExtremum bounds the result of a maximum or a minimum by its arguments.
func (p *program) addExtremum(f function) {
	for _, x := range f.args {
		switch f.operation {
		case maximum:
			p.compare(x, AtMost, 1, f.result)
		case minimum:
			p.compare(f.result, AtMost, 1, x)
		}
	}
}

// relaxation returns a program that every solution over the reals satisfies. It
// has the linear constraints that always hold, also those over integers.
func (s *System) relaxation(bounds Bounds) *program {
	p := s.newProgram()
	for _, r := range s.rows {
		if r.If == model.False && r.Iff {
			r.Row = r.negated()
		}
		if r.If == model.True && r.Relation != NotEqual {
			p.add(r.Row)
		}
	}
	for _, f := range s.functions {
		p.addExtremum(f)
	}
	for x, v := range s.vars {
		if !v.integer {
			continue
		}
		if r, fits := p.rowOf(model.Linear{Terms: []model.View{v.steps}, Relation: model.Equal}, bounds); fits {
			r.Terms = append(r.Terms, Term{-1, Var(x)})
			p.rows = append(p.rows, r)
		}
	}
	for _, posted := range s.m.Constraints[:s.ownConstraints] {
		c, isLinear := asLinear(posted.Constraint)
		if !isLinear || posted.If != model.True || c.Relation == model.NotEqual {
			continue
		}
		if r, fits := p.rowOf(c, bounds); fits {
			p.rows = append(p.rows, r)
		}
	}
	return p
}

// column returns that of one of the model's integers, and adds it if need be.
func (p *program) column(v model.Var, bounds Bounds) Var {
	if _, known := p.columnOf[v]; !known {
		p.columnOf[v], p.columns = Var(len(p.columns)), append(p.columns, intervalOf(bounds(v.View())))
	}
	return p.columnOf[v]
}

// rowOf returns c as a row, and whether doubles hold that exactly.
func (p *program) rowOf(c model.Linear, bounds Bounds) (r Row, fits bool) {
	const exact = 1 << 40
	r.Relation = [...]Relation{model.AtMost: AtMost, model.Equal: Equal, model.NotEqual: NotEqual}[c.Relation]
	r.Bound, fits = float64(c.Bound), -exact < c.Bound && c.Bound < exact
	for _, x := range c.Terms {
		r.Terms, r.Bound = append(r.Terms, Term{float64(x.Coef), p.column(x.Var, bounds)}), r.Bound-float64(x.Offset)
		fits = fits && max(x.Coef, -x.Coef, x.Offset, -x.Offset) < exact
	}
	r.Terms = merged(r.Terms)
	return r, fits
}

// asLinear returns c as a sum, if it is a sum or a clause.
func asLinear(c model.Constraint) (sum model.Linear, ok bool) {
	clause, ok := c.(model.Clause)
	if !ok {
		sum, ok = c.(model.Linear)
		return sum, ok
	}
	for _, l := range clause.Lits {
		sum.Terms = append(sum.Terms, l.Times(-1))
	}
	sum.Bound = -1
	return sum, true
}

// around returns the program that is left when the integers, and each choice
// between linear pieces, are as in a solution.
func (s *System) around(a model.Assignment, values []float64) *program {
	p := s.newProgram()
	for x, v := range s.vars {
		if v.slack == 0 {
			p.columns[x] = interval{values[x], values[x]}
		}
	}
	for _, written := range s.rows {
		r := written.Row
		switch {
		case !slices.ContainsFunc(r.Terms, func(t Term) bool { return s.vars[t.X].slack > 0 }), !a.IsTrue(r.If) && !r.Iff:
			continue
		case !a.IsTrue(r.If):
			r = r.negated()
		}
		if r.Relation == NotEqual {
			if r.Relation = Below; r.excess(values) > 0 {
				r.Terms, r.Bound = negatedTerms(r.Terms), -r.Bound
			}
		}
		p.add(r)
	}
	for _, f := range s.functions {
		if s.vars[f.result].slack == 0 || !a.IsTrue(f.defined) {
			continue
		}
		x, y := f.args[0], f.args[len(f.args)-1]
		switch f.operation {
		case product:
			if s.vars[y].slack > 0 {
				x, y = y, x
			}
			p.compare(f.result, Equal, values[y], x)
		case quotient:
			p.compare(x, Equal, values[y], f.result)
		case twin:
			p.columns[f.result] = interval{values[f.result], values[f.result]}
		default:
			p.addExtremum(f)
			p.compare(f.result, Equal, 1, f.chosen(a, values))
		}
	}
	return p
}
