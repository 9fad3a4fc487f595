package structure

import (
	"cmp"
	"slices"

	"github.com/clingcon-go/clingcon-go/internal/exact"
	"github.com/clingcon-go/clingcon-go/model"
)

// A Choice is that X has a value. A literal l is the choice of 1 for l.View().
type Choice struct {
	X     model.View
	Value int64
}

// A Group is choices of which at most one is made or, if Exact, just one.
type Group struct {
	Choices []Choice
	Exact   bool
	// Constraint is the index of the one that says so.
	Constraint int
}

// maxChoices bounds the choices that one global constraint is spelt out into.
const maxChoices = 1 << 18

// AtMostOnes returns the groups that sums of Booleans state, and those of the
// views that could take one value in a distinct constraint, an inverse or a
// circuit. That a variable has one value goes without saying.
func (s *Structure) AtMostOnes() []Group { return s.atMostOnes.get(s.Model, findGroups) }

func findGroups(m *model.Model) (groups []Group) {
	for i, p := range m.Constraints {
		if p.If != model.True {
			continue
		}
		first := len(groups)
		switch c := p.Constraint.(type) {
		case model.Linear:
			if g, ok := groupOfSum(m, c); ok {
				groups = append(groups, g)
			}
		case model.Distinct:
			groups = append(groups, groupsByValue(m, c.Views, c.Except)...)
		case model.Inverse:
			groups = append(groups, groupsByValue(m, c.Forward, nil)...)
		case model.Circuit:
			groups = append(groups, groupsByValue(m, c.Next, nil)...)
		}
		for k := first; k < len(groups); k++ {
			groups[k].Constraint = i
		}
	}
	return groups
}

// groupOfSum reads a sum of Booleans with the coefficients 1 and -1.
func groupOfSum(m *model.Model, c model.Linear) (Group, bool) {
	var least exact.Sum
	for _, x := range c.Terms {
		if d := m.Domains[x.Var]; exact.Abs(x.Coef) != 1 || d.Empty() || d.Min() != 0 || d.Max() != 1 {
			return Group{}, false
		}
		least.Add(x.Offset)
		least.Add(min(x.Coef, 0))
	}
	// One term may be above its least value or, in an equation, below its greatest.
	raised, most := true, least
	least.Add(1)
	most.Add(int64(len(c.Terms) - 1))
	switch {
	case c.Relation == model.NotEqual || len(c.Terms) < 2:
		return Group{}, false
	case least.Compare(c.Bound) == 0:
	case c.Relation == model.Equal && most.Compare(c.Bound) == 0:
		raised = false
	default:
		return Group{}, false
	}
	g := Group{Choices: make([]Choice, len(c.Terms)), Exact: c.Relation == model.Equal}
	for i, x := range c.Terms {
		if g.Choices[i].X = x.Var.View(); (x.Coef > 0) == raised {
			g.Choices[i].Value = 1
		}
	}
	return g, true
}

func groupsByValue(m *model.Model, views []model.View, except model.Domain) (groups []Group) {
	var all []Choice
	excused := false
	for _, x := range views {
		d := m.Domains[x.Var]
		if x.Coef == 0 {
			d = model.Interval(0, 0)
		}
		if d.Size() > uint64(maxChoices-len(all)) {
			return nil
		}
		for _, r := range d {
			for v := r.Lo; v <= r.Hi; v++ {
				if value := x.Coef*v + x.Offset; except.Contains(value) {
					excused = true
				} else {
					all = append(all, Choice{x, value})
				}
			}
		}
	}
	slices.SortStableFunc(all, func(a, b Choice) int { return cmp.Compare(a.Value, b.Value) })
	for first, i := 0, 1; i <= len(all); i++ {
		if i == len(all) || all[i].Value != all[first].Value {
			groups, first = append(groups, Group{Choices: all[first:i:i]}), i
		}
	}
	for i := range groups {
		groups[i].Exact = !excused && len(groups) == len(views)
	}
	return groups
}
