package tree

import (
	"math"
	"slices"

	"github.com/clingcon-go/clingcon-go/casp/internal/kernel"
	"github.com/clingcon-go/clingcon-go/casp/internal/search"
	"github.com/clingcon-go/clingcon-go/casp/internal/tactic"
)

// A plunge is one dive by the relaxation, under assumptions that the kernel may not keep. Where
// the relaxation is infeasible, its multipliers name the assumptions to blame: that is the core
// of a conflict by counting, which nogoods alone take exponential time to find.
type plunge struct {
	*Search
	// follow is the rounding of an integral solution, and conflicts the count at which that was found.
	follow    func() (kernel.Fact, bool)
	conflicts int64
	end       int64
}

// Plunges reports whether a search on a board is such a dive, and no tree.
func Plunges(b *tactic.Board) bool {
	return len(b.Assumptions) > 0 && (b.Best() == nil || !b.Disposable)
}

// plunge takes a step of one.
func (r *Search) plunge() float64 {
	if !r.TakeTurn(r, r.name) {
		return 0
	}
	if r.lp == nil {
		r.relax()
	} else if r.plungeTicks == 0 {
		r.lp.Recentre()
	}
	start := r.S.Ticks()
	p := &plunge{Search: r, end: start + r.step*turnTicks + r.plungeTicks/4}
	outcome := r.Dive(search.Plan{Assumptions: append(slices.Clip(r.Given), r.cutoff()), Relax: p.relax, Guide: p, Conflicts: r.step, Schedule: search.Dynamic()})
	r.plungeTicks += r.S.Ticks() - start
	switch outcome {
	case search.Found:
		return r.Submit(r.Solution(), r.name)
	case search.Refuted:
		return r.Conclude(r.Refutation(), r.name)
	}
	return 0
}

// Resume implements [tactic.Resumer]. The simplex keeps its basis, and what the model has gained reaches it as bounds.
func (r *Search) Resume(w *tactic.Worker, _ *tactic.Incumbent) bool {
	r.Worker, r.plungeTicks = w, 0
	return true
}

// plungePromise falls once a plunge has had a tenth of a tree's patience.
func (r *Search) plungePromise() float64 {
	p := r.Board.Tuning
	return max(leastPromise, p.TreeHope*min(1, math.Pow(p.TreePatience/10/float64(r.plungeTicks+1), 2)))
}

func (p *plunge) relax() kernel.Outcome {
	s := p.S
	if p.follow != nil && s.Conflicts() == p.conflicts {
		return kernel.Fixpoint
	}
	if p.follow = nil; s.Ticks() >= p.end {
		return kernel.Stopped
	}
	outcome := p.lp.Solve(p.end - s.Ticks())
	if outcome != kernel.Fixpoint {
		return outcome
	}
	if !p.lp.IsSolved() && s.Ticks() >= p.end {
		return kernel.Stopped
	}
	if p.listFractional(); len(p.fractional) == 0 {
		p.follow, p.conflicts = p.rounding().choose, s.Conflicts()
	}
	return outcome
}

// Advise implements [load.Adviser].
func (p *plunge) Advise() (kernel.Fact, bool) {
	if p.follow != nil {
		return p.follow()
	}
	return p.diving(upwards, 0, 0).choose()
}
