package route

import (
	"cmp"
	"math"
	"slices"

	"github.com/clingcon-go/clingcon-go/casp/internal/structure"
	"github.com/clingcon-go/clingcon-go/casp/internal/tactic/expert"
	"github.com/clingcon-go/clingcon-go/model"
)

// A recreator removes strings of nearby stops and puts each back where it costs least, under simulated annealing
// (Christiaens and Vanden Berghe, "Slack Induction by String Removals for Vehicle Routing Problems", 2020).
type recreator struct {
	*planner
	measures []measure
	routes   []route
	// homes has the route of each stop, or -1 for those that are absent.
	homes  []int32
	absent []int32
	// misses counts how often each stop has been absent, so that the hard ones are placed first.
	misses []int64
	// kinds numbers the depots so that those which are alike have the same number.
	kinds []int
	score expert.Score

	cooling   expert.Cooling
	saved     []savedRoute
	wasAbsent []int32
	pending   []int32
	// blink counts down the places until one is overlooked.
	blink int
}

type savedRoute struct {
	index int32
	stops []int32
}

const (
	// A move removes about usualRemoved stops, in strings of up to longestString.
	usualRemoved, longestString = 10, 10
	// A run cools between these shares of the usual arc. The first takes firstRun ticks for each pair of stops.
	hot, cold, firstRun = 0.7, 0.01, 300
	// Windows leave few ways from one plan to another, which takes so many times the heat.
	windowHeat = 6
)

func newRecreator(p *planner) *recreator {
	r := &recreator{planner: p, homes: make([]int32, len(p.Stops)), misses: make([]int64, len(p.Stops)), score: expert.Worst}
	for _, q := range p.binding {
		r.measures = append(r.measures, p.newMeasure(q))
	}
	r.findKinds()
	r.setRoutes(r.emptyRoutes())
	return r
}

func (r *recreator) findKinds() {
	r.kinds = make([]int, len(r.Stops))
	alike := func(m *structure.Matrix, a, b int) bool {
		for stop, isDepot := range r.isDepot {
			if !isDepot && m.At(a, stop) != m.At(b, stop) {
				return false
			}
		}
		return true
	}
	for i, depot := range r.depots {
		r.kinds[depot] = depot
		if i == 0 {
			continue
		}
		last := r.depots[i-1]
		differs := func(m measure) bool { return !alike(&m.Gaps, depot, last) || !alike(&m.entering, depot, last) }
		if alike(&r.Costs, depot, last) && alike(&r.entering, depot, last) && !slices.ContainsFunc(r.measures, differs) {
			r.kinds[depot] = r.kinds[last]
		}
	}
}

// emptyRoutes chains the depots so that each route can serve some stop.
func (r *recreator) emptyRoutes() (routes [][]int32) {
	left, from := slices.Clone(r.depots[1:]), int32(r.depots[0])
	for len(left) > 0 {
		at := max(0, slices.IndexFunc(left, func(to int) bool { return r.canServe(from, int32(to)) }))
		to := int32(left[at])
		routes, from, left = append(routes, []int32{from, to}), to, slices.Delete(left, at, at+1)
	}
	return append(routes, []int32{from, int32(r.depots[0])})
}

func (r *recreator) canServe(from, to int32) bool {
	trial := r.newRoute([]int32{from, to})
	for stop, isDepot := range r.isDepot {
		if !isDepot && max(r.Costs.At(int(from), stop), r.Costs.At(stop, int(to))) < structure.Forbidden && trial.admits(r.measures, int32(stop), 0) {
			return true
		}
	}
	return false
}

func (r *recreator) newRoute(stops []int32) route {
	fresh := route{stops: stops, slacks: make([][]window, len(r.measures)), rooms: make([]int64, len(r.measures))}
	fresh.update(&r.Costs, r.measures)
	return fresh
}

func (r *recreator) setRoutes(routes [][]int32) {
	r.routes, r.absent = r.routes[:0], r.absent[:0]
	for stop := range r.homes {
		r.homes[stop] = -1
	}
	for index, stops := range routes {
		r.routes = append(r.routes, r.newRoute(stops))
		r.house(int32(index))
	}
	for stop, home := range r.homes {
		if home < 0 && !r.isDepot[stop] {
			r.absent = append(r.absent, int32(stop))
		}
	}
}

func (r *recreator) house(index int32) {
	stops := r.routes[index].stops
	for _, stop := range stops[1 : len(stops)-1] {
		r.homes[stop] = index
	}
}

