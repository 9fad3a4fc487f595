package kernel

// A cycle that no inequality describes, such as one through a square, would
// still take a step for every value. Propagation then gives way to search: the
// bound rests for the remainder of its level, and takes only large steps.

const (
	// longCreep is the number of steps to the other bound that are not worth waiting for.
	longCreep = 4096
	// A large step covers one part in largeStep of the domain.
	largeStep = 8
)

// restIfCreeping looks at the move at pos, which is one of many.
func (s *Solver) restIfCreeping(pos int32) {
	x, m := s.trail[pos].variable(), &s.moves[pos]
	step := uint64(s.lowerBefore(x, pos+1) - m.old)
	if s.resting[0] || m.count < creepPeriod || s.width(x)/step < longCreep {
		return
	}
	if s.resting == nil {
		s.resting = map[Var]bool{}
	}
	s.resting[x] = true
	s.stats.Rests++
}

// restIfCrowded has all bounds rest at this level if the trail has outgrown the
// problem, as it does when each decision moves the bounds of a whole chain.
func (s *Solver) restIfCrowded() {
	if len(s.trail) > s.settings.LongTrail+len(s.lower)+len(s.bools) {
		s.trail, s.saved = roomFor(s.trail, len(s.trail)/8), roomFor(s.saved, len(s.saved)/8)
		s.resting = everyBound
	}
}

// everyBound, as the set of resting bounds, stands for all of them. It is never written to.
var everyBound = map[Var]bool{0: true}

func (s *State) width(x Var) uint64 { return uint64(-s.lower[x^1] - s.lower[x]) }

// skips reports whether to leave out the step x >= v, which is no conflict. The
// constraint behind it is looked at again when the other bound moves.
func (s *Pruner) skips(x Var, v int64, why Reason) bool {
	switch why.kind() {
	case byDifference:
	case byPropagator, byStored:
		if s.running == notRunning || !s.propagators[s.running].stateless {
			return false
		}
	default:
		return false
	}
	if s.resting[0] {
		return uint64(v-s.lower[x]) < s.width(x)/2
	}
	return s.resting[x] && uint64(v-s.lower[x]) < s.width(x)/largeStep
}
