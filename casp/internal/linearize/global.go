package linearize

import (
	"slices"

	"github.com/clingcon-go/clingcon-go/casp/internal/kernel"
	"github.com/clingcon-go/clingcon-go/casp/internal/propagator/lp"
	"github.com/clingcon-go/clingcon-go/casp/internal/structure"
	"github.com/clingcon-go/clingcon-go/internal/cut"
	"github.com/clingcon-go/clingcon-go/model"
)

// shareInverses gives each arc of an inverse one column for its two literals.
func (b *builder) shareInverses() {
	isOriginal := map[kernel.Lit]bool{}
	isFree := func(l kernel.Lit) bool {
		l = min(l, l.Not())
		_, isCopy := b.same[l]
		return b.s.IsOpen(l) && !isCopy
	}
	for _, p := range b.Model.Constraints {
		c, ok := p.Constraint.(model.Inverse)
		if !ok || p.If != model.True || len(c.Forward) != len(c.Backward) || !b.affords(uint64(len(c.Forward)*len(c.Forward))) {
			continue
		}
		for i, x := range c.Forward {
			for j, y := range c.Backward {
				there, back := b.Chosen(structure.Choice{X: x, Value: int64(j)}), b.Chosen(structure.Choice{X: y, Value: int64(i)})
				if back > back.Not() {
					there, back = there.Not(), back.Not()
				}
				if isFree(there) && isFree(back) && !isOriginal[back] && there.Index() != back.Index() {
					b.same[back], isOriginal[min(there, there.Not())] = there, true
				}
			}
		}
		// Both sides need their literals, for the columns to say what they are.
		for _, x := range slices.Concat(c.Forward, c.Backward) {
			b.choices(x)
		}
	}
}

// groups adds the at-most-ones of distinct values, inverses and circuits.
func (b *builder) groups() {
	for _, g := range b.Structure.AtMostOnes() {
		if !slices.ContainsFunc(g.Choices, func(c structure.Choice) bool { return c.X.Coef != 0 && !b.IsBoolean(c.X.Var) }) {
			continue // a sum says it already
		}
		if len(g.Choices) < 2 && !g.Exact || !b.affords(uint64(len(g.Choices))) {
			continue
		}
		b.begin()
		for _, c := range g.Choices {
			b.sum.Add(1, b.is(c.X, c.Value))
		}
		b.why = cut.ByTerms(b.Structure.Line(g.Constraint))
		b.addRow(1, g.Exact)
	}
}

// table gives each tuple a column.
func (b *builder) table(c model.Table) {
	var tuples [][]int64
	for _, tuple := range c.Rows {
		if b.allows(c.Views, tuple) {
			tuples = append(tuples, tuple)
		}
	}
	slices.SortFunc(tuples, slices.Compare)
	if tuples = slices.CompactFunc(tuples, slices.Equal); len(tuples) > 2*mostValues || !b.affords(uint64(len(tuples)*(len(c.Views)+8))) {
		return
	}
	parts := make([]choice, len(tuples))
	chosen := make([]cut.Affine, len(tuples))
	b.begin()
	for k := range chosen {
		chosen[k] = b.auxiliary()
		b.sum.Add(1, chosen[k])
	}
	b.equals(1)
	for i, x := range c.Views {
		for k, tuple := range tuples {
			parts[k] = choice{tuple[i], chosen[k]}
		}
		b.partition(x, parts)
	}
}

func (b *builder) allows(views []model.View, values []int64) bool {
	for i, x := range views {
		o := b.Operand(x)
		if lo, hi := o.Bounds(); o.IsBoolean && values[i] != lo && values[i] != hi || !o.IsBoolean && !b.s.Contains(o.View, values[i]) {
			return false
		}
	}
	return true
}

// A transition is an arc of an automaton that is unrolled.
type transition struct{ from, symbol, to int }

// unroll returns, for each position, the transitions that lie on an accepting path.
func (b *builder) unroll(c model.Regular) (layers [][]transition) {
	reached := map[int]bool{c.Start: true}
	for _, x := range c.Views {
		var layer []transition
		next := map[int]bool{}
		for from, row := range c.Next {
			for symbol, to := range row {
				if to >= 0 && reached[from] && b.allows([]model.View{x}, []int64{int64(symbol)}) {
					layer, next[to] = append(layer, transition{from, symbol, to}), true
				}
			}
		}
		layers, reached = append(layers, layer), next
	}
	leads := slices.Clone(c.Accepting)
	for i := range slices.Backward(layers) {
		layers[i] = slices.DeleteFunc(layers[i], func(t transition) bool { return !leads[t.to] })
		clear(leads)
		for _, t := range layers[i] {
			leads[t.from] = true
		}
	}
	return layers
}

