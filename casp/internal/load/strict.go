package load

import (
	"github.com/clingcon-go/clingcon-go/casp/internal/kernel"
	"github.com/clingcon-go/clingcon-go/casp/internal/propagator/linear"
	"github.com/clingcon-go/clingcon-go/internal/exact"
	"github.com/clingcon-go/clingcon-go/model"
)

// ranks has, for a variable, the first distinct constraint that has it plus an offset.
type ranks map[model.Var]rank

type rank struct {
	constraint int
	view       model.View
}

// orderStrictly uses that distinct views cannot tie: all comparisons of two of
// them say the same or the opposite, and so share one literal. It marks the
// constraints that this settles.
func (l *Loader) orderStrictly(constraints []model.Posted, settled []bool) {
	known := findRanks(constraints)
	before := map[[2]model.View]kernel.Lit{}
	for i := 0; i < len(constraints) && len(known) > 0 && !l.S.Refuted(); i++ {
		p := constraints[i]
		x, y, ok := known.compared(p)
		if !ok || settled[i] {
			continue
		}
		order, made := before[[2]model.View{x, y}]
		if !made {
			if p.Iff {
				order = l.Lit(p.If)
			} else {
				order = l.S.NewBool()
			}
			before[[2]model.View{x, y}], before[[2]model.View{y, x}] = order, order.Not()
			l.uses.comparisons[x.Var]++
			l.uses.comparisons[y.Var]++
			l.S.Under(order, func() { linear.Order(l.poster, l.View(x), 1, l.View(y)) })
			l.S.Under(order.Not(), func() { linear.Order(l.poster, l.View(y), 1, l.View(x)) })
		}
		switch settled[i] = true; {
		case !p.Iff:
			l.S.AddClause(l.Lit(p.If).Not(), order)
		case p.If.Negated():
			l.Bind(p.If.Var(), order.Not())
		default:
			l.Bind(p.If.Var(), order)
		}
	}
}

// isOrdering reports whether c has many views, whose order matters more than their
// values. A literal for each value would then slow every move of a bound.
func (l *Loader) isOrdering(c model.Distinct) bool {
	comparisons := 0
	for _, x := range c.Views {
		comparisons += l.uses.comparisons[x.Var]
	}
	return len(c.Views) > l.policy.Ordered && comparisons >= 2*len(c.Views) && c.Except.Empty()
}

func findRanks(constraints []model.Posted) ranks {
	found := ranks{}
	for i, p := range constraints {
		c, ok := p.Constraint.(model.Distinct)
		if !ok || p.If != model.True || !c.Except.Empty() {
			continue
		}
		for _, x := range c.Views {
			if _, known := found[x.Var]; !known && x.Coef == 1 {
				found[x.Var] = rank{i, x}
			}
		}
	}
	return found
}

// compared returns two distinct views, if p has a condition and says no more than that x is less than y.
func (r ranks) compared(p model.Posted) (x, y model.View, ok bool) {
	c, ok := p.Constraint.(model.Linear)
	if !ok || p.If == model.True || c.Relation != model.AtMost || len(c.Terms) != 2 {
		return x, y, false
	}
	if x, y = c.Terms[0], c.Terms[1]; x.Coef < 0 {
		x, y = y, x
	}
	a, xRanked := r[x.Var]
	b, yRanked := r[y.Var]
	if !xRanked || !yRanked || a.constraint != b.constraint || x.Var == y.Var || x.Coef != 1 || y.Coef != -1 {
		return x, y, false
	}
	var gap exact.Sum
	gap.Add(c.Bound)
	gap.Add(a.view.Offset)
	for _, offset := range [...]int64{x.Offset, y.Offset, b.view.Offset} {
		gap.Add(-offset)
	}
	return a.view, b.view, gap.Compare(0) == 0 || gap.Compare(-1) == 0
}
