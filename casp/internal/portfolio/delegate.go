package portfolio

import (
	"errors"

	"github.com/clingcon-go/clingcon-go/casp/internal/subproblem"
	"github.com/clingcon-go/clingcon-go/casp/internal/tactic"
	"github.com/clingcon-go/clingcon-go/casp/internal/tactic/neighbourhood"
)

// delegateTactics are those that search a subproblem, which is a model of its own.
var delegateTactics = []string{"annotation", "activity", "cores", "simplex"}

func offerSubproblems(l *lane) (bool, float64) {
	return l.mayPrune() && subproblem.Admits(l.structure) && len(l.board.Bound) == 0, l.lead.Cost()
}

func newSubproblems(s *slot) tactic.Tactic {
	chooser := neighbourhood.NewChooser(s.shape(), s.board.Tuning.Kinds, s.worker.Rand)
	return neighbourhood.NewSearch(s.worker, s.hasOwnKernel(), chooser, s.settings.Step).Delegating(s.solveSubproblem, s.delegated())
}

func (s *slot) delegated() int64 { return int64(s.board.Tuning.Delegated) * s.settings.Step }

// solveSubproblem is a [subproblem.Delegate].
func (s *slot) solveSubproblem(recipe subproblem.Recipe, ticks int64) subproblem.Verdict {
	const setupShare = 3 // it is searched for that many times as long as it took to presolve
	recipe.Presolve = s.settings.Presolve
	part, err := subproblem.New(s.ctx, s.worker.Loader, recipe)
	if err != nil {
		return subproblem.Verdict{}
	}
	levels := part.Model.Levels()
	if part.Model.Objectives = nil; s.board.Minimize {
		part.Model.Objectives = levels[len(s.board.Optima):][:1]
	}
	team := New(part.Model, Settings{
		Load: s.settings.Load, Threads: 1, Free: true, Tactics: delegateTactics, Step: s.settings.Step,
		Tuning: s.settings.Tuning, Ticks: float64(ticks + setupShare*part.Effort),
	})
	board, err := team.Pursue(s.ctx, tactic.Goal{Minimize: s.board.Minimize, Disposable: true, Final: true}, nil, unobserved{})
	if fault, ok := errors.AsType[*Fault](err); ok {
		panic(fault.Cause + "\n" + string(fault.Stack))
	}
	verdict := subproblem.Verdict{Ticks: part.Effort + team.spent()}
	if err != nil {
		return verdict
	}
	if verdict.Exhausted, _, _ = board.Outcome(); board.Best() != nil {
		verdict.Best = part.Restore(board.Best().Values)
	}
	return verdict
}

// spent returns the ticks of a team that has stopped, with those of loading.
func (t *Team) spent() (ticks int64) {
	for _, m := range t.members {
		ticks += m.S.Ticks() + int64(m.Cost())
	}
	return ticks
}

type unobserved struct{}

func (unobserved) Record(*tactic.Incumbent)                {}
func (unobserved) Solution(*tactic.Incumbent, string) bool { return true }
func (unobserved) Bound(int, int64, string)                {}
