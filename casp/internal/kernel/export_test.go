package kernel

// ConflictNogood returns the facts of the latest conflict.
func (s *Solver) ConflictNogood() []Fact { return s.factsOf(s.conflict) }

// NogoodOf returns the nogood that made the plain literal l true.
func (s *Solver) NogoodOf(l Lit) []Fact {
	s.explainEntry(cause{pos: s.pos[l>>1]})
	causes := s.causes[s.pending:]
	s.causes = s.causes[:s.pending]
	return append(s.factsOf(causes), Holds(l.Not()))
}
