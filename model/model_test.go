package model_test

import (
	"math"
	"slices"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"github.com/clingcon-go/clingcon-go/model"
)

func TestDomainsActAsSets(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		values := rapid.SliceOf(rapid.Int64Range(-8, 8))
		a, b := values.Draw(t, "a"), values.Draw(t, "b")
		d, e := model.Values(a...), model.Values(b...)
		sorted := slices.Compact(slices.Sorted(slices.Values(a)))
		if got := slices.Collect(d.All()); !slices.Equal(got, sorted) || d.Size() != uint64(len(sorted)) {
			t.Fatalf("%v has the %d values %v", d, d.Size(), got)
		}
		for v := int64(-9); v <= 9; v++ {
			inA, inB := slices.Contains(a, v), slices.Contains(b, v)
			if d.Contains(v) != inA || d.Complement().Contains(v) == inA || d.Intersect(e).Contains(v) != (inA && inB) ||
				model.Union(slices.Concat(d, e)...).Contains(v) != (inA || inB) {
				t.Fatalf("the operations on %v and %v are wrong at %d", d, e, v)
			}
			at, _ := slices.BinarySearch(sorted, v)
			if above, ok := d.Ceil(v); ok != (at < len(sorted)) || ok && above != sorted[at] {
				t.Fatalf("the ceiling of %d in %v is %d, %t", v, d, above, ok)
			}
			at, _ = slices.BinarySearch(sorted, v+1)
			if below, ok := d.Floor(v); ok != (at > 0) || ok && below != sorted[at-1] {
				t.Fatalf("the floor of %d in %v is %d, %t", v, d, below, ok)
			}
		}
	})
}

// Every test of the solver rests on these definitions, so their corners are
// spelled out here.
func TestArithmeticDefinitions(t *testing.T) {
	c, top := model.Const, model.Const(model.MaxValue)
	for _, row := range []struct {
		constraint model.Constraint
		holds      bool
	}{
		{model.Linear{Terms: []model.View{top, top, top, top}, Relation: model.Equal}, false},
		{model.Linear{Terms: []model.View{top, top}}, false},
		{model.Linear{Terms: []model.View{top, top, top.Neg(), top.Neg()}, Relation: model.Equal}, true},
		{model.Linear{Relation: model.NotEqual}, false},
		{model.Product{X: top, Y: c(4), Result: c(0)}, false},
		{model.Quotient{X: c(-7), Y: c(2), Result: c(-3)}, true},
		{model.Quotient{X: c(0), Y: c(0), Result: c(0)}, false},
		{model.Remainder{X: c(-7), Y: c(2), Result: c(-1)}, true},
		{model.Remainder{X: c(7), Y: c(-2), Result: c(1)}, true},
		{model.Power{X: c(0), Y: c(0), Result: c(1)}, true},
		{model.Power{X: c(0), Y: c(-1), Result: c(0)}, false},
		{model.Power{X: c(-1), Y: c(-3), Result: c(-1)}, true},
		{model.Power{X: c(2), Y: c(-1), Result: c(0)}, true},
		{model.Power{X: c(2), Y: c(62), Result: top}, true},
		{model.Power{X: c(2), Y: top, Result: c(0)}, false},
		{model.Maximum{}, false},
		{model.Maximum{Args: []model.View{c(1), c(2)}, Result: c(3)}, false},
		{model.Element{Index: c(1), Array: []model.View{c(0)}}, false},
		{model.Clause{}, false},
		{model.Xor{Lits: []model.Lit{model.True, model.True, model.True}}, true},
	} {
		if got := row.constraint.Holds(model.Assignment{1}); got != row.holds {
			t.Errorf("%T%+v holds: %t", row.constraint, row.constraint, got)
		}
	}
}

func TestValidateNamesTheFault(t *testing.T) {
	const x = model.Var(1)
	for want, spoil := range map[string]func(*model.Model){
		"make models with New":                  func(m *model.Model) { m.Domains = nil },
		"variable 2: a domain needs sorted":     func(m *model.Model) { m.NewInt(model.Domain{{Lo: 3, Hi: 4}, {Lo: 1, Hi: 1}}) },
		"up to 2^62 in size":                    func(m *model.Model) { m.NewInt(model.Interval(0, math.MaxInt64)) },
		"the constraint is nil":                 func(m *model.Model) { m.Add(nil) },
		"must be a value of a type of package":  func(m *model.Model) { m.Add(&model.Clause{}) },
		"there is no variable 7":                func(m *model.Model) { m.Add(model.Member{X: model.Var(7).View()}) },
		"is used as a literal but is no":        func(m *model.Model) { m.Imply(x.Lit(), model.Clause{}) },
		"a view of variable 1 passes 2^62":      func(m *model.Model) { m.Add(model.Member{X: x.Times(1 << 61)}) },
		"unknown relation":                      func(m *model.Model) { m.Add(model.Linear{Relation: 3}) },
		"rule 0: variable 1 is in its head":     func(m *model.Model) { m.Rules = []model.Rule{{Head: []model.Var{x}}} },
		"objective of priority 2: its sum":      func(m *model.Model) { m.Minimize(2, x.Times(1<<59), x.Times(1<<59)) },
		"search hints: there is no variable -1": func(m *model.Model) { m.Search.Relaxation.Views = []model.View{{Var: -1}} },
	} {
		m := model.New()
		m.NewInt(model.Interval(0, 5))
		if spoil(m); m.Validate() == nil || !strings.Contains(m.Validate().Error(), want) {
			t.Errorf("got %v, want %q", m.Validate(), want)
		}
	}
}
