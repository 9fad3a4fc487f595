package clash

import (
	"context"
	"slices"

	"github.com/clingcon-go/clingcon-go/casp"
	"github.com/clingcon-go/clingcon-go/model"
)

// seeds are the sets of groups that are still worth a check.
type seeds struct {
	model  *model.Model
	solver *casp.Solver
	// has tells, for each group, whether a seed has it.
	has []model.Lit
	// forbidden lists, for each group, the known clashes that it is in.
	forbidden [][][]int
}

func newSeeds(groups int) *seeds {
	s := &seeds{model: model.New(), forbidden: make([][][]int, groups)}
	var members []model.View
	for range groups {
		l := s.model.NewBool()
		s.has, members = append(s.has, l), append(members, l.View())
	}
	s.model.Minimize(0, members...)
	options := casp.DefaultOptions()
	options.Incremental = true
	s.solver = casp.New(s.model, options)
	return s
}

// requireAny leaves the seeds that have one of some groups.
func (s *seeds) requireAny(groups []int) {
	var clause model.Clause
	for _, group := range groups {
		clause.Lits = append(clause.Lits, s.has[group])
	}
	s.model.Add(clause)
}

// forbid leaves the seeds that lack a group of a clash.
func (s *seeds) forbid(clash []int) {
	var clause model.Clause
	for _, group := range clash {
		clause.Lits, s.forbidden[group] = append(clause.Lits, s.has[group].Not()), append(s.forbidden[group], clash)
	}
	s.model.Add(clause)
}

func (s *seeds) solve(ctx context.Context, q casp.Query) (chosen []bool, result casp.Result, err error) {
	result, err = s.solver.Solve(ctx, q, func(solution casp.Solution) bool {
		chosen = chosen[:0]
		for _, l := range s.has {
			chosen = append(chosen, solution.Values.IsTrue(l))
		}
		return true
	})
	return chosen, result, err
}

// largest returns a seed to which no group can be added.
func (s *seeds) largest(ctx context.Context) (seed []int, found bool, err error) {
	chosen, result, err := s.solve(ctx, casp.Query{IgnoreObjectives: true})
	if result.Solutions == 0 || err != nil {
		return nil, false, err
	}
	whole := func(clash []int) bool {
		return !slices.ContainsFunc(clash, func(group int) bool { return !chosen[group] })
	}
	for group := range chosen {
		if !chosen[group] {
			chosen[group] = true
			chosen[group] = !slices.ContainsFunc(s.forbidden[group], whole)
		}
	}
	return members(chosen), true, nil
}

// smallest returns a seed of the fewest groups.
func (s *seeds) smallest(ctx context.Context) (seed []int, found bool, err error) {
	chosen, result, err := s.solve(ctx, casp.Query{})
	return members(chosen), result.Solutions > 0 && result.Exhausted && err == nil, err
}

func members(chosen []bool) (groups []int) {
	for group, isChosen := range chosen {
		if isChosen {
			groups = append(groups, group)
		}
	}
	return groups
}
