package structure

import (
	"slices"

	"github.com/clingcon-go/clingcon-go/internal/graph"
	"github.com/clingcon-go/clingcon-go/model"
	"math/rand/v2"
)

// A Quantity grows along a route by at least the gap of each arc, and stays within a
// window at each stop. It is 0 on leaving a depot, and at most 0 on reaching one.
type Quantity struct {
	Gaps   Matrix
	Lo, Hi []int64
	// Views has it at each stop, as far as the model does. They may all be negated.
	Views []model.View
	// Binds tells that some route breaks it.
	Binds bool
}

// A gauge is the variable that has a quantity at a stop. Others may stand between two gauges.
type gauge struct{ stop, quantity int }

// A draft is a quantity in the making. Under an arc, floors bound it at the head and ceilings at the tail.
type draft struct {
	Quantity
	floors, ceilings Matrix
	// sign is that of its views, and weight what it costs on reaching a depot.
	sign, weight   int64
	enters, leaves []bool
}

// isMain reports whether it passes through many stops.
func (d *draft) isMain() bool {
	count := 0
	for stop := range d.enters {
		if d.enters[stop] && d.leaves[stop] {
			count++
		}
	}
	return 4*count > len(d.enters)
}

// findGauges takes the variables that several arcs into one stop speak of. What only one arc does stands in between.
func (r *routeReader) findGauges() {
	const sources, mostQuantities = 12, 6
	r.gauges = map[model.Var]gauge{}
	r.tracer = r.newTracer(func(v model.Var) bool { _, ok := r.gauges[v]; return ok })
	count := len(r.Stops)
	var all []model.Var
	seen, scattered := make([][]int, count), rand.New(rand.NewPCG(0, 0)).Perm(count)
	for to := range r.Stops {
		mentions := map[model.Var]int{}
		var own []model.Var
		for k := 0; k < count && len(seen[to]) < sources; k++ {
			if from := (to + scattered[k]) % count; r.supposeArc(from, to) && len(r.probe.differences) > 0 {
				if slices.ContainsFunc(r.probe.differences, func(d difference) bool { return d.before != 0 && d.after != 0 }) {
					seen[to] = append(seen[to], from)
				}
				for _, v := range r.mentioned() {
					if mentions[v]++; mentions[v] == 2 {
						own = append(own, v)
					}
				}
			}
		}
		slices.SortStableFunc(own, func(a, b model.Var) int { return mentions[b] - mentions[a] })
		for _, v := range own {
			if _, isTaken := r.gauges[v]; !isTaken && !r.isBesideGauge(v, to) {
				r.gauges[v], all = gauge{to, len(all)}, append(all, v)
			}
		}
	}
	for _, members := range r.groupGauges(all, seen) {
		if 4*len(members) < count || len(r.drafts) == 2*mostQuantities {
			for _, v := range members {
				delete(r.gauges, v)
			}
			continue
		}
		for _, v := range members {
			r.gauges[v] = gauge{r.gauges[v].stop, len(r.drafts) / 2}
		}
		r.drafts = append(r.drafts, r.newDraft(members, 1), r.newDraft(members, -1))
	}
	for v := range r.gauges {
		if r.tariff.weights[v] != 0 {
			r.drafts[2*r.gauges[v].quantity].weight, r.tariff.weights[v] = r.tariff.weights[v], 0
		}
	}
}

func (r *routeReader) mentioned() (variables []model.Var) {
	for _, d := range r.probe.differences {
		variables = append(variables, d.before, d.after)
	}
	slices.Sort(variables)
	return slices.DeleteFunc(slices.Compact(variables), func(v model.Var) bool { return v == 0 })
}

func (r *routeReader) isBesideGauge(v model.Var, stop int) bool {
	isOwn := func(at reach) bool { g, ok := r.gauges[at.to]; return ok && g.stop == stop }
	return slices.ContainsFunc(r.tracer.trace(v, 1, nil), isOwn) || slices.ContainsFunc(r.tracer.trace(v, -1, nil), isOwn)
}

// groupGauges returns those that arcs connect, with the first of each stop. So far, each is numbered as a quantity of its own.
func (r *routeReader) groupGauges(all []model.Var, sources [][]int) [][]model.Var {
	groups := graph.NewPartition(len(all))
	for i, v := range all {
		to := r.gauges[v].stop
		for _, from := range sources[to] {
			r.supposeArc(from, to)
			for _, sign := range [...]int64{1, -1} {
				for _, at := range r.tracer.trace(v, sign, r.probe.differences) {
					if g, ok := r.gauges[at.to]; ok && g.stop == from {
						groups.Join(i, g.quantity)
					}
				}
			}
		}
	}
	members := make([][]model.Var, len(all))
	for i, v := range all {
		if own := &members[groups.Find(i)]; len(*own) > 0 && r.gauges[(*own)[len(*own)-1]].stop == r.gauges[v].stop {
			delete(r.gauges, v)
		} else {
			*own = append(*own, v)
		}
	}
	return members
}

func (r *routeReader) newDraft(members []model.Var, sign int64) draft {
	count := len(r.Stops)
	d := draft{
		Quantity: Quantity{Gaps: newMatrix(count, Unrelated), Lo: make([]int64, count), Hi: make([]int64, count), Views: make([]model.View, count)},
		floors:   newMatrix(count, Unrelated), ceilings: newMatrix(count, -Unrelated),
		sign: sign, enters: make([]bool, count), leaves: make([]bool, count),
	}
	for stop := range count {
		d.Lo[stop], d.Hi[stop] = -Moderate, Moderate
	}
	for _, v := range members {
		stop := r.gauges[v].stop
		d.Views[stop] = v.Times(sign)
		d.Lo[stop], d.Hi[stop] = r.window(d.Views[stop])
	}
	return d
}

