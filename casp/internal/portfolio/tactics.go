package portfolio

import (
	"slices"

	"github.com/clingcon-go/clingcon-go/casp/internal/search"
	"github.com/clingcon-go/clingcon-go/casp/internal/tactic"
	"github.com/clingcon-go/clingcon-go/casp/internal/tactic/cores"
	"github.com/clingcon-go/clingcon-go/casp/internal/tactic/descent"
	"github.com/clingcon-go/clingcon-go/casp/internal/tactic/local"
	"github.com/clingcon-go/clingcon-go/casp/internal/tactic/neighbourhood"
	"github.com/clingcon-go/clingcon-go/casp/internal/tactic/shaving"
)

// A row describes a tactic.
type row struct {
	name string
	// suits returns what to multiply its weight by for the goal of a lane, or 0 if
	// it is of no use there. Nil means 1.
	suits func(*lane) float64
	// build may return nil, if the tactic turns out not to suit the model.
	build func(*slot, *tactic.Worker) tactic.Tactic
	weights
	// bonus is the most weight that recent rewards add.
	bonus float64
	// eagerness is how many times more weight it has until there is a solution.
	eagerness float64
	// fades lets the weight fall to half while it makes no progress.
	fades bool
	// improves tells that it needs a solution, and waits that it does better with one.
	improves, waits bool
	// proves tells that its promise is the lane's hope of a proof.
	proves bool
	// late delays its first turn, for a tactic that takes as long to build as a kernel.
	late bool
	// delay is the least wait of a late tactic, in ticks for each conflict of a step.
	delay float64
	// aids tells that it works only from what others have learned, or for them.
	aids bool
	// once gives it a single turn.
	once bool
	// wait, unless nil, returns the ticks before its first turn, given those that it would else wait.
	wait func(l *lane, usual float64) float64
	// kernel numbers a kernel of its own, and room tells how much it needs that.
	kernel int
	room   func(*lane) room
	// isolated keeps the nogoods of its own kernel from others, and theirs from it.
	isolated bool
}

// A room is where a tactic works.
type room uint8

const (
	shared room = iota
	// ownIfCheap falls back on the thread's first kernel if loading costs too much.
	ownIfCheap
	// own leaves the tactic out in that case.
	own
)

func always(r room) func(*lane) room { return func(*lane) room { return r } }

// freeTactics are those of a thread that may depart from the model's branchings.
// The weights are for one that is alone, a prover, a partner, an improver and a bounder.
func freeTactics() []row {
	return []row{
		{
			name: "annotation", suits: suitsAnnotation, build: newAnnotation,
			weights: weights{0.17, 0, 0.35, 0.02, 0.4}, bonus: 0.5, eagerness: 0.75,
		},
		activity,
		{
			name: "cores", suits: minimizingIntegers, build: newCores,
			weights: weights{0.15, 0, 0.25, 0, 0.6}, bonus: 1, fades: true, waits: true, kernel: 1, room: roomForCores,
		},
		{
			name: "neighbourhood", suits: suitsNeighbourhoods, build: newNeighbourhoods,
			weights: weights{0.25, 0.1, 0.5, 0.6, 0}, bonus: 4, fades: true, improves: true, kernel: 2, room: always(ownIfCheap), isolated: true,
		},
		{
			name: "subproblem", suits: suitsSubproblems, build: newSubproblems,
			weights: weights{0.15, 0, 0.3, 0.5, 0}, bonus: 4, fades: true, improves: true, late: true, kernel: 2, room: always(ownIfCheap), isolated: true,
		},
		{
			name: "simplex", suits: suitsSimplex, build: newSimplex,
			weights: weights{1, 0, 1.5, 0, 3}, bonus: 1, wait: waitForSimplex, kernel: 3, room: always(own),
		},
		{
			name: "shaving", suits: suitsShaving, build: newShaving,
			weights: weights{0.1, 0, 0.15, 0, 0.3}, bonus: 0.5, fades: true, waits: true, late: true,
		},
		{
			name: "reload", suits: suitsReload, build: newReload,
			weights: weights{0.3, 0, 0.3, 0, 0.4}, late: true, delay: 2e5, aids: true,
		},
		{
			name: "symmetry", suits: suitsSymmetry, build: newSymmetryFinder,
			weights: weights{0.2, 0.2, 0, 0, 0}, late: true, delay: 3e5, aids: true, once: true,
		},
		{
			name: "local", suits: suitsLocalSearch, build: newLocalSearch,
			weights: weights{0.06, 0, 0.1, 0.15, 0}, bonus: 2, eagerness: 5, fades: true, late: true,
		},
		{
			name: "annealing", suits: suitsAnnealing, build: newAnnealing,
			weights: weights{0.15, 0.05, 0.2, 0.4, 0}, bonus: 2, fades: true, improves: true, late: true,
		},
	}
}

// activity suits every goal.
var activity = row{name: "activity", build: newActivity, weights: weights{0.7, 1, 0.3, 0.05, 0.05}, bonus: 0.5, proves: true}

