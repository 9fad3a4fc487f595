// Package heap is a binary heap. container/heap would allocate for each item.
package heap

// An Item knows whether it is more urgent than another.
type Item[T any] interface{ Before(other T) bool }

// A Heap has its most urgent item first.
type Heap[T Item[T]] []T

// Order makes a heap of items that were appended.
func (h Heap[T]) Order() {
	for i := len(h)/2 - 1; i >= 0; i-- {
		h.sink(i)
	}
}

// Push adds an item.
func (h *Heap[T]) Push(item T) {
	*h = append(*h, item)
	for i := len(*h) - 1; i > 0 && item.Before((*h)[(i-1)/2]); i = (i - 1) / 2 {
		(*h)[i], (*h)[(i-1)/2] = (*h)[(i-1)/2], item
	}
}

// Pop removes the first item.
func (h *Heap[T]) Pop() T {
	first, last := (*h)[0], len(*h)-1
	(*h)[0], *h = (*h)[last], (*h)[:last]
	h.sink(0)
	return first
}

// Replace puts an item in the place of the first.
func (h Heap[T]) Replace(item T) {
	h[0] = item
	h.sink(0)
}

func (h Heap[T]) sink(i int) {
	for child := 2*i + 1; child < len(h); i, child = child, 2*child+1 {
		if child+1 < len(h) && h[child+1].Before(h[child]) {
			child++
		}
		if !h[child].Before(h[i]) {
			return
		}
		h[i], h[child] = h[child], h[i]
	}
}
