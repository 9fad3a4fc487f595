package verify

import (
	"slices"

	"github.com/clingcon-go/clingcon-go/model"
)

func (k *checker) missesCircuit(c model.Circuit) bool {
	if k.missesPositions(c.Next) || k.repeatsValue(c.Next, nil) {
		return true
	}
	n := int64(len(c.Next))
	var required []int64
	for i := range n {
		if x := c.Next[i]; !c.Partial && k.isFixed(x) && k.lower(x) == i {
			return true
		} else if !c.Partial || !k.has(x, i) {
			required = append(required, i)
		}
	}
	// The cycle leads from each node that it must visit to each other. No two fixed arcs meet, so
	// the chain from a node ends or comes back to it.
	seen := make([]bool, n)
	for _, first := range required {
		at, visits := first, 0
		for ; !seen[at] && k.isFixed(c.Next[at]); at = k.lower(c.Next[at]) {
			seen[at], visits = true, visits+1
		}
		if at == first && visits > 0 && visits < len(required) {
			return true
		}
	}
	if k.lacksValues(c.Next, nil) {
		return true
	}
	return len(required) > 0 && !k.isCase && (!reachesAll(n, required, func(i, j int64) bool { return k.has(c.Next[i], j) }) ||
		!reachesAll(n, required, func(i, j int64) bool { return k.has(c.Next[j], i) }))
}

func reachesAll(nodes int64, targets []int64, hasArc func(from, to int64) bool) bool {
	reached, frontier := make([]bool, nodes), []int64{targets[0]}
	reached[targets[0]] = true
	for i := 0; i < len(frontier); i++ {
		for to := range nodes {
			if !reached[to] && hasArc(frontier[i], to) {
				reached[to], frontier = true, append(frontier, to)
			}
		}
	}
	return !slices.ContainsFunc(targets, func(node int64) bool { return !reached[node] })
}

func (k *checker) missesNode(c model.Reachable) bool {
	var frontier []int32
	for i, n := range c.Nodes {
		if k.value(n.Root) == isTrue && k.value(n.If) == isFalse {
			return true
		}
		if k.value(n.Root) != isFalse {
			frontier = append(frontier, int32(i))
		}
	}
	successors := make([][]int32, len(c.Nodes))
	for _, e := range c.Edges {
		if k.value(e.If) == isTrue && min(k.value(c.Nodes[e.From].If), k.value(c.Nodes[e.To].If)) == isFalse {
			return true
		}
		if k.value(e.If) != isFalse {
			successors[e.From] = append(successors[e.From], e.To)
		}
	}
	reached := make([]bool, len(c.Nodes))
	for i := 0; i < len(frontier); i++ {
		if node := frontier[i]; !reached[node] {
			reached[node], frontier = true, append(frontier, successors[node]...)
		}
	}
	for i, n := range c.Nodes {
		if !reached[i] && k.value(n.If) == isTrue {
			return true
		}
	}
	return false
}

func (k *checker) hasCycle(c model.Acyclic) bool {
	var sure model.Acyclic
	for _, e := range c.Edges {
		if k.value(e.If) == isTrue {
			sure.Edges = append(sure.Edges, model.Edge{From: e.From, To: e.To})
		}
	}
	return !sure.Holds(model.Assignment{1})
}

// loops finds a true atom that no rule can derive but from itself: one of an unfounded set.
type loops struct {
	*model.Model
	// places has the index of each atom, counted from 1, and readers the rules with it in their positive bodies.
	places  []int32
	readers [][]reader
	// missing is the weight that each body lacks.
	missing   []int64
	isDerived []bool
}

type reader struct {
	rule   int
	weight int64
}

func newLoops(m *model.Model) *loops {
	p := &loops{
		Model: m, places: make([]int32, len(m.Domains)), readers: make([][]reader, len(m.Atoms)+1),
		missing: make([]int64, len(m.Rules)), isDerived: make([]bool, len(m.Atoms)+1),
	}
	for i, atom := range m.Atoms {
		p.places[atom] = int32(i + 1)
	}
	for i := range m.Rules {
		for j, l := range m.Rules[i].Body {
			if place := p.premise(l); place > 0 {
				p.readers[place] = append(p.readers[place], reader{i, weight(&m.Rules[i], j)})
			}
		}
	}
	return p
}

// premise returns the place of l if it is an atom that has to be derived, and else 0.
func (p *loops) premise(l model.Lit) int32 {
	if l.Negated() {
		return 0
	}
	return p.places[l.Var()]
}

func weight(r *model.Rule, i int) int64 {
	if r.Weights == nil {
		return 1
	}
	return r.Weights[i]
}

func (p *loops) apply(k *checker) bool {
	var ready []int
	for i := range p.Rules {
		r := &p.Rules[i]
		if p.missing[i] = max(r.Bound, 0); r.Weights == nil {
			p.missing[i] = int64(len(r.Body))
		}
		for j, l := range r.Body {
			if p.premise(l) == 0 && k.value(l) != isFalse {
				p.missing[i] -= weight(r, j)
			}
		}
		if p.missing[i] <= 0 {
			ready = append(ready, i)
		}
	}
	clear(p.isDerived)
	for i := 0; i < len(ready); i++ {
		r := &p.Rules[ready[i]]
		place := p.places[r.Head[0]]
		if p.isDerived[place] || k.value(r.Body[0]) == isFalse || k.value(r.Head[0].Lit()) == isFalse {
			continue
		}
		p.isDerived[place] = true
		for _, next := range p.readers[place] {
			if p.missing[next.rule] -= next.weight; p.missing[next.rule] <= 0 {
				ready = append(ready, next.rule)
			}
		}
	}
	return slices.ContainsFunc(p.Atoms, func(atom model.Var) bool { return !p.isDerived[p.places[atom]] && k.value(atom.Lit()) == isTrue })
}