// obedientTactics are those of a thread that follows the model's annotations to the letter.
var obedientTactics = []row{
	{name: "annotation", build: newObedience, weights: weights{1}},
	{
		name: "neighbourhood", suits: suitsRequested, build: newRequested,
		weights: weights{3}, bonus: 4, fades: true, improves: true, kernel: 2, room: always(ownIfCheap), isolated: true,
	},
}

// Tactics returns the names that [Settings.Tactics] may have.
func Tactics() []string {
	var names []string
	for _, r := range freeTactics() {
		if !slices.Contains(names, r.name) {
			names = append(names, r.name)
		}
	}
	return names
}

func when(suits bool) float64 {
	if suits {
		return 1
	}
	return 0
}

func minimizing(l *lane) float64 { return when(l.board.Minimize) }

func minimizingIntegers(l *lane) float64 {
	return when(l.board.Minimize && l.first.Objectives[len(l.board.Optima)].Real == nil)
}

func newActivity(s *slot, w *tactic.Worker) tactic.Tactic {
	step := s.settings.Step
	style := descent.Style{Name: s.name, Plan: search.Plan{Schedule: search.Dynamic(), Conflicts: 3 * step}, Strides: true}
	if s.role != alone && s.role != prover {
		style.Plan.Schedule = search.Luby(step)
	}
	// Twins keep to one mode, or to their own values, or both.
	style.Alternates, style.Plan.Guided = s.twins%2 == 0, s.twins%4 < 2
	// Programs with rules are often proved by nogoods that span many levels.
	style.Yields = len(s.model.Rules) == 0
	return descent.New(w, style)
}

func suitsAnnotation(l *lane) float64 { return when(l.first.HasBranchings()) }

func newAnnotation(s *slot, w *tactic.Worker) tactic.Tactic {
	plan := s.annotatedPlan(s.settings.Step)
	if plan.Schedule != nil {
		plan.Conflicts *= 10
	}
	plan.Guided, plan.Frozen = true, true
	return descent.New(w, descent.Style{Name: s.name, Plan: plan, Strides: true, Yields: true})
}

func newObedience(s *slot, w *tactic.Worker) tactic.Tactic {
	return descent.New(w, descent.Style{Name: s.name, Plan: s.annotatedPlan(s.settings.Step)})
}

// annotatedPlan follows the model's branchings and restarts.
func (t *Team) annotatedPlan(conflicts int64) search.Plan {
	return search.Plan{Annotated: true, Schedule: search.Requested(t.model.Search.Restart), Conflicts: conflicts}
}

// roomForCores keeps the sums that cores add from slowing the descents down.
func roomForCores(l *lane) room {
	if len(l.chosen) != 1 && len(l.first.Objectives[len(l.board.Optima)].Terms) > 1 {
		return own
	}
	return shared
}

func newCores(s *slot, w *tactic.Worker) tactic.Tactic { return cores.New(w, 2*s.settings.Step) }

// suitsShaving minds that what it shaves off is gone for good.
func suitsShaving(l *lane) float64 { return when(l.board.Minimize && l.board.Disposable) }

func newShaving(s *slot, w *tactic.Worker) tactic.Tactic { return shaving.New(w, s.settings.Step) }

func suitsNeighbourhoods(l *lane) float64 { return when(l.board.Minimize && l.board.Disposable) }

func newNeighbourhoods(s *slot, w *tactic.Worker) tactic.Tactic {
	chooser := neighbourhood.NewChooser(s.shape(), w.Rand)
	if s.hasOwnKernel() {
		chooser.Listing()
	}
	return neighbourhood.NewSearch(w, s.hasOwnKernel(), chooser, max(1, s.settings.Step/3))
}

func suitsRequested(l *lane) float64 {
	return suitsNeighbourhoods(l) * when(len(l.model.Search.Relaxation.Views) > 0)
}

func newRequested(s *slot, w *tactic.Worker) tactic.Tactic {
	chooser := neighbourhood.NewRequested(s.shape(), s.model.Search.Relaxation, w.Rand)
	return neighbourhood.NewSearch(w, s.hasOwnKernel(), chooser, max(1, s.settings.Step/3))
}

// suitsLocalSearch minds that it knows nothing of what a goal assumes, or of floats.
func suitsLocalSearch(l *lane) float64 {
	return when(l.board.IsPlain() && l.settings.Program == nil && l.first.Cost() <= hugeLoad/4)
}

func newLocalSearch(s *slot, w *tactic.Worker) tactic.Tactic {
	if s.network() == nil {
		return nil
	}
	return local.NewRepair(w, s.network(), walkTicks*s.settings.Step)
}

func suitsAnnealing(l *lane) float64 { return minimizing(l) * suitsLocalSearch(l) }

func newAnnealing(s *slot, w *tactic.Worker) tactic.Tactic {
	if s.network() == nil {
		return nil
	}
	return local.NewAnnealing(w, s.network(), walkTicks*s.settings.Step)
}
