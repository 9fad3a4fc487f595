package verify

import (
	"cmp"
	"slices"

	"github.com/clingcon-go/clingcon-go/internal/exact"
	"github.com/clingcon-go/clingcon-go/internal/proof"
	"github.com/clingcon-go/clingcon-go/model"
)

type term struct {
	x    model.Var
	coef int64
}

// A linear says that a sum stands in a relation to a bound. Its terms are in the
// order of their variables, which differ unless their coefficients are too large to add.
type linear struct {
	terms    []term
	relation model.Relation
	bound    exact.Sum
	// isSmall tells that all sums of its terms and bound fit in 64 bits.
	isSmall bool
	// aliases is the count of those when it was made.
	aliases int32
}

func (k *checker) newLinear(views []model.View, relation model.Relation, bound int64) *linear {
	l := &linear{relation: relation, terms: make([]term, 0, len(views))}
	l.bound.Add(bound)
	for _, x := range views {
		x = k.View(x)
		if l.bound.Add(-x.Offset); x.Var == 0 {
			l.bound.Add(-x.Coef)
		} else {
			l.terms = append(l.terms, term{x.Var, x.Coef})
		}
	}
	return k.tidy(l)
}

// atMost returns the row that a sum of views is at most 0.
func (k *checker) atMost(views ...model.View) *linear { return k.newLinear(views, model.AtMost, 0) }

// update replaces the variables that views have come to stand for.
func (l *linear) update(k *checker) {
	for i, t := range l.terms {
		x := k.View(t.x.Times(t.coef))
		l.terms[i] = term{x.Var, x.Coef}
		l.bound.Add(-x.Offset)
	}
	k.tidy(l)
}

// tidy sorts and merges the terms.
func (k *checker) tidy(l *linear) *linear {
	l.aliases = k.aliases
	slices.SortFunc(l.terms, func(a, b term) int { return cmp.Compare(a.x, b.x) })
	merged, size := l.terms[:0], exact.Abs(l.bound.Saturated())
	for _, t := range l.terms {
		size = exact.SaturatingAdd(size, exact.SaturatingMul(exact.Abs(t.coef), k.magnitudes[t.x]))
		if last := len(merged) - 1; last >= 0 && merged[last].x == t.x {
			var a arithmetic
			if coef := a.add(merged[last].coef, t.coef); !a.overflows {
				merged[last].coef = coef
				continue
			}
		}
		merged = append(merged, t)
	}
	l.terms, l.isSmall = slices.DeleteFunc(merged, func(t term) bool { return t.coef == 0 }), size < 1<<61
	return l
}

// beyond returns the row that sign times the sum of l is above sign times its bound.
func (l *linear) beyond(sign int64) *linear {
	other := &linear{terms: slices.Clone(l.terms), bound: l.bound, isSmall: l.isSmall}
	if sign > 0 {
		other.bound = l.bound.Neg()
	}
	for i := range other.terms {
		other.terms[i].coef *= -sign
	}
	other.bound.Add(-1)
	return other
}

func (l *linear) negation() *linear {
	if l.relation == model.AtMost {
		return l.beyond(1)
	}
	other := *l
	other.relation = model.Equal + model.NotEqual - l.relation
	return &other
}

// slack returns by how much sign times the bound is above the least that sign times the sum can be.
func (l *linear) slack(k *checker, sign int64) exact.Sum {
	slack, small := l.bound, int64(0)
	if sign < 0 {
		slack = slack.Neg()
	}
	for _, t := range l.terms {
		coef := sign * t.coef
		at, hi := k.bounds(t.x)
		if coef < 0 {
			at = hi
		}
		if l.isSmall {
			small -= coef * at
		} else {
			slack.AddProduct(-coef, at)
		}
	}
	slack.Add(small)
	return slack
}

func (l *linear) isImpossible(k *checker) bool {
	switch slack := l.slack(k, 1); l.relation {
	case model.AtMost:
		return slack.Negative()
	case model.Equal:
		return slack.Negative() || l.slack(k, -1).Negative() || l.missesIntegers(k)
	default:
		return slack.Compare(0) == 0 && l.slack(k, -1).Compare(0) == 0
	}
}

// missesIntegers reports whether the open terms of an equation cannot make up the rest:
// for their common divisor, or as there is only one, which lacks the value.
func (l *linear) missesIntegers(k *checker) bool {
	rest, divisor, open, last := l.bound, int64(0), 0, term{}
	for _, t := range l.terms {
		if lo, hi := k.bounds(t.x); lo == hi {
			rest.AddProduct(-t.coef, lo)
		} else if divisor, open, last = exact.GCD(divisor, t.coef), open+1, t; divisor == 1 && open > 1 {
			return false
		}
	}
	if open == 0 {
		return false
	}
	quotient, divides := rest.FloorDiv(divisor)
	return !divides || open == 1 && !k.has(last.x.Times(last.coef/divisor), quotient.Saturated())
}

// narrow bounds each variable by the others, and reports false on a conflict.
func (l *linear) narrow(k *checker) bool {
	for sign := int64(1); l.relation != model.NotEqual; sign = -1 {
		slack := l.slack(k, sign)
		if slack.Negative() {
			return false
		}
		// The facts are assumed afterwards, as one may move the bound of another term.
		k.facts = k.facts[:0]
		for _, t := range l.terms {
			lo, hi := k.bounds(t.x)
			if lo == hi || l.isSmall && slack.Compare(exact.Abs(t.coef)*(hi-lo)) >= 0 {
				continue
			}
			if steps, _ := slack.FloorDiv(exact.Abs(t.coef)); sign*t.coef > 0 {
				steps.Add(lo)
				k.facts = append(k.facts, proof.AtMost(t.x, steps.Saturated()))
			} else {
				steps.Add(-hi)
				k.facts = append(k.facts, proof.AtLeast(t.x, -steps.Saturated()))
			}
		}
		if !k.assumeAll(k.facts) {
			return false
		}
		if sign < 0 || l.relation == model.AtMost {
			break
		}
	}
	return true
}

func (l *linear) apply(k *checker) bool { return l.refutes(k) || !l.narrow(k) }

// refutes reports whether l cannot hold, alone or with the denial of a row.
func (l *linear) refutes(k *checker) bool {
	return l.isImpossible(k) || k.denial != nil && l.relation != model.NotEqual && (k.addsToConflict(k.denial, l) || k.overfills(k.denial, l))
}
