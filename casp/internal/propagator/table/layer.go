package table

import (
	"slices"

	"github.com/clingcon-go/clingcon-go/casp/internal/kernel"
)

// layerSupports does for a layer what its edges' literals would, in far less
// memory: it falsifies each node and label that no open edge passes.
type layerSupports struct {
	s     *kernel.Pruner
	edges layer
	// lits has, by role, the literals of the nodes before, the labels, and the nodes after.
	lits      [roles][]kernel.Lit
	supported [roles][]bool
	// named is scratch space for an explanation.
	named []kernel.Lit
}

const (
	source = iota
	label
	target
	roles
)

func (l layer) postSupports(s *kernel.Poster, labels, from, to []kernel.Lit) {
	p := &layerSupports{s: &s.Pruner, edges: l, lits: [roles][]kernel.Lit{from, labels, to}}
	id := s.Register(p, kernel.Moderate, len(from)*len(l[0]))
	for role, lits := range p.lits {
		p.supported[role] = make([]bool, len(lits))
		for _, lit := range lits {
			s.OnTrue(lit.Not(), id)
		}
	}
}

// Propagate implements [kernel.Propagator].
func (p *layerSupports) Propagate() bool {
	s := p.s
	for _, marks := range p.supported {
		clear(marks)
	}
	for node, edges := range p.edges {
		if s.IsFalse(p.lits[source][node]) {
			continue
		}
		for _, e := range edges {
			if !s.IsFalse(p.lits[label][e.class]) && !s.IsFalse(p.lits[target][e.target]) {
				p.supported[source][node], p.supported[label][e.class], p.supported[target][e.target] = true, true, true
			}
		}
	}
	for role, lits := range p.lits {
		for i, lit := range lits {
			if !p.supported[role][i] && !s.IsFalse(lit) && !s.SetTrue(lit.Not(), s.Lazy(int32(i*roles+role))) {
				return false
			}
		}
	}
	return true
}

// Explain implements [kernel.Explainer]: each edge through the node or label had lost another end.
func (p *layerSupports) Explain(s kernel.Explanation, payload int32) {
	role, at := int(payload%roles), payload/roles
	p.named = p.named[:0]
	for node, edges := range p.edges {
		for _, e := range edges {
			ends := [roles]int32{int32(node), e.class, e.target}
			if ends[role] != at {
				continue
			}
			cause := kernel.False
			for other, end := range ends {
				l := p.lits[other][end].Not()
				if other != role && s.WasTrue(l) && (cause == kernel.False || slices.Contains(p.named, l)) {
					cause = l
				}
			}
			if !slices.Contains(p.named, cause) {
				p.named = append(p.named, cause)
				s.Because(cause)
			}
		}
	}
}
