package proof

import (
	"encoding/binary"
	"maps"
	"slices"

	"errors"
	"github.com/clingcon-go/clingcon-go/model"
	"iter"
)

// An arc reads any of some symbols, and leads to a node of the next layer.
type arc struct {
	symbols []int64
	target  int
}

// A layer has the arcs that leave each of its nodes.
type layer [][]arc

// unroll states an automaton as a flow through its decision diagram. The Boolean of a node or
// an arc is true just if the condition holds and the word passes there.
func unroll(e *model.Model, condition model.Lit, c model.Regular) error {
	a := automaton{e, c}
	reached, err := a.reachable()
	if err != nil {
		return err
	}
	layers, accepts := a.diagram(reached)
	if !accepts {
		e.Imply(condition, model.Clause{})
		return nil
	}
	nodes := []model.Lit{condition}
	for i, l := range layers {
		nodes = l.state(e, condition, c.Views[i], nodes)
	}
	return nil
}

// state takes the literals of the layer's nodes, and returns those of the next one's.
func (l layer) state(e *model.Model, condition model.Lit, x model.View, nodes []model.Lit) []model.Lit {
	entering, reading := map[int][]model.Lit{}, map[int64][]model.Lit{}
	var arcs []arc
	var taken []model.Lit
	for node, leaving := range l {
		own := []model.Lit{nodes[node]}
		if len(leaving) > 1 {
			own = nil
			for range leaving {
				own = append(own, e.NewBool())
			}
			conserve(e, nodes[node], own)
		}
		arcs, taken = append(arcs, leaving...), append(taken, own...)
	}
	for j, a := range arcs {
		entering[a.target] = append(entering[a.target], taken[j])
		for _, symbol := range a.symbols {
			reading[symbol] = append(reading[symbol], taken[j])
		}
	}
	symbols, isRead := slices.Sorted(maps.Keys(reading)), map[int64]model.Lit{}
	e.Imply(condition, model.Member{X: x, Set: model.Values(symbols...)})
	for _, symbol := range symbols {
		isRead[symbol] = e.NewBool()
		e.Reify(isRead[symbol], model.Member{X: x, Set: model.Values(symbol)})
		e.Add(model.Clause{Lits: append(reading[symbol], isRead[symbol].Not(), condition.Not())})
	}
	for j, a := range arcs {
		clause := []model.Lit{taken[j].Not()}
		for _, symbol := range a.symbols {
			clause = append(clause, isRead[symbol])
		}
		e.Add(model.Clause{Lits: clause})
	}
	nodes = make([]model.Lit, len(entering))
	for node := range nodes {
		if nodes[node] = entering[node][0]; len(entering[node]) > 1 {
			nodes[node] = e.NewBool()
			conserve(e, nodes[node], entering[node])
		}
	}
	return nodes
}

// conserve has a node equal the sum of some arcs.
func conserve(e *model.Model, node model.Lit, arcs []model.Lit) {
	terms := []model.View{node.Times(-1)}
	for _, l := range arcs {
		terms = append(terms, l.View())
	}
	e.Add(model.Linear{Terms: terms, Relation: model.Equal})
}

type automaton struct {
	e *model.Model
	model.Regular
}

// moves yields the symbols within the bounds of a view that a state can read, and where they lead.
func (a automaton) moves(view, state int) iter.Seq2[int64, int] {
	return func(yield func(int64, int) bool) {
		lo, hi, _ := a.e.Bounds(a.Views[view])
		for symbol := max(lo, 0); symbol <= min(hi, int64(len(a.Next[state])-1)); symbol++ {
			if next := a.Next[state][symbol]; next >= 0 && !yield(symbol, next) {
				return
			}
		}
	}
}

// reachable returns the states before each view, and after the last.
func (a automaton) reachable() ([][]int, error) {
	reached, transitions := [][]int{{a.Start}}, 0
	for i := range a.Views {
		states := map[int]bool{}
		for _, state := range reached[i] {
			for _, next := range a.moves(i, state) {
				states[next], transitions = true, transitions+1
			}
		}
		if transitions > 1<<22 {
			return nil, errors.New("a proof cannot cover an automaton that unrolls to over 2^22 transitions")
		}
		reached = append(reached, slices.Sorted(maps.Keys(states)))
	}
	return reached, nil
}

// diagram keeps the states that lead to acceptance, and merges those of a layer that have the same arcs.
func (a automaton) diagram(reached [][]int) (layers []layer, accepts bool) {
	nodeOf := map[int]int{}
	for _, state := range reached[len(a.Views)] {
		if a.Accepting[state] {
			nodeOf[state] = 0
		}
	}
	layers = make([]layer, len(a.Views))
	for i := range slices.Backward(layers) {
		later, known := nodeOf, map[string]int{}
		nodeOf = map[int]int{}
		for _, state := range reached[i] {
			var arcs []arc
			var key []byte
			for symbol, next := range a.moves(i, state) {
				target, isLive := later[next]
				if !isLive {
					continue
				}
				j := slices.IndexFunc(arcs, func(other arc) bool { return other.target == target })
				if j < 0 {
					j, arcs = len(arcs), append(arcs, arc{target: target})
				}
				arcs[j].symbols, key = append(arcs[j].symbols, symbol), binary.AppendVarint(binary.AppendVarint(key, symbol), int64(target))
			}
			if _, isKnown := known[string(key)]; !isKnown && arcs != nil {
				known[string(key)], layers[i] = len(layers[i]), append(layers[i], arcs)
			}
			if arcs != nil {
				nodeOf[state] = known[string(key)]
			}
		}
	}
	return layers, len(nodeOf) > 0
}
