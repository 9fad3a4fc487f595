package tree

import (
	"math"
	"slices"

	"github.com/clingcon-go/clingcon-go/model"
)

// The promise lies between these. The other tactics together have a weight of about 1.5.
const leastPromise, mostPromise = 0.04, 8

// Guess returns the promise of a tree that has not begun: much if the model is an
// integer program, and else little.
func Guess(m *model.Model, minimize bool) float64 {
	sums, others := 0, len(m.Rules)
	for _, p := range m.Constraints {
		switch c := p.Constraint.(type) {
		case model.Linear:
			if p.If == model.True && c.Relation != model.NotEqual {
				sums += len(c.Terms)
				continue
			}
		case model.Clause:
			if p.If == model.True {
				continue
			}
		}
		model.Scope(p.Constraint, func(model.View) { others++ })
	}
	switch {
	case sums == 0 || 20*others > sums:
		return 2 * leastPromise
	case !minimize:
		return mostPromise / 16.0
	}
	return mostPromise
}

// A milestone is how far the search had come at some time.
type milestone struct {
	ticks           int64
	value, explored float64
}

type progress struct {
	guess      float64
	milestones []milestone
	// lift is the running mean of so many nodes.
	lift, lifts float64
}

func (r *Search) now() milestone {
	m := milestone{ticks: r.S.Ticks() - r.began}
	if r.Board.Minimize {
		m.value = float64(r.S.RootLower(r.Objective().Total))
	}
	if r.whole != nil && !r.whole.root.isClosed() {
		const levels = 12
		if m.explored = r.whole.root.explored(levels); r.Board.Minimize {
			m.value = max(m.value, r.whole.root.value)
		}
	}
	return m
}

// mark sets a milestone whenever the time has grown by a tenth.
func (r *Search) mark() {
	if n := len(r.milestones); n == 0 || r.S.Ticks()-r.began > r.milestones[n-1].ticks/10*11 {
		r.milestones = append(r.milestones, r.now())
	}
}

// noteLift records how much of the gap that propagation left at a node the relaxation closed.
func (r *Search) noteLift(lower int64, isOpen bool) {
	lift := 1.0
	if isOpen {
		lift = min(max((r.lp.Value()-float64(lower))/r.gapAt(float64(lower)), 0), 1)
	}
	r.lifts++
	r.lift += (lift - r.lift) / min(r.lifts, 100)
}

// remaining estimates the ticks until the end. It takes the tree to close at the
// rate of the latter half of its time, and each doubling of that time to close as
// much of the gap as the last did.
func (r *Search) remaining() float64 {
	now := r.milestones[len(r.milestones)-1]
	half := slices.IndexFunc(r.milestones, func(m milestone) bool { return m.ticks > now.ticks/2 })
	then, remaining := r.milestones[max(half-1, 0)], math.Inf(1)
	if now.explored > then.explored {
		remaining = float64(now.ticks-then.ticks) * (1 - now.explored) / (now.explored - then.explored) / (r.lift*r.lift + 1e-9)
	}
	if best := r.Board.Best(); best != nil && r.Board.Minimize && now.value > then.value {
		doublings := max(0, float64(r.Board.Cost(best))-now.value) / (now.value - then.value)
		remaining = min(remaining, float64(now.ticks)*math.Exp2(doublings))
	}
	return remaining
}

// Promise implements [tactic.Rater].
func (r *Search) Promise(elapsed float64) float64 {
	if len(r.milestones) == 0 {
		return r.guess
	}
	return min(max(r.guess/2, 4*elapsed/(r.remaining()+1)), mostPromise)
}
