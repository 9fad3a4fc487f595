package portfolio

import (
	"github.com/clingcon-go/clingcon-go/casp/internal/tactic"
	"github.com/clingcon-go/clingcon-go/casp/internal/tactic/tree"
)

// suitsSimplex minds that the tree can name no core, and that rules alone relax to little.
func suitsSimplex(l *lane) float64 {
	return when(l.board.Disposable && len(l.board.Assumptions) == 0 && (l.board.Minimize || !l.first.PlainProgram))
}

func guessSimplex(l *lane) float64 { return tree.Guess(l.model, l.board.Minimize) }

func newSimplex(s *slot, w *tactic.Worker) tactic.Tactic { return tree.New(w, s.name, s.settings.Step) }
