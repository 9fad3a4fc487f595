package linear

import (
	"slices"

	"github.com/clingcon-go/clingcon-go/casp/internal/kernel"
	"github.com/clingcon-go/clingcon-go/internal/exact"
	"github.com/clingcon-go/clingcon-go/model"
)

// A Strength is how much a linear constraint infers, as in the paper's
// Algorithms 5 and 6.
type Strength uint8

// The strengths; each includes those before it.
const (
	// Conflicts only detects violations.
	Conflicts Strength = iota + 1
	// Conditions falsifies the condition of a constraint that cannot hold.
	Conditions
	// Bounds prunes bounds.
	Bounds
	// Weakened spends spare slack on weaker reasons.
	Weakened
)

// Post requires sum to stand in the relation to bound, under the solver's
// present condition, which it falsifies as soon as that cannot hold.
func Post(s *kernel.Poster, sum *Sum, relation model.Relation, bound int64) {
	Weakened.Post(s, sum, relation, bound)
}

// Order requires x + gap <= y.
func Order(s *kernel.Poster, x kernel.View, gap int64, y kernel.View) {
	Post(s, new(Sum).Add(1, x).Add(-1, y), model.AtMost, -gap)
}

// Equate requires x = y.
func Equate(s *kernel.Poster, x, y kernel.View) {
	Post(s, new(Sum).Add(1, x).Add(-1, y), model.Equal, 0)
}

// Post is the package's [Post] at a given strength.
func (strength Strength) Post(s *kernel.Poster, sum *Sum, relation model.Relation, bound int64) {
	if s.Refuted() {
		return
	}
	sum.constant.AddProduct(bound, -1)
	sum.normalize(s)
	switch relation {
	case model.AtMost:
		strength.postNonPositive(s, sum)
	case model.Equal:
		strength.postZero(s, sum)
	default:
		strength.postNonZero(s, sum)
	}
	sum.constant.Add(bound)
}

func (strength Strength) postZero(s *kernel.Poster, sum *Sum) {
	if l, ok := sum.asEquality(s); ok {
		s.AddClause(l)
		return
	}
	for range 2 {
		strength.postNonPositive(s, sum)
		sum.Negate()
	}
}

// asEquality returns the literal that says sum = 0, if the normal sum has one.
func (e *Sum) asEquality(s *kernel.Poster) (kernel.Lit, bool) {
	quotient, divides := e.constant.Neg().FloorDiv(e.gcd())
	switch value := quotient.Saturated(); {
	case !divides:
		return kernel.False, true
	case len(e.terms)+len(e.lits) > 1:
		return 0, false
	case len(e.terms) == 1:
		return s.Equals(e.terms[0].x.View(), value), true
	case len(e.lits) == 1 && value == 1:
		return e.lits[0].lit, true
	case len(e.lits) == 1 && value == 0:
		return e.lits[0].lit.Not(), true
	case value == 0:
		return kernel.True, true
	}
	return kernel.False, true
}

// AsLiteral returns the literal that says that sum stands in the relation to
// bound, if the sum has at most one open variable.
func AsLiteral(s *kernel.Poster, sum *Sum, relation model.Relation, bound int64) (kernel.Lit, bool) {
	sum.constant.AddProduct(bound, -1)
	defer sum.constant.Add(bound)
	sum.normalize(s)
	if len(sum.terms)+len(sum.lits) > 1 {
		return 0, false
	}
	if relation != model.AtMost {
		l, _ := sum.asEquality(s)
		if relation == model.NotEqual {
			l = l.Not()
		}
		return l, true
	}
	quotient, _ := sum.constant.Neg().FloorDiv(sum.gcd())
	switch limit := quotient.Saturated(); {
	case len(sum.terms) == 1:
		return s.AtMost(sum.terms[0].x.View(), limit), true
	case limit < 0:
		return kernel.False, true
	case limit == 0 && len(sum.lits) == 1:
		return sum.lits[0].lit.Not(), true
	}
	return kernel.True, true
}

// An inequality is terms + lits <= bound, with positive factors that have no
// common divisor.
type inequality struct {
	terms []term
	lits  []weighted
	bound exact.Sum
}

// inequality returns the normal sum e <= 0, in slices of its own.
func (e *Sum) inequality(s *kernel.Poster) inequality {
	// Posting the other half of an equality may have assigned literals, and
	// without those the factors may have a greater divisor.
	if slices.ContainsFunc(e.lits, func(w weighted) bool { return !s.IsOpen(w.lit) }) {
		e.normalizeLits(s)
	}
	g := e.gcd()
	q := inequality{terms: slices.Clone(e.terms), lits: slices.Clone(e.lits), bound: e.constant.Neg()}
	for i := range q.terms {
		q.terms[i].coef /= g
	}
	for i := range q.lits {
		q.lits[i].weight /= g
	}
	if g > 1 {
		q.bound, _ = q.bound.FloorDiv(g)
	}
	return q
}

// margins returns how far the least sum is below the bound, and how far the
// greatest is above it.
func (q *inequality) margins(s *kernel.Poster) (slack, excess exact.Sum) {
	slack, excess = q.bound, q.bound.Neg()
	for _, t := range q.terms {
		slack.AddProduct(-t.coef, s.Low(t.x))
		excess.AddProduct(t.coef, s.High(t.x))
	}
	for _, w := range q.lits {
		excess.Add(w.weight)
	}
	return slack, excess
}

// roomy is the size of margin up to which 64-bit arithmetic is safe.
const roomy = 1 << 61

// postNonPositive picks the cheapest form for the normal sum <= 0.
func (strength Strength) postNonPositive(s *kernel.Poster, sum *Sum) {
	q := sum.inequality(s)
	slack, excess := q.margins(s)
	switch {
	case slack.Negative():
		s.AddClause()
	case excess.Compare(0) <= 0:
	case len(q.terms) == 1 && len(q.lits) == 0:
		s.Require(s.Leq(q.terms[0].x.View(), q.bound.Saturated()))
	case strength == Weakened && q.postSimply(s, excess.Saturated()):
	case slack.Compare(roomy) > 0 || excess.Compare(roomy) > 0:
		postHuge(s, q)
	default:
		postSlack(s, q, slack.Saturated(), strength)
	}
}
