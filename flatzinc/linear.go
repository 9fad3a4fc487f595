package flatzinc

import (
	"math"

	"github.com/clingcon-go/clingcon-go/internal/exact"
	"github.com/clingcon-go/clingcon-go/model"
)

// A comparison is one of the six, as sign*sum + gap standing in relation to 0.
type comparison struct {
	relation  model.Relation
	sign, gap int64
}

var (
	equal    = comparison{model.Equal, 1, 0}
	notEqual = comparison{model.NotEqual, 1, 0}
	atMost   = comparison{model.AtMost, 1, 0}
	below    = comparison{model.AtMost, 1, 1}
	atLeast  = comparison{model.AtMost, -1, 0}
	above    = comparison{model.AtMost, -1, 1}
)

func compareInts(how comparison) builtin {
	return builtin{2, func(c *Call) { c.compare(how, c.View(0), c.View(1).Neg()) }}
}

func intSum(how comparison) builtin {
	return builtin{3, func(c *Call) { c.weightedSum(how, intType, model.Const(c.Int(2))) }}
}

func boolSum(how comparison) builtin {
	return builtin{3, func(c *Call) { c.weightedSum(how, boolType, c.View(2)) }}
}

// compare posts a comparison of the sum of terms with 0.
func (c *Call) compare(how comparison, terms ...model.View) {
	s := c.newSum(how)
	for _, x := range terms {
		s.add(1, x)
	}
	s.post()
}

func (c *Call) weightedSum(how comparison, entries baseType, right model.View) {
	c.sameLength(0, 1)
	s, weights := c.newSum(how), c.array(0)
	s.add(-1, right)
	for j, o := range c.array(1) {
		if entries == boolType {
			s.add(c.int(0, weights[j]), c.litView(1, o))
		} else {
			s.add(c.int(0, weights[j]), c.view(1, o))
		}
	}
	s.post()
}

// A sum builds a linear constraint, with its constants moved into the bound.
type sum struct {
	c     *Call
	how   comparison
	bound int64
}

func (c *Call) newSum(how comparison) sum {
	c.terms = c.terms[:0]
	return sum{c, how, -how.gap}
}

// add adds weight*x, where x has a coefficient of 1, 0 or -1.
func (s *sum) add(weight int64, x model.View) {
	weight *= s.how.sign
	if x.Coef != 0 && weight != 0 {
		s.c.terms = append(s.c.terms, x.Var.Times(weight*x.Coef))
	}
	if x.Offset == 0 {
		return
	}
	constant, productFits := exact.Mul(weight, x.Offset)
	if bound, ok := exact.Sub(s.bound, constant); productFits && ok && bound != math.MinInt64 {
		s.bound = bound
		return
	}
	// A term can be as large as any product, which the bound cannot.
	factor, value := weight, x.Offset
	if exact.Abs(value) > model.MaxValue {
		factor, value = value, factor
	}
	s.c.terms = append(s.c.terms, s.c.m.NewInt(model.Interval(value, value)).Times(factor))
}

func (s *sum) post() {
	terms := s.c.viewSlab.take(len(s.c.terms))
	copy(terms, s.c.terms)
	s.c.post(model.Linear{Terms: terms, Relation: s.how.relation, Bound: s.bound})
}
