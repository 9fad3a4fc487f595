package descent

import (
	"github.com/clingcon-go/clingcon-go/casp/internal/tactic"

	"math"
)

var _ tactic.Rater = (*Search)(nil)

// mostPromise is that of a fixed order whose tree is shallow. Within fewSteps of the bound there is little left to do but the proof.
const mostPromise, fewSteps = 2, 3

// Promise implements [tactic.Rater]. Once there is a solution, a descent is mostly for the proof.
func (d *Search) Promise(float64) float64 {
	if d.Seen == nil || !d.Board.Minimize || !d.style.Yields {
		return 1
	}
	p := d.Board.Tuning
	if d.style.Plan.Annotated {
		ratio := p.GoodLevel / d.depth.Level()
		return min(max(ratio*ratio, p.Hopeless), mostPromise)
	}
	if uint64(d.Board.Cost(d.Seen)-d.Board.Lower()) <= fewSteps {
		return 1
	}
	ratio := p.GoodGlue / d.depth.Glue()
	promise := min(max(ratio*ratio, p.Hopeless), 1)
	// Where short nogoods meet a narrow gap, the proof is likely to be near.
	cost := float64(d.Board.Cost(d.Seen))
	narrowness := max(0, 1-(cost-float64(d.Board.Lower()))/(p.NarrowGap*math.Abs(cost)+1))
	return promise * (1 + p.Closing*promise*narrowness)
}
