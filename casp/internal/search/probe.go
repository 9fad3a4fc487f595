package search

import "github.com/clingcon-go/clingcon-go/casp/internal/kernel"

// Probe finds failed literals: those whose propagation alone leads to a
// conflict. It tries both values of each open Boolean in turn, for about so many
// ticks, and returns how many failed. It is for the root, and comes before any
// preference for a value is set.
func (r *Searcher) Probe(ticks int64) (failed int64) {
	s := r.S
	end := s.Ticks() + ticks
	phases := make([]kernel.Lit, s.Booleans())
	for i := range phases {
		phases[i] = s.Preferred(kernel.Lit(2 * i))
	}
	for l := kernel.Lit(2); l.Index() < len(phases) && s.Ticks() < end && s.Propagate() == kernel.Fixpoint; l++ {
		if !s.IsOpen(l) {
			continue
		}
		s.Decide(s.FactOf(l))
		if s.Propagate() == kernel.Conflict {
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
