package translate

import (
	"iter"
	"slices"

	"github.com/clingcon-go/clingcon-go/casp/internal/kernel"
	"github.com/clingcon-go/clingcon-go/internal/terms"
	"github.com/clingcon-go/clingcon-go/model"
)

// A term is a view and the values of its variable.
type term struct {
	view   kernel.View
	values model.Domain
}

func (x term) shape() terms.Shape {
	return terms.Shape{Coefficient: x.view.Scale, Values: x.values.Size()}
}

func (x term) lower() int64 { return x.view.At(x.values.Min()) }
func (x term) upper() int64 { return x.view.At(x.values.Max()) }

// next returns the least value of x above d, if there is one.
func (x term) next(d int64) (int64, bool) {
	switch {
	case d < x.lower():
		return x.lower(), true
	case d >= x.upper():
		return 0, false
	}
	v, _ := x.values.Ceil(x.values.Min() + (d-x.lower())/x.view.Scale + 1)
	return x.view.At(v), true
}

func (x term) neg() term {
	values := make(model.Domain, len(x.values))
	for i, r := range x.values {
		values[len(values)-1-i] = model.Range{Lo: -r.Hi, Hi: -r.Lo}
	}
	return term{view: x.view.Neg(), values: values}
}

// An inequality says that its terms add up to at most bound.
type inequality struct {
	terms []term
	bound int64
	// lower[i] and upper[i] bound the sum of the terms from i on.
	lower, upper []int64
}

func newInequality(sum []term, bound int64) *inequality {
	q := &inequality{terms: sum, bound: bound, lower: make([]int64, len(sum)+1), upper: make([]int64, len(sum)+1)}
	for i, x := range slices.Backward(sum) {
		q.lower[i], q.upper[i] = q.lower[i+1]+x.lower(), q.upper[i+1]+x.upper()
	}
	return q
}

// A nogood forbids that each term is at least its entry. A term that it does
// not speak of has its lower bound there.
type nogood []int64

func (n nogood) stronger(than nogood) bool {
	for i, d := range n {
		if d > than[i] {
			return false
		}
	}
	return true
}

// nogoods yields the translation of q in one reused slice. With check, it tells
// of each nogood whether the last one that was kept makes it redundant. They
// come in lexicographic order, so a later one is never the stronger.
func (q *inequality) nogoods(check bool) iter.Seq2[nogood, bool] {
	return func(yield func(nogood, bool) bool) {
		delta := make(nogood, len(q.terms))
		for i, x := range q.terms {
			delta[i] = x.lower()
		}
		if q.lower[0] > q.bound {
			yield(delta, false)
			return
		}
		var kept nogood
		q.translate(delta, 0, q.bound, func() bool {
			if check && kept != nil && kept.stronger(delta) {
				return yield(delta, true)
			}
			kept = append(kept[:0], delta...)
			return yield(delta, false)
		})
	}
}

// translate is the paper's Algorithm 1, for the terms from i on. It calls found
// whenever delta is a nogood, and stops when that returns false.
func (q *inequality) translate(delta nogood, i int, bound int64, found func() bool) bool {
	if i == len(q.terms) {
		return true
	}
	x, more := q.terms[i], true
	for d, ok := x.next(bound - q.upper[i+1]); ok && more; d, ok = x.next(d) {
		delta[i] = d
		if d+q.lower[i+1] > bound {
			more = found()
			break
		}
		more = q.translate(delta, i+1, bound-d, found)
	}
	delta[i] = x.lower()
	return more
}
