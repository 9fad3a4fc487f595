package load

import (
	"context"

	"github.com/clingcon-go/clingcon-go/casp/internal/propagator/stable"
	"github.com/clingcon-go/clingcon-go/internal/proof"
	"github.com/clingcon-go/clingcon-go/model"
)

// A program is what has been loaded of a model's logic program.
type program struct {
	rules      *stable.Program
	heuristic  *stable.Heuristic
	directives int
}

// programDecay keeps the search of a plain logic program on its latest
// conflicts, which measures better on planning problems than the kernel's own.
const programDecay = 0.9

func (l *Loader) loadRules(ctx context.Context) error {
	p := &l.program
	if p.rules == nil {
		p.rules = stable.NewProgram(l.poster, l, l.S.PropagateClauses)
	}
	if l.PlainProgram = l.S.Integers() == 1 && len(l.Model.Rules) > len(l.Model.Constraints); l.PlainProgram {
		l.S.Decay, l.S.BumpsDropped = programDecay, true
	}
	if l.S.HasProof() {
		l.S.By(proof.Loops, func() { p.rules.GuardLoops(l.Model) })
	} else if err := p.rules.Extend(ctx, l.Model); err != nil {
		return err
	}
	fresh := l.Model.Search.Heuristics[p.directives:]
	if len(fresh) == 0 {
		return nil
	}
	if p.heuristic == nil {
		p.heuristic = stable.NewHeuristic(l.poster, l.S, l)
		l.Advisers = append(l.Advisers, p.heuristic)
	}
	p.heuristic.Add(fresh)
	p.directives += len(fresh)
	return nil
}

func (l *Loader) edges(edges []model.Edge) []stable.Edge {
	out := make([]stable.Edge, len(edges))
	for i, e := range edges {
		out[i] = stable.Edge{From: e.From, To: e.To, If: l.Lit(e.If)}
	}
	return out
}

func (l *Loader) postAcyclic(c model.Acyclic) { stable.PostAcyclic(l.poster, l.edges(c.Edges)) }

func (l *Loader) postReachable(c model.Reachable) {
	nodes := make([]stable.Node, len(c.Nodes))
	for i, n := range c.Nodes {
		nodes[i] = stable.Node{If: l.Lit(n.If), Root: l.Lit(n.Root)}
	}
	stable.PostReachable(l.poster, nodes, l.edges(c.Edges))
}
