package local

import (
	"slices"

	"github.com/clingcon-go/clingcon-go/model"
	"math/rand/v2"
)

// A Scorer rates one assignment of some given variables after another, in time for what differs.
// It computes the other variables as far as it can, and leaves the rest at their least.
type Scorer struct {
	*Walker
	given []model.Var
	// origins has the constraint behind each node.
	origins []int
}

// NewScorer returns one for some constraints of a model, by their indices, and a sum of costs.
// It leaves out those that are too large.
func NewScorer(m *model.Model, constraints []int, costs []model.View, given []model.Var) *Scorer {
	n, s := &Network{domains: slices.Clone(m.Domains), tallies: make([][]tally, len(m.Domains)+1)}, new(Scorer)
	for _, i := range constraints {
		for n.add(m.Constraints[i]); len(s.origins) < len(n.nodes); {
			s.origins = append(s.origins, i)
		}
	}
	n.addCost(costs)
	n.tallies = append(n.tallies, make([][]tally, max(0, len(n.domains)-len(n.tallies)))...)
	n.link()
	s.given = slices.DeleteFunc(slices.Clone(given), func(v model.Var) bool { return len(n.uses[v])+len(n.tallies[v]) == 0 && v != n.cost.Var })
	n.orient(s.given, nil)
	n.findTriggers()
	n.findCells()
	s.Walker = NewWalker(n, nil)
	return s
}

// Score moves to the given values, and returns the violation there, where 1 is a usual one.
func (s *Scorer) Score(values model.Assignment) (violation float64) {
	for _, v := range s.given {
		if values[v] != s.values[v] {
			s.set(v, s.nearest(v, values[v]))
		}
	}
	s.ticks += int64(len(s.given))
	s.settle()
	s.commit()
	for _, i := range s.violated {
		violation += s.units[i] * float64(s.gauges[i].violation)
	}
	return violation
}

// Violated returns the constraints that are.
func (s *Scorer) Violated() (constraints []int) {
	for _, i := range s.violated {
		if int(i) < len(s.origins) {
			constraints = append(constraints, s.origins[i])
		}
	}
	return constraints
}

// Culprit draws a variable that is not computed and has a part in a violation, or returns 0.
func (s *Scorer) Culprit(random *rand.Rand) model.Var {
	if len(s.violated) == 0 {
		return 0
	}
	c := &s.nodes[s.violated[random.IntN(len(s.violated))]]
	for range 4 * (len(c.terms) + 4) {
		if len(c.terms) == 0 {
			break
		}
		switch x := c.terms[random.IntN(len(c.terms))]; {
		case s.isFixed(x) || x.Var == c.output || c.kind == bucket && s.values.Value(x) != c.constant:
		case s.definer[x.Var] == free:
			return x.Var
		default:
			c = &s.nodes[s.definer[x.Var]]
		}
	}
	return 0
}
