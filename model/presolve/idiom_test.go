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
