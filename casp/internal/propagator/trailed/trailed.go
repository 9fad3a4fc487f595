// Package trailed has containers that backtracking restores.
package trailed

import "github.com/clingcon-go/clingcon-go/casp/internal/kernel"

// A Stack forgets an item when the level that pushed it is undone. It suits
// what a lazy reason needs beyond one integer: the payload is the item's index.
type Stack[T comparable] struct {
	s     *kernel.Pruner
	items []T
	size  kernel.Counter
}

// NewStack returns an empty stack.
func NewStack[T comparable](s *kernel.Poster) Stack[T] {
	return Stack[T]{s: &s.Pruner, size: s.NewCounter(0)}
}

// Push adds an item and returns its index.
func (st *Stack[T]) Push(item T) int32 {
	n := st.s.Count(st.size)
	st.items = append(st.items[:n], item)
	st.s.SetCount(st.size, n+1)
	return int32(n)
}

// At returns the item with index i.
func (st *Stack[T]) At(i int32) T { return st.items[i] }

// A Queue holds the tags that a listener has yet to handle. Events that come
// while the listener's condition is open wait here until it is true.
type Queue struct {
	Stack[int32]
	head kernel.Counter
}

// NewQueue returns an empty queue.
func NewQueue(s *kernel.Poster) Queue { return Queue{NewStack[int32](s), s.NewCounter(0)} }

// Notify implements [kernel.Listener].
func (q *Queue) Notify(tag int32) bool {
	q.Push(tag)
	return true
}

// Pop removes the oldest tag, if there is one.
func (q *Queue) Pop() (int32, bool) {
	s := q.s
	head := s.Count(q.head)
	if head < s.Count(q.size) {
		s.SetCount(q.head, head+1)
		return q.items[head], true
	}
	if s.Level() == 0 { // nothing else would ever free the root's tags
		s.SetCount(q.head, 0)
		s.SetCount(q.size, 0)
	}
	return 0, false
}
