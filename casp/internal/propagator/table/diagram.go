package table

import (
	"slices"

	"github.com/clingcon-go/clingcon-go/casp/internal/kernel"
	"github.com/clingcon-go/clingcon-go/casp/internal/propagator/distinct"
	"github.com/clingcon-go/clingcon-go/casp/internal/propagator/lazy"
)

// A diagram has a layer for each view, and one node in the first and after the
// last. Its methods take labels: by layer and class, the literal that says that
// the view is in the class. One of each layer is true.
type diagram []layer

// A layer has the edges that leave each of its nodes.
type layer [][]edge

const dead = -1

func (d diagram) edges() (count int) {
	for _, l := range d {
		for _, edges := range l {
			count += len(edges)
		}
	}
	return count
}

// postEdges gives each node and edge a literal, which is domain consistent (Abío,
// Gange, Mayer-Eichberger and Stuckey, "On CNF Encodings of Decision Diagrams", 2016).
// In a large diagram only the nodes get one, and a propagator stands for the edges.
func (d diagram) postEdges(s *kernel.Poster, policy *lazy.Policy, labels [][]kernel.Lit) {
	post := layer.encode
	if !policy.AffordsEdges(d.edges()) {
		post = layer.postSupports
	}
	nodes := []kernel.Lit{kernel.True}
	for i := 0; i < len(d) && !policy.Abandoned(); i++ {
		next := []kernel.Lit{kernel.True}
		if i+1 < len(d) && len(d[i+1]) > 1 {
			next = make([]kernel.Lit, len(d[i+1]))
			for node := range next {
				next[node] = s.NewBool()
			}
			s.AddClause(next...)
		}
		post(d[i], s, labels[i], nodes, next)
		nodes = next
	}
}

// encode makes a literal for the edges between two nodes, which is true when both
// nodes and one of their labels are. A node or a label needs an edge.
func (l layer) encode(s *kernel.Poster, labels, from, to []kernel.Lit) {
	entering, reading := make([][]kernel.Lit, len(to)), make([][]kernel.Lit, len(labels))
	var leaving, read []kernel.Lit
	for node, edges := range l {
		leaving = append(leaving[:0], from[node].Not())
		slices.SortStableFunc(edges, func(a, b edge) int { return int(a.target - b.target) })
		for single := edges[0].target == edges[len(edges)-1].target; len(edges) > 0; {
			taken, target := from[node], edges[0].target
			if !single {
				taken = s.NewBool()
			}
			for read = append(read[:0], taken.Not()); len(edges) > 0 && edges[0].target == target; edges = edges[1:] {
				class := edges[0].class
				read, reading[class] = append(read, labels[class]), append(reading[class], taken)
				s.AddClause(from[node].Not(), labels[class].Not(), taken)
			}
			s.AddClause(read...)
			s.AddClause(taken.Not(), from[node])
			s.AddClause(taken.Not(), to[target])
			leaving, entering[target] = append(leaving, taken), append(entering[target], taken)
		}
		s.AddClause(leaving...)
	}
	for node, edges := range entering {
		s.AddClause(append(edges, to[node].Not())...)
	}
	for class, edges := range reading {
		s.AddClause(append(edges, labels[class].Not())...)
	}
}

// nodesPerPath is how many times its paths the nodes of a diagram must be for
// the paths to get the literals. They propagate less, but are far fewer.
const nodesPerPath = 3

// clausesPerNode is about what the edges take, and so what the paths may.
const clausesPerNode = 6

// postPaths gives each path a literal, if they are few, and reports whether they
// are. A path says nothing of a layer where it has the usual label, which holds
// when no other does. So a shape that may lie anywhere on a board becomes a
// choice among its places, each tied to the cells that it covers.
func (d diagram) postPaths(s *kernel.Poster, labels [][]kernel.Lit) bool {
	nodes := 0
	for _, l := range d {
		nodes += len(l)
	}
	paths, ok := d.paths(nodes / nodesPerPath)
	if !ok {
		return false
	}
	usual, unusual := make([]int32, len(d)), 0
	for i, classes := range paths {
		counts := make([]int, len(labels[i]))
		for _, class := range classes {
			counts[class]++
		}
		usual[i] = int32(slices.Index(counts, slices.Max(counts)))
		unusual += len(classes) - counts[usual[i]]
	}
	if unusual > clausesPerNode*nodes {
		return false
	}
	chosen := make([]kernel.Lit, len(paths[0]))
	for path := range chosen {
		chosen[path] = s.NewBool()
		s.Prefer(chosen[path]) // ruling out one of so many says next to nothing
	}
	s.AddClause(chosen...)
	distinct.AtMostOne(s, [][]kernel.Lit{chosen})
	for i, classes := range paths {
		supports := make([][]kernel.Lit, len(labels[i]))
		for path, class := range classes {
			if class != usual[i] {
				supports[class] = append(supports[class], chosen[path])
				s.AddClause(chosen[path].Not(), labels[i][class])
			}
		}
		for class, clause := range supports {
			if clause != nil {
				s.AddClause(append(clause, labels[i][class].Not())...)
			}
		}
	}
	return true
}

// paths returns, by layer, the class that each path reads there, unless there are more than most.
func (d diagram) paths(most int) (classes [][]int32, ok bool) {
	// Each node has so many paths to the end, and those of a layer are in order of their prefixes.
	onward := make([][]int, len(d)+1)
	onward[len(d)] = []int{1}
	for i, l := range slices.Backward(d) {
		onward[i] = make([]int, len(l))
		for node, edges := range l {
			for _, e := range edges {
				if onward[i][node] += onward[i+1][e.target]; onward[i][node] > most {
					return nil, false
				}
			}
		}
	}
	if len(d) == 0 || onward[0][0] > mostPathCells/len(d) {
		return nil, false
	}
	prefixes, longer := []int32{0}, []int32(nil)
	for i, l := range d {
		read := make([]int32, 0, onward[0][0])
		longer = longer[:0]
		for _, node := range prefixes {
			for _, e := range l[node] {
				longer = append(longer, e.target)
				for range onward[i+1][e.target] {
					read = append(read, e.class)
				}
			}
		}
		classes, prefixes, longer = append(classes, read), longer, prefixes
	}
	return classes, true
}

// mostPathCells bounds the paths times the layers, which listing them takes.
const mostPathCells = 1 << 24
