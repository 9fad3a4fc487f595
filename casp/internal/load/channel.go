package load

import (
	"slices"

	"github.com/clingcon-go/clingcon-go/casp/internal/kernel"
	"github.com/clingcon-go/clingcon-go/model"
)

// A conditional equation passes on bounds, which say little of variables whose values are
// names. These methods add clauses that pass on single values too.

// channelledValues is the largest domain that gets them, and channelClauses their most in a model.
const channelledValues, channelClauses = 32, 300_000

// isName reports whether x is an integer of a few values, which other constraints tell apart.
func (l *Loader) isName(x model.View) bool {
	const small = 1 << 40
	lo, hi, ok := l.Model.Bounds(x)
	return ok && max(-lo, hi) <= small && x.Coef != 0 && l.uses.named[x.Var] && !l.IsBoolean(x.Var) && l.Model.Domains[x.Var].Size() <= channelledValues
}

// channelEquation is for a linear constraint, under the present condition.
func (l *Loader) channelEquation(c model.Linear) {
	if c.Relation != model.Equal || len(c.Terms) != 2 || !l.isName(c.Terms[0]) || !l.isName(c.Terms[1]) || max(c.Bound, ^c.Bound) > greatestStride {
		return
	}
	if x, y := l.View(c.Terms[0]), l.View(c.Terms[1]); l.affordsChannel(l.S.Size(x) + l.S.Size(y)) {
		l.channel(x, y.Neg().Plus(c.Bound))
	}
}

// channelElement is for an element over variables. A value of the result also needs an entry that has it.
func (l *Loader) channelElement(c model.Element) {
	if !l.isName(c.Result) || slices.ContainsFunc(c.Array, func(x model.View) bool { return x.Coef != 0 && !l.isName(x) }) {
		return
	}
	s, index, result := l.S, l.View(c.Index), l.View(c.Result)
	positions := slices.Collect(s.ValuesWithin(index, 0, int64(len(c.Array)-1)))
	if s.Refuted() || !l.affordsChannel(2*uint64(len(positions))*s.Size(result)) {
		return
	}
	for _, i := range positions {
		s.Under(s.Equals(index, i), func() { l.channel(l.View(c.Array[i]), result) })
	}
	for _, v := range slices.Collect(s.Values(result)) {
		support := []kernel.Lit{s.Equals(result, v).Not()}
		for _, i := range positions {
			switch has := s.Equals(l.View(c.Array[i]), v); {
			case s.IsTrue(has):
				support = append(support, s.Equals(index, i))
			case !s.IsFalse(has):
				support = append(support, has)
			}
		}
		s.AddClause(support...)
	}
}

func (l *Loader) affordsChannel(clauses uint64) bool {
	if l.channelled+clauses > channelClauses {
		return false
	}
	l.channelled += clauses
	return true
}

// channel requires each of x and y to have any value that the other has.
func (l *Loader) channel(x, y kernel.View) {
	s := l.S
	for range 2 {
		for _, v := range slices.Collect(s.Values(x)) {
			s.AddClause(s.Equals(x, v).Not(), s.Equals(y, v))
		}
		x, y = y, x
	}
}
