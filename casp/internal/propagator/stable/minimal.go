package stable

import "github.com/clingcon-go/clingcon-go/casp/internal/kernel"

// minimal judges a total assignment on a component with a head cycle, where
// source pointers miss some unfounded sets. Finding one is NP-complete, so a
// second kernel looks for it, with a Boolean for each true atom.
func (g *loopGraph) minimal(c span) kernel.Outcome {
	if !g.usesHeadCycle(c) {
		return kernel.Fixpoint
	}
	tester := g.s.NewAssistant(kernel.DefaultSettings())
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
			g.requireNoSupport(&tester.Poster, r, func(atom int32) kernel.Lit { return chosen[atom-c.firstAtom] })
		}
	}
	found := satisfy(tester)
	g.s.Spend(tester.Ticks() + 16*int64(c.endSupport-c.firstSupport))
	switch found {
	case kernel.Conflict:
		return kernel.Fixpoint
	case kernel.Stopped:
		return kernel.Stopped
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
	g.s.Fail()
	return kernel.Conflict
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
func (g *loopGraph) requireNoSupport(tester *kernel.Poster, r *support, chosen func(atom int32) kernel.Lit) {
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
		sums.postSums()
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

// satisfy searches until it has a solution, which is a fixpoint, or a conflict at the root.
func satisfy(s *kernel.Solver) kernel.Outcome {
	for restartAt := int64(100); ; {
		switch outcome := s.Propagate(); {
		case outcome == kernel.Conflict && s.Learn():
		case outcome != kernel.Fixpoint:
			return outcome
		case s.Conflicts() >= restartAt:
			restartAt += 100 + restartAt/8
			s.Backtrack(0)
		default:
			s.Tidy()
			decision, open := s.MostActive()
			if !open {
				return kernel.Fixpoint
			}
			s.Decide(decision)
		}
	}
}
