package unbounded

import (
	"math"
	"slices"

	"github.com/clingcon-go/clingcon-go/internal/mir"
	"github.com/clingcon-go/clingcon-go/model"
)

// viewsOf returns a view for each integer of a sum, with the sign of its term.
func viewsOf(sum model.FloatSum) (views []model.View) {
	for _, t := range sum.Ints {
		if t.Coef > 0 {
			views = append(views, t.X)
		} else if t.Coef < 0 {
			views = append(views, t.X.Neg())
		}
	}
	return views
}

// space returns the bounds of the model's floats, and then those of its integers.
func (u *Variables) space() *mir.Space {
	s := &mir.Space{Floats: int32(len(u.m.Floats))}
	for _, r := range u.m.Floats {
		s.Lo, s.Hi = append(s.Lo, r.Lo), append(s.Hi, r.Hi)
	}
	for v := range model.Var(len(u.m.Domains)) {
		lo, hi := math.Inf(-1), math.Inf(1)
		if least := u.least(v.View()); max(least, -least) < 1<<53 {
			lo = float64(least)
		}
		if greatest := u.greatest(v.View()); max(greatest, -greatest) < 1<<53 {
			hi = float64(greatest)
		}
		s.Lo, s.Hi = append(s.Lo, lo), append(s.Hi, hi)
	}
	return s
}

// plain returns the row that a sum is at most a bound, or equal to it, over the columns of the space.
func (u *Variables) plain(sum model.FloatSum, bound float64, isEquation bool) *mir.Row {
	r := &mir.Row{Bound: bound, Equation: isEquation}
	for _, t := range sum.Floats {
		r.Terms = append(r.Terms, mir.Term{Column: int32(t.X), Coef: t.Coef})
	}
	for _, t := range sum.Ints {
		r.Terms = append(r.Terms,
			mir.Term{Column: int32(len(u.m.Floats)) + int32(t.X.Var), Coef: t.Coef * float64(t.X.Coef)},
			mir.Term{Column: int32(len(u.m.Floats)), Coef: t.Coef * float64(t.X.Offset)})
	}
	r.Terms = mir.Merged(r.Terms)
	return r
}

// inferFromRows closes the sides that the rows over floats bound.
func (u *Variables) inferFromRows() {
	const mostPasses = 8
	if !slices.ContainsFunc(u.m.Rows, func(r model.Row) bool { return slices.ContainsFunc(viewsOf(r.Sum), u.varies) }) {
		return
	}
	var rows []*mir.Row
	for _, r := range u.m.Rows {
		if r.If == model.True && r.Relation != model.NotEqual {
			rows = append(rows, u.plain(r.Sum, r.Bound, r.Relation == model.Equal))
		}
	}
	space := u.space()
	for pass, moved := 0, true; pass < mostPasses && moved; pass++ {
		moved = false
		for _, r := range rows {
			moved = space.Narrow(r) || moved
		}
		slices.Reverse(rows)
	}
	for v := range model.Var(len(u.m.Domains)) {
		if hi := space.Hi[space.Floats+int32(v)]; !math.IsInf(hi, 0) {
			u.atMost(v.View(), int64(hi))
		}
		if lo := space.Lo[space.Floats+int32(v)]; !math.IsInf(lo, 0) {
			u.atMost(v.View().Neg(), int64(-lo))
		}
	}
}

// relaxRow is [clamp.relax] for a row.
func (c clamp) relaxRow(r model.Row) {
	views := viewsOf(r.Sum)
	excuses := c.inexact(views...)
	switch {
	case excuses == nil:
		c.AddRow(r)
		return
	case r.Iff:
		r.Iff = false
		c.relaxRow(r)
		c.relaxRow(r.Negation())
		return
	case r.Relation == model.Equal:
		c.relaxRow(model.Row{Sum: r.Sum, Bound: r.Bound, If: r.If})
		c.relaxRow(model.Row{Sum: r.Sum.Neg(), Bound: -r.Bound, If: r.If})
		return
	case r.Relation != model.NotEqual:
		excuses = c.understated(negated(views)...)
	}
	r.If = c.applying(excuses, r.If)
	c.AddRow(r)
}

// better returns the row that a cost over floats is below some value, by more than the gap of an optimum.
func better(level model.Objective, cost float64) model.Row {
	const gap = 1e-6
	return model.Row{Sum: wholeSum(level), Bound: cost - gap*max(math.Abs(cost), 1)}
}

func wholeSum(level model.Objective) model.FloatSum {
	sum := model.FloatSum{Floats: level.Sum.Floats, Ints: slices.Clone(level.Sum.Ints)}
	for _, x := range level.Terms {
		sum.Ints = append(sum.Ints, model.IntTerm{Coef: 1, X: x})
	}
	return sum
}
