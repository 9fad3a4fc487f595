package cp

import (
	"slices"

	"github.com/clingcon-go/clingcon-go/model"
)

// A goal is minimised. Its objective is sign times its cost.
type goal struct {
	serial int
	// The cost is an integer, unless sum has terms.
	cost Int
	sum  model.FloatSum
	sign int64
}

// Minimize adds an objective. Each counts only where those before it tie, so to replace
// them call [Model.ClearObjectives] first.
func (m *Model) Minimize(x Expression) { m.addGoal(x, 1, callerOf()) }

// Maximize adds an objective, as [Model.Minimize] does.
func (m *Model) Maximize(x Expression) { m.addGoal(x, -1, callerOf()) }

// ClearObjectives removes all objectives.
func (m *Model) ClearObjectives() {
	m.goals, m.requirements = nil, slices.DeleteFunc(m.requirements, func(r *Requirement) bool { return r.isOfGoal })
}

func (m *Model) addGoal(x Expression, sign int64, from caller) {
	o, g := m.operands(), goal{serial: m.nextSerial(), sign: sign}
	switch x := x.(type) {
	case nil:
		o.fail("it is nil")
	case Integer:
		g.cost = x.Int()
	default:
		o.join(x.Float().operands)
		g.sum = x.Float().Times(float64(sign)).sum()
	}
	if o.join(g.cost.operands); o.err == nil {
		o.bounds(g.cost)
	}
	if o.defined != model.True {
		m.require(global{operands: o}, from).isOfGoal = true
	}
	if g.cost = g.cost.times(sign); m.accept(o, "the objective", from) {
		m.goals = append(m.goals, g)
	}
}

func (m *Model) objectives() (all []model.Objective) {
	for i, g := range m.goals {
		all = append(all, model.Objective{Priority: len(m.goals) - 1 - i, Terms: append(g.cost.terms(), model.Const(g.cost.constant)), Sum: g.sum})
	}
	return all
}
