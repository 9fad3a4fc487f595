package portfolio

import (
	"github.com/clingcon-go/clingcon-go/casp/internal/search"
	"github.com/clingcon-go/clingcon-go/casp/internal/share"
	"github.com/clingcon-go/clingcon-go/casp/internal/tactic"
	"github.com/clingcon-go/clingcon-go/casp/internal/tactic/cores"
	"github.com/clingcon-go/clingcon-go/casp/internal/tactic/descent"
	"github.com/clingcon-go/clingcon-go/casp/internal/tactic/local"
	"github.com/clingcon-go/clingcon-go/casp/internal/tactic/neighbourhood"
	"github.com/clingcon-go/clingcon-go/casp/internal/tactic/shaving"
	"github.com/clingcon-go/clingcon-go/casp/internal/tactic/tree"
)

// A row describes a tactic.
type row struct {
	name string
	aim  aim
	// first is its weight until there is a solution, and weight that from then on.
	first, weight float64
	room          room
	// offer tells whether it suits the goal of a lane, and the ticks that it takes to build, beyond its kernel.
	offer func(*lane) (suits bool, setup float64)
	// build may return nil, if the tactic turns out not to suit the model.
	build func(*slot) tactic.Tactic
}

// freeTactics are those of a thread that may depart from the model's branchings.
func freeTactics(p *share.Parameters) []row {
	return []row{
		{"routes", improving, p.Expert, p.Expert, walkRoom, offerRoutes, newRoutes},
		{"machines", improving, p.Expert, p.Expert, walkRoom, offerMachines, newMachines},
		{"project", improving, p.Expert, p.Expert, walkRoom, offerProject, newProject},
		{"roster", improving, p.Expert, p.Expert, walkRoom, offerRoster, newRoster},
		{"annotation", bounding, p.FirstAnnotation, p.Annotation, home, offerAnnotation, newAnnotation},
		activity,
		{"failure", bounding, 0, p.Failure, home, offerFailure, newFailure},
		{"cores", bounding, p.FirstCores, p.Cores, coreRoom, offerCores, newCores},
		{"neighbourhood", improving, 0, p.Neighbourhood, walkRoom, offerNeighbourhoods, newNeighbourhoods},
		{"restarts", improving, 0, p.Restarts, walkRoom, offerRestarts, newRestarts},
		{"subproblem", improving, 0, p.Subproblem, walkRoom, offerSubproblems, newSubproblems},
		{"simplex", bounding, p.FirstSimplex, p.Simplex, treeRoom, offerSimplex, newSimplex},
		{"shaving", bounding, p.FirstCores, p.Shaving, home, offerShaving, newShaving},
		{"symmetry", aiding, 1, 1, home, offerSymmetry, newSymmetryFinder},
		{"local", improving, p.FirstLocal, p.Local, home, offerLocalSearch, newLocalSearch},
		{"annealing", improving, 0, p.Annealing, home, offerAnnealing, newAnnealing},
	}
}

// activity suits every goal.
var activity = row{"activity", proving, 1, 1, home, func(*lane) (bool, float64) { return true, 0 }, newActivity}

// obedientTactics are those of a thread that follows the model's annotations to the letter.
var obedientTactics = []row{
	{"annotation", proving, 1, 1, home, offerAnnotation, newObedience},
	{"neighbourhood", improving, 0, 3, walkRoom, offerRequested, newRequested},
}

// Tactics returns the names that [Settings.Tactics] may have.
func Tactics() (names []string) {
	for _, r := range freeTactics(new(share.Parameters)) {
		names = append(names, r.name)
	}
	return names
}

func newActivity(s *slot) tactic.Tactic {
	step := s.settings.Step
	style := descent.Style{Name: s.name, Plan: search.Plan{Schedule: search.Dynamic(), Conflicts: 3 * step}, Strides: true}
	if s.role[proving] < 1 {
		style.Plan.Schedule = search.Luby(step)
	}
	// Twins keep to one mode, or to their own values, or both.
	style.Alternates, style.Plan.Guided = s.twins%2 == 0, s.twins%4 < 2
	// Programs with rules are often proved by nogoods that span many levels.
	style.Yields = !s.structure.Profile().HasRules
	return descent.New(s.worker, style)
}

