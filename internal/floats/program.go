package floats

import (
	"context"
	"math"
	"slices"

	"github.com/clingcon-go/clingcon-go/internal/simplex"
	"github.com/clingcon-go/clingcon-go/model"
)

// A program is a linear program over the reals. Its first columns are the floats.
type program struct {
	*System
	columns []interval
	// rows have no conditions, and none is a disequality.
	rows []Row
	// These are what the simplex was last given.
	boxes []simplex.Column
	sides []simplex.Row
}

func (s *System) newProgram() *program {
	p := &program{System: s, columns: make([]interval, len(s.vars))}
	for x := range s.vars {
		p.columns[x] = s.vars[x].declared()
	}
	return p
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
			p.rows = append(p.rows, r.Row)
		}
	}
	for _, f := range s.functions {
		p.addExtremum(f)
	}
	columnOf := map[model.Var]Var{}
	// sum leaves out what doubles cannot hold exactly.
	sum := func(views []model.View, bound int64) (r Row, ok bool) {
		const exact = 1 << 40
		r.Bound, ok = float64(bound), max(bound, -bound) < exact
		for _, x := range views {
			if _, known := columnOf[x.Var]; !known {
				columnOf[x.Var], p.columns = Var(len(p.columns)), append(p.columns, intervalOf(bounds(x.Var.View())))
			}
			r.Terms, r.Bound = append(r.Terms, Term{float64(x.Coef), columnOf[x.Var]}), r.Bound-float64(x.Offset)
			ok = ok && max(x.Coef, -x.Coef, x.Offset, -x.Offset) < exact
		}
		r.Terms = merged(r.Terms)
		return r, ok
	}
	for x, v := range s.vars {
		if !v.integer {
			continue
		}
		if r, ok := sum([]model.View{v.steps}, 0); ok {
			p.rows = append(p.rows, Row{Terms: append(r.Terms, Term{-1, Var(x)}), Relation: Equal, Bound: r.Bound})
		}
	}
	for _, posted := range s.m.Constraints[:s.ownConstraints] {
		c, isLinear := posted.Constraint.(model.Linear)
		if !isLinear || posted.If != model.True || c.Relation == model.NotEqual {
			continue
		}
		if r, ok := sum(c.Terms, c.Bound); ok {
			if c.Relation == model.Equal {
				r.Relation = Equal
			}
			p.rows = append(p.rows, r)
		}
	}
	return p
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
		p.rows = append(p.rows, r)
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

// solve minimises the first goal, if there is one. A strict row keeps a margin.
// The simplex needs bounds, and loses digits to wide ones, so it tries narrow ones first.
func (p *program) solve(ctx context.Context, margin float64) (lp *simplex.Solver, status simplex.Status) {
	rows := make([]simplex.Row, len(p.rows))
	for i, r := range p.rows {
		rows[i] = simplex.Row{Lo: math.Inf(-1), Hi: r.Bound}
		var largest float64
		for _, t := range r.Terms {
			rows[i].Entries = append(rows[i].Entries, simplex.Entry{Index: int32(t.X), Value: t.Coef})
			if p.columns[t.X].lo < p.columns[t.X].hi {
				largest = max(largest, math.Abs(t.Coef))
			}
		}
		switch r.Relation {
		case Equal:
			rows[i].Lo = r.Bound
		case Below:
			rows[i].Hi -= margin * largest
		}
	}
	for _, box := range [...]float64{1e4, AssumedBound} {
		columns := p.boxed(box)
		if len(p.goals) > 0 {
			columns[p.goals[0].X].Cost = p.goals[0].Coef
		}
		p.boxes, p.sides, lp = columns, rows, simplex.New(columns, rows)
		status = finish(ctx, lp)
		touches := status != simplex.Optimal
		for j, c := range columns {
			value := lp.Value(j)
			touches = touches || len(p.goals) > 0 && (value <= c.Lo && c.Lo > p.columns[j].lo || value >= c.Hi && c.Hi < p.columns[j].hi)
		}
		if !touches {
			break
		}
	}
	return lp, status
}

// boxed returns the columns with a bound of about some size where they lack one.
func (p *program) boxed(size float64) []simplex.Column {
	columns := make([]simplex.Column, len(p.columns))
	for j, c := range p.columns {
		// A float that is computed from others needs more room than they do.
		room := size
		if size == AssumedBound && j < len(p.vars) && p.vars[j].inferred().size() < math.Inf(1) {
			room = max(room, p.vars[j].inferred().size())
		}
		if c.lo < -largestBound {
			c.lo = min(-room, 2*c.hi)
		}
		if c.hi > largestBound {
			c.hi = max(room, 2*c.lo)
		}
		columns[j] = simplex.Column{Lo: c.lo, Hi: max(c.lo, c.hi)}
	}
	return columns
}

// finish runs the simplex in portions, between which it heeds ctx.
func finish(ctx context.Context, lp *simplex.Solver) simplex.Status {
	const portion, portions = 20_000_000, 500
	limits := simplex.Unlimited()
	limits.Work = portion
	for range portions {
		before := lp.Work()
		if status := lp.Solve(limits); status != simplex.Unfinished || lp.Work()-before < portion || ctx.Err() != nil {
			return status
		}
	}
	return simplex.Unfinished
}
