// Package clash finds out why a model has no solution. The model's constraints
// come in groups, each of which holds while its selector is true; all others
// always hold. A clash is a set of groups that leaves no solution.
package clash

import (
	"cmp"
	"context"
	"slices"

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

// A Finder searches one model.
type Finder struct {
	model     *model.Model
	selectors []model.Lit
	// weights has what it costs to lose each group.
	weights []int64
	options casp.Options
	// whole answers for any groups. It is made on first use.
	whole *judge
}

// New returns a finder for m, in which making a selector false may only add
// solutions. The objectives of m play no part. Without weights, each group has 1.
func New(m *model.Model, selectors []model.Lit, weights []int64, options casp.Options) *Finder {
	plain := *m
	plain.Objectives, plain.Search.WarmStart, plain.Search.OnRestart = nil, nil, model.OnRestart{}
	options.FreeSearch, options.Incremental, options.OnProgress = true, false, nil
	options.RelativeGap, options.AbsoluteGap = 0, 0
	if weights == nil {
		weights = slices.Repeat([]int64{1}, len(selectors))
	}
	return &Finder{model: &plain, selectors: selectors, weights: weights, options: options}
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

// decide tells whether some groups can hold together, and if not, returns a clash among them.
func (f *Finder) decide(ctx context.Context, groups []int) (_ Verdict, _ []int, err error) {
	if f.whole == nil {
		if f.whole, err = f.newJudge(ctx, f.all()); f.whole == nil {
			return Unknown, nil, err
		}
	}
	for patience := firstPatience; ; patience *= 2 {
		if verdict, clash, err := f.whole.check(ctx, groups, patience); verdict != Unknown || err != nil || ctx.Err() != nil {
			return verdict, clash, err
		}
	}
}

// without returns the members of a that are not in b. Both are sorted.
func without(a, b []int) []int {
	return slices.DeleteFunc(slices.Clone(a), func(x int) bool { return contains(b, x) })
}

func contains[T cmp.Ordered](sorted []T, x T) bool {
	_, found := slices.BinarySearch(sorted, x)
	return found
}
