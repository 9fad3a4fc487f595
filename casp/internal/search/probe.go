package search

import (
	"slices"

	"github.com/clingcon-go/clingcon-go/casp/internal/kernel"
)

// programThrift is how many times less a logic program is probed. Its grounder has
// drawn the easy conclusions, and many are solved in the time that probing takes.
const programThrift = 10

// Probe tries both values of each open Boolean in turn, for about so many ticks.
// It keeps what follows from a value whose propagation alone leads to a conflict,
// and the bounds and literals that follow from both. It returns how many values
// failed. It is for the root, and comes before any preference for a value is set.
func (r *Searcher) Probe(ticks int64) (failed int64) {
	s := r.S
	if len(r.Model.Rules) > 0 {
		ticks /= programThrift
	}
	end := s.Ticks() + ticks
	phases := make([]kernel.Lit, s.Booleans())
	for i := range phases {
		phases[i] = s.Preferred(kernel.Lit(2 * i))
	}
	var implied []kernel.Fact
	for l := kernel.Lit(2); l.Index() < len(phases) && s.Ticks() < end && s.Propagate() == kernel.Fixpoint; l += 2 {
		if !s.IsOpen(l) {
			continue
		}
		if implied = implied[:0]; r.holdsUp(l, &failed) {
			implied = slices.AppendSeq(implied, s.Latest())
			if s.Backtrack(0); r.holdsUp(l.Not(), &failed) {
				r.keepCommon(l, implied)
			}
		}
		s.Backtrack(0)
	}
	for _, l := range phases {
		s.Prefer(l)
	}
	return failed
}

// holdsUp decides l, and reports whether propagation reaches a fixpoint.
func (r *Searcher) holdsUp(l kernel.Lit, failed *int64) bool {
	r.S.Decide(r.S.FactOf(l))
	state := r.S.Propagate()
	if state == kernel.Conflict {
		*failed++
		r.S.Learn()
	}
	return state == kernel.Fixpoint
}

// keepCommon compares what l implied with what its negation, the present decision, does.
func (r *Searcher) keepCommon(l kernel.Lit, implied []kernel.Fact) {
	s, common := r.S, implied[:0]
	for _, f := range implied {
		x, bound, isBound := f.Bound()
		switch {
		case isBound && s.Low(x) > s.RootLower(x.View()):
			common = append(common, s.Geq(x.View(), min(bound, s.Low(x))))
		case isBound:
		case s.Entailed(f):
			common = append(common, f)
		}
	}
	r.deriveCommon(s.FactOf(l), common)
}

// deriveCommon keeps the facts that hold now, where the decision is against f, and that f implies too.
func (r *Searcher) deriveCommon(f kernel.Fact, facts []kernel.Fact) {
	s := r.S
	if len(facts) == 0 {
		return
	}
	cases := make([]struct{ whole, with, without kernel.Case }, len(facts))
	for i := range cases {
		c := &cases[i]
		c.whole = kernel.NewCase(facts[i].Not())
		c.with, c.without = c.whole.Split(f)
		s.Exclude(&c.without)
	}
	s.Backtrack(0)
	s.Decide(f)
	s.Propagate() // whatever comes of it, what holds then is implied
	for i := range cases {
		if c := &cases[i]; s.Entailed(facts[i]) {
			s.Exclude(&c.with)
			s.Join(&c.with, &c.without, kernel.Const(0))
		}
	}
	s.Backtrack(0)
	for i := range cases {
		if c := &cases[i].whole; c.Lower() == kernel.Empty {
			s.Derive(c)
		}
	}
}
