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
	Best   model.Assignment
	Floats []float64
	// Listed tells that it listed all solutions, and Extent is then the greatest [Variables.Extent] among them.
	Listed bool
	Extent int64
	// Given are the literals that it took to be true.
	Given []model.Lit
}

// A Refuter reports whether it has proven that a model has no solution.
type Refuter func(*model.Model) bool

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
func (u *Variables) Effect(ctx context.Context, s Search, refute Refuter) Effect {
	switch {
	case !u.HasCut():
		return None
	case u.lossy:
		return Possible
	case u.refuted:
		return None
	}
	given := model.New()
	for _, l := range s.Given {
		given.Add(model.Clause{Lits: []model.Lit{l}})
	}
	levels := u.m.Levels()
	if s.Best == nil || s.Listed || len(levels) == 0 {
		if u.remainder(given).isEmpty(ctx, s.Extent, refute) {
			return None
		}
		return Possible
	}
	for _, level := range levels {
		wanted, isRefuted := *given, false
		wanted.Constraints, wanted.Rows = slices.Clone(given.Constraints), slices.Clone(given.Rows)
		if cost := level.Cost(s.Best); level.Sum.IsEmpty() {
			wanted.Add(model.Linear{Terms: level.Terms, Bound: cost - 1})
			given.Add(model.Linear{Terms: level.Terms, Relation: model.Equal, Bound: cost})
		} else {
			wanted.AddRow(better(level, level.FloatCost(s.Best, s.Floats)))
			given.AddRow(model.Row{Sum: wholeSum(level), Bound: level.FloatCost(s.Best, s.Floats)})
		}
		rest := u.remainder(&wanted)
		if len(level.Terms) == 1 && level.Sum.IsEmpty() {
			isRefuted = rest.least(level.Terms[0]) >= level.Cost(s.Best)
		}
		if !isRefuted && !rest.isEmpty(ctx, 0, refute) {
			if u.ranOut(level, s.Best) {
				return Reached
			}
			return Possible
		}
	}
	return None
}

// remainder returns the variables of a copy of the model with the constraints and rows of another.
// What a unit clause turns on holds there without a condition, and so can give bounds.
func (u *Variables) remainder(more *model.Model) *Variables {
	all, isTrue := slices.Concat(u.m.Constraints, more.Constraints), map[model.Lit]bool{model.True: true}
	for _, p := range all {
		if c, ok := p.Constraint.(model.Clause); ok && p.If == model.True && len(c.Lits) == 1 {
			isTrue[c.Lits[0]] = true
		}
	}
	rest := New(u.bare())
	for _, r := range slices.Concat(u.m.Rows, more.Rows) {
		if isTrue[r.If] {
			r.If = model.True
		}
		rest.m.AddRow(r)
	}
	for _, p := range all {
		if isTrue[p.If] {
			rest.m.Add(p.Constraint)
		} else if p.Iff || !isTrue[p.If.Not()] {
			rest.m.Constraints = append(rest.m.Constraints, p)
		}
	}
	for x, v := range u.open {
		if v.isOpen() {
			rest.open[x] = &openVariable{below: v.below, above: v.above}
		}
	}
	return rest
}

// isEmpty reports whether the model is proven to have no solution in the integers, given
// that it has none within the cut. Listed ones, of up to extent in size, do not count.
func (u *Variables) isEmpty(ctx context.Context, extent int64, refute Refuter) bool {
	if u.Infer(ctx) != nil {
		return false
	}
	if u.refuted {
		return true
	}
	needy := u.mayNeedLargeValues(extent)
	return len(needy) == 0 || refute(u.clamped(needy))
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
			if groups.Find(int(v)) == groups.Find(int(x.Var)) && u.Extent([]model.Var{v}, best) > far {
				return true
			}
		}
	}
	return false
}
