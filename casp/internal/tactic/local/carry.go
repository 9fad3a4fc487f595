package local

import (
	"slices"

	"github.com/clingcon-go/clingcon-go/internal/exact"
	"github.com/clingcon-go/clingcon-go/model"
)

// followOrders marks the elements that an order indexes. Those that pass a
// value on, as in load[next[i]] = x[i], are turned into load[j] = x[previous[j]].
func (n *Network) followOrders() {
	type target struct {
		*order
		array uint64
	}
	var targets []target
	senders, sums := map[target][]int{}, n.indexSums()
	for i := range n.nodes {
		c := &n.nodes[i]
		if c.kind != element || c.when != model.True {
			continue
		}
		at := n.seats[c.terms[0].Var]
		if c.follows = at.order != nil; c.follows && c.terms[0] == at.next[at.index] && len(c.terms) == len(at.next)+1 && n.passesOn(c, sums) {
			key := target{at.order, fingerprint(c.terms[1:])}
			if senders[key] == nil {
				targets = append(targets, key)
			}
			senders[key] = append(senders[key], i)
		}
	}
	for _, key := range targets {
		n.addReceivers(key.order, senders[key], sums)
	}
}

// carried marks the variables that are read along an order.
func (n *Network) carried() []bool {
	carried := make([]bool, len(n.domains))
	for _, c := range n.nodes {
		for j := 1; c.follows && j < len(c.terms); j++ {
			carried[c.terms[j].Var] = true
		}
	}
	return carried
}

func fingerprint(views []model.View) (hash uint64) {
	for _, x := range views {
		hash = hash*1_000_003 + uint64(x.Var)
	}
	return hash
}

// passesOn guesses the direction of an element. A value that is fetched goes on
// to a cell of the same array, by way of a maximum; one that is passed on is
// a constant or such a cell, or a sum that has one. A node whose cell is fixed
// has nothing to fetch.
func (n *Network) passesOn(c *node, sums map[model.Var][]int32) bool {
	own := c.terms[1+n.seats[c.terms[0].Var].index]
	if n.isFixed(c.result) || n.isFixed(own) || c.result.Var == own.Var {
		return true
	}
	has := func(terms []model.View, v model.Var) bool {
		return slices.ContainsFunc(terms, func(x model.View) bool { return x.Var == v })
	}
	return slices.ContainsFunc(sums[c.result.Var], func(j int32) bool { return has(n.nodes[j].terms, own.Var) })
}

// addReceivers adds an element for each cell, in place of the senders.
func (n *Network) addReceivers(o *order, senders []int, sums map[model.Var][]int32) {
	array := n.nodes[senders[0]].terms[1:]
	sent, hasSent := make([]model.View, len(array)), make([]bool, len(array))
	for i, x := range o.next {
		if to, _ := n.bounds(x); n.isFixed(x) {
			sent[i] = array[to]
		} else if !slices.ContainsFunc(senders, func(j int) bool { return n.nodes[j].terms[0] == x }) {
			return
		}
	}
	for _, j := range senders {
		c := &n.nodes[j]
		at := n.seats[c.terms[0].Var].index
		if !slices.Equal(c.terms[1:], array) || hasSent[at] {
			return
		}
		sent[at], hasSent[at] = c.result, true
	}
	waits := n.sendEarliest(senders, sums, sent)
	for k := 0; !waits && k < len(senders); k++ {
		n.nodes[senders[k]] = node{when: model.False}
	}
	for j, cell := range array {
		isPinned := slices.ContainsFunc(o.next, func(x model.View) bool { to, _ := n.bounds(x); return n.isFixed(x) && to == int64(j) })
		if !isPinned {
			index := (o.previous + model.Var(j)).View()
			n.nodes = append(n.nodes, node{kind: element, terms: append([]model.View{index}, sent...), result: cell, follows: true, waits: waits && cell.Coef == 1})
		}
	}
}

// sendEarliest handles senders that only bound what they pass on, as in
// time[next[i]] >= time[i] + leg[i], and reports whether these do. A node then sends the
// earliest time, its successor may wait, and the sender is left to read that one's time.
func (n *Network) sendEarliest(senders []int, sums map[model.Var][]int32, sent []model.View) bool {
	earliest := make([]node, len(senders))
	for k, j := range senders {
		var ok bool
		if earliest[k], ok = n.lowerLimit(n.nodes[j].result, sums); !ok {
			return false
		}
	}
	for k, c := range earliest {
		lo, hi := c.constant, c.constant
		for _, x := range c.terms {
			least, most := n.bounds(x)
			lo, hi = exact.SaturatingAdd(lo, least), exact.SaturatingAdd(hi, most)
		}
		time := model.Var(len(n.domains)).View()
		n.domains = append(n.domains, model.Interval(min(max(lo, -model.MaxValue), model.MaxValue), max(min(hi, model.MaxValue), -model.MaxValue)))
		c.terms = append(c.terms, time.Neg())
		n.nodes, sent[n.seats[n.nodes[senders[k]].terms[0].Var].index] = append(n.nodes, c), time
	}
	return true
}

// lowerLimit returns the sum that x must reach, if that is what its one short sum says:
// an inequality, or an equation with a variable that takes up the slack.
func (n *Network) lowerLimit(x model.View, sums map[model.Var][]int32) (limit node, ok bool) {
	if n.isFixed(x) || len(sums[x.Var]) != 1 {
		return node{}, false
	}
	c := &n.nodes[sums[x.Var][0]]
	at := slices.IndexFunc(c.terms, func(t model.View) bool { return t.Var == x.Var })
	sign := -c.terms[at].Coef * x.Coef
	if c.when != model.True || x.Coef*x.Coef != 1 || sign != 1 && (sign != -1 || c.kind != equal) {
		return node{}, false
	}
	limit, ok = node{kind: equal, constant: sign*(c.constant+c.terms[at].Offset) + x.Offset}, c.kind == atMost
	for _, t := range c.terms {
		switch t = (model.View{Var: t.Var, Coef: sign * t.Coef, Offset: sign * t.Offset}); {
		case t.Var == x.Var:
		case !ok && n.isSlack(t):
			least, _ := n.bounds(t)
			limit.constant, ok = limit.constant+least, true
		default:
			limit.terms = append(limit.terms, t)
		}
	}
	return limit, ok
}

// isSlack reports whether x can vary, and has just one place in the model.
func (n *Network) isSlack(x model.View) bool {
	return !n.isFixed(x) && len(n.uses[x.Var]) == 1 && len(n.tallies[x.Var]) == 0
}

// indexSums lists the short equations and inequalities of each variable.
func (n *Network) indexSums() map[model.Var][]int32 {
	const short = 6
	sums := map[model.Var][]int32{}
	for i, c := range n.nodes {
		for j := 0; c.kind <= equal && len(c.terms) <= short && j < len(c.terms); j++ {
			sums[c.terms[j].Var] = append(sums[c.terms[j].Var], int32(i))
		}
	}
	return sums
}

// waited returns the first time from a given one on that the result of c may have, if there is any.
func (s *state) waited(c *node, time int64) int64 {
	if c.output == 0 {
		return max(time, s.values.Value(c.result))
	}
	return max(time, s.nearest(c.output, time-c.result.Offset)+c.result.Offset)
}
