package neighbourhood

import (
	"math"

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
)

// A walk is a series of solutions, each from a neighbourhood of the last.
type walk struct {
	share.Account
	gait    gait
	current *tactic.Incumbent
	// stale counts the steps since it got better, or was kicked.
	stale int
}

func (r *Search) addWalk(g gait, weight float64) {
	w := &walk{Account: share.Account{Weight: weight}, gait: g}
	r.walks = append(r.walks, w)
	r.rota.Open(&w.Account)
}

// follow has the walks go on from a new best solution.
func (r *Search) follow(best *tactic.Incumbent) {
	r.origin, r.barren = best, 0
	for _, w := range r.walks {
		if r.restarts == nil || w.current == nil {
			w.current, w.stale = best, 0
		}
	}
}

// chooseWalk sets the one to take a step. Only the climb does while better solutions come easily.
func (r *Search) chooseWalk() {
	const easy = 5
	if r.walk = r.walks[0]; r.barren > easy {
		next, _ := r.rota.Next()
		r.walk = r.walks[next]
	}
}

// aim returns the greatest cost of the next solution, and whether that must differ in a freed variable.
func (r *Search) aim() (ceiling int64, kick bool) {
	if r.restarts != nil {
		return r.restarts.aim(), false
	}
	cost, isStuck := r.Board.Cost(r.current), r.isAlone && float64(r.stale) >= r.Board.Tuning.Stale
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
