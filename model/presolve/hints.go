package presolve

import (
	"slices"

	"github.com/clingcon-go/clingcon-go/model"
)

// protect freezes the variables that the query and the search hints speak of.
// Following the hints then meets the same solutions.
func (p *presolver) protect(m *model.Model, frozen []model.Var) {
	p.pin(0)
	for _, v := range frozen {
		p.about[v].frozen = true
	}
	for _, o := range m.Objectives {
		for _, x := range o.Terms {
			p.about[x.Var].costs = true
		}
	}
	if !p.forBest || len(m.Search.Heuristics) > 0 {
		m.Search.Substitute(freezer{p})
	}
}

func (p *presolver) pin(v model.Var) { p.about[v].frozen, p.about[v].pinned = true, true }

// A freezer is a substitution that freezes the operands and changes none.
type freezer struct{ *presolver }

func (f freezer) View(x model.View) model.View { f.about[x.Var].frozen = true; return x }
func (f freezer) Lit(l model.Lit) model.Lit    { f.about[l.Var()].frozen = true; return l }

func substituteObjectives(objectives []model.Objective, s model.Substitution) []model.Objective {
	return mapped(objectives, func(o model.Objective) model.Objective {
		return model.Objective{Priority: o.Priority, Terms: mapped(o.Terms, s.View)}
	})
}

// mapped returns a copy of items with f applied to each.
func mapped[T any](items []T, f func(T) T) []T {
	items = slices.Clone(items)
	for i, item := range items {
		items[i] = f(item)
	}
	return items
}
