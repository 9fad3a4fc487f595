// Package kernel is conflict-driven nogood learning over Booleans and integer
// bounds, which share one trail.
//
// Constraints are posted at the root, as clauses ([Solver.AddClause]), as
// differences ([Solver.AddDifference]) or as a [Propagator]. A search drives
// the kernel with [Solver.Propagate], [Solver.Learn], [Solver.Decide] and
// [Solver.Backtrack].
//
// An order literal, x >= v, is only a name for a bound: it has no trail entry
// of its own, is always in step with its variable, and for a wide domain is
// made when a nogood first needs it.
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
}

// DefaultSettings returns the settings that measure best.
func DefaultSettings() Settings {
	return Settings{EagerValues: 64, ReduceInterval: 2000}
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
}

// A Solver is the state of one search thread.
type Solver struct {
	assignment
	integers
	clauses
	events
	explanation
	analysis
	heuristic
	differences

	Stats Statistics
	// Stop, once set, makes Propagate return early.
	Stop *atomic.Bool
	// OnLearn, unless nil, sees each learned nogood that holds at the root.
	OnLearn func(lits []Lit, glue int)

	settings Settings
	// condition guards whatever is being posted or propagated.
	condition Lit
	// refuted is set once the root has a conflict.
	refuted bool
	audit   *audit
}

// New returns a solver with no constraints.
func New(settings Settings) *Solver {
	s := &Solver{settings: settings, Stop: new(atomic.Bool)}
	s.initClauses()
	s.initHeuristic()
	s.NewBool()
	s.value[True], s.value[False] = isTrue, isFalse
	s.NewInt(model.Interval(0, 0))
	return s
}

// Refuted reports whether the constraints are known to have no solution.
func (s *Solver) Refuted() bool { return s.refuted }

// Under runs post so that all it posts holds only when l is true. Literals and
// variables that it makes exist regardless. A propagator that it adds runs only
// while l is true, and l joins all its explanations.
func (s *Solver) Under(l Lit, post func()) {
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
		s.AddClause(l.Not(), both)
		s.condition = both
	}
	post()
	s.condition = outer
}

// Condition returns the literal that guards what is being posted.
func (s *Solver) Condition() Lit { return s.condition }

// Unconditionally runs post without the guard of any surrounding [Solver.Under].
// It suits definitions of new literals, which always have a solution.
func (s *Solver) Unconditionally(post func()) {
	outer := s.condition
	s.condition = True
	post()
	s.condition = outer
}
