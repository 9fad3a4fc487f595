package tactic

import (
	"github.com/clingcon-go/clingcon-go/casp/internal/kernel"
	"github.com/clingcon-go/clingcon-go/casp/internal/search"
	"github.com/clingcon-go/clingcon-go/model"
)

// A Goal is one stage of a query: to find a solution, and perhaps to minimise
// one priority of the objectives.
type Goal struct {
	Assumptions []model.Lit
	// Bound, unless nil, is the lexicographically greatest costs allowed.
	Bound []int64
	// Optima are the proven costs of the leading priorities.
	Optima []int64
	// Minimize asks for the optimum of the next priority.
	Minimize bool
	// FromHint asks that the first solution be the model's warm start, or one near it.
	FromHint bool
	// Disposable kernels were all loaded alike and serve no later query, so they
	// may keep for good what holds only under the assumptions.
	Disposable bool
	// Final means that disposable kernels serve no later stage either, so they
	// may lose every solution that is no better than the best.
	Final bool
}

// IsPlain reports whether any solution of the model serves the goal.
func (g *Goal) IsPlain() bool { return len(g.Assumptions)+len(g.Bound)+len(g.Optima) == 0 }

// Premises returns the facts to assume in r for the goal: first one for each
// assumption, then those that bound the costs.
func (g *Goal) Premises(r *search.Searcher) []kernel.Fact {
	s := r.S
	s.Backtrack(0)
	var facts []kernel.Fact
	for _, l := range g.Assumptions {
		facts = append(facts, s.FactOf(r.Lit(l)))
	}
	for i, optimum := range g.Optima {
		facts = append(facts, s.Leq(r.Objectives[i].Total, r.Objectives[i].Admitting(optimum)))
	}
	if r.Floats != nil && g.Minimize {
		r.Floats.Aim(len(g.Optima))
	} else if r.Floats != nil {
		r.Floats.Aim(-1)
	}
	if len(g.Bound) == 0 {
		return facts
	}
	// A guard says that the priorities so far have used up their bounds.
	guard := s.NewBool()
	facts = append(facts, kernel.Holds(guard))
	for i, bound := range g.Bound {
		total, next := r.Objectives[i].Total, s.NewBool()
		bound = min(max(bound, -model.MaxValue-1), model.MaxValue+1)
		s.AddClause(guard.Not(), s.AtMost(total, bound))
		s.AddClause(guard.Not(), s.AtMost(total, bound-1), next)
		guard = next
	}
	return facts
}

// Core returns the assumptions that refuted the last dive of r, whose own
// assumptions began with the premises.
func (g *Goal) Core(r *search.Searcher) []model.Lit {
	var core []model.Lit
	for _, member := range r.Core() {
		if member.Index < len(g.Assumptions) {
			core = append(core, g.Assumptions[member.Index])
		}
	}
	return core
}
