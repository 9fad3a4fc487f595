package aspif

import (
	"fmt"
	"slices"

	"github.com/clingcon-go/clingcon-go/model"
)

// A History tells a [Reader] what the earlier steps of a program have decided.
type History interface {
	// Admits reports whether l is true in some solution of earlier, which is the
	// reader's model without the present step.
	Admits(earlier *model.Model, l model.Lit) (bool, error)
	// ForgetsFalseAtoms reports whether a rule for an atom that is false for good
	// starts a new atom of that name, as after clingo's cleanup. If not, such a
	// rule forbids its body, as in clasp.
	ForgetsFalseAtoms() bool
}

// A redefinition is the first head in a step that has a closed atom.
type redefinition struct {
	atom   model.Var
	number int32
	line   int
}

// settleRedefinitions takes the closed atoms out of the heads of the step. As in
// clingo, that is possible if the atom is decided, or if its new rules cannot apply.
func (r *Reader) settleRedefinitions(oldEdges int) error {
	if len(r.atoms.redefined) == 0 {
		return nil
	}
	fates, successors := map[model.Var]fate{}, renaming{}
	for _, d := range r.atoms.redefined {
		r.atoms.states[d.atom].redefined = false
		value, err := r.valueOf(d.atom.Lit())
		if err != nil {
			return err
		}
		if value == alwaysFalse && r.History.ForgetsFalseAtoms() {
			successors[d.atom] = r.newAtom(d.number)
		} else {
			fates[d.atom] = fate{d, value}
		}
	}
	r.atoms.redefined = nil
	r.rename(successors, oldEdges)
	kept := r.model.Rules[:len(r.earlier.Rules)]
	for _, rule := range r.model.Rules[len(kept):] {
		needed, err := r.settle(&rule, fates)
		if err != nil {
			return err
		}
		if needed {
			kept = append(kept, rule)
		}
	}
	r.model.Rules = kept
	return nil
}

// A verdict is what all solutions of the earlier steps say of a literal.
type verdict uint8

const (
	undecided verdict = iota
	alwaysTrue
	alwaysFalse
)

type fate struct {
	redefinition
	value verdict
}

func (r *Reader) valueOf(l model.Lit) (verdict, error) {
	if possible, err := r.admits(l.Not()); err != nil || !possible {
		return alwaysTrue, err
	}
	if possible, err := r.admits(l); err != nil || !possible {
		return alwaysFalse, err
	}
	return undecided, nil
}

func (r *Reader) admits(l model.Lit) (bool, error) {
	if l.Var() == 0 || r.History == nil || int(l.Var()) >= len(r.earlier.Domains) {
		return l != model.False, nil
	}
	return r.History.Admits(&r.earlier, l)
}

// settle rewrites the head of a rule, and reports whether the rule says anything then.
func (r *Reader) settle(rule *model.Rule, fates map[model.Var]fate) (needed bool, err error) {
	var clash *redefinition
	satisfied := false
	rule.Head = slices.DeleteFunc(rule.Head, func(atom model.Var) bool {
		f, closed := fates[atom]
		if satisfied = satisfied || f.value == alwaysTrue && !rule.Choice; closed && f.value == undecided {
			clash = &f.redefinition
		}
		return closed
	})
	if satisfied || clash == nil {
		return !satisfied && (len(rule.Head) > 0 || !rule.Choice), nil
	}
	if possible, err := r.canApply(rule); err != nil || !possible {
		return false, err
	}
	return false, fmt.Errorf("line %d: redefinition of atom %s: all rules for an atom must come in one step",
		clash.line, r.describe(clash.number))
}

// canApply reports whether enough literals of a body are not false for good.
func (r *Reader) canApply(rule *model.Rule) (bool, error) {
	missing := int64(len(rule.Body))
	if rule.Weights != nil {
		missing = rule.Bound
	}
	for i, l := range rule.Body {
		switch possible, err := r.admits(l); {
		case err != nil:
			return false, err
		case possible && rule.Weights != nil:
			missing -= rule.Weights[i]
		case possible:
			missing--
		}
	}
	return missing <= 0, nil
}

// A renaming replaces some atoms by others.
type renaming map[model.Var]model.Var

func (n renaming) atom(v model.Var) model.Var {
	if successor, ok := n[v]; ok {
		return successor
	}
	return v
}

func (n renaming) Lit(l model.Lit) model.Lit    { return n.atom(l.Var()).Lit() ^ l&1 }
func (n renaming) View(x model.View) model.View { x.Var = n.atom(x.Var); return x }

func replaceAll[T model.Var | model.Lit | model.View](items []T, replace func(T) T) {
	for i, item := range items {
		items[i] = replace(item)
	}
}

// rename applies n to the present step, and to what is shown.
func (r *Reader) rename(n renaming, oldEdges int) {
	if len(n) == 0 {
		return
	}
	m, earlier := r.model, &r.earlier
	for _, rule := range m.Rules[len(earlier.Rules):] {
		replaceAll(rule.Head, n.atom)
		replaceAll(rule.Body, n.Lit)
	}
	for i := len(earlier.Constraints); i < len(m.Constraints); i++ {
		m.Constraints[i].Constraint = m.Constraints[i].Constraint.Substitute(n)
	}
	for _, o := range m.Objectives[len(earlier.Objectives):] {
		replaceAll(o.Terms, n.View)
	}
	for i := len(earlier.Search.Heuristics); i < len(m.Search.Heuristics); i++ {
		h := &m.Search.Heuristics[i]
		h.Atom = n.Lit(h.Atom)
		replaceAll(h.Condition, n.Lit)
	}
	for i := oldEdges; i < len(r.edges); i++ {
		r.edges[i].If = n.Lit(r.edges[i].If)
	}
	for i, output := range r.step.Outputs {
		r.step.Outputs[i].If = n.Lit(output.If)
	}
	replaceAll(r.step.Assumptions, n.Lit)
	replaceAll(r.step.Project, n.atom)
}
