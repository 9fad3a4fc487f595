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

// waitingTour returns a tour by successors, on which one may wait for a window to open.
// The last node is the depot again. It also returns the successors that can vary.
func waitingTour(random *rand.Rand, size int64, withSlacks bool) (*model.Model, []model.Var) {
	const horizon = 1000
	m := model.New()
	next, times := make([]model.View, size), []model.View{model.Const(0)}
	var decisions []model.Var
	for i := range size - 1 {
		next[i] = m.NewInt(model.Interval(1, size-1)).View()
		decisions = append(decisions, next[i].Var)
	}
	for range size - 1 {
		times = append(times, m.NewInt(model.Interval(random.Int64N(40), horizon)).View())
	}
	m.Add(model.Circuit{Next: next})
	for i := range size - 1 {
		var legs []model.View
		for range size {
			legs = append(legs, model.Const(1+random.Int64N(9)))
		}
		arrival, leg := m.NewInt(model.Interval(0, horizon)).View(), m.NewInt(model.Interval(1, 9)).View()
		m.Add(model.Element{Index: next[i], Array: times, Result: arrival})
		m.Add(model.Element{Index: next[i], Array: legs, Result: leg})
		travel := model.Linear{Terms: []model.View{times[i], leg, arrival.Neg()}, Bound: -2}
		if withSlacks {
			travel.Terms, travel.Relation = append(travel.Terms, m.NewInt(model.Interval(1, horizon)).View()), model.Equal
		}
		m.Add(travel)
	}
	return m, decisions
}

func TestTimesFollowFromAnyOrderOfSuccessors(t *testing.T) {
	random := rand.New(rand.NewPCG(5, 6))
	for _, withSlacks := range []bool{false, true} {
		m, decisions := waitingTour(random, 9, withSlacks)
		w := newWalker(t, m, nil)
		for range 200 {
			w.apply(w.stir(decisions[random.IntN(len(decisions))].View()))
			if w.commit(); len(w.violated) > 0 {
				t.Fatalf("slacks %v: %d nodes are violated at %v", withSlacks, len(w.violated), w.Values())
			}
			if err := m.Check(w.Values()[:len(m.Domains)]); err != nil {
				t.Fatal(err)
			}
		}
	}
}
