package portfolio

import (
	"context"
	"slices"

	"github.com/clingcon-go/clingcon-go/casp/internal/kernel"
	"github.com/clingcon-go/clingcon-go/casp/internal/load"
	"github.com/clingcon-go/clingcon-go/casp/internal/search"
	"github.com/clingcon-go/clingcon-go/casp/internal/tactic"
	"github.com/clingcon-go/clingcon-go/model"
)

// A Listing is how a walk over solutions ended.
type Listing struct {
	Exhausted bool
	// Core is set if there was no solution.
	Core []model.Lit
}

// listingPlan returns the plan for a walk over the solutions of a goal, which
// one kernel makes on its own.
func (t *Team) listingPlan(m *member, goal *tactic.Goal) search.Plan {
	plan := t.plainPlan(m.Searcher)
	plan.Assumptions = goal.Premises(m.Searcher)
	return plan
}

// Enumerate reports each solution of a goal once. Unless project is nil, only
// its variables tell solutions apart.
func (t *Team) Enumerate(ctx context.Context, goal tactic.Goal, project []model.Var, report Report) (Listing, error) {
	defer t.watch(ctx)()
	m, err := t.recruit(ctx, lead, false)
	if err != nil {
		return Listing{}, err
	}
	defer t.publish(m)
	var projected []load.Operand
	for _, v := range project {
		projected = append(projected, m.Operand(v.View()))
	}
	for v := 0; project == nil && v < len(t.model.Domains); v++ {
		projected = append(projected, m.Operand(model.Var(v).View()))
	}
	plan := t.listingPlan(m, &goal)
	e := m.Enumerate(plan, projected)
	defer e.Close()
	solutions := newTracker(m)
	hinted := goal.FromHint && m.WarmStart(plan)
	if hinted {
		if !report(solutions.read()) {
			return Listing{}, nil
		}
		e.Exclude()
	}
	for first := !hinted; ; first = false {
		outcome := e.Next()
		t.publish(m)
		switch {
		case outcome == search.Refuted && first:
			return Listing{true, goal.Core(m.Searcher)}, nil
		case outcome != search.Found || !report(solutions.read()):
			return Listing{Exhausted: outcome == search.Refuted}, nil
		}
	}
}

// Cover reports a solution of a goal, and then solutions that each make true
// one of the wanted literals that no earlier one did.
func (t *Team) Cover(ctx context.Context, goal tactic.Goal, wanted []model.Lit, report Report) (Listing, error) {
	defer t.watch(ctx)()
	m, err := t.recruit(ctx, lead, false)
	if err != nil {
		return Listing{}, err
	}
	s, plan, missing := m.S, t.listingPlan(m, &goal), m.Lits(wanted)
	// Each clause implies those before it, so one guard serves them all.
	guard := s.NewBool()
	plan.Assumptions = append(plan.Assumptions, kernel.Holds(guard))
	defer func() {
		s.Backtrack(0)
		s.AddClause(guard.Not())
	}()
	solutions := newTracker(m)
	for first := true; ; first = false {
		outcome := search.Found
		if !first || !goal.FromHint || !m.WarmStart(plan) {
			outcome = m.Dive(plan)
		}
		t.publish(m)
		switch {
		case outcome == search.Refuted && first:
			return Listing{true, goal.Core(m.Searcher)}, nil
		case outcome != search.Found || !report(solutions.read()):
			return Listing{Exhausted: outcome == search.Refuted}, nil
		}
		missing = slices.DeleteFunc(missing, s.IsTrue)
		s.Backtrack(0)
		s.AddClause(append(missing, guard.Not())...)
		for _, l := range missing {
			s.Prefer(l)
		}
	}
}
