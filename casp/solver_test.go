package casp_test

import (
	"testing"

	"github.com/clingcon-go/clingcon-go/casp"
	"github.com/clingcon-go/clingcon-go/internal/modeltest"
	"github.com/clingcon-go/clingcon-go/model"
)

// Each of these models is the smallest of a kind that random ones seldom reach.
func TestRareCases(t *testing.T) {
	for name, build := range map[string]func(*model.Model){
		"one half of an equation fixes a literal, and the other is left with a common divisor": func(m *model.Model) {
			terms := []model.View{m.NewBool().Times(8), m.NewInt(model.Interval(-2, -1)).Times(-3)}
			m.Add(model.Linear{Terms: terms, Relation: model.Equal, Bound: 6})
		},
		"a variable loses all its values before a sum over it is translated": func(m *model.Model) {
			x, y := m.NewInt(model.Interval(0, 2)).View(), m.NewInt(model.Interval(0, 2)).View()
			m.Add(model.Distinct{Views: []model.View{x, y}})
			for value := range int64(3) {
				m.Add(model.Linear{Terms: []model.View{x}, Relation: model.NotEqual, Bound: value})
			}
			m.Add(model.Linear{Terms: []model.View{x, y}, Bound: 2})
		},
		"a power leaves its exponent no value before a sum over that is translated": func(m *model.Model) {
			x, y := m.NewInt(model.Interval(-4, 5)).View(), m.NewInt(model.Values(-3, 0))
			m.Add(model.Power{X: model.Const(4), Y: x, Result: model.Const(-4)})
			m.Reify(m.NewBool(), model.Linear{Terms: []model.View{y.Times(3), x.Neg()}, Relation: model.NotEqual, Bound: -4})
		},
	} {
		for variant := range int64(4) {
			m, options := model.New(), casp.DefaultOptions()
			build(m)
			options.Incremental, options.TranslateConstraints = variant%2 == 1, -variant/2
			if err := judge(t, casp.New(m, options), m, casp.Query{Mode: casp.All}); err != nil {
				t.Errorf("%s: %v\n%s", name, err, modeltest.Describe(m))
			}
		}
	}
}
