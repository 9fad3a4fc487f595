// Package subproblem presolves a model again, under the bounds that a kernel has
// reached within a neighbourhood.
package subproblem

import (
	"context"
	"slices"

	"github.com/clingcon-go/clingcon-go/casp/internal/load"
	"github.com/clingcon-go/clingcon-go/casp/internal/structure"
	"github.com/clingcon-go/clingcon-go/model"
	"github.com/clingcon-go/clingcon-go/model/presolve"
)

// A Subproblem is what is left of a model.
type Subproblem struct {
	// Model has the same objectives, with the same least costs.
	Model *model.Model
	// Effort is the ticks that making it took.
	Effort int64

	presolved *presolve.Result
	// numbers has the variable that stands for each of the whole model before
	// presolve. Where that is 0, values has its only value.
	numbers []model.Var
	values  model.Assignment
}

// Admits reports whether a model can have subproblems. An atom that a kernel
// holds true is no constant, for it still needs support.
func Admits(known *structure.Structure) bool {
	m := known.Model
	return known.Program == nil && len(m.Rules)+len(m.Atoms) == 0 && m.Search.OnRestart.IsEmpty()
}

// A Recipe tells what a subproblem has beyond the bounds of a kernel.
type Recipe struct {
	Presolve presolve.Options
	// Constraints are over the variables of the whole model.
	Constraints []model.Posted
	// Hint, unless nil, has the values to try first.
	Hint model.Assignment
}

// A Delegate makes and solves the subproblem of a kernel that it knows, for about
// so many ticks more than that takes to set up.
type Delegate func(recipe Recipe, ticks int64) Verdict

// A Verdict is what a [Delegate] found.
type Verdict struct {
	// Best is a solution of the whole model, or nil.
	Best model.Assignment
	// Exhausted tells that the subproblem has none that is better.
	Exhausted bool
	Ticks     int64
}

// The ticks for an operand that is only looked at, and for one that is presolved.
const scanTicks, presolveTicks = 2, 40

// New returns the subproblem of the present bounds of l's kernel, which must be at a fixpoint.
func New(ctx context.Context, l *load.Loader, recipe Recipe) (*Subproblem, error) {
	c := newCutter(l)
	for _, i := range c.touched(l.Structure) {
		c.add(l.Model.Constraints[i])
	}
	for _, p := range recipe.Constraints {
		c.add(p)
	}
	for _, o := range l.Model.Objectives {
		c.part.Minimize(o.Priority, c.views(o.Terms)...)
	}
	c.addHints(l.Model.Search, recipe.Hint)
	presolved, err := presolve.RunForBest(ctx, c.part, recipe.Presolve, nil)
	if err != nil {
		return nil, err
	}
	return &Subproblem{presolved.Model, c.effort, presolved, c.numbers, c.values}, nil
}

// Restore turns a solution of the subproblem into one of the whole model.
func (s *Subproblem) Restore(solution model.Assignment) model.Assignment {
	part, whole := s.presolved.Restore(slices.Clone(solution)), slices.Clone(s.values)
	for v, number := range s.numbers {
		if number != 0 {
			whole[v] = part[number]
		}
	}
	return whole
}
