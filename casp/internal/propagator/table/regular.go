package table

import (
	"encoding/binary"
	"slices"

	"github.com/clingcon-go/clingcon-go/casp/internal/kernel"
	"github.com/clingcon-go/clingcon-go/casp/internal/propagator/lazy"
	"github.com/clingcon-go/clingcon-go/model"
)

// A layer has the nodes before one view: by node and symbol, the node of the
// next layer, or dead.
type layer [][]int32

const dead = -1

// Regular posts c over the given views. It unrolls the automaton into a reduced
// decision diagram, whose clauses are domain consistent (Abío, Gange,
// Mayer-Eichberger and Stuckey, "On CNF Encodings of Decision Diagrams", 2016).
func Regular(s *kernel.Poster, policy *lazy.Policy, views []kernel.View, c model.Regular) {
	reached, ok := reachable(s, policy, views, c)
	if !ok {
		return
	}
	layers, accepts := unroll(s, views, c, reached)
	if !accepts {
		s.AddClause()
		return
	}
	nodes := []kernel.Lit{kernel.True}
	for i, x := range views {
		if policy.Abandoned() {
			return
		}
		next := []kernel.Lit{kernel.True}
		if i+1 < len(views) && len(layers[i+1]) > 1 {
			next = make([]kernel.Lit, len(layers[i+1]))
			for node := range next {
				next[node] = s.NewBool()
			}
			s.AddClause(next...)
		}
		layers[i].encode(s, x, nodes, next)
		nodes = next
	}
}

// unroll keeps the states that lie on a path to acceptance, and merges those of
// a layer that accept the same words.
func unroll(s *kernel.Poster, views []kernel.View, c model.Regular, reached [][]int) (layers []layer, accepts bool) {
	symbols := 0
	for _, row := range c.Next {
		symbols = max(symbols, len(row))
	}
	nodeOf := slices.Repeat([]int32{dead}, len(c.Next))
	for state, accepting := range c.Accepting {
		if accepting {
			nodeOf[state] = 0
		}
	}
	layers = make([]layer, len(views))
	for i, x := range slices.Backward(views) {
		later, known := slices.Clone(nodeOf), map[string]int32{}
		for _, state := range reached[i] {
			targets, key := slices.Repeat([]int32{dead}, symbols), []byte(nil)
			for symbol, next := range c.Next[state] {
				if next >= 0 && later[next] != dead && s.Contains(x, int64(symbol)) {
					targets[symbol] = later[next]
					key = binary.AppendUvarint(binary.AppendUvarint(key, uint64(symbol)), uint64(later[next]))
				}
			}
			node, found := known[string(key)]
			if key == nil {
				node = dead
			} else if !found {
				node, layers[i] = int32(len(layers[i])), append(layers[i], targets)
				known[string(key)] = node
			}
			nodeOf[state] = node
		}
	}
	return layers, nodeOf[c.Start] != dead
}

// reachable returns the states that the automaton can be in before each view,
// unless those are too many.
func reachable(s *kernel.Poster, policy *lazy.Policy, views []kernel.View, c model.Regular) (reached [][]int, ok bool) {
	reached = [][]int{{c.Start}}
	var transitions int64
	for i, x := range views {
		var states []int
		for _, state := range reached[i] {
			for symbol, next := range c.Next[state] {
				if next >= 0 && s.Contains(x, int64(symbol)) {
					states = append(states, next)
				}
			}
		}
		if transitions += int64(len(states)); !policy.Admits(transitions, "transitions of the unrolled automaton") || policy.Abandoned() {
			return nil, false
		}
		slices.Sort(states)
		reached = append(reached, slices.Clone(slices.Compact(states)))
	}
	return reached, true
}

// encode makes a literal for each edge, which is true when both its nodes and
// one of its symbols are. A node or a symbol needs an edge.
func (l layer) encode(s *kernel.Poster, x kernel.View, from, to []kernel.Lit) {
	symbols := make([]kernel.Lit, len(l[0]))
	for symbol := range symbols {
		symbols[symbol] = s.Equals(x, int64(symbol))
	}
	s.Restrict(x, 0, int64(len(symbols)-1))
	entering, reading := make([][]kernel.Lit, len(to)), make([][]kernel.Lit, len(symbols))
	for node, targets := range l {
		leaving := []kernel.Lit{from[node].Not()}
		for first, target := range targets {
			if target == dead || slices.Index(targets, target) < first {
				continue
			}
			edge := s.NewBool()
			labels := []kernel.Lit{edge.Not()}
			for symbol := first; symbol < len(targets); symbol++ {
				if targets[symbol] == target {
					labels, reading[symbol] = append(labels, symbols[symbol]), append(reading[symbol], edge)
					s.AddClause(from[node].Not(), symbols[symbol].Not(), edge)
				}
			}
			s.AddClause(labels...)
			s.AddClause(edge.Not(), from[node])
			s.AddClause(edge.Not(), to[target])
			leaving, entering[target] = append(leaving, edge), append(entering[target], edge)
		}
		s.AddClause(leaving...)
	}
	for node, edges := range entering {
		s.AddClause(append(edges, to[node].Not())...)
	}
	for symbol, edges := range reading {
		s.AddClause(append(edges, symbols[symbol].Not())...)
	}
}
