package flatzinc

import (
	"fmt"

	"github.com/clingcon-go/clingcon-go/internal/floats"
	"github.com/clingcon-go/clingcon-go/model"
)

// A Call is one use of a predicate. Its methods return the argument at a
// position, counted from 0. If there is none of that type, they do not return,
// and [Read] fails with an error that names the line and the argument. The
// slices that they return are shared and must not be changed.
type Call struct {
	*loader
	name  string
	line  int
	label label
	args  []operand

	// condition implies the call, or with iff is equivalent to it.
	condition model.Lit
	iff       bool
	// parts holds back the constraints of an equivalence until all are known.
	parts []model.Constraint
	// terms and lits are scratch space.
	terms []model.View
	lits  []model.Lit
	// rows are those of the latest table.
	rows [][]int64
}

// noPosition marks a value that is no argument.
const noPosition = -1

// Model returns the model that is being made.
func (c *Call) Model() *model.Model { return c.m }

// Len returns the number of arguments.
func (c *Call) Len() int { return len(c.args) }

// Int returns a constant integer.
func (c *Call) Int(i int) int64 { return c.int(i, c.arg(i)) }

// Ints returns an array of constant integers.
func (c *Call) Ints(i int) []int64 { return shared(c, i, c.sharedInts, c.int) }

// Text returns a string.
func (c *Call) Text(i int) string { return c.text(i, c.arg(i)) }

// Texts returns an array of strings.
func (c *Call) Texts(i int) []string { return convert(c, i, c.text) }

// Domain returns a constant set, less any members beyond [model.MaxValue].
func (c *Call) Domain(i int) model.Domain { return c.domain(i, c.arg(i)) }

// View returns an integer, variable or constant.
func (c *Call) View(i int) model.View { return c.view(i, c.arg(i)) }

// Views returns an array of integers, variable or constant.
func (c *Call) Views(i int) []model.View { return shared(c, i, c.sharedViews, c.view) }

// Lit returns a Boolean, variable or constant.
func (c *Call) Lit(i int) model.Lit { return c.lit(i, c.arg(i)) }

// Lits returns an array of Booleans, variable or constant.
func (c *Call) Lits(i int) []model.Lit { return convert(c, i, c.lit) }

// Set returns a set, variable or constant.
func (c *Call) Set(i int) Set { return c.set(i, c.arg(i)) }

// Sets returns an array of sets, variable or constant.
func (c *Call) Sets(i int) []Set { return convert(c, i, c.set) }

// litViews returns an array of Booleans as views over 0 and 1.
func (c *Call) litViews(i int) []model.View { return convert(c, i, c.litView) }

// fail stops the reading with an error that names the predicate and its line.
func (c *Call) fail(format string, args ...any) {
	failAt(c.line, "%s: %w", c.label.describe(c.name), fmt.Errorf(format, args...))
}

// sameLength fails unless the arrays at the given positions are equally long.
func (c *Call) sameLength(first int, others ...int) {
	for _, i := range others {
		if a, b := len(c.array(first)), len(c.array(i)); a != b {
			c.fail("arguments %d and %d must have the same length, not %d and %d", first+1, i+1, a, b)
		}
	}
}

// index returns x-first, where the constraint that is being posted holds only
// if that lies in 0..count-1. Unlike [model.View.Plus] it is safe for any x.
func (c *Call) index(x model.View, first int64, count int) model.View {
	if first < -model.MaxValue/2 || first > model.MaxValue/2 {
		c.fail("an index set starts beyond the limit of 2^61 in size")
	}
	if _, _, ok := c.m.Bounds(x.Plus(-first)); ok {
		return x.Plus(-first)
	}
	// The index follows x while x is in range, and is -1 otherwise.
	index := c.m.NewInt(model.Interval(-1, int64(count)-1)).View()
	inRange := model.Member{X: x, Set: model.Interval(first, first+int64(count)-1)}
	within := model.True
	if c.condition == model.True {
		c.m.Add(inRange)
	} else {
		within = c.literal(inRange)
		c.m.Imply(within.Not(), model.Member{X: index, Set: model.Interval(-1, -1)})
	}
	c.m.Imply(within, model.Linear{Terms: []model.View{x, index.Neg()}, Relation: model.Equal, Bound: first})
	return index
}

