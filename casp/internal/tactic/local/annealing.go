package local

import "github.com/clingcon-go/clingcon-go/casp/internal/tactic"

// An Annealing is the tactic of an [Annealer]. It needs a solution.
type Annealing struct {
	*tactic.Worker
	annealer *Annealer
	budget   int64
	// start is the cost that the run began with, and paid tells that it has brought a better solution.
	start   int64
	paid    bool
	promise float64
}

var _ tactic.Rater = (*Annealing)(nil)

// The promise lies between these, and changes by the factor verdict with each run.
const leastPromise, mostPromise, verdict = 0.25, 4, 1.7

// NewAnnealing returns one on the network of w's model, whose steps take about so many ticks.
func NewAnnealing(w *tactic.Worker, network *Network, budget int64) *Annealing {
	return &Annealing{Worker: w, annealer: NewAnnealer(network, w.Rand), budget: budget, promise: mostPromise / 2}
}

// Promise implements [tactic.Rater]. A run pays only near its end, so rewards come too late to steer by.
func (a *Annealing) Promise(float64) float64 { return a.promise }

// Step implements [tactic.Tactic].
func (a *Annealing) Step() (reward float64) {
	const name = "annealing"
	best, from := a.Board.Best(), a.annealer.Ticks()
	if a.annealer.IsCold() {
		a.judgeRun()
		a.start, a.paid = a.Board.Cost(best), false
		a.annealer.Reheat(best.Values)
	}
	found := a.annealer.Anneal(from+a.budget, a.Board.Cost(best))
	a.S.Spend(max(a.annealer.Ticks()-from, a.budget/8) / ticksPerKernelTick)
	if found == nil || !a.TakeTurn(a, name) {
		return 0
	}
	if solution := a.Confirm(found[:len(best.Values)]); solution != nil {
		reward = a.Submit(solution, name)
	}
	a.paid = a.paid || reward > 0
	return reward
}

func (a *Annealing) judgeRun() {
	switch cooled := a.annealer.cooled; {
	case a.annealer.runs == 0:
	case a.paid:
		a.promise = min(a.promise*verdict, mostPromise)
	case cooled == nil:
		a.promise = max(a.promise/verdict/verdict, leastPromise)
	default:
		a.Board.Pool.Add(cooled[:len(a.Model.Domains)], a.annealer.cooledCost)
		if a.annealer.cooledCost >= a.start {
			a.promise = max(a.promise/verdict, leastPromise)
		}
	}
}
