package local

import (
	"cmp"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/clingcon-go/clingcon-go/casp/internal/structure"
	"github.com/clingcon-go/clingcon-go/internal/test/modeltest"
	"github.com/clingcon-go/clingcon-go/model"
)

func newWalker(t *testing.T, m *model.Model, costs []model.View) *Walker {
	t.Helper()
	network := New(structure.Of(m), costs)
	if network == nil {
		t.Fatal("the model has no network")
	}
	return NewWalker(network, rand.New(rand.NewPCG(1, 2)))
}

// The walker may miss a solution, but with small numbers it must find nothing else.
func TestWalksAgainstBruteForce(t *testing.T) {
	solvable, solved := 0, 0
	for seed, end := modeltest.Seeds(5000); seed < end; seed++ {
		g := modeltest.New(seed, 2000)
		g.Constrain(1 + g.IntN(3))
		g.Idioms(g.IntN(2))
		if g.OneIn(2) {
			g.Hints()
		}
		m := g.Model
		network := New(structure.Of(m), nil)
		if network == nil {
			continue
		}
		w := NewWalker(network, g.Rand)
		found := w.Walk(50_000)
		if g.IsHuge() {
			continue
		}
		if err := m.Check(w.Values()[:len(m.Domains)]); (err == nil) != found {
			t.Fatalf("seed %d: the walk returns %v at %v, and the check %v\n%s", seed, found, w.Values(), err, modeltest.Describe(m))
		}
		if found {
			solved++
		}
		if found || len(modeltest.Solutions(m)) > 0 {
			solvable++
		}
	}
	if solved == 0 || 100*solved < 97*solvable {
		t.Errorf("it solved %d of %d models", solved, solvable)
	}
}

func TestQueensAreSwappedIntoPlace(t *testing.T) {
	const n = 200
	m := model.New()
	var columns, rising, falling model.Distinct
	for row := range int64(n) {
		x := m.NewInt(model.Interval(1, n)).View()
		columns.Views, rising.Views, falling.Views = append(columns.Views, x), append(rising.Views, x.Plus(row)), append(falling.Views, x.Plus(-row))
	}
	m.Add(columns)
	m.Add(rising)
	m.Add(falling)
	w := newWalker(t, m, nil)
	if !w.Walk(styleTicks) {
		t.Fatal("no solution")
	}
	if err := m.Check(w.Values()); err != nil {
		t.Error(err)
	}
}

func TestCapsLeadToTheOptimum(t *testing.T) {
	m := model.New()
	load, costs := model.Linear{Bound: 10}, []model.View{}
	for _, item := range []struct{ weight, value int64 }{{5, 10}, {4, 40}, {6, 30}, {3, 50}} {
		taken := m.NewBool()
		load.Terms, costs = append(load.Terms, taken.Times(item.weight)), append(costs, taken.Times(-item.value))
	}
	m.Add(load)
	w, best := newWalker(t, m, costs), int64(1)
	for w.Cap(best-1) && w.Walk(w.Ticks()+100_000) {
		if err := m.Check(w.Values()[:len(m.Domains)]); err != nil || w.Cost() >= best {
			t.Fatalf("after the cost %d comes %d: %v", best, w.Cost(), err)
		}
		best = w.Cost()
	}
	if best != -90 {
		t.Errorf("the least cost is %d, want -90", best)
	}
}

func TestOnlyDecisionsAreFree(t *testing.T) {
	m := model.New()
	sum, isThree, either := m.NewInt(model.Interval(0, 18)), m.NewBool(), m.NewBool()
	x, y, isSmall := m.NewInt(model.Interval(0, 9)), m.NewInt(model.Interval(0, 9)), m.NewBool()
	m.Search.Branchings = []model.Branching{{Views: []model.View{x.View(), y.View()}}}
	m.Add(model.Linear{Terms: []model.View{x.View(), y.View(), sum.Times(-1)}, Relation: model.Equal})
	m.Reify(isThree, model.Linear{Terms: []model.View{sum.View()}, Relation: model.Equal, Bound: 3})
	m.Imply(isSmall, model.Linear{Terms: []model.View{x.View()}, Bound: 2})
	m.Add(model.Clause{Lits: []model.Lit{either.Not(), isThree, isSmall}})
	m.Add(model.Clause{Lits: []model.Lit{either}})
	wantFree(t, m, x, y)
}

func wantFree(t *testing.T, m *model.Model, want ...model.Var) {
	t.Helper()
	var got []model.Var
	for v, definer := range New(structure.Of(m), nil).definer {
		if v > 0 && definer == free {
			got = append(got, model.Var(v))
		}
	}
	if !slices.Equal(got, want) {
		t.Errorf("the free variables are %v, want %v", got, want)
	}
}

