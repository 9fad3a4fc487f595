package presolve_test

import (
	"fmt"
	"maps"
	"slices"
	"testing"

	"github.com/clingcon-go/clingcon-go/internal/test/modeltest"
	"github.com/clingcon-go/clingcon-go/model"
	"github.com/clingcon-go/clingcon-go/model/presolve"
)

func TestRunForBestKeepsTheLeastCosts(t *testing.T) {
	counts := map[string]int64{}
	for seed, end := modeltest.Seeds(2500); seed < end; seed++ {
		g := modeltest.New(seed, 200)
		m := g.Model
		g.Constrain(g.IntN(2))
		compute(g)
		if g.OneIn(3) {
			g.Idioms(1)
		}
		if g.OneIn(3) {
			g.Objective()
		}
		if g.OneIn(3) {
			g.Hints()
		}
		var frozen []model.Var
		for range g.IntN(3) {
			frozen = append(frozen, model.Var(g.IntN(len(m.Domains))))
		}
		r, err := presolve.RunForBest(t.Context(), m, defaults, frozen)
		if err != nil || r.Model.Validate() != nil {
			t.Fatalf("seed %d: %v, or an invalid model", seed, err)
		}
		want, got := leastCosts{}, leastCosts{}
		solutions(m, func(a model.Assignment) { want.note(frozen, a, costsOf(m, a)) })
		solutions(r.Model, func(a model.Assignment) {
			costs := costsOf(r.Model, a)
			if a = r.Restore(a); m.Check(a) != nil || !slices.Equal(costs, costsOf(m, a)) {
				t.Fatalf("seed %d: the restored %v is wrong\n%s", seed, a, modeltest.Describe(m))
			}
			got.note(frozen, a, costs)
		})
		if !maps.EqualFunc(got, want, slices.Equal) {
			t.Fatalf("seed %d: got the costs %v, want %v\n%s", seed, got, want, modeltest.Describe(m))
		}
		for name, count := range r.Counters() {
			counts[name] += count
		}
	}
	for _, name := range []string{"dominatedVariables", "resolvedVariables", "subsumedClauses", "globalsRewritten"} {
		if counts[name] == 0 {
			t.Errorf("no model had %s", name)
		}
	}
}

// leastCosts has those of each combination of values.
type leastCosts map[string][]int64

func (l leastCosts) note(frozen []model.Var, a model.Assignment, costs []int64) {
	key := ""
	for _, v := range frozen {
		key += fmt.Sprint(a[v], " ")
	}
	if old, known := l[key]; !known || slices.Compare(costs, old) < 0 {
		l[key] = costs
	}
}

func costsOf(m *model.Model, a model.Assignment) (costs []int64) {
	for _, level := range m.Levels() {
		costs = append(costs, level.Cost(a))
	}
	return costs
}

// compute adds clauses, and variables that are computed from one another up to a cost.
func compute(g *modeltest.Generator) {
	m := g.Model
	lits := []model.Lit{m.NewBool(), m.NewBool(), m.NewBool(), m.NewBool()}
	values := []model.View{m.NewInt(model.Interval(0, 2)).View()}
	lit := func() model.Lit { return lits[g.IntN(len(lits))] ^ model.Lit(g.IntN(2)) }
	value := func() model.View {
		if g.OneIn(3) {
			return lit().View()
		}
		x := values[g.IntN(len(values))]
		return []model.View{x, x, x.Neg()}[g.IntN(3)]
	}
	for range g.IntN(5) {
		result := func() model.View {
			return m.NewInt(model.Interval(g.Between(-5, 0), g.Between(1, 5))).Times(1 - 2*g.Int64N(2))
		}
		switch x, y := value(), value(); g.IntN(4) {
		case 0:
			values = append(values, result())
			m.Add(equal(0, x, y, values[len(values)-1].Neg()))
		case 1:
			values = append(values, result())
			m.Add(model.Maximum{Args: []model.View{x, y}, Result: values[len(values)-1]})
		case 2:
			lits = append(lits, m.NewBool())
			m.Reify(lits[len(lits)-1], atMost(g.Between(0, 2), x, y))
		default:
			either := clause(lit(), lit())
			lits = append(lits, m.NewBool())
			m.Reify(lits[len(lits)-1].Not(), either)
		}
	}
	for range g.IntN(6) {
		m.Add(clause([]model.Lit{lit(), lit(), lit()}[g.IntN(2):]...))
	}
	if g.OneIn(2) {
		m.Imply(lit(), atMost(g.Between(0, 2), value(), value()))
	}
	m.Minimize(g.IntN(2), values[len(values)-1], value())
}

func TestDominanceSeesThroughTheCost(t *testing.T) {
	m := model.New()
	x, total := ints(m, 3, 0, 9), m.NewInt(model.Interval(0, 27))
	m.Add(equal(0, append(views(x), total.Times(-1))...))
	m.Add(atMost(-4, x[0].Times(-1), x[1].Times(-2)))
	m.Minimize(0, total.View())
	r, err := presolve.RunForBest(t.Context(), m, defaults, nil)
	if err != nil {
		t.Fatal(err)
	}
	expect(t, "domain", r.Model.Domains[x[2]], model.Interval(0, 0))
}
