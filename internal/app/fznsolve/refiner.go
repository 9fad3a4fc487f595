package fznsolve

import (
	"context"
	"math"

	"github.com/clingcon-go/clingcon-go/casp"
	"github.com/clingcon-go/clingcon-go/flatzinc"
)

// A refiner looks for the best solution of a problem with free floats. The engine
// chooses the integers, on the grid, and a linear program then moves the floats to
// the best reals. That spares the engine the last digits, which cost it the most.
type refiner struct {
	*Solver
	report func(Solution) bool
	// least is the relaxation's bound on the cost, and ceiling the greatest cost that is still wanted.
	least, ceiling float64
	// proven is set once a solution meets that bound, and dismissed once report has had enough.
	proven, dismissed bool
}

// solve also reports whether an exhausted result is proven for all reals.
func (r *refiner) solve(ctx context.Context, query casp.Query) (_ casp.Result, proven bool, _ error) {
	p := r.problem
	proof := p.Floats.Prove(ctx, p.Cut.Bounds)
	if proof.Infeasible {
		return casp.Result{Exhausted: true}, true, nil
	}
	r.least, r.ceiling = proof.Least, math.Inf(1)
	if values := p.Floats.SolveLinear(ctx, p.Cut.Bounds); values != nil && len(query.Assumptions) == 0 {
		r.offer(Solution{Values: p.Floats.Nearest(values), Floats: values})
		return casp.Result{Exhausted: p.Goal != flatzinc.Satisfy}, r.proven, nil
	}
	for {
		outrun := false
		result, err := r.search(ctx, query, func(found Solution) bool {
			outrun = r.take(ctx, found)
			return !outrun && !r.proven && !r.dismissed
		})
		switch {
		case err != nil:
			return result, false, err
		case r.proven:
			return casp.Result{Exhausted: true}, true, nil
		case !outrun || r.dismissed || result.Exhausted:
			return result, false, nil
		}
		query.Bound = []int64{p.Floats.CostSteps(r.ceiling)}
	}
}

// take refines a solution of the grid and offers it. It reports whether that left
// the engine behind, so that it should start over from the ceiling.
func (r *refiner) take(ctx context.Context, found Solution) (outrun bool) {
	floats, onGrid := r.problem.Floats, found.Floats
	if values := floats.Refine(ctx, found.Values, onGrid); values != nil {
		found.Floats = values
	}
	if r.problem.Goal == flatzinc.Satisfy {
		r.offer(found)
		return false
	}
	cost, stale := floats.Cost(onGrid), floats.Cost(found.Floats) > r.ceiling
	if !stale {
		r.offer(found)
	}
	// The grid may reach beyond the reals, within its tolerance.
	if cost <= r.ceiling {
		r.ceiling = cost - floats.Gap(cost)
	}
	return stale || floats.Cost(found.Floats) < cost-floats.Gap(cost)
}

func (r *refiner) offer(found Solution) {
	if p := r.problem; p.Goal != flatzinc.Satisfy {
		cost := p.Floats.Cost(found.Floats)
		if _, isFloat := p.FloatObjective(0); isFloat {
			found.Objective = formatFloat(cost * float64(p.Objective(1)))
			r.ceiling = cost - p.Floats.Gap(cost)
			r.proven = r.ceiling <= r.least
		} else {
			// An integer improves by 1, however large it is.
			r.ceiling, r.proven = cost-0.5, cost-1 < r.least
		}
	}
	r.dismissed = !r.report(found)
}
