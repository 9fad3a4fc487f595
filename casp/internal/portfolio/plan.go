package portfolio

import (
	"sync"

	"github.com/clingcon-go/clingcon-go/casp/internal/local"
	"github.com/clingcon-go/clingcon-go/casp/internal/neighborhood"
	"github.com/clingcon-go/clingcon-go/casp/internal/optimize"
	"github.com/clingcon-go/clingcon-go/casp/internal/propagator/lp"
	"github.com/clingcon-go/clingcon-go/casp/internal/search"
	"github.com/clingcon-go/clingcon-go/model"
)

// A stage is a team's work on one goal.
type stage struct {
	*Team
	board *optimize.Board

	shapeOnce sync.Once
	shape     *neighborhood.Shape

	networkOnce sync.Once
	network     *local.Network
}

func (s *stage) newLane(thread int) *lane { return &lane{stage: s, thread: thread} }

// hugeLoad is the cost of loading, in ticks, above which a thread has one kernel.
const hugeLoad = 3e8

// A mix has the base weights of the tactics of a lane.
type mix struct{ activity, annotation, cores, relaxation, simplex, repair float64 }

// mix leaves the first of several threads to prove, which activity does best,
// unless neighbourhoods pay. The others take turns between all else and a
// second such search.
func (l *lane) mix() mix {
	switch {
	case l.settings.Threads <= 1:
		return mix{activity: 0.7, annotation: 0.2, cores: 0.15, relaxation: 0.25, simplex: 0.15, repair: 0.06}
	case l.thread == 0:
		return mix{activity: 1, relaxation: 0.06}
	case l.thread%2 == 1:
		return mix{activity: 0.3, annotation: 0.35, cores: 0.25, relaxation: 0.5, simplex: 0.25, repair: 0.1}
	}
	return mix{activity: 0.7, relaxation: 0.3}
}

// plan chooses the tactics of a lane, given its first kernel.
func (l *lane) plan(first *member) {
	settings, minimize := &l.settings, l.board.Minimize
	switch {
	case minimize && !settings.Descents && l.thread == 0:
		l.addCores(first, 1, false)
		return
	case !settings.Free && first.HasBranchings() && l.thread == 0:
		l.addDescent(1, 0, optimize.Style{Name: "annotation", Plan: l.annotatedPlan(settings.Step)})
		if minimize && l.board.Disposable && len(l.model.Search.Relaxation.Views) > 0 {
			l.addRelaxation(first, 3, true)
		}
		return
	}
	mix := l.mix()
	if !minimize {
		mix.annotation *= 1.75 // a model that only asks for a solution often knows the way to one
	}
	if first.HasBranchings() && mix.annotation > 0 {
		plan := l.annotatedPlan(settings.Step)
		if plan.Schedule != nil {
			plan.Conflicts *= 10
		}
		l.addDescent(mix.annotation, 0.5, optimize.Style{Name: "annotation", Plan: plan, Guided: true, Aloof: true, Probing: true})
	}
	style := optimize.Style{Name: "activity", Plan: search.Plan{Schedule: search.Dynamic(), Conflicts: 3 * settings.Step}, Guided: true, Probing: true}
	if l.thread > 0 {
		style.Plan.Schedule, style.Guided = search.Luby(settings.Step), l.thread%4 != 2
	}
	l.addDescent(mix.activity, 0.5, style)
	if minimize && settings.Cores && mix.cores > 0 {
		l.addCores(first, mix.cores, true)
	}
	if minimize && settings.Cores && settings.Descents && l.board.Disposable && mix.relaxation > 0 {
		l.addRelaxation(first, mix.relaxation, false)
	}
	if settings.Cores && settings.Descents && l.board.Disposable && mix.simplex > 0 {
		l.addSimplex(first, mix.simplex)
	}
	// Local search knows nothing of what a goal assumes.
	if settings.Cores && settings.Descents && l.board.IsPlain() && mix.repair > 0 {
		l.addRepair(first, mix.repair)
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
		seat: seat{l.thread, forDescent}, base: base, bonus: 1, improves: helps, fades: true,
		build: func(w *optimize.Worker) optimize.Tactic { return optimize.NewCores(w, 2*l.settings.Step) },
	}
	// The sums that cores add would slow the descents down.
	if helps && len(first.Objectives[len(l.board.Optima)].Terms) > 1 && !l.moveOut(s, first, forCores) {
		return
	}
	l.slots = append(l.slots, s)
}

