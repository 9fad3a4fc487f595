package presolve_test

import (
	"reflect"
	"testing"

	"github.com/clingcon-go/clingcon-go/model"
	"github.com/clingcon-go/clingcon-go/model/presolve"
)

// kinds returns the types of the constraints that are left.
func kinds(r *presolve.Result) (names []string) {
	for _, c := range r.Model.Constraints {
		names = append(names, reflect.TypeOf(c.Constraint).Name())
	}
	return names
}

func TestHalfReifiedLiteralsBecomeNames(t *testing.T) {
	m := model.New()
	x, a, b := ints(m, 2, 0, 9), m.NewBool(), m.NewBool()
	m.Imply(a, atMost(3, x[0].View()))
	m.Imply(b, equal(5, x[1].View()))
	m.Add(clause(a, b))
	r := run(t, m, defaults, x...)
	expect(t, "equivalences", []bool{r.Model.Constraints[0].Iff, r.Model.Constraints[1].Iff}, []bool{true, true})
}

func TestEqualConditionalsBecomeOneFunction(t *testing.T) {
	for _, c := range []struct {
		most int64
		want string
	}{{3, "Element"}, {70, "Product"}} {
		m := model.New()
		x, b := ints(m, 3, 0, c.most), m.NewBool()
		for _, y := range x[1:] {
			m.Imply(b.Not(), equal(0, y.View(), x[0].Times(-1)))
			m.Imply(b, equal(0, y.View()))
		}
		r := run(t, m, defaults, everything(m)...)
		expect(t, "the second result", r.View(x[2]), r.View(x[1]))
		expect(t, "constraints", kinds(r), []string{c.want})
		checkEquivalent(t, m, r, everything(m))
	}
}

func TestProductsOfWeightedLiteralsShareAConjunction(t *testing.T) {
	m := model.New()
	x, a, b := ints(m, 2, 0, 50), m.NewBool(), m.NewBool()
	m.Add(model.Product{X: a.Times(7), Y: b.View(), Result: x[0].View()})
	m.Add(model.Product{X: a.Times(9), Y: b.Times(2), Result: x[1].View()})
	r := run(t, m, defaults, everything(m)...)
	expect(t, "constraints", kinds(r), []string{"Clause"})
	checkEquivalent(t, m, r, everything(m))
}

// MiniZinc writes "g -> c" as a clause and an equivalence, unless it may half-reify.
func TestAClauseThatOnlyPassesOnAConditionGoes(t *testing.T) {
	m := model.New()
	x, g := ints(m, 3, 0, 9), m.NewBool()
	for i, guard := range []model.Lit{g, g.Not()} {
		isEqual := m.NewBool()
		m.Reify(isEqual, equal(0, x[2].View(), x[i].Times(-1)))
		m.Add(clause(guard.Not(), isEqual))
	}
	frozen := []model.Var{x[0], x[1], x[2], g.Var()}
	r := run(t, m, defaults, frozen...)
	expect(t, "constraints", kinds(r), []string{"Element"})
	checkEquivalent(t, m, r, frozen)
}

func TestAComparisonOfBooleansIsHalfReified(t *testing.T) {
	m := model.New()
	a, b, g, differ := m.NewBool(), m.NewBool(), m.NewBool(), m.NewBool()
	m.Reify(differ, model.Xor{Lits: []model.Lit{a, b}})
	m.Add(clause(g.Not(), differ))
	frozen := []model.Var{a.Var(), b.Var(), g.Var()}
	r := run(t, m, defaults, frozen...)
	expect(t, "constraints", kinds(r), []string{"Xor"})
	expect(t, "its condition", r.Model.Constraints[0].If, r.Lit(g))
	checkEquivalent(t, m, r, frozen)
}

// The guards take the place of the conditions, and only then does resolution make them opposites.
func TestAGuardThatIsReplacedLateStillGuards(t *testing.T) {
	m := model.New()
	x := ints(m, 2, 0, 3)
	g, h, never, p, q := m.NewBool(), m.NewBool(), m.NewBool(), m.NewBool(), m.NewBool()
	m.Add(equal(1, g.View(), h.View(), never.View()))
	for signs := range model.Lit(4) {
		m.Add(clause(never.Not(), p^signs&1, q^signs>>1))
	}
	for i, guard := range []model.Lit{g, h} {
		holds := m.NewBool()
		m.Reify(holds, equal(1+4*int64(i), views(x)...))
		m.Add(clause(guard.Not(), holds))
	}
	r, err := presolve.RunForBest(t.Context(), m, defaults, x)
	if err != nil {
		t.Fatal(err)
	}
	expect(t, "the second guard", r.Lit(h), r.Lit(g).Not())
	checkEquivalent(t, m, r, x)
}
