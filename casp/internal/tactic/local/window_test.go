package local

import (
	"math/rand/v2"
	"testing"

	"github.com/clingcon-go/clingcon-go/model"
)

// windowedTour returns a tour of points on a plane, whose time windows are drawn around a short one.
func windowedTour(size int64) *model.Model {
	random := rand.New(rand.NewPCG(3, 4))
	xs, ys := make([]int64, size), make([]int64, size)
	for i := 1; i < len(xs); i++ {
		xs[i], ys[i] = xs[i-1]+random.Int64N(11)-5, ys[i-1]+random.Int64N(11)-5
	}
	far := func(i, j int64) int64 { return distance(xs[i], xs[j]) + distance(ys[i], ys[j]) + 1 }
	m := model.New()
	before, times, now := make([]model.View, size), []model.View{model.Const(0)}, int64(0)
	for i := range size {
		before[i] = m.NewInt(model.Interval(0, size-1)).View()
		if i > 0 {
			now += far(i-1, i)
			times = append(times, m.NewInt(model.Interval(max(0, now-random.Int64N(40)), now+random.Int64N(40))).View())
		}
	}
	m.Add(model.Circuit{Next: before})
	for i := int64(1); i < size; i++ {
		var legs []model.View
		for j := range size {
			legs = append(legs, model.Const(far(j, i)))
		}
		left, leg := m.NewInt(model.Interval(0, 2*now)).View(), m.NewInt(model.Interval(0, now)).View()
		m.Add(model.Element{Index: before[i], Array: times, Result: left})
		m.Add(model.Element{Index: before[i], Array: legs, Result: leg})
		m.Add(model.Linear{Terms: []model.View{left, leg, times[i].Neg()}})
	}
	return m
}

func TestToursKeepTheirTimeWindows(t *testing.T) {
	m := windowedTour(100)
	w := newWalker(t, m, nil)
	if !w.Walk(5 * styleTicks) {
		t.Fatal("no solution")
	}
	if err := m.Check(w.Values()[:len(m.Domains)]); err != nil {
		t.Error(err)
	}
}
