package verify

import (
	"slices"

	"github.com/clingcon-go/clingcon-go/internal/exact"
	"github.com/clingcon-go/clingcon-go/internal/proof"
	"github.com/clingcon-go/clingcon-go/model"
)

// machineStep derives that tasks of which no two fit side by side do not overlap.
func (k *checker) machineStep() rule {
	c := k.citeConstraint()
	resource, _ := c.Constraint.(model.Cumulative)
	// The demand goes along as the size of a second axis, which tells tasks of one extent apart.
	tasks := make([]model.Box, len(resource.Tasks))
	for i, t := range resource.Tasks {
		tasks[i] = model.Box{Origin: []model.View{t.Start, model.Const(0)}, Size: []model.View{t.Duration, t.Demand}}
	}
	boxes, least := k.match(k.boxes(), tasks), int64(proof.Infinity)
	for i, b := range boxes {
		demand := k.lower(b.Size[1])
		if k.lower(b.Size[0]) <= 0 || exact.SaturatingAdd(demand, least) <= k.upper(resource.Capacity) {
			k.fail("two of the tasks may run side by side")
		}
		boxes[i], least = model.Box{Origin: b.Origin[:1], Size: b.Size[:1]}, min(least, demand)
	}
	return newConstraint(model.Posted{Constraint: model.NoOverlap{Boxes: boxes}, If: c.If})
}

// stripStep derives that rectangles, seen along one axis, share the room that there is along the other.
// It takes those that are sure to lie from the floor up to the ceiling, by their bounds or by a cited line.
func (k *checker) stripStep() rule {
	c, along, floor, ceiling := k.citeConstraint(), k.number(), k.number(), k.view()
	var lines []rule
	for k.more() {
		lines = append(lines, k.cite(k.line()))
	}
	var a arithmetic
	room := model.View{Var: ceiling.Var, Coef: ceiling.Coef, Offset: a.add(ceiling.Offset, -floor)}
	rectangles, _ := c.Constraint.(model.NoOverlap)
	if len(rectangles.Boxes) == 0 || len(rectangles.Boxes[0].Origin) != 2 || along&^1 != 0 || a.overflows ||
		k.truth(proof.Within(room, -model.MaxValue, model.MaxValue)) != isTrue {
		k.fail("it takes rectangles, the axis 0 or 1, and a room within 2^62")
		return nil
	}
	strip := model.Cumulative{Capacity: room}
	for _, b := range rectangles.Boxes {
		start, size := b.Origin[1-along], b.Size[1-along]
		if k.value(b.Present) != isTrue || min(k.lower(b.Size[0]), k.lower(b.Size[1])) < 0 || k.lower(start) < floor {
			continue
		}
		k.denial = k.atMost(start, size, ceiling.Neg()).beyond(1)
		if k.denies() || slices.ContainsFunc(lines, func(r rule) bool { return r.apply(k) }) {
			strip.Tasks = append(strip.Tasks, model.Task{Start: b.Origin[along], Duration: b.Size[along], Demand: size})
		}
		k.denial = nil
		k.undo(0)
	}
	if len(strip.Tasks) == 0 {
		k.fail("no rectangle lies within the strip")
	}
	return newConstraint(model.Posted{Constraint: strip, If: c.If})
}

// cellsStep derives a table over some variables and the result of a lookup in constants,
// where an equation makes the index of those variables.
func (k *checker) cellsStep() rule {
	const mostCells = 1 << 20
	c := k.citeConstraint()
	lookup, isLookup := c.Constraint.(model.Element)
	equation, isRow := k.cite(k.line()).(*linear)
	var axes []model.View
	cells := int64(1)
	for k.more() {
		x := k.variable()
		axes, cells = append(axes, x.View()), times(cells, int64(min(k.rootDomain(x).Size(), mostCells+1)))
	}
	if !isLookup || !isRow || equation.relation != model.Equal || cells > mostCells {
		k.fail("it takes an element constraint, an equation, and at most 2^20 cells")
		return nil
	}
	table := model.Table{Views: append(slices.Clip(axes), lookup.Result)}
	var visit func(row []int64)
	visit = func(row []int64) {
		if len(row) < len(axes) {
			x, kept := axes[len(row)], len(k.trail)
			for _, v := range slices.Collect(k.values(x)) {
				if k.assume(proof.Equals(x.Var, v)) {
					visit(append(row, v))
				}
				k.undo(kept)
			}
			return
		}
		conflict := equation.apply(k)
		switch i, last := k.span(lookup.Index); {
		case conflict || last < 0 || i >= int64(len(lookup.Array)):
		case i < last || lookup.Array[i].Coef != 0:
			k.fail("the equation leaves the index open, or its entry is no constant")
		default:
			table.Rows = append(table.Rows, append(slices.Clip(row), lookup.Array[i].Offset))
		}
	}
	visit(make([]int64, 0, len(axes)))
	k.undo(0)
	return newConstraint(model.Posted{Constraint: table, If: c.If})
}
