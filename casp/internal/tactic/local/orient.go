package local

import (
	"slices"

	"github.com/clingcon-go/clingcon-go/model"
)

// An orientation decides which variables are free. It frees one at a time, the
// model's decisions first, and lets a node compute its last unknown variable.
type orientation struct {
	*Network
	// unknown counts the variables of each node that are neither free nor computed
	// yet, and last is the exclusive or of their numbers.
	unknown []int32
	last    []model.Var
	known   []bool
	// harms counts, for each literal, the nodes that its truth can violate.
	harms []int32
	ready []int32
}

// orient makes all the given variables free before any is computed.
func (n *Network) orient(given []model.Var, branchings []model.Branching) {
	o := orientation{
		Network: n, unknown: make([]int32, len(n.nodes)), last: make([]model.Var, len(n.nodes)),
		known: make([]bool, len(n.domains)), harms: make([]int32, 2*len(n.domains)),
	}
	n.definer, n.depth = slices.Repeat([]int32{free}, len(n.domains)), make([]int32, len(n.nodes))
	for v, uses := range n.uses {
		for _, u := range uses {
			o.unknown[u.node]++
			o.last[u.node] ^= model.Var(v)
			o.countHarm(model.Var(v), u)
		}
		if len(n.tallies[v]) > 0 || n.cost.Var == model.Var(v) {
			o.harms[2*v], o.harms[2*v+1] = 2, 2
		}
	}
	for _, v := range given {
		o.learn(v, 0)
	}
	if len(given) > 0 {
		o.computeAll()
	}
	for i, b := range branchings {
		for _, x := range b.Views {
			o.release(x.Var, i > 0, i > 0)
		}
		for _, set := range b.Sets {
			for _, l := range set.Has {
				o.release(l.Var(), false, false)
			}
		}
	}
	carried := n.carried()
	for v := range n.domains {
		o.release(model.Var(v), true, len(branchings) > 0 || carried[v]) // else a bound may be all that a decision has
	}
	if !o.known[n.cost.Var] {
		o.join(n.cost.Var, true)
	}
	o.learn(n.cost.Var, 0)
	o.computeAll()
	// A node that computes nothing is looked at once, after all that do.
	deepest := slices.Max(append(n.depth, 0))
	for i := range n.nodes {
		if n.nodes[i].output == 0 {
			n.depth[i] = deepest + 1
		}
	}
}

func (o *orientation) countHarm(v model.Var, u use) {
	switch c := &o.nodes[u.node]; {
	case !c.iff && c.when.Var() == v && u.coef == 0:
		o.harms[c.when]++
	case !c.iff && c.when.Var() != v && c.kind == atMost:
		o.harms[harmful(v, u.coef)]++
	default:
		o.harms[v.Lit()] += 2
		o.harms[v.Lit().Not()] += 2
	}
}

// harmful returns the literal of v that raises a sum in which v has a coefficient.
func harmful(v model.Var, coef int64) model.Lit {
	if coef < 0 {
		return v.Lit().Not()
	}
	return v.Lit()
}

const nestedCases = 3

// release makes v free, unless it is computed, perhaps by a joint node. The cost waits until last.
func (o *orientation) release(v model.Var, mayJoin, mayBound bool) {
	if v == o.cost.Var || o.known[v] {
		return
	}
	if mayJoin {
		o.joinInner(v, nestedCases)
	}
	if mayJoin && !o.known[v] {
		o.join(v, mayBound)
	}
	o.learn(v, 0)
	o.computeAll()
}

func (o *orientation) learn(v model.Var, depth int32) {
	if o.known[v] {
		return
	}
	o.known[v] = true
	for _, u := range o.uses[v] {
		o.depth[u.node] = max(o.depth[u.node], depth)
		o.last[u.node] ^= v
		if o.unknown[u.node]--; o.unknown[u.node] == 1 {
			o.ready = append(o.ready, u.node)
		}
	}
}

func (o *orientation) computeAll() {
	for next := 0; next < len(o.ready); next++ {
		i := o.ready[next]
		if c, v := &o.nodes[i], o.last[i]; o.unknown[i] == 1 && o.adopt(c, v) {
			c.output, o.definer[v] = v, i
			depth := o.depth[i]
			o.learn(v, depth+1)
			o.depth[i] = depth
		}
	}
	o.ready = o.ready[:0]
}

// adopt readies c to compute v, if it can.
func (o *orientation) adopt(c *node, v model.Var) bool {
	var coef int64
	var widest float64
	reads := false
	for _, x := range c.terms {
		if x.Var == v {
			coef, reads = coef+x.Coef, true
		} else {
			widest = max(widest, o.width(x))
		}
	}
	isBoolean := o.domains[v].Min() == 0 && o.domains[v].Max() == 1
	switch {
	case c.when.Var() == v:
		// A mere condition may as well be true whenever it can, if nothing else minds.
		c.gates = !reads && c.result.Var != v && (c.iff || o.harms[c.when] == 1)
		return c.gates
	case c.when != model.True:
		return false
	case c.kind == element && o.isFixed(c.result) && c.terms[0].Var == v && !c.follows && !slices.ContainsFunc(c.terms[1:], func(x model.View) bool { return x.Var == v }):
		c.kind, c.coef = locator, coef
		return true
	case c.places != nil:
		return c.tabulate(v)
	case c.kind.isFunction():
		c.coef = c.result.Coef
		return !reads || c.follows
	case c.kind == equal:
		// A narrow term cannot make up for what the others do.
		c.coef = coef
		return coef != 0 && 2*o.width(v.Times(coef)) >= widest && (!isBoolean || len(c.terms) == 2)
	case c.kind == atMost && isBoolean && coef != 0 && o.harms[harmful(v, coef)] == 1 && o.holdsWithout(c, coef):
		o.makeGate(c, harmful(v, coef))
		return true
	}
	return false
}

// holdsWithout reports whether a Boolean with this coefficient can alone satisfy the inequality c.
func (o *orientation) holdsWithout(c *node, coef int64) bool {
	most := c.constant
	for _, x := range c.terms {
		_, hi := o.bounds(x)
		most += hi
	}
	return most <= max(coef, -coef)
}

// makeGate moves l out of an inequality, to be its condition.
func (o *orientation) makeGate(c *node, l model.Lit) {
	value := int64(1)
	if l.Negated() {
		value = 0
	}
	c.terms = slices.Clone(c.terms)
	for i, x := range c.terms {
		if x.Var == l.Var() {
			c.terms[i] = model.Const(x.Coef*value + x.Offset)
		}
	}
	for i, u := range o.uses[l.Var()] {
		if &o.nodes[u.node] == c {
			o.uses[l.Var()][i].coef = 0
		}
	}
	c.when, c.gates = l, true
}
