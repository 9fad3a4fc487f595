package tactic

// A Stride is how much more than the least improvement to ask for. It keeps a
// wide objective from being walked down a unit at a time.
type Stride struct {
	extra  uint64
	streak int
}

// eagerStreak is the number of successes in a row after which a stride grows.
const eagerStreak = 2

// Ceiling returns the greatest cost to accept.
func (s *Stride) Ceiling(best, lower int64) int64 {
	if lower >= best {
		return best - 1
	}
	return best - 1 - int64(min(s.extra, uint64(best-1-lower)/2))
}

// Succeed records a step from one cost to a lower one.
func (s *Stride) Succeed(from, to int64) {
	if s.streak++; s.streak > eagerStreak {
		s.extra = 2 * min(uint64(from-to), 1<<61)
	}
}

// Fail records that the last ceiling was not met.
func (s *Stride) Fail() {
	s.extra /= 8
	if s.extra == 0 {
		s.streak = 0
	}
}

// EagerStride returns a stride that grows with its first success.
func EagerStride() Stride { return Stride{streak: eagerStreak} }

// IsLeast reports whether it asks for any improvement at all.
func (s *Stride) IsLeast() bool { return s.extra == 0 }
