package structure

import (
	"github.com/clingcon-go/clingcon-go/internal/exact"
	"github.com/clingcon-go/clingcon-go/model"
)

// open replaces the variables of an objective that only name a sum by its terms. Constants are left out.
func (s *Structure) open(objective []model.View) (costs []model.View) {
	const mostWeight = 1 << 30
	isOpened := map[int]bool{}
	for pending := append([]model.View(nil), objective...); len(pending) > 0; {
		x := pending[len(pending)-1]
		if pending = pending[:len(pending)-1]; x.Coef == 0 {
			continue
		}
		at, factor := s.definition(x, isOpened)
		if at < 0 || exact.Abs(x.Coef) > mostWeight {
			costs = append(costs, x.Var.Times(x.Coef))
			continue
		}
		isOpened[at] = true
		for _, y := range s.Model.Constraints[at].Constraint.(model.Linear).Terms {
			if y.Var != x.Var && exact.Abs(y.Coef) <= mostWeight {
				pending = append(pending, y.Var.Times(y.Coef*factor))
			}
		}
	}
	return costs
}

// definition returns the only sum that keeps a cost from falling, and what to multiply its other terms by, or -1.
func (s *Structure) definition(x model.View, isOpened map[int]bool) (at int, factor int64) {
	m := s.Model
	at = -1
	for _, node := range s.Graph().Of(int32(x.Var)) {
		i := int(node) - len(m.Domains)
		if isOpened[i] || i == at {
			continue
		}
		sum, isSum := m.Constraints[i].Constraint.(model.Linear)
		if !isSum || m.Domains[x.Var].Size() <= 2 {
			return -1, 0
		}
		var coef int64
		for _, y := range sum.Terms {
			if y.Var == x.Var {
				coef += y.Coef
			}
		}
		switch {
		case m.Constraints[i].If != model.True && len(sum.Terms) == 1, sum.Relation == model.AtMost && (coef > 0) == (x.Coef > 0):
		case at >= 0 || m.Constraints[i].If != model.True || sum.Relation == model.NotEqual || exact.Abs(coef) != 1:
			return -1, 0
		case sum.Relation == model.AtMost && len(sum.Terms) < 4: // such as a tardiness, whose own bound counts
			return -1, 0
		default:
			at, factor = i, -x.Coef*coef
		}
	}
	return at, factor
}
