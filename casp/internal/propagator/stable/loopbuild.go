package stable

import (
	"slices"

	"github.com/clingcon-go/clingcon-go/casp/internal/kernel"
	"github.com/clingcon-go/clingcon-go/internal/graph"
	"github.com/clingcon-go/clingcon-go/model"
)

// guardLoops rules out unfounded sets. For a tight program it posts nothing.
func (p *Program) guardLoops(scope part) {
	components := p.loopComponents(&scope, true)
	if len(components) == 0 {
		return
	}
	b := loopBuilder{
		p: p, scope: &scope, graph: &loopGraph{s: &p.s.Pruner},
		numbers: make([]int32, len(p.atoms)-scope.firstAtom),
		latest:  make([]int32, len(p.rules)-scope.firstRule),
	}
	var headCycles []span
	for _, atoms := range components {
		c := b.addComponent(atoms)
		if slices.ContainsFunc(b.graph.supports[c.firstSupport:], func(r support) bool { return r.disjunctive }) {
			headCycles = append(headCycles, c)
		}
	}
	g := b.graph
	g.explained = make([]uint64, len(g.supports))
	g.deriving = graph.NewLists(len(g.atoms), func(add func(atom, support int32)) {
		for i := range g.supports {
			for _, atom := range g.supports[i].heads {
				add(atom, int32(i))
			}
		}
	})
	postSources(p.s, g)
	for _, c := range headCycles {
		p.s.OnTotal(func() kernel.Outcome { return g.minimal(c) })
	}
}

type loopBuilder struct {
	p     *Program
	scope *part
	graph *loopGraph
	// numbers has the index in graph of each atom of the scope, and latest that
	// of the latest support made of each rule. Both count from 1.
	numbers, latest []int32
	component       span
}

func (b *loopBuilder) addComponent(atoms []model.Var) span {
	g := b.graph
	b.component = span{firstAtom: int32(len(g.atoms)), firstSupport: int32(len(g.supports))}
	for _, atom := range atoms {
		g.atoms = append(g.atoms, loopAtom{lit: b.p.lit(atom.Lit())})
		b.numbers[int(b.p.vars[atom].place)-b.scope.firstAtom] = int32(len(g.atoms))
	}
	for i, atom := range atoms {
		number := b.component.firstAtom + int32(i)
		for _, rule := range b.p.rulesFor(atom, b.scope) {
			latest := &b.latest[int(rule)-b.scope.firstRule]
			if *latest <= b.component.firstSupport {
				g.supports = append(g.supports, b.newSupport(rule, atom))
				*latest = int32(len(g.supports))
			}
			if r := &g.supports[*latest-1]; len(r.heads) == 0 || r.heads[len(r.heads)-1] != number {
				r.heads = append(r.heads, number)
			}
		}
	}
	b.component.endAtom, b.component.endSupport = int32(len(g.atoms)), int32(len(g.supports))
	return b.component
}

// number returns the index of v in the graph, if it is in the present component.
func (b *loopBuilder) number(v model.Var) (int32, bool) {
	i := int(b.p.vars[v].place) - b.scope.firstAtom
	if i < 0 {
		return 0, false
	}
	return b.numbers[i] - 1, b.numbers[i] > b.component.firstAtom
}

func (b *loopBuilder) inside(v model.Var) bool {
	_, inside := b.number(v)
	return inside
}

func (b *loopBuilder) newSupport(rule int32, head model.Var) (made support) {
	r := &b.p.rules[rule]
	made.disjunctive = !r.Choice && slices.ContainsFunc(r.Head, func(atom model.Var) bool { return atom != head && b.inside(atom) })
	if made.disjunctive {
		made.lit = b.p.shifted(rule, b.inside)
	} else {
		made.lit = b.p.support(rule, head)
	}
	sum := weightBody{spare: -max(r.Bound, 0)}
	for i, l := range r.Body {
		weight := int64(1)
		if r.Weights != nil {
			weight = r.Weights[i]
		}
		sum.spare += weight
		if atom, inside := b.number(l.Var()); inside && !l.Negated() {
			made.premises = append(made.premises, premise{atom, weight})
		} else if r.Weights != nil {
			sum.outside = append(sum.outside, term{b.p.lit(l), weight})
		}
	}
	if r.Weights != nil && len(made.premises) > 0 {
		made.sum = new(sum)
	}
	return made
}
