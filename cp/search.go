package cp

import "github.com/clingcon-go/clingcon-go/model"

// Hint suggests a value for x, which for a [Bool] is 0 or 1. The first solution has all hinted
// values if that is possible and quick to find, and else as many as a short repair can keep.
func (m *Model) Hint(x Integer, value int) {
	o, hint := m.operands(), model.Suggestion{Value: int64(value)}
	if x == nil {
		o.fail("it is nil")
	} else {
		hint.X = o.view(x.Int())
	}
	if m.accept(o, "the hint", callerOf()) {
		m.hints = append(m.hints, hint)
		m.forgetSolutions()
	}
}

// HintFrom replaces the hints by the values of a solution, which may be one of a copy.
func (m *Model) HintFrom(s *Solution) {
	if s == nil || s.m.vocabulary != m.vocabulary {
		m.fail("the hint at %s: it is no solution of this model or of a copy", callerOf())
		return
	}
	m.hints = m.suggestions(s)
	m.forgetSolutions()
}

// ClearHints removes all hints.
func (m *Model) ClearHints() { m.hints = nil }

// suggestions returns the values that s has for the user's variables.
func (m *Model) suggestions(s *Solution) (hints []model.Suggestion) {
	for v, about := range m.variables[:s.solved] {
		if about.owner != nil && m.sees(about.owner) && s.m.sees(about.owner) {
			hints = append(hints, model.Suggestion{X: model.Var(v).View(), Value: s.values[v]})
		}
	}
	return hints
}

// Which variable a [Branching] takes next. Package model has more choices.
const (
	InputOrder = model.InputOrder
	FirstFail  = model.FirstFail
	Smallest   = model.Smallest
	Largest    = model.Largest
)

// Which of its values a [Branching] tries first.
const (
	Lowest    = model.IndomainMin
	Highest   = model.IndomainMax
	LowerHalf = model.IndomainSplit
	UpperHalf = model.IndomainReverseSplit
)

// A Branching is a way to fix some variables, for [Model.Search].
type Branching struct {
	operands
	branching model.Branching
}

// Branch returns the branching on xs by two choices, such as [FirstFail] and [Lowest].
func Branch[T Operand](xs []T, variable model.VariableChoice, value model.ValueChoice) (b Branching) {
	b.branching = model.Branching{Views: views(&b.operands, xs), Variable: variable, Value: value}
	return b
}

// Search sets the order of the search, in place of any earlier one. With
// Options.FreeSearch it takes turns with the solver's own ways.
func (m *Model) Search(order ...Branching) {
	m.branchings = nil
	m.forgetSolutions()
	for _, b := range order {
		o := m.operands()
		if o.adopt(b.operands); m.accept(o, "the search order", callerOf()) {
			m.branchings = append(m.branchings, b.branching)
		}
	}
}
