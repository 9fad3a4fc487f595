package kernel

// Confine makes the present level, which must be fully propagated, act as the
// root until [Solver.Release]. Nogoods then leave out all that holds there,
// which keeps them short in a neighbourhood of thousands of fixed variables.
// The price is that they are dropped at the end. Only Release may backtrack
// below that level.
func (s *Solver) Confine() {
	s.Decide(Holds(True)) // so that the floor is never the true root
	s.floor, s.floorPos = len(s.levels), int32(len(s.trail))
	s.confinedFrom = clauseRef(len(s.arena))
}

// Floor returns the level that acts as the root.
func (s *Solver) Floor() int { return s.floor }

func (s *Poster) confined() bool { return s.floor > 0 }

// Release ends a confinement and backtracks to the root.
func (s *Solver) Release() {
	s.floor, s.floorPos = 0, 0
	s.Backtrack(0)
	for ref := s.confinedFrom; int(ref) < len(s.arena); ref = s.after(ref) {
		s.deleteClause(ref)
	}
	s.compact(s.confinedFrom)
}

// Suppose opens one level with all the facts and propagates them. Short of a
// fixpoint it takes them back and returns false. Conflict analysis cannot look into such
// a level, so it is for those below a confinement.
func (s *Solver) Suppose(facts ...Fact) bool {
	s.Decide(Holds(True))
	ok := true
	for i := 0; ok && i < len(facts); i++ {
		if ok = !s.Entailed(facts[i].Not()); ok {
			s.establish(facts[i], decision)
		}
	}
	s.stats.Ticks += int64(len(facts))
	if ok && s.Propagate() == Fixpoint {
		return true
	}
	s.Backtrack(len(s.levels) - 1)
	return false
}
