package flatzinc

import (
	"slices"

	"github.com/clingcon-go/clingcon-go/model"
)

// globals has the global constraints that mznlib declares native. FlatZinc's
// arrays are flat and start at 1, so a predicate that needs to know more of
// them has a name of its own and takes that as an argument.
var globals = map[string]builtin{
	"fzn_all_different_int":   {1, allDifferent},
	"all_different_int":       {1, allDifferent},
	"fzn_alldifferent_except": {2, allDifferentExcept},
	"clingcon_distinct":       {2, allDifferentExcept},
	"clingcon_inverse":        {4, inverse},
	"clingcon_circuit":        {2, func(c *Call) { c.post(model.Circuit{Next: c.positions(0, 1)}) }},
	"clingcon_subcircuit":     {2, func(c *Call) { c.post(model.Circuit{Next: c.positions(0, 1), Partial: true}) }},
	"clingcon_cumulative":     {4, cumulative},
	"clingcon_no_overlap":     {3, noOverlap},
	"clingcon_table":          {2, table},
	"clingcon_regular":        {6, regular},
	"clingcon_mdd":            {6, diagram},
	"clingcon_tally":          {5, tally},
	"clingcon_acyclic":        {3, acyclic},
	"clingcon_reachable":      {5, reachable},
	"clingcon_element2d":      {6, element2D},
}

func allDifferent(c *Call) { c.post(model.Distinct{Views: c.Views(0)}) }

func allDifferentExcept(c *Call) { c.post(model.Distinct{Views: c.Views(0), Except: c.Domain(1)}) }

// positions returns the array at one position as indices from 0 into an array as
// long, whose first index is the argument at the other.
func (c *Call) positions(array, first int) []model.View {
	return c.indices(c.Views(array), c.Int(first), len(c.array(array)))
}

func (c *Call) indices(views []model.View, first int64, count int) []model.View {
	indices := make([]model.View, len(views))
	for i, x := range views {
		indices[i] = c.index(x, first, count)
	}
	return indices
}

// quotient returns the length of the array at position i over that of one of
// the two sides of the matrix that it stands for.
func (c *Call) quotient(i, side int) int {
	entries := len(c.array(i))
	if side <= 0 || entries == 0 || entries%side != 0 {
		c.fail("argument %d needs a positive multiple of %d entries, not %d", i+1, side, entries)
	}
	return entries / side
}

// inverse takes two arrays, each followed by the first index of the other.
func inverse(c *Call) { c.post(model.Inverse{Forward: c.positions(0, 1), Backward: c.positions(2, 3)}) }

// cumulative takes starts, durations, demands and the capacity.
func cumulative(c *Call) {
	c.sameLength(0, 1, 2)
	starts, durations, demands := c.Views(0), c.Views(1), c.Views(2)
	tasks := make([]model.Task, len(starts))
	for i := range tasks {
		tasks[i] = model.Task{Start: starts[i], Duration: durations[i], Demand: demands[i]}
	}
	c.post(model.Cumulative{Tasks: tasks, Capacity: c.View(3)})
}

// noOverlap takes origins and sizes, box after box, and which boxes are present.
func noOverlap(c *Call) {
	c.sameLength(0, 1)
	origins, sizes, present := c.Views(0), c.Views(1), c.Lits(2)
	axes, boxes := c.quotient(0, len(present)), make([]model.Box, len(present))
	for i := range boxes {
		boxes[i] = model.Box{Origin: origins[i*axes:][:axes], Size: sizes[i*axes:][:axes], Present: present[i]}
	}
	c.post(model.NoOverlap{Boxes: boxes})
}

// table takes the variables, and the rows end to end.
func table(c *Call) {
	views := c.Views(0)
	// Tables in a row often share their rows.
	count, cells := c.quotient(1, len(views)), c.Ints(1)
	if len(c.rows) != count || len(c.rows[0]) != len(views) || &c.rows[0][0] != &cells[0] {
		c.rows = slices.AppendSeq(make([][]int64, 0, count), slices.Chunk(cells, len(views)))
	}
	c.post(model.Table{Views: views, Rows: c.rows})
}

