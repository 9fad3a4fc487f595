// Package fznsolve solves a FlatZinc problem. To the solver's answer it adds what
// the file has beyond its model: exact floats, assumptions and unbounded integers.
package fznsolve

import (
	"context"
	"slices"
	"strconv"

	"errors"
	"github.com/clingcon-go/clingcon-go/casp"
	"github.com/clingcon-go/clingcon-go/flatzinc"
	"github.com/clingcon-go/clingcon-go/model"
)

// A Solution has passed the check on the problem as it was written.
type Solution struct {
	Values model.Assignment
	Floats []float64
	Costs  []int64
	// Objective is the value of the first goal, if there is one.
	Objective string
}

// An Outcome is how a search ended.
type Outcome struct {
	// Exhausted is as in [casp.Result], and proven for the problem as it was written.
	Exhausted bool
	// Unbounded means that there are solutions, and no best one.
	Unbounded bool
	// Core names assumptions that cannot all hold, if there is no solution.
	Core []string
	// Warnings tell why a search that has ended proves nothing.
	Warnings []string
}

// A Solver solves one problem, once.
type Solver struct {
	// Proof, unless nil, records why the outcome holds.
	Proof *casp.Proof

	problem *flatzinc.Problem
	options casp.Options
	engine  *casp.Solver
	isExact bool

	// best is the latest of the best solutions, and extent the greatest size of an unbounded output in any.
	best   Solution
	extent int64
}

// New returns a solver for p.
func New(p *flatzinc.Problem, options casp.Options) *Solver {
	// Branchings alone would have no linear relaxation to go by.
	options.FreeSearch = options.FreeSearch || len(p.Model.Floats) > 0 && p.Goal != flatzinc.Satisfy
	options.AbsoluteGap /= p.CostUnit()
	return &Solver{problem: p, options: options, engine: casp.New(p.Model, options), isExact: IsExact(p)}
}

// Statistics is [casp.Solver.Statistics], without bounds that may rest on a range or a rounding.
func (s *Solver) Statistics() casp.Statistics {
	statistics := s.engine.Statistics()
	if !s.isExact {
		statistics.LowerBounds, statistics.FloatBounds = nil, nil
	}
	return statistics
}

// Objective returns the file's objective at the costs of the model, or at bounds on them, and writes it.
func Objective(p *flatzinc.Problem, costs []int64, floatCosts []float64) (value float64, text string) {
	if value, ok := p.FloatObjective(costs[0], floatCosts...); ok {
		return value, formatFloat(value)
	}
	whole := p.Objective(costs[0])
	return float64(whole), strconv.FormatInt(whole, 10)
}

func formatFloat(x float64) string { return strconv.FormatFloat(x+0, 'f', -1, 64) }

// Solve reports one solution, all of them, or ever better ones if there is a goal.
// A file that says "satisfy" can list all even under goal_hierarchy.
// It stops when report returns false or ctx ends.
func (s *Solver) Solve(ctx context.Context, all bool, report func(Solution) bool) (Outcome, error) {
	p := s.problem
	query := casp.Query{Proof: s.Proof}
	for _, a := range p.Assumptions {
		query.Assumptions = append(query.Assumptions, a.Lit)
	}
	if all && (p.Goal == flatzinc.Satisfy || p.Hierarchical) {
		query.Mode, query.Project = casp.All, p.OutputVars()
		for _, goal := range p.Model.Objectives {
			for _, x := range goal.Terms {
				query.Project = append(query.Project, x.Var)
			}
		}
	}
	// With a ray, any solution shows that there is no best one.
	hasRay := query.Mode == casp.Best && p.Model.Search.OnRestart.IsEmpty() && s.hasRay(ctx)
	if hasRay && s.Proof != nil {
		return Outcome{}, errors.New("a proof cannot cover an objective that is unbounded")
	}
	query.IgnoreObjectives = hasRay
	deliver := func(solution Solution) bool {
		if hasRay {
			return false
		}
		if query.Mode != casp.All || s.best.Values == nil || slices.Compare(solution.Costs, s.best.Costs) <= 0 {
			s.best = solution
		}
		if len(p.Unbounded) > 0 {
			s.extent = max(s.extent, p.Cut.Extent(query.Project, solution.Values))
		}
		return report(solution)
	}
	result, err := s.search(ctx, query, deliver)
	switch {
	case err != nil:
		return Outcome{}, err
	case result.Unbounded || hasRay && result.Solutions > 0:
		return Outcome{Unbounded: true}, nil
	case result.Inexact && (query.Mode != casp.Best || p.Goal != flatzinc.Satisfy || result.Solutions == 0):
		return Outcome{Warnings: []string{"there is no verdict, since rounding left some floats in doubt; scale the model, or raise --float-precision"}}, nil
	case !result.Exhausted:
		return Outcome{}, nil
	}
	if doubts := s.doubts(ctx, query, result); doubts != nil {
		return Outcome{Warnings: doubts}, nil
	}
	return Outcome{Exhausted: true, Core: s.names(result.Core)}, nil
}

// search answers a query about the model.
func (s *Solver) search(ctx context.Context, query casp.Query, report func(Solution) bool) (casp.Result, error) {
	var fault error
	result, err := s.engine.Solve(ctx, query, func(found casp.Solution) bool {
		solution := Solution{Values: found.Values, Floats: found.Floats, Costs: found.Costs}
		if len(found.Costs) > 0 {
			_, solution.Objective = Objective(s.problem, found.Costs, found.FloatCosts)
		}
		if floats := s.problem.Floats; floats != nil {
			if err := floats.Check(found.Values, solution.Floats); err != nil {
				fault = &casp.Fault{Cause: "it found a wrong solution: " + err.Error()}
				return false
			}
		}
		return report(solution)
	})
	if fault != nil {
		return casp.Result{}, fault
	}
	return result, err
}

// names returns those of the assumptions in a core.
func (s *Solver) names(core []model.Lit) (names []string) {
	wanted := map[model.Lit]bool{}
	for _, l := range core {
		wanted[l] = true
	}
	for _, a := range s.problem.Assumptions {
		if wanted[a.Lit] {
			names, wanted[a.Lit] = append(names, a.Name), false
		}
	}
	return names
}
