package floats

import (
	"math"
	"slices"

	"github.com/clingcon-go/clingcon-go/model"
)

// largestSwitch bounds what a literal may add to a row to turn it off, and the size
// of an integer column. More would drown in the simplex's tolerances.
const largestSwitch = 1e7

// mixed returns the whole model as a mixed-integer linear program, with the floats
// held to the ranges that they have on the grid. It returns nil if the model is none.
func (s *System) mixed(bounds Bounds) *program {
	if len(s.functions)+len(s.m.Atoms)+len(s.m.Rules) > 0 {
		return nil
	}
	p := s.relaxation(bounds)
	p.unheld = slices.Clone(p.columns[:len(s.vars)])
	for x, c := range p.unheld {
		v := &s.vars[x]
		p.columns[x] = interval{max(c.lo, v.least-v.slack), min(c.hi, v.greatest+v.slack)}
	}
	for v := range model.Var(s.ownVariables) {
		if s.m.Domains[v].Empty() || p.columns[p.column(v, bounds)].size() > largestSwitch {
			return nil
		}
	}
	for _, r := range s.rows {
		if (r.If != model.True || r.Relation == NotEqual) && !p.addConditional(r.Row) {
			return nil
		}
	}
	for _, posted := range s.m.Constraints[:s.ownConstraints] {
		c, isLinear := asLinear(posted.Constraint)
		r, fits := p.rowOf(c, bounds)
		if r.If, r.Iff = posted.If, posted.Iff; !isLinear || !fits || (r.If != model.True || r.Relation == NotEqual) && !p.addConditional(r) {
			return nil
		}
	}
	return p
}

// addConditional adds rows that the condition of r turns on, and reports whether it could.
func (p *program) addConditional(r Row) bool {
	if r.Iff {
		negation := r.negated()
		if negation.If, r.Iff = r.If.Not(), false; negation.Relation == Below && p.isWhole(r) {
			negation.Relation, negation.Bound = AtMost, negation.Bound-1
		}
		return p.addConditional(r) && p.addConditional(negation)
	}
	switch r.Relation {
	case NotEqual:
		return r.If == model.False
	case Equal:
		r.Relation = AtMost
		return p.addConditional(r) && p.addConditional(Row{Terms: negatedTerms(r.Terms), Bound: -r.Bound, If: r.If})
	}
	most := -r.Bound
	for _, t := range r.Terms {
		_, hi := p.columns[t.X].scaled(t.Coef)
		most += hi
	}
	// The 1 leaves room for the margin of a strict row.
	room, on := math.Ceil(max(most, 0))+1, r.If.View()
	terms := append(slices.Clone(r.Terms), Term{room * float64(on.Coef), p.columnOf[on.Var]})
	p.rows = append(p.rows, Row{Terms: merged(terms), Relation: r.Relation, Bound: r.Bound + room*float64(1-on.Offset)})
	return room <= largestSwitch
}

// isWhole reports whether r is over the model's integers alone, with a whole bound.
func (p *program) isWhole(r Row) bool {
	return r.Bound == math.Trunc(r.Bound) && !slices.ContainsFunc(r.Terms, func(t Term) bool { return int(t.X) < len(p.vars) })
}
