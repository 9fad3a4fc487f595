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
	substituteObjectives(m.Objectives, freezer{p})
	substituteSearch(m.Search, freezer{p})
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

func substituteSearch(hints model.Search, s model.Substitution) model.Search {
	hints.Branchings = mapped(hints.Branchings, func(b model.Branching) model.Branching {
		b.Views = mapped(b.Views, s.View)
		b.Sets = mapped(b.Sets, func(set model.Set) model.Set {
			return model.Set{Values: set.Values, Has: mapped(set.Has, s.Lit)}
		})
		return b
	})
	hints.WarmStart = mapped(hints.WarmStart, func(w model.Suggestion) model.Suggestion {
		return model.Suggestion{X: s.View(w.X), Value: w.Value}
	})
	hints.Priorities = mapped(hints.Priorities, func(p model.Priority) model.Priority {
		p.Selectors = mapped(p.Selectors, s.View)
		return p
	})
	hints.OnRestart = hints.OnRestart.Substitute(s)
	hints.Relaxation.Views = mapped(hints.Relaxation.Views, s.View)
	hints.Heuristics = mapped(hints.Heuristics, func(h model.Heuristic) model.Heuristic {
		h.Atom, h.Condition = s.Lit(h.Atom), mapped(h.Condition, s.Lit)
		return h
	})
	return hints
}

// mapped returns a copy of items with f applied to each.
func mapped[T any](items []T, f func(T) T) []T {
	items = slices.Clone(items)
	for i, item := range items {
		items[i] = f(item)
	}
	return items
}
