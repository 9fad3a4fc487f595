package local

import (
	"cmp"
	"slices"

	"github.com/clingcon-go/clingcon-go/model"
)

// A trigger is a node that only cares whether a variable has one value.
type trigger struct {
	value int64
	node  int32
}

// findTriggers takes the gates "x = c" out of the uses of x. Models have one for
// each value, and a move changes just two of them.
func (n *Network) findTriggers() {
	n.triggers = make([][]trigger, len(n.domains))
	for v := range n.uses {
		n.uses[v] = slices.DeleteFunc(n.uses[v], func(u use) bool {
			c := &n.nodes[u.node]
			if !c.gates || c.output == model.Var(v) || c.kind != equal && c.kind != notEqual || u.coef != 1 && u.coef != -1 {
				return false
			}
			rest := c.constant
			for _, x := range c.terms {
				if x.Var == model.Var(v) {
					rest += x.Offset
				} else if lo, hi := n.bounds(x); lo == hi {
					rest += lo
				} else {
					return false
				}
			}
			value := -rest * u.coef
			c.terms, c.constant, c.triggered = []model.View{model.Var(v).View()}, -value, true
			n.triggers[v] = append(n.triggers[v], trigger{value, u.node})
			return true
		})
		slices.SortFunc(n.triggers[v], func(a, b trigger) int { return cmp.Compare(a.value, b.value) })
	}
}

// fire touches the nodes that care about a value.
func (s *state) fire(triggers []trigger, value int64) {
	at, _ := slices.BinarySearchFunc(triggers, value, func(t trigger, v int64) int { return cmp.Compare(t.value, v) })
	for ; at < len(triggers) && triggers[at].value == value; at++ {
		s.touch(triggers[at].node, 0)
	}
	s.ticks += 8
}

// sum returns that of the terms of node i, which a trigger does not keep up to date.
func (s *state) sum(i int32) int64 {
	if c := &s.nodes[i]; c.triggered {
		return s.values[c.terms[0].Var] + c.constant
	}
	return s.gauges[i].sum
}
