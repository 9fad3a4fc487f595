package cp

import (
	"context"
	"fmt"
	"io"
	"iter"
	"math"
	"slices"
	"time"

	"github.com/clingcon-go/clingcon-go/casp"
	"github.com/clingcon-go/clingcon-go/model"
)

// A solving is a call of [Model.Solve].
type solving struct {
	*Model
	problem *problem
	started time.Time

	options      casp.Options
	assuming     operands
	assumed      []model.Lit
	assumedNames []string
	onSolution   func(*Solution) bool
	log          *logger
	proof        io.Writer

	// finding is what it knows so far.
	finding
	floatFloor float64
	statistics Statistics
	// isOver tells that no further search is wanted.
	isOver, isProven, isUnbounded bool
}

// Solve looks for a solution, and for the best one if there are objectives. When ctx
// ends it returns what it has, with no error. An error is a mistake in the model, or
// one of those of [casp.Solver.Solve].
//
// It builds on earlier calls. It starts from their solutions, and keeps each bound or refutation
// for as long as the constraints and the assumptions behind it are in force.
func (m *Model) Solve(ctx context.Context, options ...SolveOption) (Result, error) {
	s, err := m.newSolving(options)
	if err != nil {
		return Result{}, err
	}
	if s.proof != nil {
		err = s.prove(ctx)
	} else {
		err = s.search(ctx)
	}
	if err == nil {
		m.remember(s.finding)
	}
	r := s.result()
	if s.log != nil {
		s.log.line(r, len(m.goals) > 0, fmt.Sprintf("%s, after %d conflicts", r.Status, r.Statistics.Conflicts))
	}
	return r, err
}

func (m *Model) newSolving(options []SolveOption) (s *solving, err error) {
	s = &solving{Model: m, started: time.Now(), options: m.Options, assuming: m.operands(), floatFloor: math.Inf(-1)}
	for _, option := range options {
		option(s)
	}
	if s.assuming.err != nil {
		return nil, fmt.Errorf("an assumption: %w", s.assuming.err)
	}
	if s.problem, err = m.build(); err != nil {
		return nil, err
	}
	s.finding, s.options.OnProgress = s.newFinding(), s.progress
	return s, s.options.Validate()
}

func (s *solving) search(ctx context.Context) error {
	s.recall(ctx)
	if s.options.Incremental && !s.problem.HasFloats() && !s.isDone() {
		if err := s.askKeeper(ctx); err != nil {
			return err
		}
	}
	if s.isDone() || ctx.Err() != nil {
		return nil
	}
	s.options.Incremental = false
	if s.best != nil {
		s.problem.Search.WarmStart = s.suggestions(s.best)
	}
	found, err := s.ask(ctx, casp.New(s.problem.Model, s.options), casp.Query{Assumptions: s.assumed}, s.solution)
	s.core = found.Core
	return err
}

// ask has a solver work on the call, whose solutions read turns into ours.
func (s *solving) ask(ctx context.Context, solver *casp.Solver, q casp.Query, read func(casp.Solution) *Solution) (casp.Result, error) {
	before := solver.Statistics()
	found, err := solver.Solve(ctx, q, func(found casp.Solution) bool { return s.offer(read(found)) })
	after, own := solver.Statistics(), &s.statistics
	own.Decisions, own.Conflicts = own.Decisions+after.Decisions-before.Decisions, own.Conflicts+after.Conflicts-before.Conflicts
	own.Restarts, own.Propagations = own.Restarts+after.Restarts-before.Restarts, own.Propagations+after.Propagations-before.Propagations
	switch s.isUnbounded = found.Unbounded; {
	case found.Last.Optimal:
		s.floor, s.isProven = found.Last.Costs, true
	case found.Exhausted && found.Solutions == 0:
		s.isRefuted = true
	}
	return found, err
}

// offer takes a solution unless it is no better than the best, and reports whether to go on.
func (s *solving) offer(found *Solution) bool {
	if s.best == nil || s.problem.HasFloats() || slices.Compare(found.costs, s.best.costs) < 0 {
		s.best = found
		s.statistics.Solutions++
		s.isOver = s.onSolution != nil && !s.onSolution(found)
	}
	// A proof must go on to the refutation that ends it.
	return !s.isDone() || s.proof != nil && !s.isOver
}

