package linear

import (
	"github.com/clingcon-go/clingcon-go/casp/internal/kernel"
	"github.com/clingcon-go/clingcon-go/internal/exact"
)

// A hugeSum propagates condition -> terms <= bound in exact arithmetic, for the
// rare sum that could overflow. A variable may occur in several terms.
type hugeSum struct {
	s         *kernel.Pruner
	terms     []term
	bound     exact.Sum
	condition kernel.Lit
}

func postHuge(s *kernel.Poster, q inequality) {
	p := &hugeSum{&s.Pruner, q.terms, q.bound, s.Condition()}
	for _, w := range q.lits {
		x := s.IntOf(w.lit)
		p.terms = append(p.terms, term{w.weight, x.Var})
		p.bound.AddProduct(-w.weight, x.Offset)
	}
	var id kernel.ID
	s.Unconditionally(func() { id = s.RegisterStateless(p, kernel.Moderate, len(p.terms)) })
	s.OnTrue(p.condition, id)
	for _, t := range p.terms {
		s.OnLower(t.x.View(), id)
	}
}

// Propagate implements kernel.Propagator.
func (p *hugeSum) Propagate() bool {
	s, slack := p.s, p.bound
	for _, t := range p.terms {
		slack.AddProduct(-t.coef, s.Low(t.x))
	}
	if slack.Negative() {
		return s.SetTrue(p.condition.Not(), s.Lazy(violated))
	}
	for i := 0; i < len(p.terms) && s.IsTrue(p.condition); i++ {
		t := p.terms[i]
		limit, _ := slack.FloorDiv(t.coef)
		limit.Add(s.Low(t.x))
		s.SetUpper(t.x.View(), limit.Saturated(), s.Lazy(int32(i))) // it cannot fail, as the slack is not negative
	}
	return true
}

// Explain implements kernel.Explainer.
func (p *hugeSum) Explain(s kernel.Explanation, payload int32) {
	if payload != violated {
		s.Because(p.condition)
	}
	for i, t := range p.terms {
		if i != int(payload) {
			s.BecauseLow(t.x, s.LowThen(t.x))
		}
	}
}

// Slope implements kernel.Sloper.
func (p *hugeSum) Slope(s kernel.Explanation, payload int32, source kernel.Var) (kernel.Slope, bool) {
	if payload == violated {
		return kernel.Slope{}, false
	}
	slope, ok := slopeOver(s, p.terms, int(payload), source)
	if !ok {
		return slope, false
	}
	s.Because(p.condition)
	slope.Constant = p.bound.Neg()
	for i, t := range p.terms {
		if i != int(payload) {
			slope.Constant.AddProduct(t.coef, s.LowThen(t.x))
		}
	}
	slope.Constant.AddProduct(-slope.Source, s.LowThen(source))
	return slope, true
}
