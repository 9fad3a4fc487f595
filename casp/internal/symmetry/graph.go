package symmetry

import (
	"encoding/binary"
	"fmt"

	"github.com/clingcon-go/clingcon-go/internal/automorphism"
	"github.com/clingcon-go/clingcon-go/internal/graph"
	"github.com/clingcon-go/clingcon-go/model"
)

// A drawing is the graph of a model in the making. Its first vertices are the
// variables, and those of equal colour and edges can trade places.
type drawing struct {
	model  *model.Model
	colors []int32
	links  []link
	// tags numbers colours and labels.
	tags map[tag]int32
	// arrays has the vertex of each array that elements share.
	arrays map[sliceID[model.View]]int32
	// tables has the number of each list of rows.
	tables map[sliceID[[]int64]]int32
	ticks  int64
}

type link struct{ from, to, label int32 }

// A tag describes a vertex, or the part that an operand plays in one.
type tag struct {
	name    string
	a, b, c int64
}

type sliceID[T model.View | []int64] struct {
	first  *T
	length int
}

// The parts that any constraint has. Those of its operands count from 0.
const (
	asCondition = -1 - iota
	asEquivalent
	asOwner
)

const ticksPerLink = 40

// draw returns the graph of m, or nil if that takes more than so many ticks.
func draw(m *model.Model, limit int64) (g *automorphism.Graph, ticks int64) {
	d := &drawing{model: m, tags: map[tag]int32{}, arrays: map[sliceID[model.View]]int32{}, tables: map[sliceID[[]int64]]int32{}}
	d.vertex(tag{name: "constant"})
	for _, domain := range m.Domains[1:] {
		if len(domain) == 1 {
			d.vertex(tag{"interval", domain.Min(), domain.Max(), 0})
		} else {
			d.vertex(tag{name: fmt.Sprint(domain)})
		}
	}
	for _, p := range m.Constraints {
		if d.addConstraint(p); d.ticks > limit {
			return nil, d.ticks
		}
	}
	for _, level := range m.Levels() {
		d.attach(d.vertex(tag{name: "objective", a: int64(level.Priority)}), 0, level.Terms...)
	}
	edges := graph.NewLists(len(d.colors), func(add func(int32, automorphism.Edge)) {
		for _, l := range d.links {
			add(l.from, automorphism.Edge{To: l.to, Label: 2 * l.label})
			add(l.to, automorphism.Edge{To: l.from, Label: 2*l.label + 1})
		}
	})
	return &automorphism.Graph{Colors: d.colors, Edges: edges}, d.ticks
}

func (d *drawing) number(t tag) int32 {
	number, known := d.tags[t]
	if !known {
		number = int32(len(d.tags))
		d.tags[t] = number
	}
	d.ticks += ticksPerLink + int64(len(t.name))
	return number
}

func (d *drawing) vertex(color tag) int32 {
	d.colors = append(d.colors, d.number(color))
	return int32(len(d.colors) - 1)
}

// attach links views that all play one part to a vertex.
func (d *drawing) attach(vertex int32, part int, views ...model.View) {
	for _, x := range views {
		label := tag{"", int64(part), x.Coef, x.Offset}
		if domain := d.model.Domains[x.Var]; x.Coef == 0 || domain.Size() == 1 {
			x.Var, label.name = 0, "0"
			if x.Coef != 0 {
				label.name = fmt.Sprint(domain.Min())
			}
		}
		d.links = append(d.links, link{vertex, int32(x.Var), d.number(label)})
	}
}

// attachInOrder gives each view a part of its own.
func (d *drawing) attachInOrder(vertex int32, views ...model.View) {
	for i, x := range views {
		d.attach(vertex, i, x)
	}
}

func (d *drawing) own(owner, part int32) {
	d.links = append(d.links, link{owner, part, d.number(tag{a: asOwner})})
}

// child returns a new vertex that belongs to another.
func (d *drawing) child(owner int32, color tag) int32 {
	vertex := d.vertex(color)
	d.own(owner, vertex)
	return vertex
}

func (d *drawing) addConstraint(p model.Posted) {
	vertex := d.addBody(p.Constraint)
	if p.Iff {
		d.attach(vertex, asEquivalent, p.If.View())
	} else if p.If != model.True {
		d.attach(vertex, asCondition, p.If.View())
	}
}

