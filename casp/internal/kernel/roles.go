package kernel

import "sync/atomic"

// A State tells what holds now.
type State struct {
	assignment
	integers
	counting

	settings Settings
	stats    Statistics
	stop     *atomic.Bool
	// log is nil unless there is a proof.
	log *logbook
	// condition guards whatever is being posted or propagated.
	condition Lit
	// refuted is set once the root has a conflict.
	refuted bool
}

// Causes builds a reason, through its Because methods.
type Causes struct {
	State
	explanation
}

// An Explanation is what an [Explainer] sees: the moment before one of its steps.
type Explanation struct{ *Causes }

// A Pruner is what a [Propagator] works with.
type Pruner struct {
	Causes
	clauses
	events
	differences
	heuristic
}

// A Poster adds constraints. It is for the root.
type Poster struct{ Pruner }

// A Solver is one search thread.
type Solver struct {
	Poster
	analysis
	upkeep
	policy Policy

	// Decay is what each conflict multiplies all activities by.
	Decay float64
	// BumpsDropped also raises the activity of the literals that minimising drops.
	BumpsDropped bool

	// OnLearn, unless nil, sees each learned nogood that holds at the root.
	OnLearn func(lits []Lit, glue int)

	audit *audit
}
