package cp

import (
	"context"
	"errors"
	"fmt"
	"iter"
	"slices"
)

// Changes returns the number of xs whose values differ from those in a solution.
func Changes[T Operand](from *Solution, xs ...T) (count Int) {
	for _, x := range mapped(xs, toInt) {
		o := new(operands)
		isSame := o.equals(o.view(x), int64(from.Int(x)))
		count = count.plus(intOf(*o, isSame.Not().View()))
	}
	return count
}

// Diverse yields solutions that each differ from all earlier ones in at least so many of xs. If
// there are objectives, each is the best of those. The model stays as it is.
//
// The results end when there is no further solution. If ctx ends before that, the last one
// has the status [Unknown], and no solution.
func Diverse[T Operand](ctx context.Context, m *Model, xs []T, distance int, options ...SolveOption) iter.Seq2[Result, error] {
	if distance < 1 {
		return failure(fmt.Errorf("the distance is %d: give 1 or more", distance))
	}
	return m.series(ctx, options, func(last *Solution) Bool { return Ge(Changes(last, xs...), distance) })
}

// Pareto yields the Pareto front of the objectives, which then all count alike: a solution for each
// combination of values that no other solution beats in one objective without losing in
// another. They come from the best in the first objective on, and end as those of [Diverse] do.
// A result is sure to be on the front if its status is [Optimal].
func (m *Model) Pareto(ctx context.Context, options ...SolveOption) iter.Seq2[Result, error] {
	goals := m.goals
	if len(goals) == 0 || slices.ContainsFunc(goals, func(g goal) bool { return !g.sum.IsEmpty() }) {
		return failure(errors.New("a Pareto front needs objectives, and all of them integers"))
	}
	return m.series(ctx, options, func(last *Solution) Bool {
		return Or(mapped(goals, func(g goal) Bool { return Lt(g.cost, last.Int(g.cost)) })...)
	})
}

// series solves a copy again and again, and after each solution requires something more.
func (m *Model) series(ctx context.Context, options []SolveOption, next func(last *Solution) Bool) iter.Seq2[Result, error] {
	return func(yield func(Result, error) bool) {
		for c := m.Copy(); ; {
			r, err := c.Solve(ctx, options...)
			if r.Status == Infeasible || !yield(r, err) || err != nil || r.Solution == nil {
				return
			}
			c.Add(next(r.Solution))
		}
	}
}

func failure(err error) iter.Seq2[Result, error] {
	return func(yield func(Result, error) bool) { yield(Result{}, err) }
}
