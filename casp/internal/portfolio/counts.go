package portfolio

import (
	"maps"

	"github.com/clingcon-go/clingcon-go/casp/internal/kernel"
)

// Counts describe a team: the work of all its kernels, and the size of the first.
type Counts struct {
	kernel.Statistics
	Restarts, FailedLiterals               int64
	Booleans, Integers, Propagators        int64
	Translated, Translations, Redundancies int64
	ObjectiveTerms                         int64
	// Yields are by the name of the tactic.
	Yields map[string]Yield
}

// A Yield is what a tactic has cost, and the better solutions and bounds that it has brought.
type Yield struct{ Ticks, Solutions, Bounds int64 }

func (y Yield) plus(other Yield) Yield {
	return Yield{y.Ticks + other.Ticks, y.Solutions + other.Solutions, y.Bounds + other.Bounds}
}

func (t *Team) record(at seat, tactic string, turn Yield) {
	t.mutex.Lock()
	t.yields[tactic] = t.yields[tactic].plus(turn)
	t.mutex.Unlock()
	t.publish(t.memberAt(at))
}

// publish makes the counts of m known to other goroutines.
func (t *Team) publish(m *member) {
	s, translator := m.S, &m.Translator
	t.mutex.Lock()
	defer t.mutex.Unlock()
	m.counts = Counts{
		Statistics: s.Stats(), Restarts: m.Restarts, FailedLiterals: m.failedLiterals,
		// Each integer has a Boolean as its proxy, and one of each is a constant.
		Booleans: int64(s.Booleans() - s.Integers() - 1), Integers: int64(s.Integers() - 1), Propagators: int64(s.Propagators()),
		Translated: translator.Constraints, Translations: translator.Nogoods, Redundancies: translator.Redundant,
	}
	for _, o := range m.Objectives {
		m.counts.ObjectiveTerms += int64(len(o.Terms))
	}
}

// Counts may be called from any goroutine.
func (t *Team) Counts() Counts {
	t.mutex.Lock()
	defer t.mutex.Unlock()
	var total Counts
	if first, ok := t.members[lead]; ok {
		total = first.counts
	}
	total.Yields = maps.Clone(t.yields)
	for at, m := range t.members {
		if at != lead {
			total.AddWork(m.counts)
			total.Nogoods += m.counts.Nogoods
		}
	}
	return total
}

// AddWork adds the work of other, but not its size.
func (c *Counts) AddWork(other Counts) {
	c.Decisions += other.Decisions
	c.Conflicts += other.Conflicts
	c.Restarts += other.Restarts
	c.Propagations += other.Propagations
	c.LearnedLiterals += other.LearnedLiterals
	c.Ticks += other.Ticks
	for name, y := range other.Yields {
		c.Yields[name] = c.Yields[name].plus(y)
	}
	c.PeakDepth = max(c.PeakDepth, other.PeakDepth)
}
