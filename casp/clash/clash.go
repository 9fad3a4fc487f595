// Package clash finds out why a model has no solution. The model's constraints
// come in groups, each of which holds while its selector is true; all others
// always hold. A clash is a set of groups that leaves no solution.
//
// One solver answers for all sets, under assumptions. It keeps what it learns, and
// its cores drop many groups at once.
package clash

import (
	"context"
	"errors"
	"slices"
	"time"

	"github.com/clingcon-go/clingcon-go/casp"
	"github.com/clingcon-go/clingcon-go/model"
)

// A Set is some groups, by their numbers in rising order.
type Set struct {
	Groups []int
	// Proven tells that it is as minimal, or as small, as was asked for. Else it is
	// the best that was found before the context ended.
	Proven bool
}

// A Verdict tells whether some groups can hold together.
type Verdict uint8

// The verdicts.
const (
	Unknown Verdict = iota
	Satisfiable
	Unsatisfiable
)

var errInexact = errors.New("rounding left some floats in doubt; scale the model, or raise its tolerance")

// A Finder searches one model.
type Finder struct {
	// Checks counts the sets that were tried.
	Checks int

	model     *model.Model
	selectors []model.Lit
	groupOf   map[model.Lit]int
	options   casp.Options
	lasting   *casp.Solver
	// patience is the time that a check gets at first.
	patience time.Duration
}

// New returns a finder for m, in which making a selector false may only add
// solutions. The objectives of m play no part.
func New(m *model.Model, selectors []model.Lit, options casp.Options) *Finder {
	plain := *m
	plain.Objectives, plain.Search.WarmStart, plain.Search.OnRestart = nil, nil, model.OnRestart{}
	options.FreeSearch, options.Incremental = true, false
	f := &Finder{model: &plain, selectors: selectors, groupOf: map[model.Lit]int{}, options: options, patience: time.Second / 2}
	for group, l := range selectors {
		f.groupOf[l] = group
	}
	options.Incremental = true
	f.lasting = casp.New(f.model, options)
	return f
}

// Select returns a copy of m with a selector for each of some groups, which list
// the numbers of their constraints. A constraint may be in one group.
func Select(m *model.Model, groups [][]int) (*model.Model, []model.Lit) {
	out := *m
	out.Domains, out.Constraints = slices.Clip(m.Domains), slices.Clone(m.Constraints)
	selectors := make([]model.Lit, len(groups))
	for group, members := range groups {
		selector := out.NewBool()
		for _, i := range members {
			written, condition := out.Constraints[i], selector
			if written.If != model.True {
				condition = out.NewBool()
				out.Imply(selector, model.Xor{Lits: []model.Lit{condition, written.If.Not()}})
			}
			out.Constraints[i] = model.Posted{Constraint: written.Constraint, If: condition, Iff: written.Iff && written.If != model.True}
		}
		selectors[group] = selector
	}
	return &out, selectors
}

func (f *Finder) all() []int {
	groups := make([]int, len(f.selectors))
	for i := range groups {
		groups[i] = i
	}
	return groups
}

// settings returns the literals that turn just some groups on, those for the others first.
func (f *Finder) settings(groups []int) []model.Lit {
	lits := make([]model.Lit, 0, len(f.selectors))
	for _, group := range without(f.all(), groups) {
		lits = append(lits, f.selectors[group].Not())
	}
	for _, group := range groups {
		lits = append(lits, f.selectors[group])
	}
	return lits
}

// check tells whether some groups can hold together, and if not, returns a clash
// among them. If the lasting solver runs out of patience, a new one gets as long:
// it keeps nothing and has no cores, but it has presolve and all tactics.
func (f *Finder) check(ctx context.Context, groups []int, patience time.Duration) (Verdict, []int, error) {
	f.Checks++
	settings := f.settings(groups)
	verdict, core, err := solveWithin(ctx, patience, f.lasting, settings)
	if verdict == Unsatisfiable {
		var clash []int
		for _, l := range core {
			if group, ok := f.groupOf[l]; ok {
				clash = append(clash, group)
			}
		}
		slices.Sort(clash)
		return verdict, clash, nil
	}
	if verdict != Unknown || err != nil || ctx.Err() != nil {
		return verdict, nil, err
	}
	fixed := *f.model
	fixed.Constraints = slices.Clip(fixed.Constraints)
	for _, l := range settings {
		fixed.Add(model.Clause{Lits: []model.Lit{l}})
	}
	verdict, _, err = solveWithin(ctx, patience, casp.New(&fixed, f.options), nil)
	return verdict, groups, err
}

// decide is check with all the time that it needs.
func (f *Finder) decide(ctx context.Context, groups []int) (Verdict, []int, error) {
	for patience := f.patience; ; patience *= 2 {
		if verdict, clash, err := f.check(ctx, groups, patience); verdict != Unknown || err != nil || ctx.Err() != nil {
			return verdict, clash, err
		}
	}
}

func solveWithin(ctx context.Context, patience time.Duration, solver *casp.Solver, assumptions []model.Lit) (Verdict, []model.Lit, error) {
	ctx, cancel := context.WithTimeout(ctx, patience)
	defer cancel()
	result, err := solver.Solve(ctx, casp.Query{Assumptions: assumptions}, func(casp.Solution) bool { return false })
	switch {
	case err != nil:
		return Unknown, nil, err
	case result.Solutions > 0:
		return Satisfiable, nil, nil
	case result.Inexact:
		return Unknown, nil, errInexact
	case result.Exhausted:
		return Unsatisfiable, result.Core, nil
	}
	return Unknown, nil, nil
}

// without returns the members of a that are not in b. Both are sorted.
func without(a, b []int) []int {
	return slices.DeleteFunc(slices.Clone(a), func(x int) bool { return contains(b, x) })
}

func contains(sorted []int, x int) bool {
	_, found := slices.BinarySearch(sorted, x)
	return found
}
