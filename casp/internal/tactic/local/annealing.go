package local

import "github.com/clingcon-go/clingcon-go/casp/internal/tactic"

// An Annealing is the tactic of an [Annealer]. It needs a solution.
type Annealing struct {
	*tactic.Worker
	annealer *Annealer
	budget   int64
	// paid tells that the run has brought a better solution, and hasPaid that any has.
	paid, hasPaid bool
	promise       float64
}

var _ tactic.Rater = (*Annealing)(nil)

const (
	// Runs that pay take the promise up to mostPromise, and once one has, those that recover to fairPromise.
	leastPromise, firstPromise, fairPromise, mostPromise = 0.25, 2, 6, 16
	// A run changes the promise by one of these factors.
	praise, doubt, blame = 2.5, 1.2, 1.7
)

// NewAnnealing returns one on the network of w's model, or nil if there is no network.
func NewAnnealing(w *tactic.Worker, network *Network, step int64) tactic.Tactic {
	if network == nil {
		return nil
	}
	return &Annealing{Worker: w, annealer: NewAnnealer(network, w.Rand), budget: turnTicks * step, promise: firstPromise}
}

// Promise implements [tactic.Rater]. A run pays only near its end, so rewards come too late to steer by.
func (a *Annealing) Promise(float64) float64 { return a.promise }

// Step implements [tactic.Tactic].
func (a *Annealing) Step() (reward float64) {
	const name = "annealing"
	best, from := a.Board.Best(), a.annealer.Ticks()
	if a.annealer.IsCold() {
		a.judgeRun()
		a.paid = false
		a.annealer.Reheat(best.Values)
	}
	found := a.annealer.Anneal(from+a.budget, a.Board.Cost(best))
	a.S.Spend(max(a.annealer.Ticks()-from, a.budget/8) / ticksPerKernelTick)
	if found == nil || !a.TakeTurn(a, name) {
		return 0
	}
	if solution := a.Confirm(found[:len(best.Values)]); solution != nil {
		solution.IsOfMany = true
		reward = a.Submit(solution, name)
	}
	a.paid, a.hasPaid = a.paid || reward > 0, a.hasPaid || reward > 0
	return reward
}

func (a *Annealing) judgeRun() {
	run := a.annealer
	switch {
	case run.runs == 0:
	case a.paid:
		a.promise *= praise
	case run.cooled == nil:
		a.promise /= blame * blame
	case run.recovered() && a.hasPaid:
		a.promise = max(a.promise/doubt, min(a.promise*praise, fairPromise))
	case run.recovered():
		a.promise = max(a.promise/doubt, min(a.promise*praise, firstPromise))
	case run.cooledCost >= run.startCost:
		a.promise /= blame
	}
	a.promise = min(max(a.promise, leastPromise), mostPromise)
	if run.cooled != nil && !a.paid {
		a.Board.Pool.Add(run.cooled[:len(a.Model.Domains)], run.cooledCost)
	}
}
