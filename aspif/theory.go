package aspif

import (
	"errors"
	"fmt"
	"math"
	"strings"

	"github.com/clingcon-go/clingcon-go/model"
)

// The numbers that follow theoryStatement.
const (
	numberLine = iota
	symbolLine
	compoundLine
	_
	elementLine
	atomLine
	guardedAtomLine
)

// A theory holds the theory statements, which may refer to later lines of
// their step, and turns them into constraints.
type theory struct {
	model     *model.Model
	terms     table[*term]
	elements  table[*element]
	atoms     []*theoryAtom
	variables variableTable
	// retired has the constraint atoms of earlier steps, by atom number. A step
	// that mentions one gets a new Boolean for it, since it may use it otherwise.
	retired map[int32]*theoryAtom
	revived []*theoryAtom
	loop    map[string]string
}

func newTheory(m *model.Model) theory {
	return theory{model: m, variables: newVariableTable(m), retired: map[int32]*theoryAtom{}}
}

func (t *theory) revive(number int32) {
	if len(t.retired) > 0 && t.retired[number] != nil {
		t.revived = append(t.revived, t.retired[number])
	}
}

type element struct {
	termIDs     []int32
	conditional bool
}

// A theoryAtom is &name{elements} relation guard. Each element is the first
// term of its tuple: the others only keep equal terms apart.
type theoryAtom struct {
	line int
	// number is 0 for a directive.
	number               int32
	nameID               int32
	elementIDs, guardIDs []int32

	name            string
	elements        []*term
	conditional     bool
	relation, guard *term
	// condition is the literal that was last tied to the constraint.
	condition model.Lit
}

func (r *Reader) theoryLine() {
	in, t := r.in, &r.theory
	kind := in.number("theory statement type", numberLine, guardedAtomLine)
	id := in.natural("identifier")
	switch kind {
	case numberLine:
		t.terms.set(id, &term{kind: numberTerm, number: in.integer("number"), size: 1})
	case symbolLine:
		t.terms.set(id, &term{kind: symbolTerm, name: in.text(), size: 1})
	case compoundLine:
		functor := int32(in.number("function", listFunctor, math.MaxInt32))
		t.terms.set(id, &term{kind: compoundTerm, functorID: functor, argIDs: r.identifiers()})
	case elementLine:
		t.elements.set(id, &element{termIDs: r.identifiers(), conditional: len(r.literals()) > 0})
	case atomLine, guardedAtomLine:
		a := &theoryAtom{line: in.line, number: id, nameID: in.natural("name"), elementIDs: r.identifiers()}
		if kind == guardedAtomLine {
			a.guardIDs = []int32{in.natural("relation"), in.natural("right side")}
		}
		if id != 0 {
			delete(t.retired, id)
			r.constraintAtom(id)
		}
		t.atoms = append(t.atoms, a)
	default:
		in.fail("there is no theory statement of type %d", kind)
	}
}

func (r *Reader) identifiers() []int32 {
	ids := make([]int32, r.in.count())
	for i := range ids {
		ids[i] = r.in.natural("identifier")
	}
	return ids
}

// link replaces the identifiers in a by what they stand for.
func (t *theory) link(a *theoryAtom) error {
	name, err := t.linkedTerm(a.nameID, 0)
	if err != nil {
		return err
	}
	a.name = name.String()
	// clingcon 5 grounds a head's &sum as &__sum_h, and a body's as &__sum_b.
	if tagged, ok := strings.CutPrefix(a.name, "__"); ok {
		a.name = strings.TrimSuffix(strings.TrimSuffix(tagged, "_h"), "_b")
	}
	a.elements = make([]*term, len(a.elementIDs))
	for i, id := range a.elementIDs {
		e := t.elements.get(id)
		switch {
		case e == nil:
			return fmt.Errorf("theory element %d is not defined", id)
		case len(e.termIDs) == 0:
			return fmt.Errorf("an element of &%s has no term", a.name)
		}
		a.conditional = a.conditional || e.conditional
		if a.elements[i], err = t.linkedTerm(e.termIDs[0], 0); err != nil {
			return err
		}
	}
	if a.guardIDs != nil {
		if a.relation, err = t.linkedTerm(a.guardIDs[0], 0); err == nil {
			a.guard, err = t.linkedTerm(a.guardIDs[1], 0)
		}
	}
	return err
}

var errCondition = errors.New("an element has a condition that grounding does not decide; " +
	"move it to the rule's body")

// fault returns an error that shows a.
func (a *theoryAtom) fault(cause error) error {
	const most = 12
	var elements []string
	for _, e := range a.elements[:min(most, len(a.elements))] {
		elements = append(elements, e.String())
	}
	if len(a.elements) > most {
		elements = append(elements, "...")
	}
	text := "&" + a.name + "{" + strings.Join(elements, "; ") + "}"
	if a.guard != nil {
		text += " " + a.relation.String() + " " + a.guard.String()
	}
	return fmt.Errorf("in %s: %w", text, cause)
}
