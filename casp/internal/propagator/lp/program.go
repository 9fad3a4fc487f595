// Package lp prunes by a linear relaxation. Floating point only picks multipliers
// for the rows. They are rounded, and the rows are added up in integers, so every
// inference is exact whatever the rounding.
package lp

import (
	"github.com/clingcon-go/clingcon-go/casp/internal/kernel"
	"github.com/clingcon-go/clingcon-go/internal/cut"
)

// MaxValue bounds the size of the values of a column.
const MaxValue = 1 << 40

// A Kind tells what a column stands for.
type Kind uint8

const (
	// Auxiliary is a column of 0 or 1 that the kernel doesn't know.
	Auxiliary Kind = iota
	// Boolean is 1 if its literal is true, and else 0.
	Boolean
	// Integer is a variable of the kernel.
	Integer
)

// A Column is a variable of a program.
type Column struct {
	Kind Kind
	Lit  kernel.Lit
	Var  kernel.Var
	// Derived tells that it is an integer whenever some others are.
	Derived bool
}

// Bounds returns the least and the greatest value that c can still take.
func (c *Column) Bounds(s *kernel.State) (lo, hi int64) {
	switch {
	case c.Kind == Integer:
		return s.Low(c.Var), s.High(c.Var)
	case c.Kind == Auxiliary || s.IsOpen(c.Lit):
		return 0, 1
	case s.IsTrue(c.Lit):
		return 1, 1
	}
	return 0, 0
}

// Geq returns the fact c >= v, for a column that the kernel knows.
func (c *Column) Geq(s *kernel.State, v int64) kernel.Fact {
	switch {
	case c.Kind == Integer:
		return s.Geq(c.Var.View(), v)
	case v <= 0:
		return kernel.Holds(kernel.True)
	case v > 1:
		return kernel.Holds(kernel.False)
	}
	return s.FactOf(c.Lit)
}

// Leq returns the fact c <= v.
func (c *Column) Leq(s *kernel.State, v int64) kernel.Fact { return c.Geq(s, v+1).Not() }

// An Objective says that Total is at least Offset plus Step times the sum of Costs.
type Objective struct {
	Costs        []cut.Term
	Step, Offset int64
	Total        kernel.View
}

// A Program is an integer program that every solution of a kernel satisfies,
// with some values for its auxiliary columns.
type Program struct {
	Columns []Column
	// Box has bounds that hold at the root.
	Box  cut.Box
	Rows []cut.Row
	// Objective has no costs if there is nothing to minimise.
	Objective Objective
	Circuits  []cut.Circuit
	Networks  []cut.Network
	Resources []cut.Resource
}
