package verify

import (
	"math/big"
	"slices"

	"github.com/clingcon-go/clingcon-go/internal/exact"
	"github.com/clingcon-go/clingcon-go/model"
)

// A pair has the coefficients of a variable in two rows.
type pair struct {
	x             model.Var
	first, second int64
}

func pairTerms(a, b []term) (pairs []pair) {
	for len(a)+len(b) > 0 {
		switch {
		case len(b) == 0 || len(a) > 0 && a[0].x < b[0].x:
			pairs, a = append(pairs, pair{a[0].x, a[0].coef, 0}), a[1:]
		case len(a) == 0 || b[0].x < a[0].x:
			pairs, b = append(pairs, pair{b[0].x, 0, b[0].coef}), b[1:]
		default:
			pairs, a, b = append(pairs, pair{a[0].x, a[0].coef, b[0].coef}), a[1:], b[1:]
		}
	}
	return pairs
}

// factor returns the multiple of the second row that cancels the variable, with a positive denominator.
func (p pair) factor() (numerator, denominator int64) {
	if p.second < 0 {
		return p.first, -p.second
	}
	return -p.first, p.second
}

// addsToConflict reports whether the inequality a plus some multiple of b is impossible. By how much is
// a concave function of the multiple, whose slope falls wherever a variable cancels.
func (k *checker) addsToConflict(a, b *linear) bool {
	pairs := pairTerms(a.terms, b.terms)
	corners := slices.DeleteFunc(slices.Clone(pairs), func(p pair) bool { return p.second == 0 })
	slices.SortFunc(corners, func(p, q pair) int {
		var order exact.Sum
		pn, pd := p.factor()
		qn, qd := q.factor()
		order.AddProduct(pn, qd)
		order.AddProduct(-qn, pd)
		return order.Compare(0)
	})
	slope := b.slack(k, -1)
	for _, p := range corners {
		lo, hi := k.bounds(p.x)
		slope.AddProduct(exact.Abs(p.second), lo)
		if slope.AddProduct(-exact.Abs(p.second), hi); slope.Compare(0) <= 0 {
			numerator, denominator := p.factor()
			return (numerator >= 0 || b.relation == model.Equal) && k.isImpossibleSum(pairs, denominator, a.bound, numerator, b.bound)
		}
	}
	return false
}

func (k *checker) isImpossibleSum(pairs []pair, first int64, firstBound exact.Sum, second int64, secondBound exact.Sum) bool {
	slack, part := firstBound.Big(), secondBound.Big()
	slack.Add(slack.Mul(slack, big.NewInt(first)), part.Mul(part, big.NewInt(second)))
	for _, p := range pairs {
		var coef exact.Sum
		coef.AddProduct(first, p.first)
		coef.AddProduct(second, p.second)
		at, hi := k.bounds(p.x)
		if coef.Negative() {
			at = hi
		}
		if at != 0 && coef.Compare(0) != 0 {
			slack.Sub(slack, part.Mul(coef.Big(), big.NewInt(at)))
		}
	}
	return slack.Sign() < 0
}

// overfills reports whether the inequality a, whose open variables have two values, leaves the knapsack b
// no room. It finds the least weight in b for each profit in a, which is how a lifted cover is made.
func (k *checker) overfills(a, b *linear) bool {
	const mostProfit = 1 << 14
	if !a.isSmall || !b.isSmall {
		return false
	}
	pairs := pairTerms(a.terms, b.terms)
	for sign := int64(1); sign > 0 || sign == -1 && b.relation == model.Equal; sign -= 2 {
		// Each variable starts where it weighs least, and may move to its other value for a profit.
		needed, room := -a.bound.Saturated(), b.slack(k, sign).Saturated()
		var items [][2]int64
		for _, p := range pairs {
			lo, hi := k.bounds(p.x)
			if p.second *= sign; p.second < 0 {
				lo, hi, p.first, p.second = -hi, -lo, -p.first, -p.second
			}
			if p.first < 0 && hi-lo == 1 {
				items = append(items, [2]int64{-p.first, p.second})
				hi = lo
			}
			needed += min(p.first*lo, p.first*hi)
		}
		if needed <= 0 || needed > mostProfit {
			continue
		}
		lightest := slices.Repeat([]int64{room + 1}, int(needed)+1)
		lightest[0] = 0
		for _, item := range items {
			for profit := needed; profit > 0; profit-- {
				lightest[profit] = min(lightest[profit], lightest[max(0, profit-item[0])]+item[1])
			}
		}
		if lightest[needed] > room {
			return true
		}
	}
	return false
}
