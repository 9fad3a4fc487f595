package onrestart

import (
	"math/rand/v2"
	"slices"

	"github.com/clingcon-go/clingcon-go/casp/internal/kernel"
	"github.com/clingcon-go/clingcon-go/casp/internal/search"
	"github.com/clingcon-go/clingcon-go/model"
)

// A memory is what runs pass on to the next.
type memory struct {
	hooks *model.OnRestart
	// scout finds what the settings of a run imply. The searching kernel cannot:
	// its nogoods may refute a run before the model has counted it.
	scout    *search.Searcher
	status   int64
	solution model.Assignment
	// last runs parallel to hooks.LastValue.
	last []lastValue
}

type lastValue struct {
	value int64
	known bool
}

func newMemory(scout *search.Searcher) memory {
	hooks := &scout.Model.Search.OnRestart
	return memory{hooks: hooks, scout: scout, status: model.StatusStart, last: make([]lastValue, len(hooks.LastValue))}
}

// settings returns what the next run starts from. The solution comes last, as it
// is what clashes with the rest, if anything does.
func (m *memory) settings(random *rand.Rand) (settings []model.Suggestion) {
	set := func(x model.View, value int64) { settings = append(settings, model.Suggestion{X: x, Value: value}) }
	for _, x := range m.hooks.Status {
		set(x, m.status)
	}
	for i, c := range m.hooks.LastValue {
		if m.last[i].known {
			set(c.To, m.last[i].value)
		}
	}
	for _, d := range m.hooks.Uniform {
		set(d.X, d.Lo+int64(random.Uint64N(uint64(d.Hi-d.Lo)+1)))
	}
	for _, c := range m.hooks.Solution {
		if m.solution != nil {
			set(c.To, m.solution.Value(c.From))
		}
	}
	return settings
}

// scoutAhead propagates the settings, as far as they agree, and captures the last
// values. It reports whether they mark the search as complete.
func (m *memory) scoutAhead(settings []model.Suggestion) (marked bool) {
	if len(m.last)+len(m.hooks.Complete) == 0 {
		return false
	}
	s := m.scout.S
	if s.Backtrack(0); s.Propagate() != kernel.Fixpoint {
		return false
	}
	for _, setting := range settings {
		if x := m.scout.Operand(setting.X); !m.try(x.Geq(setting.Value)) || !m.try(x.Leq(setting.Value)) {
			break
		}
	}
	m.capture(m.scout)
	return slices.ContainsFunc(m.hooks.Complete, func(marker model.Lit) bool { return s.IsTrue(m.scout.Lit(marker)) })
}

// try makes f hold in the scout, unless that fails.
func (m *memory) try(f kernel.Fact) bool {
	s := m.scout.S
	if s.Entailed(f) || s.Entailed(f.Not()) {
		return s.Entailed(f)
	}
	if s.Decide(f); s.Propagate() != kernel.Fixpoint {
		s.Backtrack(s.Level() - 1)
		return false
	}
	return true
}

// capture notes the last values that are fixed in r.
func (m *memory) capture(r *search.Searcher) {
	for i, c := range m.hooks.LastValue {
		if x := r.Operand(c.From); x.IsFixed() {
			value, _ := x.Bounds()
			m.last[i] = lastValue{value, true}
		}
	}
}

// A cycleDetector tells when settings come round again (Brent, 1980).
type cycleDetector struct {
	saved []model.Suggestion
	seen  int
}

func (c *cycleDetector) repeats(settings []model.Suggestion) bool {
	if c.seen > 0 && slices.Equal(c.saved, settings) {
		return true
	}
	if c.seen++; c.seen&(c.seen-1) == 0 {
		c.saved = settings
	}
	return false
}
