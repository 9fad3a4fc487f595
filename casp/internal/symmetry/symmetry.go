// Package symmetry finds variables that can trade places in every solution of a
// model, at the same costs. Of the solutions that are so alike, a search then
// needs only the least (Crawford et al., "Symmetry-Breaking Predicates for Search
// Problems", 1996). What the model itself does to break symmetry is part of its
// graph, so the two cannot clash.
package symmetry

import (
	"cmp"
	"slices"

	"github.com/clingcon-go/clingcon-go/casp/internal/kernel"
	"github.com/clingcon-go/clingcon-go/casp/internal/load"
	"github.com/clingcon-go/clingcon-go/casp/internal/propagator/linear"
	"github.com/clingcon-go/clingcon-go/internal/automorphism"
	"github.com/clingcon-go/clingcon-go/model"
)

// A Group is symmetries of one model. It never changes.
type Group struct {
	// Each generator has its moves in the order in which solutions are compared.
	generators []automorphism.Permutation
	// sign is -1 if greater values come first, as the model's search has it.
	sign int64
}

// comparisons is the most variables of a generator that are compared. Later ones seldom matter.
const comparisons = 30

// Find returns symmetries of a model without rules, or nil, and the ticks that
// it took, which are about the limit at most.
func Find(m *model.Model, limit int64) (g *Group, ticks int64) {
	drawn, ticks := draw(m, limit/2)
	if drawn == nil {
		return nil, ticks
	}
	order := searchOrder(m)
	found, more := automorphism.Generators(drawn, order, limit-ticks)
	if len(found) == 0 {
		return nil, ticks + more
	}
	rank := make([]int, len(m.Domains))
	for i, v := range order {
		rank[v] = i
	}
	g = &Group{sign: 1}
	for _, p := range found {
		p = slices.DeleteFunc(p, func(move automorphism.Move) bool { return int(move.From) >= len(m.Domains) })
		slices.SortFunc(p, func(a, b automorphism.Move) int { return cmp.Compare(rank[a.From], rank[b.From]) })
		g.generators = append(g.generators, p)
	}
	if b := m.Search.Branchings; len(b) > 0 && (b[0].Value == model.IndomainMax || b[0].Value == model.IndomainReverseSplit) {
		g.sign = -1
	}
	return g, ticks + more
}

// searchOrder lists the open variables, first those that the model branches on.
func searchOrder(m *model.Model) (order []int32) {
	listed := make([]bool, len(m.Domains))
	add := func(v model.Var) {
		if !listed[v] && m.Domains[v].Size() > 1 {
			listed[v], order = true, append(order, int32(v))
		}
	}
	for _, b := range m.Search.Branchings {
		for _, x := range b.Views {
			add(x.Var)
		}
	}
	for v := range m.Domains {
		add(model.Var(v))
	}
	return order
}

// Break leaves a kernel, at its root, only solutions that no generator makes less.
func (g *Group) Break(l *load.Loader) {
	s := l.S
	for _, p := range g.generators {
		tied, compared := kernel.True, map[automorphism.Move]bool{}
		for _, move := range p {
			if len(compared) == comparisons || s.Refuted() {
				break
			}
			if compared[automorphism.Move{From: move.To, To: move.From}] {
				continue
			}
			compared[move] = true
			difference := []model.View{model.Var(move.From).Times(g.sign), model.Var(move.To).Times(-g.sign)}
			atMost := func(bound int64) func() {
				return func() { linear.Post(&s.Poster, l.SumOf(difference), model.AtMost, bound) }
			}
			// Either the tie ends here, or it goes on.
			ends, goesOn := s.NewBool(), s.NewBool()
			s.AddClause(tied.Not(), ends, goesOn)
			s.Under(tied, atMost(0))
			s.Under(ends, atMost(-1))
			tied = goesOn
		}
	}
}

// Least turns a solution into one that is alike, and that [Group.Break] most likely leaves.
func (g *Group) Least(values model.Assignment) {
	const passes = 1000
	var moved []int64
	for pass, changed := 0, true; changed && pass < passes; pass++ {
		changed = false
		for _, p := range g.generators {
			first := slices.IndexFunc(p, func(m automorphism.Move) bool { return values[m.From] != values[m.To] })
			if first < 0 || g.sign*values[p[first].From] < g.sign*values[p[first].To] {
				continue
			}
			moved, changed = moved[:0], true
			for _, m := range p {
				moved = append(moved, values[m.To])
			}
			for i, m := range p {
				values[m.From] = moved[i]
			}
		}
	}
}
