package presolve

import (
	"math"
	"slices"

	"github.com/clingcon-go/clingcon-go/model"
)

// mergeDuplicates finds constraints over the same operands. It drops those that
// another dominates, and equates the conditions of equal equivalences.
//
// The tables are keyed by hashes. Each match is verified, so a collision only
// loses a chance.
func (p *presolver) mergeDuplicates() {
	ceilings := p.findCeilings()
	twins := map[uint64]int32{}
	for i, c := range p.constraints {
		i := int32(i)
		if i%visitsPerCtxCheck == 0 && p.stopped() {
			return
		}
		if clause, ok := c.Constraint.(model.Clause); ok {
			p.mergeClause(i, clause, twins)
		} else if linear, ok := p.normalSum(i); ok {
			hash := hashTerms(linear.Terms)
			if !p.dominate(i, linear, hash, ceilings) && !limits(c, linear) {
				p.mergeSum(i, linear, hash, twins)
			}
		}
	}
}

// normalSum returns constraint i if it is normal and has several terms.
// Constraints on one variable become its own literals in the engine.
func (p *presolver) normalSum(i int32) (model.Linear, bool) {
	linear, ok := p.constraints[i].Constraint.(model.Linear)
	return linear, ok && p.progress[i].normal && len(linear.Terms) > 1
}

// limits reports whether c always bounds its sum.
func limits(c model.Posted, linear model.Linear) bool {
	return c.If == model.True && linear.Relation != model.NotEqual
}

func mix(x uint64) uint64 {
	x = (x + 1) * 0x9e3779b97f4a7c15
	x = (x ^ x>>32) * 0xd6e8feb86659fd93
	return x ^ x>>32
}

// hashTerms ignores the order of the terms, and negating them negates it.
func hashTerms(terms []model.View) uint64 {
	var hash uint64
	for _, x := range terms {
		hash += uint64(x.Coef) * mix(uint64(x.Var))
	}
	return hash
}

// proportion returns 1 if two normal sums are the same, -1 if one is the other
// negated, and else 0.
func (p *presolver) proportion(a, b []model.View) int64 {
	if len(a) != len(b) {
		return 0
	}
	for i, x := range a {
		p.about[x.Var].slot = int32(i + 1)
	}
	same, opposite := true, true
	for _, y := range b {
		slot := p.about[y.Var].slot
		same = same && slot != 0 && a[slot-1].Coef == y.Coef
		opposite = opposite && slot != 0 && a[slot-1].Coef == -y.Coef
	}
	for _, x := range a {
		p.about[x.Var].slot = 0
	}
	switch {
	case same:
		return 1
	case opposite:
		return -1
	}
	return 0
}

// A ceiling is the constraint that puts the least upper bound on a sum.
type ceiling struct {
	constraint int32
	bound      int64
}

func (p *presolver) findCeilings() map[uint64]ceiling {
	ceilings := map[uint64]ceiling{}
	offer := func(hash uint64, c ceiling, winsTies bool) {
		if old, ok := ceilings[hash]; !ok || c.bound < old.bound || c.bound == old.bound && winsTies {
			ceilings[hash] = c
		}
	}
	for i, c := range p.constraints {
		if linear, ok := p.normalSum(int32(i)); ok && limits(c, linear) {
			hash, equation := hashTerms(linear.Terms), linear.Relation == model.Equal
			offer(hash, ceiling{int32(i), linear.Bound}, equation)
			if equation {
				offer(-hash, ceiling{int32(i), -linear.Bound}, true)
			}
		}
	}
	return ceilings
}

// ceilingOf returns the bound that a constraint other than i puts on sign times
// the terms, or MaxInt64.
func (p *presolver) ceilingOf(i int32, terms []model.View, sign int64, found ceiling, ok bool) int64 {
	if !ok || found.constraint == i {
		return math.MaxInt64
	}
	other, ok := p.normalSum(found.constraint)
	if !ok {
		return math.MaxInt64
	}
	switch proportion := p.proportion(terms, other.Terms); {
	case proportion == sign:
		return other.Bound
	case proportion == -sign && other.Relation == model.Equal:
		return -other.Bound
	}
	return math.MaxInt64
}

