package unbounded

import (
	"math"
	"slices"

	"github.com/clingcon-go/clingcon-go/model"
)

// A cone is the directions in which any solution of a model can move for ever, as a model over floats.
type cone struct {
	*model.Model
	// heading has the float for each integer that lacks a bound.
	heading map[model.Var]model.Float
}

// HasRay reports whether the first objective can fall for ever from any solution, as integers
// grow beyond the cut. solve returns the floats of a solution of a model, or nil.
func (u *Variables) HasRay(solve func(*model.Model) []float64) bool {
	levels := u.m.Levels()
	if len(levels) == 0 || u.lossy || len(u.Names()) == 0 {
		return false
	}
	c := u.cone()
	cost := c.along(wholeSum(levels[0]))
	if cost.IsEmpty() {
		return false
	}
	c.AddRow(model.Row{Sum: cost, Bound: -1})
	ray := solve(c.Model)
	// A miss within the tolerance would grow along the ray.
	return ray != nil && !slices.ContainsFunc(c.Rows, func(r model.Row) bool { return !r.Holds(model.Assignment{1}, ray, 0) })
}

func (u *Variables) cone() cone {
	c := cone{model.New(), map[model.Var]model.Float{}}
	sides := func(below, above bool) model.Float {
		r := model.FloatRange{}
		if below {
			r.Lo = math.Inf(-1)
		}
		if above {
			r.Hi = math.Inf(1)
		}
		return c.NewFloat(r.Lo, r.Hi)
	}
	for _, r := range u.m.Floats {
		sides(math.IsInf(r.Lo, 0), math.IsInf(r.Hi, 0))
	}
	for x := range model.Var(len(u.m.Domains)) {
		if v := u.open[x]; v.isOpen() {
			c.heading[x] = sides(v.below, v.above)
		}
	}
	for _, r := range u.m.Rows {
		c.keep(r.Sum, r.Relation, r.If, r.Iff)
	}
	for _, p := range u.m.Constraints {
		if sum, ok := p.Constraint.(model.Linear); ok {
			c.keep(wholeSum(model.Objective{Terms: sum.Terms}), sum.Relation, p.If, p.Iff)
			continue
		}
		member, isMember := p.Constraint.(model.Member)
		model.Scope(p.Constraint, func(x model.View) {
			if u.varies(x) {
				r := &c.Floats[c.heading[x.Var]]
				if !isMember || p.Iff || x != x.Var.View() || !member.Set.Contains(-model.MaxValue) {
					r.Lo = 0
				}
				if !isMember || p.Iff || x != x.Var.View() || !member.Set.Contains(model.MaxValue) {
					r.Hi = 0
				}
			}
		})
	}
	return c
}

// along returns how fast a sum changes along a direction.
func (c cone) along(sum model.FloatSum) model.FloatSum {
	rate := model.FloatSum{Floats: slices.Clone(sum.Floats)}
	for _, t := range sum.Ints {
		if x, ok := c.heading[t.X.Var]; ok && t.X.Coef != 0 {
			rate.Floats = append(rate.Floats, model.FloatTerm{Coef: t.Coef * float64(t.X.Coef), X: x})
		}
	}
	return rate
}

// keep has a constraint stay as true as it is.
func (c cone) keep(sum model.FloatSum, relation model.Relation, condition model.Lit, iff bool) {
	r := model.Row{Sum: c.along(sum)}
	if iff && condition != model.True || relation == model.Equal || relation == model.NotEqual {
		r.Relation = model.Equal
	}
	if !r.Sum.IsEmpty() {
		c.AddRow(r)
	}
}
