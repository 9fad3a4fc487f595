package stable

import (
	"cmp"
	"encoding/binary"
	"slices"

	"github.com/clingcon-go/clingcon-go/casp/internal/kernel"
	"github.com/clingcon-go/clingcon-go/casp/internal/propagator/linear"
	"github.com/clingcon-go/clingcon-go/model"
)

// A term adds its weight to a sum when its literal is true.
type term struct {
	lit    kernel.Lit
	weight int64
}

// atLeast returns a literal that says that the terms, which it takes over,
// reach bound. It means nothing until [gates.postSums].
func (g *gates) atLeast(terms []term, bound int64) kernel.Lit {
	terms, bound = g.normalize(terms, max(bound, 0))
	if bound <= 0 {
		return kernel.True
	}
	total, least := int64(0), bound
	for i := range terms {
		terms[i].weight = min(terms[i].weight, bound)
		total, least = total+terms[i].weight, min(least, terms[i].weight)
	}
	start := len(g.stack)
	switch {
	case total < bound:
		return kernel.False
	case least == bound:
		for _, t := range terms {
			g.push(t.lit.Not())
		}
		return g.popAny(start)
	case total-least < bound:
		for _, t := range terms {
			g.push(t.lit)
		}
		return g.popAll(start)
	}

	key := binary.AppendVarint(nil, bound)
	for _, t := range terms {
		key = binary.AppendVarint(binary.AppendVarint(key, int64(t.lit)), t.weight)
	}
	l, ok := g.sums[string(key)]
	if !ok {
		l = g.kernel.NewBool()
		g.sums[string(key)] = l
		g.unposted = append(g.unposted, sumGate{l, terms, bound})
	}
	return l
}

// A sumGate is a literal that says that the terms reach the bound.
type sumGate struct {
	lit   kernel.Lit
	terms []term
	bound int64
}

// postSums posts the sums, each in the directions that its literal leaves open.
// Most are the bounds of a choice, of which one direction is left.
func (g *gates) postSums() {
	for _, gate := range g.unposted {
		terms, bound := g.normalize(gate.terms, gate.bound)
		g.kernel.Under(gate.lit.Not(), func() { g.postAtMost(terms, bound-1) })
		var total int64
		for i, t := range terms {
			terms[i].lit, total = t.lit.Not(), total+t.weight
		}
		g.kernel.Under(gate.lit, func() { g.postAtMost(terms, total-bound) })
	}
	g.unposted = nil
}

// maxPairwise is the most literals of which at most one may be true that get a
// clause for each pair. Those propagate fastest, and take quadratic room.
const maxPairwise = 32

func (g *gates) postAtMost(terms []term, bound int64) {
	breaksPairs := func(t term) bool { return t.weight > bound || t.weight <= bound/2 }
	if len(terms) > 1 && len(terms) <= maxPairwise && !slices.ContainsFunc(terms, breaksPairs) {
		for i, a := range terms {
			for _, b := range terms[:i] {
				g.kernel.AddClause(a.lit.Not(), b.lit.Not())
			}
		}
		return
	}
	var sum linear.Sum
	for _, t := range terms {
		sum.AddLit(t.weight, t.lit)
	}
	linear.Post(g.kernel, &sum, model.AtMost, bound)
}

// normalize leaves one term with a positive weight for each open Boolean.
func (g *gates) normalize(terms []term, bound int64) ([]term, int64) {
	slices.SortFunc(terms, func(a, b term) int { return cmp.Compare(a.lit, b.lit) })
	open := terms[:0]
	for _, t := range terms {
		last := len(open) - 1
		switch {
		case g.kernel.IsTrue(t.lit):
			bound -= t.weight
		case g.kernel.IsFalse(t.lit):
		case last < 0 || open[last].lit.Index() != t.lit.Index():
			open = append(open, t)
		case open[last].lit == t.lit:
			open[last].weight += t.weight
		default:
			// One of a literal and its negation is always true.
			sure := min(open[last].weight, t.weight)
			if t.weight > sure {
				open[last] = t
			}
			open[last].weight -= sure
			bound -= sure
		}
	}
	return slices.DeleteFunc(open, func(t term) bool { return t.weight == 0 }), bound
}
