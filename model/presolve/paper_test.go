package presolve_test

import (
	"testing"

	"github.com/clingcon-go/clingcon-go/model"
	"github.com/clingcon-go/clingcon-go/model/presolve"
)

// The examples of section 3.4 of the paper.

func TestChainOfEqualities(t *testing.T) {
	m := model.New()
	v := ints(m, 7, -1<<12, 1<<12)
	a, b, d, f, g := v[0], v[1], v[3], v[5], v[6]
	for i := range 5 {
		m.Add(equal(0, v[i].View(), v[i+1].Times(-2)))
	}
	m.Add(atMost(0, a.View(), d.Times(14), f.Times(-3), b.View(), g.View()))

	r := run(t, m, presolve.Options{EqualityProcessing: true}, v...)
	// With a = 32f, this is 101a <= -32g divided by 32.
	expect(t, "a", r.View(a), f.Times(32))
	expectConstraints(t, r, always(atMost(0, f.Times(101), g.View())))
	expect(t, "D(f)", r.Model.Domains[f], model.Interval(-1<<7, 1<<7))
	expect(t, "D(g)", r.Model.Domains[g], model.Interval(-1<<12, 1<<12))
	expectCount(t, r, "variablesRemoved", 5)

	expectCount(t, run(t, m, presolve.Options{Simplify: true}, v...), "variablesRemoved", 0)
}

func threeDistinct(hi int64) (*model.Model, []model.Var) {
	m := model.New()
	v := ints(m, 3, 1, hi)
	m.Add(model.Distinct{Views: views(v)})
	return m, v
}

// clausesOverAtoms returns the plain clauses of m, each as the constraints
// that its literals stand for.
func clausesOverAtoms(m *model.Model) (clauses [][]model.Constraint) {
	meaning := map[model.Lit]model.Constraint{}
	for _, c := range m.Constraints {
		if c.Iff {
			meaning[c.If] = c.Constraint
		} else if clause, ok := c.Constraint.(model.Clause); ok {
			var atoms []model.Constraint
			for _, l := range clause.Lits {
				if l != model.False {
					atoms = append(atoms, meaning[l])
				}
			}
			clauses = append(clauses, atoms)
		}
	}
	return clauses
}

func TestPigeonHoleConstraints(t *testing.T) {
	m, v := threeDistinct(10)
	r := run(t, m, presolve.Options{DistinctPigeon: true})
	expect(t, "clauses", clausesOverAtoms(r.Model), [][]model.Constraint{
		{atMost(-3, v[0].Times(-1)), atMost(-3, v[1].Times(-1)), atMost(-3, v[2].Times(-1))},
		{atMost(8, v[0].View()), atMost(8, v[1].View()), atMost(8, v[2].View())},
	})
}

func TestPermutationConstraints(t *testing.T) {
	m, v := threeDistinct(3)
	var want [][]model.Constraint
	for d := int64(1); d <= 3; d++ {
		want = append(want, []model.Constraint{equal(d, v[0].View()), equal(d, v[1].View()), equal(d, v[2].View())})
	}
	expect(t, "clauses", clausesOverAtoms(run(t, m, presolve.Options{DistinctPermutation: true}).Model), want)

	m, _ = threeDistinct(4)
	expectCount(t, run(t, m, presolve.Options{DistinctPermutation: true}), "permutationConstraints", 0)
}

func TestDistinctAsInequalities(t *testing.T) {
	m, v := threeDistinct(3)
	m.Imply(m.NewBool(), model.Distinct{Views: []model.View{v[0].View(), v[1].View().Plus(1), v[2].Times(2)}, Except: model.Values(2)})
	r := run(t, m, presolve.Options{DistinctToInequalities: true})
	expectCount(t, r, "constraintsRemoved", 2)
	expectCount(t, r, "disequalities", 6)
	checkEquivalent(t, m, r, everything(m))
}

