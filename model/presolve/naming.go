package presolve

import "github.com/clingcon-go/clingcon-go/model"

// nameLiterals turns "b implies a bound or a value of one integer" into an equivalence,
// where nothing else minds b being true. The engine then has its own literal stand for b,
// which saves a Boolean and a clause, and lets nogoods speak of the integer.
func (p *presolver) nameLiterals() {
	var s *polarity
	for i, c := range p.constraints {
		linear, isLinear := c.Constraint.(model.Linear)
		if !isLinear || c.Iff || len(linear.Terms) != 1 || p.boolean(linear.Terms[0].Var) || !p.movable(c.If.Var()) {
			continue
		}
		if s == nil {
			s = &polarity{presolver: p}
			s.lockAll()
		}
		if s.usages[c.If.Var()].locks[c.If&1] == 1 {
			s.lock(int32(i), -1)
			p.constraints[i].Iff = true
			s.lock(int32(i), 1)
			p.enqueue(int32(i))
		}
	}
}
