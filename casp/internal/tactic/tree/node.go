package tree

import (
	"math"
	"slices"

	"github.com/clingcon-go/clingcon-go/casp/internal/kernel"
	"github.com/clingcon-go/clingcon-go/casp/internal/propagator/lp"
)

// A node is the solutions that satisfy its fact and those of its ancestors.
type node struct {
	// Case has its fact, and the proven bound on the cost.
	kernel.Case
	parent *node
	// children are nil for a leaf. The first is tried first.
	children *[2]node
	depth    int32
	// value estimates the least cost of its open leaves, and is infinite if none is left.
	value float64
	// origin is the branch that made it, until that has been rated.
	origin branch
	// basis, unless nil, is that of its parent, until it has been solved.
	basis *lp.Basis
}

func newRoot() *node {
	return &node{Case: kernel.NewCase(kernel.Holds(kernel.True)), value: -math.MaxFloat64}
}

func (n *node) isClosed() bool { return math.IsInf(n.value, 1) }

// close has the kernel show that a node is empty, by [kernel.Solver.Refute] or [kernel.Solver.Exclude].
func (r *Search) close(n *node, show func(*kernel.Case)) {
	if !n.isClosed() {
		show(&n.Case)
		n.children, n.basis, n.value = nil, nil, math.Inf(1)
		r.gather(n.parent)
	}
}

func (n *node) sibling() *node {
	if pair := n.parent.children; n != &pair[0] {
		return &pair[0]
	}
	return &n.parent.children[1]
}

// gather takes in the bounds of the children, and passes any change upwards.
func (r *Search) gather(n *node) {
	for ; n != nil && n.children != nil; n = n.parent {
		a, b, lower := &n.children[0], &n.children[1], n.Lower()
		r.S.Join(&a.Case, &b.Case, r.lp.Objective.Total)
		if lower == n.Lower() && n.value == min(a.value, b.value) {
			return
		}
		if n.value = min(a.value, b.value); n.isClosed() {
			n.children = nil
		}
	}
}

// split gives a leaf a child for a fact, and one for its negation.
func (n *node) split(f kernel.Fact) *[2]node {
	child := node{parent: n, depth: n.depth + 1, value: n.value}
	n.children = &[2]node{child, child}
	n.children[0].Case, n.children[1].Case = n.Split(f)
	return n.children
}

// bestLeaf returns the open leaf of n with the least value.
func (n *node) bestLeaf() *node {
	for n.children != nil {
		next := &n.children[0]
		if other := &n.children[1]; other.value < next.value {
			next = other
		}
		n = next
	}
	return n
}

// path returns the nodes from the root down to n.
func (n *node) path(into []*node) []*node {
	into = slices.Grow(into[:0], int(n.depth)+1)[:n.depth+1]
	for ; n != nil; n = n.parent {
		into[n.depth] = n
	}
	return into
}

// explored returns the share of n that is closed, if each child counts for half.
func (n *node) explored(levels int) float64 {
	switch {
	case n.isClosed():
		return 1
	case n.children == nil || levels == 0:
		return 0
	}
	return (n.children[0].explored(levels-1) + n.children[1].explored(levels-1)) / 2
}
