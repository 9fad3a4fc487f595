package simplex

import (
	"math"
	"slices"
)

// negligible is the size below which a computed number counts as zero.
const negligible = 1e-13

// A vector has its values in full, and a list of the places that may be nonzero.
type vector struct {
	values  []float64
	support []int32
}

func (v *vector) reset(size int) {
	v.values, v.support = zeroed(v.values, size), v.support[:0]
}

func (v *vector) clear() {
	for _, i := range v.support {
		v.values[i] = 0
	}
	v.support = v.support[:0]
}

func (v *vector) add(i int32, x float64) {
	// A sum that cancels stays nonzero, so that its place is listed only once.
	const trace = 1e-100
	old := v.values[i]
	if old == 0 {
		v.support = append(v.support, i)
	}
	if x += old; x == 0 {
		x = trace
	}
	v.values[i] = x
}

func (v *vector) addScaled(entries []Entry, factor float64) {
	for _, e := range entries {
		v.add(e.Index, factor*e.Value)
	}
}

// prune clears the values that are negligible.
func (v *vector) prune() {
	kept := v.support[:0]
	for _, i := range v.support {
		if math.Abs(v.values[i]) > negligible {
			kept = append(kept, i)
		} else {
			v.values[i] = 0
		}
	}
	v.support = kept
}

// appendTo appends the values that are not negligible.
func (v *vector) appendTo(entries []Entry) []Entry {
	for _, i := range v.support {
		if x := v.values[i]; math.Abs(x) > negligible {
			entries = append(entries, Entry{i, x})
		}
	}
	return entries
}

func dot(entries []Entry, values []float64) (sum float64) {
	for _, e := range entries {
		sum += e.Value * values[e.Index]
	}
	return sum
}

// zeroed returns so many zeros, in the room of s if that is enough.
func zeroed[T any](s []T, size int) []T {
	s = slices.Grow(s[:0], size)[:size]
	clear(s)
	return s
}

// emptied returns so many empty lists, which keep the room that they had.
func emptied[T any](lists [][]T, size int) [][]T {
	lists = slices.Grow(lists[:cap(lists)], max(0, size-cap(lists)))[:size]
	for i := range lists {
		lists[i] = lists[i][:0]
	}
	return lists
}
