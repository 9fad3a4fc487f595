// Package route has the experts for a [structure.Fleet]: one for a single tour, and one for routes that carry quantities.
package route

import (
	"cmp"
	"slices"

	"github.com/clingcon-go/clingcon-go/casp/internal/structure"
	"github.com/clingcon-go/clingcon-go/casp/internal/tactic/expert"
	"github.com/clingcon-go/clingcon-go/model"
)

// New returns the expert that suits a fleet.
func New(f *structure.Fleet, desk *expert.Desk) expert.Expert {
	p := newPlanner(f, desk)
	if len(p.binding) == 0 && p.isCircuit() && p.isSymmetric() {
		return newTour(p)
	}
	return newRecreator(p)
}

// A planner turns routes into values and back. A route starts with a depot, and ends with the next one.
type planner struct {
	*structure.Fleet
	*expert.Desk
	// depots has at least one stop.
	depots  []int
	isDepot []bool
	// binding has the quantities that limit routes, and shown those that have variables.
	binding []*structure.Quantity
	shown   []shown
	// entering has the costs by the heads of the arcs, and near the stops that are no depots, by their nearness to each.
	entering structure.Matrix
	near     [][]int32
}

// A shown quantity is the second on its variables where equations bound them from both sides.
type shown struct {
	*structure.Quantity
	isNegated, isSecond bool
}

func newPlanner(f *structure.Fleet, desk *expert.Desk) *planner {
	p := &planner{Fleet: f, Desk: desk, depots: slices.Clone(f.Depots), isDepot: make([]bool, len(f.Stops)), entering: f.Costs.Transposed()}
	if len(p.depots) == 0 || len(p.depots) == len(f.Stops) {
		p.depots = []int{max(0, slices.IndexFunc(f.Stops, func(s structure.Stop) bool { return f.Places != nil && f.Places[0] == model.Const(s.Value) }))}
	}
	for _, d := range p.depots {
		p.isDepot[d] = true
	}
	for i := 0; i < len(f.Quantities) && len(f.Depots) > 0; i++ {
		q := &f.Quantities[i]
		if q.Binds {
			p.binding = append(p.binding, q)
		}
		if at := slices.IndexFunc(q.Views, func(x model.View) bool { return x.Coef != 0 }); at >= 0 {
			p.shown = append(p.shown, shown{q, q.Views[at].Coef < 0, i > 0 && f.Quantities[i-1].Views[at].Var == q.Views[at].Var})
		}
	}
	p.findNear()
	return p
}

func (p *planner) findNear() {
	const most = 100
	p.near = make([][]int32, len(p.Stops))
	for stop := range p.Stops {
		var others []int32
		for other := range p.Stops {
			if other != stop && (!p.isDepot[other] || len(p.binding) == 0) {
				others = append(others, int32(other))
			}
		}
		leaving, entering := p.Costs.Row(stop), p.entering.Row(stop)
		slices.SortFunc(others, func(a, b int32) int { return cmp.Compare(min(leaving[a], entering[a]), min(leaving[b], entering[b])) })
		p.near[stop] = slices.Clone(others[:min(len(others), most)])
	}
	p.Ticks += 5 * int64(len(p.Stops)*len(p.Stops))
}

// isCircuit reports whether the routes join up into one cycle of the model.
func (p *planner) isCircuit() bool {
	return p.Places != nil || !slices.ContainsFunc(p.Stops, func(s structure.Stop) bool { return len(s.Exits) > 1 || s.Exits[0].Coef == 0 })
}

func (p *planner) isSymmetric() bool {
	for stop := range p.Stops {
		if !slices.Equal(p.Costs.Row(stop), p.entering.Row(stop)) {
			return false
		}
	}
	return true
}

// Scope implements [expert.Expert].
func (p *planner) Scope() (decisions, followers []model.Var) {
	variables := func(list []model.Var, views []model.View) []model.Var {
		for _, x := range views {
			if x.Coef != 0 {
				list = append(list, x.Var)
			}
		}
		return list
	}
	decisions = variables(nil, p.Places)
	for _, stop := range p.Stops {
		decisions = variables(decisions, stop.Exits)
	}
	for _, q := range p.shown {
		for stop := range q.Views {
			if !p.isDepot[stop] && !q.isSecond {
				followers = variables(followers, q.Views[stop:stop+1])
			}
		}
	}
	return decisions, followers
}

// write sets the variables of the route with an index. Each quantity gets the least values that the model's variables can have.
func (p *planner) write(values model.Assignment, index int, stops []int32) {
	last := len(stops) - 1
	p.Ticks += int64(last*(1+len(p.shown))) / 2
	for i, stop := range stops[:last] {
		if p.Places != nil {
			expert.Set(values, p.Places[i], p.Stops[stop].Value)
			continue
		}
		for _, exit := range p.Stops[stop].Exits {
			expert.Set(values, exit, p.Stops[stop].Value)
		}
		expert.Set(values, p.Stops[stop].Exit(index), p.Stops[stops[i+1]].Value)
	}
	for _, q := range p.shown {
		var level int64
		for i := 1; i < last && !q.isNegated; i++ {
			level = max(level+q.Gaps.At(int(stops[i-1]), int(stops[i])), q.Lo[stops[i]])
			expert.Set(values, q.Views[stops[i]], level)
		}
		for i := last - 1; i > 0 && q.isNegated; i-- {
			level = min(level-q.Gaps.At(int(stops[i]), int(stops[i+1])), q.Hi[stops[i]])
			if x := q.Views[stops[i]]; !q.isSecond || level < values.Value(x) {
				expert.Set(values, x, level)
			}
		}
	}
}

// read returns the routes of an assignment, which leave out the stops that it does not lead to.
func (p *planner) read(values model.Assignment) (routes [][]int32) {
	stops, isVisited := map[int64]int32{}, slices.Clone(p.isDepot)
	for i, s := range slices.Backward(p.Stops) {
		stops[s.Value] = int32(i)
	}
	heads := p.heads(values, stops)
	for index, depot := range p.depots {
		route, next, ok := []int32{int32(depot)}, int32(0), false
		for {
			switch exit := p.Stops[route[len(route)-1]].Exits; {
			case p.Places != nil:
				next, ok = stops[values.Value(p.Places[(heads[0]+len(route))%len(p.Places)])]
			case exit[0].Coef == 0:
				if ok = index < len(heads); ok {
					next = int32(heads[index])
				}
			default:
				next, ok = stops[values.Value(exit[min(index, len(exit)-1)])]
			}
			if !ok || isVisited[next] {
				break
			}
			route, isVisited[next] = append(route, next), true
		}
		if !ok || !p.isDepot[next] || !p.isCircuit() {
			next = int32(p.depots[(index+1)%len(p.depots)])
		}
		routes = append(routes, append(route, next))
	}
	p.Ticks += 10 * int64(len(p.Stops))
	return routes
}

// heads returns the stops that no exit leads to or, if the model has places, that of the depot.
func (p *planner) heads(values model.Assignment, stops map[int64]int32) (heads []int) {
	if p.Places != nil {
		return []int{max(0, slices.IndexFunc(p.Places, func(x model.View) bool { return values.Value(x) == p.Stops[p.depots[0]].Value }))}
	}
	isEntered := slices.Clone(p.isDepot)
	for _, s := range p.Stops {
		if next, ok := stops[values.Value(s.Exits[0])]; ok {
			isEntered[next] = true
		}
	}
	for stop, entered := range isEntered {
		if !entered {
			heads = append(heads, stop)
		}
	}
	return heads
}
