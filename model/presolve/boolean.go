package presolve

import (
	"slices"

	"github.com/clingcon-go/clingcon-go/model"
)

// restateClause replaces the constraint of c by the clause over lits.
func (p *presolver) restateClause(c model.Posted, lits []model.Lit) model.Posted {
	c.Constraint = model.Clause{Lits: lits}
	return p.simplifyClause(c, lits)
}

// simplifyClause leaves a plain clause or an equivalence, over distinct open
// representatives.
func (p *presolver) simplifyClause(c model.Posted, original []model.Lit) model.Posted {
	p.ticks += int64(len(original))
	p.lits = p.lits[:0]
	satisfied := false
	for _, l := range original {
		satisfied = p.addDisjunct(p.literal(l)) || satisfied
	}
	if !c.Iff {
		satisfied = p.addDisjunct(c.If.Not()) || satisfied
		c.If = model.True
	}
	for _, l := range p.lits {
		p.about[l.Var()].slot = 0
	}
	switch {
	case satisfied || len(p.lits) == 0:
		return p.settle(c, satisfied)
	case c.If == model.False:
		for _, l := range p.lits {
			p.assign(l.Not())
		}
		return removed
	case len(p.lits) == 1 && p.equate(c.If, p.lits[0]):
		return removed
	case !slices.Equal(p.lits, original):
		c.Constraint = model.Clause{Lits: slices.Clone(p.lits)}
	}
	return c
}

// addDisjunct adds l to p.lits, and reports whether it makes them a tautology.
func (p *presolver) addDisjunct(l model.Lit) bool {
	if l.Var() == 0 {
		return l == model.True
	}
	slot := &p.about[l.Var()].slot
	if *slot == 0 {
		p.lits = append(p.lits, l)
		*slot = int32(len(p.lits))
	}
	return p.lits[*slot-1] != l
}

func (p *presolver) simplifyXor(c model.Posted, original []model.Lit) model.Posted {
	p.ticks += int64(len(original))
	// odd is the parity of the literals that were dropped.
	lits, odd := p.lits[:0], false
	add := func(l model.Lit) {
		slot := &p.about[l.Var()].slot
		switch {
		case l.Var() == 0:
			odd = odd != (l == model.True)
		case *slot == 0:
			lits = append(lits, l)
			*slot = int32(len(lits))
		default:
			odd = odd != (lits[*slot-1] != l)
			lits[*slot-1], *slot = model.False, 0
		}
	}
	for _, l := range original {
		add(p.literal(l))
	}
	if c.Iff {
		add(c.If.Not())
		c.If, c.Iff = model.True, false
	}
	for _, l := range lits {
		p.about[l.Var()].slot = 0
	}
	lits = slices.DeleteFunc(lits, func(l model.Lit) bool { return l == model.False })
	p.lits = lits
	if len(lits) == 0 {
		return p.settle(c, odd)
	}
	if odd {
		lits[0] = lits[0].Not()
	}
	switch {
	case len(lits) == 1:
		return p.restateClause(c, []model.Lit{lits[0]})
	case len(lits) == 2 && c.If == model.True && p.equate(lits[0], lits[1].Not()):
		return removed
	case !slices.Equal(lits, original):
		c.Constraint = model.Xor{Lits: slices.Clone(lits)}
	}
	return c
}
