package unbounded

import (
	"context"
	"slices"

	"github.com/clingcon-go/clingcon-go/model"
)

// An Effect is what the cut may have done to the result of a finished search.
type Effect uint8

const (
	// None means that the result holds for all integers.
	None Effect = iota
	// Possible means that larger values might change it.
	Possible
	// Reached means that the objective improved until a variable ran out of range.
	Reached
)

// A Search is a finished search of the model.
type Search struct {
	// Best is its last solution, or nil.
	Best model.Assignment
	// Extent, if it listed all solutions, is the greatest [Variables.Extent] among them.
	Extent int64
}

// Extent returns the greatest size of a value under a, among those of vars that lack a bound.
func (u *Variables) Extent(vars []model.Var, a model.Assignment) (extent int64) {
	for _, v := range vars {
		if u.open[v].isOpen() {
			extent = max(extent, a[v], -a[v])
		}
	}
	return extent
}

// Effect judges a search, which claims that some remainder of the problem has no
// solution: all of it, the better solutions, or those that were not listed.
func (u *Variables) Effect(ctx context.Context, s Search) Effect {
	if u.refuted || len(u.Names()) == 0 {
		return None
	}
	levels := u.m.Levels()
	if s.Best == nil || len(levels) == 0 {
		return u.effectOn(ctx, nil, s.Extent)
	}
	var optima []model.Posted
	for _, level := range levels {
		cost := level.Cost(s.Best)
		better := model.Posted{Constraint: model.Linear{Terms: level.Terms, Bound: cost - 1}}
		if u.effectOn(ctx, append(optima, better), 0) != None {
			if u.ranOut(level, s.Best) {
				return Reached
			}
			return Possible
		}
		optima = append(optima, model.Posted{Constraint: model.Linear{Terms: level.Terms, Relation: model.Equal, Bound: cost}})
	}
	return None
}

// effectOn judges the claim that the model has no solution with some more constraints.
func (u *Variables) effectOn(ctx context.Context, more []model.Posted, extent int64) Effect {
	rest := New(&model.Model{Domains: slices.Clone(u.m.Domains), Constraints: slices.Concat(u.m.Constraints, more)})
	for x, v := range u.open {
		if v.isOpen() {
			rest.open[x] = &openVariable{below: v.below, above: v.above}
		}
	}
	if rest.Infer(ctx) != nil {
		return Possible
	}
	if rest.refuted || slices.ContainsFunc(more, rest.violated) || rest.hasSmallSolutions(extent) {
		return None
	}
	return Possible
}

// violated reports whether the bounds alone put the sum of p above its bound.
func (u *Variables) violated(p model.Posted) bool {
	c := p.Constraint.(model.Linear)
	return len(c.Terms) == 1 && u.least(c.Terms[0]) > c.Bound
}

// far is a size that a search reaches only by running away. It is well below the
// cut, since a power may overshoot that by many digits in one step.
const far = 1 << 48

// ranOut reports whether an objective without a lower bound is tied, through
// unbounded variables, to one that is far out.
func (u *Variables) ranOut(objective model.Objective, best model.Assignment) bool {
	groups := u.groups()
	for _, x := range objective.Terms {
		if u.least(x) != -infinity {
			continue
		}
		for v := range u.open {
			if groups.find(v) == groups.find(x.Var) && u.Extent([]model.Var{v}, best) > far {
				return true
			}
		}
	}
	return false
}