// window returns the bounds of x, as far as they are moderate.
func (r *routeReader) window(x model.View) (lo, hi int64) {
	lo, hi, _ = r.Model.Bounds(x)
	return max(lo, -Moderate), min(hi, Moderate)
}

// traceArc notes what the arc that has been supposed says of each quantity.
func (r *routeReader) traceArc(from, to int) {
	for i := range r.drafts {
		d := &r.drafts[i]
		if tail := d.Views[from]; tail.Coef != 0 {
			for _, at := range r.tracer.trace(tail.Var, d.sign, r.probe.differences) {
				if at.to == d.Views[to].Var && at.to != 0 {
					d.Gaps.Row(from)[to], d.leaves[from], d.enters[to] = at.gap, true, true
				} else if most, ok := r.most(at, tail.Var, d.sign); ok {
					d.ceilings.Row(from)[to] = min(d.ceilings.At(from, to), most-at.gap)
				}
			}
		}
		if head := d.Views[to]; head.Coef != 0 {
			for _, at := range r.tracer.trace(head.Var, -d.sign, r.probe.differences) {
				if most, ok := r.most(at, head.Var, -d.sign); ok {
					d.floors.Row(from)[to] = max(d.floors.At(from, to), at.gap-most)
				}
			}
		}
	}
}

// most returns the greatest value of what a trace has reached, times its sign, unless that has a window of its own.
func (r *routeReader) most(at reach, origin model.Var, sign int64) (int64, bool) {
	if at.to == 0 {
		return 0, true
	}
	if value, isFixed := r.probe.value(at.to.Times(sign)); isFixed {
		return value, at.to == origin || !r.tracer.isEnd(at.to)
	}
	_, hi := r.window(at.to.Times(sign))
	return hi, !r.tracer.isEnd(at.to)
}

func (r *routeReader) finishQuantities() {
	isDepot := make([]bool, len(r.Stops))
	for _, stop := range r.Depots {
		isDepot[stop] = true
	}
	for i := range r.drafts {
		if d := &r.drafts[i]; d.isMain() {
			r.addCosts(d, r.drafts[i&^1].weight*d.sign, isDepot)
			d.narrow(isDepot, &r.Costs)
			resets := slices.Clone(isDepot)
			for stop, x := range d.Views {
				resets[stop] = resets[stop] || x.Coef == 0
			}
			d.fold(resets)
			d.Binds = len(r.Depots) > 0 && d.binds(resets, &r.Costs)
			r.Quantities = append(r.Quantities, d.Quantity)
		}
	}
}

// addCosts charges the arcs with a quantity that is part of the objective, as the times of return may be.
func (r *routeReader) addCosts(d *draft, weight int64, isDepot []bool) {
	const mostWeight = 1 << 16
	for from := 0; weight > 0 && weight < mostWeight && from < len(r.Stops); from++ {
		for to, cost := range r.Costs.Row(from) {
			gap := d.Gaps.At(from, to)
			if isDepot[from] && gap == Unrelated {
				gap = d.floors.At(from, to)
			}
			if cost != Forbidden && gap != Unrelated {
				r.Costs.Row(from)[to] = min(max(cost+weight*gap, -Moderate), Moderate)
			}
		}
	}
}

// narrow moves into the window of each stop what all the arcs that leave it say.
func (d *draft) narrow(isDepot []bool, costs *Matrix) {
	for stop := range isDepot {
		lo, hi := int64(-Unrelated), int64(Unrelated)
		for next, gap := range d.Gaps.Row(stop) {
			if costs.At(stop, next) == Forbidden {
				continue
			}
			if hi = max(hi, d.ceilings.At(stop, next)); gap != Unrelated {
				lo = min(lo, d.floors.At(stop, next)-gap)
			}
		}
		if lo, hi = max(d.Lo[stop], lo), min(d.Hi[stop], hi); !isDepot[stop] && lo <= hi {
			d.Lo[stop], d.Hi[stop] = lo, hi
		}
	}
}

// fold turns into gaps the bounds under the arcs of the stops at which it starts anew.
func (d *draft) fold(resets []bool) {
	for from := range resets {
		for to := range resets {
			gap := &d.Gaps.Row(from)[to]
			switch {
			case resets[from] && resets[to]:
				*gap = Unrelated
			case resets[from]:
				*gap = max(d.floors.At(from, to), d.Lo[from]+*gap, d.Lo[to])
			case resets[to]:
				*gap = max(-d.ceilings.At(from, to), *gap-d.Hi[to], -d.Hi[from])
			}
		}
	}
	for stop := range resets {
		if resets[stop] {
			d.Lo[stop], d.Hi[stop] = 0, 0
		}
	}
}

// binds reports whether an arc can raise it within its window, and lead beyond the next one, and whether the longest route does.
func (d *draft) binds(resets []bool, costs *Matrix) bool {
	oversteps, latestStart, longest, earliestEnd := false, int64(Unrelated), int64(0), int64(-Unrelated)
	narrowest, rises := int64(Moderate), false
	for from := range resets {
		var widest int64
		for to, gap := range d.Gaps.Row(from) {
			if costs.At(from, to) == Forbidden {
				continue
			}
			rises = rises || d.Lo[from]+gap > d.Lo[to]
			switch oversteps = oversteps || d.Hi[from]+gap > d.Hi[to]; {
			case resets[from] && resets[to]:
			case resets[from]:
				latestStart = max(latestStart, gap)
			case resets[to]:
				earliestEnd = min(earliestEnd, -gap)
			default:
				widest = max(widest, gap)
			}
		}
		if longest += widest; !resets[from] {
			narrowest = min(narrowest, widest)
		}
	}
	return rises && oversteps && latestStart+longest-narrowest > earliestEnd
}
