package portfolio

import (
	"github.com/clingcon-go/clingcon-go/casp/internal/symmetry"
	"github.com/clingcon-go/clingcon-go/casp/internal/tactic"
)

// symmetryTicks is the most time to look for symmetries, for each conflict of a step.
const symmetryTicks = 600_000

// offerSymmetry minds that the solutions which it cuts off are gone for good.
func offerSymmetry(l *lane) (bool, float64) {
	m, b, s := l.model, l.board, &l.settings
	suits := b.Final && b.IsPlain() && l.twins == 0 && s.Program == nil && s.Proof == nil && !s.KeepsSymmetries && len(m.Rules)+len(m.Atoms)+len(m.Search.Heuristics) == 0
	return suits, max(6*l.lead.Cost(), 3*symmetryTicks*float64(s.Step))
}

// A symmetryFinder looks for symmetries once, and puts them on the board.
type symmetryFinder struct {
	*tactic.Worker
	ticks int64
}

func newSymmetryFinder(s *slot) tactic.Tactic {
	return &symmetryFinder{s.worker, symmetryTicks * s.settings.Step}
}

// Promise implements [tactic.Rater].
func (*symmetryFinder) Promise(float64) float64 { return 0 }

// Step implements [tactic.Tactic].
func (f *symmetryFinder) Step() float64 {
	group, ticks := symmetry.Find(f.Model, f.ticks)
	f.S.Spend(ticks)
	if group != nil {
		f.Board.BreakSymmetries(group)
	}
	return 0
}
