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
	} {
		for _, incremental := range []bool{false, true} {
			m, options := model.New(), casp.DefaultOptions()
			build(m)
			options.Incremental = incremental
			if err := judge(t, casp.New(m, options), m, casp.Query{Mode: casp.All}); err != nil {
				t.Errorf("%s: %v\n%s", name, err, modeltest.Describe(m))
			}
		}
	}
}
