package modeltest

import (
	"slices"

	"github.com/clingcon-go/clingcon-go/model"
)

// A Kind is a way to draw one type of constraint.
type Kind struct {
	Name string
	Draw func(g *Generator) model.Constraint
}

// Kinds returns a row for every type of constraint.
func Kinds() []Kind { return slices.Concat(primitives, globals) }

var primitives = []Kind{
	{"clause", func(g *Generator) model.Constraint { return model.Clause{Lits: g.Lits(g.IntN(5))} }},
	{"xor", func(g *Generator) model.Constraint { return model.Xor{Lits: g.Lits(g.IntN(6))} }},
	{"linear", func(g *Generator) model.Constraint { return g.linear(g.Views(g.IntN(5))) }},
	{"difference", func(g *Generator) model.Constraint {
		return model.Linear{Terms: []model.View{g.View(), g.View().Neg()}, Relation: model.Relation(g.IntN(3)), Bound: g.Between(-2, 2)}
	}},
	{"pseudo-Boolean", func(g *Generator) model.Constraint {
		terms := g.Views(g.IntN(3))
		for _, l := range g.Lits(g.IntN(16)) {
			terms = append(terms, l.View())
		}
		return g.linear(terms)
	}},
	{"tight sum", func(g *Generator) model.Constraint {
		c := model.Linear{Relation: model.Relation(g.IntN(3))}
		for range 1 + g.IntN(4) {
			x := g.View()
			if g.OneIn(2) {
				x = g.Lit().View()
			}
			// The bound is a value of the sum, which a random one seldom is.
			coef, d := g.Between(-12, 12), g.Model.Domains[x.Var]
			c.Terms, c.Bound = append(c.Terms, x.Var.Times(coef)), c.Bound+coef*(d[g.IntN(len(d))].Hi%(1<<50))
		}
		return c
	}},
	{"member", func(g *Generator) model.Constraint { return model.Member{X: g.View(), Set: g.Domain(-4, 6)} }},
	{"maximum", func(g *Generator) model.Constraint { return model.Maximum{Args: g.Views(g.IntN(5)), Result: g.View()} }},
	{"product", func(g *Generator) model.Constraint {
		return model.Product{X: g.View(), Y: g.View(), Result: g.ViewIn(-9, 12)}
	}},
	{"quotient", func(g *Generator) model.Constraint {
		return model.Quotient{X: g.ViewIn(-9, 12), Y: g.View(), Result: g.View()}
	}},
	{"remainder", func(g *Generator) model.Constraint {
		return model.Remainder{X: g.ViewIn(-9, 12), Y: g.View(), Result: g.View()}
	}},
	{"power", func(g *Generator) model.Constraint {
		return model.Power{X: g.View(), Y: g.ViewIn(-2, 4), Result: g.ViewIn(-9, 12)}
	}},
	{"element", func(g *Generator) model.Constraint {
		return model.Element{Index: g.ViewIn(-1, 4), Result: g.View(), Array: g.Views(g.IntN(5))}
	}},
	{"constant element", func(g *Generator) model.Constraint {
		array := make([]model.View, g.IntN(9))
		for i := range array {
			array[i] = model.Const(g.Number())
		}
		return model.Element{Index: g.ViewIn(-1, 8), Array: array, Result: g.View()}
	}},
	{"acyclic", func(g *Generator) model.Constraint {
		edges := make([]model.Edge, g.IntN(9))
		for i := range edges {
			edges[i] = model.Edge{From: g.Int32N(4), To: g.Int32N(4), If: g.Lit()}
		}
		return model.Acyclic{Edges: edges}
	}},
}

func (g *Generator) linear(terms []model.View) model.Linear {
	for i, x := range terms {
		if x.Coef == 1 && x.Offset == 0 {
			terms[i].Coef = g.Number()
		}
	}
	return model.Linear{Terms: terms, Relation: model.Relation(g.IntN(5) / 2), Bound: g.Number()}
}

// Constrain posts n constraints of any kind.
func (g *Generator) Constrain(n int) {
	kinds := Kinds()
	for range n {
		if g.OneIn(2) {
			g.Post(primitives[g.IntN(len(primitives))].Draw(g))
		} else {
			g.Post(kinds[g.IntN(len(kinds))].Draw(g))
		}
	}
}

// Program adds up to so many atoms, and rules that derive them.
func (g *Generator) Program(atoms int) {
	var fresh []model.Var
	for ; len(fresh) < atoms && g.room >= 2; g.room /= 2 {
		fresh = append(fresh, g.Model.NewAtom())
	}
	g.booleans = append(g.booleans, fresh...)
	for range 2 * len(fresh) {
		r := model.Rule{Choice: g.OneIn(4), Body: g.Lits(g.IntN(4))}
		for range 1 + g.IntN(5)/3 {
			r.Head = append(r.Head, fresh[g.IntN(len(fresh))])
		}
		if g.OneIn(4) {
			r.Weights, r.Bound = make([]int64, len(r.Body)), g.Between(0, 4)
			for i := range r.Weights {
				r.Weights[i] = g.Between(0, 3)
			}
		}
		g.Model.Rules = append(g.Model.Rules, r)
	}
}

// Objective adds a sum to minimise, unless it would be too large.
func (g *Generator) Objective() {
	m := g.Model
	terms := g.Views(g.IntN(4))
	for _, l := range g.Lits(g.IntN(4)) {
		terms = append(terms, l.Times(g.Number()))
	}
	if m.Minimize(g.IntN(2), terms...); m.Validate() != nil {
		m.Objectives = m.Objectives[:len(m.Objectives)-1]
	}
}

// Hints adds search hints of every sort.
func (g *Generator) Hints() {
	s := &g.Model.Search
	s.Branchings = append(s.Branchings, model.Branching{
		Views:    g.Views(g.IntN(6)),
		Variable: model.VariableChoice(g.IntN(int(model.LargestSmallest) + 1)),
		Value:    model.ValueChoice(g.IntN(int(model.OutdomainRandom) + 1)),
	})
	if b := &s.Branchings[len(s.Branchings)-1]; g.OneIn(4) {
		b.Views = nil
		for range g.IntN(3) {
			b.Sets = append(b.Sets, model.Set{Values: []int64{-1, 0, 4}, Has: g.Lits(3)})
		}
	}
	s.WarmStart = append(s.WarmStart, model.Suggestion{X: g.View(), Value: g.Number()})
	s.Restart = model.Restart{Kind: model.RestartKind(g.IntN(int(model.RestartLuby) + 1)), Scale: g.Between(1, 3), Base: 1.5}
	if g.OneIn(3) {
		s.Relaxation = model.Relaxation{Views: g.Views(g.IntN(4)), KeepPercent: g.IntN(101)}
	}
}
