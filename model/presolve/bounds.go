package presolve

import (
	"github.com/clingcon-go/clingcon-go/internal/exact"
	"github.com/clingcon-go/clingcon-go/model"
)

// propagateBounds narrows the variables of p.sum, which must hold.
func (p *presolver) propagateBounds() {
	s := &p.sum
	if s.Relation == model.NotEqual {
		return
	}
	// No term can rise from its least value by more than rise, or fall from its
	// greatest by more than fall.
	rise, fall := s.Bound-s.lo, s.hi-s.lo
	if s.Relation == model.Equal {
		fall = s.hi - s.Bound
	}
	for _, x := range s.Terms {
		lo, hi := p.bounds(x.Var)
		size := exact.Abs(x.Coef)
		if size*(hi-lo) <= min(rise, fall) {
			continue
		}
		up, down := rise/size, fall/size
		if x.Coef < 0 {
			up, down = down, up
		}
		p.restrictBounds(x.Var, hi-down, lo+up)
	}
}

// propagateWideBounds does the same for a sum that is too large to normalize.
// An unbounded variable so gets the bounds that let its sums use 64 bits.
func (p *presolver) propagateWideBounds(c model.Linear) {
	if c.Relation != model.NotEqual {
		p.propagateWideAtMost(c, 1)
	}
	if c.Relation == model.Equal {
		p.propagateWideAtMost(c, -1)
	}
}

// propagateWideAtMost narrows by sign*sum <= sign*bound.
func (p *presolver) propagateWideAtMost(c model.Linear, sign int64) {
	var slack exact.Sum
	slack.AddProduct(sign, c.Bound)
	for _, x := range c.Terms {
		least, greatest := p.bounds(x.Var)
		if sign*x.Coef < 0 {
			least = greatest
		}
		slack.AddProduct(-sign*x.Coef, least)
		slack.Add(-sign * x.Offset)
	}
	if slack.Negative() {
		p.refute()
		return
	}
	// A variable that occurs with both signs may have moved since the slack was
	// taken, which only makes the bound that is found for it weaker.
	for _, x := range c.Terms {
		if x.Coef == 0 {
			continue
		}
		quotient, _ := slack.FloorDiv(exact.Abs(x.Coef))
		steps, fits := quotient.Int64()
		switch lo, hi := p.bounds(x.Var); {
		case !fits:
		case sign*x.Coef > 0:
			p.restrictBounds(x.Var, lo, exact.SaturatingAdd(lo, steps))
		default:
			p.restrictBounds(x.Var, exact.SaturatingAdd(hi, -steps), hi)
		}
	}
}

func (p *presolver) simplifyMember(c model.Posted, member model.Member) model.Posted {
	x := p.renameView(member.X)
	d := p.domains[x.Var]
	p.ticks += int64(len(d) + len(member.Set))
	inside := d.Intersect(preimage(x, member.Set))
	switch {
	case inside.Empty() || inside.Size() == d.Size():
		return p.settle(c, !inside.Empty())
	case c.If == model.True:
		p.restrict(x.Var, inside)
		return removed
	case c.If == model.False:
		p.restrict(x.Var, inside.Complement())
		return removed
	case x != member.X:
		c.Constraint = model.Member{X: x, Set: member.Set}
	}
	return c
}