// Load implements [expert.Expert].
func (r *recreator) Load(values model.Assignment) {
	r.setRoutes(r.read(values))
	r.score = r.Judge(r.ownScore())
	r.Offer(r.score)
}

// Write implements [expert.Expert].
func (r *recreator) Write(values model.Assignment) {
	for index := range r.routes {
		r.write(values, index, r.routes[index].stops)
	}
}

func (r *recreator) ownScore() (score expert.Score) {
	for _, stop := range r.absent {
		score.Fault += 1 + r.misses[stop]
	}
	for i := range r.routes {
		own := &r.routes[i]
		if score.Cost += own.cost; own.isBroken || own.cost > structure.Forbidden/2 {
			score.Fault += 1 + slices.Max(r.misses)
		}
	}
	return score
}

// Work implements [expert.Expert].
func (r *recreator) Work(until int64) {
	stops, heat := int64(len(r.Stops)), hot
	if slices.ContainsFunc(r.measures, measure.isTimeLike) {
		heat *= windowHeat
	}
	for r.Ticks < until {
		if r.cooling.Restarts(r.Ticks, firstRun*stops*stops) && r.Record.Fault == 0 || r.IsAstray() {
			r.Load(r.Best)
		}
		usual := r.usualArc()
		temperature := usual * r.cooling.Temperature(r.Ticks, heat, cold)
		for moves := 0; moves < 50 && r.Ticks < until; moves++ {
			r.move(temperature)
		}
	}
}

// usualArc returns the mean by which the arcs between stops cost more than nothing, or than the cheapest one if that is negative.
func (r *recreator) usualArc() float64 {
	var sum, count, least float64
	for i := range r.routes {
		for _, leg := range r.routes[i].legs {
			if leg < structure.Forbidden {
				sum, count, least = sum+float64(leg), count+1, min(least, float64(leg))
			}
		}
	}
	return max(sum/max(count, 1)-least, 1)
}

func (r *recreator) move(temperature float64) {
	r.saved, r.wasAbsent = r.saved[:0], append(r.wasAbsent[:0], r.absent...)
	for _, stop := range r.absent {
		if r.misses[stop]++; r.score.Fault < math.MaxInt64 {
			r.score.Fault++
		}
	}
	r.ruin()
	r.recreate()
	var isAccepted bool
	if r.score, isAccepted = r.Accepts(r.ownScore(), r.score, temperature); isAccepted {
		return
	}
	for i := range r.saved {
		s := &r.saved[i]
		own := &r.routes[s.index]
		own.stops, s.stops = s.stops, own.stops
		r.refresh(own)
		r.house(s.index)
	}
	r.absent = append(r.absent[:0], r.wasAbsent...)
	for _, stop := range r.absent {
		r.homes[stop] = -1
	}
}

func (r *recreator) refresh(own *route) {
	own.update(&r.Costs, r.measures)
	r.Ticks += 2 + int64(len(own.stops)*(1+2*len(r.measures)))/5
}

// save keeps the stops of a route that is about to change, and reports whether it is the first time in this move.
func (r *recreator) save(index int32) bool {
	if slices.ContainsFunc(r.saved, func(s savedRoute) bool { return s.index == index }) {
		return false
	}
	r.saved = slices.Grow(r.saved, 1)[:len(r.saved)+1]
	s := &r.saved[len(r.saved)-1]
	s.index, s.stops = index, append(s.stops[:0], r.routes[index].stops...)
	return true
}

// ruin removes a string from each of a few routes that pass near one stop. A long route may lose several.
func (r *recreator) ruin() {
	const long = 40
	used := 0
	for i := range r.routes {
		used += min(len(r.routes[i].stops)-2, 1)
	}
	longest := min(longestString, float64(len(r.Stops)-len(r.depots))/float64(max(used, 1)))
	strings := 1 + int(r.Rand.Float64()*(4*usualRemoved/(1+longest)-1))
	seed := r.Rand.IntN(len(r.Stops))
	if len(r.absent) > 0 && r.Rand.IntN(2) == 0 {
		seed = int(r.absent[r.Rand.IntN(len(r.absent))])
	}
	for _, stop := range r.near[seed] {
		if home := r.homes[stop]; home >= 0 && (r.save(home) || len(r.routes[home].stops) > long) {
			if r.removeString(&r.routes[home], stop, longest); strings == 1 {
				break
			}
			strings--
		}
	}
	for _, s := range r.saved {
		r.refresh(&r.routes[s.index])
	}
	r.Ticks += 60 + int64(len(r.routes))
}

