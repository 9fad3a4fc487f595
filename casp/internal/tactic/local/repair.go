package local

import (
	"github.com/clingcon-go/clingcon-go/casp/internal/kernel"
	"github.com/clingcon-go/clingcon-go/casp/internal/search"
	"github.com/clingcon-go/clingcon-go/casp/internal/tactic"
	"github.com/clingcon-go/clingcon-go/model"
)

const repairName = "local search"

// A Repair is local search: it repairs a complete assignment until that is a
// solution, or a better one. The kernel of its worker confirms what it finds.
type Repair struct {
	*tactic.Worker
	walker *Walker
	budget int64
	// size is that of the model when the network was made.
	size int
	// origin is the best solution that the walker has been told of.
	origin *tactic.Incumbent
	stride tactic.Stride
	found  model.Assignment
	// completionDue is a tick of the walker.
	completionDue int64
	// preferences are those of the other tactics, which would else keep returning to where the walker is stuck.
	preferences kernel.Preferences
}

// ticksPerKernelTick is how much faster the ticks of a walker pass, and turnTicks the length of a turn for each conflict of a step.
const ticksPerKernelTick, turnTicks = 2, 20_000

// NewRepair returns a local search of the network of w's model, or nil if there is no network.
func NewRepair(w *tactic.Worker, network *Network, step int64) tactic.Tactic {
	if network == nil {
		return nil
	}
	r := &Repair{Worker: w, walker: NewWalker(network, w.Rand), budget: turnTicks * step, size: len(w.Model.Domains) + len(w.Model.Constraints)}
	r.walker.Assume(w.Board.Assumptions)
	return r
}

// Resume implements [tactic.Resumer].
func (r *Repair) Resume(w *tactic.Worker, last *tactic.Incumbent) bool {
	if r.size != len(w.Model.Domains)+len(w.Model.Constraints) {
		return false
	}
	r.Worker, r.origin = w, nil
	if r.walker.Cap(model.MaxValue); last != nil {
		r.walker.Assume(nil)
		r.walker.Follow(last.Values)
	}
	r.walker.Assume(w.Board.Assumptions)
	return true
}

// Step implements [tactic.Tactic].
func (r *Repair) Step() float64 {
	var solution *tactic.Incumbent
	switch {
	case r.walk():
		if r.TakeTurn(r, repairName) {
			solution = r.Confirm(r.found)
		}
	case r.origin == nil && r.walker.Ticks() >= r.completionDue && r.TakeTurn(r, repairName):
		solution = r.complete()
	}
	if solution == nil {
		return 0
	}
	reward := r.Submit(solution, repairName)
	if reward > 0 {
		r.origin = solution
	}
	return reward
}

// walk reports whether it has found an assignment to confirm.
func (r *Repair) walk() bool {
	walker, lower := r.walker, r.Board.Lower()
	end, hasRoom := walker.Ticks()+r.budget, true
	if best := r.Board.Best(); best != nil {
		hasRoom = walker.Cap(r.stride.Ceiling(r.Board.Cost(best), lower))
		if best != r.origin {
			r.origin = best
			walker.Follow(best.Values)
		}
	}
	r.found = r.found[:0]
	for hasRoom && walker.Walk(end) {
		if len(r.found) > 0 {
			r.stride.Succeed(r.Board.Level().Cost(r.found), walker.Cost())
		}
		r.found = append(r.found[:0], walker.Values()[:len(r.Model.Domains)]...)
		end -= int64(len(r.found) / 4)
		hasRoom = r.Board.Minimize && walker.Ticks() < end && walker.Cap(r.stride.Ceiling(walker.Cost(), lower))
	}
	r.stride.Fail()
	spent := r.budget + max(0, walker.Ticks()-end)
	if len(r.found) > 0 && !r.Board.Minimize {
		spent += min(0, walker.Ticks()-end)
	}
	r.S.Spend(spent / ticksPerKernelTick)
	return len(r.found) > 0
}

// complete has the kernel search near the walker's assignment, which may lack
// only what no small move can bring.
func (r *Repair) complete() *tactic.Incumbent {
	// The walker then gets so many times the ticks that this took.
	const conflicts, rest = 100, 4
	start := r.S.Ticks()
	r.S.Backtrack(0)
	r.S.SavePreferences(&r.preferences)
	defer r.S.RestorePreferences(&r.preferences)
	for v, value := range r.walker.Values()[:len(r.Model.Domains)] {
		r.Suggest(r.Operand(model.Var(v).View()), value)
	}
	outcome := r.Dive(search.Plan{Assumptions: r.Given, Policy: kernel.Policy{Guided: true}, Conflicts: conflicts, Ticks: r.budget})
	r.completionDue = r.walker.Ticks() + rest*ticksPerKernelTick*(r.S.Ticks()-start+int64(len(r.Model.Domains)))
	switch outcome {
	case search.Found:
		return r.Solution()
	case search.Refuted:
		r.Conclude(r.Refutation(), repairName)
	}
	return nil
}
