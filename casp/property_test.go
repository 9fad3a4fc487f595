package casp_test

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"testing"
	"time"

	"github.com/clingcon-go/clingcon-go/casp"
	"github.com/clingcon-go/clingcon-go/internal/test/modeltest"
	"github.com/clingcon-go/clingcon-go/model"
)

// Random models grow in steps, and each step gets a random query under random
// options. Brute force knows the answer.
func TestQueriesAgainstBruteForce(t *testing.T) {
	for seed, end := modeltest.Seeds(4000); seed < end; seed++ {
		g := modeltest.New(seed, 1500)
		options := extremeAtTimes(g, randomOptions(g))
		solver := casp.New(g.Model, options)
		for step := range 1 + g.IntN(3) {
			grow(g)
			q := randomQuery(g)
			if err := judge(t, solver, g.Model, q); err != nil {
				t.Errorf("seed %d, step %d: %v\nquery %+v\noptions %+v\n%s", seed, step, err, q, options, modeltest.Describe(g.Model))
				break
			}
		}
	}
}

// A lasting solver keeps its tactics while the model grows little, and its cores while the assumptions do.
func TestSeriesOfQueriesAgainstBruteForce(t *testing.T) {
	for seed, end := modeltest.Seeds(600); seed < end; seed++ {
		g := modeltest.New(seed, 600)
		options := randomOptions(g)
		options.Incremental = true
		g.Constrain(1 + g.IntN(2))
		for range 20 {
			g.Model.Add(model.Clause{Lits: []model.Lit{model.True}})
		}
		solver, q := casp.New(g.Model, options), casp.Query{}
		for step := range 8 {
			if g.OneIn(1 + 2*step) {
				g.Model.Objectives = nil
				g.Objective()
			}
			if q.Assumptions = append(q.Assumptions, g.Lits(g.IntN(2))...); g.OneIn(4) {
				q.Assumptions = g.Lits(1)
			}
			g.Constrain(g.IntN(5) / 4)
			if err := judge(t, solver, g.Model, q); err != nil {
				t.Errorf("seed %d, step %d: %v\nquery %+v\noptions %+v\n%s", seed, step, err, q, options, modeltest.Describe(g.Model))
				break
			}
		}
	}
}

func grow(g *modeltest.Generator) {
	if g.OneIn(3) {
		g.Program(1 + g.IntN(4))
	}
	g.Constrain(g.IntN(3))
	for range g.IntN(3) {
		g.Objective()
	}
	if g.OneIn(2) {
		g.Hints()
	}
}

func randomOptions(g *modeltest.Generator) casp.Options {
	o := casp.DefaultOptions()
	if g.OneIn(2) {
		p := &o.Presolve
		for _, flag := range []*bool{
			&o.Probing, &o.RedundantNogoodCheck, &o.ExplicitBinaryOrder, &o.FlattenOptimization, &o.LearnNogoods,
			&p.Simplify, &p.HalfReify, &p.EqualityProcessing, &p.DontCarePropagation, &p.BreakSymmetries,
			&p.DistinctToInequalities, &p.DistinctToCard, &p.DistinctPigeon, &p.DistinctPermutation,
			&p.SortCoefficient, &p.SortDescendCoefficient, &p.SortDescendDomain,
		} {
			*flag = g.OneIn(2)
		}
		p.SplitSize, p.MaxNogoodsSize, p.DomainSize = []int64{-1, 3, 4}[g.IntN(3)], g.Between(0, 20), g.Between(-1, 20)
		o.TranslateConstraints, o.MinLitsPerVar, o.PropStrength = g.Between(0, 1)*g.Between(0, 200), g.Between(0, 4), 1+g.IntN(4)
	}
	o.FreeSearch, o.Incremental, o.Seed = g.OneIn(2), g.OneIn(3), g.Uint64N(3)
	o.Threads, o.Strategy = 1+g.IntN(8)/6*(1+g.IntN(3)), casp.Strategy(g.IntN(3))
	if o.Strategy == casp.Adaptive && g.OneIn(2) {
		o.Tactics = append(slices.DeleteFunc(casp.Tactics(), func(string) bool { return g.OneIn(2) }), "activity")
	}
	if g.OneIn(4) {
		return o
	}
	return casp.Restless(o, g.Uint64N(6))
}

// extremeAtTimes draws the values that only tiny domains can bear.
func extremeAtTimes(g *modeltest.Generator, o casp.Options) casp.Options {
	for _, limit := range []*int64{&o.TranslateConstraints, &o.MinLitsPerVar} {
		if g.OneIn(6) {
			*limit = -1
		}
	}
	if g.OneIn(8) {
		o.Presolve.SplitSize = 2
	}
	// The part of a split sum may span 2^60 values, of which it takes a few.
	if o.TranslateConstraints < 0 || o.MinLitsPerVar < 0 || o.PropStrength < 4 {
		o.Presolve.DomainSize = -1
	}
	return o
}

