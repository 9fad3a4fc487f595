package aspif

import (
	"slices"

	"github.com/clingcon-go/clingcon-go/model"
)

// defaultLimit bounds a variable that no &dom fact does, as in clingcon.
const defaultLimit = 1<<30 - 1

type variable struct {
	Variable
	symbol symbol
	// bounded means that its domain is no longer the default, or no longer ours to change.
	bounded bool
}

type signature struct {
	name  string
	arity int64
}

// A variableTable holds the constraint variables, and what &show says of them.
type variableTable struct {
	model  *model.Model
	byName map[string]*variable
	all    []*variable
	// initial is the domain of a new variable, and a &dom fact stays within widest.
	initial, widest model.Domain
	// Without any &show, all variables are shown.
	selective       bool
	shownNames      map[string]bool
	shownSignatures map[signature]bool
}

func newVariableTable(m *model.Model) variableTable {
	return variableTable{
		model: m, byName: map[string]*variable{},
		initial: model.Interval(-defaultLimit, defaultLimit), widest: model.Interval(-model.MaxValue, model.MaxValue),
		shownNames: map[string]bool{}, shownSignatures: map[signature]bool{},
	}
}

func (t *variableTable) confine(least, most int64) {
	t.widest = model.Interval(max(least, -model.MaxValue), min(most, model.MaxValue))
	if least < -model.MaxValue {
		least = -defaultLimit
	}
	if most > model.MaxValue {
		most = defaultLimit
	}
	t.initial = model.Interval(least, most)
}

// named returns the variable that x names, and adds it if it is new.
func (t *variableTable) named(x *term) (*variable, error) {
	if x.variable != nil {
		return x.variable, nil
	}
	s, err := evaluate(x)
	if err != nil {
		return nil, err
	}
	name := s.String()
	if x.variable = t.byName[name]; x.variable == nil {
		x.variable = &variable{Variable: Variable{name, t.model.NewInt(t.initial).View()}, symbol: s}
		t.byName[name] = x.variable
		t.all = append(t.all, x.variable)
	}
	return x.variable, nil
}

// freezeDomains ends the time in which a &dom fact can replace a default domain.
func (t *variableTable) freezeDomains() {
	for _, v := range t.all {
		v.bounded = true
	}
}

func (t *variableTable) shown() []Variable {
	slices.SortStableFunc(t.all, func(a, b *variable) int { return compareSymbols(a.symbol, b.symbol) })
	var shown []Variable
	for _, v := range t.all {
		if !t.selective || t.shownNames[v.Name] || t.shownSignatures[signature{v.symbol.name, int64(len(v.symbol.args))}] {
			shown = append(shown, v.Variable)
		}
	}
	return shown
}
