package floats

import (
	"context"
	"maps"
	"math"
	"math/big"
	"slices"

	"github.com/clingcon-go/clingcon-go/internal/simplex"
)

// certify returns an exact lower bound on a cost, or nil, from the multipliers of
// the last solve. Adding multiples of the rows to the cost leaves a sum whose least
// value the bounds of the columns give (Neumaier and Shcherbina, "Safe bounds in
// linear and mixed-integer linear programming", 2004). It also reports whether a
// strict row took part, so that the bound cannot be met.
func (p *program) certify(ctx context.Context, lp *simplex.Solver, cost []Term) (least *big.Rat, strict bool) {
	multipliers := p.exactMultipliers(ctx, lp, cost)
	least = new(big.Rat)
	for i, y := range multipliers {
		r := p.rows[i]
		if y.Sign() < 0 && r.Relation != Equal {
			return nil, false
		}
		least, strict = sub(least, mul(y, rational(r.Bound))), strict || r.Relation == Below
		drift := p.driftIn(r)
		if math.IsInf(drift, 0) {
			return nil, false
		}
		least = sub(least, mul(abs(y), exactly(drift)))
	}
	for j, coef := range p.combine(cost, multipliers) {
		bound := p.columns[j].lo
		if coef.Sign() < 0 {
			bound = p.columns[j].hi
		}
		if math.IsInf(bound, 0) {
			return nil, false
		}
		value, drift := driftOf(bound)
		least = sub(add(least, mul(coef, value)), mul(abs(coef), exactly(drift)))
	}
	return least, strict
}

// driftIn returns how far the noisy constants of r may move it.
func (p *program) driftIn(r Row) float64 {
	_, total := driftOf(r.Bound)
	for _, t := range r.Terms {
		if _, drift := driftOf(t.Coef); drift > 0 {
			total += drift * p.columns[t.X].size()
		}
	}
	return total
}

func rational(x float64) *big.Rat {
	value, _ := intended(x)
	return value
}

// combine returns the cost plus multiples of the rows.
func (p *program) combine(cost []Term, multipliers vector) vector {
	total := vector{}
	for _, t := range cost {
		total.addTo(int32(t.X), rational(t.Coef))
	}
	for i, y := range multipliers {
		for _, t := range p.rows[i].Terms {
			total.addTo(int32(t.X), mul(y, rational(t.Coef)))
		}
	}
	return total
}

// exactMultipliers corrects those of the simplex, so that each column that should
// cancel does so exactly. What is left of one without a bound would void the proof.
func (p *program) exactMultipliers(ctx context.Context, lp *simplex.Solver, cost []Term) vector {
	const negligible, cancelled = 1e-11, 1e-9
	entries, largest := p.multipliers(lp, cost != nil), 0.0
	for _, y := range entries {
		largest = max(largest, math.Abs(y.Value))
	}
	multipliers, columns, sizes := vector{}, map[int32]vector{}, map[int32]float64{}
	for _, y := range entries {
		r := p.rows[y.Index]
		if !(math.Abs(y.Value) > negligible*largest) || y.Value < 0 && r.Relation != Equal {
			continue
		}
		multipliers[y.Index] = decimal(y.Value, 12)
		for _, t := range r.Terms {
			j := int32(t.X)
			if columns[j] == nil {
				columns[j] = vector{}
			}
			columns[j][y.Index], sizes[j] = rational(t.Coef), sizes[j]+math.Abs(y.Value*t.Coef)
		}
	}
	left := p.combine(cost, multipliers)
	var equations []equation
	for _, j := range slices.Sorted(maps.Keys(columns)) {
		rest := new(big.Rat)
		if left[j] != nil {
			rest = left[j]
		}
		if cost != nil && lp.IsBasic(int(j)) || cost == nil && math.Abs(toFloat(rest)) <= cancelled*sizes[j] {
			equations = append(equations, equation{columns[j], neg(rest)})
		}
	}
	for i, correction := range solveExactly(ctx, equations, proofBudget) {
		multipliers.addTo(i, correction)
	}
	for i, y := range multipliers {
		if y.Sign() < 0 && p.rows[i].Relation != Equal {
			delete(multipliers, i)
		}
	}
	return multipliers
}
