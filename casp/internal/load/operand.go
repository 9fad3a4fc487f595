package load

import (
	"github.com/clingcon-go/clingcon-go/casp/internal/kernel"
	"github.com/clingcon-go/clingcon-go/casp/internal/propagator/linear"
	"github.com/clingcon-go/clingcon-go/model"
)

// An Operand is a view that leaves a Boolean a literal, for code that runs
// after loading and may make no variables.
type Operand struct {
	// View is the operand if it is no Boolean.
	View kernel.View
	// A Boolean operand is High if Lit is true, and else Low, which is less.
	IsBoolean bool
	Lit       kernel.Lit
	Low, High int64

	s *kernel.State
}

// IntOperand returns a view as an operand.
func IntOperand(s *kernel.State, x kernel.View) Operand { return Operand{View: x, s: s} }

// LitOperand returns the operand that is 1 if l is true, and else 0.
func LitOperand(s *kernel.State, l kernel.Lit) Operand {
	return Operand{IsBoolean: true, Lit: l, High: 1, s: s}
}

// Operand returns x as an operand. An integer that is fixed at present becomes a constant.
func (l *Loader) Operand(x model.View) Operand {
	s := &l.S.State
	if x.Coef == 0 || !l.IsBoolean(x.Var) {
		return IntOperand(s, l.View(x))
	}
	lit := l.Lit(x.Var.Lit())
	switch {
	case lit == kernel.False:
		return IntOperand(s, kernel.Const(x.Offset))
	case lit == kernel.True:
		return IntOperand(s, kernel.Const(x.Coef+x.Offset))
	case x.Coef < 0:
		return Operand{IsBoolean: true, Lit: lit.Not(), Low: x.Coef + x.Offset, High: x.Offset, s: s}
	}
	return Operand{IsBoolean: true, Lit: lit, Low: x.Offset, High: x.Coef + x.Offset, s: s}
}

// Bounds returns the least and the greatest value that o can still take.
func (o *Operand) Bounds() (lo, hi int64) {
	switch s := o.s; {
	case !o.IsBoolean:
		return s.Lower(o.View), s.Upper(o.View)
	case s.IsTrue(o.Lit):
		return o.High, o.High
	case s.IsFalse(o.Lit):
		return o.Low, o.Low
	}
	return o.Low, o.High
}

// IsFixed reports whether o has one value left.
func (o *Operand) IsFixed() bool {
	if o.IsBoolean {
		return !o.s.IsOpen(o.Lit)
	}
	return o.s.IsFixed(o.View)
}

// Value returns the value of o in a snapshot.
func (o *Operand) Value(snap kernel.Snapshot) int64 {
	switch {
	case !o.IsBoolean:
		return snap.Value(o.View)
	case snap.IsTrue(o.Lit):
		return o.High
	}
	return o.Low
}

// Geq returns the fact o >= v.
func (o *Operand) Geq(v int64) kernel.Fact {
	switch {
	case !o.IsBoolean:
		return o.s.Geq(o.View, v)
	case v <= o.Low:
		return kernel.Holds(kernel.True)
	case v > o.High:
		return kernel.Holds(kernel.False)
	}
	return kernel.Holds(o.Lit)
}

// Leq returns the fact o <= v.
func (o *Operand) Leq(v int64) kernel.Fact { return o.Geq(v + 1).Not() }

// SumOf returns the sum of terms, which is valid until the next call.
func (l *Loader) SumOf(terms []model.View) *linear.Sum { return l.sumOf(terms) }
