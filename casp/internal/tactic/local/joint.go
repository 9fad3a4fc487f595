package local

import (
	"slices"

	"github.com/clingcon-go/clingcon-go/internal/exact"
	"github.com/clingcon-go/clingcon-go/model"
)

// No single constraint defines the result of an if-then-else, a penalty or an
// earliest time. A joint node computes such a variable from several, its parts,
// which stay on as checks.

// joinInner computes the results of the if-then-elses that are nested in that of v, so many levels deep.
func (o *orientation) joinInner(v model.Var, levels int) {
	const busy = 20
	for _, u := range o.uses[v] {
		if levels == 0 || len(o.uses[v]) > busy || int(u.node) >= len(o.last) {
			return
		}
		c, inner := &o.nodes[u.node], o.last[u.node]^v
		if c.kind != equal || c.when == model.True || o.unknown[u.node] != 2 || o.known[v] || inner == c.when.Var() {
			continue
		}
		if o.joinInner(inner, levels-1); !o.known[inner] && inner != o.cost.Var {
			o.join(inner, false)
			o.computeAll()
		}
	}
}

// join adds a node that computes v, if the parts that it would need are known.
func (o *orientation) join(v model.Var, mayBound bool) {
	var equations []use
	var limits [2][]use // from below and from above
	open := [2]bool{!mayBound, !mayBound}
	for _, u := range o.uses[v] {
		c, known := &o.nodes[u.node], o.unknown[u.node] == 1
		switch side := truth(u.coef > 0); {
		case c.when.Var() == v:
			harmed := truth(!c.when.Negated())
			open[harmed], open[1-harmed] = true, open[1-harmed] || c.iff
		case c.kind == equal && known && c.when != model.True && exact.Abs(u.coef) == 1:
			equations = append(equations, u)
		case c.kind == atMost && !c.iff && u.coef != 0:
			limits[side], open[side] = append(limits[side], u), open[side] || !known
		case c.kind != equal && !c.kind.isFunction() || c.when != model.True || known:
			open = [2]bool{true, true}
		}
	}
	switch free := len(o.tallies[v]) > 0; {
	case len(equations) > 1:
		o.addJoint(v, node{kind: cases, parts: equations})
	case free:
	case !open[0] && len(limits[0]) > 0:
		o.addJoint(v, node{kind: envelope, parts: limits[0], coef: 1})
	case !open[1] && len(limits[1]) > 0:
		o.addJoint(v, node{kind: envelope, parts: limits[1], coef: -1})
	}
}

func (o *orientation) addJoint(v model.Var, joint node) {
	i, depth := int32(len(o.nodes)), int32(0)
	read := func(x model.View) {
		if uses := o.uses[x.Var]; x.Var != v && !o.isFixed(x) && uses[len(uses)-1].node != i {
			o.uses[x.Var], joint.terms = append(uses, use{node: i}), append(joint.terms, x.Var.View())
		}
	}
	for _, part := range joint.parts {
		depth = max(depth, o.depth[part.node])
		read(o.nodes[part.node].when.View())
		for _, x := range o.nodes[part.node].terms {
			read(x)
		}
	}
	o.learn(v, depth+1)
	joint.output, o.definer[v], o.uses[v] = v, i, append(o.uses[v], use{node: i})
	o.nodes, o.depth = append(o.nodes, joint), append(o.depth, depth)
}

// isSettable reports whether a move can give v a value, at least where its definition leaves a choice.
func (n *Network) isSettable(v model.Var) bool {
	return n.definer[v] == free || n.nodes[n.definer[v]].kind == cases || n.nodes[n.definer[v]].kind == locator
}

// jointValue returns the value that a joint node gives its variable.
func (s *state) jointValue(c *node) int64 {
	now, value := s.values[c.output], s.lo[c.output]
	if c.coef < 0 {
		value = s.hi[c.output]
	}
	s.ticks += int64(2 * len(c.parts))
	for _, part := range c.parts {
		switch sum := s.gauges[part.node].sum; {
		case !s.values.IsTrue(s.nodes[part.node].when):
		case c.kind == cases:
			return now - sum*part.coef
		case c.coef > 0:
			value = max(value, now+exact.CeilDiv(sum, -part.coef))
		default:
			value = min(value, now-exact.CeilDiv(sum, part.coef))
		}
	}
	if c.kind == cases {
		return now
	}
	return value
}

// steer returns a change that takes the variable of a joint node towards a value.
// It reports false if nothing holds the variable, which can then be changed itself.
func (w *Walker) steer(c *node, wanted int64) (change, bool) {
	excess := func(part use) int64 { return w.gauges[part.node].sum + part.coef*(wanted-w.values[c.output]) }
	tightens := c.kind == envelope && (wanted > w.values[c.output]) == (c.coef > 0)
	first := w.random.IntN(len(c.parts))
	w.ticks += int64(len(c.parts))
	for _, parts := range [...][]use{c.parts[first:], c.parts[:first]} {
		at := slices.IndexFunc(parts, func(part use) bool {
			return w.values.IsTrue(w.nodes[part.node].when) && (c.kind == cases || tightens || excess(part) > 0)
		})
		if at < 0 {
			continue
		}
		part := &w.nodes[parts[at].node]
		if next := w.shift(part, -excess(parts[at]), c.output); next.v != 0 && (part.when == model.True || w.random.IntN(2) == 0) {
			return next, true
		}
		return w.stir(part.when.View()), true
	}
	return change{}, c.kind != cases
}
