package table

import (
	"encoding/binary"
	"slices"

	"github.com/clingcon-go/clingcon-go/casp/internal/kernel"
	"github.com/clingcon-go/clingcon-go/casp/internal/propagator/lazy"
	"github.com/clingcon-go/clingcon-go/model"
)

// An automaton reads classes of symbols that no state tells apart.
type automaton struct {
	model.Regular
	// classes has the symbols of each.
	classes [][]int64
	// next has, by state, the transitions that do not reject.
	next [][]edge
}

// An edge leads to a state, or to a node of the next layer.
type edge struct{ class, target int32 }

// Regular posts a [model.Regular] over the given views. It unrolls the automaton
// into a reduced decision diagram, and encodes that or, if they are few, its paths.
func Regular(s *kernel.Poster, policy *lazy.Policy, views []kernel.View, c model.Regular) {
	a := newAutomaton(c)
	reached, ok := a.reachable(s, policy, views)
	if !ok {
		return
	}
	d, accepts := a.unroll(s, views, reached)
	if !accepts {
		s.AddClause()
		return
	}
	labels := make([][]kernel.Lit, len(views))
	for i, x := range views {
		labels[i] = a.label(s, x, d[i])
	}
	if !d.postPaths(s, labels) {
		d.postEdges(s, policy, labels)
	}
}

func newAutomaton(c model.Regular) *automaton {
	a := &automaton{Regular: c, next: make([][]edge, len(c.Next))}
	symbols := 0
	for _, row := range c.Next {
		symbols = max(symbols, len(row))
	}
	known := map[string]int{}
	var key []byte
	for symbol := range symbols {
		key = key[:0]
		for _, row := range c.Next {
			key = binary.AppendVarint(key, int64(follow(row, symbol)))
		}
		class, found := known[string(key)]
		if !found {
			class, known[string(key)], a.classes = len(a.classes), len(a.classes), append(a.classes, nil)
			for state, row := range c.Next {
				if target := follow(row, symbol); target >= 0 {
					a.next[state] = append(a.next[state], edge{int32(class), int32(target)})
				}
			}
		}
		a.classes[class] = append(a.classes[class], int64(symbol))
	}
	return a
}

func follow(row []int, symbol int) int {
	if symbol >= len(row) {
		return dead
	}
	return max(row[symbol], dead)
}

// readable tells for each class whether x can be one of its symbols.
func (a *automaton) readable(s *kernel.Poster, x kernel.View) []bool {
	possible := make([]bool, len(a.classes))
	for class, symbols := range a.classes {
		possible[class] = slices.ContainsFunc(symbols, func(v int64) bool { return s.Contains(x, v) })
	}
	return possible
}

// reachable returns the states that the automaton can be in before each view,
// unless those are too many.
func (a *automaton) reachable(s *kernel.Poster, policy *lazy.Policy, views []kernel.View) (reached [][]int32, ok bool) {
	reached = [][]int32{{int32(a.Start)}}
	seenAt := make([]int, len(a.next))
	// A state takes several times the memory of a transition.
	const stateWeight = 8
	var transitions, size int64
	for i, x := range views {
		possible, states := a.readable(s, x), make([]int32, 0, len(reached[i]))
		for _, state := range reached[i] {
			for _, e := range a.next[state] {
				if !possible[e.class] {
					continue
				}
				if transitions++; seenAt[e.target] <= i {
					seenAt[e.target], states = i+1, append(states, e.target)
				}
			}
		}
		size += stateWeight * int64(len(states))
		if !policy.Admits(max(transitions, size), "transitions of the unrolled automaton, or an eighth as many states") || policy.Abandoned() {
			return nil, false
		}
		reached = append(reached, states)
	}
	return reached, true
}

// unroll keeps the states that lie on a path to acceptance, and merges those of
// a layer that accept the same words.
func (a *automaton) unroll(s *kernel.Poster, views []kernel.View, reached [][]int32) (d diagram, accepts bool) {
	nodeOf, later := slices.Repeat([]int32{dead}, len(a.next)), make([]int32, len(a.next))
	for state, accepting := range a.Accepting {
		if accepting {
			nodeOf[state] = 0
		}
	}
	d = make(diagram, len(views))
	known := map[string]int32{}
	var key []byte
	var edges []edge
	for i, x := range slices.Backward(views) {
		nodeOf, later = later, nodeOf
		clear(known)
		possible := a.readable(s, x)
		for _, state := range reached[i] {
			key, edges = key[:0], edges[:0]
			for _, e := range a.next[state] {
				if possible[e.class] && later[e.target] != dead {
					edges = append(edges, edge{e.class, later[e.target]})
					key = binary.AppendUvarint(binary.AppendUvarint(key, uint64(e.class)), uint64(later[e.target]))
				}
			}
			switch node, found := known[string(key)]; {
			case len(key) == 0:
				nodeOf[state] = dead
			case found:
				nodeOf[state] = node
			default:
				nodeOf[state], known[string(key)] = int32(len(d[i])), int32(len(d[i]))
				d[i] = append(d[i], slices.Clone(edges))
			}
		}
	}
	return d, nodeOf[a.Start] != dead
}

// label keeps x among the symbols that a layer reads, and returns for each class
// the literal that says that x is in it.
func (a *automaton) label(s *kernel.Poster, x kernel.View, l layer) []kernel.Lit {
	lits := slices.Repeat([]kernel.Lit{kernel.False}, len(a.classes))
	members := make([][]kernel.Lit, len(a.classes))
	var read []int64
	for _, edges := range l {
		for _, e := range edges {
			if members[e.class] != nil {
				continue
			}
			for _, v := range a.classes[e.class] {
				members[e.class], read = append(members[e.class], s.Equals(x, v)), append(read, v)
			}
		}
	}
	slices.Sort(read)
	column{x: x, values: read}.confine(s)
	var classes []int
	for class := range members {
		if members[class] != nil {
			classes = append(classes, class)
		}
	}
	slices.SortStableFunc(classes, func(i, j int) int { return len(members[i]) - len(members[j]) })
	for place, class := range classes {
		switch {
		case len(classes) == 1:
			lits[class] = kernel.True
		case len(members[class]) > 1 && place == 1 && len(classes) == 2:
			lits[class] = lits[classes[0]].Not()
		default:
			lits[class] = anyOf(s, members[class])
		}
	}
	return lits
}

// anyOf returns a literal for the disjunction of lits.
func anyOf(s *kernel.Poster, lits []kernel.Lit) kernel.Lit {
	if len(lits) == 1 {
		return lits[0]
	}
	some := s.NewBool()
	s.Unconditionally(func() {
		for _, l := range lits {
			s.AddClause(l.Not(), some)
		}
		s.AddClause(append(lits, some.Not())...)
	})
	return some
}
