package aspif

import (
	"fmt"
	"slices"

	"github.com/clingcon-go/clingcon-go/model"
)

// An occurrence tells how a step's rules use a constraint atom.
type occurrence struct {
	// equivalent means that the atom must be true exactly when its constraint
	// holds. An atom that only stands in heads needs just to imply it, and can
	// stay an atom that rules derive: the paper's don't care propagation.
	equivalent bool
	rules      int
	// condition is the literal that is tied to the constraint.
	condition model.Lit
}

// postTheory adds the theory atoms of the step whose rules start at firstRule.
func (r *Reader) postTheory(firstRule int) error {
	t := &r.theory
	for _, a := range t.atoms {
		if err := t.link(a); err != nil {
			return fmt.Errorf("line %d: %w", a.line, err)
		}
	}
	atoms := t.atoms
	for _, a := range t.revived {
		if t.retired[a.number] == a {
			atoms = append(atoms, a)
		}
	}
	t.atoms, t.revived = nil, nil
	if len(atoms) == 0 {
		return nil
	}
	occurrences := r.findOccurrences(atoms, firstRule)
	r.rewriteHeads(occurrences, firstRule)
	of := func(a *theoryAtom) occurrence {
		if a.number == 0 {
			return occurrence{}
		}
		return *occurrences[r.atoms.vars.get(a.number)]
	}
	// Domains come first, because they bound the variables that stand for terms.
	for _, a := range atoms {
		if o := of(a); a.name == "dom" && o.condition == model.True {
			t.declare(a)
		}
	}
	t.variables.freezeDomains()
	for _, a := range atoms {
		a.condition = of(a).condition
		if err := t.post(a, of(a)); err != nil {
			return a.fault(err)
		}
	}
	for _, a := range atoms {
		if a.number != 0 && r.step.Incremental {
			t.retired[a.number] = a
			r.atoms.vars.set(a.number, 0)
		}
	}
	return nil
}

func (r *Reader) findOccurrences(atoms []*theoryAtom, firstRule int) map[model.Var]*occurrence {
	occurrences := make(map[model.Var]*occurrence, len(atoms))
	for _, a := range atoms {
		if a.number != 0 {
			v := r.atoms.vars.get(a.number)
			state := r.atoms.states[v]
			occurrences[v] = &occurrence{equivalent: state.read || !state.inHead, condition: v.Lit()}
		}
	}
	for _, rule := range r.model.Rules[firstRule:] {
		for _, v := range rule.Head {
			if o := occurrences[v]; o != nil {
				o.note(rule, v)
			}
		}
	}
	for v, o := range occurrences {
		if o.equivalent {
			r.atoms.states[v].reified, o.condition = true, v.Lit()
		}
	}
	return occurrences
}

// note takes in a rule that has the constraint atom v in its head. For a fact,
// or for the only rule if that has one literal, the body serves as the condition.
func (o *occurrence) note(rule model.Rule, v model.Var) {
	o.rules++
	switch plain := rule.Weights == nil; {
	case rule.Choice || len(rule.Head) > 1:
		o.equivalent = true
	case o.condition == model.True || plain && len(rule.Body) == 0:
		o.condition = model.True
	case o.rules == 1 && plain && len(rule.Body) == 1:
		o.condition = rule.Body[0]
	default:
		o.condition = v.Lit()
	}
}

// rewriteHeads takes out of the heads those constraint atoms that rules must
// not derive. With a constraint atom c, the rule "c :- B" stands for ":- B, not c".
func (r *Reader) rewriteHeads(occurrences map[model.Var]*occurrence, firstRule int) {
	kept := r.model.Rules[:firstRule]
	var added []model.Rule
	for _, rule := range r.model.Rules[firstRule:] {
		var violated []model.Lit
		needed := true
		rule.Head = slices.DeleteFunc(rule.Head, func(v model.Var) bool {
			o := occurrences[v]
			switch {
			case o == nil:
				return false
			case o.equivalent:
				violated = append(violated, v.Lit().Not())
			default:
				needed = o.condition == v.Lit()
			}
			return o.equivalent
		})
		if violated != nil && !rule.Choice {
			if rule.Weights != nil {
				body := r.model.NewAtom()
				added = append(added, model.Rule{Head: []model.Var{body}, Body: rule.Body, Weights: rule.Weights, Bound: rule.Bound})
				rule = model.Rule{Head: rule.Head, Body: []model.Lit{body.Lit()}}
			}
			rule.Body = slices.Concat(rule.Body, violated)
		}
		if needed && (len(rule.Head) > 0 || !rule.Choice) {
			kept = append(kept, rule)
		}
	}
	kept = append(kept, added...)
	r.model.Rules = kept
}
