// Package fznsolve solves a FlatZinc problem. To the solver's answer it adds what
// the file has beyond its model: floats, assumptions and unbounded integers.
package fznsolve

import (
	"context"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/clingcon-go/clingcon-go/casp"
	"github.com/clingcon-go/clingcon-go/flatzinc"
	"github.com/clingcon-go/clingcon-go/internal/unbounded"
	"github.com/clingcon-go/clingcon-go/model"
)

// A Solution has passed the check on the problem as it was written.
type Solution struct {
	Values model.Assignment
	// Floats is for [flatzinc.Problem.AppendRefined].
	Floats []float64
	// Miss is the most that Floats miss a constraint by, beyond the rounding of doubles.
	Miss float64
	// Costs are those of the model, unless the floats were refined.
	Costs []int64
	// Objective is the value of the first goal, if there is one.
	Objective string
}

// An Outcome is how a search ended.
type Outcome struct {
	// Exhausted is as in [casp.Result].
	Exhausted bool
	// Core names assumptions that cannot all hold, if there is no solution.
	Core []string
	// Warnings tell what a finished search took for granted.
	Warnings []string
}

// A Solver solves one problem, once.
type Solver struct {
	problem *flatzinc.Problem
	engine  *casp.Solver
	// refines tells that a linear program settles the free floats of each solution.
	refines bool

	// best is the latest of the best solutions, and extent is as in [unbounded.Search].
	best   Solution
	extent int64
}

// New returns a solver for p.
func New(p *flatzinc.Problem, options casp.Options) *Solver {
	free := p.Floats != nil && p.Floats.HasFree()
	refines := free && len(p.Model.Objectives) <= 1 && p.Model.Search.OnRestart.IsEmpty()
	if free && p.Goal != flatzinc.Satisfy {
		// Branchings alone would walk the grid.
		options.FreeSearch = true
	}
	return &Solver{problem: p, engine: casp.New(p.Model, options), refines: refines}
}

// Statistics is [casp.Solver.Statistics].
func (s *Solver) Statistics() casp.Statistics { return s.engine.Statistics() }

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
		if p.Floats != nil {
			solution.Miss = p.Floats.Miss(solution.Values, solution.Floats)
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
	if err != nil || !result.Exhausted {
		return Outcome{}, err
	}
	outcome := Outcome{Exhausted: true, Core: s.names(result.Core)}
	if !proven {
		s.qualify(ctx, &outcome)
	}
	return outcome, nil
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

// qualify adds to a finished search what its result may depend on. An objective
// that only stopped at the end of an assumed range has no proven optimum.
func (s *Solver) qualify(ctx context.Context, o *Outcome) {
	p := s.problem
	if effect := p.Cut.Effect(ctx, unbounded.Search{Best: s.best.Values, Extent: s.extent}); effect != unbounded.None {
		o.note(effect == unbounded.Reached, "the range -2^62..2^62, which was assumed for the unbounded "+list(p.Unbounded))
	}
	if p.Floats == nil {
		return
	}
	if p.Floats.HasCut() {
		ranOut := s.best.Values != nil && p.Floats.RanOut(s.best.Floats)
		o.note(ranOut, "the range that was assumed for floats without bounds; give them bounds")
	}
	if p.Floats.HasFree() && o.Exhausted {
		o.note(false, fmt.Sprintf("the precision of %g for floats; see --float-precision", p.Floats.Precision()))
	} else if p.Floats.IsBlurred() && o.Exhausted {
		o.note(false, "the rounding of floats that have too many digits; narrower bounds leave room for more")
	}
}

func (o *Outcome) note(ranOut bool, assumed string) {
	if ranOut {
		o.Exhausted, o.Warnings = false, append(o.Warnings, "the objective may be unbounded: it ran to the end of "+assumed)
	} else {
		o.Warnings = append(o.Warnings, "the result may depend on "+assumed)
	}
}

func list(names []string) string {
	const shown = 3
	text := strings.Join(names[:min(len(names), shown)], ", ")
	if len(names) > shown {
		text += fmt.Sprintf(" and %d more", len(names)-shown)
	}
	return text
}
