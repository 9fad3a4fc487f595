// Package probe finds failed literals: those whose propagation alone leads to a
// conflict. It works on the kernel, so that every propagator takes part.
package probe

import "github.com/clingcon-go/clingcon-go/casp/internal/kernel"

// Run tries both values of each open Boolean in turn, for about so many ticks,
// and returns how many failed. It is for the root, and comes before any
// preference for a value is set.
func Run(s *kernel.Solver, ticks int64) (failed int64) {
	end := s.Stats.Ticks + ticks
	working := func() bool { return !s.Refuted() && !s.Stop.Load() }
	phases := make([]kernel.Lit, s.Booleans())
	for i := range phases {
		phases[i] = s.Preferred(kernel.Lit(2 * i))
	}
	for l := kernel.Lit(2); l.Index() < len(phases) && s.Stats.Ticks < end && s.Propagate() && working(); l++ {
		if !s.IsOpen(l) {
			continue
		}
		s.Decide(s.FactOf(l))
		if !s.Propagate() {
			failed++
			s.Learn()
		}
		s.Backtrack(0)
	}
	for _, l := range phases {
		s.Prefer(l)
	}
	return failed
}
