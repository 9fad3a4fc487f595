package clash

import (
	"context"
	"errors"
	"slices"
	"time"

	"github.com/clingcon-go/clingcon-go/casp"
	"github.com/clingcon-go/clingcon-go/model"
	"github.com/clingcon-go/clingcon-go/model/presolve"
)

// firstPatience is the time that a check gets at first.
const firstPatience = time.Second

var errInexact = errors.New("rounding left some floats in doubt; scale the model, or raise its tolerance")

// A judge answers for the subsets of some groups, on a model that was presolved without the
// others. Its solver keeps what it learns, and its cores drop many groups at once.
type judge struct {
	*Finder
	groups    []int
	presolved *presolve.Result
	lasting   *casp.Solver
}

// newJudge returns nil, and no error, if ctx ends.
func (f *Finder) newJudge(ctx context.Context, groups []int) (*judge, error) {
	var frozen []model.Var
	var off []model.Lit
	for group, l := range f.selectors {
		if contains(groups, group) {
			frozen = append(frozen, l.Var())
		} else {
			off = append(off, l.Not())
		}
	}
	if err := f.model.Validate(); err != nil {
		return nil, err
	}
	presolved, err := presolve.Run(ctx, given(f.model, off), casp.DefaultOptions().Presolve, frozen)
	if ctx.Err() != nil {
		return nil, nil
	} else if err != nil {
		return nil, err
	}
	options := f.options
	options.Incremental = true
	return &judge{f, groups, presolved, casp.New(presolved.Model, options)}, nil
}

// given returns a copy of m in which some literals are true.
func given(m *model.Model, lits []model.Lit) *model.Model {
	fixed := *m
	fixed.Constraints = slices.Clip(fixed.Constraints)
	for _, l := range lits {
		fixed.Add(model.Clause{Lits: []model.Lit{l}})
	}
	return &fixed
}

func (j *judge) selector(group int) model.Lit { return j.presolved.Lit(j.selectors[group]) }

// check is [Finder.decide] for a while. If the lasting solver runs out of patience, a new
// one gets as long: it keeps nothing and has no cores, but it has all tactics.
func (j *judge) check(ctx context.Context, groups []int, patience time.Duration) (Verdict, []int, error) {
	var settings []model.Lit
	for _, group := range without(j.groups, groups) {
		settings = append(settings, j.selector(group).Not())
	}
	for _, group := range groups {
		settings = append(settings, j.selector(group))
	}
	verdict, core, err := j.solveWithin(ctx, patience, j.lasting, settings)
	if verdict == Unsatisfiable {
		slices.Sort(core)
		return verdict, slices.DeleteFunc(slices.Clone(groups), func(group int) bool { return !contains(core, j.selector(group)) }), nil
	}
	if verdict == Unknown && err == nil && ctx.Err() == nil {
		verdict, _, err = j.solveWithin(ctx, patience, casp.New(given(j.presolved.Model, settings), j.options), nil)
	}
	return verdict, groups, err
}

func (j *judge) solveWithin(ctx context.Context, patience time.Duration, solver *casp.Solver, assumptions []model.Lit) (Verdict, []model.Lit, error) {
	ctx, cancel := context.WithTimeout(ctx, patience)
	defer cancel()
	result, err := solver.Solve(ctx, casp.Query{Assumptions: assumptions}, nil)
	switch {
	case err != nil:
		return Unknown, nil, err
	case result.Solutions > 0:
		if err := j.model.CheckContext(ctx, j.presolved.Restore(result.Last.Values)); ctx.Err() != nil {
			return Unknown, nil, nil
		} else if err != nil {
			return Unknown, nil, &casp.Fault{Cause: "presolve let a wrong solution through: " + err.Error()}
		}
		return Satisfiable, nil, nil
	case result.Inexact:
		return Unknown, nil, errInexact
	case result.Exhausted:
		return Unsatisfiable, result.Core, nil
	}
	return Unknown, nil, nil
}
