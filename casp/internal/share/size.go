package share

// A Size is the part of a problem that a neighbourhood frees. It adapts so that about
// half of them are searched to the end.
type Size struct {
	part float64
	// agility is how fast it does, or 0 if it is fixed.
	agility float64
}

// Adaptive returns a size that starts at some part.
func Adaptive(part float64) Size { return Size{part, 1} }

// Fixed returns one that stays.
func Fixed(part float64) Size { return Size{part: part} }

// Part lies between 0 and 1.
func (s *Size) Part() float64 { return s.part }

// Adapt learns from a neighbourhood among so many variables.
func (s *Size) Adapt(exhausted, gained bool, variables int) {
	const leastAgility, settling, most = 0.08, 0.85, 0.99
	switch step := 1 + s.agility; {
	case s.agility == 0:
		return
	case !exhausted:
		s.part = max(s.part/step, 1-(1-s.part)*step, 1/float64(variables+1))
	case !gained:
		s.part = min(s.part*step, 1-(1-s.part)/step, most)
	}
	s.agility = max(leastAgility, s.agility*settling)
}
