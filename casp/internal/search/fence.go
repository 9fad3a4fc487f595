package search

import (
	"math/bits"

	"github.com/clingcon-go/clingcon-go/casp/internal/kernel"
)

// A fence keeps wide variables near to zero once propagation has given way on
// one. Else the search could walk one variable through all its values, while
// another stays at a value that has no solution. It widens as conflicts mount.
type fence struct {
	// since is the count of conflicts when it went up, and reach 0 until then.
	since, reach int64
	// passed counts the leading integers that are within it.
	passed kernel.Counter
}

// widen reports whether the fence has gone up or grown, which calls for a restart.
func (f *fence) widen(s *kernel.Solver) bool {
	const leastReach = 16
	if s.Stats().Rests == 0 {
		return false
	}
	if f.reach == 0 {
		f.since = s.Conflicts()
	}
	before := f.reach
	f.reach = leastReach << (bits.Len64(uint64(s.Conflicts()-f.since)) / 2)
	return f.reach > before
}

// next returns a decision that brings one of so many integers within the fence.
func (f *fence) next(s *kernel.Solver, integers int) (kernel.Fact, bool) {
	const wide = 1 << 12
	if f.reach == 0 {
		return kernel.Fact{}, false
	}
	for i := s.Count(f.passed); i < int64(2*integers); i++ {
		x := kernel.Var(i)
		if limit := max(s.Low(x), 0) + f.reach; s.High(x)-wide > limit {
			s.SetCount(f.passed, i)
			return s.Leq(x.View(), limit), true
		}
	}
	s.SetCount(f.passed, int64(2*integers))
	return kernel.Fact{}, false
}
