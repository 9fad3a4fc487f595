package lp

import (
	"math"

	"github.com/clingcon-go/clingcon-go/internal/simplex"
)

// A Pump draws the solution of a mixed relaxation towards given integers.
type Pump struct {
	r       *Relaxation
	simplex *simplex.Solver
	// costs are the objective's, of length 1, and mix is scratch space.
	costs, mix []float64
}

// NewPump starts from the last solve, which must have been optimal, with the program's own rows.
func (r *Relaxation) NewPump() *Pump {
	p := &Pump{r: r, costs: make([]float64, r.width()), mix: make([]float64, r.width())}
	columns := make([]simplex.Column, r.width())
	for j := range int32(len(r.Columns)) {
		if r.isInSimplex(j) {
			c := &columns[r.place[j]]
			if c.Lo, c.Hi = Reach(r.lo[j], r.hi[j]); j < r.Space.Floats {
				c.Lo, c.Hi = r.Space.Lo[j], r.Space.Hi[j]
			}
		}
	}
	for _, t := range r.realCosts.Terms {
		if r.isInSimplex(t.Column) {
			p.costs[r.place[t.Column]] = t.Coef
		}
	}
	norm := r.realCosts.Norm()
	for k := range p.costs {
		p.costs[k] /= max(norm, math.SmallestNonzeroFloat64)
	}
	var rows []simplex.Row
	for _, list := range [...][]*row{r.active, r.waiting} {
		for _, w := range list {
			if !w.isCut {
				rows = append(rows, r.floatRow(w, nil))
			}
		}
	}
	p.simplex = simplex.NewMixed(columns, rows)
	return p
}

// Draw sets X to the solution that is nearest to a target for each open column, where the objective
// has a share in what counts. It reports whether there is one within so many ticks.
func (p *Pump) Draw(target []int64, share float64, ticks int64) bool {
	r := p.r
	for k, cost := range p.costs {
		p.mix[k] = share * math.Sqrt(float64(len(r.Open))) * cost
	}
	for k, j := range r.Open {
		// Between its bounds a column is drawn back from the side that it is on.
		switch v := target[k]; {
		case r.Columns[j].Kind == Auxiliary || r.Columns[j].Derived:
		case v <= r.lo[j] || v < r.hi[j] && r.X[j] > float64(v)+Integral && r.lo[j] >= -MaxValue:
			p.mix[k] += 1 - share
		case v >= r.hi[j] || r.X[j] < float64(v)-Integral && r.hi[j] <= MaxValue:
			p.mix[k] -= 1 - share
		}
	}
	p.simplex.SetCosts(p.mix)
	limits := simplex.Unlimited()
	limits.Work = ticks * workPerTick
	if SolveUnlessStopped(&r.s.State, p.simplex, limits) != simplex.Optimal {
		return false
	}
	for k, j := range r.Open {
		r.X[j] = p.simplex.Value(k)
	}
	r.status = simplex.Unfinished
	return true
}
