package tree

import (
	"math"
	"slices"

	"github.com/clingcon-go/clingcon-go/casp/internal/tactic"
)

const (
	// leastPromise keeps the tree to under a twentieth of the time.
	leastPromise, mostPromise = 0.06, 12
	// An integer program has so many times the patience of another model. A wide gap shortens either.
	longPatience = 20
)

// IsAtHome reports whether the goal of w is hardly more than a linear program with integers.
func IsAtHome(w *tactic.Worker) bool { return w.Board.Minimize && w.Structure.Profile().IsLinear }

// Guess returns the promise of a tree that has not begun.
func Guess(w *tactic.Worker) float64 {
	switch {
	case Plunges(w.Board):
		return w.Board.Tuning.TreeHope
	case IsAtHome(w):
		return mostPromise
	case w.Structure.Profile().IsRichInSums:
		return w.Board.Tuning.TreeHope
	}
	return 2 * leastPromise
}

// Setup estimates the ticks that a relaxation takes to make, which no turn can put off.
func Setup(w *tactic.Worker) float64 {
	const loads, ticksPerCell, mostCells = 5, 100, 3_000_000
	return loads*w.Cost() + ticksPerCell*float64(min(w.Structure.Profile().Cells, mostCells))
}

// A milestone is how far the search had come at some time.
type milestone struct {
	ticks           int64
	value, explored float64
	splits          int
}

type progress struct {
	// proved is the bound that the tree has reported, and rivalBound the last that another tactic did.
	proved     int64
	rivalBound float64
	milestones []milestone
	// lift is the running mean of so many nodes.
	lift, lifts float64
}

func (r *Search) now() milestone {
	const levels = 12
	m := milestone{ticks: r.S.Ticks() - r.began, value: -math.MaxFloat64}
	switch {
	case r.lp == nil || r.whole.root.isClosed():
	case r.awaitsOptimum:
		m.value = r.lp.Value()
	default:
		m.value, m.explored = max(r.root.latest, r.whole.root.value), r.whole.root.explored(levels)
	}
	if r.whole != nil {
		m.splits = r.whole.splits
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
		lift = min(max((r.lp.Value()-r.worthOf(lower))/r.gapAt(r.worthOf(lower)), 0), 1)
	}
	r.lifts++
	r.lift += (lift - r.lift) / min(r.lifts, 100)
}

// remaining estimates the ticks until the end. It takes the tree to close at the
// rate of the latter half of its time, and each doubling of that time to close as
// much of the gap as the last did.
func (r *Search) remaining() float64 {
	const fewNodes = 30
	now := r.milestones[len(r.milestones)-1]
	half := slices.IndexFunc(r.milestones, func(m milestone) bool { return m.ticks > now.ticks/2 })
	then, remaining := r.milestones[max(half-1, 0)], math.Inf(1)
	if then.splits == 0 || now.splits < fewNodes {
		return remaining
	}
	if now.explored > then.explored {
		remaining = float64(now.ticks-then.ticks) * (1 - now.explored) / (now.explored - then.explored) / (r.lift*r.lift + 1e-9)
	}
	then.value = max(then.value, r.rivalBound)
	if best := r.Board.Best(); best != nil && r.Board.Minimize && now.value > then.value {
		doublings := max(0, r.worthOf(r.Board.Cost(best))-now.value) / (now.value - then.value)
		remaining = min(remaining, float64(now.ticks)*math.Exp2(doublings))
	}
	return remaining
}

// closedShare returns how much of the gap that other tactics had left the tree has closed.
func (r *Search) closedShare() float64 {
	best, value := r.Board.Best(), r.milestones[len(r.milestones)-1].value
	if best == nil || !r.Board.Minimize || value <= r.rivalBound {
		return 0
	}
	return min(1, (value-r.rivalBound)/(r.worthOf(r.Board.Cost(best))-r.rivalBound))
}

// tightness is near 1 where the bound is near the best cost, or either is unknown, and 0 where it is far off.
func (r *Search) tightness() float64 {
	best, value := r.Board.Best(), r.milestones[len(r.milestones)-1].value
	if best == nil || !r.Board.Minimize || value == -math.MaxFloat64 {
		return 1
	}
	// A few steps are a small gap, whatever the size of the costs.
	const fewSteps = 10
	cost := r.worthOf(r.Board.Cost(best))
	return 1 - min(max(cost-value, 0)/(max(math.Abs(cost), math.Abs(value))+fewSteps*float64(r.lp.Objective.Step)+1e-9), 1)
}

// liftedPatience is the part of its patience that a tree keeps whatever the gap: enough
// to get past the root, and more if the relaxation is of much use at the nodes.
func (r *Search) liftedPatience() float64 {
	const least, most, goodLift = 0.04, 0.25, 0.4
	use := min(1, r.lift/goodLift)
	return max(least, most*use*use)
}

// noteRivals keeps the board's bound, if another tactic has proved it.
func (r *Search) noteRivals() {
	if lower := r.Board.Lower(); r.Board.Minimize && lower > r.proved {
		r.rivalBound = r.worthOf(max(lower, r.S.RootLower(r.Objective().Total)))
	}
}

// Promise implements [tactic.Rater].
func (r *Search) Promise(elapsed float64) float64 {
	if Plunges(r.Board) {
		return r.plungePromise()
	}
	if len(r.milestones) == 0 {
		return Guess(r.Worker)
	}
	hope, patience := r.Board.Tuning.TreeHope, r.Board.Tuning.TreePatience
	promise, lasting := hope*math.Pow(r.closedShare(), 4), patience
	switch {
	case IsAtHome(r.Worker):
		promise, lasting = mostPromise/2, patience*max(r.liftedPatience(), longPatience*math.Pow(r.tightness(), 6))
	case r.Structure.Profile().IsRichInSums:
		promise, lasting = hope, patience*r.liftedPatience()
		if r.Board.Best() != nil {
			lasting = max(lasting, patience*math.Pow(r.tightness(), 4))
		}
	}
	promise *= min(1, math.Pow(lasting/float64(r.S.Ticks()-r.began+1), 2))
	return min(max(leastPromise, promise, 4*elapsed/(r.remaining()+1)), mostPromise)
}
