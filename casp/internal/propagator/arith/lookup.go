package arith

import (
	"cmp"
	"slices"

	"github.com/clingcon-go/clingcon-go/casp/internal/kernel"
)

// A lookup keeps a result at or above the least value of the possible cases, and
// rules out the cases below the result. A twin has the upper bound.
type lookup struct {
	s *kernel.Pruner
	// entries rise, and those before first are false.
	entries []entry
	first   kernel.Counter
	result  kernel.View
}

type entry struct {
	value int64
	lit   kernel.Lit
}

// raised is the payload for the result's bound; others index an entry.
const raised = -1

// Lookup is [Element] over constants, for a result of which only the bounds
// matter. It spares that a literal for each value.
func Lookup(s *kernel.Poster, index kernel.View, array []int64, result kernel.View) {
	s.Restrict(index, 0, int64(len(array)-1))
	if s.Refuted() {
		return
	}
	var rising []entry
	for i := range s.ValuesWithin(index, 0, int64(len(array)-1)) {
		rising = append(rising, entry{array[i], s.Equals(index, i)})
	}
	slices.SortStableFunc(rising, func(a, b entry) int { return cmp.Compare(a.value, b.value) })
	falling := make([]entry, 0, len(rising))
	for _, e := range slices.Backward(rising) {
		falling = append(falling, entry{-e.value, e.lit})
	}
	postLookup(s, rising, result)
	postLookup(s, falling, result.Neg())
}

func postLookup(s *kernel.Poster, entries []entry, result kernel.View) {
	id := s.Register(&lookup{&s.Pruner, entries, s.NewCounter(0), result}, kernel.Urgent, 2)
	s.OnLower(result, id)
	for i, e := range entries {
		s.NotifyTrue(e.lit.Not(), id, int32(i))
	}
}

// Notify implements kernel.Listener.
func (p *lookup) Notify(i int32) bool { return int64(i) == p.s.Count(p.first) }

// Propagate implements kernel.Propagator.
func (p *lookup) Propagate() bool {
	s := p.s
	from, floor := int(s.Count(p.first)), s.Lower(p.result)
	for i := from; i < len(p.entries); i++ {
		switch e := p.entries[i]; {
		case s.IsFalse(e.lit):
		case e.value < floor:
			if !s.SetTrue(e.lit.Not(), s.Lazy(int32(i))) {
				return false
			}
		default:
			if i > from {
				s.Spend(int64(i - from))
				s.SetCount(p.first, int64(i))
			}
			return s.SetLower(p.result, e.value, s.Lazy(raised))
		}
	}
	return true // the index has no value left, which it will find
}

// Explain implements kernel.Explainer.
func (p *lookup) Explain(s kernel.Explanation, payload int32) {
	if payload != raised {
		s.BecauseLower(p.result, p.entries[payload].value+1)
		return
	}
	from := func(v int64) int {
		i, _ := slices.BinarySearchFunc(p.entries, v, func(e entry, v int64) int { return cmp.Compare(e.value, v) })
		return i
	}
	floor := s.LowerThen(p.result)
	first, end := from(floor), from(s.Needed(p.result))
	s.Spend(int64(8 + end - first))
	for _, e := range p.entries[end:] {
		if s.WasTrue(e.lit) {
			s.Because(e.lit)
			return
		}
		if !s.WasTrue(e.lit.Not()) {
			break
		}
	}
	if first > 0 {
		s.BecauseLower(p.result, p.entries[first-1].value+1)
	}
	for _, e := range p.entries[first:end] {
		s.Because(e.lit.Not())
	}
}
