package fznsolve

import (
	"context"
	"math"

	"github.com/clingcon-go/clingcon-go/casp"
	"github.com/clingcon-go/clingcon-go/flatzinc"
	"github.com/clingcon-go/clingcon-go/internal/floats"
)

// The first turn of the tree, in the simplex's work, and of the engine, in conflicts.
// They take about as long, and both double: neither can cost the other much more than its own time.
const firstWork, firstConflicts = 50_000_000, 500

// A refiner looks for the best solution of a problem with free floats. The engine
// chooses the integers, on the grid, and a linear program then moves the floats to
// the best reals. That spares the engine the last digits, which cost it the most.
// On a mixed-integer linear program it takes turns with a [floats.Tree].
type refiner struct {
	*Solver
	report func(Solution) bool
	// least is the relaxation's bound on the cost, and ceiling the greatest cost that is still wanted.
	least, ceiling float64
	// offered is the cost of the last solution.
	offered float64
	// proven is set once a solution meets that bound, and dismissed once no more are wanted.
	proven, dismissed bool
}

// solve also reports whether an exhausted result is proven for all reals.
func (r *refiner) solve(ctx context.Context, query casp.Query) (result casp.Result, proven bool, err error) {
	p := r.problem
	proof := p.Floats.Prove(ctx, p.Cut.Bounds)
	if proof.Infeasible {
		return casp.Result{Exhausted: true}, true, nil
	}
	r.least, r.ceiling, r.offered = proof.Least, math.Inf(1), math.Inf(1)
	var tree *floats.Tree
	if len(query.Assumptions) == 0 {
		tree = p.Floats.NewTree(p.Cut.Bounds)
	}
	for turn := int64(1); !result.Exhausted && err == nil && !r.isOver() && ctx.Err() == nil; turn = min(2*turn, 1<<30) {
		if tree != nil {
			if r.climb(ctx, tree, turn*firstWork); r.isOver() || tree.Exhausted() {
				result.Exhausted = !r.dismissed
				break
			}
			query.Limit = &casp.Limit{Conflicts: turn * firstConflicts, Restarts: math.MaxInt64}
		}
		result, err = r.searchGrid(ctx, query)
	}
	result.Exhausted = result.Exhausted || r.isDone()
	closed := tree != nil && tree.IsConclusive() && (tree.Exhausted() || r.isDone())
	// The grid may have lowered the ceiling by a cost that no reals reach.
	closed = closed && (math.IsInf(r.ceiling, 1) || r.offered-3*p.Floats.Gap(r.ceiling) <= r.ceiling)
	return result, r.proven || closed, err
}

// climb offers what the tree finds within some work.
func (r *refiner) climb(ctx context.Context, tree *floats.Tree, work int64) {
	for until := tree.Work() + work; !r.isOver(); {
		a, values := tree.Next(ctx, r.ceiling, until)
		if values == nil {
			return
		}
		r.offer(Solution{Values: a, Floats: values})
	}
}

// searchGrid runs the engine below the ceiling, and anew each time that it is outrun.
func (r *refiner) searchGrid(ctx context.Context, query casp.Query) (result casp.Result, err error) {
	for outrun := true; outrun && err == nil && !result.Exhausted && !r.isOver(); {
		if outrun = false; !math.IsInf(r.ceiling, 0) {
			query.Bound = []int64{r.problem.Floats.CostSteps(r.ceiling)}
		}
		result, err = r.search(ctx, query, func(found Solution) bool {
			outrun = r.take(ctx, found)
			return !outrun && !r.isOver()
		})
	}
	return result, err
}

func (r *refiner) isOver() bool { return r.dismissed || r.isDone() }

// isDone reports whether the relaxation leaves no cost that is still wanted.
func (r *refiner) isDone() bool { return r.proven || r.ceiling < r.least }

// take refines a solution of the grid and offers it. It reports whether that left
// the engine behind, so that it should start over from the ceiling.
func (r *refiner) take(ctx context.Context, found Solution) (outrun bool) {
	system, onGrid := r.problem.Floats, found.Floats
	if values := system.Refine(ctx, found.Values, onGrid); values != nil {
		found.Floats = values
	}
	if r.problem.Goal == flatzinc.Satisfy || !system.CostIsFree() {
		r.offer(found)
		return false
	}
	cost, stale := system.Cost(onGrid), system.Cost(found.Floats) > r.ceiling
	if !stale {
		r.offer(found)
	}
	// The grid may reach beyond the reals, within its tolerance.
	if cost <= r.ceiling {
		r.ceiling = cost - system.Gap(cost)
	}
	return stale || system.Cost(found.Floats) < cost-system.Gap(cost)
}

func (r *refiner) offer(found Solution) {
	p := r.problem
	if p.Goal != flatzinc.Satisfy {
		cost := p.Floats.Cost(found.Floats)
		if _, isFloat := p.FloatObjective(0); isFloat {
			found.Objective = formatFloat(cost * float64(p.Objective(1)))
		} else {
			found.Objective = r.Objective(p.Model.Objectives[0].Cost(found.Values))
		}
		r.offered, r.ceiling, r.proven = cost, cost-p.Floats.Gap(cost), p.Floats.Meets(cost, r.least)
	}
	r.dismissed = !r.report(found) || p.Goal == flatzinc.Satisfy
}
