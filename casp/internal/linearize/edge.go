package linearize

import (
	"slices"

	"github.com/clingcon-go/clingcon-go/casp/internal/kernel"
	"github.com/clingcon-go/clingcon-go/casp/internal/propagator/lp"
	"github.com/clingcon-go/clingcon-go/internal/cut"
	"github.com/clingcon-go/clingcon-go/internal/exact"
	"github.com/clingcon-go/clingcon-go/internal/proof"
)

// A folding restates a tour whose arcs cost the same both ways by its edges. That takes a third of the rows,
// and a branch on an edge cannot be dodged by sending the flow the other way round.
type folding struct {
	*builder
	*cut.Circuit
	// costs has that of each arc, and arcs the index of each by its ends, or -1.
	costs []int64
	arcs  []int32
	// exits has the row that each node is left once, and tolls the multiple of it that makes the costs symmetric.
	exits []cut.Row
	tolls []int64
}

func (b *builder) fold() {
	if !b.Structure.Profile().IsTour || len(b.p.Circuits) != 1 || b.p.IsMixed() || b.p.Circuits[0].Nodes < 4 || len(b.p.Objective.Costs) == 0 {
		return
	}
	f := &folding{builder: b, Circuit: &b.p.Circuits[0]}
	costs := f.openCosts()
	if exact.Abs(costs.Bound) > mostCost<<20 || !f.readCosts(costs.Terms) || !f.findTolls() {
		return
	}
	f.exits = f.degrees(func(a cut.Arc) int32 { return a.Tail })
	entries := f.degrees(func(a cut.Arc) int32 { return a.Head })
	meeting := make([][]addend, f.Nodes)
	var cost []addend
	for node := range f.Nodes {
		meeting[node], cost = []addend{{1, &f.exits[node]}, {1, &entries[node]}}, append(cost, addend{f.tolls[node], &f.exits[node]})
	}
	for i, a := range f.Arcs {
		back := f.twin(i)
		if back < 0 {
			f.Edges = append(f.Edges, cut.Edge{Arc: a})
		} else if a.Tail < a.Head {
			link := f.addEdge(a, f.Arcs[back])
			meeting[a.Tail], meeting[a.Head] = append(meeting[a.Tail], addend{-1, link}), append(meeting[a.Head], addend{-1, link})
			cost = append(cost, addend{-f.tolled(i), link})
		}
	}
	b.p.Rows = b.p.Rows[:0]
	for _, parts := range meeting {
		b.p.Rows = append(b.p.Rows, f.add(cut.Row{Equation: true}, 1, parts))
	}
	o := &b.p.Objective
	total := f.add(costs, o.Step, cost)
	o.Costs, o.Offset, o.Line = total.Terms, o.Offset-o.Step*total.Bound, total.Proof
	f.retireColumns()
}

// openCosts returns the costs, with the lengths of legs replaced by the sums that they are.
func (f *folding) openCosts() cut.Row {
	o := &f.p.Objective
	weights := map[int32]int64{}
	for _, t := range o.Costs {
		if f.p.Columns[t.Column].Kind == lp.Integer && exact.Abs(t.Coef) < 1<<10 {
			weights[t.Column] = t.Coef
		}
	}
	var parts []addend
	for _, row := range f.p.Rows {
		at := slices.IndexFunc(row.Terms, func(t cut.Term) bool { return weights[t.Column] != 0 && exact.Abs(t.Coef) == 1 })
		if at >= 0 && row.Equation && row.Largest() < mostCost {
			t := row.Terms[at]
			parts, weights[t.Column] = append(parts, addend{-weights[t.Column] * t.Coef, &row}), 0
		}
	}
	return f.add(cut.Row{Terms: o.Costs, Proof: o.Line}, o.Step, parts)
}

// mostCost keeps the sums of a folding far from overflow.
const mostCost = 1 << 26

// readCosts reports whether all costs are those of arcs, and small, and no node may be left out.
func (f *folding) readCosts(costs []cut.Term) bool {
	o := &f.p.Objective
	byColumn, priced := make([]int64, len(f.p.Columns)), 0
	for _, t := range costs {
		byColumn[t.Column] = t.Coef
	}
	f.arcs = slices.Repeat([]int32{-1}, f.Nodes*f.Nodes)
	for i, a := range f.Arcs {
		cost := a.Taken.Coef * byColumn[a.Taken.Column]
		if a.Tail == a.Head || exact.Abs(cost) > mostCost {
			return false
		}
		if f.arcs[int(a.Tail)*f.Nodes+int(a.Head)], f.costs = int32(i), append(f.costs, cost); cost != 0 {
			byColumn[a.Taken.Column], priced = 0, priced+1
		}
	}
	return priced == len(costs) && priced > 0 && o.Step < 1<<10 && exact.Abs(o.Offset) < mostCost<<20
}

func (f *folding) reverse(arc int) int {
	return int(f.arcs[int(f.Arcs[arc].Head)*f.Nodes+int(f.Arcs[arc].Tail)])
}

func (f *folding) tolled(arc int) int64 { return f.costs[arc] + f.tolls[f.Arcs[arc].Tail] }

