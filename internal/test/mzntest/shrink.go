package mzntest

import (
	"iter"
	"slices"
)

// Shrink returns a model that still fails, and from which no one part can be taken.
func Shrink(m *Model, fails func(*Model) bool) *Model {
	for smaller := range m.simplifications() {
		if _, ok := smaller.Solutions(); ok && fails(smaller) {
			return Shrink(smaller, fails)
		}
	}
	return m
}

// simplifications yields m with one part left out, the large parts first.
func (m *Model) simplifications() iter.Seq[*Model] {
	var simpler []*Model
	add := func(change func(*Model)) {
		changed := *m
		changed.constraints = slices.Clone(m.constraints)
		change(&changed)
		simpler = append(simpler, &changed)
	}
	for i := range m.constraints {
		add(func(c *Model) { c.constraints = slices.Delete(c.constraints, i, i+1) })
	}
	if m.search != "" {
		add(func(c *Model) { c.search = "" })
	}
	if m.objective != nil {
		for _, e := range append([]*expression{nil}, m.objective.simplifications()...) {
			add(func(c *Model) { c.objective = e })
		}
	}
	for i, constraint := range m.constraints {
		for _, e := range constraint.simplifications() {
			add(func(c *Model) { c.constraints[i] = e })
		}
	}
	return slices.Values(simpler)
}

// simplifications returns e with one operator replaced by an operand of its sort, or by a truth value.
func (e *expression) simplifications() (simpler []*expression) {
	for _, arg := range e.args {
		if arg.result == e.result {
			simpler = append(simpler, arg)
		}
	}
	if e.result == boolean && len(e.args) > 0 {
		simpler = append(simpler, constant(boolean, 0), constant(boolean, 1))
	}
	for i, arg := range e.args {
		for _, smaller := range arg.simplifications() {
			changed := *e
			changed.args = slices.Clone(e.args)
			changed.args[i] = smaller
			simpler = append(simpler, &changed)
		}
	}
	return simpler
}
