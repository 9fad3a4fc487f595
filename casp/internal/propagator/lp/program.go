// Package lp prunes by a linear relaxation. Floating point only picks multipliers
// for the rows. Over integers they are rounded, and the rows are added up in integers, so
// every inference is exact whatever the rounding. With floats, a [Deduction] adds them up.
package lp

import (
	"math"

	"github.com/clingcon-go/clingcon-go/casp/internal/kernel"
	"github.com/clingcon-go/clingcon-go/casp/internal/mixed"
	"github.com/clingcon-go/clingcon-go/internal/cut"
	"github.com/clingcon-go/clingcon-go/internal/exact"
	"github.com/clingcon-go/clingcon-go/internal/mir"
	"github.com/clingcon-go/clingcon-go/internal/proof"
)

// MaxValue bounds the size of the values of a column in an exact row.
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
	// Continuous is a float. Exact rows lack it, and take it to be fixed at 0.
	Continuous
)

// A Column is a variable of a program.
type Column struct {
	Kind Kind
	Lit  kernel.Lit
	Var  kernel.Var
	// Derived tells that it is an integer whenever some others are.
	Derived bool
	// IsRetired tells that no row, cost or cut has it any more.
	IsRetired bool
	// Parts, unless nil, has the literals whose conjunction Lit was made for, after loading.
	Parts *[2]kernel.Lit
}

// HoldsIn reports whether a Boolean column is 1 in a solution.
func (c *Column) HoldsIn(s *kernel.State, host Host, solution kernel.Snapshot) bool {
	if c.Parts != nil {
		return host.HoldsIn(solution, s.FactOf(c.Parts[0])) && host.HoldsIn(solution, s.FactOf(c.Parts[1]))
	}
	return host.HoldsIn(solution, s.FactOf(c.Lit))
}

// Bounds returns the least and the greatest value that c can still take.
func (c *Column) Bounds(s *kernel.State) (lo, hi int64) {
	switch {
	case c.Kind == Integer:
		return s.Low(c.Var), s.High(c.Var)
	case c.Kind == Continuous:
		return 0, 0
	case c.Kind == Auxiliary || s.IsOpen(c.Lit):
		return 0, 1
	case s.IsTrue(c.Lit):
		return 1, 1
	}
	return 0, 0
}

// given returns the bounds that a reason gets for free, where c has lo and hi at present.
func (c *Column) given(s *kernel.Causes, lo, hi int64) (least, most int64) {
	switch {
	case c.Kind == Integer:
		return s.GivenLow(c.Var), -s.GivenLow(c.Var.Neg())
	case c.Kind == Boolean && lo == hi && s.IsGiven(c.Lit):
		return lo, hi
	}
	return 0, 1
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
	// Line is the proof's row that says so, as an equation.
	Line *proof.Lazy
	// Real, unless nil, takes the place of those: the cost is its excess, and Total ranks that on Scale.
	Real  *mir.Row
	Scale mixed.Scale
}

// HasCosts reports whether there is anything to minimise.
func (o *Objective) HasCosts() bool { return len(o.Costs) > 0 || o.Real != nil }

// costsAt returns the greatest sum of the Costs that a total allows.
func (o *Objective) costsAt(total int64) int64 {
	return exact.FloorDiv(exact.SaturatingAdd(total, -o.Offset), o.Step)
}

// hair is how far a sum of the Costs that was computed in floats must pass an integer to rule it out.
func hair(costs float64) float64 { return 1e-6 + 1e-10*math.Abs(costs) }

// Ceiling implements [Gauge], for the sum of the Costs or for the real cost.
func (o *Objective) Ceiling(total int64) float64 {
	if o.Real != nil {
		return o.Scale.Ceiling(total)
	}
	costs := float64(o.costsAt(total))
	return costs + hair(costs)
}

// Least implements [Gauge].
func (o *Objective) Least(cost float64) int64 {
	if o.Real != nil {
		return o.Scale.Least(cost)
	}
	costs := int64(math.Ceil(min(max(cost-2*hair(cost), -room), room)))
	return max(exact.SaturatingAdd(exact.SaturatingMul(costs, o.Step), o.Offset), math.MinInt64+2)
}

// A Program is a linear program that every solution of a kernel satisfies,
// with some values for its auxiliary columns.
type Program struct {
	Columns []Column
	// Box has bounds that hold at the root.
	Box  cut.Box
	Rows []cut.Row
	// Space is nil unless the program is mixed. Its floats are the first columns.
	Space    *mir.Space
	RealRows []mir.Row
	// HasConditions tells that the kernel has rows over floats of which this has at most a big M.
	HasConditions bool
	// Objective has no costs if there is nothing to minimise.
	Objective Objective
	Circuits  []cut.Circuit
	Networks  []cut.Network
	Resources []cut.Resource
}