// twin returns the opposite arc, if both are open and cost alike, or else -1.
func (f *folding) twin(arc int) int {
	back := f.reverse(arc)
	if back < 0 || f.tolled(arc) != f.tolled(back) || !f.isOpen(f.Arcs[arc]) || !f.isOpen(f.Arcs[back]) {
		return -1
	}
	return back
}

func (f *folding) isOpen(a cut.Arc) bool {
	return a.Taken.Coef != 0 && f.p.Columns[a.Taken.Column].Kind == lp.Boolean
}

// findTolls undoes what was taken off all arcs of a node, and reports whether nearly all arcs then have twins.
func (f *folding) findTolls() bool {
	f.tolls = make([]int64, f.Nodes)
	isKnown := make([]bool, f.Nodes)
	for i, a := range f.Arcs {
		if back := f.reverse(i); back >= 0 && !isKnown[a.Head] {
			isKnown[a.Tail], isKnown[a.Head], f.tolls[a.Head] = true, true, f.tolled(i)-f.costs[back]
		}
	}
	twins := 0
	for i := range f.Arcs {
		if f.twin(i) >= 0 {
			twins++
		}
	}
	return 10*twins > 9*len(f.Arcs)
}

// degrees returns the row, for each node, that just one of the arcs with that end is taken.
func (f *folding) degrees(end func(cut.Arc) int32) []cut.Row {
	rows, arcs := make([]cut.Row, f.Nodes), make([][]cut.Affine, f.Nodes)
	for _, a := range f.Arcs {
		arcs[end(a)] = append(arcs[end(a)], a.Taken)
	}
	for node := range rows {
		f.begin()
		for _, taken := range arcs[node] {
			f.sum.Add(1, taken)
		}
		rows[node] = f.equation(cut.ByTerms(f.Line))
	}
	return rows
}

// equation returns the row that the sum, of Booleans, is 1.
func (f *folding) equation(why cut.Hints) cut.Row {
	row, _ := f.sum.AtMost(1)
	row.Equation = true
	f.p.Box.Log.Derive(&row, why)
	return row
}

// addEdge makes a Boolean for neither of two opposite arcs being taken, and returns the row that just one of the three is true.
func (f *folding) addEdge(a, back cut.Arc) *cut.Row {
	s, x, y := f.s, f.literalOf(a.Taken), f.literalOf(back.Taken)
	neither := s.NewBool()
	line := s.DefineBoth(neither, x.Not(), y.Not())
	s.By(line, func() {
		s.AddClause(x, y, neither)
		s.AddClause(neither.Not(), x.Not())
		s.AddClause(neither.Not(), y.Not())
	})
	var why cut.Hints
	if s.HasProof() {
		hints := []proof.Hint{proof.Apply(line), proof.Infer(s.Stated(kernel.Holds(neither.Not())), line), proof.Apply(f.Line)}
		why = func(proof.Row) []proof.Hint { return hints }
	}
	unused := f.literal(neither)
	f.p.Columns[unused.Column].Parts = &[2]kernel.Lit{x.Not(), y.Not()}
	f.begin().Add(1, a.Taken).Add(1, back.Taken).Add(1, unused)
	link := f.equation(why)
	f.Edges = append(f.Edges, cut.Edge{Arc: cut.Arc{Tail: a.Tail, Head: a.Head, Taken: unused.Not()}, Link: link.Proof})
	return &link
}

// literalOf returns the one whose truth an affine is.
func (f *folding) literalOf(a cut.Affine) kernel.Lit {
	if a.Coef < 0 {
		return f.p.Columns[a.Column].Lit.Not()
	}
	return f.p.Columns[a.Column].Lit
}

// An addend is a multiple of an equation.
type addend struct {
	factor int64
	row    *cut.Row
}

// add returns a row plus some equations. Its line in the proof is a multiple of it, by a step.
func (f *folding) add(row cut.Row, step int64, parts []addend) cut.Row {
	var lines []cut.Multiple
	if f.begin().AddRow(1, &row); row.Proof != nil {
		lines = append(lines, cut.Multiple{Factor: 1, Row: row.Proof})
	}
	for _, part := range parts {
		if f.sum.AddRow(part.factor, part.row); f.s.HasProof() && part.factor != 0 {
			lines = append(lines, cut.Multiple{Factor: step * part.factor, Row: part.row.Proof})
		}
	}
	result, _ := f.sum.AtMost(0)
	if result.Equation = row.Equation; f.s.HasProof() {
		result.Proof = f.p.Box.Log.Sum(lines...)
	}
	return result
}

func (f *folding) retireColumns() {
	for j := range f.p.Columns {
		f.p.Columns[j].IsRetired = true
	}
	for _, row := range append(slices.Clip(f.p.Rows), cut.Row{Terms: f.p.Objective.Costs}) {
		for _, t := range row.Terms {
			f.p.Columns[t.Column].IsRetired = false
		}
	}
	for _, e := range f.Edges {
		if e.Taken.Coef != 0 {
			f.p.Columns[e.Taken.Column].IsRetired = false
		}
	}
}
