package route

import (
	"slices"

	"github.com/clingcon-go/clingcon-go/casp/internal/structure"
	"github.com/clingcon-go/clingcon-go/casp/internal/tactic/expert"
	"github.com/clingcon-go/clingcon-go/model"
)

// A tour is chained Lin-Kernighan on symmetric costs: it kicks a local optimum by a double bridge, and descends by
// chains of reversals (Applegate, Cook and Rohe, "Chained Lin-Kernighan for Large Traveling Salesman Problems", 2003).
type tour struct {
	*planner
	// order has the stops, in one direction or the other, and place the index of each.
	order, place []int32
	cost         int64
	score        expert.Score
	// flips has the reversals since the last accepted tour, as ranges of places.
	flips [][2]int32
	// awake has the stops to start chains from.
	awake   []int32
	isAwake []bool
	// added has the arcs that the present chain has made, which it may not break.
	added   [][2]int32
	cooling expert.Cooling
	route   []int32
}

// breadths has how many arcs a chain tries at its first steps. It goes on by the best alone, up to deepest.
var breadths = [...]int{5, 3, 2}

const deepest, nearest = 12, 10

func newTour(p *planner) *tour {
	t := &tour{planner: p, place: make([]int32, len(p.Stops)), isAwake: make([]bool, len(p.Stops)), score: expert.Worst}
	left := make([]int32, len(p.Stops))
	for i := range left {
		left[i] = int32(i)
	}
	for at := 0; len(left) > 0; {
		costs := p.Costs.Row(int(left[at]))
		t.order, left, at = append(t.order, left[at]), slices.Delete(left, at, at+1), 0
		for i, stop := range left {
			if costs[stop] < costs[left[at]] {
				at = i
			}
		}
	}
	t.settle()
	for _, stop := range t.order {
		t.wake(stop)
	}
	return t
}

func (t *tour) settle() {
	t.cost, t.flips = 0, t.flips[:0]
	for i, stop := range t.order {
		t.place[stop] = int32(i)
		t.cost += t.arc(stop, t.order[(i+1)%len(t.order)])
	}
}

func (t *tour) arc(a, b int32) int64 { return t.Costs.At(int(a), int(b)) }

// beside returns the stop that comes after one in a direction, which is 1 or -1.
func (t *tour) beside(stop, direction int32) int32 {
	at := t.place[stop] + direction
	if size := int32(len(t.order)); at < 0 {
		at += size
	} else if at >= size {
		at -= size
	}
	return t.order[at]
}

// exchange replaces the arcs a-b and c-d, which run the same way, by a-c and b-d.
func (t *tour) exchange(a, b, c, d int32) {
	t.cost += t.arc(a, c) + t.arc(b, d) - t.arc(a, b) - t.arc(c, d)
	if t.beside(a, 1) != b {
		a, b, c, d = d, c, b, a
	}
	size := int32(len(t.order))
	span := [2]int32{t.place[b], t.place[c]}
	if 2*((span[1]-span[0]+size)%size) > size {
		span = [2]int32{t.place[d], t.place[a]}
	}
	t.flips = append(t.flips, span)
	t.reverse(span)
}

func (t *tour) reverse(span [2]int32) {
	size, i, j := int32(len(t.order)), span[0], span[1]
	swaps := ((j-i+size)%size + 1) / 2
	t.Ticks += int64(6 + swaps/3)
	for ; swaps > 0; swaps-- {
		a, b := t.order[i], t.order[j]
		t.order[i], t.order[j], t.place[a], t.place[b] = b, a, j, i
		if i++; i == size {
			i = 0
		}
		if j--; j < 0 {
			j = size - 1
		}
	}
}

// rewind goes back to when there were so many flips, and the tour had a cost.
func (t *tour) rewind(flips int, cost int64) {
	for _, span := range slices.Backward(t.flips[flips:]) {
		t.reverse(span)
	}
	t.flips, t.cost = t.flips[:flips], cost
}

func (t *tour) wake(stops ...int32) {
	for _, stop := range stops {
		if !t.isAwake[stop] {
			t.isAwake[stop], t.awake = true, append(t.awake, stop)
		}
	}
}

func (t *tour) descend() {
	for len(t.awake) > 0 {
		stop := t.awake[len(t.awake)-1]
		t.awake, t.isAwake[stop] = t.awake[:len(t.awake)-1], false
		for _, direction := range [...]int32{1, -1} {
			if t.added = t.added[:0]; t.extend(stop, t.beside(stop, direction), t.cost) {
				t.wake(stop)
			}
		}
	}
}