func randomQuery(g *modeltest.Generator) casp.Query {
	q := casp.Query{Mode: casp.Mode(max(0, g.IntN(8)-3)), IgnoreObjectives: g.OneIn(8), Candidates: g.Lits(g.IntN(4))}
	if g.OneIn(3) {
		q.Assumptions = g.Lits(g.IntN(4))
	}
	if g.OneIn(2) {
		q.Project = []model.Var{}
		for range g.IntN(4) {
			q.Project = append(q.Project, model.Var(g.IntN(len(g.Model.Domains))))
		}
	}
	if g.OneIn(5) {
		for range g.Model.Levels() {
			q.Bound = append(q.Bound, g.Number())
		}
	}
	return q
}

func costsOf(m *model.Model, a model.Assignment) (costs []int64) {
	for _, level := range m.Levels() {
		costs = append(costs, level.Cost(a))
	}
	return costs
}

func admitted(m *model.Model, assumptions []model.Lit, bound []int64) []model.Assignment {
	return slices.DeleteFunc(modeltest.Solutions(m), func(a model.Assignment) bool {
		return slices.ContainsFunc(assumptions, func(l model.Lit) bool { return !a.IsTrue(l) }) ||
			bound != nil && slices.Compare(costsOf(m, a), bound) > 0
	})
}

// hang only turns an endless search into a failure.
const hang = time.Minute

func judge(t *testing.T, solver *casp.Solver, m *model.Model, q casp.Query) error {
	want := admitted(m, q.Assumptions, q.Bound)
	minimizes := len(m.Objectives) > 0 && !q.IgnoreObjectives && q.Mode != casp.All
	var got []model.Assignment
	var last casp.Solution
	ctx, cancel := context.WithTimeout(t.Context(), hang)
	defer cancel()
	result, err := solver.Solve(ctx, q, func(s casp.Solution) bool {
		if last = s; s.Optimal == minimizes {
			got = append(got, s.Values)
		}
		return true
	})
	var fault *casp.Fault
	switch {
	case errors.As(err, &fault):
		return fmt.Errorf("%w\n%s", err, fault.Stack)
	case err != nil || ctx.Err() != nil:
		return errors.Join(err, ctx.Err())
	case result.Exhausted != (len(want) == 0 || minimizes || q.Mode != casp.Best) || (len(want) == 0) != (result.Solutions == 0):
		return fmt.Errorf("result %+v, but there are %d solutions", result, len(want))
	case len(want) == 0:
		if slices.ContainsFunc(result.Core, func(l model.Lit) bool { return !slices.Contains(q.Assumptions, l) }) || len(admitted(m, result.Core, q.Bound)) > 0 {
			return fmt.Errorf("%v is no core", result.Core)
		}
		return nil
	}
	if minimizes {
		optimum := costsOf(m, slices.MinFunc(want, func(a, b model.Assignment) int { return slices.Compare(costsOf(m, a), costsOf(m, b)) }))
		if bounds := solver.Statistics().LowerBounds; !slices.Equal(last.Costs, optimum) || slices.Compare(bounds, optimum) > 0 {
			return fmt.Errorf("costs %v and lower bounds %v, but the optimum is %v", last.Costs, bounds, optimum)
		}
		want = admitted(m, q.Assumptions, optimum)
	}
	return compareListings(q, got, want)
}

func compareListings(q casp.Query, got, want []model.Assignment) error {
	switch q.Mode {
	case casp.Brave, casp.Cautious:
		for _, l := range q.Candidates {
			shows := func(a model.Assignment) bool { return a.IsTrue(l) == (q.Mode == casp.Brave) }
			if slices.ContainsFunc(got, shows) != slices.ContainsFunc(want, shows) || len(got) == 0 {
				return fmt.Errorf("the solutions %v are wrong about the literal %d", got, l)
			}
		}
	case casp.All, casp.AllOptimal:
		got, want = projected(got, q.Project), slices.CompactFunc(projected(want, q.Project), slices.Equal)
		if !slices.EqualFunc(got, want, slices.Equal) {
			return fmt.Errorf("got %d solutions, want %d", len(got), len(want))
		}
	}
	return nil
}

func projected(solutions []model.Assignment, vars []model.Var) []model.Assignment {
	solutions = slices.Clone(solutions)
	for i := 0; vars != nil && i < len(solutions); i++ {
		var part model.Assignment
		for _, v := range vars {
			part = append(part, solutions[i][v])
		}
		solutions[i] = part
	}
	slices.SortFunc(solutions, slices.Compare)
	return solutions
}
