package aspif

import (
	"iter"
	"strconv"

	"github.com/clingcon-go/clingcon-go/model"
)

// An atomTable knows the Boolean behind each atom number, and how it is used.
type atomTable struct {
	vars table[model.Var]
	// states is indexed by variable.
	states []atomState
	// fresh has the atoms that this step is the first to mention.
	fresh []model.Var
	// externals has the external atoms that are neither defined nor released.
	externals []model.Var
	// redefined has the closed atoms that are in a head of this step.
	redefined []redefinition
}

// factAtom stands in vars for an atom whose first mention is a fact. It is the
// constant 1 of the model, so that neither search nor check pays for it.
const factAtom model.Var = -1

func newAtomTable() atomTable { return atomTable{states: []atomState{{closed: true}}} }

type atomState struct {
	// inHead is set by a rule's head, and read by any other occurrence.
	inHead, read bool
	// reified marks a constraint atom that is true exactly when its constraint is.
	reified bool
	// redefined marks an atom that [atomTable.redefined] lists.
	redefined bool
	// closed marks an atom whose meaning an earlier step has settled.
	closed   bool
	external bool
	value    externalValue
}

type externalValue uint8

const (
	externalFree externalValue = iota
	externalTrue
	externalFalse
	externalReleased
)

func (r *Reader) atom(number int32) model.Var {
	t := &r.atoms
	v := t.vars.get(number)
	if v != 0 {
		return max(v, 0)
	}
	return r.newAtom(number)
}

func (r *Reader) newAtom(number int32) model.Var {
	t := &r.atoms
	v := r.model.NewBool().Var()
	t.vars.set(number, v)
	t.states = append(t.states, make([]atomState, int(v)+1-len(t.states))...)
	t.fresh = append(t.fresh, v)
	r.theory.revive(number)
	return v
}

func (r *Reader) readAtom(number int32) model.Var {
	v := r.atom(number)
	r.atoms.states[v].read = true
	return v
}

func (r *Reader) headAtom(number int32) model.Var {
	v := r.atom(number)
	state := &r.atoms.states[v]
	if state.closed && !state.redefined {
		state.redefined = true
		r.atoms.redefined = append(r.atoms.redefined, redefinition{v, number, r.in.line})
	}
	state.inHead = true
	return v
}

// noteFact reports whether a fact for the atom can do without a variable.
func (r *Reader) noteFact(number int32) bool {
	unseen := r.atoms.vars.get(number) == 0 && r.theory.retired[number] == nil
	if unseen {
		r.atoms.vars.set(number, factAtom)
	}
	return unseen
}

// constraintAtom makes sure that the atom has a variable, even if it is a fact.
func (r *Reader) constraintAtom(number int32) {
	switch r.atoms.vars.get(number) {
	case 0:
		r.newAtom(number)
	case factAtom:
		r.newAtom(number)
		r.addRule(model.Rule{Head: []model.Var{r.headAtom(number)}})
	}
}

// Atoms yields the number of each atom of the steps so far, and its literal.
func (r *Reader) Atoms() iter.Seq2[int32, model.Lit] {
	return func(yield func(int32, model.Lit) bool) {
		for number, v := range r.atoms.vars.all() {
			if !yield(number, max(v, 0).Lit()) {
				return
			}
		}
		for number, a := range r.theory.retired {
			if !yield(number, a.condition) {
				return
			}
		}
	}
}

func (r *Reader) external() {
	// For a symbol that is no atom, gringo 5.4 writes the number 0.
	number, value := r.in.natural("atom"), externalValue(r.in.number("truth value", 0, int64(externalReleased)))
	if number != 0 {
		r.assign(number, value)
	}
}

func (r *Reader) assign(number int32, value externalValue) {
	t := &r.atoms
	v := r.readAtom(number)
	state := &t.states[v]
	if state.closed || state.value == externalReleased {
		return
	}
	if !state.external {
		t.externals = append(t.externals, v)
	}
	state.external, state.value = true, value
}

// closeAtoms lists in the model the atoms whose rules are all known, and
// assumes the values of those that stay external.
func (r *Reader) closeAtoms() {
	t := &r.atoms
	for _, v := range t.fresh {
		if !t.states[v].external {
			r.closeAtom(v)
		}
	}
	t.fresh = t.fresh[:0]
	open := t.externals[:0]
	for _, v := range t.externals {
		state := t.states[v]
		if state.inHead || state.reified || state.value == externalReleased {
			r.closeAtom(v)
			continue
		}
		open = append(open, v)
		switch state.value {
		case externalTrue:
			r.step.Assumptions = append(r.step.Assumptions, v.Lit())
		case externalFalse:
			r.step.Assumptions = append(r.step.Assumptions, v.Lit().Not())
		}
	}
	t.externals = open
}

func (r *Reader) closeAtom(v model.Var) {
	state := &r.atoms.states[v]
	if state.closed = true; !state.reified {
		r.model.Atoms = append(r.model.Atoms, v)
	}
}

// describe returns the name of an atom if it is shown, or else its number.
func (r *Reader) describe(number int32) string {
	for _, output := range r.step.Outputs {
		if output.If == r.atom(number).Lit() {
			return output.Name
		}
	}
	return strconv.Itoa(int(number))
}
