package presolve

import "github.com/clingcon-go/clingcon-go/model"

// An implicationGraph has an edge from a to b for each binary clause that says
// that a implies b.
type implicationGraph struct {
	start []int32
	edges []implication
}

type implication struct {
	to model.Lit
	// clause is the constraint that says no more than this, or else partOfMore.
	clause int32
}

const partOfMore = -1

func (g *implicationGraph) from(l model.Lit) []implication {
	return g.edges[g.start[l]:g.start[l+1]]
}

func (g *implicationGraph) literals() model.Lit { return model.Lit(len(g.start) - 2) }

// implications returns the graph of the binary clauses, or nil if there is none.
// With gates, those that an equivalence with a clause implies count too.
func (p *presolver) implications(gates bool) *implicationGraph {
	g := &implicationGraph{}
	p.binaryClauses(gates, func(a, b model.Lit, _ int32) {
		if g.start == nil {
			g.start = make([]int32, 2*len(p.domains)+2)
		}
		g.start[a.Not()+2]++
		g.start[b.Not()+2]++
	})
	if g.start == nil {
		return nil
	}
	for l := 1; l < len(g.start); l++ {
		g.start[l] += g.start[l-1]
	}
	g.edges = make([]implication, g.start[len(g.start)-1])
	add := func(from, to model.Lit, clause int32) {
		g.edges[g.start[from+1]] = implication{to, clause}
		g.start[from+1]++
	}
	p.binaryClauses(gates, func(a, b model.Lit, clause int32) {
		add(a.Not(), b, clause)
		add(b.Not(), a, clause)
	})
	return g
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