func (l *lane) addRelaxation(first *member, base float64, requested bool) {
	s := &slot{seat: seat{l.thread, forDescent}, base: base, bonus: 4, improves: true, fades: true}
	alone := l.moveOut(s, first, forRelaxation)
	s.build = func(w *optimize.Worker) optimize.Tactic {
		l.shapeOnce.Do(func() { l.shape = neighborhood.NewShape(l.model, w.Objectives[len(l.board.Optima)].Costs) })
		chooser := neighborhood.NewChooser(l.shape, w.Rand)
		if requested {
			chooser = neighborhood.NewRequested(l.shape, l.model.Search.Relaxation, w.Rand)
		}
		return optimize.NewRelaxation(w, alone, chooser, max(1, l.settings.Step/3))
	}
	l.slots = append(l.slots, s)
}

// addSimplex adds a descent that solves a linear relaxation at each node, if
// the model is small and mostly linear.
func (l *lane) addSimplex(first *member, base float64) {
	const leastCoverage = 0.7
	costs := l.costs()
	relaxation := lp.Relax(first.Loader, costs)
	// A kernel keeps its relaxation, so only the last stage has one.
	if relaxation == nil || relaxation.Coverage < leastCoverage || !l.board.Final {
		return
	}
	if relaxation.Coverage == 1 {
		base *= 2
	}
	s := &slot{seat: seat{l.thread, forDescent}, base: base, bonus: 2, fades: true}
	s.build = func(w *optimize.Worker) optimize.Tactic {
		if w.S.Propagate() {
			if own := lp.Relax(w.Loader, costs); own != nil {
				own.Post()
			}
		}
		plan := search.Plan{Schedule: search.Luby(l.settings.Step), Conflicts: max(1, l.settings.Step/4)}
		return optimize.NewDescent(w, optimize.Style{Name: "simplex", Plan: plan, Guided: true})
	}
	if l.moveOut(s, first, forSimplex) {
		l.slots = append(l.slots, s)
	}
}

// addRepair adds a local search, which matters most until there is a solution.
func (l *lane) addRepair(first *member, base float64) {
	cost := loadCost(first)
	if cost > hugeLoad/4 {
		return
	}
	s := &slot{seat: seat{l.thread, forDescent}, base: base, eagerness: 5, bonus: 2, fades: true, due: 2 * cost}
	s.build = func(w *optimize.Worker) optimize.Tactic {
		l.networkOnce.Do(func() { l.network = local.New(l.model, l.costs()) })
		if l.network == nil {
			return nil
		}
		return optimize.NewRepair(w, l.network, 20_000*l.settings.Step)
	}
	l.slots = append(l.slots, s)
}

// costs returns the terms of the objective, if there is one to minimise.
func (s *stage) costs() []model.View {
	if !s.board.Minimize {
		return nil
	}
	return s.model.Levels()[len(s.board.Optima)].Terms
}

// moveOut gives a slot a kernel of its own, unless that costs too much. Its
// first turn waits until the others have had as long as loading takes.
func (l *lane) moveOut(s *slot, first *member, p purpose) bool {
	cost := loadCost(first)
	if cost > hugeLoad {
		return false
	}
	s.seat.purpose, s.due = p, 2*cost
	return true
}

// loadCost estimates the ticks that loading another kernel like this one takes.
func loadCost(m *member) float64 {
	return 40 * float64(int64(m.S.Booleans())+m.S.Stats.Clauses+4*int64(m.S.Propagators()))
}