func (d *drawing) addBody(c model.Constraint) (vertex int32) {
	switch c := c.(type) {
	case model.Clause:
		vertex = d.vertex(tag{name: "clause"})
		model.Scope(c, func(x model.View) { d.attach(vertex, 0, x) })
	case model.Xor:
		vertex = d.vertex(tag{name: "xor"})
		model.Scope(c, func(x model.View) { d.attach(vertex, 0, x) })
	case model.Linear:
		return d.addSum(c)
	case model.Distinct:
		vertex = d.vertex(tag{name: fmt.Sprint("distinct", c.Except)})
		d.attach(vertex, 0, c.Views...)
	case model.Maximum:
		vertex = d.vertex(tag{name: "maximum"})
		d.attach(vertex, 0, c.Args...)
		d.attach(vertex, 1, c.Result)
	case model.Product:
		vertex = d.vertex(tag{name: "product"})
		d.attach(vertex, 0, c.X, c.Y)
		d.attach(vertex, 1, c.Result)
	case model.Element:
		vertex = d.vertex(tag{name: "element"})
		d.attachInOrder(vertex, c.Index, c.Result)
		d.addArray(vertex, c.Array)
	case model.Cumulative:
		vertex = d.vertex(tag{name: "cumulative"})
		d.attach(vertex, 0, c.Capacity)
		for _, t := range c.Tasks {
			d.attachInOrder(d.child(vertex, tag{name: "task"}), t.Start, t.Duration, t.Demand)
		}
	case model.NoOverlap:
		vertex = d.vertex(tag{name: "no overlap"})
		for _, b := range c.Boxes {
			d.attachInOrder(d.child(vertex, tag{name: "box"}), append(append([]model.View{b.Present.View()}, b.Origin...), b.Size...)...)
		}
	case model.Table:
		vertex = d.vertex(tag{name: "table", a: int64(d.numberRows(c.Rows))})
		d.attachInOrder(vertex, c.Views...)
	default:
		var operands blanker
		vertex = d.vertex(tag{name: fmt.Sprintf("%T%v", c, c.Substitute(&operands))})
		d.attachInOrder(vertex, operands...)
	}
	return vertex
}

// addSum draws an equation with both signs, as it says the same with either.
func (d *drawing) addSum(c model.Linear) int32 {
	if c.Relation == model.AtMost {
		vertex := d.vertex(tag{name: "at most", a: c.Bound})
		d.attach(vertex, 0, c.Terms...)
		return vertex
	}
	vertex := d.vertex(tag{name: "equation", a: int64(c.Relation)})
	d.attach(d.child(vertex, tag{name: "side", a: c.Bound}), 0, c.Terms...)
	if c.Bound == 0 {
		negated := d.child(vertex, tag{name: "side"})
		for _, x := range c.Terms {
			d.attach(negated, 0, x.Neg())
		}
	}
	return vertex
}

func (d *drawing) addArray(element int32, array []model.View) {
	if len(array) == 0 {
		return
	}
	id := sliceID[model.View]{&array[0], len(array)}
	vertex, known := d.arrays[id]
	if !known {
		vertex = d.vertex(tag{name: "array"})
		d.attachInOrder(vertex, array...)
		d.arrays[id] = vertex
	}
	d.own(element, vertex)
}

// numberRows gives equal lists of rows one number, and reads a shared one once.
func (d *drawing) numberRows(rows [][]int64) int32 {
	if len(rows) == 0 {
		return -1
	}
	id := sliceID[[]int64]{&rows[0], len(rows)}
	number, known := d.tables[id]
	if !known {
		var text []byte
		for _, row := range rows {
			for _, cell := range row {
				text = binary.AppendVarint(text, cell)
			}
		}
		number = d.number(tag{name: string(text), a: int64(len(rows))})
		d.tables[id] = number
	}
	return number
}

// A blanker is the substitution that collects the operands and leaves blanks.
type blanker []model.View

func (b *blanker) View(x model.View) model.View { *b = append(*b, x); return model.View{} }
func (b *blanker) Lit(l model.Lit) model.Lit    { *b = append(*b, l.View()); return model.True }
