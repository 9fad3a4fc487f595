package graph

import "math"

// Edges returns the end of edge i from a node, which is negative for an edge to
// leave out, or false if the node has no more than i edges.
type Edges func(node, i int32) (to int32, ok bool)

// Components finds strongly connected components (Tarjan, 1972). It has a stack
// of its own, since chains can be long.
type Components struct {
	edges Edges
	// low is 0 for a node that is not reached yet, closed once it is in a
	// component, and else the least place in pending that it is known to lead to.
	low     []int32
	pending []int32
	path    []visit
}

// A visit is a node on the path, its place in pending counted from 1, and the
// number of its edges that have been followed.
type visit struct{ node, place, edge int32 }

const closed = math.MaxInt32

// NewComponents returns a search that has reached no node yet.
func NewComponents(nodes int, edges Edges) *Components {
	return &Components{edges: edges, low: make([]int32, nodes)}
}

// From reports each component that root leads to and no earlier root did, after
// all those that it leads to. The nodes come in the order in which they were
// reached, and are valid during the call.
func (c *Components) From(root int32, report func(nodes []int32)) {
	if c.low[root] == 0 {
		c.enter(root)
	}
	for len(c.path) > 0 {
		v := &c.path[len(c.path)-1]
		switch to, ok := c.edges(v.node, v.edge); {
		case !ok:
			c.leave(report)
		case to < 0:
			v.edge++
		case c.low[to] == 0:
			c.enter(to)
		default:
			c.low[v.node] = min(c.low[v.node], c.low[to])
			v.edge++
		}
	}
}

func (c *Components) enter(node int32) {
	c.pending = append(c.pending, node)
	c.low[node] = int32(len(c.pending))
	c.path = append(c.path, visit{node: node, place: c.low[node]})
}

func (c *Components) leave(report func(nodes []int32)) {
	v := c.path[len(c.path)-1]
	c.path = c.path[:len(c.path)-1]
	if c.low[v.node] < v.place {
		return
	}
	nodes := c.pending[v.place-1:]
	c.pending = c.pending[:v.place-1]
	for _, node := range nodes {
		c.low[node] = closed
	}
	report(nodes)
}
