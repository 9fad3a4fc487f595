package neighbourhood

import (
	"github.com/clingcon-go/clingcon-go/casp/internal/search"
	"github.com/clingcon-go/clingcon-go/casp/internal/structure"
	"github.com/clingcon-go/clingcon-go/casp/internal/subproblem"
	"github.com/clingcon-go/clingcon-go/model"
)

// Delegating makes r hand each neighbourhood over as a model of its own. That
// costs a presolve and a load, and buys larger neighbourhoods: conflicts are
// cheaper there, and cores and the linear relaxation take part.
func (r *Search) Delegating(delegate subproblem.Delegate, ticks int64) *Search {
	r.delegate, r.delegated = delegate, ticks
	return r
}

// handOver is [Search.explore] by way of the delegate.
func (r *Search) handOver(hood Neighbourhood, ceiling int64) (outcome search.Outcome, reward float64) {
	recipe := subproblem.Recipe{Hint: r.current.Values, Constraints: r.Board.Ceilings(ceiling)}
	for _, p := range hood.Precedences {
		recipe.Constraints = append(recipe.Constraints, model.Posted{Constraint: asSum(p)})
	}
	verdict := r.delegate(recipe, r.delegated*int64(1+r.barren/20))
	r.S.Spend(verdict.Ticks)
	if outcome = search.Paused; verdict.Exhausted {
		outcome = search.Refuted
	}
	if verdict.Best == nil {
		return outcome, 0
	}
	if found := r.Confirm(verdict.Best); found != nil {
		r.current = found
		reward = r.submit("presolved " + hood.Name)
	}
	return outcome, min(reward, 1)
}

func asSum(p structure.Precedence) model.Linear {
	return model.Linear{Terms: []model.View{p.Before, p.After.Neg()}, Bound: -p.Gap}
}
