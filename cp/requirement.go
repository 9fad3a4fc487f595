package cp

import (
	"fmt"
	"slices"
	"strings"

	"github.com/clingcon-go/clingcon-go/model"
)

// A Requirement is a constraint that a model has taken.
type Requirement struct {
	of *Model
	statement
	name       string
	caller     caller
	isDisabled bool
	// isOfGoal marks one that only has an objective have a value.
	isOfGoal bool
}

// A statement is what a requirement says. Its serial changes when that does.
type statement struct {
	serial int
	// stated is what the parts inherit, and given what the condition does.
	stated, given operands
	parts         []model.Constraint
	// row, unless nil, takes the place of the parts.
	row       *model.Row
	condition model.Lit
}

// Add requires c to hold.
func (m *Model) Add(c Constraint) *Requirement { return m.require(c, callerOf()) }

func (m *Model) require(c Constraint, from caller) *Requirement {
	r := (&Requirement{of: m, caller: from}).Replace(c)
	m.requirements = append(m.requirements, r)
	return r
}

// Replace puts c in the place of the constraint, under the same name and conditions. That is how to move a bound.
func (r *Requirement) Replace(c Constraint) *Requirement {
	r.serial, r.stated, r.parts, r.row = r.of.nextSerial(), r.of.operands(), nil, nil
	switch b, _ := c.(Bool); {
	case c == nil:
		r.stated.fail("it is nil")
	case b.relation != nil && b.relation.row != nil && b.negation == model.False:
		r.stated.join(b.operands)
		r.row = b.relation.row
	default:
		r.parts = c.parts(&r.stated)
	}
	return r
}

// OnlyIf lets the constraint fail unless all conditions are true.
func (r *Requirement) OnlyIf(conditions ...Bool) *Requirement {
	r.serial, r.given.m = r.of.nextSerial(), r.of.scope
	for _, b := range conditions {
		r.condition = r.given.and(r.condition, r.given.lit(b))
	}
	return r
}

// Named gives the constraint a name for errors and for [Model.Explain], such as
// cover[3] for the name "cover" and the index 3. Without one it goes by the file and
// line that added it.
func (r *Requirement) Named(name string, indices ...int) *Requirement {
	r.name = name
	for _, i := range indices {
		r.name = fmt.Sprintf("%s[%d]", r.name, i)
	}
	return r
}

// Disable switches the constraint off.
func (r *Requirement) Disable() { r.isDisabled = true }

// Enable undoes [Requirement.Disable].
func (r *Requirement) Enable() { r.isDisabled = false }

func (r *Requirement) label() string {
	if r.name == "" {
		return r.caller.String()
	}
	return r.name
}

// namesOf returns a name, and then that name with ever fewer indices.
func namesOf(name string) []string {
	names := []string{name}
	for at := strings.LastIndexByte(name, '['); at > 0 && strings.HasSuffix(name, "]"); at = strings.LastIndexByte(name, '[') {
		name = name[:at]
		names = append(names, name)
	}
	return names
}

// Find returns the constraints with one of some names, such as "cover[3]", or "cover" for all its
// indices. A name that none has is a mistake.
func (m *Model) Find(names ...string) (found []*Requirement) {
	isFound := make(map[string]bool, len(names))
	for _, name := range names {
		isFound[name] = false
	}
	for _, r := range m.requirements {
		matches := false
		for _, name := range namesOf(r.label()) {
			if _, isWanted := isFound[name]; isWanted {
				isFound[name], matches = true, true
			}
		}
		if matches && !r.isOfGoal {
			found = append(found, r)
		}
	}
	if i := slices.IndexFunc(names, func(name string) bool { return !isFound[name] }); i >= 0 {
		m.fail("no constraint is called %q", names[i])
	}
	return found
}

// Disable switches off the constraints that [Model.Find] returns.
func (m *Model) Disable(names ...string) {
	for _, r := range m.Find(names...) {
		r.Disable()
	}
}

// Enable undoes [Model.Disable].
func (m *Model) Enable(names ...string) {
	for _, r := range m.Find(names...) {
		r.Enable()
	}
}

// posted returns the statement's constraints over integers.
func (s *statement) posted() []model.Posted {
	all := mapped(s.parts, func(c model.Constraint) model.Posted { return model.Posted{Constraint: c, If: s.condition} })
	if s.stated.defined != model.True {
		all = append(all, model.Posted{Constraint: model.Clause{Lits: []model.Lit{s.stated.defined}}, If: s.condition})
	}
	return all
}