func TestLookupsCompute(t *testing.T) {
	m := model.New()
	newInt := func(hi int64) model.View { return m.NewInt(model.Interval(0, hi)).View() }
	constants := func(values ...int64) (array []model.View) {
		for _, v := range values {
			array = append(array, model.Const(v))
		}
		return array
	}
	far, weight, size, place, cell, entry, x, y := newInt(9), newInt(9), newInt(9), newInt(1), newInt(3), newInt(9), newInt(1), newInt(1)
	m.Search.Branchings = []model.Branching{{Views: []model.View{x, y}}}
	m.Add(model.Table{Views: []model.View{x, far, y}, Rows: [][]int64{{0, 4, 0}, {0, 7, 1}, {1, 4, 0}, {1, 2, 1}}})
	m.Add(model.Table{Views: []model.View{y, weight, size}, Rows: [][]int64{{0, 3, 5}, {1, 8, 5}}})
	m.Add(model.Element{Index: place, Array: []model.View{x, y}, Result: model.Const(1)})
	m.Add(model.Element{Index: cell, Array: constants(0, 0, 1, 1), Result: x})
	m.Add(model.Element{Index: cell, Array: constants(0, 1, 0, 1), Result: y})
	m.Add(model.Element{Index: cell, Array: constants(5, 6, 7, 8), Result: entry})
	m.Add(model.Linear{Terms: []model.View{far, entry}, Bound: 10})
	wantFree(t, m, x.Var, y.Var)
	w := newWalker(t, m, nil)
	if !w.Walk(10_000) {
		t.Fatal("no solution")
	}
	if err := m.Check(w.Values()); err != nil {
		t.Error(err)
	}
}

func TestAnnealingAgainstBruteForce(t *testing.T) {
	improvable, optimal := 0, 0
	for seed, end := modeltest.Seeds(600); seed < end; seed++ {
		g := modeltest.New(seed, 1000)
		g.Constrain(1 + g.IntN(3))
		g.Idioms(g.IntN(2))
		g.Objective()
		g.Hints()
		m := g.Model
		if len(m.Objectives) == 0 {
			continue
		}
		objective, solutions := m.Levels()[0], modeltest.Solutions(m)
		network := New(structure.Of(m), objective.Terms)
		if network == nil || len(solutions) == 0 || g.IsHuge() {
			continue
		}
		slices.SortFunc(solutions, func(a, b model.Assignment) int { return cmp.Compare(objective.Cost(a), objective.Cost(b)) })
		worst := solutions[len(solutions)-1]
		a := NewAnnealer(network, g.Rand)
		a.Reheat(worst)
		found := a.Anneal(100_000, objective.Cost(worst))
		if found != nil && (m.Check(found[:len(worst)]) != nil || objective.Cost(found) >= objective.Cost(worst)) {
			t.Fatalf("seed %d: %v is no better solution than %v\n%s", seed, found, worst, modeltest.Describe(m))
		}
		if least := objective.Cost(solutions[0]); least < objective.Cost(worst) {
			improvable++
			optimal += int(truth(found != nil && objective.Cost(found) == least))
		}
	}
	if optimal == 0 || 10*optimal < 9*improvable {
		t.Errorf("it found the optimum of %d of %d models", optimal, improvable)
	}
}

func TestConditionalResultsAndPenaltiesAreComputed(t *testing.T) {
	m := model.New()
	x, result, penalty := m.NewInt(model.Interval(0, 9)), m.NewInt(model.Interval(0, 20)), m.NewInt(model.Interval(0, 20))
	isSmall := m.NewBool()
	m.Search.Branchings = []model.Branching{{Views: []model.View{x.View()}}}
	m.Reify(isSmall, model.Linear{Terms: []model.View{x.View()}, Bound: 2})
	m.Imply(isSmall, model.Linear{Terms: []model.View{result.View()}, Relation: model.Equal, Bound: 20})
	m.Imply(isSmall.Not(), model.Linear{Terms: []model.View{result.View(), x.Times(-2)}, Relation: model.Equal})
	m.Add(model.Linear{Terms: []model.View{result.View(), penalty.Times(-1)}, Bound: 11})
	m.Add(model.Linear{Terms: []model.View{result.Times(-1), penalty.Times(-1)}, Bound: -11})
	w := newWalker(t, m, []model.View{penalty.View()})
	for value, want := range []int64{9, 9, 9, 5, 3, 1, 1, 3, 5, 7} {
		w.apply(change{x, int64(value)})
		if w.commit(); w.Cost() != want || len(w.violated) > 0 {
			t.Errorf("at %d the penalty is %d with %d violations, want %d", value, w.Cost(), len(w.violated), want)
		}
	}
}