// regular takes the word, the first symbol, the number of states, the
// transitions state after state, the start, and the accepting states. States
// count from 1, and 0 rejects.
func regular(c *Call) {
	states := c.Int(2)
	symbols := c.quotient(3, int(states))
	state := func(number, least int64) int {
		if number < least || number > states {
			c.fail("there is no state %d", number)
		}
		return int(number - 1)
	}
	automaton := model.Regular{Views: c.indices(c.Views(0), c.Int(1), symbols), Start: state(c.Int(4), 1)}
	accepting := c.Domain(5)
	for row := range slices.Chunk(c.Ints(3), symbols) {
		next := make([]int, symbols)
		for symbol, number := range row {
			next[symbol] = state(number, 0)
		}
		automaton.Next = append(automaton.Next, next)
		automaton.Accepting = append(automaton.Accepting, accepting.Contains(int64(len(automaton.Next))))
	}
	c.post(automaton)
}

// mostCells bounds the nodes of a diagram times its values, each of which takes a word.
const mostCells = 1 << 24

// diagram takes the word, the number of nodes, the range of values, and for each
// edge its tail, its values and its head. Node 1 is the root, and node 0 accepts.
func diagram(c *Call) {
	c.sameLength(3, 4, 5)
	nodes, values := c.Int(1), c.Domain(2)
	if len(values) != 1 || nodes < 1 || nodes > mostCells || values.Size() > uint64(mostCells/nodes) {
		c.fail("it needs nodes and a range of values, whose product is at most %d", mostCells)
	}
	first, symbols := values.Min(), int(values.Size())
	automaton := model.Regular{
		Views: c.indices(c.Views(0), first, symbols), Start: 1,
		Next: make([][]int, nodes+1), Accepting: make([]bool, nodes+1),
	}
	automaton.Accepting[0] = true
	from, to := c.Ints(3), c.Ints(5)
	for e, label := range convert(c, 4, c.domain) {
		if min(from[e]-1, to[e]) < 0 || max(from[e], to[e]) > nodes {
			c.fail("there is no edge from node %d to node %d", from[e], to[e])
		}
		if automaton.Next[from[e]] == nil {
			automaton.Next[from[e]] = slices.Repeat([]int{-1}, symbols)
		}
		for v := range label.Intersect(values).All() {
			next := &automaton.Next[from[e]][v-first]
			if *next >= 0 {
				c.fail("two edges leave node %d with the value %d", from[e], v)
			}
			*next = int(to[e])
		}
	}
	c.post(automaton)
}

// element2D takes a row and the index set of rows, a column and that of columns,
// the entries row after row, and the result. Tables tie the indices to the
// result if all entries are constant, and else to a position among them.
func element2D(c *Call) {
	row, rows, column, columns := c.View(0), c.Domain(1), c.View(2), c.Domain(3)
	entries, result := c.Views(4), c.View(5)
	if uint64(c.quotient(4, int(rows.Size()))) != columns.Size() {
		c.fail("there are %d entries for %d rows of %d", len(entries), rows.Size(), columns.Size())
	}
	var cells [][]int64
	var reachable []model.View
	for i := range rows.All() {
		for j := range columns.All() {
			if c.mayTake(row, i) && c.mayTake(column, j) {
				cells, reachable = append(cells, []int64{i, j, entries[0].Offset}), append(reachable, entries[0])
			}
			entries = entries[1:]
		}
	}
	if !slices.ContainsFunc(reachable, func(x model.View) bool { return x.Coef != 0 }) {
		c.post(model.Table{Views: []model.View{row, column, result}, Rows: cells})
		return
	}
	position := c.m.NewInt(model.Interval(0, int64(len(reachable)-1))).View()
	c.post(model.Element{Index: position, Array: reachable, Result: result})
	for axis, index := range []model.View{row, column} {
		pairs := make([][]int64, len(cells))
		for i, cell := range cells {
			pairs[i] = []int64{cell[axis], int64(i)}
		}
		c.post(model.Table{Views: []model.View{index, position}, Rows: pairs})
	}
}

// mayTake is false only if x cannot be v.
func (c *Call) mayTake(x model.View, v int64) bool {
	if x.Coef == 0 {
		return x.Offset == v
	}
	return x != x.Var.View() || c.m.Domains[x.Var].Contains(v)
}
