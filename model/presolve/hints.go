package presolve

import (
	"slices"

	"github.com/clingcon-go/clingcon-go/model"
)

// protect freezes the variables that the query, the objectives and the search
// hints speak of. Following the hints then meets the same solutions.
func (p *presolver) protect(m *model.Model, frozen []model.Var) {
	p.pin(0)
	for _, v := range frozen {
		p.about[v].frozen = true
	}
	for _, o := range m.Objectives {
		p.freeze(o.Terms...)
	}
	for _, b := range m.Search.Branchings {
		p.freeze(b.Views...)
		for _, set := range b.Sets {
			for _, l := range set.Has {
				p.freeze(l.View())
			}
		}
	}
	for _, s := range m.Search.WarmStart {
		p.freeze(s.X)
	}
	p.freeze(m.Search.Relaxation.Views...)
	for _, h := range m.Search.Heuristics {
		p.pin(h.Atom.Var())
		for _, l := range h.Condition {
			p.pin(l.Var())
		}
	}
}

func (p *presolver) freeze(views ...model.View) {
	for _, x := range views {
		p.about[x.Var].frozen = true
	}
}

func (p *presolver) pin(v model.Var) { p.about[v].frozen, p.about[v].pinned = true, true }

// renameSearch returns s over representatives.
func (p *presolver) renameSearch(s model.Search) model.Search {
	s.Branchings = slices.Clone(s.Branchings)
	for i := range s.Branchings {
		b := &s.Branchings[i]
		b.Views, b.Sets = p.renameViews(b.Views), slices.Clone(b.Sets)
		for j, set := range b.Sets {
			b.Sets[j].Has = make([]model.Lit, len(set.Has))
			for k, l := range set.Has {
				b.Sets[j].Has[k] = p.literal(l)
			}
		}
	}
	s.WarmStart = slices.Clone(s.WarmStart)
	for i, suggestion := range s.WarmStart {
		s.WarmStart[i].X = p.renameView(suggestion.X)
	}
	s.Relaxation.Views = p.renameViews(s.Relaxation.Views)
	return s
}
