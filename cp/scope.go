package cp

import (
	"slices"

	"github.com/clingcon-go/clingcon-go/model"
)

// A vocabulary has the variables and expressions of a model and of all its copies.
type vocabulary struct {
	// base has the variables, and the definitions of expressions, which restrict nothing.
	base *model.Model
	// variables and floats run parallel to those of base.
	variables, floats []variable
	equalities        map[equality]model.Lit
	// serial is the latest number that was given to a statement or a goal.
	serial int
}

type variable struct {
	name string
	// compute gives the value of one that stands for an expression.
	compute func(model.Assignment) int64
	// owner is nil unless the user made it.
	owner *scope
	// A helper serves a global constraint, and tells no solutions apart.
	isBool, isAtom, isHelper bool
}

type equality struct {
	x     model.View
	value int64
}

// A scope has the variables that a model made between two copies. The model sees those of the scopes above it too.
type scope struct {
	*vocabulary
	parent       *scope
	hasVariables bool
}

func (s *scope) sees(other *scope) bool {
	for s != nil && s != other {
		s = s.parent
	}
	return s != nil
}

func (v *vocabulary) newVariable(about variable, d model.Domain) model.Var {
	v.variables = append(v.variables, about)
	return v.base.NewInt(d)
}

func (v *vocabulary) nextSerial() int {
	v.serial++
	return v.serial
}

// Copy returns a model that has all that m has, and remembers what m has found. What
// is done to either from then on leaves the other alone, and the expressions so far
// serve both. They are still built by one goroutine at a time, but [Model.Solve] may then
// run on each side by side.
func (m *Model) Copy() *Model {
	if m.hasVariables || m.parent == nil {
		m.scope = &scope{vocabulary: m.vocabulary, parent: m.scope}
	}
	c := *m
	c.scope, c.keeper = &scope{vocabulary: m.vocabulary, parent: m.parent}, nil
	c.goals, c.rules, c.hints, c.findings = slices.Clip(m.goals), slices.Clip(m.rules), slices.Clip(m.hints), slices.Clone(m.findings)
	c.Options.Tactics = slices.Clone(m.Options.Tactics)
	c.requirements = mapped(m.requirements, func(r *Requirement) *Requirement {
		own := *r
		own.of = &c
		return &own
	})
	return &c
}
