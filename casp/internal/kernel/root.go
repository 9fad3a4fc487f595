package kernel

import (
	"math"
	"slices"
)

// A Root is all that holds at the root of any of some solvers that were built by the same calls.
type Root struct {
	values []truth
	lower  []int64
}

// MergeRoot has s and r tell each other what they know of the first so many variables. It is
// for the root, after propagation. A proof has those facts already, and they hold in all of it.
func (s *Solver) MergeRoot(r *Root, booleans, integers int) {
	if r.lower == nil {
		r.values, r.lower = make([]truth, booleans), slices.Repeat([]int64{math.MinInt64}, 2*integers)
	}
	s.stats.Ticks += int64(booleans/2 + 2*integers)
	var news []Fact
	for i, known := range r.values {
		switch l := Lit(2 * i); {
		case s.value[l] == known || s.bools[i].x > 0:
		case known == isOpen:
			r.values[i] = s.value[l]
		case known == isTrue:
			news = append(news, Holds(l))
		default:
			news = append(news, Holds(l.Not()))
		}
	}
	for x, known := range r.lower {
		if r.lower[x] = max(known, s.lower[x]); known > s.lower[x] {
			news = append(news, Fact{x: Var(x), bound: known})
		}
	}
	for i := 0; i < len(news) && !s.refuted; i++ {
		s.Require(news[i])
	}
}
