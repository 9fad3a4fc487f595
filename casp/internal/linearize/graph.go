package linearize

import (
	"github.com/clingcon-go/clingcon-go/internal/cut"
	"github.com/clingcon-go/clingcon-go/model"
)

// reachable says that an edge needs its ends, and a node needs to be a root or to be
// entered. Cuts say the same of sets of nodes.
func (b *builder) reachable(c model.Reachable, condition cut.Affine) {
	needs := func(lits ...model.Lit) { b.positive(model.Clause{Lits: lits}, condition) }
	entries := make([][]model.Lit, len(c.Nodes))
	for _, e := range c.Edges {
		needs(e.If.Not(), c.Nodes[e.From].If)
		if e.From != e.To {
			needs(e.If.Not(), c.Nodes[e.To].If)
			entries[e.To] = append(entries[e.To], e.If)
		}
	}
	for i, n := range c.Nodes {
		needs(n.Root.Not(), n.If)
		needs(append(entries[i], n.Root, n.If.Not())...)
	}
	if condition != one {
		return
	}
	network := cut.Network{Visits: []cut.Affine{one}, Line: b.author}
	for i, n := range c.Nodes {
		network.Visits = append(network.Visits, b.lit(n.If))
		network.Arcs = append(network.Arcs, cut.Arc{Head: int32(i + 1), Taken: b.lit(n.Root)})
	}
	for _, e := range c.Edges {
		network.Arcs = append(network.Arcs, cut.Arc{Tail: e.From + 1, Head: e.To + 1, Taken: b.lit(e.If)})
	}
	b.p.Networks = append(b.p.Networks, network)
}
