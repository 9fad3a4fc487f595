package aspif

import "iter"

// A slab hands out many small slices from few allocations.
type slab[T any] struct{ free []T }

const slabSize = 1 << 12

// take returns a slice of length n, which is never nil.
func (s *slab[T]) take(n int) []T {
	if n > slabSize/4 {
		return make([]T, n)
	}
	if n >= len(s.free) {
		s.free = make([]T, slabSize)
	}
	taken := s.free[:n:n]
	s.free = s.free[n:]
	return taken
}

// A table maps the numbers of a file to values. A grounder counts from 0, which
// suits a slice; stray large numbers go to a map, so that they cost no memory.
type table[T comparable] struct {
	dense  []T
	sparse map[int32]T
	stored int
}

// get returns the zero value for a number that was not set.
func (t *table[T]) get(id int32) T {
	var zero T
	if int(id) < len(t.dense) && t.dense[id] != zero {
		return t.dense[id]
	}
	return t.sparse[id]
}

func (t *table[T]) set(id int32, value T) {
	if t.stored++; int(id) > 4*t.stored+1<<16 {
		if t.sparse == nil {
			t.sparse = map[int32]T{}
		}
		t.sparse[id] = value
		return
	}
	if missing := int(id) + 1 - len(t.dense); missing > 0 {
		t.dense = append(t.dense, make([]T, missing)...)
	}
	t.dense[id] = value
	delete(t.sparse, id)
}

// all yields the numbers that have a value other than zero.
func (t *table[T]) all() iter.Seq2[int32, T] {
	return func(yield func(int32, T) bool) {
		var zero T
		for id, value := range t.dense {
			if value != zero && !yield(int32(id), value) {
				return
			}
		}
		for id, value := range t.sparse {
			if value != zero && !yield(id, value) {
				return
			}
		}
	}
}
