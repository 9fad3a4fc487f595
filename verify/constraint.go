package verify

import (
	"slices"

	"github.com/clingcon-go/clingcon-go/internal/proof"
	"github.com/clingcon-go/clingcon-go/model"
)

// scratch is room that rules reuse.
type scratch struct {
	facts    []proof.Fact
	places   []int32
	integers []int64
}

// A constraint is one of a model, over variables that have not been replaced.
type constraint struct {
	model.Posted
	// aliases is the count of those when it was brought up to date, or -1.
	aliases int32
	// sum and its negation are for a linear constraint, and denied is for a clause.
	sum, negation *linear
	denied        nogood
}

func newConstraint(p model.Posted) *constraint {
	if c, isXor := p.Constraint.(model.Xor); isXor && p.Iff {
		p = model.Posted{Constraint: model.Xor{Lits: append(slices.Clip(c.Lits), p.If.Not())}}
	}
	return &constraint{Posted: p, aliases: -1}
}

func (c *constraint) update(k *checker) *constraint {
	if c.aliases == k.aliases {
		return c
	}
	c.aliases, c.If = k.aliases, k.Lit(c.If)
	switch own := c.Constraint.(type) {
	case model.Linear:
		if c.sum = k.newLinear(own.Terms, own.Relation, own.Bound); c.Iff {
			c.negation = c.sum.negation()
		}
	case model.Clause:
		c.denied = nogood{}
		for _, l := range own.Lits {
			c.denied = append(c.denied, k.resolve(proof.Holds(l.Not())))
		}
	default:
		isStale := false
		model.Scope(own, func(x model.View) { isStale = isStale || k.View(x) != x })
		if isStale {
			c.Constraint = own.Substitute(k)
		}
	}
	return c
}

func (c *constraint) apply(k *checker) bool {
	switch k.value(c.If) {
	case isTrue:
		return c.applyHeld(k)
	case isFalse:
		return c.Iff && c.applyNegated(k)
	}
	return false
}

func (c *constraint) applyHeld(k *checker) bool {
	switch {
	case c.sum != nil:
		return c.sum.apply(k)
	case c.denied != nil:
		return c.denied.apply(k)
	case k.isImpossible(c.Constraint) || slices.ContainsFunc(k.rowsOf(c.Constraint), func(l *linear) bool { return l.refutes(k) }):
		return true
	}
	holds, isSettled := k.evaluate(c.Constraint)
	if views, except := distinctViews(c.Constraint); !isSettled {
		return !k.keepApart(views, except)
	}
	return !holds
}

func (c *constraint) applyNegated(k *checker) bool {
	switch own := c.Constraint.(type) {
	case model.Linear:
		return c.negation.apply(k)
	case model.Member:
		return !k.meets(own.X, own.Set.Complement())
	default:
		return !k.assumeAll(c.denied)
	}
}

// isImpossible has a test for each kind of constraint. It never fails a constraint that has a solution in the domains.
func (k *checker) isImpossible(c model.Constraint) bool {
	switch c := c.(type) {
	case model.Member:
		return !k.meets(c.X, c.Set)
	case model.Xor:
		return k.isEven(c.Lits)
	case model.Maximum:
		return k.missesMaximum(c)
	case model.Element:
		return k.missesEntries(c)
	case model.Table:
		return k.missesRows(c)
	case model.Product:
		return k.missesProduct(c)
	case model.Quotient:
		return k.missesQuotient(c)
	case model.Remainder:
		return k.missesRemainder(c)
	case model.Power:
		return k.missesPower(c)
	case model.Distinct:
		return k.lacksValues(c.Views, c.Except)
	case model.Inverse:
		return k.missesInverse(c)
	case model.Circuit:
		return k.missesCircuit(c)
	case model.Reachable:
		return k.missesNode(c)
	case model.Acyclic:
		return k.hasCycle(c)
	case model.Cumulative:
		return k.overloads(c)
	case model.NoOverlap:
		return k.overlaps(c)
	}
	return false
}

// evaluate tells whether c holds, if all its operands are fixed.
func (k *checker) evaluate(c model.Constraint) (holds, isSettled bool) {
	e := &evaluator{domains: k.domains}
	c = c.Substitute(e)
	return e.isOpen || c.Holds(model.Assignment{1}), !e.isOpen
}

// An evaluator is the substitution of constants for operands.
type evaluator struct {
	*domains
	isOpen bool
}

func (e *evaluator) View(x model.View) model.View {
	lo, hi := e.span(x)
	e.isOpen = e.isOpen || lo != hi
	return model.Const(lo)
}

func (e *evaluator) Lit(l model.Lit) model.Lit {
	if e.View(l.View()).Offset == 1 {
		return model.True
	}
	return model.False
}

func (k *checker) meets(x model.View, set model.Domain) bool {
	lo, hi := k.span(x)
	return slices.ContainsFunc(set, func(r model.Range) bool {
		return r.Hi >= lo && r.Lo <= hi && k.truth(proof.Within(x, r.Lo, r.Hi)) != isFalse
	})
}

// isEven reports whether an even number of the literals is sure to be true.
func (k *checker) isEven(lits []model.Lit) bool {
	isOdd := false
	var open []model.Lit
	for _, l := range lits {
		switch i := slices.IndexFunc(open, func(other model.Lit) bool { return other.Var() == l.Var() }); {
		case k.value(l) != isOpen:
			isOdd = isOdd != (k.value(l) == isTrue)
		case i < 0:
			open = append(open, l)
		default:
			isOdd = isOdd != (open[i] != l)
			open = slices.Delete(open, i, i+1)
		}
	}
	return len(open) == 0 && !isOdd
}