func offerAnnotation(l *lane) (bool, float64) { return l.lead.HasBranchings(), 0 }

func newAnnotation(s *slot) tactic.Tactic {
	plan := s.annotatedPlan(s.settings.Step)
	if plan.Guided, plan.Frozen = true, true; plan.Schedule != nil {
		plan.Conflicts *= 10
	}
	return descent.New(s.worker, descent.Style{Name: s.name, Plan: plan, Strides: true, Yields: true})
}

func newObedience(s *slot) tactic.Tactic {
	return descent.New(s.worker, descent.Style{Name: s.name, Plan: s.annotatedPlan(s.settings.Step)})
}

// annotatedPlan follows the model's branchings and restarts.
func (t *Team) annotatedPlan(conflicts int64) search.Plan {
	return search.Plan{Annotated: true, Schedule: search.Requested(t.model.Search.Restart), Conflicts: conflicts}
}

func offerCores(l *lane) (bool, float64) {
	return l.board.Minimize && l.lead.Objective().Real == nil, 0
}

func newCores(s *slot) tactic.Tactic { return cores.New(s.worker, 2*s.settings.Step) }

// mayPrune reports whether the kernels may lose solutions that are no better than the best.
func (l *lane) mayPrune() bool { return l.board.Minimize && l.board.Disposable }

func offerShaving(l *lane) (bool, float64) { return l.mayPrune(), l.lead.Cost() }

func newShaving(s *slot) tactic.Tactic { return shaving.New(s.worker, s.settings.Step) }

// offerSimplex minds that rules alone relax to little, and that a kernel solves a program of floats alone at once.
func offerSimplex(l *lane) (bool, float64) {
	b, floats := l.board, l.lead.Floats
	if len(b.Assumptions) > 0 {
		return floats == nil && !l.structure.Profile().HasRules, tree.Setup(l.lead)
	}
	isLinearProgram := floats != nil && len(l.model.Constraints) == 0 && !floats.HasIntegers()
	return b.Disposable && (b.Minimize || !l.lead.PlainProgram) && !isLinearProgram, tree.Setup(l.lead)
}

func newSimplex(s *slot) tactic.Tactic { return tree.New(s.worker, s.name, s.settings.Step) }

func offerNeighbourhoods(l *lane) (bool, float64) { return l.mayPrune(), 0 }

func (s *slot) newChooser() *neighbourhood.Chooser {
	chooser := neighbourhood.NewChooser(s.shape(), s.board.Tuning.Kinds, s.worker.Rand)
	if s.hasOwnKernel() {
		chooser.Listing()
	}
	return chooser
}

func newNeighbourhoods(s *slot) tactic.Tactic {
	return neighbourhood.NewSearch(s.worker, s.hasOwnKernel(), s.newChooser(), s.settings.Step)
}

func offerRestarts(l *lane) (bool, float64) { return l.mayPrune() && l.lead.Cost() <= hugeLoad, 0 }

func newRestarts(s *slot) tactic.Tactic {
	return neighbourhood.NewRestarts(s.worker, s.newChooser(), s.settings.Step)
}

func offerRequested(l *lane) (bool, float64) {
	return l.mayPrune() && len(l.model.Search.Relaxation.Views) > 0, 0
}

func newRequested(s *slot) tactic.Tactic {
	chooser := neighbourhood.NewRequested(s.shape(), s.model.Search.Relaxation, s.board.Tuning.Kinds, s.worker.Rand)
	return neighbourhood.NewSearch(s.worker, s.hasOwnKernel(), chooser, s.settings.Step)
}

// offerLocalSearch minds that it knows nothing of bounds on the costs, or of floats.
func offerLocalSearch(l *lane) (bool, float64) {
	return len(l.board.Bound)+len(l.board.Optima) == 0 && l.settings.Program == nil && l.lead.Cost() <= hugeLoad/4, l.lead.Cost()
}

func newLocalSearch(s *slot) tactic.Tactic {
	return local.NewRepair(s.worker, s.network(), s.settings.Step)
}

func offerAnnealing(l *lane) (bool, float64) {
	suits, setup := offerLocalSearch(l)
	return suits && l.board.Minimize && l.board.IsPlain(), setup
}

func newAnnealing(s *slot) tactic.Tactic {
	return local.NewAnnealing(s.worker, s.network(), s.settings.Step)
}
