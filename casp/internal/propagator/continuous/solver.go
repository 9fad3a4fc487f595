package continuous

import (
	"math"

	"github.com/clingcon-go/clingcon-go/casp/internal/propagator/lp"
	"github.com/clingcon-go/clingcon-go/internal/simplex"
	"github.com/clingcon-go/clingcon-go/model"
)

// A solver is a simplex over the floats, which follows the bounds of the rows.
type solver struct {
	*simplex.Solver
	// bounds are those that the simplex has for each row.
	bounds [][2]float64
	// x has the values of the floats in the last solve, and room for the other columns.
	x           []float64
	multipliers []simplex.Entry
	sharpness   int
}

// newSolver returns one that minimises the aim or, with a margin, maximises that in the strict rows.
func (p *Propagator) newSolver(withMargin bool) *solver {
	columns := make([]simplex.Column, p.space.Floats)
	for j := range columns {
		columns[j] = simplex.Column{Lo: p.space.Lo[j], Hi: p.space.Hi[j]}
	}
	if withMargin {
		columns = append(columns, simplex.Column{Hi: 1, Cost: -1})
	} else if p.aim != nil {
		for _, t := range p.rows[p.aim.row].floatTerms() {
			columns[t.Column].Cost = t.Coef
		}
	}
	own := &solver{x: make([]float64, len(p.columns))}
	rows := make([]simplex.Row, len(p.rows))
	for i, r := range p.rows {
		rows[i], own.bounds = simplex.Row{Lo: r.lo, Hi: r.hi}, append(own.bounds, [2]float64{r.lo, r.hi})
		if r.level != nil && r.level == p.aim && !withMargin {
			continue
		}
		for _, t := range r.floatTerms() {
			rows[i].Entries = append(rows[i].Entries, simplex.Entry{Index: t.Column, Value: t.Coef})
		}
		if withMargin && r.relation == model.Below {
			rows[i].Entries = append(rows[i].Entries, simplex.Entry{Index: p.space.Floats, Value: r.largest() + when(r.floats == 0)})
		}
	}
	own.Solver = simplex.NewMixed(columns, rows)
	return own
}

func when(holds bool) float64 {
	if holds {
		return 1
	}
	return 0
}

func (p *Propagator) solveClosure(work int64) simplex.Status {
	if p.closure == nil {
		p.closure = p.newSolver(false)
	}
	return p.solve(p.closure, work)
}

func (p *Propagator) solve(own *solver, work int64) simplex.Status {
	for i := range p.rows {
		if r := &p.rows[i]; own.bounds[i] != [2]float64{r.lo, r.hi} {
			own.bounds[i] = [2]float64{r.lo, r.hi}
			own.SetRowBounds(i, r.lo, r.hi)
		}
	}
	limits := simplex.Unlimited()
	// So many pivots mean a cycle.
	limits.Work, limits.Pivots = work, 10_000+50*(len(p.rows)+len(own.x))
	status := lp.SolveUnlessStopped(&p.s.State, own.Solver, limits)
	p.read(own)
	own.multipliers = own.Multipliers(own.multipliers[:0])
	return status
}

func (p *Propagator) read(own *solver) {
	for j := range int(p.space.Floats) {
		own.x[j] = min(max(own.Value(j), p.space.Lo[j]), p.space.Hi[j])
	}
	p.s.Spend(int64(p.space.Floats))
}

func (own *solver) sharpen(level int) {
	if own != nil && own.sharpness != level {
		own.Sharpen(level)
		own.sharpness = level
	}
}

// combine adds up the rows by the multipliers of a solve, and perhaps the cost. It reports whether that gives a bound.
func (p *Propagator) combine(own *solver, withCost bool) bool {
	d := p.deduction
	d.Reset()
	if withCost {
		r := &p.rows[p.aim.row]
		d.Add(1, r.terms, r.bound, r.size)
	}
	for _, y := range own.multipliers {
		r := &p.rows[y.Index]
		if y.Value > 0 && math.IsInf(r.hi, 0) || y.Value < 0 && math.IsInf(r.lo, 0) {
			continue
		}
		bound := r.bound
		if d.Assume(p.s.FactOf(r.condition)); r.level != nil {
			total := r.level.total
			d.Assume(p.s.Leq(total, p.s.Upper(total)))
			bound.Add(r.level.Ceiling(p.s.Upper(total)))
		}
		d.Add(y.Value, r.terms, bound, r.size)
	}
	return d.Close(own.x)
}

// deduce draws the conclusions from a solve of the closure, and returns false on a conflict.
func (p *Propagator) deduce(status simplex.Status, prunes bool) bool {
	d := p.deduction
	switch {
	case status == simplex.Infeasible:
		return !p.combine(p.closure, false) || d.Least <= d.Noise || d.Refute(d.Least-d.Noise)
	case status != simplex.Optimal || p.aim == nil || !p.combine(p.closure, true):
		return true
	case prunes:
		return d.Propagate(p.aim, p.aim.total)
	}
	return !d.Exceeds(p.aim, p.aim.total)
}
