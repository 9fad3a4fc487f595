package tree

import (
	"math"

	"github.com/clingcon-go/clingcon-go/casp/internal/kernel"
	"github.com/clingcon-go/clingcon-go/casp/internal/propagator/lp"
)

// A tree is one search by branch and bound: of the whole problem, or of a
// neighbourhood. The fact of its root bounds the cost.
type tree struct {
	root *node
	// last is the node that was expanded last.
	last   *node
	splits int
}

func newTree() *tree { return &tree{root: newRoot()} }

// backtrack takes the kernel back to where it has so many nodes.
func (r *Search) backtrack(nodes int) {
	r.S.Backtrack(r.S.Floor() + nodes)
	r.entered = r.entered[:min(len(r.entered), r.S.Level()-r.S.Floor())]
}

// recover learns from conflicts until the kernel has none. If they reach its floor, the tree is closed.
func (r *Search) recover(t *tree, outcome kernel.Outcome) {
	for ; outcome == kernel.Conflict; outcome = r.S.Propagate() {
		if level := r.S.Level() - r.S.Floor(); level > 0 && level <= len(r.entered) {
			r.close(r.entered[level-1], r.S.Refute)
		}
		if !r.S.Learn() {
			r.backtrack(0)
			r.close(t.root, r.S.Refute)
			return
		}
		r.backtrack(r.S.Level())
	}
}

// enter takes the kernel to a node, with one level for each on its path. It
// returns false if that closed one of them, or the kernel was stopped.
func (r *Search) enter(t *tree, n *node) bool {
	s := r.S
	r.path = n.path(r.path)
	shared := 0
	for shared < min(len(r.entered), len(r.path)) && r.entered[shared] == r.path[shared] {
		shared++
	}
	r.backtrack(shared)
	s.Spend(int64(len(r.path)))
	for _, n := range r.path[shared:] {
		if n.isClosed() || s.Stopped() {
			return false
		}
		if s.Entailed(n.Fact().Not()) {
			r.close(n, s.Exclude)
			return false
		}
		if n.parent != nil && s.Entailed(n.Fact()) {
			r.close(n.sibling(), s.Exclude)
		}
		s.Tidy()
		s.Decide(n.Fact())
		r.entered = append(r.entered, n)
		if outcome := s.Propagate(); outcome != kernel.Fixpoint {
			r.recover(t, outcome)
			return false
		}
	}
	return !n.isClosed()
}

// nextLeaf stays near the last node, where the simplex has little to do, while
// that is not much worse than the best leaf.
func (r *Search) nextLeaf(t *tree) *node {
	const share, mostSplits = 0.5, 1 << 20
	limit := math.MaxFloat64
	if r.Seen != nil && t.splits < mostSplits {
		limit = t.root.value + share*(r.worthOf(r.Board.Cost(r.Seen))-t.root.value) + 1e-6
	}
	// What lies below a closed node may not know that it is closed.
	near := t.last
	for n := t.last; n != nil; n = n.parent {
		if n.isClosed() {
			near = n.parent
		}
	}
	for n := near; n != nil; n = n.parent {
		if n == t.last && n.children != nil && n.children[0].value <= limit {
			return n.children[0].bestLeaf()
		}
		if n.value <= limit {
			return n.bestLeaf()
		}
	}
	return t.root.bestLeaf()
}

// solve solves the relaxation at the present node, and learns from a conflict.
func (r *Search) solve(t *tree) bool {
	r.solved = nil
	outcome := r.lp.Solve(r.solveTicks)
	r.recover(t, outcome)
	return outcome == kernel.Fixpoint
}

// expand works on one leaf: it closes it, splits it or finds a solution there.
func (r *Search) expand(t *tree) {
	n := r.nextLeaf(t)
	t.last = n
	if !r.enter(t, n) {
		r.rate(n, false)
		return
	}
	r.nodes++
	r.resume(n)
	pivots, lower := r.lp.Pivots, r.S.Lower(r.lp.Objective.Total)
	isOpen := r.solve(t)
	r.noteLift(lower, isOpen)
	r.nodePivots += 0.05 * (float64(r.lp.Pivots-pivots) - r.nodePivots)
	if r.rate(n, isOpen); !isOpen || !r.tighten(t) {
		return
	}
	r.S.Bound(&n.Case, r.lp.Objective.Total)
	n.value = max(n.value, r.lp.Value(), r.worthOf(n.Lower())-float64(r.lp.Objective.Step))
	r.gather(n.parent)
	if r.listFractional(); len(r.fractional) > 0 {
		if r.splitFractional(t, n) {
			r.keepBasis(n)
			t.splits++
		}
		return
	}
	// The relaxation has no more to say, so the kernel searches on.
	leak, isLeaking := r.leak()
	if r.dive(t, n, r.rounding()) || !r.enter(t, n) {
		return
	}
	if isLeaking && !r.S.Entailed(leak) && !r.S.Entailed(leak.Not()) {
		n.split(leak)
		t.splits++
	} else if f, ok := r.S.MostActive(); ok {
		if _, _, isBound := f.Bound(); !isBound {
			f = r.S.FactOf(f.Lit()) // an order literal may not last as long as the node
		}
		n.split(f)
		t.splits++
	}
}

// keepBasis gives the children of a node its basis, if that saves more pivots than
// it costs. The oldest bases are emptied to make room.
func (r *Search) keepBasis(n *node) {
	const leastPivots, mostEntries = 6, 2_000_000
	if r.solved = n; r.nodePivots < leastPivots {
		return
	}
	basis := r.lp.Basis()
	n.children[0].basis, n.children[1].basis = &basis, &basis
	r.bases, r.keptEntries = append(r.bases, &basis), r.keptEntries+basis.Size()
	for ; r.keptEntries > mostEntries; r.bases = r.bases[1:] {
		r.keptEntries -= r.bases[0].Size()
		*r.bases[0] = lp.Basis{}
	}
}

// resume returns the simplex to the parent of a node, unless it has just solved that.
func (r *Search) resume(n *node) {
	if n.basis != nil && n.basis.Size() > 0 && r.solved != n.parent {
		r.lp.Restore(*n.basis)
	}
	n.basis = nil
}

// tighten adds cuts at a node, as far as their share of the time allows. It
// returns false if the node is then closed.
func (r *Search) tighten(t *tree) bool {
	const mostRounds, mostCuts = 3, 20
	for round := 0; round < mostRounds && r.lp.IsSolved(); round++ {
		start, before, gap := r.S.Ticks(), r.lp.Value(), r.gapAt(max(t.root.value, r.root.latest))
		added := r.lp.SeparateRoutes(mostCuts)
		isFull := added == 0 && r.S.Floor() == 0 && before <= t.root.value+gap/4
		if isFull {
			_, isFull = r.cutting.Due(start - r.began)
		}
		if isFull {
			added = r.lp.Separate(mostCuts, r.separationTicks())
		}
		isOpen := added == 0 || r.solve(t)
		if isFull {
			r.cutting.Book(&r.cuts, r.S.Ticks()-start, gainIf(added > 0 && min(r.lp.Value()-before, r.gapAt(before)) > 0.05*gap))
		}
		if !isOpen || added == 0 {
			return isOpen
		}
	}
	return true
}

// gapAt returns how far a value is from the cost of the best solution, or else a guess.
func (r *Search) gapAt(value float64) float64 {
	if r.Seen == nil {
		return 1 + 0.1*math.Abs(value)
	}
	return max(1e-6, r.worthOf(r.Board.Cost(r.Seen))-value)
}
