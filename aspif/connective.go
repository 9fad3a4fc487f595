package aspif

import "github.com/clingcon-go/clingcon-go/model"

func require(m *model.Model, l model.Lit) { m.Add(model.Clause{Lits: []model.Lit{l}}) }

// reified returns a new literal that is true exactly when c holds.
func reified(m *model.Model, c model.Reifiable) model.Lit {
	l := m.NewBool()
	m.Reify(l, c)
	return l
}

// anyOf returns a literal that is true exactly when one of lits is.
func anyOf(m *model.Model, lits ...model.Lit) model.Lit {
	return reified(m, model.Clause{Lits: lits})
}

// allOf returns a literal that is true exactly when all of lits are.
func allOf(m *model.Model, lits []model.Lit) model.Lit {
	switch len(lits) {
	case 0:
		return model.True
	case 1:
		return lits[0]
	}
	return anyOf(m, negations(lits)...).Not()
}

func negations(lits []model.Lit) []model.Lit {
	negated := make([]model.Lit, len(lits))
	for i, l := range lits {
		negated[i] = l.Not()
	}
	return negated
}
