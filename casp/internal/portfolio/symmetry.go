package portfolio

import (
	"github.com/clingcon-go/clingcon-go/casp/internal/symmetry"
	"github.com/clingcon-go/clingcon-go/casp/internal/tactic"
)

// suitsSymmetry minds that the solutions which it cuts off are gone for good.
func suitsSymmetry(l *lane) float64 {
	m, b := l.model, l.board
	return when(b.Final && b.IsPlain() && l.settings.Program == nil && l.settings.Proof == nil && !l.settings.KeepsSymmetries && len(m.Rules)+len(m.Atoms)+len(m.Search.Heuristics) == 0)
}

// A symmetryFinder looks for symmetries once, and puts them on the board.
type symmetryFinder struct {
	*tactic.Worker
	ticks int64
}

func newSymmetryFinder(s *slot, w *tactic.Worker) tactic.Tactic {
	return &symmetryFinder{w, symmetryTicks * s.settings.Step}
}

// Step implements [tactic.Tactic].
func (f *symmetryFinder) Step() float64 {
	group, ticks := symmetry.Find(f.Model, f.ticks)
	f.S.Spend(ticks)
	if group != nil {
		f.Board.BreakSymmetries(group)
	}
	return 0
}
