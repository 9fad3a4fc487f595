package presolve

import (
	"github.com/clingcon-go/clingcon-go/internal/graph"
	"github.com/clingcon-go/clingcon-go/model"
)

// mergeEquivalentLiterals equates the literals of each cycle of implications.
func (p *presolver) mergeEquivalentLiterals() {
	g := p.implications(true)
	if g == nil {
		return
	}
	search := graph.NewComponents(g.Nodes(), func(l, i int32) (int32, bool) {
		if edges := g.Of(l); int(i) < len(edges) {
			return int32(edges[i].to), true
		}
		return 0, false
	})
	merge := func(cycle []int32) {
		for _, l := range cycle[1:] {
			p.equate(model.Lit(l), model.Lit(cycle[0]))
		}
	}
	for root := range g.literals() {
		if len(g.from(root)) > 0 {
			search.From(int32(root), merge)
		}
	}
}
