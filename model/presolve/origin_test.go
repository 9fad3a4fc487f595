package presolve_test

import (
	"strings"
	"testing"

	"github.com/clingcon-go/clingcon-go/model"
	"github.com/clingcon-go/clingcon-go/model/presolve"
)

// located has a constraint that goes, one that stays and one that is encoded,
// on lines 1 to 3, and a last one of no known place.
func located(greatest int64) *model.Model {
	m := model.New()
	x := ints(m, 3, 0, greatest)
	source := m.Origins.Add(model.Source{File: "m.fzn"})
	for i, c := range []model.Constraint{
		atMost(greatest, x[0].View()),
		model.Product{X: x[0].View(), Y: x[1].View(), Result: x[2].View()},
		model.Distinct{Views: views(x)},
	} {
		m.Add(c)
		m.Attribute(i, model.Origin{Source: source, Line: int32(i + 1)})
	}
	m.Add(model.Maximum{Args: views(x[:2]), Result: m.NewInt(model.Interval(0, 9)).View()})
	return m
}

func TestOriginsFollowTheirConstraints(t *testing.T) {
	m, options := located(9), presolve.Options{Simplify: true, DistinctToInequalities: true}
	growing := presolve.NewIncremental(m, options)
	if err := growing.Extend(t.Context()); err != nil {
		t.Fatal(err)
	}
	for want, out := range map[string]*model.Model{
		"20333":  run(t, m, options, everything(m)...).Model,
		"120333": growing.Model,
	} {
		var lines []byte
		for i := range out.Constraints {
			lines = append(lines, '0'+byte(out.Origins.At(i).Line))
		}
		expect(t, "lines", string(lines), want)
	}
}

func TestARefusalNamesThePlace(t *testing.T) {
	_, err := presolve.Run(t.Context(), located(1<<30), presolve.Options{DistinctToCard: true}, nil)
	if err == nil || !strings.HasPrefix(err.Error(), "m.fzn:3: --distinct-to-card") {
		t.Errorf("got %v", err)
	}
}
