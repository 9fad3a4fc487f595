package route

import (
	"slices"

	"github.com/clingcon-go/clingcon-go/casp/internal/structure"
)

// A route knows enough of itself to judge an insertion in constant time.
type route struct {
	stops []int32
	// legs has the cost of the arc that leaves each stop, and cost their sum.
	legs []int64
	cost int64
	// slacks has, for each quantity, its least value at each stop and the greatest that the rest of the route allows.
	slacks [][]window
	// rooms has, for each, the most by which any arc may grow.
	rooms []int64
	// isBroken tells that some quantity leaves its window.
	isBroken bool
}

type window struct{ early, late int64 }

// A measure is a quantity that limits routes.
type measure struct {
	*structure.Quantity
	// entering has the gaps by the heads of the arcs.
	entering structure.Matrix
	// detours has what each stop adds to any arc, as a load does, or else Unrelated.
	detours []int64
}

func (p *planner) newMeasure(q *structure.Quantity) measure {
	const samples = 12
	m := measure{Quantity: q, entering: q.Gaps.Transposed(), detours: make([]int64, len(p.Stops))}
	for stop := range p.Stops {
		var seen []int64
		for try := 0; try < 8*samples && len(seen) < samples; try++ {
			a, b := p.Rand.IntN(len(p.Stops)), p.Rand.IntN(len(p.Stops))
			if !p.isDepot[a] && !p.isDepot[b] && max(p.Costs.At(a, stop), p.Costs.At(stop, b), p.Costs.At(a, b)) < structure.Forbidden {
				seen = append(seen, q.Gaps.At(a, stop)+q.Gaps.At(stop, b)-q.Gaps.At(a, b))
			}
		}
		if m.detours[stop] = structure.Unrelated; len(seen) == samples && slices.Min(seen) == slices.Max(seen) {
			m.detours[stop] = seen[0]
		}
	}
	return m
}

// isTimeLike reports whether what most stops add depends on their neighbours.
func (m measure) isTimeLike() bool {
	return slices.Sorted(slices.Values(m.detours))[len(m.detours)/2] == structure.Unrelated
}

// update works out all that follows from the stops.
func (r *route) update(costs *structure.Matrix, measures []measure) {
	last := len(r.stops) - 1
	r.legs, r.cost, r.isBroken = r.legs[:0], 0, false
	for i, stop := range r.stops[:last] {
		leg := costs.At(int(stop), int(r.stops[i+1]))
		if last == 1 && stop == r.stops[1] {
			leg = 0
		}
		r.legs, r.cost = append(r.legs, leg), r.cost+leg
	}
	for k := range measures {
		m, slack := &measures[k], slices.Grow(r.slacks[k][:0], last+1)[:last+1]
		slack[0].early, slack[last].late = 0, 0
		for i := 1; i <= last; i++ {
			stop := r.stops[i]
			slack[i].early = max(slack[i-1].early+m.Gaps.At(int(r.stops[i-1]), int(stop)), m.Lo[stop])
			r.isBroken = r.isBroken || slack[i].early > m.Hi[stop]
		}
		room := int64(structure.Unrelated)
		for i := last - 1; i >= 0; i-- {
			late := slack[i+1].late - m.Gaps.At(int(r.stops[i]), int(r.stops[i+1]))
			slack[i].late, room = min(late, m.Hi[r.stops[i]]), max(room, late-slack[i].early)
		}
		r.slacks[k], r.rooms[k] = slack, room
	}
}

// hasRoom is a quick test for a stop that adds the same wherever it goes.
func (r *route) hasRoom(measures []measure, stop int32) bool {
	for k := range measures {
		if measures[k].detours[stop] > r.rooms[k] {
			return false
		}
	}
	return true
}

// admits reports whether a stop fits after the one with an index.
func (r *route) admits(measures []measure, stop int32, at int) bool {
	for k := range measures {
		m := &measures[k]
		level := max(r.slacks[k][at].early+m.entering.At(int(stop), int(r.stops[at])), m.Lo[stop])
		if level > m.Hi[stop] || level+m.Gaps.At(int(stop), int(r.stops[at+1])) > r.slacks[k][at+1].late {
			return false
		}
	}
	return true
}
