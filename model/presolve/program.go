package presolve

import (
	"slices"

	"github.com/clingcon-go/clingcon-go/model"
)

// liftIntegrityConstraints turns into clauses the integrity constraints that
// read a constraint atom or another input, and returns the other rules. They
// support nothing, so their inputs need not be pinned.
func (p *presolver) liftIntegrityConstraints(m *model.Model) []model.Rule {
	if len(m.Rules) == 0 {
		return m.Rules
	}
	isAtom := make([]bool, len(m.Domains))
	for _, atom := range m.Atoms {
		isAtom[atom] = true
	}
	liftable := func(r model.Rule) bool {
		return len(r.Head) == 0 && !r.Choice && r.Weights == nil &&
			slices.ContainsFunc(r.Body, func(l model.Lit) bool { return !isAtom[l.Var()] })
	}
	if !slices.ContainsFunc(m.Rules, liftable) {
		return m.Rules
	}
	var rest []model.Rule
	for _, r := range m.Rules {
		if !liftable(r) {
			rest = append(rest, r)
			continue
		}
		clause := make([]model.Lit, len(r.Body))
		for i, l := range r.Body {
			clause[i] = l.Not()
		}
		p.postClause(clause...)
	}
	return rest
}

// pinProgram keeps the rules as they are. An atom that gave way to an
// equivalent literal would lose its need for support, and an input that gave way
// to an atom would gain one.
func (p *presolver) pinProgram(atoms []model.Var, rules []model.Rule) {
	for _, atom := range atoms {
		p.pin(atom)
	}
	for _, r := range rules {
		for _, l := range r.Body {
			p.pin(l.Var())
		}
	}
}

// releaseAtoms states the value of each fixed atom as a clause, not as a
// domain: a true atom is no constant, for it still needs support.
func (p *presolver) releaseAtoms(m *model.Model) {
	for _, atom := range m.Atoms {
		if value := p.literal(atom.Lit()); value.Var() == 0 && m.Domains[atom].Size() > 1 {
			p.domains[atom] = m.Domains[atom]
			p.counts[variablesRemoved]--
			p.postClause(atom.Lit() ^ value)
		}
	}
}
