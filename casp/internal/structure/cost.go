package structure

import (
	"github.com/clingcon-go/clingcon-go/internal/exact"
	"github.com/clingcon-go/clingcon-go/model"
)

// open replaces the variables of an objective that only name a sum by its terms. Constants are left out. It also returns those sums.
func (s *Structure) open(objective []model.View) (costs []model.View, isOpened map[int]bool) {
	const mostWeight = 1 << 30
	isOpened = map[int]bool{}
	isCost := map[model.Var]bool{}
	for _, x := range objective {
		isCost[x.Var] = true
	}
	for pending := append([]model.View(nil), objective...); len(pending) > 0; {
		x := pending[len(pending)-1]
		if pending = pending[:len(pending)-1]; x.Coef == 0 {
			continue
		}
		at, factor := s.definition(x, isOpened)
		if at < 0 || s.isSlack(x.Var, s.Model.Constraints[at].Constraint.(model.Linear), isCost) || exact.Abs(x.Coef) > mostWeight {
			costs = append(costs, x.Var.Times(x.Coef))
			continue
		}
		isOpened[at] = true
		for _, y := range s.Model.Constraints[at].Constraint.(model.Linear).Terms {
			if y.Var != x.Var && exact.Abs(y.Coef) <= mostWeight {
				pending, isCost[y.Var] = append(pending, y.Var.Times(y.Coef*factor)), true
			}
		}
	}
	return costs, isOpened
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
		default:
			at, factor = i, -x.Coef*coef
		}
	}
	return at, factor
}

// isSlack reports whether v only takes up what the rest of a sum leaves, as a shortage does: its
// own bound then counts, or it shares that job with another cost.
func (s *Structure) isSlack(v model.Var, sum model.Linear, isCost map[model.Var]bool) bool {
	var own model.View
	var rest exact.Sum
	for _, x := range sum.Terms {
		if x.Var == v {
			own = x
		}
	}
	for _, x := range sum.Terms {
		lo, hi, _ := s.Model.Bounds(x)
		switch {
		case x.Var == v:
			rest.Add(hi)
		case isCost[x.Var] && s.Model.Domains[x.Var].Size() > 2 && (x.Coef > 0) != (own.Coef > 0) && len(s.Graph().Of(int32(x.Var))) <= 2:
			return true
		default:
			rest.Add(lo)
		}
	}
	return sum.Relation == model.AtMost && (len(sum.Terms) < 4 || rest.Compare(sum.Bound) < 0)
}
