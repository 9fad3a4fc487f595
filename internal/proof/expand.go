package proof

import (
	"errors"
	"slices"

	"github.com/clingcon-go/clingcon-go/model"
)

// Expand returns the model that a proof speaks of. It has the variables and the constraints of
// m, under their numbers, and more of both. Each solution of m extends to one of it with the
// same costs. A constraint that was replaced by others is left as a clause that always holds.
func Expand(m *model.Model) (*model.Model, error) {
	if m.HasFloats() {
		return nil, errors.New("a proof cannot cover free floats")
	}
	e := &model.Model{Domains: slices.Clone(m.Domains), Constraints: slices.Clone(m.Constraints), Search: m.Search, Origins: m.Origins}
	if slices.ContainsFunc(m.Domains, model.Domain.Empty) {
		e.Objectives = m.Objectives
		return e, nil
	}
	e.Origins.Of = slices.Clone(m.Origins.Of)
	for i, p := range m.Constraints {
		first := len(e.Constraints)
		isReplaced, err := decompose(e, p)
		if err != nil {
			return nil, err
		}
		if isReplaced {
			e.Constraints[i] = model.Posted{Constraint: model.Clause{Lits: []model.Lit{model.True}}}
			e.Attribute(first, m.Origins.At(i))
		}
	}
	for _, level := range m.Levels() {
		e.Minimize(level.Priority, total(e, level.Terms))
	}
	return e, complete(e, m)
}

// total returns a view that equals a sum.
func total(e *model.Model, terms []model.View) model.View {
	if len(terms) == 1 {
		return terms[0]
	}
	var lo, hi int64
	for _, x := range terms {
		least, most, _ := e.Bounds(x)
		lo, hi = lo+least, hi+most
	}
	sum := e.NewInt(model.Interval(lo, hi)).View()
	e.Add(model.Linear{Terms: append(slices.Clip(terms), sum.Neg()), Relation: model.Equal})
	return sum
}

// decompose reports whether it has added constraints that take the place of p.
func decompose(e *model.Model, p model.Posted) (bool, error) {
	switch c := p.Constraint.(type) {
	case model.Regular:
		return true, unroll(e, p.If, c)
	case model.Xor:
		return chain(e, p, c.Lits), nil
	case model.Reachable:
		if p.If != model.True {
			guard(e, p.If, c)
		}
		return p.If != model.True, nil
	}
	return false, nil
}

// chain cuts a long parity into short ones.
func chain(e *model.Model, p model.Posted, lits []model.Lit) bool {
	longest := 3
	if p.Iff {
		longest--
	}
	if len(lits) <= longest {
		return false
	}
	for lits = slices.Clone(lits); len(lits) > longest; {
		both := e.NewBool()
		e.Add(model.Xor{Lits: []model.Lit{lits[0], lits[1], both.Not()}})
		lits = append(lits[2:], both)
	}
	p.Constraint = model.Xor{Lits: lits}
	e.Constraints = append(e.Constraints, p)
	return true
}

// guard states a graph that is empty unless a condition holds.
func guard(e *model.Model, condition model.Lit, c model.Reachable) {
	c.Nodes, c.Edges = slices.Clone(c.Nodes), slices.Clone(c.Edges)
	for i, n := range c.Nodes {
		c.Nodes[i] = model.Node{If: conjunction(e, n.If, condition), Root: conjunction(e, n.Root, condition)}
	}
	for i, edge := range c.Edges {
		c.Edges[i].If = conjunction(e, edge.If, condition)
	}
	e.Add(c)
}

// conjunction returns a literal that is true when all of lits are.
func conjunction(e *model.Model, lits ...model.Lit) model.Lit {
	switch len(lits) {
	case 0:
		return model.True
	case 1:
		return lits[0]
	}
	all := e.NewBool()
	e.Reify(all.Not(), model.Clause{Lits: negations(lits)})
	return all
}

func negations(lits []model.Lit) []model.Lit {
	negated := make([]model.Lit, len(lits))
	for i, l := range lits {
		negated[i] = l.Not()
	}
	return negated
}
