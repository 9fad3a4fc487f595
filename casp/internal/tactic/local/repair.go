package local

import (
	"github.com/clingcon-go/clingcon-go/casp/internal/kernel"
	"github.com/clingcon-go/clingcon-go/casp/internal/search"
	"github.com/clingcon-go/clingcon-go/casp/internal/tactic"
	"github.com/clingcon-go/clingcon-go/model"
)

// A Repair is local search: it repairs a complete assignment until that is a
// solution, or a better one. The kernel of its worker confirms what it finds.
type Repair struct {
	*tactic.Worker
	walker *Walker
	budget int64
	// origin is the best solution that the walker has been told of.
	origin  *tactic.Incumbent
	stride  tactic.Stride
	found   model.Assignment
	assumed []kernel.Fact
}

// NewRepair returns a local search of the network of w's model, whose steps
// take about so many ticks.
func NewRepair(w *tactic.Worker, network *Network, budget int64) *Repair {
	return &Repair{Worker: w, walker: NewWalker(network, w.Rand), budget: budget}
}

// Step implements [tactic.Tactic].
func (r *Repair) Step() float64 {
	const name = "local search"
	if !r.walk() || !r.TakeTurn(r, name) || !r.confirm() {
		return 0
	}
	solution := r.Solution()
	reward := r.Submit(solution, name)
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
	r.S.Spend(r.budget + max(0, walker.Ticks()-end))
	return len(r.found) > 0
}

// confirm reports whether the kernel holds the assignment that was found.
func (r *Repair) confirm() bool {
	const conflicts = 10
	r.assumed = append(r.assumed[:0], r.Given...)
	for v, value := range r.found {
		x := r.Operand(model.Var(v).View())
		for _, f := range [...]kernel.Fact{x.Leq(value), x.Geq(value)} {
			if f != kernel.Holds(kernel.True) {
				r.assumed = append(r.assumed, f)
			}
		}
	}
	return r.Dive(search.Plan{Assumptions: r.assumed, Conflicts: conflicts}) == search.Found
}
