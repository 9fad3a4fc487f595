package kernel

import "slices"

// lists keeps many growing lists in one pointer-free pool, which spares the
// allocator and the garbage collector an object for each literal.
type lists[T subscription | arc | int32] struct {
	spans []span
	pool  []T
}

type span struct{ start, len, cap uint32 }

// addPair adds the lists of a literal or variable and of its negation.
func (l *lists[T]) addPair() { l.spans = append(roomFor(l.spans, 2), span{}, span{}) }

// of returns a list, which is valid until the next push to any list.
func (l *lists[T]) of(owner int32) []T {
	sp := l.spans[owner]
	return l.pool[sp.start : sp.start+sp.len]
}

func (l *lists[T]) push(owner int32, item T) {
	sp := &l.spans[owner]
	if sp.len == sp.cap {
		l.relocate(sp)
	}
	l.pool[sp.start+sp.len] = item
	sp.len++
}

// relocate moves a full list to the end of the pool, with twice the room.
func (l *lists[T]) relocate(sp *span) {
	start, room := len(l.pool), max(1, 2*int(sp.cap))
	l.pool = roomFor(l.pool, room)[:start+room]
	copy(l.pool[start:], l.pool[sp.start:sp.start+sp.len])
	sp.start, sp.cap = uint32(start), uint32(room)
}

// roomFor returns s with room for n more. It doubles, where append would grow
// a large slice by a quarter and so copy it five times over.
func roomFor[S ~[]E, E any](s S, n int) S {
	if cap(s)-len(s) >= n {
		return s
	}
	return slices.Grow(s, max(n, len(s)))
}
