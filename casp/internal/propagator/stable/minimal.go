package stable

import "github.com/clingcon-go/clingcon-go/casp/internal/kernel"

// minimal judges a total assignment on a component with a head cycle, where
// source pointers miss some unfounded sets. Finding one is NP-complete, so a
// second kernel looks for it, with a Boolean for each true atom.
func (g *loopGraph) minimal(c span) bool {
	if !g.usesHeadCycle(c) {
		return true
	}
	tester := kernel.New(kernel.DefaultSettings())
	tester.Stop = g.s.Stop
	chosen := make([]kernel.Lit, c.endAtom-c.firstAtom)
	for i := range chosen {
		chosen[i] = kernel.False
		if g.s.IsTrue(g.atoms[c.firstAtom+int32(i)].lit) {
			chosen[i] = tester.NewBool()
		}
	}
	tester.AddClause(chosen...)
	for i := c.firstSupport; i < c.endSupport; i++ {
		if r := &g.supports[i]; g.s.IsTrue(r.lit) {
			g.requireNoSupport(tester, r, func(atom int32) kernel.Lit { return chosen[atom-c.firstAtom] })
		}
	}
	found := satisfy(tester)
	g.s.Stats.Ticks += tester.Stats.Ticks + 16*int64(c.endSupport-c.firstSupport)
	if !found {
		return true
	}

	defer g.clearSet()
	for i, l := range chosen {
		if tester.IsTrue(l) {
			g.include(c.firstAtom + int32(i))
		}
	}
	earliest := g.atoms[g.set[0]].lit
	for _, atom := range g.set {
		if l := g.atoms[atom].lit; g.s.LevelOf(l) < g.s.LevelOf(earliest) {
			earliest = l
		}
	}
	g.explainSet()
	g.s.Because(earliest)
	return g.s.Fail()
}

// usesHeadCycle reports whether a rule that applies has several true heads in
// c. If none has, the sources prove the assignment minimal.
func (g *loopGraph) usesHeadCycle(c span) bool {
	for i := c.firstSupport; i < c.endSupport; i++ {
		r, heads := &g.supports[i], 0
		if !r.disjunctive || !g.s.IsTrue(r.lit) {
			continue
		}
		for _, head := range r.heads {
			if g.s.IsTrue(g.atoms[head].lit) {
				heads++
			}
		}
		if heads > 1 {
			return true
		}
	}
	return false
}

// requireNoSupport posts that r, which applies, derives no chosen atom from
// outside the chosen ones.
func (g *loopGraph) requireNoSupport(tester *kernel.Solver, r *support, chosen func(atom int32) kernel.Lit) {
	var undercut, spared []kernel.Lit
	if r.sum == nil {
		for _, b := range r.premises {
			undercut = append(undercut, chosen(b.atom))
		}
	} else {
		terms := make([]term, len(r.premises))
		for i, b := range r.premises {
			terms[i] = term{chosen(b.atom), b.weight}
		}
		sums := newGates(tester)
		undercut = append(undercut, sums.atLeast(terms, g.spareNow(r)+1))
	}
	for _, head := range r.heads {
		if g.s.IsTrue(g.atoms[head].lit) {
			spared = append(spared, chosen(head).Not())
		}
	}
	if r.disjunctive {
		tester.AddClause(append(undercut, spared...)...)
		return
	}
	for _, l := range spared {
		tester.AddClause(append(undercut, l)...)
	}
}

// satisfy reports whether it found a solution before it was stopped.
func satisfy(s *kernel.Solver) bool {
	for restartAt := int64(100); ; {
		switch {
		case !s.Propagate():
			if !s.Learn() {
				return false
			}
		case s.Stop.Load():
			return false
		case s.Stats.Conflicts >= restartAt:
			restartAt += 100 + restartAt/8
			s.Backtrack(0)
		default:
			s.Tidy()
			decision, open := s.MostActive()
			if !open {
				return true
			}
			s.Decide(decision)
		}
	}
}