// isOptimal leaves floats to the solver, which may come to doubt them.
func (s *solving) isOptimal() bool {
	return s.isProven || s.best != nil && len(s.goals) > 0 && !s.problem.HasFloats() && slices.Equal(s.best.costs, s.floor)
}

// isWithinGap is for a single objective, whose floor may be from an earlier call. The solver minds the other cases.
func (s *solving) isWithinGap() bool {
	if len(s.goals) != 1 || len(s.floor) == 0 || s.problem.HasFloats() || s.options.AbsoluteGap+s.options.RelativeGap == 0 {
		return false
	}
	cost, floor := s.best.costs[0], s.floor[0]
	return float64(uint64(cost-floor)) <= max(s.options.AbsoluteGap, s.options.RelativeGap*math.Abs(float64(cost)))
}

func (s *solving) isDone() bool {
	return s.isOver || s.isRefuted || s.best != nil && (len(s.goals) == 0 || s.isOptimal() || s.isWithinGap())
}

// raiseFloor takes in bounds on the leading costs.
func (s *solving) raiseFloor(bounds []int64) {
	if slices.Compare(bounds, s.floor) > 0 {
		s.floor = slices.Clone(bounds)
	}
}

// progress tells of it in the objectives' own values, where the engine only minimises.
func (s *solving) progress(p casp.Progress) {
	// Under a gap, the work on a later objective starts from costs that need not be optimal.
	if len(p.LowerBounds) <= 1 || s.options.AbsoluteGap+s.options.RelativeGap == 0 {
		if s.raiseFloor(p.LowerBounds); len(p.FloatBounds) > 0 {
			s.floatFloor = p.FloatBounds[0]
		}
	}
	if s.log != nil {
		s.log.progress(s.result(), len(s.goals) > 0, p.Source)
	}
	s.tellProgress(p)
}

func (m *Model) tellProgress(p casp.Progress) {
	if m.Options.OnProgress == nil {
		return
	}
	for _, values := range [...][]int64{p.Costs, p.LowerBounds} {
		for i := range values {
			values[i] *= m.goals[i].sign
		}
	}
	for _, values := range [...][]float64{p.FloatCosts, p.FloatBounds} {
		for i := range values {
			values[i] *= float64(m.goals[i].sign)
		}
	}
	m.Options.OnProgress(p)
}

func (s *solving) result() (r Result) {
	r.Statistics = s.statistics
	switch r.Statistics.Elapsed = time.Since(s.started); {
	case s.isUnbounded:
		r.Status = Unbounded
	case s.isOptimal():
		r.Status, r.Solution, r.Bound, r.FloatBound = Optimal, s.best, s.best.Objective(), s.best.FloatObjective()
		return r
	case s.best != nil:
		r.Status, r.Solution = Feasible, s.best
	case s.isRefuted:
		r.Status = Infeasible
		for i, l := range s.assumed {
			if slices.Contains(s.core, l) && slices.Index(s.assumed, l) == i {
				r.Core = append(r.Core, s.assumedNames[i])
			}
		}
	}
	switch {
	case len(s.goals) == 0:
	case !s.goals[0].sum.IsEmpty():
		r.FloatBound = float64(s.goals[0].sign) * s.floatFloor
	default:
		least, _ := new(operands).bounds(s.goals[0].cost)
		if len(s.floor) > 0 {
			least = max(least, s.floor[0])
		}
		r.Bound, r.FloatBound = int(s.goals[0].sign*least), float64(s.goals[0].sign*least)
	}
	return r
}

// Solutions yields all solutions or, if there are objectives, ever better ones, until
// ctx ends. An error comes last, without a solution.
func (m *Model) Solutions(ctx context.Context) iter.Seq2[*Solution, error] {
	return func(yield func(*Solution, error) bool) {
		p, err := m.build()
		if err != nil {
			yield(nil, err)
			return
		}
		// The body of the loop may change the model.
		fixed, query := *m, casp.Query{Mode: casp.All, Project: m.projection()}
		if len(m.goals) > 0 {
			query = casp.Query{}
		}
		options := m.Options
		options.OnProgress, options.Incremental = fixed.tellProgress, false
		for found, err := range casp.New(p.Model, options).Solutions(ctx, query) {
			if err != nil {
				yield(nil, err)
			} else if !yield(fixed.solution(found), nil) {
				return
			}
		}
	}
}
