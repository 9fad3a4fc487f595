package tree

import (
	"math"
	"slices"

	"github.com/clingcon-go/clingcon-go/casp/internal/propagator/lp"
)

// pump rounds the relaxation's solution and draws it towards that rounding, in turn, until
// the two meet (Achterberg and Berthold, "Improving the feasibility pump", 2007).
func (r *Search) pump(n *node, ticks int64) bool {
	const fading, mostRounds = 0.8, 100
	end, pump := r.S.Ticks()+ticks, r.lp.NewPump()
	target, last := make([]int64, len(r.lp.Open)), []int64(nil)
	for round, share := 0, 1.0; round < mostRounds && r.S.Ticks() < end; round++ {
		isIntegral := true
		for k, j := range r.lp.Open {
			x := r.lp.X[j]
			target[k], isIntegral = int64(math.Round(x)), isIntegral && math.Abs(x-math.Round(x)) < lp.Integral
		}
		if isIntegral {
			break
		}
		if slices.Equal(target, last) {
			r.shake(target)
		}
		last, share = append(last[:0], target...), share*fading
		if r.S.Spend(4 * int64(len(target))); !pump.Draw(target, share, end-r.S.Ticks()) {
			break
		}
	}
	d := r.rounding()
	d.ticks = ticks
	return r.dive(r.whole, n, d)
}

// shake ends a cycle: it rounds some columns the other way, most likely those that are far from an integer.
func (r *Search) shake(target []int64) {
	for k, j := range r.lp.Open {
		if off := r.lp.X[j] - float64(target[k]); math.Abs(off) > lp.Integral && r.Rand.Float64() < 0.1+math.Abs(off) {
			target[k] += int64(math.Copysign(1, off))
		}
	}
}
