package linear

import (
	"github.com/clingcon-go/clingcon-go/casp/internal/kernel"
	"github.com/clingcon-go/clingcon-go/internal/exact"
)

const (
	// pairWidth is the greatest width for which x != y is a clause for each value.
	pairWidth = 12
	// valueWidth is the greatest width for which a disequality removes single
	// values; a wider one is a choice between less and greater.
	valueWidth = 500
)

// postNonZero requires the normal sum to differ from 0.
func (strength Strength) postNonZero(s *kernel.Poster, sum *Sum) {
	if l, ok := sum.asEquality(s); ok {
		s.AddClause(l.Not())
		return
	}
	q := sum.inequality(s)
	slack, excess := q.margins(s)
	var widest uint64
	for _, t := range q.terms {
		widest = max(widest, uint64(s.High(t.x)-s.Low(t.x)))
	}
	switch {
	case slack.Negative() || excess.Negative():
	case slack.Compare(0) == 0:
		strength.postNegative(s, sum.Negate())
		sum.Negate()
	case excess.Compare(0) == 0:
		strength.postNegative(s, sum)
	case strength < Bounds || widest > valueWidth || len(q.lits) > 0 || slack.Compare(roomy) > 0 || excess.Compare(roomy) > 0:
		strength.postEitherSide(s, sum)
	case len(q.terms) == 2 && widest <= pairWidth:
		q.postUnequalPair(s)
	default:
		postUnequal(s, q)
	}
}

func (strength Strength) postNegative(s *kernel.Poster, sum *Sum) {
	sum.constant.Add(1)
	strength.postNonPositive(s, sum)
	sum.constant.Add(-1)
}

func (strength Strength) postEitherSide(s *kernel.Poster, sum *Sum) {
	less := s.NewBool()
	greater, condition, author := less.Not(), s.Condition(), s.Author()
	if condition != kernel.True {
		greater = s.NewBool()
	}
	if s.HasProof() {
		sides := s.Proof().Sides(author)
		if author = sides.Line; condition != kernel.True {
			s.DefineBool(greater, sides.Var+1)
		}
		s.DefineBool(less, sides.Var)
	}
	s.By(author, func() {
		if condition != kernel.True {
			s.AddClause(less, greater)
		}
		s.Unconditionally(func() {
			for _, side := range []kernel.Lit{less, greater} {
				if condition != kernel.True {
					s.AddClause(side.Not(), condition)
				}
				s.Under(side, func() { strength.postNegative(s, sum) })
				sum.Negate()
			}
		})
	})
}

func (q *inequality) postUnequalPair(s *kernel.Poster) {
	x, y := q.terms[0], q.terms[1]
	for v, hi := s.Low(x.x), s.High(x.x); v <= hi; v++ {
		rest := q.bound
		rest.AddProduct(-x.coef, v)
		if w, divides := rest.FloorDiv(y.coef); divides && s.Contains(y.x.View(), w.Saturated()) {
			s.AddClause(s.Equals(x.x.View(), v).Not(), s.Equals(y.x.View(), w.Saturated()).Not())
		}
	}
}

// An unequal propagates condition -> terms != bound once at most one term is
// open. Its margins fit in 62 bits, so sums that overflow on the way wrap back.
type unequal struct {
	s         *kernel.Pruner
	terms     []term
	bound     int64
	condition kernel.Lit
}

func postUnequal(s *kernel.Poster, q inequality) {
	p := &unequal{s: &s.Pruner, terms: q.terms, condition: s.Condition()}
	p.bound, _ = q.bound.Int64()
	var id kernel.ID
	s.Unconditionally(func() { id = s.Register(p, kernel.Cheap, len(p.terms)) })
	s.OnTrue(p.condition, id)
	for _, t := range p.terms {
		s.OnFixed(t.x.View(), id)
		if x := t.x.View(); s.EqualityLiterals(x) < int(s.High(t.x)-s.Low(t.x)-1) {
			for v := s.Low(t.x) + 1; v < s.High(t.x); v++ {
				s.Equals(x, v)
			}
		}
	}
}

// Propagate implements kernel.Propagator.
func (p *unequal) Propagate() bool {
	s := p.s
	if s.IsFalse(p.condition) {
		return true
	}
	var open term
	gap := p.bound // the bound less the least sum
	for _, t := range p.terms {
		if s.Low(t.x) != s.High(t.x) {
			if open.coef != 0 {
				return true
			}
			open = t
		}
		gap -= t.coef * s.Low(t.x)
	}
	if open.coef == 0 {
		return gap != 0 || s.SetTrue(p.condition.Not(), p.becauseFixed(open))
	}
	x, v := open.x.View(), exact.SaturatingAdd(s.Low(open.x), gap/open.coef)
	if !s.IsTrue(p.condition) || gap%open.coef != 0 || !s.Contains(x, v) {
		return true
	}
	s.Because(p.condition)
	return s.SetTrue(s.Equals(x, v).Not(), p.becauseFixed(open))
}

func (p *unequal) becauseFixed(except term) kernel.Reason {
	for _, t := range p.terms {
		if t != except {
			p.s.BecauseFixed(t.x.View())
		}
	}
	return p.s.Stored()
}
