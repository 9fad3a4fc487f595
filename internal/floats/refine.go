package floats

import (
	"context"
	"math"
	"slices"

	"github.com/clingcon-go/clingcon-go/internal/simplex"
	"github.com/clingcon-go/clingcon-go/model"
)

// Refine returns the best real values for the free floats of a solution, with its
// integers kept. It returns nil if it finds none that pass [System.Check].
func (s *System) Refine(ctx context.Context, a model.Assignment, values []float64) []float64 {
	return s.around(a, values).best(ctx, a)
}

func (p *program) best(ctx context.Context, a model.Assignment) []float64 {
	lp, status := p.solve(ctx, p.precision)
	if status != simplex.Optimal {
		return nil
	}
	if values := p.valuesIn(ctx, lp); values != nil && p.Check(a, values) == nil {
		return values
	}
	return nil
}

// A Proof is what the linear relaxation shows for all reals, in exact arithmetic.
type Proof struct {
	Infeasible bool
	// Least is a bound on the first goal, or -Inf.
	Least float64
}

// Prove solves the linear relaxation.
func (s *System) Prove(ctx context.Context, bounds Bounds) Proof {
	p, proof := s.relaxation(bounds), Proof{Least: math.Inf(-1)}
	if slices.ContainsFunc(p.columns, func(c interval) bool { return c.lo > c.hi }) {
		return Proof{Infeasible: true}
	}
	margins := []float64{0}
	if slices.ContainsFunc(p.rows, func(r Row) bool { return r.Relation == Below }) {
		// Rows that clash only because some are strict show that with a margin.
		margins = append(margins, max(s.precision, DefaultPrecision))
	}
	for _, margin := range margins {
		switch lp, status := p.solve(ctx, margin); {
		case status == simplex.Infeasible:
			least, strict := p.certify(ctx, lp, nil)
			if least != nil && (least.Sign() > 0 || least.Sign() == 0 && strict) {
				return Proof{Infeasible: true}
			}
		case status == simplex.Optimal && margin == 0 && len(s.goals) > 0:
			if least, _ := p.certify(ctx, lp, s.goals[:1]); least != nil {
				proof.Least = toFloat(least)
			}
		}
	}
	return proof
}

// Cost returns the value of the first goal, which is minimised.
func (s *System) Cost(values []float64) float64 { return s.goals[0].Coef * values[s.goals[0].X] }

// CostIsFree reports whether the first goal depends on free floats.
func (s *System) CostIsFree() bool { return s.vars[s.goals[0].X].slack > 0 }

// Gap returns the least improvement on a cost that counts.
func (s *System) Gap(cost float64) float64 {
	goal := &s.vars[s.goals[0].X]
	if goal.slack == 0 {
		return max(toFloat(goal.unit)/2, boundNoise*math.Abs(cost))
	}
	return s.precision * max(math.Abs(cost), min(s.reach(goal), 1))
}

// Meets reports whether no cost lies between a bound and this one.
func (s *System) Meets(cost, least float64) bool {
	const rounding = 1e-14
	goal := &s.vars[s.goals[0].X]
	if goal.slack > 0 {
		return cost-least <= relativeTolerance*math.Abs(cost)
	}
	return cost-least+rounding*math.Abs(cost) < toFloat(goal.unit)
}

// CostSteps returns the greatest cost of the model at which the first goal is at most cost.
func (s *System) CostSteps(cost float64) int64 {
	return saturated(floor(quo(exactly(cost), s.vars[s.goals[0].X].unit)))
}
