package cp_test

import (
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/clingcon-go/clingcon-go/cp"
	"github.com/clingcon-go/clingcon-go/internal/test/modeltest"
)

func TestReservoirAgainstItsDefinition(t *testing.T) {
	for seed, end := modeltest.Seeds(60); seed < end; seed++ {
		random, m := rand.New(rand.NewPCG(seed, 0)), cp.NewModel()
		times, free := m.Ints("t", 3, -1, 1), m.Int("c", -1, 2)
		changes := []cp.Int{cp.Const(random.IntN(7) - 3), cp.Const(random.IntN(7) - 3), free}
		lo, hi, want := -random.IntN(3), random.IntN(4), 0
		for _, s := range all(t, m) {
			isOut := func(now int) bool {
				level := 0
				for i, at := range s.Ints(times) {
					if at <= now {
						level += s.Int(changes[i])
					}
				}
				return level < lo || level > hi
			}
			if !slices.ContainsFunc(s.Ints(times), isOut) {
				want++
			}
		}
		if m.Add(cp.Reservoir(times, changes, lo, hi)); len(all(t, m)) != want {
			t.Errorf("seed %d: got %d solutions, want %d", seed, len(all(t, m)), want)
		}
	}
}

func TestFleetAgainstItsDefinition(t *testing.T) {
	for seed, end := modeltest.Seeds(30); seed < end; seed++ {
		random, m := rand.New(rand.NewPCG(seed, 0)), cp.NewModel()
		fleet, demand, travel := m.Fleet("next", 3, 2), []int{0, 0, 0, 0}, make([][]int, 4)
		for i := range travel {
			travel[i], demand[i] = random.Perm(5)[:4], min(i, 1)*random.IntN(4)
		}
		length, want := fleet.Length(travel), 0
		for _, s := range all(t, m) {
			fits, total := true, 0
			for _, route := range s.Routes(fleet) {
				load, time, last := 0, 0, 0
				for _, place := range append(route, 0) {
					if !s.Bool(fleet.Leg(last, place)) {
						t.Errorf("seed %d: %v lacks the leg to %d", seed, route, place)
					}
					load, time, last = load+demand[place], time+travel[last][place], place
				}
				fits, total = fits && load <= 4 && time <= 7, total+time
			}
			if s.Int(length) != total {
				t.Errorf("seed %d: the length is %d, not %d", seed, total, s.Int(length))
			}
			if fits {
				want++
			}
		}
		m.Add(fleet.Capacity(demand, 4))
		m.Add(fleet.Times(append([]cp.Int{{}}, m.Ints("at", 3, 0, 7)...), travel, 7))
		legs := map[[5]int]bool{}
		for _, s := range all(t, m) {
			var key [5]int
			copy(key[:], s.Ints(cp.Successors(fleet)))
			legs[key] = true
		}
		if len(legs) != want {
			t.Errorf("seed %d: got %d plans, want %d", seed, len(legs), want)
		}
	}
}
