package load

import (
	"context"
	"slices"

	"github.com/clingcon-go/clingcon-go/casp/internal/stable"
	"github.com/clingcon-go/clingcon-go/model"
)

// A program is what has been loaded of a model's logic program.
type program struct {
	rules      *stable.Program
	heuristic  *stable.Heuristic
	directives int
}

func (l *Loader) loadRules(ctx context.Context) error {
	p := &l.program
	if p.rules == nil && len(l.Model.Atoms)+len(l.Model.Rules) > 0 {
		p.rules = stable.NewProgram(l.S, l)
		l.Advisers = append(l.Advisers, p.rules.Signs())
	}
	if p.rules != nil {
		if err := p.rules.Extend(ctx, l.Model); err != nil {
			return err
		}
	}
	fresh := l.Model.Search.Heuristics[p.directives:]
	if len(fresh) == 0 {
		return nil
	}
	if p.heuristic == nil {
		p.heuristic = stable.NewHeuristic(l.S, l)
		l.Advisers = slices.Insert(l.Advisers, 0, Adviser(p.heuristic))
	}
	p.heuristic.Add(fresh)
	p.directives += len(fresh)
	return nil
}

func (l *Loader) postAcyclic(c model.Acyclic) {
	edges := make([]stable.Edge, len(c.Edges))
	for i, e := range c.Edges {
		edges[i] = stable.Edge{From: e.From, To: e.To, If: l.Lit(e.If)}
	}
	stable.PostAcyclic(l.S, edges)
}
