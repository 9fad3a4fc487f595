package presolve

import (
	"github.com/clingcon-go/clingcon-go/internal/graph"
	"github.com/clingcon-go/clingcon-go/model"
)

// An implicationGraph has an edge from a to b for each binary clause that says
// that a implies b.
type implicationGraph struct{ graph.Lists[implication] }

type implication struct {
	to model.Lit
	// clause is the constraint that says no more than this, or else partOfMore.
	clause int32
}

const partOfMore = -1

func (g *implicationGraph) from(l model.Lit) []implication { return g.Of(int32(l)) }

func (g *implicationGraph) literals() model.Lit { return model.Lit(g.Nodes()) }

// implications returns the graph of the binary clauses, or nil if there is none.
// With gates, those that an equivalence with a clause implies count too.
func (p *presolver) implications(gates bool) *implicationGraph {
	lists := graph.NewLists(2*len(p.domains), func(add func(from int32, edge implication)) {
		p.binaryClauses(gates, func(a, b model.Lit, clause int32) {
			add(int32(a.Not()), implication{b, clause})
			add(int32(b.Not()), implication{a, clause})
		})
	})
	if lists.Len() == 0 {
		return nil
	}
	return &implicationGraph{lists}
}

func (p *presolver) binaryClauses(gates bool, visit func(a, b model.Lit, clause int32)) {
	for i, c := range p.constraints {
		switch clause, ok := c.Constraint.(model.Clause); {
		case !ok:
		case c.Iff && gates:
			for _, l := range clause.Lits {
				visit(l.Not(), c.If, partOfMore)
			}
		case !c.Iff && len(clause.Lits) == 2:
			visit(clause.Lits[0], clause.Lits[1], int32(i))
		}
	}
}
