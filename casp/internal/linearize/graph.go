package linearize

import (
	"github.com/clingcon-go/clingcon-go/internal/cut"
	"github.com/clingcon-go/clingcon-go/model"
)

// reachable says that an edge needs its ends, and a node needs to be a root or to be entered.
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
}
