package local

import (
	"slices"

	"github.com/clingcon-go/clingcon-go/casp/internal/structure"
	"github.com/clingcon-go/clingcon-go/model"
)

// An order is a permutation, or the successors of a circuit, that every move
// keeps one. What is computed along it, such as times of arrival, is then well defined.
type order struct {
	next []model.View
	// previous is the first of the network's own variables for the inverse.
	previous  model.Var
	isCircuit bool
	carriers  []*node
}

// A seat is the place of a variable in an order. The zero value is none.
type seat struct {
	*order
	index      int64
	isPrevious bool
}

func (n *Network) findOrders(known *structure.Structure) {
	n.seats = map[model.Var]seat{}
	for _, r := range known.Routes() {
		if r.If == model.True && !r.Partial {
			n.addOrder(known.Model, r.Next, true)
		}
	}
	for _, p := range known.Model.Constraints {
		if c, ok := p.Constraint.(model.Inverse); ok && p.If == model.True {
			n.addOrder(known.Model, c.Forward, false)
		}
	}
}

// addOrder lets the variables take any position, and leaves their domains to nodes.
func (n *Network) addOrder(m *model.Model, next []model.View, isCircuit bool) {
	o := &order{next: next, previous: model.Var(len(n.domains)), isCircuit: isCircuit}
	if _, possible := n.arrange(o, nil); !possible || n.mirrorsOrder(m, next) {
		return
	}
	last := int64(len(next) - 1)
	for i, x := range next {
		n.seats[model.Var(len(n.domains))] = seat{o, int64(i), true}
		n.domains = append(n.domains, model.Interval(0, last))
		if n.isFixed(x) {
			continue
		}
		n.nodes = append(n.nodes, node{kind: within, terms: []model.View{x.Var.View()}, set: n.domains[x.Var]})
		from, to := -x.Offset*x.Coef, (last-x.Offset)*x.Coef
		n.seats[x.Var], n.domains[x.Var] = seat{order: o, index: int64(i)}, model.Interval(min(from, to), max(from, to))
	}
	n.orders = append(n.orders, o)
}

// mirrorsOrder reports whether an order indexes the views, which then follow from it.
func (n *Network) mirrorsOrder(m *model.Model, views []model.View) bool {
	alike := func(x, y model.View) bool { return x.Var == y.Var || n.isFixed(x) && n.isFixed(y) }
	return len(n.orders) > 0 && slices.ContainsFunc(m.Constraints, func(p model.Posted) bool {
		switch c := p.Constraint.(type) {
		case model.Element:
			return n.seats[c.Index.Var].order != nil && n.isFixed(c.Result) && slices.EqualFunc(c.Array, views, alike)
		case model.Inverse:
			return slices.EqualFunc(c.Backward, views, alike)
		}
		return false
	})
}

// arrange returns successors that keep the fixed ones, and join the paths that
// those form in the order that shuffle gives. It reports whether the order can be one.
func (n *Network) arrange(o *order, shuffle func([]int64)) (next []int64, possible bool) {
	const open = -1
	size := int64(len(o.next))
	next, entered, seen := slices.Repeat([]int64{open}, len(o.next)), make([]bool, size), map[model.Var]bool{}
	for i, x := range o.next {
		to, _ := n.bounds(x)
		switch {
		case n.isFixed(x) && to >= 0 && to < size && !entered[to]:
			next[i], entered[to] = to, true
		case n.isFixed(x) || x.Coef*x.Coef != 1 || seen[x.Var] || shuffle == nil && n.seats[x.Var].order != nil:
			return nil, false
		}
		seen[x.Var] = true
	}
	var heads []int64
	for i := range size {
		if !entered[i] {
			heads = append(heads, i)
		}
	}
	if shuffle != nil {
		shuffle(heads)
	}
	covered := int64(len(heads))
	for i, at := range heads {
		for ; next[at] != open; at = next[at] {
			covered++
		}
		next[at] = heads[(i+1)%len(heads)]
	}
	return next, len(heads) > 2 && (covered == size || !o.isCircuit)
}

// write puts successors into an assignment of the network's variables.
func (o *order) write(next []int64, values model.Assignment) {
	for i, j := range next {
		if x := o.next[i]; x.Coef*x.Coef == 1 {
			values[x.Var] = (j - x.Offset) * x.Coef
		}
		values[o.previous+model.Var(j)] = int64(i)
	}
}
