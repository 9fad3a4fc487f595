package flatzinc

import (
	"slices"

	"github.com/clingcon-go/clingcon-go/model"
)

// post adds a part of the call's meaning: the call holds when all its parts do.
// What must hold whatever the condition, such as the definition of an
// auxiliary variable, goes to c.m directly.
func (c *Call) post(part model.Constraint) {
	c.d.work(c.line, 1)
	if c.iff {
		c.parts = append(c.parts, part)
	} else {
		c.m.Imply(c.condition, part)
	}
}

// postClause drops constant literals, of which sets bring many.
func (c *Call) postClause(lits ...model.Lit) {
	if !slices.Contains(lits, model.True) {
		c.post(c.clause(lits))
	}
}

func (c *Call) clause(lits []model.Lit) model.Clause {
	c.d.work(c.line, 1)
	kept := c.litSlab.take(len(lits))[:0]
	for _, l := range lits {
		if l != model.False {
			kept = append(kept, l)
		}
	}
	return model.Clause{Lits: kept}
}

// settle ends a call that has tied its condition to its meaning by itself.
func (c *Call) settle() { c.iff = false }

// postAll posts the conjunction of lits as the whole meaning of the call.
func (c *Call) postAll(lits ...model.Lit) {
	if c.iff {
		c.m.Reify(c.condition.Not(), c.negations(lits))
		c.settle()
		return
	}
	for _, l := range lits {
		c.m.Add(c.clause([]model.Lit{c.condition.Not(), l}))
	}
}

func (c *Call) negations(lits []model.Lit) model.Clause {
	negated := c.litSlab.take(len(lits))
	for i, l := range lits {
		negated[i] = l.Not()
	}
	return model.Clause{Lits: negated}
}

func (c *Call) reifyParts() {
	parts := c.parts
	c.parts = c.parts[:0]
	if len(parts) == 1 {
		if part, ok := parts[0].(model.Reifiable); ok {
			c.m.Reify(c.condition, part)
			return
		}
	}
	lits := make([]model.Lit, len(parts))
	for i, part := range parts {
		lits[i] = c.literal(part)
	}
	c.postAll(lits...)
}

// literal returns a literal that is true exactly when constraint holds.
func (c *Call) literal(constraint model.Constraint) model.Lit {
	if clause, ok := constraint.(model.Clause); ok && len(clause.Lits) == 0 {
		return model.False
	} else if ok && len(clause.Lits) == 1 {
		return clause.Lits[0]
	}
	reifiable, ok := constraint.(model.Reifiable)
	if !ok {
		return c.functionLiteral(constraint)
	}
	l := c.m.NewBool()
	c.m.Reify(l, reifiable)
	return l
}

func (c *Call) or(lits ...model.Lit) model.Lit {
	if slices.Contains(lits, model.True) {
		return model.True
	}
	return c.literal(c.clause(lits))
}

func (c *Call) and(lits ...model.Lit) model.Lit { return c.or(c.negations(lits).Lits...).Not() }

func (c *Call) differ(a, b model.Lit) model.Lit {
	if a > b {
		a, b = b, a
	}
	if a.Var() == model.True.Var() {
		return signedLike(a, b.Not())
	}
	return c.literal(model.Xor{Lits: []model.Lit{a, b}})
}

type assignment struct {
	x     model.View
	value int64
}

// equals returns the literal for x = value, the same one each time.
func (c *Call) equals(x model.View, value int64) model.Lit {
	key := assignment{x, value}
	l, ok := c.equalsLits[key]
	if !ok {
		l = c.literal(model.Linear{Terms: []model.View{x}, Relation: model.Equal, Bound: value})
		c.equalsLits[key] = l
	}
	return l
}
