package modeltest

import "github.com/clingcon-go/clingcon-go/model"

// wideCycle ties wide variables in a ring of products, squares, quotients and
// sums, around which bounds creep.
func (p *Planter) wideCycle() {
	reach := int64(1) << p.Between(16, 30)
	wide := func(value int64) model.View { return p.variable(value, 1, reach).View() }
	first := wide(p.Between(1, 9))
	x := first
	for range 1 + p.IntN(3) {
		value, factor := p.Solution.Value(x), p.Between(1, 3)
		var next model.View
		switch y := p.loose(factor, 1, 3); p.IntN(4) {
		case 0:
			next = wide(value * factor)
			p.Model.Add(model.Product{X: x, Y: y, Result: next})
		case 1:
			next = wide(value * value)
			p.Model.Add(model.Product{X: x, Y: x, Result: next})
		case 2:
			next = wide(value / factor)
			p.Model.Add(model.Quotient{X: x, Y: y, Result: next})
		default:
			other := wide(factor)
			next = wide(value + factor)
			p.Model.Add(model.Linear{Terms: []model.View{x, other, next.Neg()}, Relation: model.Equal})
			p.require(model.Remainder{X: other, Y: model.Const(4), Result: y})
		}
		x = next
	}
	for sign := int64(-1); sign <= 1; sign += 2 {
		closing := model.Linear{Terms: []model.View{x.Var.Times(sign), first.Var.Times(-sign)}, Bound: p.Between(-2, 1)}
		p.Model.Reify(p.literal(closing.Holds(p.Solution)), closing)
	}
}

// chain posts a long line of precedences in random order, some with a variable
// gap and some under one condition.
func (p *Planter) chain() {
	const links, horizon = 200, 100_000
	starts := make([]model.View, links+1)
	for _, i := range p.Perm(len(starts)) {
		starts[i] = p.variable(int64(3*i), 0, horizon).View()
	}
	condition := p.literal(true)
	for _, i := range p.Perm(links) {
		c := model.Linear{Terms: []model.View{starts[i], starts[i+1].Neg()}, Bound: -p.Between(1, 3)}
		if p.OneIn(4) {
			c.Terms, c.Bound = append(c.Terms, p.variable(3, 1, 9).View()), 0
		}
		p.Model.Imply(condition, c)
	}
	p.Model.Minimize(0, starts[links])
}
