package structure

import (
	"slices"

	"github.com/clingcon-go/clingcon-go/model"
)

// A Fleet is a routing problem within a model: stops to visit once each, on routes
// from one depot to the next, or else on one tour. It is a guide for search, and
// may say less than the model does.
type Fleet struct {
	Stops []Stop
	// Depots are stops, each with its own route.
	Depots []int
	// Costs has those of the arcs, or Forbidden.
	Costs      Matrix
	Quantities []Quantity
	// Places, unless nil, has the value of each stop along the tour, and the stops have no exits.
	Places []model.View
}

// A Stop is a node of a circuit, or several that always follow one another.
type Stop struct {
	// Exits has the variable that takes the Value of the next stop: one for all
	// routes, or one for each, which keeps its own Value while the stop is elsewhere.
	Exits []model.View
	Value int64
}

// Exit returns the variable that leaves a stop on a route. It may be a constant.
func (s *Stop) Exit(route int) model.View { return s.Exits[min(route, len(s.Exits)-1)] }

// Forbidden is the cost of an arc that no solution has.
const Forbidden = Moderate << 4

// A Matrix has a number for each arc.
type Matrix struct {
	size  int
	cells []int64
}

func newMatrix(size int, value int64) Matrix {
	return Matrix{size, slices.Repeat([]int64{value}, size*size)}
}

// At returns that of an arc.
func (m *Matrix) At(from, to int) int64 { return m.cells[from*m.size+to] }

// Row returns those of the arcs that leave a stop.
func (m *Matrix) Row(from int) []int64 { return m.cells[from*m.size:][:m.size] }

// Transposed returns the matrix of the reversed arcs.
func (m *Matrix) Transposed() Matrix {
	t := newMatrix(m.size, 0)
	for i, value := range m.cells {
		t.cells[i%m.size*m.size+i/m.size] = value
	}
	return t
}

const leastStops, mostStops = 6, 2500

// Fleet returns the routes whose arcs make up an objective, or nil.
func (s *Structure) Fleet(objective []model.View) *Fleet {
	const mostTries, shortSum = 3, 8
	candidates := slices.DeleteFunc(s.fleets(), func(f *Fleet) bool { return len(f.Stops) < leastStops || len(f.Stops) > mostStops })
	if len(candidates) == 0 {
		return nil
	}
	p := newProbe(s.Model, shortSum)
	costs, _ := s.open(objective)
	for _, f := range candidates[:min(len(candidates), mostTries)] {
		r := &routeReader{Structure: s, Fleet: f, probe: p, tariff: newTariff(s.Model, costs)}
		if r.read() {
			return f
		}
	}
	return nil
}

// fleets returns the stops of each way to read the model, the likeliest first.
func (s *Structure) fleets() (found []*Fleet) {
	var partial [][]model.View
	for _, r := range slices.Concat(s.Routes(), s.LikelyRoutes()) {
		if r.If == model.True && !r.Partial {
			found = append(found, onCircuit(r.Next))
		} else if r.If == model.True && len(r.Next) >= leastStops && (partial == nil || len(partial[0]) == len(r.Next)) {
			partial = append(partial, r.Next)
		}
	}
	if len(partial) > 1 {
		found = append(found, s.onSubcircuits(partial))
	}
	for _, c := range s.distincts() {
		least, most := s.hull(c.Views)
		switch count := int64(len(c.Views)); {
		case most-least == count-1 && c.Except.Empty():
			found = append(found, inOrder(c.Views, least))
		case most-least == count && c.Except.Contains(least):
			found = append(found, fromHome(c.Views, least+1, least))
		case most-least == count && c.Except.Contains(most):
			found = append(found, fromHome(c.Views, least, most))
		}
	}
	return found
}

