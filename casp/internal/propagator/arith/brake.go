package arith

import "github.com/clingcon-go/clingcon-go/casp/internal/kernel"

const (
	// So many steps of one propagator may follow from one decision or conflict.
	searchSteps, rootSteps = 4, 64
	// A pause is counted in decisions.
	shortestPause, longestPause = 64, 1 << 20
)

// A brake pauses an optional propagator that creeps, as it does when it is part
// of a cycle that no single inequality describes: each stop of a tour is later
// than the one before it, whichever that is. The zero value is off.
type brake struct {
	// steps were made in the propagation that round names.
	round, steps int64
	pause, until int64
}

// isOn reports whether the propagator should ignore its events.
func (b *brake) isOn(s *kernel.Pruner) bool { return s.Decisions() < b.until }

// allows reports whether the propagator may make another step. If not, it starts
// a pause, which is longer the more often that happens.
func (b *brake) allows(s *kernel.Pruner) bool {
	if round := s.Decisions() + s.Conflicts(); round != b.round {
		b.round, b.steps = round, 0
		b.pause -= b.pause / 16
	}
	if b.steps++; b.steps <= searchSteps || s.Level() == 0 && b.steps <= rootSteps {
		return true
	}
	b.pause = min(2*b.pause+shortestPause, longestPause)
	b.until = s.Decisions() + b.pause
	return false
}
