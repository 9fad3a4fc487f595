package descent

import (
	"github.com/clingcon-go/clingcon-go/casp/internal/kernel"
	"github.com/clingcon-go/clingcon-go/casp/internal/search"
	"github.com/clingcon-go/clingcon-go/casp/internal/tactic"
)

// A mode is a way to search.
type mode uint8

const (
	// focused restarts often, which suits proofs.
	focused mode = iota
	// stable seldom does, and extends the longest assignment that had no conflict,
	// which suits solutions.
	stable
	// fresh is focused, but returns neither to the latest values nor to the best
	// solution: much of a plan or a packing is void once an early choice changes.
	fresh
)

// The modes in their order, for a logic program and for any other model.
var (
	programRound = []mode{fresh, stable, focused}
	usualRound   = []mode{focused, stable}
)

// modes has the modes take turns, for equal and growing times (Oh, "Between SAT and
// UNSAT", 2015).
type modes struct {
	mode mode
	// left is the ticks that remain of this period, and periods counts them.
	left, periods int64
	// longest is that of the kernel's target.
	longest int
	// rephaseAt is a count of conflicts.
	conflicts, rephaseAt, rephases int64
	schedule                       search.Schedule
	// aimedAt is the solution that the target was last set to.
	aimedAt *tactic.Incumbent
}

const (
	// periodTicks is the length of the first period, and stableUnit that of the
	// shortest run between stable restarts, for each conflict of a step.
	periodTicks, stableUnit = 100_000, 1
	// rephaseUnit is how many steps the time between two rephasings grows by.
	rephaseUnit = 3
)

// phases are taken in turn while there is no solution.
var phases = [...]kernel.Phase{kernel.AsTargeted, kernel.Lowest, kernel.AsTargeted, kernel.Random, kernel.AsTargeted, kernel.Highest}

// dive takes a step in the present mode.
func (m *modes) dive(w *tactic.Worker, plan search.Plan) search.Outcome {
	s := w.S
	if m.left <= 0 {
		m.switchMode(w, plan.Conflicts)
	}
	ticks, conflicts := s.Ticks(), s.Conflicts()
	plan.Reuses, plan.BumpsReasons = true, true
	plan.Focused, plan.Forgets, plan.Guided = m.mode != stable, m.mode == fresh, plan.Guided && m.mode != fresh
	if m.mode == stable {
		m.stabilize(w, &plan)
	}
	outcome := w.Dive(plan)
	m.left, m.conflicts = m.left-(s.Ticks()-ticks), m.conflicts+s.Conflicts()-conflicts
	return outcome
}

func (m *modes) switchMode(w *tactic.Worker, step int64) {
	round := usualRound
	hasRules := w.Structure.Profile().HasRules
	if hasRules {
		round = programRound
	}
	if m.periods == 0 && w.PlainProgram && len(w.Model.Search.Heuristics) == 0 {
		w.S.BumpByDegree()
	}
	size := int64(len(round))
	m.mode, m.left = round[m.periods%size], periodTicks*step*(m.periods/size+1)
	m.periods, m.rephaseAt = m.periods+1, m.conflicts
	switch {
	case w.Seen != nil:
		w.Follow(w.Seen)
	case m.mode == fresh:
		w.S.Backtrack(0)
		w.S.Rephase(kernel.AsAtFirst, w.Rand)
	case m.mode == focused && m.periods > 1 && !hasRules:
		// The time to a first solution has a heavy tail, which a new start cuts off.
		w.S.Backtrack(0)
		w.S.ForgetActivities()
		w.S.Rephase(kernel.Lowest, w.Rand)
	}
}

func (m *modes) stabilize(w *tactic.Worker, plan *search.Plan) {
	if m.schedule == nil {
		m.schedule = search.Luby(stableUnit * plan.Conflicts)
	}
	if m.aimedAt != w.Seen {
		m.aimedAt, m.longest = w.Seen, 0
	}
	if m.conflicts >= m.rephaseAt {
		m.rephase(w)
		m.rephaseAt = m.conflicts + rephaseUnit*plan.Conflicts*m.rephases
	}
	plan.Schedule, plan.Guided, plan.Longest = m.schedule, true, &m.longest
}

func (m *modes) rephase(w *tactic.Worker) {
	w.S.Backtrack(0)
	if w.Seen == nil {
		w.S.Rephase(phases[m.rephases%int64(len(phases))], w.Rand)
	} else {
		w.Follow(w.Seen)
	}
	m.rephases, m.longest = m.rephases+1, 0
}
