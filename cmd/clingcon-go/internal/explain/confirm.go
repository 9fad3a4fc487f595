package explain

import (
	"context"
	"slices"

	"github.com/clingcon-go/clingcon-go/casp/clash"
	"github.com/clingcon-go/clingcon-go/cmd/clingcon-go/internal/fznsolve"
	"github.com/clingcon-go/clingcon-go/flatzinc"
	"github.com/clingcon-go/clingcon-go/model"
)

// A secondOpinion confirms for a file what was proven of its model, which may lack
// solutions where an integer has no bounds or a float is rounded. It reads the file
// anew with only the groups in question, so that their bounds and rows count.
type secondOpinion struct {
	*explainer
	path     string
	groups   *groups
	grouping clash.Grouping
	needless bool
}

// clashes reports whether some groups, in rising order, are proven to leave no solution.
func (s *secondOpinion) clashes(ctx context.Context, members []int) bool {
	return s.refutes(ctx, func(*model.Model) (guards []model.Lit) {
		guards = slices.Repeat([]model.Lit{model.False}, len(s.groups.selectors))
		for _, i := range append(s.grouping.Constraints(members), s.grouping.Hard...) {
			guards[i] = model.True
		}
		return guards
	})
}

// mustDrop reports whether it is proven that groups of as much weight as these must go.
func (s *secondOpinion) mustDrop(ctx context.Context, lost []int) bool {
	return s.refutes(ctx, func(m *model.Model) []model.Lit {
		guards, dropped := slices.Repeat([]model.Lit{model.True}, len(s.groups.selectors)), model.Linear{Bound: -1}
		for _, group := range lost {
			dropped.Bound += s.grouping.Weights[group]
		}
		for group, weight := range s.grouping.Weights {
			if weight > dropped.Bound {
				continue
			}
			guard := m.NewBool()
			dropped.Terms = append(dropped.Terms, guard.Not().Times(weight))
			for _, i := range s.grouping.Members[group] {
				guards[i] = guard
			}
		}
		m.Add(dropped)
		return guards
	})
}

// refutes reports whether the file has no solution with a guard for each group. If it cannot tell, it warns.
func (s *secondOpinion) refutes(ctx context.Context, guardsIn func(*model.Model) []model.Lit) bool {
	if s.needless {
		return true
	}
	var renamed map[model.Lit]model.Lit
	item := -1
	problem, err := s.Read(ctx, s.path, func(m *model.Model, _ flatzinc.Item) model.Lit {
		if renamed == nil {
			renamed = map[model.Lit]model.Lit{model.True: model.True}
			for group, guard := range guardsIn(m) {
				renamed[s.groups.selectors[group]] = guard
			}
		}
		// A file that has grown meanwhile must not cause a panic.
		if item++; item >= len(s.groups.guards) {
			return model.False
		}
		return renamed[s.groups.guards[item]]
	})
	var outcome fznsolve.Outcome
	found := false
	if err == nil {
		problem.Goal, problem.Hierarchical, problem.Assumptions = flatzinc.Satisfy, false, nil
		problem.Model.Objectives, problem.Model.Search = nil, model.Search{}
		outcome, _ = fznsolve.New(problem, s.Engine).Solve(ctx, false, func(fznsolve.Solution) bool { found = true; return false })
	}
	if outcome.Exhausted && !found {
		return true
	}
	if s.Warnings = append(s.Warnings, outcome.Warnings...); outcome.Warnings == nil {
		s.Warnings = append(s.Warnings, "there is no verdict, since it may depend on an assumed range or on rounding")
	}
	return false
}
