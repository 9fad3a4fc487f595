package model

import "fmt"

// A Node is in a graph when If is true, and one of its roots when Root is.
type Node struct{ If, Root Lit }

// Reachable holds when the roots, and both ends of each edge that is in the
// graph, are in the graph, and its edges lead from a root to each of its nodes.
// An edge names its ends by their positions in Nodes.
type Reachable struct {
	Nodes []Node
	Edges []Edge
}

// Holds implements [Constraint].
func (c Reachable) Holds(a Assignment) bool {
	successors := make([][]int32, len(c.Nodes))
	for _, e := range c.Edges {
		if !a.IsTrue(e.If) {
			continue
		}
		if !a.IsTrue(c.Nodes[e.From].If) {
			return false
		}
		successors[e.From] = append(successors[e.From], e.To)
	}
	var frontier []int32
	for i, n := range c.Nodes {
		if a.IsTrue(n.Root) {
			frontier = append(frontier, int32(i))
		}
	}
	reached := make([]bool, len(c.Nodes))
	for i := 0; i < len(frontier); i++ {
		if node := frontier[i]; !reached[node] {
			reached[node], frontier = true, append(frontier, successors[node]...)
		}
	}
	for i, n := range c.Nodes {
		if reached[i] != a.IsTrue(n.If) {
			return false
		}
	}
	return true
}

// Substitute implements [Constraint].
func (c Reachable) Substitute(s Substitution) Constraint {
	nodes := make([]Node, len(c.Nodes))
	for i, n := range c.Nodes {
		nodes[i] = Node{s.Lit(n.If), s.Lit(n.Root)}
	}
	return Reachable{nodes, substituteEdges(s, c.Edges)}
}

func (c Reachable) wellFormed() error {
	for i, e := range c.Edges {
		if min(e.From, e.To) < 0 || int(max(e.From, e.To)) >= len(c.Nodes) {
			return fmt.Errorf("edge %d leads from %d to %d, but there are %d nodes", i, e.From, e.To, len(c.Nodes))
		}
	}
	return nil
}
