package search

import (
	"github.com/clingcon-go/clingcon-go/casp/internal/kernel"
	"github.com/clingcon-go/clingcon-go/casp/internal/load"
)

// A Wish is a value to give an operand, or else the nearest that its bounds allow.
type Wish struct {
	load.Operand
	Value int64
}

// nextWish returns a decision on the first of the wishes that is open.
func (r *Searcher) nextWish(wishes []Wish) (kernel.Fact, bool) {
	for ; r.granted < len(wishes); r.granted++ {
		w := &wishes[r.granted]
		switch lo, hi := w.Bounds(); {
		case lo == hi:
		case w.Value >= hi:
			return w.Geq(hi), true
		case w.Value > lo:
			return w.Geq(w.Value), true
		default:
			return w.Leq(lo), true
		}
	}
	return kernel.Fact{}, false
}
