package presolve

import (
	"github.com/clingcon-go/clingcon-go/internal/exact"
	"github.com/clingcon-go/clingcon-go/model"
)

// tighten shrinks coefficients of the undecided inequality p.sum, and reports
// whether it did. If one step down from a term's greatest value makes the
// inequality hold whatever the others do, a smaller step that just does so says
// the same.
func (p *presolver) tighten() bool {
	s := &p.sum
	excess, before := s.hi-s.Bound, p.counts[coefficientsTightened]
	for i, x := range s.Terms {
		if size := exact.Abs(x.Coef); size > excess {
			s.Terms[i].Coef = x.Coef / size * excess
			_, old := p.viewBounds(x)
			_, shrunk := p.viewBounds(s.Terms[i])
			s.Bound -= old - shrunk
			p.counts[coefficientsTightened]++
		}
	}
	return p.counts[coefficientsTightened] > before
}

// isClause reports whether the undecided p.sum is over Booleans and fails only
// when every term is at its greatest.
func (p *presolver) isClause() bool {
	s := &p.sum
	if s.Relation != model.AtMost {
		return false
	}
	for _, x := range s.Terms {
		if exact.Abs(x.Coef) < s.hi-s.Bound || !p.boolean(x.Var) {
			return false
		}
	}
	return true
}

func (p *presolver) restateAsClause(c model.Posted) model.Posted {
	lits := make([]model.Lit, len(p.sum.Terms))
	for i, x := range p.sum.Terms {
		lits[i] = literalOf(x, true)
	}
	return p.restateClause(c, lits)
}
