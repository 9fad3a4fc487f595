package casp_test

import (
	"slices"
	"testing"

	"github.com/clingcon-go/clingcon-go/casp"
	"github.com/clingcon-go/clingcon-go/internal/test/modeltest"
	"github.com/clingcon-go/clingcon-go/model"
)

func firstSolution(t *testing.T, m *model.Model, options casp.Options, q casp.Query) model.Assignment {
	t.Helper()
	result, err := casp.New(m, options).Solve(t.Context(), q, func(casp.Solution) bool { return false })
	if err != nil || result.Solutions != 1 {
		t.Fatalf("got %+v and %v, want one solution", result, err)
	}
	return result.Last.Values
}

// hintAt hints at some values of a solution, or all, and returns a test for them.
func hintAt(g *modeltest.Generator, solution model.Assignment) (isKept func(model.Assignment) bool) {
	var hint []model.Suggestion
	complete := g.OneIn(2)
	for v, value := range solution {
		if complete || g.OneIn(2) {
			hint = append(hint, model.Suggestion{X: model.Var(v).View(), Value: value})
		}
	}
	g.Model.Search.WarmStart = hint
	return func(a model.Assignment) bool {
		return !slices.ContainsFunc(hint, func(s model.Suggestion) bool { return a.Value(s.X) != s.Value })
	}
}

func TestAFeasibleHintComesFirst(t *testing.T) {
	for seed, end := modeltest.Seeds(1500); seed < end; seed++ {
		g := modeltest.New(seed, 1500)
		options := randomOptions(g)
		grow(g)
		q := randomQuery(g)
		solutions := admitted(g.Model, q.Assumptions, q.Bound)
		if len(solutions) == 0 {
			continue
		}
		isKept := hintAt(g, solutions[g.IntN(len(solutions))])
		if first := firstSolution(t, g.Model, options, q); !isKept(first) {
			t.Errorf("seed %d: got %v for the hint %v", seed, first, g.Model.Search.WarmStart)
		}
		if err := judge(t, casp.New(g.Model, options), g.Model, q); err != nil {
			t.Errorf("seed %d: %v", seed, err)
		}
	}
}

func TestAPlantedHintComesFirst(t *testing.T) {
	for seed, end := modeltest.Seeds(30); seed < end; seed++ {
		p := modeltest.Plant(seed)
		isKept := hintAt(p.Generator, p.Solution)
		options := casp.DefaultOptions()
		options.FreeSearch, options.Seed, options.Threads = seed%2 == 0, seed, 1+int(seed%5)
		if !isKept(firstSolution(t, p.Model, options, casp.Query{})) {
			t.Errorf("seed %d: the first solution is not the hint", seed)
		}
	}
}

// To keep the first value, as a greedy repair would, is to lose all others.
func TestAnInfeasibleHintIsRepairedNearby(t *testing.T) {
	const length, wrong = 200, 2
	m := model.New()
	var last model.View
	for i := range int64(length) {
		x := m.NewInt(model.Interval(0, 1000)).View()
		if i > 0 {
			m.Add(model.Linear{Terms: []model.View{last, x.Neg()}, Bound: -1})
		}
		m.Search.WarmStart, last = append(m.Search.WarmStart, model.Suggestion{X: x, Value: 2 * i}), x
	}
	m.Search.WarmStart[0].Value, m.Search.WarmStart[length/2].Value = 700, -5
	for seed := range uint64(4) {
		options := casp.DefaultOptions()
		options.FreeSearch, options.Seed, options.Threads = true, seed, 1+int(seed)
		first := firstSolution(t, m, options, casp.Query{})
		lost := slices.DeleteFunc(slices.Clone(m.Search.WarmStart), func(s model.Suggestion) bool { return first.Value(s.X) == s.Value })
		if len(lost) > 2*wrong {
			t.Errorf("seed %d: it changed %d values, of which %d were wrong", seed, len(lost), wrong)
		}
	}
}
