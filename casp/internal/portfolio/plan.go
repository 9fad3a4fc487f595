package portfolio

import (
	"sync"

	"github.com/clingcon-go/clingcon-go/casp/internal/neighborhood"
	"github.com/clingcon-go/clingcon-go/casp/internal/optimize"
	"github.com/clingcon-go/clingcon-go/casp/internal/search"
)

// A stage is a team's work on one goal.
type stage struct {
	*Team
	board *optimize.Board

	shapeOnce sync.Once
	shape     *neighborhood.Shape
}

func (s *stage) newLane(thread int) *lane { return &lane{stage: s, thread: thread} }

// hugeLoad is the cost of loading, in ticks, above which a thread has one kernel.
const hugeLoad = 3e8

// plan chooses the tactics of a lane, given its first kernel.
func (l *lane) plan(first *member) {
	settings, hints := &l.settings, &l.model.Search
	minimize := l.board.Minimize
	switch {
	case minimize && !settings.Descents && l.thread == 0:
		l.addCores(first, 1, false)
		return
	case !settings.Free && first.HasBranchings() && l.thread == 0:
		l.addDescent(1, 0, optimize.Style{Name: "annotation", Plan: l.annotatedPlan(10 * settings.Step)})
		if minimize && l.board.Disposable && len(hints.Relaxation.Views) > 0 {
			l.addRelaxation(first, 3, true)
		}
		return
	}
	// The first of several threads is left to prove, and the others improve.
	proves, improves := l.thread == 0, l.thread > 0 || settings.Threads <= 1
	if first.HasBranchings() && l.thread%2 == 0 {
		schedule := search.Requested(hints.Restart)
		plan := search.Plan{Annotated: true, Schedule: schedule, Conflicts: settings.Step}
		if schedule != nil {
			plan.Conflicts *= 10
		}
		l.addDescent(0.3, 0.5, optimize.Style{Name: "annotation", Plan: plan, Guided: true, Probing: true})
	}
	style := optimize.Style{Name: "activity", Plan: search.Plan{Schedule: search.Dynamic(), Conflicts: 3 * settings.Step}, Guided: true, Probing: true}
	if !proves {
		style.Plan.Schedule, style.Guided = search.Luby(settings.Step), l.thread%2 == 0
	}
	l.addDescent(0.7, 0.5, style)
	if !minimize || !improves || !settings.Cores {
		return
	}
	l.addCores(first, 0.15, true)
	if settings.Descents && l.board.Disposable {
		l.addRelaxation(first, 0.25, false)
	}
}

// annotatedPlan follows the model's branchings and restarts to the letter.
func (t *Team) annotatedPlan(conflicts int64) search.Plan {
	return search.Plan{Annotated: true, Schedule: search.Requested(t.model.Search.Restart), Conflicts: conflicts}
}

func (l *lane) addDescent(base, bonus float64, style optimize.Style) {
	l.slots = append(l.slots, &slot{
		seat: seat{l.thread, forDescent}, base: base, bonus: bonus,
		build: func(w *optimize.Worker) optimize.Tactic { return optimize.NewDescent(w, style) },
	})
}

func (l *lane) addCores(first *member, base float64, helps bool) {
	s := &slot{
		seat: seat{l.thread, forDescent}, base: base, bonus: 1, improves: helps,
		build: func(w *optimize.Worker) optimize.Tactic { return optimize.NewCores(w, 2*l.settings.Step) },
	}
	// The sums that cores add would slow the descents down.
	if helps && len(first.Objectives[len(l.board.Optima)].Terms) > 1 && !l.moveOut(s, first, forCores) {
		return
	}
	l.slots = append(l.slots, s)
}

func (l *lane) addRelaxation(first *member, base float64, requested bool) {
	s := &slot{seat: seat{l.thread, forDescent}, base: base, bonus: 4, improves: true}
	alone := l.moveOut(s, first, forRelaxation)
	s.build = func(w *optimize.Worker) optimize.Tactic {
		l.shapeOnce.Do(func() { l.shape = neighborhood.NewShape(l.model, w.Objectives[len(l.board.Optima)].Costs) })
		chooser := neighborhood.NewChooser(l.shape, w.Rand)
		if requested {
			chooser = neighborhood.NewRequested(l.shape, l.model.Search.Relaxation, w.Rand)
		}
		return optimize.NewRelaxation(w, alone, chooser, l.settings.Step)
	}
	l.slots = append(l.slots, s)
}

// moveOut gives a slot a kernel of its own, unless that costs too much. Its
// first turn waits until the others have had as long as loading takes.
func (l *lane) moveOut(s *slot, first *member, p purpose) bool {
	k := first.S
	cost := 40 * float64(int64(k.Booleans())+k.Stats.Clauses+4*int64(k.Propagators()))
	if cost > hugeLoad {
		return false
	}
	s.seat.purpose, s.due = p, 2*cost
	return true
}
