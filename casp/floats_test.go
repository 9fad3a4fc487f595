package casp_test

import (
	"context"
	"fmt"
	"math"
	"slices"
	"testing"

	"github.com/clingcon-go/clingcon-go/casp"
	"github.com/clingcon-go/clingcon-go/internal/test/modeltest"
	"github.com/clingcon-go/clingcon-go/model"
)

// A mixer draws a mixed model. Its floats and rows may be scaled, by powers of two so that the problem stays the same.
type mixer struct {
	*modeltest.Generator
	spread int
	units  []float64
}

func (g *mixer) scale() float64 { return math.Ldexp(1, g.IntN(2*g.spread+1)-g.spread) }

func (g *mixer) newFloat(lo, hi float64) model.Float {
	unit := g.scale()
	g.units = append(g.units, unit)
	return g.Model.NewFloat(lo/unit, hi/unit)
}

func (g *mixer) term(coef float64, x model.Float) model.FloatTerm {
	return model.FloatTerm{Coef: coef * g.units[x], X: x}
}

func (g *mixer) add(r model.Row) {
	// The tolerance is absolute, so a row is only scaled up.
	factor := max(1, g.scale())
	for i := range r.Sum.Floats {
		r.Sum.Floats[i].Coef *= factor
	}
	for i := range r.Sum.Ints {
		r.Sum.Ints[i].Coef *= factor
	}
	r.Bound *= factor
	g.Model.AddRow(r)
}

// switchedBy adds x <= M*open, with an M from enough to 1e10.
func (g *mixer) switchedBy(open model.Lit, enough float64, xs ...model.Float) {
	sum := model.FloatSum{Ints: []model.IntTerm{{Coef: -max(enough, math.Pow10(g.IntN(11))), X: open.View()}}}
	for _, x := range xs {
		sum.Floats = append(sum.Floats, g.term(1, x))
	}
	g.add(model.Row{Sum: sum})
}

func (g *mixer) sum(views []model.View) (sum model.FloatSum) {
	for range 1 + g.IntN(4) {
		sum.Floats = append(sum.Floats, g.term(float64(g.Between(-20, 20))/4, model.Float(g.IntN(len(g.units)))))
	}
	for range g.IntN(3) {
		sum.Ints = append(sum.Ints, model.IntTerm{Coef: float64(g.Between(-20, 20)) / 4, X: views[g.IntN(len(views))]})
	}
	return sum
}

func (g *mixer) anyProgram() {
	var views []model.View
	var lits []model.Lit
	for range 1 + g.IntN(3) {
		lits = append(lits, g.Model.NewBool())
		views = append(views, lits[len(lits)-1].View())
	}
	views = append(views, g.Model.NewInt(model.Interval(-1, 2)).View())
	for range 2 + g.IntN(4) {
		bound := func(sign int) float64 {
			return []float64{0, math.Inf(sign), float64(sign * g.IntN(30)), float64(sign * g.IntN(30))}[g.IntN(4)]
		}
		if x := g.newFloat(bound(-1), bound(1)); g.OneIn(2) {
			g.switchedBy(lits[g.IntN(len(lits))]^model.Lit(g.IntN(2)), 1, x)
		}
	}
	for range 1 + g.IntN(5) {
		r := model.Row{Sum: g.sum(views), Bound: float64(g.Between(-10, 30)), Relation: model.Relation(g.IntN(4) / 3)}
		if g.OneIn(4) {
			r.If = lits[g.IntN(len(lits))]
		}
		g.add(r)
	}
	g.Model.MinimizeFloat(0, g.sum(views))
}

// lotSizing plans items on their own, and returns the least cost by Wagner and Whitin's recursion.
func (g *mixer) lotSizing() (optimum float64) {
	var cost model.FloatSum
	for range 1 + g.IntN(4) {
		var demands, setups, prices []float64
		var stock []model.FloatTerm
		least := []float64{0}
		for t := range 6 + g.IntN(14) {
			demands, setups, prices = append(demands, float64(g.Between(1, 400))/4), append(setups, float64(g.Between(20, 400))), append(prices, float64(g.Between(1, 6)))
			made, kept, open := g.newFloat(0, math.Inf(1)), g.newFloat(0, math.Inf(1)), g.Model.NewBool()
			g.switchedBy(open, 2000, made)
			g.add(model.Row{Sum: model.FloatSum{Floats: append(stock, g.term(1, made), g.term(-1, kept))}, Relation: model.Equal, Bound: demands[t]})
			stock, cost.Floats = []model.FloatTerm{g.term(1, kept)}, append(cost.Floats, g.term(prices[t], made), g.term(1, kept))
			cost.Ints, least = append(cost.Ints, model.IntTerm{Coef: setups[t], X: open.View()}), append(least, math.Inf(1))
			for from := range t + 1 {
				own := least[from] + setups[from]
				for k := from; k <= t; k++ {
					own += demands[k] * (prices[from] + float64(k-from))
				}
				least[t+1] = min(least[t+1], own)
			}
		}
		optimum += least[len(least)-1]
	}
	g.Model.MinimizeFloat(0, cost)
	return optimum
}