// extend breaks the arc from base to loose, and reports whether some chain from there ends below a cost. If not, it changes nothing.
func (t *tour) extend(base, loose int32, goal int64) bool {
	type step struct {
		to, cut int32
		gain    int64
	}
	depth, direction := len(t.added), int32(1)
	if t.beside(base, 1) != loose {
		direction = -1
	}
	var room [nearest]step
	steps, gain := room[:0], goal-t.cost+t.arc(base, loose)
	for _, to := range t.near[loose][:min(nearest, len(t.near[loose]))] {
		if t.Ticks++; t.arc(loose, to) >= gain {
			break
		}
		cut := t.beside(to, -direction)
		if to != base && cut != loose && !slices.Contains(t.added, [2]int32{min(to, cut), max(to, cut)}) {
			steps = append(steps, step{to, cut, t.arc(to, cut) - t.arc(loose, to)})
		}
	}
	breadth := 1
	if depth < len(breadths) {
		breadth = breadths[depth]
	}
	for ; breadth > 0 && len(steps) > 0; breadth-- {
		best := 0
		for i := range steps {
			if steps[i].gain > steps[best].gain {
				best = i
			}
		}
		s, flips, cost := steps[best], len(t.flips), t.cost
		steps = slices.Delete(steps, best, best+1)
		t.exchange(base, loose, s.cut, s.to)
		t.added = append(t.added[:depth], [2]int32{min(loose, s.to), max(loose, s.to)})
		if t.cost < goal || depth < deepest && t.extend(base, s.cut, goal) {
			t.wake(loose, s.to, s.cut)
			return true
		}
		t.rewind(flips, cost)
	}
	return false
}

// kick swaps two stretches that lie side by side, between stops that a short walk among neighbours meets.
func (t *tour) kick() {
	const walk = 5
	var places [3]int32
	stop := int32(t.Rand.IntN(len(t.order)))
	for i := 0; i < len(places); {
		for range 1 + t.Rand.IntN(walk) {
			stop = t.near[stop][t.Rand.IntN(min(2*nearest, len(t.near[stop])))]
		}
		if places[i] = t.place[stop]; !slices.Contains(places[:i], places[i]) {
			i++
		}
	}
	slices.Sort(places[:])
	a, b, c := t.order[places[0]], t.order[places[1]], t.order[places[2]]
	afterA, afterB, afterC := t.beside(a, 1), t.beside(b, 1), t.beside(c, 1)
	t.exchange(a, afterA, c, afterC)
	t.exchange(a, c, afterB, b)
	t.exchange(c, b, afterA, afterC)
	t.wake(a, b, c, afterA, afterB, afterC)
	t.Ticks += 30
}

func (t *tour) ownScore() expert.Score {
	return expert.Score{Fault: (t.cost + structure.Forbidden/2) / structure.Forbidden, Cost: t.cost}
}

// Work implements [expert.Expert].
func (t *tour) Work(until int64) {
	const hot, cold, firstRun = 0.5, 0.02, 30_000
	size := int64(len(t.order))
	for t.Ticks < until {
		if t.cooling.Restarts(t.Ticks, firstRun*size) && t.Record != expert.Worst || t.IsAstray() {
			t.Load(t.Best)
		}
		cost := t.cost
		if len(t.awake) == 0 {
			t.kick()
		}
		// A descent knows nothing of the referee, and may undo each step towards it.
		if !t.IsRefereed() || t.Rand.IntN(8) > 0 {
			t.descend()
		}
		usual := float64(max(cost%structure.Forbidden, -cost)) / float64(size)
		var isAccepted bool
		if t.score, isAccepted = t.Accepts(t.ownScore(), t.score, usual*t.cooling.Temperature(t.Ticks, hot, cold)); !isAccepted {
			t.rewind(0, cost)
		}
		t.flips, t.awake = t.flips[:0], t.awake[:0]
		clear(t.isAwake)
	}
}

// Load implements [expert.Expert].
func (t *tour) Load(values model.Assignment) {
	routes := t.read(values)
	var order []int32
	for at := 0; len(order) < len(t.order) && (order == nil || at > 0); {
		stops := routes[at]
		order, at = append(order, stops[:len(stops)-1]...), slices.Index(t.depots, int(stops[len(stops)-1]))
	}
	if len(slices.Compact(slices.Sorted(slices.Values(order)))) == len(t.order) && len(order) == len(t.order) {
		t.order = order
	}
	t.settle()
	t.score = t.Judge(t.ownScore())
	t.Offer(t.score)
}

// Write implements [expert.Expert].
func (t *tour) Write(values model.Assignment) {
	stop := int32(t.depots[0])
	t.route = append(t.route[:0], stop)
	for range t.order {
		stop = t.beside(stop, 1)
		if t.route = append(t.route, stop); t.isDepot[stop] {
			t.write(values, 0, t.route)
			t.route = append(t.route[:0], stop)
		}
	}
}
