package casp

import (
	"context"
	"fmt"
	"slices"
	"time"

	"github.com/clingcon-go/clingcon-go/casp/internal/portfolio"
	"github.com/clingcon-go/clingcon-go/casp/internal/tactic"
	"github.com/clingcon-go/clingcon-go/model"
)

// An answer is a query in progress. It takes the query through its stages, and
// lets no solution out that fails the check on the original model.
type answer struct {
	*Solver
	query   Query
	report  func(Solution) bool
	levels  []model.Objective
	started time.Time

	presolved *presolved
	result    Result
	// costs are those of the latest solution.
	costs []int64
	// optimal is set once the optimum is proven.
	optimal bool
	fault   error
}

func newAnswer(s *Solver, q Query, report func(Solution) bool) *answer {
	return &answer{Solver: s, query: q, report: report, levels: s.model.Levels(), started: time.Now()}
}

func (a *answer) find(ctx context.Context) (err error) {
	defer portfolio.Recover(&err)
	if a.presolved, err = a.prepare(ctx, a.query); err != nil {
		return err
	}
	q := a.presolved.query
	goal := tactic.Goal{Assumptions: q.Assumptions, Bound: q.Bound, Disposable: !a.options.Incremental}
	goal.Minimize = len(a.levels) > 0 && q.Mode != All && !q.IgnoreObjectives
	if q.Mode == Best || goal.Minimize {
		if err := a.optimize(ctx, &goal); err != nil || !a.optimal || q.Mode == Best {
			return err
		}
	}
	var listing portfolio.Listing
	switch q.Mode {
	case Brave:
		listing, err = a.team.Cover(ctx, goal, q.Candidates, a.deliver)
	case Cautious:
		negated := make([]model.Lit, len(q.Candidates))
		for i, l := range q.Candidates {
			negated[i] = l.Not()
		}
		listing, err = a.team.Cover(ctx, goal, negated, a.deliver)
	default:
		listing, err = a.team.Enumerate(ctx, goal, q.Project, a.deliver)
	}
	if a.fault != nil {
		return a.fault
	}
	a.result.Exhausted, a.result.Core = listing.Exhausted, a.presolved.originalCore(listing.Core)
	return err
}

// optimize finds a solution and minimises one priority after another. It
// leaves their optima in goal.
func (a *answer) optimize(ctx context.Context, goal *tactic.Goal) error {
	var best *tactic.Incumbent
	for {
		last := len(goal.Optima) >= len(a.levels)-1
		goal.Final = last && goal.Disposable && a.query.Mode == Best
		board, err := a.team.Pursue(ctx, *goal, best, a)
		if err != nil {
			return err
		}
		settled, dismissed, core := board.Outcome()
		switch best = board.Best(); {
		case a.fault != nil || !settled:
			return a.fault
		case best == nil:
			a.result.Exhausted, a.result.Core = true, a.presolved.originalCore(core)
			return nil
		case !goal.Minimize:
			return nil
		}
		goal.Optima = best.Costs[:len(goal.Optima)+1]
		a.result.Exhausted = last && a.query.Mode == Best
		if last || dismissed {
			a.optimal = !dismissed
			return nil
		}
	}
}

// deliver reports a solution of the presolved model, and returns whether to go on.
func (a *answer) deliver(values model.Assignment) bool {
	solution := Solution{Values: a.presolved.Restore(values), Optimal: a.optimal}
	for _, level := range a.levels {
		solution.Costs = append(solution.Costs, level.Cost(solution.Values))
	}
	if err := a.check(solution); err != nil {
		a.fault = &portfolio.Fault{Cause: "it found a wrong solution: " + err.Error()}
		return false
	}
	a.result.Solutions++
	a.costs = slices.Clone(solution.Costs)
	return a.report(solution)
}

func (a *answer) check(solution Solution) error {
	if err := a.model.Check(solution.Values); err != nil {
		return err
	}
	for i, l := range a.query.Assumptions {
		if !solution.Values.IsTrue(l) {
			return fmt.Errorf("assumption %d is false", i)
		}
	}
	if a.query.Bound != nil && slices.Compare(solution.Costs, a.query.Bound) > 0 {
		return fmt.Errorf("the costs %v exceed the bound", solution.Costs)
	}
	return nil
}

// Solution implements tactic.Observer.
func (a *answer) Solution(best *tactic.Incumbent, source string) bool {
	more := a.deliver(slices.Clone(best.Values))
	if a.fault == nil && !slices.Equal(a.costs, best.Costs) {
		a.fault, more = &portfolio.Fault{Cause: fmt.Sprintf("presolve changed the costs %v to %v", a.costs, best.Costs)}, false
	}
	a.progress(source)
	return more
}

// Bound implements tactic.Observer.
func (a *answer) Bound(priority int, lower int64, source string) {
	a.mutex.Lock()
	a.lowerBounds = append(slices.Clone(a.costs[:priority]), lower)
	a.mutex.Unlock()
	a.progress(source)
}

func (a *answer) progress(source string) {
	if a.options.OnProgress != nil && a.fault == nil {
		a.options.OnProgress(Progress{time.Since(a.started), slices.Clone(a.costs), slices.Clone(a.lowerBounds), source})
	}
}
