package kernel

import "math"

// A Counter is an integer that backtracking restores. Events can drain it, and
// it can wake a propagator when it runs low, all without a call to that
// propagator. This is how a long sum keeps its slack.
type Counter int32

type counter struct {
	value, threshold int64
	savedIn          uint64
	owner            ID
}

type savedCounter struct {
	id               Counter
	value, threshold int64
}

type counting struct {
	counters []counter
	saved    []savedCounter
	// epoch changes with every level, so that a counter is saved once in each.
	epoch uint64
}

// NewCounter returns a counter that wakes nobody.
func (s *Poster) NewCounter(value int64) Counter { return s.NewAlarm(value, math.MinInt64, 0) }

// NewAlarm returns a counter that wakes p when an event drains it below threshold.
func (s *Poster) NewAlarm(value, threshold int64, p ID) Counter {
	s.counters = append(roomFor(s.counters, 1), counter{value: value, threshold: threshold, owner: p})
	return Counter(len(s.counters) - 1)
}

// Count returns the value of c.
func (s *State) Count(c Counter) int64 { return s.counters[c].value }

// SetCount changes the value of c.
func (s *Pruner) SetCount(c Counter, value int64) { s.writable(c).value = value }

// SetThreshold changes the threshold of c, until backtracking restores it.
func (s *Pruner) SetThreshold(c Counter, threshold int64) { s.writable(c).threshold = threshold }

// DrainOnTrue takes a positive weight from c when l, which is open now, becomes true.
func (s *Poster) DrainOnTrue(c Counter, l Lit, weight int64) {
	s.subscribeLit(l, subscription{target: int32(c), action: weight})
}

// DrainOnLower takes a positive weight from c for each unit that the lower
// bound of x, which is not fixed now, rises from now on.
func (s *Poster) DrainOnLower(c Counter, x Var, weight int64) {
	s.subscribeBound(x, subscription{target: int32(c), action: weight})
	// A move that is made but not yet announced must not count.
	s.counters[c].value += weight * (s.lower[x] - s.sides[x].announced)
}

func (s *Pruner) writable(id Counter) *counter {
	c := &s.counters[id]
	if c.savedIn != s.epoch && len(s.levels) > 0 {
		c.savedIn = s.epoch
		s.saved = append(s.saved, savedCounter{id, c.value, c.threshold})
	}
	return c
}

func (s *Solver) restoreCounters(to int) {
	for i := len(s.saved) - 1; i >= to; i-- {
		old := &s.saved[i]
		c := &s.counters[old.id]
		c.value, c.threshold = old.value, old.threshold
	}
	s.saved = s.saved[:to]
}
