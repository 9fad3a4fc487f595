package cp

import (
	"maps"
	"slices"

	"github.com/clingcon-go/clingcon-go/model"
)

// Tour holds where the edges that are in the graph form one cycle through all nodes that any edge
// has. A node stays out of it just where an edge from it to itself is in the graph.
func Tour(edges []Edge) Constraint {
	o := new(operands)
	arcs, places := map[int32]map[int32][]model.View{}, map[int32]int64{}
	for _, e := range o.edges(edges) {
		if arcs[e.From] == nil {
			arcs[e.From] = map[int32][]model.View{}
		}
		arcs[e.From][e.To], places[e.From], places[e.To] = append(arcs[e.From][e.To], e.If.View()), 0, 0
	}
	nodes := slices.Sorted(maps.Keys(places))
	for i, node := range nodes {
		places[node] = int64(i)
	}
	if len(arcs) < len(nodes) {
		return o.global(model.Clause{})
	}
	var parts []model.Constraint
	circuit := model.Circuit{Partial: slices.ContainsFunc(edges, func(e Edge) bool { return e.From == e.To })}
	for _, from := range nodes {
		heads := slices.Sorted(maps.Keys(arcs[from]))
		next := o.successor(arcs[from], heads, places)
		for _, to := range heads {
			parts = append(parts, model.Linear{Terms: append(arcs[from][to], o.equals(next, places[to]).Times(-1)), Relation: model.Equal})
		}
		circuit.Next = append(circuit.Next, next)
	}
	return o.global(append(parts, circuit)...)
}

// successor returns a view for the place of the head that a node's arcs lead to.
func (o *operands) successor(arcs map[int32][]model.View, heads []int32, places map[int32]int64) model.View {
	if o.m != nil {
		return o.view(o.helper("a successor", model.Values(mapped(heads, func(to int32) int64 { return places[to] })...)))
	}
	isTaken := func(to int32) bool { return model.Objective{Terms: arcs[to]}.Cost(constants) > 0 }
	return model.Const(places[heads[max(0, slices.IndexFunc(heads, isTaken))]])
}

// A Fleet is vehicles that leave a depot and return to it, and between them visit each customer
// once. The depot is place 0, and the customers are the places from 1 on. A vehicle may stay at home.
type Fleet struct {
	operands
	customers int
	// next is a circuit through the customers, and then a copy of the depot for each vehicle.
	next []Int
}

// Fleet adds the routes of some vehicles.
func (m *Model) Fleet(name string, customers, vehicles int) *Fleet {
	if customers < 1 || vehicles < 1 {
		m.fail("fleet %q has %d customers and %d vehicles: give 1 or more of each", name, customers, vehicles)
		customers, vehicles = 1, 1
	}
	f := &Fleet{customers: customers, next: m.Ints(name, customers+vehicles, 0, customers+vehicles-1)}
	f.operands = f.next[len(f.next)-1].operands
	m.require(Circuit(f.next), callerOf()).Named(name)
	return f
}

func (f *Fleet) place(node int) int {
	if node >= f.customers {
		return 0
	}
	return node + 1
}

// leg returns the entry of a matrix over the places for the way on from a node, which is 0 for a vehicle that stays at home.
func (f *Fleet) leg(matrix [][]int, node int) Int {
	row := make([]int, len(f.next))
	for to := range row {
		if f.place(node) != f.place(to) {
			row[to] = matrix[f.place(node)][f.place(to)]
		}
	}
	return Element(row, f.next[node])
}

// Length returns the sum of distance[i][j] over all legs from a place i to a place j.
func (f *Fleet) Length(distance [][]int) (sum Int) {
	if !isSquare(distance, f.customers+1) {
		sum.fail("Length needs %d by %[1]d distances", f.customers+1)
		return sum
	}
	for node := range f.next {
		sum = sum.plus(f.leg(distance, node))
	}
	return sum
}

// Leg is true where a vehicle goes straight from one place to another.
func (f *Fleet) Leg(from, to int) (b Bool) {
	if min(from, to) < 0 || max(from, to) > f.customers || from == to {
		b.fail("there is no leg from place %d to place %d", from, to)
		return b
	}
	switch {
	case from == 0:
		return Or(mapped(f.next[f.customers:], func(next Int) Bool { return Eq(next, to-1) })...)
	case to == 0:
		return Ge(f.next[from-1], f.customers)
	}
	return Eq(f.next[from-1], to-1)
}

// Capacity holds where the demands of the customers on no route add up to more than it. There is a demand for each place, and the depot's is 0.
func (f *Fleet) Capacity(demand []int, capacity int) Constraint {
	o := f.operands
	if len(demand) != f.customers+1 || demand[0] != 0 || min(slices.Min(demand), capacity) < 0 {
		o.fail("Capacity needs %d demands, of which the first is 0 and none is negative, and a capacity of 0 or more", f.customers+1)
		return o.global()
	}
	before := mapped(f.next, func(Int) Int { return o.helper("a load", model.Interval(0, int64(capacity))) })
	var parts []Constraint
	for node, load := range before[:f.customers] {
		parts = append(parts, Ge(Element(before, f.next[node]), Add(load, demand[node+1])))
	}
	return o.all(parts...)
}

// Times holds where the vehicles leave the depot at at[0] or later, serve each customer i at at[i], and are back
// by a deadline. From one place to the next takes travel[i][j], which includes the service at i, and they may wait.
func (f *Fleet) Times(at []Int, travel [][]int, deadline int) Constraint {
	o := f.operands
	if len(at) != f.customers+1 || !isSquare(travel, len(at)) {
		o.fail("Times needs %d times, and as many rows and columns of travel times", f.customers+1)
		return o.global()
	}
	arrivals := slices.Clone(at[1:])
	for len(arrivals) < len(f.next) {
		arrivals = append(arrivals, Const(deadline))
	}
	parts := make([]Constraint, len(f.next))
	for node, next := range f.next {
		parts[node] = Ge(Element(arrivals, next), Add(at[f.place(node)], f.leg(travel, node)))
	}
	return o.all(parts...)
}

// Routes returns, for each vehicle that leaves the depot, its customers in order.
func (s *Solution) Routes(f *Fleet) (routes [][]int) {
	next := s.Ints(f.next)
	for _, node := range next[f.customers:] {
		var route []int
		for ; node < f.customers && len(route) < f.customers; node = next[node] {
			route = append(route, node+1)
		}
		if route != nil {
			routes = append(routes, route)
		}
	}
	return routes
}
