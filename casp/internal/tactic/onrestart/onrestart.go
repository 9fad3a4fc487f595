// Package onrestart is the search of a model that steers its own restarts
// (Dekker, Garcia de la Banda, Schutt, Stuckey and Tack, "Solver-Independent
// Large Neighbourhood Search", 2018). What a run starts from is assumed, so the
// nogoods of one run hold in all.
package onrestart

import (
	"slices"

	"github.com/clingcon-go/clingcon-go/casp/internal/kernel"
	"github.com/clingcon-go/clingcon-go/casp/internal/search"
	"github.com/clingcon-go/clingcon-go/casp/internal/tactic"
	"github.com/clingcon-go/clingcon-go/model"
)

// A Task is what to search for.
type Task struct {
	Goal tactic.Goal
	// Annotated follows the model's branchings.
	Annotated bool
	// Distinct, unless nil, asks for solutions that all differ in these variables.
	Distinct []model.Var
	// Report returns whether to go on.
	Report func(model.Assignment) bool
	// AfterRun is called between runs.
	AfterRun func()
}

const (
	// lubyScale is for a model that names no restart schedule.
	lubyScale = 250
	// One tick in proofShare goes to proving that no solution is left at all, in
	// dives of proofConflicts.
	proofShare, proofConflicts = 10, 200
)

// A Search is a series of runs.
type Search struct {
	*search.Searcher
	task Task
	memory
	schedule timer
	// premises hold in every run, and listing guards the clauses against repeated solutions.
	premises []kernel.Fact
	listing  kernel.Lit
	// proofTicks counts the work on the proof, and witnessed tells that it met a solution.
	proofTicks int64
	witnessed  bool
}

// New returns a search on r. The scout is a second kernel, which never learns.
func New(r, scout *search.Searcher, task Task) *Search {
	schedule := search.Requested(r.Model.Search.Restart)
	if r.Model.Search.Restart.Kind == model.RestartDefault {
		schedule = search.Luby(lubyScale)
	}
	r.S.Backtrack(0)
	s := &Search{Searcher: r, task: task, memory: newMemory(scout), schedule: timer{Schedule: schedule}, listing: r.S.NewBool()}
	s.setPremises()
	return s
}

func (s *Search) setPremises() {
	s.premises = append(s.task.Goal.Premises(s.Searcher), kernel.Holds(s.listing))
}

// Run reports whether the search is complete: by a proof, or because the model
// says so. The core is that of a proof that there was no solution at all.
func (s *Search) Run() (complete bool, core []model.Lit) {
	var cycle cycleDetector
	for ; !s.S.Stopped(); s.task.AfterRun() {
		settings := s.settings(s.Rand)
		marked := s.scoutAhead(settings)
		// After a refutation the mark ends the search at once. Else it allows one last run.
		if marked && s.status == model.StatusUnsat {
			return true, s.task.Goal.Assumptions
		}
		switch outcome, anywhere := s.dive(settings); {
		case outcome == search.Found:
			values := s.Assignment(s.Snapshot())
			if !s.task.Report(values) || !s.task.Goal.Minimize && s.task.Distinct == nil {
				return false, nil
			}
			if marked || s.marks(values) {
				return true, nil
			}
			s.exclude(values)
			s.status, s.solution, s.witnessed, cycle = model.StatusSat, values, false, cycleDetector{}
		case anywhere:
			return true, s.task.Goal.Core(s.Searcher)
		case marked:
			return !s.S.Stopped() && (s.solution != nil || outcome == search.Refuted), s.task.Goal.Assumptions
		case outcome == search.Paused:
			s.status, cycle = model.StatusUnknown, cycleDetector{}
		case len(s.hooks.Uniform) == 0 && cycle.repeats(settings):
			// Every further run would be one that has already failed.
			return s.prove(0), s.task.Goal.Core(s.Searcher)
		default:
			s.status = model.StatusUnsat
		}
		s.Restarts++
		if !s.witnessed && s.proofTicks*proofShare < s.S.Ticks() && s.prove(proofConflicts) {
			return true, s.task.Goal.Core(s.Searcher)
		}
	}
	return false, nil
}

// dive makes one run. It also reports whether that was refuted whatever the settings.
func (s *Search) dive(settings []model.Suggestion) (outcome search.Outcome, anywhere bool) {
	if s.Rewind() == kernel.Stopped {
		return search.Paused, false
	}
	plan := search.Plan{Assumptions: slices.Clone(s.premises), Annotated: s.task.Annotated, Schedule: &s.schedule, Conflicts: 1}
	for _, setting := range settings {
		x := s.Operand(setting.X)
		plan.Assumptions = append(plan.Assumptions, x.Geq(setting.Value), x.Leq(setting.Value))
	}
	if s.status == model.StatusStart {
		plan.Wishes = s.Hint()
	}
	for _, marker := range s.hooks.Complete {
		s.S.Prefer(s.Lit(marker).Not())
	}
	s.S.Spend(int64(len(plan.Assumptions)))
	outcome, s.schedule.due = search.Paused, false
	for outcome == search.Paused && !s.schedule.due && !s.S.Stopped() {
		outcome = s.Dive(plan)
	}
	if outcome != search.Refuted {
		s.capture(s.Searcher)
		return outcome, false
	}
	return outcome, !slices.ContainsFunc(s.Core(), func(member search.Assumed) bool { return member.Index >= len(s.premises) })
}

// prove reports whether no settings at all lead to a further solution. One that
// it meets is not the model's to see, since no run may lead there.
func (s *Search) prove(conflicts int64) bool {
	before := s.S.Ticks()
	outcome := s.Dive(search.Plan{Assumptions: s.premises, Schedule: search.Dynamic(), Conflicts: conflicts})
	s.proofTicks, s.witnessed = s.proofTicks+s.S.Ticks()-before, outcome == search.Found
	return outcome == search.Refuted
}

// marks reports whether a solution needs a marker of completion to be true. A
// marker is often only implied, and may be true for no reason.
func (s *Search) marks(values model.Assignment) bool {
	return slices.ContainsFunc(s.hooks.Complete, func(marker model.Lit) bool {
		if !values.IsTrue(marker) {
			return false
		}
		flipped := slices.Clone(values)
		flipped[marker.Var()] ^= 1
		return s.Model.Check(flipped) != nil
	})
}

// exclude asks later runs for a better solution, or for another one.
func (s *Search) exclude(values model.Assignment) {
	if s.task.Goal.Minimize {
		var bound []int64
		for _, level := range s.Model.Levels() {
			bound = append(bound, level.Cost(values))
		}
		bound[len(bound)-1]--
		s.task.Goal.Bound = bound
		s.setPremises()
		return
	}
	s.S.Backtrack(0)
	clause := []kernel.Lit{s.listing.Not()}
	for _, v := range s.task.Distinct {
		switch x := s.Operand(v.View()); {
		case !x.IsBoolean:
			clause = append(clause, s.S.Equals(x.View, values[v]).Not())
		case values[v] == x.High:
			clause = append(clause, x.Lit.Not())
		default:
			clause = append(clause, x.Lit)
		}
	}
	s.S.AddClause(clause...)
}

// A timer notes when a schedule, which may be nil, asks for a restart, and keeps
// the dive from doing that by itself.
type timer struct {
	search.Schedule
	due bool
}

func (t *timer) Due(glue int) bool {
	t.due = t.due || t.Schedule != nil && t.Schedule.Due(glue)
	return false
}
