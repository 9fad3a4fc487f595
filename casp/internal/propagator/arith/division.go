package arith

import (
	"cmp"
	"github.com/clingcon-go/clingcon-go/casp/internal/kernel"
	"github.com/clingcon-go/clingcon-go/casp/internal/propagator/linear"
	"github.com/clingcon-go/clingcon-go/internal/exact"
	"github.com/clingcon-go/clingcon-go/internal/proof"
	"github.com/clingcon-go/clingcon-go/model"
)

// tableWidth is the greatest width of a dividend whose remainder by a constant
// is looked up by value.
const tableWidth = 256

// Quotient requires x/y, rounded towards zero, to be q.
func Quotient(s *kernel.Poster, x, y, q kernel.View) {
	s.AddClause(s.Equals(y, 0).Not())
	if matchSigns(s, x, y, q); needsEvaluation(s, x, y, q) {
		postEvaluation(s, x, y, q, func(x, y int64) (int64, bool) { return x / cmp.Or(y, 1), y != 0 })
		return
	}
	x, y = magnitude(s, x), magnitude(s, y)
	// 0 <= x - q*y < y
	rest := leftOver(s, x, y, magnitude(s, q))
	linear.Post(s, rest.Negate(), model.AtMost, 0)
	linear.Post(s, rest.Negate().Add(-1, y), model.AtMost, -1)
}

// Remainder requires r to be what [Quotient] leaves over.
func Remainder(s *kernel.Poster, x, y, r kernel.View) {
	if d := s.Lower(y); s.IsFixed(y) && d != 0 && uint64(s.Upper(x)-s.Lower(x)) <= tableWidth {
		var cases []Case
		for v := range s.Values(x) {
			cases = append(cases, Case{s.Equals(x, v), kernel.Const(v % d)})
		}
		Select(s, cases, r)
		return
	}
	s.AddClause(s.Equals(y, 0).Not())
	s.AddClause(s.AtMost(x, -1), s.AtLeast(r, 0))
	s.AddClause(s.AtLeast(x, 1), s.AtMost(r, 0))
	if needsEvaluation(s, x, y, r) {
		postEvaluation(s, x, y, r, func(x, y int64) (int64, bool) { return x % cmp.Or(y, 1), y != 0 })
		return
	}
	x, y, r = magnitude(s, x), magnitude(s, y), magnitude(s, r)
	d := max(1, s.Lower(y))
	q := s.NewInt(model.Interval(0, s.Upper(x)/d))
	s.DefineBounds(q, func(v int64) proof.Fact { return s.Within(x, exact.SaturatingMul(v, d), proof.Infinity) })
	linear.Order(s, r, 1, y)
	rest := leftOver(s, x, y, q.View()).Add(-1, r)
	linear.Post(s, rest, model.AtMost, 0)
	linear.Post(s, rest.Negate(), model.AtMost, 0)
}

// needsEvaluation reports whether a division is beyond what a proof can follow of its sums.
func needsEvaluation(s *kernel.Poster, x, y, result kernel.View) bool {
	return s.HasProof() && (!s.IsFixed(y) || s.Lower(y) == 0 || x.Var.Index() == result.Var.Index())
}

// leftOver returns x - q*y, over natural numbers, for a q*y that is at most x.
func leftOver(s *kernel.Poster, x, y, q kernel.View) *linear.Sum {
	rest := new(linear.Sum).Add(1, x)
	if s.IsFixed(y) {
		return rest.Add(-s.Lower(y), q)
	}
	whole := s.NewInt(model.Interval(0, s.Upper(x))).View()
	naturalProduct(s, q, y, whole)
	return rest.Add(-1, whole)
}
