package stable

import (
	"github.com/clingcon-go/clingcon-go/casp/internal/kernel"
	"github.com/clingcon-go/clingcon-go/internal/graph"
)

// A Node is in a graph when If is true, and one of its roots when Root is.
type Node struct{ If, Root kernel.Lit }

// PostReachable posts a [model.Reachable]. Each node is an atom, which being a
// root or an edge from another node supports, so the nodes that no root can
// reach are an unfounded set.
func PostReachable(s *kernel.Poster, nodes []Node, edges []Edge) {
	condition, gates := s.Condition(), newGates(s)
	g := &loopGraph{s: &s.Pruner}
	for _, n := range nodes {
		s.AddClause(n.Root.Not(), n.If)
		g.atoms = append(g.atoms, loopAtom{lit: n.If})
	}
	for _, e := range edges {
		s.AddClause(e.If.Not(), nodes[e.From].If)
		s.AddClause(e.If.Not(), nodes[e.To].If)
	}
	// Sources must hold whatever the condition. Without it, all nodes are roots and there is no edge.
	s.Unconditionally(func() {
		for i, n := range nodes {
			if root := gates.all(n.Root.Not(), condition).Not(); !s.IsFalse(root) {
				g.supports = append(g.supports, support{lit: root, heads: []int32{int32(i)}})
			}
		}
		for _, e := range edges {
			if l := gates.all(e.If, condition); e.From != e.To && !s.IsFalse(l) {
				s.AddClause(l.Not(), nodes[e.From].If)
				g.supports = append(g.supports, support{lit: l, heads: []int32{e.To}, premises: []premise{{e.From, 1}}})
			}
		}
		g.explained = make([]uint64, len(g.supports))
		g.deriving = graph.NewLists(len(nodes), func(add func(atom, support int32)) {
			for i := range g.supports {
				add(g.supports[i].heads[0], int32(i))
			}
		})
		for i, n := range nodes {
			clause := []kernel.Lit{n.If.Not()}
			for _, support := range g.deriving.Of(int32(i)) {
				clause = append(clause, g.supports[support].lit)
			}
			s.AddClause(clause...)
		}
		postSources(s, g)
	})
}
