package stable

import (
	"math"

	"github.com/clingcon-go/clingcon-go/model"
)

// A dependencyWalk finds the strongly connected components of the positive
// dependency graph (Tarjan, 1972), without recursion. An atom points to its
// rules and a rule to its positive body, so the graph is as large as the text.
// Nodes are the atoms of the part, and then its rules.
type dependencyWalk struct {
	p     *Program
	scope *part
	atoms int32
	// low is 0 for a node that is not reached yet, and closed once it is in a component.
	low     []int32
	pending []int32
	path    []visit
}

// A visit is a node on the path, its place in pending counted from 1, and the
// number of its edges that have been followed.
type visit struct{ node, rank, edge int32 }

const closed = math.MaxInt32

// loopComponents returns the atoms of each component that has a cycle and an
// atom of the present step.
func (p *Program) loopComponents(scope *part) (components [][]model.Var) {
	w := dependencyWalk{p: p, scope: scope, atoms: int32(len(p.atoms) - scope.firstAtom)}
	w.low = make([]int32, int(w.atoms)+len(p.rules)-scope.firstRule)
	for root := int32(p.step.firstAtom - scope.firstAtom); root < w.atoms; root++ {
		if w.low[root] == 0 {
			w.enter(root)
		}
		for len(w.path) > 0 {
			if next, ok := w.advance(&w.path[len(w.path)-1]); ok {
				w.enter(next)
			} else if nodes := w.leave(); len(nodes) > 1 {
				if atoms, fresh := w.atomsAmong(nodes); fresh {
					components = append(components, atoms)
				}
			}
		}
	}
	return components
}

func (w *dependencyWalk) atom(node int32) model.Var { return w.p.atoms[w.scope.firstAtom+int(node)] }

func (w *dependencyWalk) enter(node int32) {
	if w.cannotHold(node) {
		w.low[node] = closed
		return
	}
	w.pending = append(w.pending, node)
	w.low[node] = int32(len(w.pending))
	w.path = append(w.path, visit{node: node, rank: w.low[node]})
}

func (w *dependencyWalk) cannotHold(node int32) bool {
	if node < w.atoms {
		return w.p.s.IsFalse(w.p.lit(w.atom(node).Lit()))
	}
	return w.p.s.IsFalse(w.p.body(node - w.atoms + int32(w.scope.firstRule)))
}

// advance follows the edges of v up to one whose end is not reached yet.
func (w *dependencyWalk) advance(v *visit) (int32, bool) {
	if v.node < w.atoms {
		for rules := w.scope.deriving.of(v.node); int(v.edge) < len(rules); v.edge++ {
			if next := rules[v.edge] - int32(w.scope.firstRule) + w.atoms; !w.follow(v, next) {
				return next, true
			}
		}
		return 0, false
	}
	for body := w.p.rules[int(v.node-w.atoms)+w.scope.firstRule].Body; int(v.edge) < len(body); v.edge++ {
		l := body[v.edge]
		if next := w.p.vars[l.Var()].place - int32(w.scope.firstAtom); next >= 0 && !l.Negated() && !w.follow(v, next) {
			return next, true
		}
	}
	return 0, false
}

// follow takes an edge into account, or reports false if its end is not reached yet.
func (w *dependencyWalk) follow(v *visit, next int32) bool {
	if w.low[next] != 0 {
		w.low[v.node] = min(w.low[v.node], w.low[next])
	}
	return w.low[next] != 0
}

// leave ends the latest visit, and returns the component that this closes, if any.
func (w *dependencyWalk) leave() []int32 {
	v := w.path[len(w.path)-1]
	w.path = w.path[:len(w.path)-1]
	if w.low[v.node] < v.rank {
		return nil
	}
	nodes := w.pending[v.rank-1:]
	w.pending = w.pending[:v.rank-1]
	for _, node := range nodes {
		w.low[node] = closed
	}
	return nodes
}

// atomsAmong also reports whether one of the atoms is of the present step.
func (w *dependencyWalk) atomsAmong(nodes []int32) (atoms []model.Var, fresh bool) {
	for _, node := range nodes {
		if node < w.atoms {
			atoms = append(atoms, w.atom(node))
			fresh = fresh || w.scope.firstAtom+int(node) >= w.p.step.firstAtom
		}
	}
	return atoms, fresh
}
