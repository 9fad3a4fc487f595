package omega

import (
	"cmp"
	"math"
	"slices"

	"github.com/clingcon-go/clingcon-go/internal/exact"
)

func sorted(r Row) Row {
	slices.SortFunc(r.Terms, byUnknown)
	return r
}

func byUnknown(a, b Term) int { return cmp.Compare(a.Unknown, b.Unknown) }

func (r Row) coef(unknown int32) int64 {
	if at, found := slices.BinarySearchFunc(r.Terms, Term{Unknown: unknown}, byUnknown); found {
		return r.Terms[at].Coef
	}
	return 0
}

// Combine returns a*x + b*y, of the kind of x, and whether its numbers fit. The
// terms of both must be in order, and the factor of an inequality positive.
func Combine(a int64, x Row, b int64, y Row) (sum Row, fits bool) {
	sum = Row{Terms: make([]Term, 0, len(x.Terms)+len(y.Terms)), Relation: x.Relation, Premises: union(x.Premises, y.Premises)}
	fits = true
	narrow := func(wide exact.Sum) int64 {
		v, ok := wide.Int64()
		fits = fits && ok && v != math.MinInt64
		return v
	}
	for xs, ys := x.Terms, y.Terms; len(xs)+len(ys) > 0; {
		unknown := int32(math.MaxInt32)
		for _, terms := range [...][]Term{xs, ys} {
			if len(terms) > 0 {
				unknown = min(unknown, terms[0].Unknown)
			}
		}
		var coef exact.Sum
		for ; len(xs) > 0 && xs[0].Unknown == unknown; xs = xs[1:] {
			coef.AddProduct(a, xs[0].Coef)
		}
		for ; len(ys) > 0 && ys[0].Unknown == unknown; ys = ys[1:] {
			coef.AddProduct(b, ys[0].Coef)
		}
		if c := narrow(coef); c != 0 && fits {
			sum.Terms = append(sum.Terms, Term{unknown, c})
		}
	}
	var bound exact.Sum
	bound.AddProduct(a, x.Bound)
	bound.AddProduct(b, y.Bound)
	sum.Bound = narrow(bound)
	return sum, fits
}

func union(a, b []int32) []int32 {
	if len(b) == 0 {
		return a
	}
	both := slices.Concat(a, b)
	slices.Sort(both)
	return slices.Compact(both)
}
