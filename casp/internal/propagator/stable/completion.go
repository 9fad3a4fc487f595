package stable

import (
	"context"
	"slices"

	"github.com/clingcon-go/clingcon-go/casp/internal/kernel"
	"github.com/clingcon-go/clingcon-go/model"
)

// A stage tells how far the completion of an atom has come. Atoms are defined
// depth first, so that an atom can be the literal of its bodies instead of a
// Boolean of its own.
type stage uint8

const (
	// named: it has a literal. Only an atom on a cycle gets one before it is defined.
	named stage = 1 << iota
	// visited: its definition has begun.
	visited
)

const (
	// maxDepth bounds the recursion; a deeper atom is named and defined later.
	maxDepth = 2000
	// maxShifted is the widest disjunction whose heads each get a body of their
	// own, which takes quadratic room.
	maxShifted = 6
)

// complete posts the completion of the step.
func (p *Program) complete(ctx context.Context) error {
	rules := p.rules[p.step.firstRule:]
	for i := range rules {
		p.nameEarly(&rules[i])
	}
	for i, atom := range p.atoms[p.step.firstAtom:] {
		if i%256 == 0 && ctx.Err() != nil {
			return ctx.Err()
		}
		if p.vars[atom].stage&visited == 0 {
			p.define(atom)
		}
	}
	for i := range rules {
		if r := &rules[i]; !r.Choice && (len(r.Head) == 0 || len(r.Head) > maxShifted) {
			p.require(r)
		}
	}
	return nil
}

// nameEarly fixes the atom of a one-literal constraint, which simplifies all
// that reads it, and names the heads of a wide disjunction, which all read
// each other.
func (p *Program) nameEarly(r *model.Rule) {
	switch {
	case r.Choice:
	case len(r.Head) == 0 && len(r.Body) == 1 && r.Weights == nil:
		value := kernel.False
		if r.Body[0].Negated() {
			value = kernel.True
		}
		p.bind(r.Body[0].Var(), value)
	case len(r.Head) > maxShifted:
		for _, atom := range r.Head {
			p.vars[atom].stage |= named
		}
	}
}

func (p *Program) bind(v model.Var, l kernel.Lit) {
	p.vars[v].stage |= named
	p.literals.Bind(v, l)
}

// lit returns the literal of l, after defining its atom if that is due.
func (p *Program) lit(l model.Lit) kernel.Lit {
	if v := &p.vars[l.Var()]; v.stage&named == 0 {
		if v.place != notAtom && v.stage&visited == 0 && p.depth < maxDepth {
			p.define(l.Var())
		}
		v.stage |= named
	}
	return p.literals.Lit(l)
}

// define posts that an atom is true when a rule forces it, and false when none
// supports it.
func (p *Program) define(atom model.Var) {
	v := &p.vars[atom]
	v.stage |= visited
	p.depth++
	// The stack gets the negation of each support.
	start, forced := len(p.stack), true
	rules := p.rulesFor(atom, &p.step)
	excluded := v.stage&named != 0 && p.s.IsFalse(p.literals.Lit(atom.Lit()))
	if !excluded && p.defineFlat(atom, rules) {
		p.depth--
		return
	}
	for _, rule := range rules {
		r := &p.rules[rule]
		if excluded && len(r.Head) == 1 && !r.Choice {
			body := len(p.stack)
			p.pushBody(r)
			p.popFalse(body)
			continue
		}
		support := p.support(rule, atom)
		forced = forced && (forces(r) || p.s.IsFalse(support))
		p.stack = append(p.stack, support.Not())
	}
	p.depth--
	if forced && v.stage&named == 0 {
		p.bind(atom, p.popAny(start))
		return
	}

	v.stage |= named
	head := p.literals.Lit(atom.Lit())
	for _, rule := range rules {
		if r := &p.rules[rule]; forces(r) && (!excluded || len(r.Head) > 1) {
			p.s.AddClause(p.support(rule, atom).Not(), head)
		}
	}
	p.stack = append(p.stack, head)
	p.popForbidden(start)
}

// forces reports whether the support that r gives a head makes it true.
func forces(r *model.Rule) bool { return !r.Choice && len(r.Head) <= maxShifted }

// support returns a literal that, given a true head, says that the rule derives
// it: the body holds and, in a disjunction, no other head does.
func (p *Program) support(rule int32, head model.Var) kernel.Lit {
	r := &p.rules[rule]
	switch {
	case r.Choice || len(r.Head) == 1:
		return p.body(rule)
	case len(r.Head) <= maxShifted:
		return p.shifted(rule, func(atom model.Var) bool { return atom == head })
	}
	l, ok := p.exclusive[rule]
	if !ok {
		var heads []term
		for _, atom := range slices.Compact(slices.Sorted(slices.Values(r.Head))) {
			heads = append(heads, term{p.lit(atom.Lit()), 1})
		}
		l = p.all(p.body(rule), p.atLeast(heads, 2).Not())
		p.exclusive[rule] = l
	}
	return l
}

// shifted returns a literal for the body of a rule and the negations of the
// heads that do not stay.
func (p *Program) shifted(rule int32, stays func(model.Var) bool) kernel.Lit {
	start := len(p.stack)
	p.push(p.body(rule))
	for _, atom := range p.rules[rule].Head {
		if !stays(atom) {
			p.push(p.lit(atom.Lit().Not()))
		}
	}
	return p.popAll(start)
}

// body returns the literal of a rule's body.
func (p *Program) body(rule int32) kernel.Lit {
	if p.bodies[rule] == unbuilt {
		start := len(p.stack)
		p.pushBody(&p.rules[rule])
		p.bodies[rule] = p.popBody(start)
	}
	return p.bodies[rule]
}

// require posts a rule as one clause, for which its body needs no literal.
func (p *Program) require(r *model.Rule) {
	start := len(p.stack)
	p.pushBody(r)
	for _, atom := range r.Head {
		p.push(p.lit(atom.Lit().Not()))
	}
	p.popForbidden(start)
}

// pushBody pushes literals whose conjunction is the body of r.
func (p *Program) pushBody(r *model.Rule) {
	if r.Weights == nil {
		for _, l := range r.Body {
			p.push(p.lit(l))
		}
		return
	}
	terms := make([]term, len(r.Body))
	for i, l := range r.Body {
		terms[i] = term{p.lit(l), r.Weights[i]}
	}
	p.push(p.atLeast(terms, r.Bound))
}
