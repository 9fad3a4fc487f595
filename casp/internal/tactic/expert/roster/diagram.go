package roster

import (
	"encoding/binary"
	"slices"

	"github.com/clingcon-go/clingcon-go/casp/internal/structure"
	"github.com/clingcon-go/clingcon-go/model"
)

// A diagram has a path for each way to fill a row that keeps its rules. Node 0 is its end, and the last node its start.
type diagram struct {
	// firsts has the first arc of each node, and then their number. An arc leads to an earlier node.
	firsts []int32
	arcs   []arc
}

// An arc takes an option, by its index among all those of the row.
type arc struct{ to, option int32 }

func (d *diagram) start() int32 { return int32(len(d.firsts) - 2) }

func (d *diagram) leaving(node int32) []arc { return d.arcs[d.firsts[node]:d.firsts[node+1]] }

// A compiler builds a diagram cell by cell. A state has the values that later rules read, and the states of the automata.
type compiler struct {
	m      *model.Model
	values model.Assignment
	layers []layer
	ticks  int64
}

type layer struct {
	// rules end here, and live has the variables that are read afterwards.
	rules []model.Posted
	live  []model.Var
	// steps are those that automata take here.
	steps []step
}

type step struct {
	*model.Regular
	automaton, place int
}

// These bound a layer, and the time for a row.
const mostStates, mostTicks = 3000, 50_000_000

func newCompiler(m *model.Model, row *structure.Row, values model.Assignment) (c *compiler, automata []int64) {
	c = &compiler{m: m, values: values, layers: make([]layer, len(row.Cells))}
	cellOf, lastRead := map[model.Var]int{}, map[model.Var]int{}
	for i, cell := range row.Cells {
		for _, v := range cell.Vars {
			cellOf[v] = i
		}
	}
	for _, i := range row.Rules {
		p, last := m.Constraints[i], 0
		if regular, ok := p.Constraint.(model.Regular); ok && p.If == model.True {
			for place, x := range regular.Views {
				last = max(last, cellOf[x.Var])
				lastRead[x.Var], c.layers[last].steps = max(lastRead[x.Var], last), append(c.layers[last].steps, step{&regular, len(automata), place})
			}
			automata = append(automata, int64(regular.Start))
			continue
		}
		scope := []model.Var{p.If.Var()}
		model.Scope(p.Constraint, func(x model.View) { scope = append(scope, x.Var) })
		for _, v := range scope {
			last = max(last, cellOf[v])
		}
		for _, v := range scope {
			lastRead[v] = max(lastRead[v], last)
		}
		c.layers[last].rules = append(c.layers[last].rules, p)
	}
	for i, cell := range row.Cells {
		for _, v := range cell.Vars {
			for k := i; k < lastRead[v] && c.ticks <= mostTicks; k++ {
				c.ticks += 10
				c.layers[k].live = append(c.layers[k].live, v)
			}
		}
	}
	return c, automata
}

// compile returns nil if the row has too many states, or no path. The values of constants must be set.
func compile(m *model.Model, row *structure.Row, values model.Assignment) (*diagram, int64) {
	c, automata := newCompiler(m, row, values)
	var live []model.Var
	var layers [][][]arc
	states, firstOption := [][]int64{automata}, 0
	after, key := slices.Clone(automata), []byte(nil)
	for i, cell := range row.Cells {
		own, numbers, arcs := &c.layers[i], map[string]int32{}, make([][]arc, len(states))
		var next [][]int64
		for from, state := range states {
			if c.ticks += int64(len(live) + len(cell.Options)); c.ticks > mostTicks {
				return nil, c.ticks
			}
			for k, v := range live {
				values[v] = state[len(automata)+k]
			}
			for option, chosen := range cell.Options {
				for k, v := range cell.Vars {
					values[v] = chosen[k]
				}
				if after = append(after[:0], state[:len(automata)]...); !c.admits(own, after) {
					continue
				}
				for _, v := range own.live {
					after = append(after, values[v])
				}
				key = key[:0]
				for _, value := range after {
					key = binary.AppendVarint(key, value)
				}
				to, isKnown := numbers[string(key)]
				if !isKnown {
					to, numbers[string(key)], next = int32(len(next)), int32(len(next)), append(next, slices.Clone(after))
				}
				arcs[from] = append(arcs[from], arc{to, int32(firstOption + option)})
				c.ticks += int64(8 + len(after))
			}
		}
		if len(next) > mostStates || len(next) == 0 {
			return nil, c.ticks
		}
		layers, states, live, firstOption = append(layers, arcs), next, own.live, firstOption+len(cell.Options)
	}
	return reduce(layers, len(states)), c.ticks
}

// admits tests the rules of a layer, and advances the automata.
func (c *compiler) admits(own *layer, automata []int64) bool {
	for _, s := range own.steps {
		next, letter := s.Next[automata[s.automaton]], c.values.Value(s.Views[s.place])
		if letter < 0 || letter >= int64(len(next)) || next[letter] < 0 || s.place == len(s.Views)-1 && !s.Accepting[next[letter]] {
			return false
		}
		automata[s.automaton] = int64(next[letter])
	}
	for i := range own.rules {
		if c.ticks += 2; !own.rules[i].Holds(c.values) {
			// What has failed once is likely to again.
			own.rules[i], own.rules[i/2] = own.rules[i/2], own.rules[i]
			return false
		}
	}
	return true
}

// reduce drops dead ends, and merges the states that have the same future.
func reduce(layers [][][]arc, ends int) *diagram {
	d, nodes := &diagram{firsts: []int32{0, 0}}, make([]int32, ends)
	var key []byte
	for _, states := range slices.Backward(layers) {
		earlier, numbers := make([]int32, len(states)), map[string]int32{"": -1}
		for i, arcs := range states {
			key, arcs = key[:0], slices.DeleteFunc(arcs, func(a arc) bool { return nodes[a.to] < 0 })
			for k, a := range arcs {
				arcs[k].to = nodes[a.to]
				key = binary.AppendUvarint(key, uint64(a.option)<<32|uint64(arcs[k].to))
			}
			if _, isKnown := numbers[string(key)]; !isKnown {
				d.arcs = append(d.arcs, arcs...)
				d.firsts = append(d.firsts, int32(len(d.arcs)))
				numbers[string(key)] = d.start()
			}
			earlier[i] = numbers[string(key)]
		}
		nodes = earlier
	}
	if nodes[0] < 0 {
		return nil
	}
	return d
}
