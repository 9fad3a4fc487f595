package casp

import (
	"cmp"
	"context"
	"errors"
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
	// ctx is that of the query, for the checks that the search calls back.
	ctx     context.Context
	query   Query
	report  func(Solution) bool
	levels  []model.Objective
	started time.Time
	// callbacks runs report and OnProgress.
	callbacks relay

	presolved *presolved
	result    Result
	// costs are those of the latest solution.
	costs []int64
	// level is the index of the priority that is being minimised.
	level int
	// optimal is set once the optimum is proven.
	optimal bool
	// unchecked is set once a solution was held back, so that what the search has
	// proven of it does not count.
	unchecked bool
	fault     error
}

func newAnswer(s *Solver, q Query, report func(Solution) bool) *answer {
	return &answer{Solver: s, query: q, report: report, levels: s.model.Levels(), started: time.Now()}
}

func (a *answer) find(ctx context.Context) (err error) {
	defer portfolio.Recover(&err)
	a.ctx = ctx
	if a.presolved, err = a.prepare(ctx, a.query); err != nil {
		return err
	}
	q := a.presolved.query
	if a.team.AllowAll(); q.Limit != nil {
		a.team.Allow(q.Limit.Conflicts, q.Limit.Restarts, q.Limit.Ticks)
	}
	goal := tactic.Goal{Assumptions: q.Assumptions, Bound: q.Bound, FromHint: true, Disposable: !a.isLasting()}
	goal.Minimize = len(a.levels) > 0 && q.Mode != All && !q.IgnoreObjectives
	if q.Mode <= All && !a.presolved.Model.Search.OnRestart.IsEmpty() {
		return a.steer(ctx, goal)
	}
	if q.Mode == Best || goal.Minimize {
		if err := a.optimize(ctx, &goal); err != nil || !a.optimal || q.Mode == Best {
			return err
		}
	}
	var listing portfolio.Listing
	walk := &walk{answer: a}
	switch q.Mode {
	case Brave:
		listing, err = a.team.Cover(ctx, goal, q.Candidates, walk.visit)
	case Cautious:
		negated := make([]model.Lit, len(q.Candidates))
		for i, l := range q.Candidates {
			negated[i] = l.Not()
		}
		listing, err = a.team.Cover(ctx, goal, negated, walk.visit)
	default:
		listing, err = a.team.Enumerate(ctx, goal, q.Project, walk.visit)
	}
	if a.fault != nil {
		return a.fault
	}
	a.result.Exhausted, a.result.Core = listing.Exhausted, a.presolved.originalCore(listing.Core)
	return err
}

// steer leaves the search to the model's [model.OnRestart].
func (a *answer) steer(ctx context.Context, goal tactic.Goal) error {
	distinct := a.presolved.query.Project
	if a.query.Mode == All && distinct == nil {
		distinct = allVariables(a.presolved.Model)
	}
	listing, err := a.team.Steer(ctx, goal, distinct, func(found model.Assignment) bool {
		values := a.presolved.restore(found)
		floats, isUnbounded := a.team.Floats()
		a.result.Unbounded = isUnbounded
		more := !isUnbounded && a.checked(a.presolved.integers.CheckContext(ctx, values)) && a.deliver(values, a.costsOf(values), floats)
		a.progress("on_restart")
		return more
	})
	a.result.Exhausted, a.result.Core = listing.Exhausted, a.presolved.originalCore(listing.Core)
	return cmp.Or(a.fault, err)
}

// optimize finds a solution and minimises one priority after another. It
// leaves their optima in goal.
func (a *answer) optimize(ctx context.Context, goal *tactic.Goal) error {
	var best *tactic.Incumbent
	for isProven := true; ; {
		last := len(goal.Optima) >= len(a.levels)-1
		goal.Final = last && goal.Disposable && a.query.Mode == Best
		a.level = len(goal.Optima)
		board, err := a.team.Pursue(ctx, *goal, best, a)
		if err != nil {
			return err
		}
		goal.FromHint = false
		settled, dismissed, core := board.Outcome()
		switch best = board.Best(); {
		case a.fault != nil || a.unchecked || a.result.Unbounded || !settled && (dismissed || ctx.Err() != nil || !a.isWithinGap()):
			return a.fault
		case best == nil:
			a.result.Exhausted, a.result.Core = true, a.presolved.originalCore(core)
			return nil
		case !goal.Minimize:
			return nil
		}
		goal.Optima, isProven = best.Costs[:len(goal.Optima)+1], isProven && settled && !a.presolved.isDoubted()
		a.result.Exhausted = last && isProven && a.query.Mode == Best
		if last || dismissed {
			a.optimal = isProven && !dismissed
			return nil
		}
	}
}

