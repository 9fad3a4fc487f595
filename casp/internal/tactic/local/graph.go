package local

import (
	"slices"

	"github.com/clingcon-go/clingcon-go/internal/graph"
	"github.com/clingcon-go/clingcon-go/model"
)

// A move costs time in the number of edges, so larger graphs are left to other tactics.
const mostEdges = 5000

// A digraph belongs to a node whose terms start with one for each edge.
type digraph struct {
	edges   []model.Edge
	leaving graph.Lists[int32]
}

func graphNode(k kind, vertices int, edges []model.Edge, when model.Lit) node {
	c := node{kind: k, when: when, graph: &digraph{edges, graph.NewLists(vertices, func(add func(from, edge int32)) {
		for i, e := range edges {
			add(e.From, int32(i))
		}
	})}}
	for _, e := range edges {
		c.terms = append(c.terms, e.If.View())
	}
	return c
}

// addReachable has, after the edges, two terms for each vertex: whether it is in
// the graph and whether it is a root. What needs a vertex gets a node of its own.
func (n *Network) addReachable(c model.Reachable, when model.Lit) (supported bool) {
	needs := func(l model.Lit, vertex int32) {
		n.add(model.Posted{Constraint: model.Clause{Lits: []model.Lit{l.Not(), c.Nodes[vertex].If}}, If: when})
	}
	for _, e := range c.Edges {
		needs(e.If, e.From)
		needs(e.If, e.To)
	}
	whole := graphNode(reached, len(c.Nodes), c.Edges, when)
	for i, vertex := range c.Nodes {
		needs(vertex.Root, int32(i))
		whole.terms = append(whole.terms, vertex.If.View(), vertex.Root.View())
	}
	n.nodes = append(n.nodes, whole)
	return len(c.Edges) <= mostEdges
}

func (n *Network) addAcyclic(c model.Acyclic, when model.Lit) (supported bool) {
	numbers, edges := map[int32]int32{}, slices.Clone(c.Edges)
	for i := range edges {
		for _, end := range [...]*int32{&edges[i].From, &edges[i].To} {
			if _, known := numbers[*end]; !known {
				numbers[*end] = int32(len(numbers))
			}
			*end = numbers[*end]
		}
	}
	n.nodes = append(n.nodes, graphNode(acyclic, len(numbers), edges, when))
	return len(edges) <= mostEdges
}

// stranded counts the vertices that a search along the edges does not get to: from
// the roots, or for an acyclic graph from those that nothing enters, passing a vertex
// only once all its edges are passed. It leaves s.waiting positive for those.
func (s *state) stranded(c *node) (count int64) {
	g, isTrue := c.graph, func(term int) bool { return s.values.Value(c.terms[term]) == 1 }
	s.waiting, s.frontier = append(s.waiting[:0], make([]int32, g.leaving.Nodes())...), s.frontier[:0]
	for i, e := range g.edges {
		if c.kind == acyclic && isTrue(i) {
			s.waiting[e.To]++
		}
	}
	for v := range s.waiting {
		if c.kind == reached && !isTrue(len(g.edges)+2*v+1) {
			s.waiting[v] = 1
		}
		if s.waiting[v] == 0 {
			s.frontier = append(s.frontier, int32(v))
		}
	}
	for i := 0; i < len(s.frontier); i++ {
		for _, edge := range g.leaving.Of(s.frontier[i]) {
			if to := g.edges[edge].To; isTrue(int(edge)) {
				if s.waiting[to]--; s.waiting[to] == 0 {
					s.frontier = append(s.frontier, to)
				}
			}
		}
	}
	for v, waiting := range s.waiting {
		count += truth(waiting > 0 && (c.kind == acyclic || isTrue(len(g.edges)+2*v)))
	}
	return count
}

// rewire returns a change that takes out an edge behind a cycle, or that puts in
// one to a stranded vertex, or takes that out.
func (w *Walker) rewire(c *node) change {
	w.stranded(c)
	edges := c.graph.edges
	w.ticks += int64(2 * len(c.terms))
	for range 2 * len(edges) {
		i := w.random.IntN(len(edges))
		switch e, isIn := edges[i], w.values.IsTrue(edges[i].If); {
		case w.waiting[e.To] <= 0:
		case c.kind == acyclic:
			if isIn && w.waiting[e.From] > 0 {
				return w.aim(c.terms[i], 0)
			}
		case w.values.Value(c.terms[len(edges)+2*int(e.To)]) == 0:
		case isIn || w.random.IntN(3) == 0:
			return w.aim(c.terms[len(edges)+2*int(e.To)], 0)
		default:
			return w.aim(c.terms[i], 1)
		}
	}
	return w.stir(w.pickInput(c))
}
