// Package fznsolve solves a FlatZinc problem. To the solver's answer it adds what
// the file has beyond its model: floats, assumptions and unbounded integers.
package fznsolve

import (
	"context"
	"slices"
	"strconv"

	"github.com/clingcon-go/clingcon-go/casp"
	"github.com/clingcon-go/clingcon-go/flatzinc"
	"github.com/clingcon-go/clingcon-go/model"
)

// A Solution has passed the check on the problem as it was written.
type Solution struct {
	Values model.Assignment
	// Floats is for [flatzinc.Problem.AppendRefined].
	Floats []float64
	// Costs are those of the model, unless the floats were refined.
	Costs []int64
	// Objective is the value of the first goal, if there is one.
	Objective string
}

// An Outcome is how a search ended.
type Outcome struct {
	// Exhausted is as in [casp.Result], and proven for the problem as it was written.
	Exhausted bool
	// Core names assumptions that cannot all hold, if there is no solution.
	Core []string
	// Warnings tell why a search that has ended proves nothing.
	Warnings []string
}

// A Solver solves one problem, once.
type Solver struct {
	problem *flatzinc.Problem
	options casp.Options
	engine  *casp.Solver
	// refines tells that a linear program settles the free floats of each solution.
	refines bool
	isExact bool

	// best is the latest of the best solutions, and extent the greatest size of an unbounded output in any.
	best   Solution
	extent int64
	// withheld is set once a solution of the grid had no real values.
	withheld bool
}

// New returns a solver for p.
func New(p *flatzinc.Problem, options casp.Options) *Solver {
	free := p.Floats != nil && p.Floats.HasFree()
	refines := free && len(p.Model.Objectives) <= 1 && p.Model.Search.OnRestart.IsEmpty()
	if free && p.Goal != flatzinc.Satisfy {
		// Branchings alone would walk the grid.
		options.FreeSearch = true
	}
	return &Solver{problem: p, options: options, engine: casp.New(p.Model, options), refines: refines, isExact: IsExact(p)}
}

// Statistics is [casp.Solver.Statistics], without bounds that may rest on a range or a grid.
func (s *Solver) Statistics() casp.Statistics {
	statistics := s.engine.Statistics()
	if !s.isExact {
		statistics.LowerBounds = nil
	}
	return statistics
}

// Objective writes the file's objective at a cost of the model.
func (s *Solver) Objective(cost int64) string {
	if value, ok := s.problem.FloatObjective(cost); ok {
		return formatFloat(value)
	}
	return strconv.FormatInt(s.problem.Objective(cost), 10)
}

func formatFloat(x float64) string { return strconv.FormatFloat(x+0, 'f', -1, 64) }

// Solve reports one solution, all of them, or ever better ones if there is a goal.
// A file that says "satisfy" can list all even under goal_hierarchy.
// It stops when report returns false or ctx ends.
func (s *Solver) Solve(ctx context.Context, all bool, report func(Solution) bool) (Outcome, error) {
	p := s.problem
	var query casp.Query
	for _, a := range p.Assumptions {
		query.Assumptions = append(query.Assumptions, a.Lit)
	}
	if all && (p.Goal == flatzinc.Satisfy || p.Hierarchical) {
		query.Mode, query.Project = casp.All, p.OutputVars()
		for _, goal := range p.Model.Objectives {
			query.Project = append(query.Project, goal.Terms[0].Var)
		}
	}
	deliver := func(solution Solution) bool {
		if p.Floats != nil && p.Floats.Miss(solution.Values, solution.Floats) > 0 {
			solution.Floats = p.Floats.Refine(ctx, solution.Values, solution.Floats)
			if solution.Floats == nil || p.Floats.Miss(solution.Values, solution.Floats) > 0 {
				s.withheld = true
				return true
			}
		}
		if query.Mode != casp.All || s.best.Values == nil || slices.Compare(solution.Costs, s.best.Costs) <= 0 {
			s.best = solution
		}
		if len(p.Unbounded) > 0 {
			s.extent = max(s.extent, p.Cut.Extent(query.Project, solution.Values))
		}
		return report(solution)
	}
	var result casp.Result
	var proven bool
	var err error
	if s.refines && query.Mode == casp.Best {
		result, proven, err = (&refiner{Solver: s, report: deliver}).solve(ctx, query)
	} else {
		result, err = s.search(ctx, query, deliver)
	}
	switch {
	case err != nil:
		return Outcome{}, err
	case s.withheld:
		return Outcome{Warnings: []string{"a solution was left out, since it misses a constraint over floats; see --float-precision"}}, nil
	case !result.Exhausted:
		return Outcome{}, nil
	}
	if !proven {
		if doubts := s.doubts(ctx, query, result); doubts != nil {
			return Outcome{Warnings: doubts}, nil
		}
	}
	return Outcome{Exhausted: true, Core: s.names(result.Core)}, nil
}

// search answers a query on the grid.
func (s *Solver) search(ctx context.Context, query casp.Query, report func(Solution) bool) (casp.Result, error) {
	var fault error
	result, err := s.engine.Solve(ctx, query, func(found casp.Solution) bool {
		solution := Solution{Values: found.Values, Costs: found.Costs}
		if len(found.Costs) > 0 {
			solution.Objective = s.Objective(found.Costs[0])
		}
		if floats := s.problem.Floats; floats != nil {
			solution.Floats = floats.Values(found.Values)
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
