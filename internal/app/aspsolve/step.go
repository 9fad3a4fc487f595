package aspsolve

import (
	"cmp"
	"context"
	"slices"
	"strings"
	"time"

	"github.com/clingcon-go/clingcon-go/aspif"
	"github.com/clingcon-go/clingcon-go/casp"
	"github.com/clingcon-go/clingcon-go/model"
)

// A call is the solving of one step.
type call struct {
	*session
	step  aspif.Step
	query casp.Query
	// limit is how many models to find, or 0.
	limit int64
	// number counts the models, and starts again once the optimum is proven.
	number  int64
	started time.Time
	// latest is when the last model was found.
	latest time.Time
	// estimate tells which outputs are consequences, by the models so far.
	estimate []bool
	// held is the last model, while it may still have to be printed.
	held *casp.Solution
}

func (s *session) solveStep(ctx context.Context, step aspif.Step) error {
	if s.IgnoreHeuristics {
		s.model.Search.Heuristics = nil
	}
	c := &call{session: s, step: step, started: time.Now()}
	c.latest = c.started
	c.ask()
	s.summary.calls++
	s.summary.solving = true
	s.printer.startCall()
	if err := s.out.Flush(); err != nil {
		return err
	}
	result, err := s.solver.Solve(ctx, c.query, c.report)
	if c.held != nil {
		c.print(*c.held, s.PrintModels == ForLast, s.PrintCosts == ForLast)
	}
	s.printer.finishCall()
	s.summary.last.exhausted = result.Exhausted || result.Solutions > 0 && c.hasOneModelAtMost()
	if s.summary.solveTime += time.Since(c.started); result.Exhausted {
		s.summary.unsatTime += time.Since(c.latest)
	}
	if err := cmp.Or(err, s.out.Flush()); err != nil {
		return err
	}
	if !result.Exhausted && !c.reachedLimit() && ctx.Err() != nil {
		return ctx.Err()
	}
	s.summary.solving = false
	return nil
}

// ask turns the command line's reasoning modes into a query.
func (c *call) ask() {
	levels := len(c.model.Levels())
	if c.Optimization == IgnoreCosts {
		levels = 0
	}
	optimizing := levels > 0 && c.Optimization != WithinBound
	c.summary.last = outcome{hasCosts: levels > 0, optimizing: optimizing, enumeration: c.Enumeration}
	if c.limit = c.Models; c.limit == DefaultModels {
		if c.limit = 1; optimizing || c.Enumeration != EachModel {
			c.limit = 0
		}
	}
	c.query = casp.Query{Assumptions: c.step.Assumptions, IgnoreObjectives: levels == 0, Project: c.projection()}
	if c.Bound != nil && levels > 0 {
		c.query.Bound = slices.Repeat([]int64{model.MaxValue}, levels)
		copy(c.query.Bound, c.Bound)
	}
	switch {
	case c.Enumeration != EachModel:
		c.query.Mode, c.query.IgnoreObjectives, c.query.Project = casp.Brave, !optimizing, nil
		if c.Enumeration == Cautious {
			c.query.Mode = casp.Cautious
		}
		for _, output := range c.step.Outputs {
			c.query.Candidates = append(c.query.Candidates, output.If)
		}
	case optimizing && c.Optimization == AllOptima:
		c.query.Mode = casp.AllOptimal
	case optimizing || c.limit == 1 && levels == 0:
		c.query.Mode, c.query.Project = casp.Best, nil
	default:
		c.query.Mode = casp.All
	}
}

// projection returns the atoms that tell models apart, or nil for everything.
func (c *call) projection() []model.Var {
	atoms := []model.Var{}
	switch {
	case c.Projection == ProjectNone:
		return nil
	case c.Projection == ProjectDeclared || c.Projection == ProjectAuto && c.step.Project != nil:
		atoms = append(atoms, c.step.Project...)
	default:
		for _, output := range c.step.Outputs {
			// clingo takes a name that starts with _ for an auxiliary one.
			if output.If != model.True && !strings.HasPrefix(output.Name, "_") {
				atoms = append(atoms, output.If.Var())
			}
		}
	}
	slices.Sort(atoms)
	return slices.Compact(atoms)
}

// hasOneModelAtMost recognises the programs that the grounder has solved, for
// which clingo reports its one model as the last.
func (c *call) hasOneModelAtMost() bool {
	isFactOrConstraint := func(r model.Rule) bool { return len(r.Head) == 0 || len(r.Head) == 1 && !r.Choice && len(r.Body) == 0 }
	if len(c.model.Atoms)+1 != len(c.model.Domains) {
		return false
	}
	return !slices.ContainsFunc(c.model.Rules, func(r model.Rule) bool { return !isFactOrConstraint(r) })
}

// inFirstPhase reports whether the optimum is still sought, after which the
// optimal models are gone through.
func (c *call) inFirstPhase() bool {
	return c.summary.last.optimizing && c.query.Mode != casp.Best && c.summary.last.optimal == 0
}

func (c *call) reachedLimit() bool { return c.limit > 0 && c.number >= c.limit && !c.inFirstPhase() }

func (c *call) report(solution casp.Solution) bool {
	last := &c.summary.last
	if c.latest = time.Now(); last.models == 0 {
		c.summary.firstModelTime += c.latest.Sub(c.started)
	}
	if solution.Optimal {
		if last.optimal++; last.optimal == 1 {
			c.number = 0
		}
	}
	c.number++
	last.models++
	c.summary.models++
	if last.hasCosts {
		last.costs = solution.Costs
	}
	if c.Enumeration != EachModel && !c.inFirstPhase() {
		c.refineConsequences(solution.Values)
	}
	// Under --quiet=1, clingo prints the last model or else each optimal one.
	eager := func(a Amount) bool { return a == ForAll || a == ForLast && solution.Optimal && c.estimate == nil }
	if c.held = nil; !solution.Optimal || c.estimate != nil {
		c.held = &solution
	}
	c.print(solution, eager(c.PrintModels), eager(c.PrintCosts))
	return c.out.Flush() == nil && !c.reachedLimit()
}

func (c *call) refineConsequences(values model.Assignment) {
	if c.estimate == nil {
		c.estimate = slices.Repeat([]bool{c.Enumeration == Cautious}, len(c.step.Outputs))
	}
	var facts, estimated int
	for i, output := range c.step.Outputs {
		if holds := values.IsTrue(output.If); holds == (c.Enumeration == Brave) {
			c.estimate[i] = holds
		}
		if c.estimate[i] {
			estimated++
		}
		if output.If == model.True {
			facts++
		}
	}
	c.summary.last.consequences = &consequences{estimated, len(c.step.Outputs)}
	if c.Enumeration == Cautious {
		c.summary.last.consequences = &consequences{facts, estimated}
	}
}

func (c *call) print(solution casp.Solution, withModel, withCosts bool) {
	w := witness{number: c.number, withModel: withModel}
	if withCosts {
		w.costs, w.consequences = c.summary.last.costs, c.summary.last.consequences
	}
	if withModel {
		for i, output := range c.step.Outputs {
			if c.estimate != nil && c.estimate[i] || c.estimate == nil && solution.Values.IsTrue(output.If) {
				w.atoms = append(w.atoms, output.Name)
			}
		}
		w.withAssignment = c.step.Constrained && c.estimate == nil
		w.variables, w.values = c.step.Variables, solution.Values
	}
	if withModel || w.costs != nil || w.consequences != nil {
		c.printer.witness(w)
	}
}
