// Package tree is branch and cut: it searches by a linear relaxation, mostly
// where that is cheapest, and so raises the lower bound. The kernel propagates at
// each node and learns from each that fails, and only it closes one.
package tree

import (
	"math"

	"github.com/clingcon-go/clingcon-go/casp/internal/kernel"
	"github.com/clingcon-go/clingcon-go/casp/internal/propagator/lp"
	"github.com/clingcon-go/clingcon-go/casp/internal/share"
	"github.com/clingcon-go/clingcon-go/casp/internal/tactic"
)

// turnTicks is the length of a turn, for each conflict in a turn of other tactics.
const turnTicks = 20_000

// A Search needs a kernel of its own, which must be disposable unless it [Plunges].
type Search struct {
	*tactic.Worker
	name string
	step int64

	lp *lp.Relaxation
	// awaitsBounds tells that the bound of a first solution may give more rows.
	awaitsBounds bool
	// awaitsOptimum tells that the first solve is not over.
	awaitsOptimum bool
	root          root
	probed        []bool
	tiers         []tier
	whole         *tree
	// entered has the node of each level above the floor, and path is scratch space.
	entered, path []*node

	// solved is the node whose basis the simplex has.
	solved *node
	// bases are those that nodes were given, and keptEntries is their size.
	bases       []*lp.Basis
	keptEntries int

	costs         pseudoCosts
	fractional    []candidate
	usualActivity float64
	// nodePivots is the running mean of the pivots that a node takes.
	nodePivots float64
	nodes      int64

	heuristics []heuristic
	// improving shares the time with the heuristics, and cutting with cuts at the nodes.
	improving, cutting *share.Sideline
	cuts               share.Account
	// freedom is the part of the columns that RINS and RENS leave alone, and mutation that for [Search.mutate].
	freedom, mutation share.Size
	publishedAt       int64
	// best has the values of the columns in the best solution.
	best []int64

	progress

	// began is when it did. The first solve took rootTicks, and a later one may take solveTicks.
	began, rootTicks, solveTicks, triedTicks, plungeTicks int64
	reward                                                float64
}

var _ tactic.Rater = (*Search)(nil)

// New returns a search on w, whose turns are about as long as so many conflicts of another.
func New(w *tactic.Worker, name string, step int64) *Search {
	const cutWeight = 0.02
	r := &Search{
		Worker: w, name: name, step: step, began: w.S.Ticks(), heuristics: newHeuristics(w.Floats != nil), cuts: share.Account{Weight: cutWeight},
		freedom: share.Adaptive(0.02), mutation: share.Adaptive(0.25), progress: progress{proved: math.MinInt64, rivalBound: -math.MaxFloat64},
	}
	var accounts []*share.Account
	for i := range r.heuristics {
		accounts = append(accounts, &r.heuristics[i].Account)
	}
	rule := w.Board.Tuning.Tree
	r.improving, r.cutting = share.NewSideline(rule, accounts...), share.NewSideline(rule, &r.cuts)
	return r
}

// Step implements [tactic.Tactic]. Its reward is for solutions, as bounds go into its promise.
func (r *Search) Step() float64 {
	if Plunges(r.Board) {
		return r.plunge()
	}
	s := r.S
	r.reward = 0
	r.noteRivals()
	end := s.Ticks() + r.step*turnTicks
	for s.Ticks() < end && r.prepare() {
		t := r.whole
		switch {
		case t.root.isClosed():
		case !r.root.isDone:
			if r.root.rounds != 1 || r.Seen != nil || !r.improve(t.root, quickHeuristics) {
				r.workAtRoot(r.step*turnTicks + r.rootTicks/4)
			}
		case t.last == nil && r.improve(t.root, len(r.heuristics)):
		case t.last == nil || t.last.children == nil || !r.improve(t.last, len(r.heuristics)):
			r.expand(t)
		}
		s.Spend(100)
		if t.root.isClosed() {
			r.Conclude(&t.root.Case, r.name)
			return 0
		}
	}
	if r.Board.Minimize && r.lp != nil {
		r.Conclude(&r.whole.root.Case, r.name)
		r.ShareBound(r.name)
		r.proved = r.Board.Lower()
	}
	r.mark()
	return min(r.reward, 1)
}

// prepare takes in a better solution, and reports whether there is work left.
func (r *Search) prepare() bool {
	if r.lp == nil {
		r.S.Backtrack(0)
		r.KeepGiven()
	}
	seen := r.Seen
	if !r.TakeTurn(r, r.name) {
		return false
	}
	r.backtrack(r.S.Level())
	if r.lp == nil || r.awaitsBounds && r.Seen != nil {
		r.backtrack(0)
		r.relax()
	}
	if r.Seen != nil && r.best == nil || r.Seen != seen {
		r.note(r.Seen)
		r.revisitRoot()
	}
	r.whole.root.Tighten(r.cutoff())
	return !r.S.Stopped()
}

func (r *Search) note(solution *tactic.Incumbent) {
	r.best = append(r.best[:0], make([]int64, len(r.lp.Columns))...)
	for _, j := range r.lp.Open {
		switch c := &r.lp.Columns[j]; c.Kind {
		case lp.Integer:
			r.best[j] = solution.Snapshot().Value(c.Var.View())
		case lp.Boolean:
			if c.HoldsIn(&r.S.State, r.S, solution.Snapshot()) {
				r.best[j] = 1
			}
		}
	}
	r.S.Adopt(kernel.Policy{Guided: true})
}

// worthOf returns a total in the units of the relaxation's value.
func (r *Search) worthOf(total int64) float64 {
	if r.Board.Minimize && r.Objective().Real != nil {
		return r.Objective().Real.Value(total)
	}
	return float64(total)
}

// cutoff returns the fact that a solution is better than the best.
func (r *Search) cutoff() kernel.Fact {
	if best := r.Board.Best(); best != nil && r.Board.Minimize {
		return r.S.Leq(r.Objective().Total, r.Board.Cost(best)-1)
	}
	return kernel.Holds(kernel.True)
}

// submit hands in the solution that the kernel has, and has t ask for a better one.
func (r *Search) submit(t *tree) {
	r.reward += r.Submit(r.Solution(), r.name)
	r.backtrack(0)
	t.root.Tighten(r.cutoff())
}
