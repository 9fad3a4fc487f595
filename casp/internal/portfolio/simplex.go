package portfolio

import (
	"github.com/clingcon-go/clingcon-go/casp/internal/tactic"
	"github.com/clingcon-go/clingcon-go/casp/internal/tactic/tree"
)

// suitsSimplex minds that the tree can name no core, and that rules alone relax to little.
func suitsSimplex(l *lane) float64 {
	return when(l.board.Disposable && len(l.board.Assumptions) == 0 && (l.board.Minimize || !l.first.PlainProgram) && !l.isLinearProgram())
}

// isLinearProgram reports whether only floats are left to decide, which takes a kernel one solve.
func (l *lane) isLinearProgram() bool {
	return l.first.Floats != nil && len(l.model.Constraints) == 0 && !l.first.Floats.HasIntegers()
}

// treeLeads reports whether the other tactics should let the tree go first: they know little of floats.
func (l *lane) treeLeads() bool {
	return l.settings.Program != nil && tree.IsAtHome(l.structure, l.board.Minimize)
}

// waitForSimplex keeps the making of a relaxation within the share that the tree is likely to get.
func waitForSimplex(l *lane, usual float64) float64 {
	return (usual + tree.Setup(l.model)) / tree.Guess(l.structure, l.board.Minimize)
}

func newSimplex(s *slot, w *tactic.Worker) tactic.Tactic { return tree.New(w, s.name, s.settings.Step) }
