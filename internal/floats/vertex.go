package floats

import (
	"context"
	"math"

	"github.com/clingcon-go/clingcon-go/internal/simplex"
)

// valuesIn returns the floats of an optimal program, without the simplex's
// rounding errors, or nil unless they satisfy its strict rows.
func (p *program) valuesIn(ctx context.Context, lp *simplex.Solver) []float64 {
	const digits, zero = 12, 1e-11
	values := make([]float64, len(p.columns))
	for j, c := range p.boxes {
		switch value := lp.Value(j); {
		case math.IsNaN(value) || math.IsInf(value, 0):
			return nil
		case !lp.IsBasic(j) && value-c.Lo <= c.Hi-value:
			values[j] = c.Lo
		case !lp.IsBasic(j):
			values[j] = c.Hi
		case math.Abs(value) > zero*min(1, p.columns[j].size()):
			values[j] = toFloat(decimal(value, digits))
		}
	}
	if basic := p.vertex(ctx, lp, values); basic != nil {
		for j := range values {
			if value := basic[int32(j)]; value != nil {
				values[j] = toFloat(value)
			} else if lp.IsBasic(j) {
				values[j] = 0
			}
		}
	}
	for j, c := range p.columns {
		values[j] = min(max(values[j], c.lo), c.hi)
	}
	for _, r := range p.rows {
		if r.Relation == Below && r.excess(values) >= 0 {
			return nil
		}
	}
	return values[:len(p.vars)]
}

// vertex solves the binding rows exactly for the basic columns, given the values
// of the others. It returns nil if that takes too long.
func (p *program) vertex(ctx context.Context, lp *simplex.Solver, values []float64) vector {
	var equations []equation
	for i, r := range p.rows {
		if !lp.IsBinding(i) {
			continue
		}
		e := equation{vector{}, rational(p.sides[i].Hi)}
		for _, t := range r.Terms {
			if lp.IsBasic(int(t.X)) {
				e.coefs[int32(t.X)] = rational(t.Coef)
			} else if values[t.X] != 0 {
				e.value = sub(e.value, mul(rational(t.Coef), rational(values[t.X])))
			}
		}
		equations = append(equations, e)
	}
	return solveExactly(ctx, equations, vertexBudget)
}
