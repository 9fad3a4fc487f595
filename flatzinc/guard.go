package flatzinc

import "github.com/clingcon-go/clingcon-go/model"

// An Item is a constraint of the file, as [Options.Guard] sees it.
type Item struct {
	// Source has the name of the file, the predicate, and what annotations add.
	model.Source
	Line int
	// Defines tells that it has a defines_var annotation, and Reified that its
	// last argument is a variable for its truth.
	Defines, Reified bool
}

// guard makes the call at hand hold only while the literal that the options give is true.
func (c *Call) guard(reified bool) {
	source := model.Source{File: c.d.options.Name, Kind: c.name, Name: c.label.name, Path: c.label.path}
	guard := c.d.options.Guard(c.m, Item{source, c.line, c.label.defines, reified && c.condition.Var() != model.True.Var()})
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
