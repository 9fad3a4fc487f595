package aspif

import (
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
	externals     []model.Var
	looksLikeLoop bool
}

type atomState struct {
	// inHead is set by a rule's head, and read by any other occurrence.
	inHead, read bool
	// reified marks a constraint atom that is true exactly when its constraint is.
	reified bool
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
		return v
	}
	v = r.model.NewBool().Var()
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
	if r.atoms.states[v].closed && r.in.err == nil {
		r.in.fail("redefinition of atom %s: all rules for an atom must come in one step", r.describe(number))
	}
	r.atoms.states[v].inHead = true
	return v
}

func (r *Reader) external() {
	t := &r.atoms
	v := r.readAtom(r.atomNumber())
	value := externalValue(r.in.number("truth value", 0, int64(externalReleased)))
	state := &t.states[v]
	if state.closed {
		return
	}
	if !state.external {
		t.externals = append(t.externals, v)
	}
	// Only clingo's loop declares query(0) and then sets it, all in the first step.
	if r.step.Incremental && r.steps == 1 {
		t.looksLikeLoop = state.external && state.value == externalFalse && value == externalTrue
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
		if output.If == r.atoms.vars.get(number).Lit() {
			return output.Name
		}
	}
	return strconv.Itoa(int(number))
}
