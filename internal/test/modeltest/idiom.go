package modeltest

import "github.com/clingcon-go/clingcon-go/model"

// Idioms adds so many of the groups of constraints that MiniZinc makes of common expressions.
// The solver treats those in ways of their own, and single random constraints seldom form them.
func (g *Generator) Idioms(n int) {
	idioms := [...]func(){g.conditionals, g.weightedProduct, g.halfReifiedLiterals, g.lookupOfNames, g.guardedCases}
	for range n {
		idioms[g.IntN(len(idioms))]()
	}
}

// result returns an integer that its constraints determine, and so takes no room.
func (g *Generator) result(lo, hi int64) model.View {
	if g.OneIn(4) {
		return g.ViewIn(lo, hi)
	}
	return g.Model.NewInt(model.Interval(lo, hi)).View()
}

func equation(x, y model.View) model.Linear {
	return model.Linear{Terms: []model.View{x, y.Neg()}, Relation: model.Equal}
}

// conditionals adds one or two variables that an if-then-else defines, mostly the same.
func (g *Generator) conditionals() {
	when, sides := g.Lit(), [2]model.View{g.ViewIn(0, 3), g.ViewIn(0, 3)}
	if g.OneIn(2) {
		sides[1] = model.Const(g.Between(-1, 1))
	}
	for range 1 + g.IntN(2) {
		y := g.result(-1, 3)
		for i, l := range [...]model.Lit{when, when.Not()} {
			switch c := equation(y, sides[i]); g.IntN(6) {
			case 0:
				g.Model.Reify(l, c)
			case 1:
				relay := g.Lit()
				g.Model.Add(model.Clause{Lits: []model.Lit{l.Not(), relay}})
				g.Model.Imply(relay, c)
			default:
				g.Model.Imply(l, c)
			}
		}
		if g.OneIn(4) {
			sides[0], sides[1] = sides[1], sides[0]
		}
	}
}

func (g *Generator) weightedProduct() {
	g.Model.Add(model.Product{X: g.Lit().Times(g.Between(-2, 2)), Y: g.Lit().Times(g.Between(1, 2)), Result: g.result(-2, 2)})
}

func (g *Generator) halfReifiedLiterals() {
	lits := g.Lits(2)
	for _, l := range lits {
		g.Model.Imply(l, model.Linear{Terms: []model.View{g.ViewIn(0, 3)}, Relation: model.Relation(g.IntN(3)), Bound: g.Between(0, 3)})
	}
	g.Model.Add(model.Clause{Lits: lits})
}

// lookupOfNames adds an element and an equation over variables of which single values matter.
func (g *Generator) lookupOfNames() {
	array, result := g.ViewsIn(2+g.IntN(2), 0, 3), g.result(0, 3)
	for _, x := range append(array, result) {
		g.Model.Imply(g.Lit(), model.Linear{Terms: []model.View{x}, Relation: model.NotEqual, Bound: g.Between(0, 3)})
	}
	if g.OneIn(3) {
		result = model.Const(g.Between(0, 3))
	}
	g.Post(model.Element{Index: g.ViewIn(-1, 3), Array: array, Result: result})
	g.Model.Imply(g.Lit(), equation(array[0], array[1]))
}

// guardedCases adds three cases of which one holds. Two imply a constraint through its reification, and clauses
// mostly rule out the third. It takes resolution to see that, so the others turn out to be opposites only late.
func (g *Generator) guardedCases() {
	m := g.Model
	cases := []model.Lit{m.NewBool(), m.NewBool(), m.NewBool()}
	m.Add(model.Linear{Terms: []model.View{cases[0].View(), cases[1].View(), cases[2].View()}, Relation: model.Equal, Bound: 1})
	for _, guard := range cases[:2] {
		holds := m.NewBool()
		m.Reify(holds, model.Linear{Terms: g.ViewsIn(2, 0, 3), Relation: model.Relation(g.IntN(3)), Bound: g.Between(1, 4)})
		m.Add(model.Clause{Lits: []model.Lit{guard.Not(), holds}})
	}
	p, q := m.NewBool(), m.NewBool()
	for signs := range model.Lit(4) {
		if !g.OneIn(12) {
			m.Add(model.Clause{Lits: []model.Lit{cases[2].Not(), p ^ signs&1, q ^ signs>>1}})
		}
	}
}
