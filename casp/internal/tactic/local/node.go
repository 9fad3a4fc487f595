package local

import (
	"math"

	"github.com/clingcon-go/clingcon-go/model"
)

// A kind tells when the body of a node holds.
type kind uint8

const (
	// These speak of the sum of the terms: how it compares with 0, whether it is
	// odd, and whether it is in a set.
	atMost kind = iota
	equal
	notEqual
	odd
	within
	// A bucket counts the terms that have one value, less one.
	bucket
	// These have a measure of their own: see [state.excess].
	tour
	overload
	apart
	accepted
	reached
	acyclic
	// These are joint: one takes the value of the equation that applies, and one
	// goes as low or, with a negative coef, as high as its inequalities allow.
	cases
	envelope
	// A locator is an element with a constant result, which computes its index.
	locator
	// In these the result is a function of the terms. Those of an element are the
	// index and then the array.
	element
	maximum
	product
	quotient
	remainder
	power
)

func (k kind) isFunction() bool { return k >= element }

// A node is a constraint.
type node struct {
	kind  kind
	terms []model.View
	// constant is added to the sum, but for a bucket it is the value.
	constant  int64
	set       model.Domain
	result    model.View
	automaton *model.Regular
	graph     *digraph
	parts     []use
	// places has the place values of a table's digits, and then the next. digits has
	// what its output adds to the code, by what the other columns do.
	places []int64
	digits map[int64]int64
	// when implies the body, and with iff the body implies it.
	when model.Lit
	iff  bool
	// output, unless 0, is the variable that the node computes, and coef its
	// coefficient. With gates it is that of when.
	output model.Var
	coef   int64
	gates  bool
	// triggered tells that it is among the triggers of its one term.
	triggered bool
	// follows tells that an element looks along an order. Its cells may then depend on its result.
	follows bool
	// waits lets the result of such an element be greater, where its domain asks for that.
	waits bool
	// hasCells tells that the array of an element has variables.
	hasCells bool
}

func (n *Network) add(p model.Posted) (supported bool) {
	var c node
	switch body := p.Constraint.(type) {
	case model.Linear:
		kinds := [...]kind{model.AtMost: atMost, model.Equal: equal, model.NotEqual: notEqual}
		c = node{kind: kinds[body.Relation], terms: body.Terms, constant: -body.Bound}
	case model.Clause:
		c = node{kind: atMost, terms: weighted(body.Lits, -1), constant: 1}
	case model.Xor:
		c = node{kind: odd, terms: weighted(body.Lits, 1)}
	case model.Member:
		c = node{kind: within, terms: []model.View{body.X}, set: body.Set}
	case model.Element:
		c = node{kind: element, terms: append([]model.View{body.Index}, body.Array...), result: body.Result}
	case model.Maximum:
		c = node{kind: maximum, terms: body.Args, result: body.Result}
	case model.Product:
		c = node{kind: product, terms: []model.View{body.X, body.Y}, result: body.Result}
	case model.Quotient:
		c = node{kind: quotient, terms: []model.View{body.X, body.Y}, result: body.Result}
	case model.Remainder:
		c = node{kind: remainder, terms: []model.View{body.X, body.Y}, result: body.Result}
	case model.Power:
		c = node{kind: power, terms: []model.View{body.X, body.Y}, result: body.Result}
	case model.Circuit:
		c = node{kind: tour, terms: body.Next, constant: truth(body.Partial)}
	case model.Regular:
		c = node{kind: accepted, terms: body.Views, automaton: &body}
	case model.Cumulative:
		if c, supported = overloadNode(body); !supported {
			return false
		}
	case model.NoOverlap:
		return n.addPairs(body, p.If)
	case model.Reachable:
		return n.addReachable(body, p.If)
	case model.Acyclic:
		return n.addAcyclic(body, p.If)
	case model.Inverse:
		return n.addInverse(body, p.If)
	case model.Table:
		return n.addTable(body, p.If, p.Iff)
	case model.Distinct:
		return p.If == model.True && n.addBuckets(body)
	default:
		return false
	}
	c.when, c.iff = p.If, p.Iff
	n.nodes = append(n.nodes, c)
	return true
}

func weighted(lits []model.Lit, weight int64) []model.View {
	terms := make([]model.View, len(lits))
	for i, l := range lits {
		terms[i] = l.Times(weight)
	}
	return terms
}

// addBuckets makes a node for each value, so that each has its own weight.
func (n *Network) addBuckets(c model.Distinct) (supported bool) {
	const valuesPerView = 64
	least, most := int64(math.MaxInt64), int64(math.MinInt64)
	for _, x := range c.Views {
		lo, hi := n.bounds(x)
		least, most = min(least, lo), max(most, hi)
	}
	if len(c.Views) > 0 && uint64(most-least) > uint64(valuesPerView*len(c.Views)) {
		return false
	}
	for _, x := range c.Views {
		n.tallies[x.Var] = append(n.tallies[x.Var], tally{x.Coef, int64(len(n.nodes)) + x.Offset - least})
	}
	for v := least; v <= most; v++ {
		n.nodes = append(n.nodes, node{kind: bucket, terms: c.Views, constant: v})
		if c.Except.Contains(v) {
			n.nodes[len(n.nodes)-1].when = model.False
		}
	}
	return true
}
