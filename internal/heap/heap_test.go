package heap_test

import (
	"math/rand/v2"
	"testing"

	"github.com/clingcon-go/clingcon-go/internal/heap"
)

type number int

func (a number) Before(b number) bool { return a < b }

func TestItemsLeaveInOrder(t *testing.T) {
	const n = 100
	var h heap.Heap[number]
	values := rand.New(rand.NewPCG(1, 2)).Perm(n)
	for _, v := range values[:n/2] {
		h = append(h, number(v))
	}
	h.Order()
	for _, v := range values[n/2:] {
		h.Push(number(v))
	}
	h.Replace(n)
	for want := number(1); want <= n; want++ {
		if got := h.Pop(); got != want {
			t.Fatalf("got %d, want %d", got, want)
		}
	}
}
