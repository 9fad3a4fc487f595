package casp_test

import (
	"context"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/clingcon-go/clingcon-go/casp"
	"github.com/clingcon-go/clingcon-go/model"
)

func solveBest(t *testing.T, m *model.Model) (last casp.Solution, result casp.Result, ticks int64) {
	t.Helper()
	ctx, cancel := context.WithTimeout(t.Context(), hang)
	defer cancel()
	solver := casp.New(m, casp.DefaultOptions())
	result, err := solver.Solve(ctx, casp.Query{}, func(s casp.Solution) bool {
		last = s
		return true
	})
	if err != nil || ctx.Err() != nil {
		t.Fatal(err, ctx.Err())
	}
	counters := solver.Statistics().Counters
	return last, result, counters[slices.IndexFunc(counters, func(c casp.Counter) bool { return c.Name == "ticks" })].Value
}

func sum(relation model.Relation, bound int64, terms ...model.View) model.Linear {
	return model.Linear{Terms: terms, Relation: relation, Bound: bound}
}

func TestWideContradictions(t *testing.T) {
	for name, post := range map[string]func(m *model.Model, x, y, z model.Var){
		"odd and even": func(m *model.Model, x, y, z model.Var) {
			m.Add(sum(model.Equal, 0, x.View(), y.Times(-6)))
			m.Add(sum(model.Equal, 3, x.View(), z.Times(-4)))
		},
		"sums add up": func(m *model.Model, x, y, z model.Var) {
			m.Add(sum(model.AtMost, 0, x.View(), y.View(), z.Times(-1)))
			m.Add(sum(model.AtMost, -1, z.View(), y.View(), x.Times(-1)))
			m.Add(sum(model.AtMost, 0, y.Times(-1)))
		},
		"remainders": func(m *model.Model, x, _, _ model.Var) {
			a, b := m.NewInt(model.Interval(-9, 9)), m.NewInt(model.Interval(-14, 14))
			m.Add(model.Remainder{X: x.View(), Y: model.Const(10), Result: a.View()})
			m.Add(model.Remainder{X: x.View(), Y: model.Const(15), Result: b.View()})
			m.Add(sum(model.Equal, 2, a.View(), b.Times(-1)))
		},
		"a square's remainder": func(m *model.Model, x, y, _ model.Var) {
			m.Add(model.Product{X: x.View(), Y: x.View(), Result: y.View()})
			m.Add(model.Remainder{X: y.View(), Y: model.Const(4), Result: model.Const(2)})
		},
		"an odd product of neighbours": func(m *model.Model, x, y, z model.Var) {
			m.Add(model.Product{X: x.View(), Y: x.View(), Result: y.View()})
			m.Add(sum(model.Equal, 0, x.View(), y.View(), z.Times(-1)))
			m.Add(model.Remainder{X: z.View(), Y: model.Const(2), Result: model.Const(1)})
		},
		"two squares": func(m *model.Model, x, y, z model.Var) {
			a, b := m.NewInt(m.Domains[x]).View(), m.NewInt(m.Domains[x]).View()
			m.Add(model.Product{X: x.View(), Y: x.View(), Result: a})
			m.Add(model.Power{X: y.View(), Y: model.Const(2), Result: b})
			m.Add(sum(model.Equal, 3, a, b, z.Times(-4)))
		},
		"a product below its factor": func(m *model.Model, x, y, z model.Var) {
			m.Domains[x], m.Domains[y] = model.Interval(1, 1<<40), model.Interval(1, 1<<20)
			m.Add(model.Product{X: x.View(), Y: y.View(), Result: z.View()})
			m.Add(sum(model.AtMost, -1, z.View(), x.Times(-1)))
		},
	} {
		t.Run(name, func(t *testing.T) {
			m, all := model.New(), model.Interval(-model.MaxValue, model.MaxValue)
			post(m, m.NewInt(all), m.NewInt(all), m.NewInt(all))
			if _, result, _ := solveBest(t, m); result.Solutions > 0 || !result.Exhausted {
				t.Errorf("got %+v", result)
			}
		})
	}
}

// With a leg of 1 or 2 there is no right triangle, and bounds only creep towards showing it.
func TestSearchLeavesAValueThatCreeps(t *testing.T) {
	m := model.New()
	var sides, squares []model.View
	for range 3 {
		side, square := m.NewInt(model.Interval(1, 1<<30)).View(), m.NewInt(model.Interval(1, 1<<60)).View()
		m.Add(model.Product{X: side, Y: side, Result: square})
		sides, squares = append(sides, side), append(squares, square)
	}
	m.Add(sum(model.Equal, 0, squares[0], squares[1], squares[2].Neg()))
	m.Minimize(0, sides...)
	if best, result, _ := solveBest(t, m); !result.Exhausted || best.Costs[0] != 12 {
		t.Errorf("got %v and %+v", best.Costs, result)
	}
}

func TestWorkOnAChainIsLinear(t *testing.T) {
	work := func(n int) int64 {
		m, random := model.New(), rand.New(rand.NewPCG(1, 1))
		starts := make([]model.View, n+1)
		for _, i := range random.Perm(n + 1) {
			starts[i] = m.NewInt(model.Interval(0, 1<<20)).View()
		}
		for _, i := range random.Perm(n) {
			link := sum(model.AtMost, -2, starts[i], starts[i+1].Neg())
			if i%2 == 0 {
				link = sum(model.AtMost, 0, starts[i], m.NewInt(model.Interval(2, 9)).View(), starts[i+1].Neg())
			}
			m.Add(link)
		}
		m.Minimize(0, starts[n])
		best, _, ticks := solveBest(t, m)
		if best.Costs[0] != int64(2*n) {
			t.Errorf("%d links end at %v", n, best.Costs)
		}
		return ticks
	}
	if short, long := work(1000), work(10_000); long > 20*short {
		t.Errorf("ten times the links take %d ticks in place of %d", long, short)
	}
}

// Each decision on a chain of equations moves a bound of all that follow it.
func TestWorkOnAChainOfEquationsIsLinear(t *testing.T) {
	work := func(n int) int64 {
		m := model.New()
		x := m.NewInt(model.Interval(0, 1<<20)).View()
		for range n {
			gap, next := m.NewInt(model.Interval(1, 9)).View(), m.NewInt(model.Interval(0, 1<<20)).View()
			m.Add(sum(model.Equal, 0, x, gap, next.Neg()))
			x = next
		}
		_, _, ticks := solveBest(t, m)
		return ticks
	}
	if short, long := work(1500), work(6000); long > 6*short {
		t.Errorf("four times the links take %d ticks in place of %d", long, short)
	}
}

func TestLeastCostEndsTheSearch(t *testing.T) {
	m := model.New()
	m.Minimize(1, m.NewBool().View())
	m.Minimize(0, m.NewInt(model.Interval(-model.MaxValue, -model.MaxValue+5)).View())
	if best, result, _ := solveBest(t, m); !result.Exhausted || !slices.Equal(best.Costs, []int64{0, -model.MaxValue}) {
		t.Errorf("got %v and %+v", best.Costs, result)
	}
}