func TestCardinalityConstraintsShareTheirAtoms(t *testing.T) {
	m, v := threeDistinct(4)
	m.Add(model.Distinct{Views: []model.View{v[0].Times(1000), v[1].Times(1000)}})
	r := run(t, m, presolve.Options{DistinctToCard: true}, v...)
	expectCount(t, r, "constraintsRemoved", 2)
	expectCount(t, r, "cardinalityConstraints", 8)
	expectCount(t, r, "variablesAdded", 12)
	checkEquivalent(t, m, r, v)
}

func TestSplitting(t *testing.T) {
	m := model.New()
	x, z, w := m.NewInt(model.Values(0, 1)), m.NewInt(model.Values(0, 1)), m.NewInt(model.Values(0, 1))
	m.Add(atMost(2100, w.Times(2000), x.Times(42), z.Times(1337)))
	y := model.Var(len(m.Domains))
	options := presolve.Options{SplitSize: 2, SortDescendCoefficient: true, BreakSymmetries: true, DomainSize: 4}

	r := run(t, m, options)
	expectConstraints(t, r, always(atMost(2100, w.Times(2000), y.View())), always(equal(0, z.Times(1337), x.Times(42), y.Times(-1))))
	expect(t, "D(y) by domain propagation", r.Model.Domains[y], model.Values(0, 42, 1337, 1379))

	options.DomainSize, options.BreakSymmetries = 3, false
	r = run(t, m, options)
	expectConstraints(t, r, always(atMost(2100, w.Times(2000), y.View())), always(atMost(0, z.Times(1337), x.Times(42), y.Times(-1))))
	expect(t, "D(y) by bounds", r.Model.Domains[y], model.Interval(0, 1379))

	options.MaxNogoodsSize = 4
	expectConstraints(t, run(t, m, options), m.Constraints...)
}

func TestSplittingIsRecursive(t *testing.T) {
	m := model.New()
	m.Add(atMost(100, views(ints(m, 40, 0, 9))...))
	for _, c := range run(t, m, presolve.Options{SplitSize: 3}).Model.Constraints {
		if n := len(c.Constraint.(model.Linear).Terms); n > 3 {
			t.Errorf("a sum of %d terms is left", n)
		}
	}
}

// The term that sorts first stays in the sum, and the other two are split off.
func TestSorting(t *testing.T) {
	m := model.New()
	small, medium, large := m.NewInt(model.Interval(0, 2)).Times(5), m.NewInt(model.Interval(0, 3)).Times(9), m.NewInt(model.Interval(0, 4)).Times(2)
	m.Add(atMost(20, large, small, medium))
	for _, test := range []struct {
		options presolve.Options
		first   model.View
	}{
		{presolve.Options{}, small},
		{presolve.Options{SortDescendDomain: true}, large},
		{presolve.Options{SortCoefficient: true}, large},
		{presolve.Options{SortCoefficient: true, SortDescendCoefficient: true}, medium},
	} {
		test.options.SplitSize = 2
		expect(t, "first term", run(t, m, test.options).Model.Constraints[0].Constraint.(model.Linear).Terms[0], test.first)
	}
}

// This is the program of Table 2, with x - y > 7 for x > 7: the atom of a
// constraint on one variable is an order literal, and better left as one.
func TestDontCareAtom(t *testing.T) {
	m := model.New()
	a, x, y, c := m.NewAtom(), m.NewInt(model.Interval(1, 10)), m.NewInt(model.Interval(0, 1)), m.NewBool()
	greater := atMost(-8, x.Times(-1), y.View())
	m.Reify(c, greater)
	m.Rules = []model.Rule{{Head: []model.Var{a}, Choice: true}, {Body: []model.Lit{a.Lit(), c.Not()}}}

	r := run(t, m, presolve.Options{DontCarePropagation: true}, a, x, y)
	// The new atom is true exactly when a is, so a takes its place.
	expectConstraints(t, r, model.Posted{If: a.Lit(), Constraint: greater})
	expect(t, "rules", r.Model.Rules, m.Rules[:1])
	expectCount(t, r, "dontCareAtoms", 1)
	checkEquivalent(t, m, r, []model.Var{a, x, y})
}
