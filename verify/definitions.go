package verify

import (
	"fmt"
	"slices"

	"github.com/clingcon-go/clingcon-go/internal/proof"
	"github.com/clingcon-go/clingcon-go/model"
)

// define makes some variables, the first of which has a name. That is read last, so that no definition can speak of itself.
func (k *checker) define(name []byte, count int, values model.Domain) model.Var {
	if want := fmt.Sprint("x", len(k.numbers)); string(name) != want {
		k.fail("the next variable is %s", want)
	}
	for range count {
		k.numbers = append(k.numbers, k.newVariable(values))
	}
	return model.Var(len(k.variables) - count)
}

// totalStep defines an integer as a sum.
func (k *checker) totalStep() rule {
	name := k.keyword()
	var views []model.View
	for k.more() {
		views = append(views, k.view())
	}
	sum := k.atMost(views...)
	lo, hi := -sum.slack(k, 1).Saturated(), sum.slack(k, -1).Saturated()
	if max(-lo, hi) > model.MaxValue {
		k.fail("the sum can pass 2^62 in size")
		return nil
	}
	x := k.define(name, 1, model.Interval(lo, hi))
	if len(views) == 2 {
		k.ends[[2]model.View(views)] = x
	}
	return k.newLinear(append(views, x.Times(-1)), model.Equal, 0)
}

// bothStep defines a Boolean as a conjunction.
func (k *checker) bothStep() rule {
	name, a, b := k.keyword(), k.fact(), k.fact()
	x := k.define(name, 1, model.Interval(0, 1))
	k.detailOf(x).parts = []proof.Fact{a, b}
	return nogood{a, b, proof.AtMost(x, 0)}
}

// A choice says that one of some ways holds if its guard and its premises do.
// Each way has a Boolean, which is true just if the guard and the way hold.
type choice struct {
	guard    proof.Fact
	premises []proof.Fact
	first    model.Var
	// A way is stated by rows that all say the same. Each is at an even place, before its converse.
	ways [][]*linear
	// extents, unless nil, has for each way the start and the size of what comes first, and the start that follows.
	extents [][3]model.View
}

func (c *choice) apply(k *checker) bool {
	guard, isPossible := k.truth(c.guard), false
	for i := range c.ways {
		chosen := k.value((c.first + model.Var(i)).Lit())
		if chosen == isFalse {
			continue
		}
		fails := guard == isFalse || slices.ContainsFunc(c.rows(k, i), func(l *linear) bool { return l.isImpossible(k) })
		if chosen == isTrue && (fails || i%2 == 1 && c.excludesConverse(k, i)) {
			return true
		}
		isPossible = isPossible || !fails
	}
	return !isPossible && guard == isTrue && !slices.ContainsFunc(c.premises, func(f proof.Fact) bool { return k.truth(f) != isTrue })
}

// rows returns those of a way. The end of a box may get its variable after the choice was made.
func (c *choice) rows(k *checker, way int) []*linear {
	if c.extents != nil && len(c.ways[way]) == 1 && c.extents[way][1].Coef != 0 {
		if end, ok := k.ends[[2]model.View(c.extents[way][:2])]; ok {
			c.ways[way] = append(c.ways[way], k.atMost(end.View(), c.extents[way][2].Neg()))
		}
	}
	return c.ways[way]
}

func (c *choice) excludesConverse(k *checker, way int) bool {
	return k.value((c.first+model.Var(way-1)).Lit()) == isTrue && (c.extents == nil || k.lower(c.extents[way][1]) > -k.lower(c.extents[way-1][1]))
}

// citeConstraint reads the name of one of the model, or of one that a step has derived.
func (k *checker) citeConstraint() *constraint {
	c, ok := k.cite(k.line()).(*constraint)
	if !ok {
		k.fail("%s is no constraint", k.describe(k.cited))
		return newConstraint(model.Posted{Constraint: model.Clause{}})
	}
	return c
}

// sidesStep parts a disequality, or an equation whose condition is false, into less and greater.
func (k *checker) sidesStep() rule {
	name, c := k.keyword(), k.citeConstraint()
	guard, sum := c.If, c.sum
	if c.Iff && sum != nil && sum.relation == model.Equal {
		guard, sum = c.If.Not(), c.negation
	}
	if sum == nil || sum.relation != model.NotEqual {
		k.fail("%s is no disequality", k.describe(k.cited))
		return nil
	}
	return &choice{guard: proof.Holds(guard), first: k.define(name, 2, model.Interval(0, 1)), ways: [][]*linear{{sum.beyond(-1)}, {sum.beyond(1)}}}
}

// A box is one that a step names, which must be one of a constraint.
type box struct {
	present      proof.Fact
	origin, size []model.View
}

// isSame reports whether two views are alike, or fixed to one value.
func (k *checker) isSame(x, y model.View) bool {
	if x.Var == y.Var && x.Coef == y.Coef {
		return x.Offset == y.Offset
	}
	return k.isFixed(x) && k.isFixed(y) && k.lower(x) == k.lower(y)
}

// match returns, for each of some boxes, a different one of all that is the same.
func (k *checker) match(boxes []box, all []model.Box) (found []model.Box) {
	var used []int
	for _, b := range boxes {
		for i, other := range all {
			if !slices.EqualFunc(other.Origin, b.origin, k.isSame) || !slices.EqualFunc(other.Size, b.size, k.isSame) || slices.Contains(used, i) {
				continue
			}
			if own := k.resolve(proof.Holds(other.Present)); k.truth(own) == isTrue || k.truth(b.present) == isFalse || own == k.resolve(b.present) {
				found, used = append(found, other), append(used, i)
				break
			}
		}
	}
	if len(found) < len(boxes) {
		k.fail("a box is none of %s", k.describe(k.cited))
	}
	return found
}

// apartStep names the ways in which two boxes can be apart.
func (k *checker) apartStep() rule {
	name, c := k.keyword(), k.citeConstraint()
	all, _ := c.Constraint.(model.NoOverlap)
	boxes := k.match(k.boxes(), all.Boxes)
	if len(boxes) != 2 {
		k.fail("it takes two boxes")
		return nil
	}
	a, b := boxes[0], boxes[1]
	r := &choice{guard: proof.Holds(c.If), premises: []proof.Fact{proof.Holds(a.Present), proof.Holds(b.Present)}}
	for axis := range a.Origin {
		r.extents = append(r.extents, [3]model.View{a.Origin[axis], a.Size[axis], b.Origin[axis]}, [3]model.View{b.Origin[axis], b.Size[axis], a.Origin[axis]})
	}
	for _, e := range r.extents {
		r.ways = append(r.ways, []*linear{k.atMost(e[0], e[1], e[2].Neg())})
	}
	r.first = k.define(name, len(r.ways), model.Interval(0, 1))
	return r
}