// checked reports whether a solution has passed its check, which ended with err.
func (a *answer) checked(err error) bool {
	if err != nil && !errors.Is(err, a.ctx.Err()) && !errors.Is(err, errInexact) {
		a.fault = &Fault{Cause: "it found a wrong solution: " + err.Error()}
	}
	a.unchecked = a.unchecked || err != nil
	return !a.unchecked
}

// deliver reports a solution that has passed the model check, and returns whether to go on.
func (a *answer) deliver(values model.Assignment, costs []int64, floats []float64) bool {
	found := Solution{Values: values, Costs: slices.Clone(costs), Optimal: a.optimal}
	if !a.checked(a.checkQuery(values, costs)) || a.presolved.split != nil && !a.checked(a.complete(&found, floats)) {
		return false
	}
	a.result.Solutions++
	a.result.Last, a.costs = found, append(a.costs[:0], found.Costs...)
	if a.report == nil {
		return true
	}
	more := false
	a.callbacks.call(func() { more = a.report(a.result.Last) })
	return more
}

func (a *answer) teamFloats() []float64 {
	floats, _ := a.team.Floats()
	return floats
}

func (a *answer) checkQuery(values model.Assignment, costs []int64) error {
	for i, l := range a.query.Assumptions {
		if !values.IsTrue(l) {
			return fmt.Errorf("assumption %d is false", i)
		}
	}
	if a.query.Bound != nil && slices.Compare(costs, a.query.Bound) > 0 {
		return fmt.Errorf("the costs %v exceed the bound", costs)
	}
	return nil
}

func (a *answer) costsOf(values model.Assignment) (costs []int64) {
	for _, level := range a.levels {
		costs = append(costs, level.Cost(values))
	}
	return costs
}

// Solution implements tactic.Observer.
func (a *answer) Solution(best *tactic.Incumbent, source string) bool {
	if a.result.Unbounded = best.IsUnbounded; best.IsUnbounded {
		return false
	}
	values := a.presolved.restore(best.Values)
	more := a.checked(a.presolved.integers.CheckContext(a.ctx, values)) && a.deliver(values, a.costsOf(values), best.Floats)
	if !a.unchecked && a.presolved.split == nil && !slices.Equal(a.costs, best.Costs) {
		a.fault, more = &Fault{Cause: fmt.Sprintf("presolve changed the costs %v to %v", a.costs, best.Costs)}, false
	}
	a.progress(source)
	return more
}

// Bound implements tactic.Observer.
func (a *answer) Bound(priority int, lower int64, source string) {
	if a.unchecked || a.presolved.isDoubted() {
		return
	}
	known := bounds{LowerBounds: append(slices.Clone(a.costs[:priority]), lower)}
	if a.presolved.split != nil {
		known.FloatBounds = append(slices.Clone(a.result.Last.FloatCosts[:priority]), a.floatBound(priority, lower))
	}
	a.mutex.Lock()
	a.bounds = known
	a.mutex.Unlock()
	a.progress(source)
}

func (a *answer) progress(source string) {
	if a.fault != nil || a.unchecked {
		return
	}
	if a.options.OnProgress != nil {
		p := Progress{
			Elapsed: time.Since(a.started), Source: source, Costs: slices.Clone(a.costs), FloatCosts: slices.Clone(a.result.Last.FloatCosts),
			LowerBounds: slices.Clone(a.bounds.LowerBounds), FloatBounds: slices.Clone(a.bounds.FloatBounds),
		}
		a.callbacks.call(func() { a.options.OnProgress(p) })
	}
	if a.isWithinGap() {
		a.team.Stop()
	}
}