// removeString removes one through a stop. Half of the time, it leaves some stops in its middle.
func (r *recreator) removeString(own *route, through int32, longest float64) {
	size, at := len(own.stops)-2, slices.Index(own.stops, through)
	length, spared := min(size, 1+int(r.Rand.Float64()*min(longest, float64(size)))), 0
	if length > 1 && length < size && r.Rand.IntN(2) == 0 {
		spared = 1 + r.Rand.IntN(min(size-length, 1<<r.Rand.IntN(6)))
	}
	span := length + spared
	least := max(1, at-span+1)
	first := least + r.Rand.IntN(min(at, size-span+1)-least+1)
	gap, kept := first+1+r.Rand.IntN(max(length-1, 1)), first
	for i := first; i < len(own.stops); i++ {
		if stop := own.stops[i]; i >= first+span || i >= gap && i < gap+spared {
			own.stops[kept], kept = stop, kept+1
		} else {
			r.homes[stop], r.absent = -1, append(r.absent, stop)
		}
	}
	own.stops = own.stops[:kept]
}

func (r *recreator) recreate() {
	r.pending, r.absent = append(r.pending[:0], r.absent...), r.absent[:0]
	r.Rand.Shuffle(len(r.pending), func(i, j int) { r.pending[i], r.pending[j] = r.pending[j], r.pending[i] })
	if key := r.drawOrder(); key != nil {
		slices.SortFunc(r.pending, func(a, b int32) int { return cmp.Compare(key(a), key(b)) })
	}
	for i, stop := range r.pending {
		// No single stop pays for a new route, so now and then the first gets one anyway.
		const openings = 30
		index, at := r.cheapestPlace(stop, i == 0 && r.Rand.IntN(openings) == 0)
		if index < 0 {
			r.absent = append(r.absent, stop)
			continue
		}
		r.save(index)
		own := &r.routes[index]
		own.stops, r.homes[stop] = slices.Insert(own.stops, at+1, stop), index
		r.refresh(own)
	}
}

// drawOrder returns what to sort the absent stops by, or nil to leave them at random.
func (r *recreator) drawOrder() func(stop int32) int64 {
	fromDepot := r.Costs.Row(r.depots[0])
	switch draw := r.Rand.IntN(11); {
	case draw < 4 && len(r.measures) > 0:
		m := &r.measures[r.Rand.IntN(len(r.measures))]
		return func(stop int32) int64 {
			if m.detours[stop] != structure.Unrelated {
				return -m.detours[stop]
			}
			return m.Hi[stop] - m.Lo[stop]
		}
	case draw == 4 || draw == 5:
		return func(stop int32) int64 { return -fromDepot[stop] }
	case draw == 6:
		return func(stop int32) int64 { return fromDepot[stop] }
	}
	return nil
}

// cheapestPlace returns a route and the index of the stop to follow, or -1. It overlooks a place now and then.
func (r *recreator) cheapestPlace(stop int32, opens bool) (index int32, at int) {
	const blinks = 100
	entering, leaving := r.entering.Row(int(stop)), r.Costs.Row(int(stop))
	least, places, emptyKind := int64(structure.Forbidden/2), 0, [2]int{-1, -1}
	index = -1
	for i := range r.routes {
		own := &r.routes[i]
		var bonus int64
		if len(own.stops) == 2 {
			if opens {
				bonus = structure.Moderate
			}
			kind := [2]int{r.kinds[own.stops[0]], r.kinds[own.stops[1]]}
			if kind == emptyKind && !r.IsRefereed() {
				continue
			}
			emptyKind = kind
		}
		if !own.hasRoom(r.measures, stop) {
			continue
		}
		places += len(own.legs)
		for k, leg := range own.legs {
			cost := entering[own.stops[k]] + leaving[own.stops[k+1]] - leg - bonus
			if cost >= least {
				continue
			}
			if places += 2; !own.admits(r.measures, stop, k) {
				continue
			}
			if r.blink--; r.blink < 0 {
				r.blink = r.Rand.IntN(2 * blinks)
				continue
			}
			index, at, least = int32(i), k, cost
		}
	}
	r.Ticks += int64(10 + len(r.routes)/2 + places/5)
	return index, at
}
