package presolve

import (
	"slices"

	"github.com/clingcon-go/clingcon-go/model"
)

// trim takes the parts that no longer matter out of a global constraint that must hold.
func (p *presolver) trim(c model.Constraint) model.Constraint {
	switch c := c.(type) {
	case model.Distinct:
		return p.trimDistinct(c)
	case model.Maximum:
		return p.trimMaximum(c)
	case model.Cumulative:
		return p.trimCumulative(c)
	case model.NoOverlap:
		c.Boxes = without(p, c.Boxes, func(b model.Box) bool { return p.literal(b.Present) == model.False })
		return c
	case model.Table:
		return p.trimTable(c)
	}
	return c
}

// without is [slices.DeleteFunc] on a copy, if there is anything to delete.
func without[T any](p *presolver, items []T, isIdle func(T) bool) []T {
	p.ticks += int64(len(items))
	if !slices.ContainsFunc(items, isIdle) {
		return items
	}
	p.counts[globalsRewritten]++
	return slices.DeleteFunc(slices.Clone(items), isIdle)
}

// trimTable drops the impossible rows. Long tables often share theirs, so they keep them until half are such.
func (p *presolver) trimTable(c model.Table) model.Constraint {
	const long = 1000
	isIdle, idle := func(row []int64) bool { return !p.admits(c.Views, row) }, 0
	for _, row := range c.Rows {
		if isIdle(row) {
			idle++
		}
	}
	if p.ticks += int64(len(c.Rows)); idle > 0 && (len(c.Rows) < long || 2*idle >= len(c.Rows)) {
		c.Rows = without(p, c.Rows, isIdle)
	}
	return c
}

// admits reports whether each value lies within the bounds of its view.
func (p *presolver) admits(views []model.View, values []int64) bool {
	for i, x := range views {
		if lo, hi := p.viewBounds(x); values[i] < lo || values[i] > hi {
			return false
		}
	}
	return true
}

// trimDistinct takes the values of fixed views from the domains of the others.
func (p *presolver) trimDistinct(c model.Distinct) model.Constraint {
	var taken []int64
	var open []model.View
	for _, x := range c.Views {
		if lo, hi := p.viewBounds(x); lo != hi {
			open = append(open, x)
		} else if !c.Except.Contains(lo) {
			taken = append(taken, lo)
		}
	}
	used := model.Values(taken...)
	// Holes in the domains of many views would cost more than a few idle ones.
	if len(open) == len(c.Views) || len(open) > len(c.Views)/2 || used.Size() < uint64(len(taken)) {
		return c
	}
	left := used.Complement()
	for _, x := range open {
		p.restrictView(x, left)
	}
	p.counts[globalsRewritten]++
	return model.Distinct{Views: open, Except: c.Except}
}

// trimMaximum drops the arguments that can never pass one with the greatest lower bound.
func (p *presolver) trimMaximum(c model.Maximum) model.Constraint {
	var highest model.View
	floor := -model.MaxValue - 1
	for _, x := range c.Args {
		if lo, _ := p.viewBounds(x); lo > floor {
			highest, floor = x, lo
		}
	}
	c.Args = without(p, c.Args, func(x model.View) bool { _, hi := p.viewBounds(x); return hi <= floor && x != highest })
	return c
}

// trimCumulative drops the tasks that use nothing.
func (p *presolver) trimCumulative(c model.Cumulative) model.Constraint {
	c.Tasks = without(p, c.Tasks, func(t model.Task) bool {
		shortest, longest := p.viewBounds(t.Duration)
		least, most := p.viewBounds(t.Demand)
		return min(shortest, least) >= 0 && min(longest, most) == 0
	})
	return c
}

// asLine restates a lookup in constants that lie on a line, for the indices that are left.
func (p *presolver) asLine(c model.Element) (equation model.Linear, ok bool) {
	const small = 1 << 30
	first, last := p.viewBounds(c.Index)
	if first < 0 || first >= last || last >= int64(len(c.Array)) {
		return equation, false
	}
	slope := c.Array[first+1].Offset - c.Array[first].Offset
	for i := first; i <= last; i++ {
		if x := c.Array[i]; x.Coef != 0 || max(x.Offset, -x.Offset) > small || x.Offset != c.Array[first].Offset+slope*(i-first) {
			return equation, false
		}
	}
	if max(c.Index.Coef, -c.Index.Coef, c.Index.Offset, -c.Index.Offset) > small {
		return equation, false
	}
	line := model.View{Var: c.Index.Var, Coef: slope * c.Index.Coef, Offset: slope*(c.Index.Offset-first) + c.Array[first].Offset}
	return model.Linear{Terms: []model.View{line, c.Result.Neg()}, Relation: model.Equal}, true
}
