package flatzinc

import (
	"slices"

	"github.com/clingcon-go/clingcon-go/model"
)

// A Set is a set variable, which has only Optional members, or a constant,
// which has only Fixed ones.
type Set struct {
	Fixed    model.Domain
	Optional model.Set
}

// has returns the literal that is true when value is a member.
func (s Set) has(value int64) model.Lit {
	if i, ok := slices.BinarySearch(s.Optional.Values, value); ok {
		return s.Optional.Has[i]
	}
	if s.Fixed.Contains(value) {
		return model.True
	}
	return model.False
}

// samples returns rising values that stand for all possible members of sets:
// each optional member, and the first of each run that the constants treat
// alike. A constant as large as 1..2^60 thus costs nothing.
func (c *Call) samples(sets ...Set) []int64 {
	for _, s := range sets {
		c.useMembers(uint64(len(s.Optional.Values)))
	}
	var values []int64
	hasFixed := slices.ContainsFunc(sets, func(s Set) bool { return !s.Fixed.Empty() })
	for _, s := range sets {
		for _, r := range s.Fixed {
			values = append(values, r.Lo, r.Hi+1)
		}
		for _, v := range s.Optional.Values {
			if values = append(values, v); hasFixed {
				values = append(values, v+1)
			}
		}
	}
	slices.Sort(values)
	return slices.DeleteFunc(slices.Compact(values), func(v int64) bool {
		c.d.work(c.line, 1)
		return !slices.ContainsFunc(sets, func(s Set) bool { return s.has(v) != model.False })
	})
}

func setIn(c *Call) {
	x := c.View(0)
	if c.arg(1).kind() == setConst {
		c.post(model.Member{X: x, Set: c.Domain(1)})
		return
	}
	s := c.Set(1)
	if x.Coef == 0 {
		c.postClause(s.has(x.Offset))
		return
	}
	universe := c.d.domain(c.d.universes[c.arg(1).payload()])
	c.m.Imply(c.condition, model.Member{X: x, Set: universe})
	lo, hi, _ := c.m.Bounds(x)
	possible := universe.Intersect(model.Interval(lo, hi))
	c.useMembers(possible.Size())
	for value := range possible.All() {
		differs, member := c.equals(x, value).Not(), s.has(value)
		c.m.Add(c.clause([]model.Lit{c.condition.Not(), differs, member}))
		if c.iff {
			c.m.Add(c.clause([]model.Lit{c.condition, differs, member.Not()}))
		}
	}
	c.settle()
}

func setCard(c *Call) {
	set, s := c.Set(0), c.newSum(equal)
	c.useMembers(uint64(len(set.Optional.Has)))
	for _, r := range set.Fixed {
		s.add(1, model.Const(r.Hi))
		s.add(1, model.Const(1-r.Lo))
	}
	for _, l := range set.Optional.Has {
		s.add(1, l.View())
	}
	s.add(-1, c.View(1))
	s.post()
}

func setsEqual(c *Call) {
	a, b := c.Set(0), c.Set(1)
	for _, v := range c.samples(a, b) {
		c.postXor(a.has(v), b.has(v).Not())
	}
}

func setsDiffer(c *Call) {
	a, b := c.Set(0), c.Set(1)
	var differences []model.Lit
	for _, v := range c.samples(a, b) {
		differences = append(differences, c.differ(a.has(v), b.has(v)))
	}
	c.postClause(differences...)
}

func (c *Call) subset(a, b Set) {
	for _, v := range c.samples(a, b) {
		c.postClause(a.has(v).Not(), b.has(v))
	}
}

// precedes returns the literal for a <= b, as sorted lists of members. At the
// least value that only one set has, that set comes first, unless the other
// one has no larger member and so has ended.
func (c *Call) precedes(a, b Set) model.Lit {
	result, aGoesOn, bGoesOn := model.True, model.False, model.False
	for _, v := range slices.Backward(c.samples(a, b)) {
		inA, inB := a.has(v), b.has(v)
		result = c.and(c.or(inA.Not(), inB, bGoesOn), c.or(inA, inB.Not(), aGoesOn.Not()), c.or(c.differ(inA, inB), result))
		aGoesOn, bGoesOn = c.or(inA, aGoesOn), c.or(inB, bGoesOn)
	}
	return result
}

// setOperation relates two sets and a result, member by member.
func setOperation(relate func(c *Call, a, b, result model.Lit)) builtin {
	return builtin{3, func(c *Call) {
		a, b, result := c.Set(0), c.Set(1), c.Set(2)
		for _, v := range c.samples(a, b, result) {
			relate(c, a.has(v), b.has(v), result.has(v))
		}
	}}
}

// postOr posts that result is the disjunction of a and b.
func (c *Call) postOr(a, b, result model.Lit) {
	c.postClause(a, b, result.Not())
	c.postClause(a.Not(), result)
	c.postClause(b.Not(), result)
}

func setElement(c *Call) {
	sets, result := c.Sets(1), c.Set(2)
	index := c.index(c.View(0), 1, len(sets))
	c.post(model.Member{X: index, Set: model.Interval(0, int64(len(sets))-1)})
	for _, v := range c.samples(append([]Set{result}, sets...)...) {
		c.d.work(c.line, len(sets))
		column := make([]model.View, len(sets))
		for i, s := range sets {
			column[i] = viewOf(s.has(v))
		}
		c.post(model.Element{Index: index, Array: column, Result: viewOf(result.has(v))})
	}
}
