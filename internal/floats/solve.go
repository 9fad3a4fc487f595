package floats

import (
	"context"
	"math"
	"slices"

	"github.com/clingcon-go/clingcon-go/internal/simplex"
)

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
		p.spreadCost(p.goals[0])
	}
	return simplex.New(p.boxes, rows)
}

// spreadCost puts the cost on the terms of an equation for the goal, if there is one.
// With a cost on one column alone, nearly every step of the simplex would be a tie.
func (p *program) spreadCost(goal Term) {
	p.boxes[goal.X].Cost, p.spread = goal.Coef, simplex.Entry{}
	for i, r := range p.rows {
		at := slices.IndexFunc(r.Terms, func(t Term) bool { return t.X == goal.X })
		if r.Relation != Equal || at < 0 {
			continue
		}
		p.spread = simplex.Entry{Index: int32(i), Value: -goal.Coef / r.Terms[at].Coef}
		for _, t := range r.Terms {
			p.boxes[t.X].Cost = p.spread.Value * t.Coef
		}
		p.boxes[goal.X].Cost = 0
		return
	}
}

// multipliers returns those of the last solve. Those of an optimum are for the goal itself.
func (p *program) multipliers(lp *simplex.Solver, optimal bool) []simplex.Entry {
	entries := lp.Multipliers(nil)
	if !optimal || p.spread.Value == 0 {
		return entries
	}
	if i := slices.IndexFunc(entries, func(y simplex.Entry) bool { return y.Index == p.spread.Index }); i >= 0 {
		entries[i].Value += p.spread.Value
		return entries
	}
	return append(entries, p.spread)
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
