package linear

import (
	"slices"

	"github.com/clingcon-go/clingcon-go/casp/internal/kernel"
	"github.com/clingcon-go/clingcon-go/internal/exact"
)

// narrowWidth is the greatest width of a variable for which an inequality with
// one other variable is cheaper as a clause for each value.
const narrowWidth = 3

// postSimply posts q as clauses or differences, which need no propagator, and
// reports whether it has such a form.
func (q *inequality) postSimply(s *kernel.Poster, excess int64) bool {
	switch {
	case len(q.terms) == 0:
		return q.postClause(s, excess)
	case len(q.terms) == 1 && len(q.lits) == 1:
		q.postCase(s, kernel.True, 0, 0, q.terms[0])
		q.postCase(s, q.lits[0].lit, q.lits[0].weight, 1, q.terms[0])
		return true
	case len(q.terms) != 2 || q.terms[0].x.Index() == q.terms[1].x.Index():
		return false
	case len(q.lits) == 0:
		return q.postNarrow(s, q.terms[0], q.terms[1]) || q.postNarrow(s, q.terms[1], q.terms[0]) || q.postDifferences(s)
	}
	return len(q.lits) == 1 && s.Condition() == kernel.True && q.postDifferences(s)
}

// postClause handles the case that any one false literal is enough.
func (q *inequality) postClause(s *kernel.Poster, excess int64) bool {
	if excess > roomy || slices.ContainsFunc(q.lits, func(w weighted) bool { return w.weight < excess }) {
		return false
	}
	clause := make([]kernel.Lit, len(q.lits))
	for i, w := range q.lits {
		clause[i] = w.lit.Not()
	}
	s.AddClause(clause...)
	return true
}

// postCase bounds t for the case that l is true and the rest of the sum is coef*value.
func (q *inequality) postCase(s *kernel.Poster, l kernel.Lit, coef, value int64, t term) {
	room := q.bound
	room.AddProduct(-coef, value)
	limit, _ := room.FloorDiv(t.coef)
	if fact := s.Leq(t.x.View(), limit.Saturated()); s.IsTrue(l) {
		s.Require(fact)
	} else {
		s.AddClause(l.Not(), s.Name(fact))
	}
}

func (q *inequality) postNarrow(s *kernel.Poster, narrow, other term) bool {
	lo, hi := s.Low(narrow.x), s.High(narrow.x)
	if uint64(hi-lo) > narrowWidth {
		return false
	}
	for v := lo; v <= hi; v++ {
		q.postCase(s, s.AtLeast(narrow.x.View(), v), narrow.coef, v, other)
	}
	return true
}

// postDifferences handles x + y <= bound, with at most one literal besides.
func (q *inequality) postDifferences(s *kernel.Poster) bool {
	x, y, bound := q.terms[0], q.terms[1], q.bound.Saturated()
	fits := func(v int64) bool { return exact.Abs(v) <= kernel.MaxOffset }
	if x.coef != 1 || y.coef != 1 || !fits(bound) {
		return false
	}
	for _, w := range q.lits {
		offset := exact.SaturatingAdd(w.weight, -bound)
		if !fits(offset) {
			return false
		}
		s.Under(w.lit, func() { s.AddDifference(x.x, offset, y.x.Neg()) })
	}
	if exact.SaturatingAdd(s.High(x.x), s.High(y.x)) > bound {
		s.AddDifference(x.x, -bound, y.x.Neg())
	}
	return true
}
