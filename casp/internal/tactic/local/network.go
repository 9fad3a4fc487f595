// Package local searches complete assignments for one that violates nothing, by
// small moves and by raising the weights of the constraints that stay violated
// (Davies, Didier and Perron, "ViolationLS", 2024). It proves nothing and its
// sums may overflow, so a kernel must confirm what it finds.
package local

import (
	"math"
	"slices"

	"github.com/clingcon-go/clingcon-go/casp/internal/structure"
	"github.com/clingcon-go/clingcon-go/model"
	"maps"
)

// A use is a place where a variable counts, with its coefficient in the sum.
type use struct {
	node int32
	coef int64
}

// A tally is a place where a variable fills a bucket: the node coef*value + base.
type tally struct{ coef, base int64 }

// A Network is a model in which most variables are computed from a few free
// ones. It never changes, so several walkers can share it.
type Network struct {
	domains  []model.Domain
	nodes    []node
	uses     [][]use
	tallies  [][]tally
	triggers [][]trigger
	// definer has the node that computes each variable, or free.
	definer []int32
	// depth orders the nodes, so that each comes after those that it reads.
	depth []int32
	// rivals has, for a free variable, views that must differ from its own.
	rivals [][]model.View
	orders []*order
	seats  map[model.Var]seat
	// isCell marks the variables that elements watch only while they pick them.
	isCell []bool
	// cost is what to minimise, if anything.
	cost model.View
}

const free = -1

// New returns the network of a model whose objective is the sum of costs, or nil
// if the model has rules, or a constraint that is too large for quick moves.
func New(known *structure.Structure, costs []model.View) *Network {
	m := known.Model
	if len(m.Rules) > 0 || len(m.Atoms) > 0 || slices.ContainsFunc(m.Domains, model.Domain.Empty) {
		return nil
	}
	n := &Network{domains: slices.Clone(m.Domains)}
	n.findOrders(known)
	n.tallies = make([][]tally, len(n.domains)+1)
	for _, p := range m.Constraints {
		if !n.add(p) {
			return nil
		}
	}
	n.addIndexTables(m.Constraints)
	n.addCost(costs)
	if len(n.orders) > 0 {
		n.link()
		n.followOrders()
		n.tallies = append(n.tallies, make([][]tally, max(0, len(n.domains)-len(n.tallies)))...)
	}
	n.link()
	// The variables of orders are all free, so none may be computed from another.
	n.orient(slices.Sorted(maps.Keys(n.seats)), m.Search.Branchings)
	n.findRivals()
	n.findTriggers()
	n.findCells()
	for _, o := range n.orders {
		o.carriers = n.carriers(o)
	}
	return n
}

func (n *Network) addCost(costs []model.View) {
	if len(costs) == 1 && n.seats[costs[0].Var].order == nil { // a cap must not break an order
		n.cost = costs[0]
	} else if len(costs) > 0 {
		n.cost = model.Var(len(n.domains)).View()
		n.domains = append(n.domains, model.Interval(-model.MaxValue, model.MaxValue))
		n.nodes = append(n.nodes, node{kind: equal, terms: append(slices.Clip(costs), n.cost.Neg())})
	}
}

// link tells each variable where it counts, once for each node.
func (n *Network) link() {
	n.uses = make([][]use, len(n.domains))
	for i := range n.nodes {
		c := &n.nodes[i]
		add := func(x model.View, coef int64) {
			uses := n.uses[x.Var]
			switch last := len(uses) - 1; {
			case n.isFixed(x):
			case last >= 0 && uses[last].node == int32(i):
				uses[last].coef += coef
			default:
				n.uses[x.Var] = append(uses, use{int32(i), coef})
			}
		}
		if c.kind == bucket {
			continue
		}
		for j, x := range c.terms {
			if j == 0 || !c.follows {
				add(x, x.Coef)
			}
		}
		add(c.result, 0)
		add(c.when.View(), 0)
	}
}

// findRivals gives free variables the first distinct constraint that has no computed ones.
func (n *Network) findRivals() {
	n.rivals = make([][]model.View, len(n.domains))
	isComputed := func(x model.View) bool { return n.definer[x.Var] != free || n.seats[x.Var].order != nil }
	for i := range n.nodes {
		c := &n.nodes[i]
		repeats := i > 0 && n.nodes[i-1].kind == bucket && c.kind == bucket && &n.nodes[i-1].terms[0] == &c.terms[0]
		if c.kind != bucket || repeats || slices.ContainsFunc(c.terms, isComputed) {
			continue
		}
		for _, x := range c.terms {
			if n.rivals[x.Var] == nil {
				n.rivals[x.Var] = c.terms
			}
		}
	}
}

func (n *Network) bounds(x model.View) (lo, hi int64) {
	d := n.domains[x.Var]
	lo, hi = x.Coef*d.Min()+x.Offset, x.Coef*d.Max()+x.Offset
	return min(lo, hi), max(lo, hi)
}

func (n *Network) isFixed(x model.View) bool {
	d := n.domains[x.Var]
	return x.Coef == 0 || d.Min() == d.Max()
}

func (n *Network) width(x model.View) float64 {
	d := n.domains[x.Var]
	return math.Abs(float64(x.Coef)) * (float64(d.Max()) - float64(d.Min()))
}
