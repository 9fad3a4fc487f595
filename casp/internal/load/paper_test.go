package load_test

import (
	"slices"
	"testing"

	"github.com/clingcon-go/clingcon-go/casp/internal/kernel"
	"github.com/clingcon-go/clingcon-go/casp/internal/load"
	"github.com/clingcon-go/clingcon-go/casp/internal/structure"
	"github.com/clingcon-go/clingcon-go/model"
)

// The objectives of section 3.4 of the paper.

// An objective keeps its views, so the weight of an order literal is what the
// least cost rises by when it becomes true.
func TestWeightsOfAnObjective(t *testing.T) {
	m := model.New()
	x := m.NewInt(model.Values(1, 3, 7))
	m.Minimize(0, x.Times(3))
	l := load.New(structure.Of(m), load.DefaultSettings())
	if err := l.Load(t.Context()); err != nil {
		t.Fatal(err)
	}
	s, cost := l.S, l.Objectives[0].Terms[0].View
	var weights []int64
	var paid int64
	for _, lit := range []kernel.Lit{kernel.True, s.AtMost(l.View(x.View()), 1).Not(), s.AtMost(l.View(x.View()), 3).Not()} {
		s.AddClause(lit)
		s.Propagate()
		weights, paid = append(weights, s.Lower(cost)-paid), s.Lower(cost)
	}
	if !slices.Equal(weights, []int64{3, 6, 12}) || s.Integers() != 2 {
		t.Errorf("got the weights %v over %d integers, want 3, 6 and 12 over x and the constant", weights, s.Integers())
	}
}

func TestFlattenedObjective(t *testing.T) {
	m := model.New()
	a, b, y := m.NewInt(model.Interval(0, 9)), m.NewInt(model.Interval(0, 9)), m.NewInt(model.Interval(0, 99))
	m.Add(model.Linear{Terms: []model.View{a.Times(2), b.Times(5), y.Times(-1)}, Relation: model.Equal})
	m.Minimize(0, y.View())
	for flatten, want := range map[bool][]model.View{false: {y.View()}, true: {a.Times(2), b.Times(5)}} {
		settings := load.DefaultSettings()
		settings.FlattenObjective = flatten
		l := load.New(structure.Of(m), settings)
		if err := l.Load(t.Context()); err != nil {
			t.Fatal(err)
		}
		got := slices.DeleteFunc(l.Objectives[0].Costs, func(x model.View) bool { return x == model.Const(0) })
		if !slices.Equal(got, want) {
			t.Errorf("flattening %t: got %v, want %v", flatten, got, want)
		}
	}
}
