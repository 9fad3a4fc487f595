package subproblem

import (
	"slices"

	"github.com/clingcon-go/clingcon-go/casp/internal/load"
	"github.com/clingcon-go/clingcon-go/casp/internal/structure"
	"github.com/clingcon-go/clingcon-go/internal/exact"
	"github.com/clingcon-go/clingcon-go/model"
)

// A cutter is the substitution of constants for fixed variables, and of dense
// numbers for the others. The cost of presolve and load then follows what is left.
type cutter struct {
	part    *model.Model
	numbers []model.Var
	values  model.Assignment
	// arrays keeps an array shared among the elements that index it.
	arrays map[arrayID][]model.View
	effort int64
}

type arrayID struct {
	first  *model.View
	length int
}

func newCutter(l *load.Loader) *cutter {
	count := len(l.Model.Domains)
	c := &cutter{
		part: model.New(), numbers: make([]model.Var, count), values: make(model.Assignment, count),
		arrays: map[arrayID][]model.View{}, effort: 4 * scanTicks * int64(count),
	}
	for v, d := range l.Model.Domains {
		x := l.Operand(model.Var(v).View())
		lo, hi := x.Bounds()
		if c.values[v] = lo; lo == hi {
			continue
		}
		if lo != d.Min() || hi != d.Max() {
			d = d.Intersect(model.Interval(lo, hi))
		}
		c.numbers[v] = c.part.NewInt(d)
	}
	return c
}

// touched returns the constraints that have an open variable, in their order. The kernel has seen to the rest.
func (c *cutter) touched(known *structure.Structure) (constraints []int) {
	graph, isTouched := known.Graph(), make([]bool, len(known.Model.Constraints))
	for v := range c.numbers {
		if !c.isOpen(model.Var(v)) {
			continue
		}
		for _, node := range graph.Of(int32(v)) {
			if i := int(node) - len(c.numbers); !isTouched[i] {
				isTouched[i], constraints = true, append(constraints, i)
			}
		}
	}
	slices.Sort(constraints)
	return constraints
}

func (c *cutter) isOpen(v model.Var) bool { return c.numbers[v] != 0 }

// View implements [model.Substitution].
func (c *cutter) View(x model.View) model.View {
	c.effort += presolveTicks
	if !c.isOpen(x.Var) {
		value := c.values[x.Var]
		scaled, fits := exact.Mul(x.Coef, value)
		if sum := exact.SaturatingAdd(scaled, x.Offset); fits && exact.Abs(sum) <= model.MaxValue {
			return model.Const(sum)
		}
		c.numbers[x.Var] = c.part.NewInt(model.Interval(value, value)) // a term of a sum may be that large
	}
	x.Var = c.numbers[x.Var]
	return x
}

// Lit implements [model.Substitution].
func (c *cutter) Lit(l model.Lit) model.Lit {
	c.effort += presolveTicks
	switch {
	case c.isOpen(l.Var()):
		return c.numbers[l.Var()].Lit() ^ l&1
	case c.values.IsTrue(l):
		return model.True
	}
	return model.False
}

func (c *cutter) views(views []model.View) []model.View {
	out := make([]model.View, len(views))
	for i, x := range views {
		out[i] = c.View(x)
	}
	return out
}

func (c *cutter) isTrue(l model.Lit) bool { return !c.isOpen(l.Var()) && c.values.IsTrue(l) }

// add adds what is left of a constraint.
func (c *cutter) add(p model.Posted) {
	c.effort += 4 * scanTicks
	if !p.Iff && c.isTrue(p.If.Not()) {
		return
	}
	open := c.isOpen(p.If.Var())
	switch body := p.Constraint.(type) {
	case model.Clause:
		if (!p.Iff || c.isTrue(p.If)) && slices.ContainsFunc(body.Lits, c.isTrue) {
			return
		}
	case model.Element:
		if index := c.values.Value(body.Index); !c.isOpen(body.Index.Var) && index >= 0 && index < int64(len(body.Array)) {
			p.Constraint = model.Linear{Terms: []model.View{body.Array[index], body.Result.Neg()}, Relation: model.Equal}
		} else if len(body.Array) > 0 {
			element := model.Element{Index: c.View(body.Index), Array: c.array(body.Array), Result: c.View(body.Result)}
			c.part.Imply(c.Lit(p.If), element)
			c.effort += presolveTicks / 4 * int64(len(body.Array))
			return
		}
	}
	model.Scope(p.Constraint, func(x model.View) { open, c.effort = open || c.isOpen(x.Var), c.effort+scanTicks })
	if open || !p.Holds(c.values) {
		c.part.Constraints = append(c.part.Constraints, model.Posted{Constraint: p.Constraint.Substitute(c), If: c.Lit(p.If), Iff: p.Iff})
	}
}

func (c *cutter) array(array []model.View) []model.View {
	id := arrayID{&array[0], len(array)}
	if c.arrays[id] == nil {
		c.arrays[id] = c.views(array)
	}
	return c.arrays[id]
}

// addHints keeps the model's own, or else its branchings and the values of hint.
func (c *cutter) addHints(whole model.Search, hint model.Assignment) {
	if hint == nil {
		c.part.Search = whole.Substitute(c)
		return
	}
	for _, b := range whole.Branchings {
		b.Views = slices.DeleteFunc(slices.Clone(b.Views), func(x model.View) bool { return !c.isOpen(x.Var) })
		c.part.Search.Branchings = append(c.part.Search.Branchings, b)
	}
	c.part.Search = c.part.Search.Substitute(c)
	for v, number := range c.numbers {
		if number != 0 {
			c.part.Search.WarmStart = append(c.part.Search.WarmStart, model.Suggestion{X: number.View(), Value: hint[v]})
		}
	}
}
