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
	// columnOf has the column of each of the model's integers that has one.
	columnOf map[model.Var]Var
	// These are what the simplex was last given.
	boxes []simplex.Column
	sides []simplex.Row
}

func (s *System) newProgram() *program {
	p := &program{System: s, columns: make([]interval, len(s.vars)), columnOf: map[model.Var]Var{}}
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

// load gives the program to a simplex, which minimises the first goal if there is
// one. A strict row keeps a margin, and box is as in [program.boxed].
func (p *program) load(box, margin float64) *simplex.Solver {
	rows := make([]simplex.Row, len(p.rows))
	for i, r := range p.rows {
		rows[i] = simplex.Row{Lo: math.Inf(-1), Hi: r.Bound}
		var largest float64
		for _, t := range r.Terms {
			rows[i].Entries = append(rows[i].Entries, simplex.Entry{Index: int32(t.X), Value: t.Coef})
			if int(t.X) < len(p.vars) && p.columns[t.X].lo < p.columns[t.X].hi {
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
	if p.boxes, p.sides = p.boxed(box), rows; len(p.goals) > 0 {
		p.boxes[p.goals[0].X].Cost = p.goals[0].Coef
	}
	return simplex.New(p.boxes, rows)
}

// solve runs the simplex. That needs bounds, and loses digits to wide ones, so it tries narrow ones first.
func (p *program) solve(ctx context.Context, margin float64) (lp *simplex.Solver, status simplex.Status) {
	for _, box := range [...]float64{1e4, AssumedBound} {
		lp = p.load(box, margin)
		status = finish(ctx, lp)
		touches := status != simplex.Optimal
		for j, c := range p.boxes {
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
