package load

import (
	"github.com/clingcon-go/clingcon-go/casp/internal/kernel"
	"github.com/clingcon-go/clingcon-go/casp/internal/propagator/arith"
	"github.com/clingcon-go/clingcon-go/casp/internal/propagator/linear"
	"github.com/clingcon-go/clingcon-go/model"
)

// nameLiterals makes each Boolean that is equivalent to a bound or a value of
// one integer the kernel's own literal for that. It returns the constraints
// that this settles.
func (l *Loader) nameLiterals(constraints []model.Posted) []bool {
	named := make([]bool, len(constraints))
	for i, p := range constraints {
		c, ok := p.Constraint.(model.Linear)
		if !ok || !p.Iff || len(c.Terms) > 2 || l.S.Refuted() || !l.overOneInteger(c.Terms) {
			continue
		}
		if lit, ok := linear.AsLiteral(l.poster, l.sumOf(c.Terms), c.Relation, c.Bound); ok {
			if p.If.Negated() {
				lit = lit.Not()
			}
			l.by(i, func() { l.Bind(p.If.Var(), lit) })
			named[i] = true
		}
	}
	return named
}

func (l *Loader) overOneInteger(terms []model.View) bool {
	integers := 0
	for _, x := range terms {
		switch kind := l.bindings[x.Var].kind; {
		case x.Coef == 0:
		case kind == unbound:
			return false
		case kind == toInt:
			integers++
		}
	}
	return integers == 1
}

// sumOf returns the sum of terms, which is valid until the next call.
func (l *Loader) sumOf(terms []model.View) *linear.Sum {
	l.sum.Reset()
	for _, x := range terms {
		switch l.sum.AddConst(x.Offset); {
		case x.Coef == 0:
		case l.IsBoolean(x.Var):
			l.sum.AddLit(x.Coef, l.Lit(x.Var.Lit()))
		default:
			l.sum.Add(x.Coef, l.integer(x.Var))
		}
	}
	return &l.sum
}

func (l *Loader) post(p model.Posted) (err error) {
	condition := l.Lit(p.If)
	l.S.Under(condition, func() { err = l.postConstraint(p.Constraint) })
	if p.Iff && err == nil {
		l.S.Under(condition.Not(), func() { err = l.postNegation(p.Constraint) })
	}
	return err
}

func (l *Loader) postConstraint(c model.Constraint) error {
	switch c := c.(type) {
	case model.Clause:
		l.clause = l.clause[:0]
		for _, x := range c.Lits {
			l.clause = append(l.clause, l.Lit(x))
		}
		l.S.AddClause(l.clause...)
	case model.Xor:
		l.postParity(l.Lits(c.Lits), true)
	case model.Linear:
		return l.postLinear(c, false)
	case model.Member:
		l.postOutside(c.X, c.Set.Complement())
	case model.Maximum:
		if !l.postBooleanMaximum(c) {
			arith.Maximum(l.poster, l.Views(c.Args), l.View(c.Result))
		}
	case model.Element:
		l.postElement(c)
	case model.Product:
		if !l.postBooleanProduct(c) {
			arith.Product(l.poster, l.View(c.X), l.View(c.Y), l.View(c.Result))
		}
	case model.Quotient:
		arith.Quotient(l.poster, l.View(c.X), l.View(c.Y), l.View(c.Result))
	case model.Remainder:
		arith.Remainder(l.poster, l.View(c.X), l.View(c.Y), l.View(c.Result))
	case model.Power:
		arith.Power(l.poster, l.View(c.X), l.View(c.Y), l.View(c.Result))
	case model.Acyclic:
		l.postAcyclic(c)
	default:
		return l.postGlobal(c)
	}
	return nil
}

// postNegation requires a [model.Reifiable] not to hold.
func (l *Loader) postNegation(c model.Constraint) error {
	switch c := c.(type) {
	case model.Clause:
		for _, x := range c.Lits {
			l.S.AddClause(l.Lit(x).Not())
		}
	case model.Xor:
		l.postParity(l.Lits(c.Lits), false)
	case model.Member:
		l.postOutside(c.X, c.Set)
	case model.Linear:
		switch c.Relation {
		case model.AtMost:
			c.Bound = ^c.Bound // ^b is -b-1, and never overflows
			return l.postLinear(c, true)
		case model.Equal:
			c.Relation = model.NotEqual
		default:
			c.Relation = model.Equal
		}
		return l.postLinear(c, false)
	}
	return nil
}

// postLinear posts c, or else c with its terms negated.
func (l *Loader) postLinear(c model.Linear, negated bool) error {
	if l.Translator.Threshold != 0 {
		if done, err := l.translate(c, negated); done {
			return err
		}
	}
	sum := l.sumOf(c.Terms)
	if negated {
		sum.Negate()
	}
	l.settings.Strength.Post(l.poster, sum, c.Relation, c.Bound)
	l.channelEquation(c)
	return nil
}

func (l *Loader) translate(c model.Linear, negated bool) (done bool, err error) {
	views := make([]kernel.View, len(c.Terms))
	for i, x := range c.Terms {
		if _, _, fits := l.Model.Bounds(x); !fits {
			return false, nil
		}
		if views[i] = l.View(x); negated {
			views[i] = views[i].Neg()
		}
	}
	return l.Translator.Linear(views, c.Relation, c.Bound)
}

// shortGap is the greatest number of values that are excluded one by one, which
// propagates more than excluding their range does.
const shortGap = 16

func (l *Loader) postOutside(view model.View, excluded model.Domain) {
	s, x := l.S, l.View(view)
	for _, r := range excluded {
		if r.Lo <= s.Lower(x) || r.Hi >= s.Upper(x) || uint64(r.Hi-r.Lo) >= shortGap {
			arith.Exclude(l.poster, x, r)
			continue
		}
		for v := r.Lo; v <= r.Hi; v++ {
			arith.Exclude(l.poster, x, model.Range{Lo: v, Hi: v})
		}
	}
}

// postParity requires the number of true literals to be odd, or else even.
func (l *Loader) postParity(lits []kernel.Lit, odd bool) {
	const direct = 3
	for len(lits) > direct {
		both := l.S.NewBool()
		l.S.Unconditionally(func() { l.postParity([]kernel.Lit{lits[0], lits[1], both}, false) })
		lits = append(lits[2:], both)
	}
	for row := range 1 << len(lits) {
		clause, rowOdd := make([]kernel.Lit, len(lits)), false
		for i, x := range lits {
			if row>>i&1 == 1 {
				x, rowOdd = x.Not(), !rowOdd
			}
			clause[i] = x
		}
		if rowOdd != odd {
			l.S.AddClause(clause...)
		}
	}
}
