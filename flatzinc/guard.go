package flatzinc

import (
	"strings"

	"github.com/clingcon-go/clingcon-go/model"
)

// An Item is a constraint of the file, as [Options.Guard] sees it.
type Item struct {
	// Source has the name of the file, the predicate, and what annotations add.
	model.Source
	Line int
	// Defines tells that it only gives a variable its value, as its defines_var
	// annotation says, and Reified that its last argument is a variable for its truth.
	Defines, Reified bool
}

// isTotal reports whether the function at hand has a value for all values of its
// operands. If not, to call it is also to restrict them.
func (c *Call) isTotal() bool {
	within := func(arg int, allowed model.Domain) bool {
		x := c.View(arg)
		if c.m.Domains[x.Var].Empty() {
			return true
		}
		lo, hi, _ := c.m.Bounds(x)
		return allowed.Intersect(model.Interval(lo, hi)).Size() == model.Interval(lo, hi).Size()
	}
	switch {
	case c.name == "clingcon_element2d":
		return within(0, c.Set(1).Fixed) && within(2, c.Set(3).Fixed)
	case strings.Contains(c.name, "_element"):
		return within(0, model.Interval(1, int64(len(c.array(1)))))
	case c.name == "int_div" || c.name == "int_mod":
		return within(1, model.Values(0).Complement())
	case strings.HasPrefix(c.name, "int_pow"):
		return within(1, model.Interval(0, model.MaxValue))
	}
	return c.name != "float_div"
}

// guard makes the call at hand hold only while the literal that the options give is true.
func (c *Call) guard(reified bool) {
	source := model.Source{File: c.d.options.Name, Kind: c.name, Name: c.label.name, Path: c.label.path}
	guard := c.d.options.Guard(c.m, Item{source, c.line, c.label.defines && (reified || c.isTotal()), reified && c.condition.Var() != model.True.Var()})
	switch {
	case guard == model.True:
	case c.iff:
		truth := c.m.NewBool()
		c.m.Imply(guard, model.Xor{Lits: []model.Lit{truth, c.condition.Not()}})
		c.condition = truth
	case c.condition == model.True:
		c.condition = guard
	default:
		c.condition = c.and(guard, c.condition)
	}
}