// regular sends a unit of flow through the unrolled automaton.
func (b *builder) regular(c model.Regular) {
	if len(c.Next) == 0 || len(c.Views)*len(c.Next)*len(c.Next[0]) > 4*mostSpeltOut {
		return
	}
	layers, arcs := b.unroll(c), 0
	for _, layer := range layers {
		arcs += len(layer)
	}
	if !b.affords(10 * uint64(arcs)) {
		return
	}
	into := map[int][]cut.Affine{c.Start: {one}}
	for i, layer := range layers {
		next, parts := map[int][]cut.Affine{}, make([]choice, len(layer))
		for k, t := range layer {
			parts[k] = choice{int64(t.symbol), b.auxiliary()}
			next[t.to] = append(next[t.to], parts[k].taken)
		}
		for k := 0; k < len(layer); {
			from := layer[k].from
			b.begin()
			for _, a := range into[from] {
				b.sum.Add(-1, a)
			}
			for ; k < len(layer) && layer[k].from == from; k++ {
				b.sum.Add(1, parts[k].taken)
			}
			b.equals(0)
		}
		b.partition(c.Views[i], parts)
		into = next
	}
}

func (b *builder) routes() {
	for _, r := range b.Structure.Routes() {
		if !b.s.IsTrue(b.Lit(r.If)) {
			continue
		}
		c, isWhole := cut.Circuit{Nodes: len(r.Next), Line: b.Structure.Line(r.Constraint)}, true
		for tail, x := range r.Next {
			choices, ok := b.choices(x)
			isWhole = isWhole && ok
			for _, head := range choices {
				if head.value >= 0 && head.value < int64(c.Nodes) {
					c.Arcs = append(c.Arcs, cut.Arc{Tail: int32(tail), Head: int32(head.value), Taken: head.taken})
				}
			}
		}
		if isWhole {
			c.Loads = b.loads(r.Next)
			b.p.Circuits = append(b.p.Circuits, c)
		}
	}
}

// loads finds the arrays that are looked up by successors, where the result is the
// node's own entry plus a constant, or at least that.
func (b *builder) loads(next []model.View) (loads []cut.Load) {
	nodeOf := map[model.View]int{}
	for i, x := range next {
		if x.Coef != 0 {
			nodeOf[x] = i
		}
	}
	gaps := map[[2]model.Var]int64{}
	for _, p := range b.Structure.Precedences() {
		if p.If == model.True {
			gaps[[2]model.Var{p.Before.Var, p.After.Var}] = p.Gap
		}
	}
	var arrays [][]model.View
	for _, p := range b.Model.Constraints {
		c, ok := p.Constraint.(model.Element)
		node, isNext := nodeOf[c.Index]
		if !ok || !isNext || p.If != model.True || len(c.Array) != len(next) {
			continue
		}
		own := c.Array[node]
		gap, isAfter := gaps[[2]model.Var{own.Var, c.Result.Var}]
		if own.Var == c.Result.Var && own.Coef == c.Result.Coef || own.Coef == 0 && c.Result.Coef == 0 {
			gap = 0
		} else if !isAfter || own.Coef != 1 || c.Result.Coef != 1 {
			continue
		}
		if max(gap, own.Offset, c.Result.Offset) > lp.MaxValue || min(gap, own.Offset, c.Result.Offset) < -lp.MaxValue {
			continue
		}
		k := slices.IndexFunc(arrays, func(array []model.View) bool { return slices.Equal(array, c.Array) })
		if k < 0 {
			entries, ok := b.operands(c.Array...)
			if !ok {
				continue
			}
			stops := make([]cut.Stop, len(next))
			for i, x := range entries {
				stops[i] = cut.Stop{Lo: x.lo, Hi: x.hi}
			}
			k, arrays, loads = len(arrays), append(arrays, c.Array), append(loads, cut.Load{Stops: stops})
		}
		stop := &loads[k].Stops[node]
		stop.Adds, stop.Demand = true, gap+c.Result.Offset-own.Offset
	}
	return loads
}

func (b *builder) resources() {
	for _, r := range b.Structure.Resources() {
		if !b.s.IsTrue(b.Lit(r.If)) {
			continue
		}
		capacity, ok := b.operands(r.Capacity)
		if !ok {
			continue
		}
		resource := cut.Resource{Capacity: capacity[0].Affine}
		for _, t := range r.Tasks {
			if o, ok := b.operands(t.Start, t.Duration, t.Demand); ok {
				resource.Tasks = append(resource.Tasks, cut.Task{Start: o[0].Affine, Duration: o[1].Affine, Demand: o[2].Affine})
			}
		}
		b.p.Resources = append(b.p.Resources, resource)
	}
}
