package stable

import (
	"slices"

	"github.com/clingcon-go/clingcon-go/casp/internal/kernel"
	"github.com/clingcon-go/clingcon-go/internal/graph"
)

// An Edge is in a graph when its literal is true.
type Edge struct {
	From, To int32
	If       kernel.Lit
}

// acyclic makes false every edge that would close a cycle with a new one
// (Gebser, Janhunen and Rintanen, "SAT Modulo Graphs: Acyclicity", 2014).
type acyclic struct {
	s *kernel.Pruner
	// lits has the literal of each edge.
	lits []kernel.Lit
	// added has the edges that have become true since the last run.
	added             []int32
	forward, backward pathTree
}

// A pathTree has the nodes that true edges lead to from a root, or lead from.
type pathTree struct {
	// leaving has the edges to follow from each node; near and far are their ends.
	leaving   graph.Lists[int32]
	near, far []int32
	// via has the edge by which each node was reached.
	via     []int32
	reached []int32
}

// Values of via that are no edge.
const (
	unreached = -1
	treeRoot  = -2
)

// everyEdge is the tag for the condition becoming true.
const everyEdge = -1

// PostAcyclic requires the true edges to form no cycle.
func PostAcyclic(s *kernel.Poster, edges []Edge) {
	p := &acyclic{s: &s.Pruner}
	numbers := map[int32]int32{}
	number := func(node int32) int32 {
		if _, ok := numbers[node]; !ok {
			numbers[node] = int32(len(numbers))
		}
		return numbers[node]
	}
	var from, to []int32
	for _, e := range edges {
		if e.From == e.To {
			s.AddClause(e.If.Not())
			continue
		}
		p.lits = append(p.lits, e.If)
		from, to = append(from, number(e.From)), append(to, number(e.To))
	}
	p.forward, p.backward = newPathTree(len(numbers), from, to), newPathTree(len(numbers), to, from)
	id := s.Register(p, kernel.Moderate, len(numbers))
	for i, l := range p.lits {
		s.NotifyTrue(l, id, int32(i))
	}
	s.NotifyTrue(s.Condition(), id, everyEdge)
	p.Notify(everyEdge)
	s.OnBacktrack(func(int) { p.added = p.added[:0] })
}

func newPathTree(nodes int, near, far []int32) pathTree {
	leaving := graph.NewLists(nodes, func(add func(node, edge int32)) {
		for edge, node := range near {
			add(node, int32(edge))
		}
	})
	return pathTree{leaving: leaving, near: near, far: far, via: slices.Repeat([]int32{unreached}, nodes)}
}

// Notify implements [kernel.Listener].
func (p *acyclic) Notify(edge int32) bool {
	if edge != everyEdge {
		p.added = append(p.added, edge)
		return true
	}
	for i, l := range p.lits {
		if p.s.IsTrue(l) {
			p.added = append(p.added, int32(i))
		}
	}
	return true
}

// Propagate implements [kernel.Propagator].
func (p *acyclic) Propagate() bool {
	for _, edge := range p.added {
		if !p.forbidReturns(edge) {
			return false
		}
	}
	p.added = p.added[:0]
	return true
}

// forbidReturns makes false the edges that lead from after a true edge to before it.
func (p *acyclic) forbidReturns(edge int32) bool {
	p.grow(&p.forward, p.forward.far[edge])
	p.grow(&p.backward, p.backward.far[edge])
	for _, node := range p.forward.reached {
		for _, back := range p.forward.leaving.Of(node) {
			end := p.forward.far[back]
			if p.backward.via[end] == unreached || p.s.IsFalse(p.lits[back]) {
				continue
			}
			p.s.Because(p.lits[edge])
			p.becausePath(&p.forward, node)
			p.becausePath(&p.backward, end)
			if !p.s.SetTrue(p.lits[back].Not(), p.s.Stored()) {
				return false
			}
		}
	}
	return true
}

// grow searches breadth first, for short reasons.
func (p *acyclic) grow(t *pathTree, root int32) {
	for _, node := range t.reached {
		t.via[node] = unreached
	}
	t.via[root], t.reached = treeRoot, append(t.reached[:0], root)
	for i := 0; i < len(t.reached); i++ {
		edges := t.leaving.Of(t.reached[i])
		p.s.Spend(int64(len(edges)))
		for _, edge := range edges {
			if next := t.far[edge]; t.via[next] == unreached && p.s.IsTrue(p.lits[edge]) {
				t.via[next], t.reached = edge, append(t.reached, next)
			}
		}
	}
}

func (p *acyclic) becausePath(t *pathTree, node int32) {
	for ; t.via[node] != treeRoot; node = t.near[t.via[node]] {
		p.s.Because(p.lits[t.via[node]])
	}
}
