package flatzinc

import (
	"math"

	"github.com/clingcon-go/clingcon-go/model"
)

// edges reads the first three arguments: the tails and the heads of edges between
// so many nodes, which count from 1, and which edges are in the graph.
func (c *Call) edges(nodes int) []model.Edge {
	c.sameLength(0, 1, 2)
	node := func(number int64) int32 {
		if number < 1 || number > int64(nodes) {
			c.fail("there is no node %d", number)
		}
		return int32(number - 1)
	}
	from, to, chosen := c.Ints(0), c.Ints(1), c.Lits(2)
	edges := make([]model.Edge, len(chosen))
	for i := range edges {
		edges[i] = model.Edge{From: node(from[i]), To: node(to[i]), If: chosen[i]}
	}
	return edges
}

func acyclic(c *Call) { c.post(model.Acyclic{Edges: c.edges(math.MaxInt32)}) }

// reachable takes edges, which nodes are in the graph, and which are roots.
func reachable(c *Call) {
	c.sameLength(3, 4)
	chosen, roots := c.Lits(3), c.Lits(4)
	nodes := make([]model.Node, len(chosen))
	for i := range nodes {
		nodes[i] = model.Node{If: chosen[i], Root: roots[i]}
	}
	c.post(model.Reachable{Nodes: nodes, Edges: c.edges(len(nodes))})
}
