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

// Promise implements [tactic.Rater]. Each doubling of its time tends to close as
// much of the gap, or of the tree, as the last did. The promise falls with the
// number of doublings that the end is then away.
func (r *Search) Promise() float64 {
	if len(r.milestones) == 0 {
		return r.guess
	}
	now := r.milestones[len(r.milestones)-1]
	half := slices.IndexFunc(r.milestones, func(m milestone) bool { return m.ticks > now.ticks/2 })
	then := r.milestones[max(half-1, 0)]
	doublings := math.Inf(1)
	if now.explored > then.explored {
		doublings = (1 - now.explored) / (now.explored - then.explored)
	}
	if best := r.Board.Best(); best != nil && r.Board.Minimize && now.value > then.value {
		doublings = min(doublings, max(0, float64(r.Board.Cost(best))-now.value)/(now.value-then.value))
	}
	return max(r.guess/2, mostPromise*math.Exp2(-0.7*doublings))
}
