package circuit

import (
	"github.com/clingcon-go/clingcon-go/casp/internal/kernel"
	"github.com/clingcon-go/clingcon-go/casp/internal/propagator/trailed"
)

// paths joins the chosen arcs into paths, and lets none close while a node
// outside it must be visited. It leaves it to others that no node is entered twice.
type paths struct {
	trailed.Queue
	s     *kernel.Pruner
	id    kernel.ID
	nodes []node
	// optional counts the nodes that may yet stay out of the cycle.
	optional kernel.Counter
	stamp    uint64
	closings trailed.Stack[closing]
}

type node struct {
	next kernel.View
	// skipped says that it stays out of the cycle.
	skipped kernel.Lit
	// otherEnd and length, in nodes, are right at both ends of each path.
	otherEnd, length kernel.Counter
	// joints tells which of its arcs are part of a path.
	joints kernel.Counter
	// onPath equals the stamp for the nodes of the path in hand.
	onPath uint64
}

// The joints of a node.
const (
	entered = 1 << iota
	left
)

// A closing is a step that follows from the path between two nodes.
type closing struct {
	first, last int32
	kind        closingKind
}

type closingKind uint8

const (
	// The arc back to the first node was removed, by its literal or by a bound.
	byLiteral closingKind = iota
	byLower
	byUpper
	// closed has that arc chosen, so that all other nodes are skipped.
	closed
)

func postPaths(s *kernel.Poster, next []kernel.View, skipped []kernel.Lit) *paths {
	p := &paths{Queue: trailed.NewQueue(s), s: &s.Pruner, optional: s.NewCounter(0), closings: trailed.NewStack[closing](s)}
	p.id = s.Register(p, kernel.Cheap, 4)
	for i, x := range next {
		p.nodes = append(p.nodes, node{
			next: x, skipped: skipped[i], otherEnd: s.NewCounter(int64(i)), length: s.NewCounter(1), joints: s.NewCounter(0),
		})
		if !s.IsFalse(skipped[i]) {
			s.SetCount(p.optional, s.Count(p.optional)+1)
			s.DrainOnTrue(p.optional, skipped[i].Not(), 1)
		}
		if s.IsFixed(x) {
			p.Push(int32(i))
		}
		s.NotifyLower(x, p.id, int32(i))
		s.NotifyLower(x.Neg(), p.id, int32(i))
	}
	return p
}

// forbidden returns the first node of the path that ends at last, if there is
// one and it must not close yet. All nodes of a path must be visited.
func (p *paths) forbidden(last int32) (first int64, ok bool) {
	s, n := p.s, &p.nodes[last]
	length, required := s.Count(n.length), int64(len(p.nodes))-s.Count(p.optional)
	return s.Count(n.otherEnd), s.Count(n.joints) == entered && length < required
}

// Notify implements kernel.Listener.
func (p *paths) Notify(i int32) bool {
	s, x := p.s, p.nodes[i].next
	if !s.IsFixed(x) {
		if first, ok := p.forbidden(i); !ok || first != s.Lower(x) && first != s.Upper(x) {
			return false
		}
	}
	p.Push(i)
	return true
}

// Refine implements lazy.Refiner.
func (p *paths) Refine(i int32, f kernel.Fact) bool {
	s, x := p.s, p.nodes[i].next
	first, ok := p.forbidden(i)
	if v, picked := s.Picks(f, x); !ok || first != s.Lower(x) && first != s.Upper(x) && (!picked || v != first) {
		return false
	}
	p.Push(i)
	s.Schedule(p.id)
	return true
}

// Propagate implements kernel.Propagator.
func (p *paths) Propagate() bool {
	for i, ok := p.Pop(); ok; i, ok = p.Pop() {
		if p.s.IsFixed(p.nodes[i].next) {
			ok = p.join(i, p.successor(i))
		} else {
			ok = p.keepOpen(i)
		}
		if !ok {
			return false
		}
	}
	return true
}

func (p *paths) successor(i int32) int32 { return int32(p.s.Lower(p.nodes[i].next)) }

func (p *paths) join(i, j int32) bool {
	s, from, to := p.s, &p.nodes[i], &p.nodes[j]
	if i == j || s.Count(from.joints)&left != 0 || s.Count(to.joints)&entered != 0 {
		return true
	}
	s.Spend(12)
	s.SetCount(from.joints, s.Count(from.joints)|left)
	s.SetCount(to.joints, s.Count(to.joints)|entered)
	first, last := int32(s.Count(from.otherEnd)), int32(s.Count(to.otherEnd))
	if first == j {
		return p.skipOthers(j, i)
	}
	if !s.IsFalse(to.skipped) {
		s.BecauseFixed(from.next)
		if !s.SetTrue(to.skipped.Not(), s.Stored()) {
			return false
		}
	}
	length := s.Count(from.length) + s.Count(to.length)
	for _, ends := range [...][2]int32{{first, last}, {last, first}} {
		s.SetCount(p.nodes[ends[0]].otherEnd, int64(ends[1]))
		s.SetCount(p.nodes[ends[0]].length, length)
	}
	return p.keepOpen(last)
}

func (p *paths) keepOpen(last int32) bool {
	s, x := p.s, p.nodes[last].next
	first, ok := p.forbidden(last)
	if !ok || !s.Contains(x, first) {
		return true
	}
	why := func(kind closingKind) kernel.Reason {
		return s.Lazy(p.closings.Push(closing{int32(first), last, kind}))
	}
	switch back, exists := s.Existing(x, first); {
	case exists:
		return s.SetTrue(back.Not(), why(byLiteral))
	case first == s.Lower(x):
		return s.SetLower(x, first+1, why(byLower))
	case first == s.Upper(x):
		return s.SetUpper(x, first-1, why(byUpper))
	}
	return true
}

func (p *paths) markPath(first, last int32) {
	p.stamp++
	for at := first; at != last; at = p.successor(at) {
		p.nodes[at].onPath = p.stamp
	}
	p.nodes[last].onPath = p.stamp
}

func (p *paths) skipOthers(first, last int32) bool {
	s := p.s
	s.Spend(int64(len(p.nodes)))
	p.markPath(first, last)
	why := s.Lazy(p.closings.Push(closing{first, last, closed}))
	for i := range p.nodes {
		if n := &p.nodes[i]; n.onPath != p.stamp && !s.SetTrue(n.skipped, why) {
			return false
		}
	}
	return true
}

// Explain implements kernel.Explainer.
func (p *paths) Explain(s kernel.Explanation, payload int32) {
	step := p.closings.At(payload)
	for at := step.first; at != step.last; at = p.successor(at) {
		s.Spend(2)
		s.BecauseValue(p.nodes[at].next)
	}
	switch x := p.nodes[step.last].next; step.kind {
	case closed:
		s.BecauseValue(x)
		return
	case byLower:
		s.BecauseLower(x, int64(step.first))
	case byUpper:
		s.BecauseUpper(x, int64(step.first))
	}
	p.markPath(step.first, step.last)
	for i := range p.nodes {
		if n := &p.nodes[i]; n.onPath != p.stamp && s.WasTrue(n.skipped.Not()) {
			s.Because(n.skipped.Not())
			return
		}
	}
	panic("circuit: no node kept the path open")
}
