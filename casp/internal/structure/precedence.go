package structure

import (
	"github.com/clingcon-go/clingcon-go/internal/exact"
	"github.com/clingcon-go/clingcon-go/model"
)

// A Precedence says that If implies Before + Gap <= After.
type Precedence struct {
	Before, After model.View
	Gap           int64
	If            model.Lit
	// Constraint is the index of the sum.
	Constraint int
}

// Precedences returns those that sums of two variables with the coefficients 1
// and -1 state.
func (s *Structure) Precedences() []Precedence { return s.precedences.get(s.Model, findPrecedences) }

func findPrecedences(m *model.Model) (found []Precedence) {
	for i, p := range m.Constraints {
		c, ok := p.Constraint.(model.Linear)
		if !ok || len(c.Terms) != 2 || c.Relation == model.NotEqual {
			continue
		}
		x, y := c.Terms[0], c.Terms[1]
		var sum exact.Sum
		sum.Add(x.Offset)
		sum.Add(y.Offset)
		sum.AddProduct(c.Bound, -1)
		gap := sum.Saturated()
		if x.Coef == -1 {
			x, y = y, x
		}
		if x.Coef != 1 || y.Coef != -1 || x.Var == y.Var || exact.Abs(gap) >= model.MaxValue {
			continue
		}
		before, after := x.Var.View(), y.Var.View()
		found = append(found, Precedence{before, after, gap, p.If, i})
		if c.Relation == model.Equal {
			found = append(found, Precedence{after, before, -gap, p.If, i})
		} else if p.Iff {
			found = append(found, Precedence{after, before, 1 - gap, p.If.Not(), i})
		}
	}
	return found
}
