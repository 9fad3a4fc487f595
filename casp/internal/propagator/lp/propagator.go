package lp

import (
	"math"

	"github.com/clingcon-go/clingcon-go/casp/internal/kernel"
)

// A propagator keeps the relaxation solved as the bounds move.
type propagator struct {
	*Relaxation
	s       *kernel.Solver
	tableau *tableau
	// scales bring the largest coefficient of each row to 1.
	scales      []float64
	multipliers []float64
	inferences
}

// Post has the relaxation prune its kernel, which must be at the root, and
// propose decisions.
func (r *Relaxation) Post() {
	p := &propagator{Relaxation: r, s: r.loader.S, tableau: newTableau(len(r.rows), len(r.columns))}
	p.scales, p.multipliers = make([]float64, len(r.rows)), make([]float64, len(r.rows))
	p.inferences = newInferences(r)
	p.fill()
	id := p.s.Register(p, kernel.Costly, len(r.columns))
	for _, x := range r.columns {
		if x.IsBoolean {
			p.s.OnTrue(x.Lit, id)
			p.s.OnTrue(x.Lit.Not(), id)
		} else {
			p.s.OnBounds(x.View, id)
		}
	}
	r.loader.Advisers = append(r.loader.Advisers, p)
}

// fill starts the tableau afresh, which also rids it of rounding errors.
func (p *propagator) fill() {
	t := p.tableau
	t.reset()
	for i, row := range p.rows {
		p.scales[i] = scaleOf(row.entries)
		least := 0.0
		for _, e := range row.entries {
			t.row(i)[e.column] += float64(e.coef) * p.scales[i]
			lo, hi := p.rootBounds(e.column)
			least += min(float64(e.coef)*float64(lo), float64(e.coef)*float64(hi))
		}
		sum := t.columns + i
		t.lo[sum], t.hi[sum] = min(least, float64(row.bound))*p.scales[i]-1, float64(row.bound)*p.scales[i]
		if row.equation {
			t.lo[sum] = t.hi[sum]
		}
	}
	scale := scaleOf(p.costs)
	for _, e := range p.costs {
		t.reduced[e.column] += float64(e.coef) * scale
	}
	// Ties among the costs would have the method go round in circles.
	for j := range t.reduced {
		_, noise := math.Modf(float64(j) * math.Phi)
		t.reduced[j] += 1e-7 * (1 + noise)
	}
}

func scaleOf(entries []entry) float64 {
	largest := 1.0
	for _, e := range entries {
		largest = max(largest, math.Abs(float64(e.coef)))
	}
	return 1 / largest
}

// Propagate implements kernel.Propagator.
func (p *propagator) Propagate() bool {
	const pivotsPerNode, pivotsPerFill, cellsPerTick = 100, 5000, 4
	t := p.tableau
	if t.pivots > pivotsPerFill {
		p.fill()
	}
	for j := range p.columns {
		lo, hi := p.columns[j].Bounds()
		t.lo[j], t.hi[j] = float64(lo), float64(hi)
	}
	pivots := pivotsPerNode
	if t.pivots == 0 {
		pivots += 2 * t.rows
	}
	infeasible := t.solve(pivots)
	p.s.Spend(t.work / cellsPerTick)
	t.work = 0
	if infeasible == noRow && len(p.costs) == 0 {
		return true
	}

	// The costs, or the infeasible row, are a combination of the nonbasic row sums.
	clear(p.multipliers)
	weights, sign := t.reduced, -1.0
	if infeasible != noRow {
		v := t.basic[infeasible]
		weights, sign = t.row(infeasible), -math.Copysign(1, t.violation(v))
		p.multiply(v, -sign)
	}
	for j, v := range t.nonbasic {
		p.multiply(v, sign*weights[j])
	}
	return p.infer(p.multipliers)
}

func (p *propagator) multiply(variable int32, weight float64) {
	if i := int(variable) - len(p.columns); i >= 0 && (weight > 0 || p.rows[i].equation) {
		p.multipliers[i] = weight * p.scales[i]
	}
}

// Advise implements load.Adviser: it rounds the fractional variable that was
// most in conflicts. If there is none, the next decisions follow the relaxation.
func (p *propagator) Advise() (kernel.Fact, bool) {
	const integral = 1e-4
	s, best, bestScore := p.s, kernel.Fact{}, 0.0
	for j := range p.columns {
		x := &p.columns[j]
		lo, hi := x.Bounds()
		value := p.tableau.value[j]
		if lo == hi || !(value >= float64(lo)-1 && value <= float64(hi)+1) {
			continue
		}
		nearest := min(max(int64(math.Round(value)), lo), hi)
		decision := x.Leq(nearest)
		if nearest == hi || nearest > lo && value < float64(nearest) {
			decision = x.Geq(nearest)
		}
		score := 1e-30
		if distance := math.Abs(value - float64(nearest)); distance > integral {
			score = distance * (1e-3 + p.activity(j))
		}
		if score > bestScore {
			best, bestScore = decision, score
		}
	}
	s.Spend(2 * int64(len(p.columns)))
	return best, bestScore > 0
}

func (p *propagator) activity(column int) float64 {
	if x := &p.columns[column]; !x.IsBoolean {
		return p.s.IntActivity(x.View.Var)
	}
	return max(0, p.s.Activity(p.columns[column].Lit))
}
