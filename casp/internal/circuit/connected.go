package circuit

import (
	"math"

	"github.com/clingcon-go/clingcon-go/casp/internal/kernel"
	"github.com/clingcon-go/clingcon-go/casp/internal/pace"
)

// connected searches the possible arcs in depth from a root that must be
// visited. The cycle cannot enter a subtree that no arc leaves, and if it must
// enter one that a single arc leaves, it takes that arc.
type connected struct {
	graph
	root int32
	// visited has the nodes in order of discovery, so that a subtree is a run of
	// it; rank is each node's place there.
	visited, rank []int32
	pace          pace.Pace
}

const unvisited = math.MaxInt32

// A subtree is what the search keeps of one. Arcs can only leave it for nodes
// that were discovered before it.
type subtree struct {
	// exit is the arc to the least rank, and second the next least rank of any arc.
	exit          kernel.Lit
	least, second int32
	// needed is the literal that one of its nodes must be visited, or False.
	needed kernel.Lit
}

func (t *subtree) noteArc(l kernel.Lit, rank int32) {
	if rank < t.least {
		t.exit, t.least, rank = l, rank, t.least
	}
	t.second = min(t.second, rank)
}

func postConnected(g graph) {
	id := g.s.Register(&connected{graph: g, rank: make([]int32, len(g.out))}, kernel.Costly, 0)
	for node, out := range g.out {
		g.s.OnTrue(g.skipped[node].Not(), id)
		for _, a := range out {
			g.s.OnTrue(a.lit.Not(), id)
		}
	}
}

// Propagate implements kernel.Propagator.
func (p *connected) Propagate() bool {
	if p.s.Level() > 0 && p.pace.Rests() || !p.nextRoot() {
		return true
	}
	p.visited = p.visited[:0]
	for node := range p.rank {
		p.rank[node] = unvisited
	}
	if _, ok := p.visit(p.root); !ok {
		return false
	}
	return len(p.visited) == len(p.rank) || p.skip(0, func(rank int32) bool { return rank == unvisited })
}

// nextRoot takes turns among the nodes that must be visited, as each root shows
// other subtrees.
func (p *connected) nextRoot() bool {
	for range p.out {
		if p.root = (p.root + 1) % int32(len(p.out)); p.s.IsFalse(p.skipped[p.root]) {
			return true
		}
	}
	return false
}

func (p *connected) visit(node int32) (subtree, bool) {
	s, own := p.s, int32(len(p.visited))
	p.rank[node], p.visited = own, append(p.visited, node)
	t := subtree{least: unvisited, second: unvisited, needed: kernel.False}
	if s.IsFalse(p.skipped[node]) {
		t.needed = p.skipped[node].Not()
	}
	s.Stats.Ticks += int64(4 + len(p.out[node])/2)
	for _, a := range p.out[node] {
		if s.IsFalse(a.lit) {
			continue
		}
		if p.rank[a.to] != unvisited {
			t.noteArc(a.lit, p.rank[a.to])
			continue
		}
		child, ok := p.visit(a.to)
		if !ok {
			return t, false
		}
		t.noteArc(child.exit, child.least)
		t.second = min(t.second, child.second)
		if t.needed == kernel.False {
			t.needed = child.needed
		}
	}
	switch {
	case own == 0 || t.second < own:
	case t.least >= own:
		return t, p.skip(own, func(rank int32) bool { return rank >= own && rank != unvisited })
	case t.needed != kernel.False && s.IsOpen(t.exit):
		p.becauseCut(own)
		s.Because(t.needed)
		return t, s.SetTrue(t.exit, s.Stored())
	}
	return t, true
}

// skip keeps the chosen nodes out of the cycle, because no arc leaves the nodes
// discovered from rank first on.
func (p *connected) skip(first int32, chosen func(rank int32) bool) bool {
	s := p.s
	var why kernel.Reason
	explained := false
	for node, rank := range p.rank {
		if !chosen(rank) || s.IsTrue(p.skipped[node]) {
			continue
		}
		if !explained {
			p.becauseCut(first)
			why, explained = s.Stored(), true
		}
		if !s.SetTrue(p.skipped[node], why) {
			return false
		}
	}
	return true
}

// becauseCut names the root, and the false arcs that leave the nodes discovered
// from rank first on.
func (p *connected) becauseCut(first int32) {
	s := p.s
	p.pace.Reward()
	s.Because(p.skipped[p.root].Not())
	for _, node := range p.visited[first:] {
		s.Stats.Ticks += int64(len(p.out[node]))
		for _, a := range p.out[node] {
			if rank := p.rank[a.to]; (rank < first || rank == unvisited) && s.IsFalse(a.lit) {
				s.Because(a.lit.Not())
			}
		}
	}
}
