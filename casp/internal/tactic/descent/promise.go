package descent

import "github.com/clingcon-go/clingcon-go/casp/internal/tactic"

var _ tactic.Rater = (*Search)(nil)

const (
	// Few proofs end within a minute while nogoods span more than goodGlue levels,
	// or while a fixed order meets its conflicts below goodLevel.
	goodGlue, goodLevel = 16, 10
	leastPromise        = 0.25
	// mostPromise is that of a fixed order whose tree is shallow.
	mostPromise = 2
	// Within fewSteps of the bound there is little left to do but the proof.
	fewSteps = 3
)

// Promise implements [tactic.Rater]. Once there is a solution, a descent is mostly for the proof.
func (d *Search) Promise(float64) float64 {
	if d.Seen == nil || !d.Board.Minimize || !d.style.Yields {
		return 1
	}
	if d.style.Plan.Annotated {
		ratio := goodLevel / d.depth.Level()
		return min(max(ratio*ratio, leastPromise), mostPromise)
	}
	if uint64(d.Board.Cost(d.Seen)-d.Board.Lower()) <= fewSteps {
		return 1
	}
	ratio := goodGlue / d.depth.Glue()
	return min(max(ratio*ratio, leastPromise), 1)
}
