package model

import "github.com/clingcon-go/clingcon-go/internal/exact"

// A Var is a variable: an index into [Model.Domains].
type Var int32

// View returns v as a view.
func (v Var) View() View { return View{Var: v, Coef: 1} }

// Times returns the view a*v.
func (v Var) Times(a int64) View { return View{Var: v, Coef: a} }

// Lit returns the literal that is true when the Boolean v is 1.
func (v Var) Lit() Lit { return Lit(v << 1) }

// A Lit is a Boolean variable or its negation.
type Lit int32

// The constant literals.
const (
	True  Lit = 0
	False Lit = 1
)

// Not returns the negation of l.
func (l Lit) Not() Lit { return l ^ 1 }

// Var returns the variable of l.
func (l Lit) Var() Var { return Var(l >> 1) }

// Negated reports whether l is true when its variable is 0.
func (l Lit) Negated() bool { return l&1 == 1 }

// View returns the view that is 1 when l is true and 0 otherwise.
func (l Lit) View() View { return l.Times(1) }

// Times returns the view that is weight when l is true and 0 otherwise.
func (l Lit) Times(weight int64) View {
	if l.Negated() {
		return View{Var: l.Var(), Coef: -weight, Offset: weight}
	}
	return View{Var: l.Var(), Coef: weight}
}

// A View is Coef*Var + Offset. With no Coef it is a constant, so View{Var: x} is 0
// and not x: make views with [Var.View], [Var.Times] and [Const].
type View struct {
	Var    Var
	Coef   int64
	Offset int64
}

// Const returns the view that always has the value c.
func Const(c int64) View { return View{Offset: c} }

// Neg returns the view -x.
func (x View) Neg() View { return View{Var: x.Var, Coef: -x.Coef, Offset: -x.Offset} }

// Plus returns the view x+c. The caller keeps the offset within 64 bits.
func (x View) Plus(c int64) View { return View{Var: x.Var, Coef: x.Coef, Offset: x.Offset + c} }

// at returns the value of x when its variable is v, and whether that is
// within MaxValue in size.
func (x View) at(v int64) (int64, bool) {
	var sum exact.Sum
	x.addTo(&sum, v)
	value, fits := sum.Int64()
	return value, fits && -MaxValue <= value && value <= MaxValue
}

func (x View) addTo(sum *exact.Sum, v int64) {
	sum.AddProduct(x.Coef, v)
	sum.Add(x.Offset)
}

// An Assignment has a value for each variable of a model.
type Assignment []int64

// Value returns the value of x.
func (a Assignment) Value(x View) int64 { return x.Coef*a[x.Var] + x.Offset }

// IsTrue reports whether l is true.
func (a Assignment) IsTrue(l Lit) bool { return (a[l.Var()] != 0) != l.Negated() }

func (a Assignment) sum(terms []View) exact.Sum {
	var sum exact.Sum
	for _, x := range terms {
		x.addTo(&sum, a[x.Var])
	}
	return sum
}
