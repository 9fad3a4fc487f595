package neighbourhood

import (
	"math"

	"github.com/clingcon-go/clingcon-go/casp/internal/kernel"
	"github.com/clingcon-go/clingcon-go/casp/internal/search"
	"github.com/clingcon-go/clingcon-go/casp/internal/share"
	"github.com/clingcon-go/clingcon-go/casp/internal/tactic"
)

// A gait is a way from one solution to the next.
type gait uint8

const (
	// climbing asks for a better one, and only when it is stuck for one that is a little worse than the best.
	climbing gait = iota
	// drifting asks for any other that is no worse, and so crosses plateaus.
	drifting
	// wandering accepts setbacks too, of about the size of recent gains.
	wandering
	// restarting climbs from solutions of its own, and leaves those at which it gets stuck in the pool.
	restarting
)

// A walk is a series of solutions, each from a neighbourhood of the last.
type walk struct {
	share.Account
	gait    gait
	current *tactic.Incumbent
	// stale counts the steps since it got better, or was kicked, and age those since it restarted.
	stale, age int
	// isIndependent tells that it started from a solution that owes nothing to the others.
	isIndependent bool
}

func (r *Search) addWalk(g gait, weight float64) {
	w := &walk{Account: share.Account{Weight: weight}, gait: g}
	r.walks = append(r.walks, w)
	r.rota.Open(&w.Account)
}

// follow has the walks go on from a new best solution.
func (r *Search) follow(best *tactic.Incumbent) {
	if r.foreign++; r.walk != nil && best == r.current {
		r.foreign, r.isIndependent = 0, false
	}
	r.origin, r.barren = best, 0
	for _, w := range r.walks {
		if w.gait != restarting || w.current == nil {
			w.current, w.stale = best, 0
		}
	}
}

// chooseWalk sets the one to take a step. Only the climb does while better solutions come easily.
func (r *Search) chooseWalk() {
	const easy = 5
	if r.walk = r.walks[0]; r.barren > easy {
		if last := r.walks[len(r.walks)-1]; last.gait == restarting {
			last.Weight = r.Board.Tuning.Restart * r.stuckness()
		}
		next, _ := r.rota.Next()
		r.walk = r.walks[next]
	}
}

// stuckness rises to 1 as the best solution has stood for as long as it took to find. It stays
// low where other tactics have brought the latest ones, since a new climb will hardly beat those.
func (r *Search) stuckness() float64 {
	const fewSteps, fewRecords = 50, 4
	waited := float64(r.barren) / float64(r.steps-r.barren+fewSteps)
	return min(1, waited*waited) * fewRecords / float64(fewRecords+r.foreign)
}

// Promise implements [tactic.Rater]. Restarts need time just when all gains have ceased.
func (r *Search) Promise(float64) float64 {
	if len(r.walks) == 1 || r.delegate != nil {
		return 1
	}
	return 1 + r.Board.Tuning.Renewal*r.stuckness()
}

// aim returns the greatest cost of the next solution, and whether that must differ in a freed variable.
func (r *Search) aim() (ceiling int64, kick bool) {
	cost, isStuck := r.Board.Cost(r.current), len(r.walks) > 1 && float64(r.stale) >= r.Board.Tuning.Stale
	// A climb that has come a long way is worth more patience.
	if r.age++; r.gait == restarting && float64(r.stale) < r.Board.Tuning.Tenacity*float64(r.age) {
		isStuck = false
	}
	switch {
	case r.gait == drifting:
		return cost, true
	case r.gait == wandering && r.stale > 0:
		// The further it is from the best, the less it may lose.
		best, setback := r.Board.Cost(r.origin), r.Board.Tuning.Heat*r.records.Usual()*r.Rand.ExpFloat64()
		return max(cost, best+(cost-best)/2+int64(min(setback+0.5, 1<<60))), true
	case !isStuck:
		return cost - 1, false
	}
	r.Board.Pool.Add(r.current.Values, cost)
	if r.gait == restarting {
		if r.isIndependent && cost == r.Board.Cost(r.origin) {
			r.Board.Confirmations.Add(1)
		}
		r.restart()
		return r.Board.Cost(r.current) - 1, false
	}
	return r.tolerance(), true
}

// tolerance returns the greatest cost of a solution to move on to: mostly that
// of the best, and at times more, by the longer that has stood.
func (r *Search) tolerance() int64 {
	greatestShare := min(0.03*(1+float64(r.barren)/100), 0.3)
	best := r.Board.Cost(r.origin)
	if r.Rand.IntN(2) == 0 {
		return best
	}
	gap := min(float64(best)-float64(r.Board.Lower()), math.Abs(float64(best)))
	return best + int64(math.Ceil(gap*greatestShare*r.Rand.Float64()))
}

// restart moves to a member of the pool, to a child of two, or to a solution that owes them nothing.
func (r *Search) restart() {
	const conflicts = 10
	s, plan := r.S, search.Plan{Policy: kernel.Policy{Guided: true}, Schedule: search.Dynamic(), Conflicts: conflicts * r.budget}
	s.Rephase(kernel.Random, r.Rand)
	isIndependent := r.Rand.IntN(2) == 0
	if !isIndependent {
		hood := r.chooser.Blend(r.Board.Pool.Draw(r.Rand), r.Board.Pool.Draw(r.Rand))
		s.Spend(hood.Effort)
		r.keep(hood)
		r.Follow(r.origin)
	}
	s.Confine()
	if r.stale, r.age, r.isIndependent = 0, 0, false; r.Dive(plan) == search.Found {
		r.current, r.isIndependent = r.Solution(), isIndependent
	}
	s.Release()
}
