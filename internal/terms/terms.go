// Package terms orders the terms of a sum and estimates the size of its order
// encoding. Splitting and translation must agree on both.
package terms

import (
	"cmp"
	"math"
	"slices"

	"github.com/clingcon-go/clingcon-go/internal/exact"
)

// A Shape is the size of a term's coefficient and of its domain.
type Shape struct {
	Coefficient int64
	Values      uint64
}

// An Order is a way to sort terms by their shapes.
type Order struct {
	CoefficientFirst   bool
	DescendCoefficient bool
	DescendDomain      bool
}

// Sort sorts terms in place; ties keep their order.
func Sort[T any](terms []T, shape func(T) Shape, o Order) {
	slices.SortStableFunc(terms, func(x, y T) int {
		a, b := shape(x), shape(y)
		coefficient, domain := cmp.Compare(a.Coefficient, b.Coefficient), cmp.Compare(a.Values, b.Values)
		if o.DescendCoefficient {
			coefficient = -coefficient
		}
		if o.DescendDomain {
			domain = -domain
		}
		if o.CoefficientFirst {
			return cmp.Or(coefficient, domain)
		}
		return cmp.Or(domain, coefficient)
	})
}

// Nogoods is the paper's estimate of the nogoods that translate a sum: the
// product of the domain sizes of all terms but the last, up to MaxInt64.
func Nogoods[T any](terms []T, shape func(T) Shape) int64 {
	product := int64(1)
	for _, x := range terms[:max(len(terms)-1, 0)] {
		product = exact.SaturatingMul(product, int64(min(shape(x).Values, math.MaxInt64)))
	}
	return product
}
