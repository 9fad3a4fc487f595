// Package modeltest makes small random models and solves them by brute force,
// for the tests that compare the solver with the definitions.
package modeltest

import (
	"fmt"
	"math/rand/v2"
	"strings"

	"github.com/clingcon-go/clingcon-go/model"
)

// A Generator draws the parts of one model. It reuses variables, so that
// constraints share and repeat them, and keeps the search space small.
type Generator struct {
	*rand.Rand
	Model *model.Model
	// room is by how much the number of assignments may still grow.
	room     uint64
	integers []model.Var
	booleans []model.Var
	// huge tells that values near 2^62 are drawn too.
	huge bool
}

// New returns a generator of a model with about so many assignments at most.
func New(seed, assignments uint64) *Generator {
	g := &Generator{Rand: rand.New(rand.NewPCG(seed, 1)), Model: model.New(), room: assignments}
	g.huge = g.OneIn(6)
	return g
}

// IsHuge reports whether the model may have numbers near 2^62.
func (g *Generator) IsHuge() bool { return g.huge }

// OneIn is true once in n times.
func (g *Generator) OneIn(n int) bool { return g.IntN(n) == 0 }

// Between returns a number from lo to hi.
func (g *Generator) Between(lo, hi int64) int64 { return lo + g.Int64N(hi-lo+1) }

// Number returns a small number or, in some models, at times a huge one.
func (g *Generator) Number() int64 {
	if g.huge && g.OneIn(3) {
		return (1<<g.Between(29, 62) - g.Between(0, 2)) * (1 - 2*g.Between(0, 1))
	}
	return g.Between(-4, 6)
}

// Domain returns a few values, mostly from lo to hi, perhaps with holes.
func (g *Generator) Domain(lo, hi int64) model.Domain {
	if g.OneIn(2) {
		first := g.Between(lo, (lo+hi)/2)
		return model.Interval(first, g.Between(min(first+1, hi), hi))
	}
	values := make([]int64, g.Between(1, 5))
	for i := range values {
		if values[i] = g.Between(lo, hi); g.OneIn(8) {
			values[i] = g.Number()
		}
	}
	return model.Values(values...)
}

// Lit returns a literal, which may be constant.
func (g *Generator) Lit() model.Lit {
	l := model.True
	switch {
	case g.OneIn(12):
	case g.room >= 2 && (len(g.booleans) == 0 || g.OneIn(2)):
		g.room /= 2
		l = g.Model.NewBool()
		g.booleans = append(g.booleans, l.Var())
	case len(g.booleans) > 0:
		l = g.booleans[g.IntN(len(g.booleans))].Lit()
	}
	return l ^ model.Lit(g.IntN(2))
}

// Lits returns n literals.
func (g *Generator) Lits(n int) []model.Lit {
	lits := make([]model.Lit, n)
	for i := range lits {
		lits[i] = g.Lit()
	}
	return lits
}

// ViewIn returns a view whose values lie mostly, but not surely, from lo to hi.
func (g *Generator) ViewIn(lo, hi int64) model.View {
	var x model.View
	switch d := g.Domain(lo, hi); {
	case g.OneIn(10):
		return model.Const(g.Between(lo, hi))
	case g.IntN(10) == 0:
		x = g.Lit().View()
	case g.room >= d.Size() && (len(g.integers) == 0 || !g.OneIn(4)):
		g.room /= d.Size()
		g.integers = append(g.integers, g.Model.NewInt(d))
		x = g.integers[len(g.integers)-1].View()
	case len(g.integers) > 0:
		x = g.integers[g.IntN(len(g.integers))].View()
	default:
		return model.Const(g.Between(lo, hi))
	}
	if g.OneIn(5) {
		scaled := model.View{Var: x.Var, Coef: g.Number(), Offset: g.Number()}
		if _, _, fits := g.Model.Bounds(scaled); fits {
			return scaled
		}
	}
	return x
}

// ViewsIn returns n views, as [Generator.ViewIn] does.
func (g *Generator) ViewsIn(n int, lo, hi int64) []model.View {
	views := make([]model.View, n)
	for i := range views {
		views[i] = g.ViewIn(lo, hi)
	}
	return views
}

// View returns a view with values around zero.
func (g *Generator) View() model.View { return g.ViewIn(-4, 6) }

// Views returns n views with values around zero.
func (g *Generator) Views(n int) []model.View { return g.ViewsIn(n, -4, 6) }

// Post adds c as it is, half reified or, if it can be, fully reified.
func (g *Generator) Post(c model.Constraint) {
	reifiable, ok := c.(model.Reifiable)
	switch {
	case g.OneIn(3):
		g.Model.Imply(g.Lit(), c)
	case ok && g.OneIn(2):
		g.Model.Reify(g.Lit(), reifiable)
	default:
		g.Model.Add(c)
	}
}

// Describe prints a model for a failure message.
func Describe(m *model.Model) string {
	var text strings.Builder
	fmt.Fprintf(&text, "domains %v\n", m.Domains)
	for _, p := range m.Constraints {
		fmt.Fprintf(&text, "if %d, iff %t: %T%+v\n", p.If, p.Iff, p.Constraint, p.Constraint)
	}
	fmt.Fprintf(&text, "atoms %v\nrules %+v\nobjectives %+v\nsearch %+v", m.Atoms, m.Rules, m.Objectives, m.Search)
	return text.String()
}