// judgeMixed compares a result with the exact optimum, and reports whether it has a verdict.
func judgeMixed(t *testing.T, name string, m *model.Model, options casp.Options, want float64) bool {
	t.Helper()
	solver := casp.New(m, options)
	ctx, cancel := context.WithTimeout(t.Context(), hang)
	defer cancel()
	result, err := solver.Solve(ctx, casp.Query{}, nil)
	got := math.Inf(1)
	if result.Unbounded {
		got = math.Inf(-1)
	} else if result.Solutions > 0 {
		got = result.Last.FloatCosts[0]
	}
	gap, bounds := 1e-6*(1+min(math.Abs(want), math.MaxFloat32)), solver.Statistics().FloatBounds
	switch {
	case err != nil:
		t.Errorf("%s: %v", name, err)
	case got < want-100*gap || !result.Inexact && (got > want+gap || !result.Exhausted && !result.Unbounded):
		t.Errorf("%s: got %v, want %v, in %+v", name, got, want, result)
	case len(bounds) > 0 && bounds[0] > want+gap:
		t.Errorf("%s: it proved the bound %v, but the optimum is %v", name, bounds[0], want)
	}
	return !result.Inexact
}

func TestMixedModelsAgainstRationals(t *testing.T) {
	var doubted uint64
	first, end := modeltest.Seeds(1000)
	for seed := first; seed < end; seed++ {
		g := &mixer{Generator: modeltest.New(seed, 1), spread: int(seed%3) * 8}
		g.anyProgram()
		want := math.Inf(1)
		for _, a := range modeltest.Solutions(g.Model) {
			want = min(want, modeltest.LeastCost(g.Model, a, g.Model.Objectives[0].Sum))
		}
		if !judgeMixed(t, fmt.Sprint("seed ", seed), g.Model, randomOptions(g.Generator), want) {
			t.Logf("seed %d has no verdict", seed)
			doubted++
		}
	}
	if doubted > (end-first)/100 {
		t.Errorf("%d of %d have no verdict", doubted, end-first)
	}
}

func TestLotSizingWithLazyBigMs(t *testing.T) {
	for seed, end := modeltest.Seeds(30); seed < end; seed++ {
		g := &mixer{Generator: modeltest.New(seed, 1), spread: int(seed%3) * 5}
		want := g.lotSizing()
		if !judgeMixed(t, fmt.Sprint("seed ", seed), g.Model, casp.Options{Threads: 1 + int(seed%4)/3*2}, want) {
			t.Errorf("seed %d has no verdict", seed)
		}
	}
}

func TestFloatGoalsComeInOrder(t *testing.T) {
	m := model.New()
	x, y, n := m.NewFloat(0, 5), m.NewFloat(0, 5), m.NewInt(model.Interval(0, 9))
	only := func(coef float64, x model.Float) []model.FloatTerm { return []model.FloatTerm{{Coef: coef, X: x}} }
	m.AddRow(model.Row{Sum: model.FloatSum{Floats: append(only(1, x), only(1, y)...), Ints: []model.IntTerm{{Coef: 1, X: n.View()}}}, Bound: 7.5})
	m.MinimizeFloat(2, model.FloatSum{Floats: only(-1, x)})
	m.Minimize(1, n.Times(-1))
	m.MinimizeFloat(0, model.FloatSum{Floats: only(-1, y)})
	result, err := casp.New(m, casp.Options{}).Solve(t.Context(), casp.Query{}, nil)
	if err != nil || !result.Exhausted || !slices.EqualFunc(result.Last.FloatCosts, []float64{-5, -2, -0.5}, func(a, b float64) bool { return math.Abs(a-b) < 1e-8 }) {
		t.Errorf("got %+v, %v", result, err)
	}
}

func TestAGapEndsTheSearchWithoutAClaim(t *testing.T) {
	for _, options := range []casp.Options{{RelativeGap: 0.2}, {AbsoluteGap: 300}} {
		early := 0
		for seed := range uint64(6) {
			solver := casp.New(modeltest.NewMedium(seed, modeltest.Disguise{}).Model, options)
			result, err := solver.Solve(t.Context(), casp.Query{}, nil)
			if err != nil {
				t.Fatal(err)
			}
			if result.Exhausted {
				continue
			}
			early++
			cost, bound := float64(result.Last.Costs[0]), float64(solver.Statistics().LowerBounds[0])
			if result.Last.Optimal || cost-bound > options.AbsoluteGap+options.RelativeGap*math.Abs(cost) {
				t.Errorf("seed %d: got %+v with the bound %v", seed, result, bound)
			}
		}
		if early == 0 {
			t.Errorf("%+v ended no search", options)
		}
	}
}
