package circuit

import (
	"cmp"
	"slices"

	"github.com/clingcon-go/clingcon-go/casp/internal/kernel"
	"github.com/clingcon-go/clingcon-go/casp/internal/propagator/trailed"
)

// paths joins the chosen arcs into paths, and lets none close while a node
// outside it must be visited. It runs after the constraints that give each node
// one arc in and one out, and relies on them.
type paths struct {
	graph
	trailed.Queue
	// arcs are by tag, and chosen has the one that each node last left by.
	arcs, chosen []arc
	// otherEnd is right at both ends of each path.
	otherEnd []kernel.Counter
	// onPath equals stamp for the nodes of the path in hand.
	onPath   []uint64
	stamp    uint64
	closings trailed.Stack[closing]
}

// A closing is a step that follows from the path between two nodes, and from a
// witness outside it that must be visited. With no witness, the path is a cycle.
type closing struct{ first, last, witness int32 }

const noWitness = -1

func postPaths(s *kernel.Poster, g graph) {
	n := len(g.out)
	p := &paths{
		graph: g, Queue: trailed.NewQueue(s), arcs: slices.Concat(g.out...), chosen: make([]arc, n),
		onPath: make([]uint64, n), closings: trailed.NewStack[closing](s),
	}
	for i := range n {
		p.otherEnd = append(p.otherEnd, s.NewCounter(int64(i)))
	}
	id := s.Register(p, kernel.Cheap, n/2)
	for tag, a := range p.arcs {
		if s.IsTrue(a.lit) {
			p.Push(int32(tag))
		}
		s.NotifyTrue(a.lit, id, int32(tag))
	}
}

// Propagate implements kernel.Propagator.
func (p *paths) Propagate() bool {
	s := p.s
	for tag, ok := p.Pop(); ok; tag, ok = p.Pop() {
		a := p.arcs[tag]
		p.chosen[a.from] = a
		first, last := int32(s.Count(p.otherEnd[a.from])), int32(s.Count(p.otherEnd[a.to]))
		if first == a.to {
			ok = p.skipOthers(a.to, a.from)
		} else {
			s.SetCount(p.otherEnd[first], int64(last))
			s.SetCount(p.otherEnd[last], int64(first))
			ok = p.keepOpen(first, last)
		}
		if !ok {
			return false
		}
	}
	return true
}

func (p *paths) markPath(first, last int32) {
	p.stamp++
	for at := first; at != last; at = p.chosen[at].to {
		p.onPath[at] = p.stamp
	}
	p.onPath[last] = p.stamp
}

func (p *paths) keepOpen(first, last int32) bool {
	s, out := p.s, p.out[last]
	back, found := slices.BinarySearchFunc(out, first, func(a arc, to int32) int { return cmp.Compare(a.to, to) })
	if !found || s.IsFalse(out[back].lit) {
		return true
	}
	p.markPath(first, last)
	for node, skipped := range p.skipped {
		if p.onPath[node] != p.stamp && s.IsFalse(skipped) {
			return s.SetTrue(out[back].lit.Not(), s.Lazy(p.closings.Push(closing{first, last, int32(node)})))
		}
	}
	return true
}

func (p *paths) skipOthers(first, last int32) bool {
	p.markPath(first, last)
	why := p.s.Lazy(p.closings.Push(closing{first, last, noWitness}))
	for node, skipped := range p.skipped {
		if p.onPath[node] != p.stamp && !p.s.SetTrue(skipped, why) {
			return false
		}
	}
	return true
}

// Explain implements kernel.Explainer.
func (p *paths) Explain(s kernel.Explanation, payload int32) {
	step := p.closings.At(payload)
	for at := step.first; at != step.last; at = p.chosen[at].to {
		s.Because(p.chosen[at].lit)
	}
	if step.witness == noWitness {
		s.Because(p.chosen[step.last].lit)
	} else {
		s.Because(p.skipped[step.witness].Not())
	}
}