func (c *Call) arg(i int) operand {
	if i >= len(c.args) {
		c.fail("it needs at least %d arguments, not %d", i+1, len(c.args))
	}
	return c.args[i]
}

func (c *Call) mismatch(i int, wanted string, found operand) {
	switch {
	case i == noPosition:
		c.fail("expected %s, found %v", wanted, found.kind())
	case c.args[i] != found:
		c.fail("each entry of argument %d must be %s, not %v", i+1, wanted, found.kind())
	}
	c.fail("argument %d must be %s, not %v", i+1, wanted, found.kind())
}

func (c *Call) array(i int) []operand {
	o := c.arg(i)
	if o.kind() != array {
		c.mismatch(i, "an array", o)
	}
	c.d.work(c.line, len(c.d.entries(o)))
	return c.d.entries(o)
}

func convert[T any](c *Call, i int, entry func(int, operand) T) []T {
	entries := c.array(i)
	converted := make([]T, len(entries))
	for j, o := range entries {
		converted[j] = entry(i, o)
	}
	return converted
}

func shared[T int64 | model.View | floats.Var](c *Call, i int, known map[operand][]T, entry func(int, operand) T) []T {
	const worthSharing = 8
	if len(c.array(i)) < worthSharing {
		return convert(c, i, entry)
	}
	if known[c.args[i]] == nil {
		known[c.args[i]] = convert(c, i, entry)
	}
	return known[c.args[i]]
}

// Each of the following converts o, which is argument i or one of its entries.

func (c *Call) int(i int, o operand) int64 {
	if !o.isIntegerConst() {
		c.mismatch(i, "a constant integer", o)
	}
	return c.d.integer(o)
}

func (c *Call) text(i int, o operand) string {
	if o.kind() != stringConst {
		c.mismatch(i, "a string", o)
	}
	return c.d.texts[o.payload()]
}

func (c *Call) domain(i int, o operand) model.Domain {
	if o.kind() != setConst {
		c.mismatch(i, "a constant set", o)
	}
	declared := c.d.domain(o)
	c.unbounded.NoteSet(declared)
	return clip(declared)
}

func (c *Call) view(i int, o operand) model.View {
	switch o.kind() {
	case intVar:
		return c.variables[o.payload()].View()
	case smallInt:
		return model.Const(o.payload())
	case wideInt:
	default:
		c.mismatch(i, "an integer", o)
	}
	value := c.d.integer(o)
	if value < -model.MaxValue || value > model.MaxValue {
		c.fail("the value %d is beyond the limit of 2^62 in size", value)
	}
	return model.Const(value)
}

func (c *Call) lit(i int, o operand) model.Lit {
	if o.kind() == boolVar {
		return c.variables[o.payload()]
	}
	if o.kind() != boolConst {
		c.mismatch(i, "a Boolean", o)
	}
	return model.Lit(o.payload())
}

func (c *Call) litView(i int, o operand) model.View { return viewOf(c.lit(i, o)) }

// numeric takes an integer or a Boolean.
func (c *Call) numeric(i int, o operand) model.View {
	if o.baseType() == boolType {
		return c.litView(i, o)
	}
	return c.view(i, o)
}

func (c *Call) set(i int, o operand) Set {
	if o.kind() == setVar {
		return c.sets[o.payload()]
	}
	if o.kind() != setConst {
		c.mismatch(i, "a set", o)
	}
	if !fits(c.d.domain(o)) {
		c.fail("a set has members beyond the limit of 2^62 in size")
	}
	return Set{Fixed: c.d.domain(o)}
}

// viewOf is [model.Lit.View], except that a constant gives a constant view.
func viewOf(l model.Lit) model.View {
	switch l {
	case model.True:
		return model.Const(1)
	case model.False:
		return model.Const(0)
	}
	return l.View()
}
