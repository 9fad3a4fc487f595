package kernel

import "slices"

// attachImplying stores a learned clause whose literals but the first are
// false, and returns its reason. It reorders lits.
func (s *Solver) attachImplying(lits []Lit) Reason {
	rest := slices.DeleteFunc(lits[1:], func(l Lit) bool { return s.pos[l>>1] == atRoot })
	if len(rest) == 0 {
		if !s.confined() {
			s.units = append(s.units, s.FactOf(lits[0]))
		}
		return given
	}
	for i, l := range rest {
		if s.pos[l>>1] > s.pos[rest[0]>>1] {
			rest[0], rest[i] = l, rest[0]
		}
	}
	return s.attach(lits[:1+len(rest)], s.countLevels(rest)+1)
}

func (s *Solver) assertUnits() {
	for _, f := range s.units {
		s.Require(f)
	}
	s.units = s.units[:0]
}

// keepNogoods turns the reasons of the steps from a trail position on into
// learned clauses, which will make the same steps without the propagator.
func (s *Solver) keepNogoods(from int) {
	for pos := int32(from); int(pos) < len(s.trail) && len(s.levels) > 0; pos++ {
		step := s.factAt(pos)
		s.scratch = append(s.scratch[:0], s.literalFor(step))
		s.explainEntry(cause{pos, step.bound})
		for _, c := range s.causes[s.pending:] {
			s.scratch = append(s.scratch, s.literalFor(s.factOfCause(c)).Not())
		}
		s.causes = s.causes[:s.pending]
		slices.Sort(s.scratch[1:])
		s.attachImplying(slices.Compact(s.scratch))
	}
}
