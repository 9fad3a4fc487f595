package kernel

import (
	"sync/atomic"

	"github.com/clingcon-go/clingcon-go/model"
)

// Settings tune a solver. They must not change once it has variables.
type Settings struct {
	// EagerValues is the largest domain that gets all its order literals up front.
	EagerValues uint64
	// SpreadLiterals is how many order literals a larger domain gets up front.
	SpreadLiterals uint64
	// OrderClauses links neighbouring order literals made up front by clauses.
	OrderClauses bool
	// KeepNogoods stores each inference of a propagator as a learned clause.
	KeepNogoods bool
	// ReduceInterval is the number of conflicts before the first clean-up of
	// learned clauses.
	ReduceInterval int64
	// LongTrail is the number of steps, beyond a few for each variable, from which
	// bounds take only large steps.
	LongTrail int
}

// DefaultSettings returns the settings that measure best.
func DefaultSettings() Settings {
	return Settings{EagerValues: 64, ReduceInterval: 2000, LongTrail: 1 << 19}
}

// Statistics count a solver's work.
type Statistics struct {
	Decisions, Conflicts, Propagations int64
	// Ticks estimates time, but repeats exactly.
	Ticks int64
	// Clauses were posted; Nogoods are learned and still kept.
	Clauses, Nogoods int64
	// LearnedLiterals is the total length of all nogoods ever learned.
	LearnedLiterals int64
	OrderLiterals   int64
	PeakDepth       int64
	// Rests counts the bounds that crept until propagation gave way to search.
	Rests int64
}

// New returns a solver with no constraints.
func New(settings Settings) *Solver {
	s := new(Solver)
	s.settings, s.stop = settings, new(atomic.Bool)
	s.running = notRunning
	s.initClauses()
	s.initHeuristic()
	s.NewBool()
	s.value[True], s.value[False] = isTrue, isFalse
	s.NewInt(model.Interval(0, 0))
	return s
}

// NewAssistant returns an empty solver that stops when s does.
func (s *State) NewAssistant(settings Settings) *Solver {
	assistant := New(settings)
	assistant.stop = s.stop
	return assistant
}

// StopOn has all work end early once flag is set.
func (s *Solver) StopOn(flag *atomic.Bool) { s.stop = flag }

// Stopped reports whether work should end.
func (s *State) Stopped() bool { return s.stop.Load() }

// Stats returns the work done so far.
func (s *State) Stats() Statistics { return s.stats }

// Ticks is short for Stats().Ticks.
func (s *State) Ticks() int64 { return s.stats.Ticks }

// Conflicts is short for Stats().Conflicts.
func (s *State) Conflicts() int64 { return s.stats.Conflicts }

// Decisions is short for Stats().Decisions.
func (s *State) Decisions() int64 { return s.stats.Decisions }

// Spend counts work that the kernel does not see. A tick is about one operand read.
func (s *State) Spend(ticks int64) { s.stats.Ticks += ticks }

// Refuted reports whether the constraints are known to have no solution.
func (s *State) Refuted() bool { return s.refuted }

// Under runs post so that all it posts holds only when l is true. Literals and
// variables that it makes exist regardless. A propagator that it adds runs only
// while l is true, and l joins all its explanations.
func (s *Poster) Under(l Lit, post func()) {
	if s.IsFalse(l) {
		return
	}
	outer := s.condition
	switch {
	case s.IsTrue(l):
	case outer == True:
		s.condition = l
	default:
		both := s.NewBool()
		s.By(s.DefineBoth(both, outer, l), func() { s.AddClause(l.Not(), both) })
		s.condition = both
	}
	post()
	s.condition = outer
}

// Condition returns the literal that guards what is being posted.
func (s *State) Condition() Lit { return s.condition }

// Unconditionally runs post without the guard of any surrounding [Poster.Under].
// It suits definitions of new literals, which always have a solution.
func (s *Poster) Unconditionally(post func()) {
	outer := s.condition
	s.condition = True
	post()
	s.condition = outer
}