// distincts returns those of the model, and one for all the variables of which sums let at most one take each value.
func (s *Structure) distincts() (found []model.Distinct) {
	meanings := map[model.Var]Choice{}
	for _, p := range s.Model.Constraints {
		switch c := p.Constraint.(type) {
		case model.Distinct:
			if p.If == model.True && len(c.Views) >= leastStops {
				found = append(found, c)
			}
		case model.Linear:
			if len(c.Terms) == 1 && c.Relation != model.AtMost && c.Terms[0].Coef == 1 && p.If != model.True {
				meanings[p.If.Var()] = Choice{c.Terms[0].Var.View(), c.Bound - c.Terms[0].Offset}
			}
		}
	}
	var views []model.View
	var values []int64
	for i := 0; len(meanings) >= leastStops*leastStops && i < len(s.AtMostOnes()); i++ {
		choices := s.AtMostOnes()[i].Choices
		first := meanings[choices[0].X.Var]
		if !slices.ContainsFunc(choices, func(c Choice) bool { own, ok := meanings[c.X.Var]; return !ok || own.Value != first.Value }) {
			values = append(values, first.Value)
			for _, c := range choices {
				views = append(views, meanings[c.X.Var].X)
			}
		}
	}
	slices.SortFunc(views, func(a, b model.View) int { return int(a.Var - b.Var) })
	if views = slices.Compact(views); len(views) >= leastStops && 2*len(values) > len(views) {
		found = append(found, model.Distinct{Views: views, Except: model.Values(values...).Complement().Intersect(model.Interval(s.hull(views)))})
	}
	return found
}

func (s *Structure) hull(views []model.View) (least, most int64) {
	least, most = model.MaxValue, -model.MaxValue
	for _, x := range views {
		lo, hi, _ := s.Model.Bounds(x)
		least, most = min(least, lo), max(most, hi)
	}
	return least, most
}

// onCircuit makes one stop of each chain of fixed arcs.
func onCircuit(next []model.View) *Fleet {
	f, isEntered := new(Fleet), make([]bool, len(next))
	isGiven := func(x model.View) bool { return x.Coef == 0 && x.Offset >= 0 && x.Offset < int64(len(next)) }
	for _, x := range next {
		if isGiven(x) {
			isEntered[x.Offset] = true
		}
	}
	for head, exit := range next {
		for steps := 0; isGiven(exit) && steps < len(next) && !isEntered[head]; steps++ {
			exit = next[exit.Offset]
		}
		if !isEntered[head] {
			f.Stops = append(f.Stops, Stop{[]model.View{exit}, int64(head)})
		}
	}
	return f
}

func inOrder(places []model.View, first int64) *Fleet {
	f := &Fleet{Places: places}
	for i := range places {
		f.Stops = append(f.Stops, Stop{Value: first + int64(i)})
	}
	return f
}

// fromHome reads successors of which any number may have the value home. Its copies of the depot have no variables.
func fromHome(next []model.View, first, home int64) *Fleet {
	f := new(Fleet)
	for i := range next {
		f.Stops = append(f.Stops, Stop{next[i : i+1], first + int64(i)})
	}
	for range (len(next) + 1) / 2 {
		f.Depots, f.Stops = append(f.Depots, len(f.Stops)), append(f.Stops, Stop{[]model.View{model.Const(home)}, home})
	}
	return f
}

// onSubcircuits reads one partial circuit for each vehicle, all through the first or the last node.
func (s *Structure) onSubcircuits(routes [][]model.View) *Fleet {
	f, last := new(Fleet), len(routes[0])-1
	depot := 0
	if s.countDemands(routes[0][last]) < s.countDemands(routes[0][0]) {
		depot = last
	}
	for node := range routes[0] {
		stop := Stop{Value: int64(node)}
		for _, next := range routes {
			stop.Exits = append(stop.Exits, next[node])
		}
		if node != depot {
			f.Stops = append(f.Stops, stop)
		}
	}
	for _, next := range routes {
		f.Depots, f.Stops = append(f.Depots, len(f.Stops)), append(f.Stops, Stop{next[depot : depot+1], int64(depot)})
	}
	return f
}

// countDemands returns how many sums an exit has a part in. A depot is in fewer than a customer, who must be visited once.
func (s *Structure) countDemands(exit model.View) (count int) {
	links, first := s.Graph(), len(s.Model.Domains)
	for _, node := range links.Of(int32(exit.Var)) {
		if i := int(node) - first; i < len(s.Model.Constraints) && s.Model.Constraints[i].If != model.True {
			for _, other := range links.Of(int32(s.Model.Constraints[i].If.Var())) {
				if k := int(other) - first; k < len(s.Model.Constraints) && isEquation(s.Model.Constraints[k]) {
					count++
				}
			}
		}
	}
	return count
}

func isEquation(p model.Posted) bool {
	sum, ok := p.Constraint.(model.Linear)
	return ok && p.If == model.True && sum.Relation == model.Equal
}