// dominate settles constraint i by the bounds that others put on its sum, or
// joins it with its converse into an equation. It reports whether it did.
func (p *presolver) dominate(i int32, linear model.Linear, hash uint64, ceilings map[uint64]ceiling) bool {
	above, hasAbove := ceilings[hash]
	below, hasBelow := ceilings[-hash]
	hi := p.ceilingOf(i, linear.Terms, 1, above, hasAbove)
	lo := -p.ceilingOf(i, linear.Terms, -1, below, hasBelow)
	c := p.constraints[i]
	holds, known := decide(linear, lo, hi)
	switch {
	case p.log != nil && (!known || !holds || c.Iff):
		return false // a proof follows only the dropping of a constraint
	case known:
		p.constraints[i] = p.settle(c, holds)
	case c.If == model.True && linear.Relation == model.AtMost && lo == linear.Bound:
		linear.Relation = model.Equal
		p.constraints[i].Constraint, p.constraints[below.constraint] = linear, removed
		p.enqueue(i)
	default:
		return false
	}
	p.counts[duplicates]++
	return true
}

// mergeSum merges constraint i into an earlier one that says the same.
func (p *presolver) mergeSum(i int32, linear model.Linear, hash uint64, twins map[uint64]int32) {
	c := p.constraints[i]
	sign := int64(1)
	if int64(hash) < 0 {
		sign, hash = -1, -hash
	}
	own := orient(c, linear, sign)
	key := mix(mix(hash+uint64(own.relation)) + uint64(own.bound))
	if !c.Iff {
		key += mix(uint64(c.If))
	}
	j, ok := twins[key]
	if !ok {
		twins[key] = i
		return
	}
	if other, ok := p.normalSum(j); ok {
		proportion := p.proportion(linear.Terms, other.Terms)
		twin := orient(p.constraints[j], other, sign*proportion)
		if proportion != 0 && own.comparison == twin.comparison {
			p.mergeTwin(i, own.condition, twin.condition)
		}
	}
}

// A statement is a posted linear constraint, told in terms of its sum or the
// negation of it, so that equal ones look alike.
type statement struct {
	comparison
	condition model.Lit
}

type comparison struct {
	relation     model.Relation
	bound        int64
	atLeast, iff bool
}

func orient(c model.Posted, linear model.Linear, sign int64) statement {
	s := statement{comparison{relation: linear.Relation, bound: sign * linear.Bound, iff: c.Iff}, c.If}
	s.atLeast = sign < 0 && linear.Relation == model.AtMost
	switch {
	case c.Iff && s.atLeast:
		s.atLeast, s.bound, s.condition = false, s.bound-1, c.If.Not()
	case c.Iff && s.relation == model.NotEqual:
		s.relation, s.condition = model.Equal, c.If.Not()
	}
	return s
}

func (p *presolver) mergeClause(i int32, clause model.Clause, twins map[uint64]int32) {
	var key uint64
	for _, l := range clause.Lits {
		key += mix(uint64(l))
	}
	c := p.constraints[i]
	if c.Iff {
		key = ^key
	}
	j, ok := twins[key]
	if !ok {
		twins[key] = i
		return
	}
	twin := p.constraints[j]
	if other, ok := twin.Constraint.(model.Clause); ok && twin.Iff == c.Iff &&
		slices.Equal(slices.Sorted(slices.Values(clause.Lits)), slices.Sorted(slices.Values(other.Lits))) {
		p.mergeTwin(i, c.If, twin.If)
	}
}

// mergeTwin removes constraint i, if it can make do with the condition of an
// equal constraint that stays.
func (p *presolver) mergeTwin(i int32, own, twin model.Lit) {
	if own == twin || p.constraints[i].Iff && p.log == nil && p.equate(own, twin) {
		p.constraints[i] = removed
		p.counts[duplicates]++
	}
}
