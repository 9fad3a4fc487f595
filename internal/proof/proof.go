// Package proof has the terms in which proofs speak, the model that they speak of,
// and a writer for them. docs/proof-format.md is the specification.
package proof

import (
	"math"

	"github.com/clingcon-go/clingcon-go/internal/exact"
	"github.com/clingcon-go/clingcon-go/model"
)

// A proof starts with these.
const (
	Header  = "clingcon-go proof"
	Version = 1
)

// An ID names what a step may cite. A positive one is the line of an earlier step.
type ID int32

const (
	// None is for what follows from the domains alone.
	None ID = -iota
	// Cutoff says that the costs are below those of the latest solution.
	Cutoff
	// Loops says that the rules of the expanded model derive each true atom.
	Loops
	firstConstraint
)

// Constraint names one of the expanded model by its index.
func Constraint(index int) ID { return firstConstraint - ID(index) }

// Index returns that of the constraint that id names, if it names one.
func (id ID) Index() (int, bool) { return int(firstConstraint - id), id <= firstConstraint }

// Infinity is beyond all values, and has a negation.
const Infinity = math.MaxInt64

// A Fact says that a variable lies from Lo to Hi or, if it is Out, that it does not.
type Fact struct {
	Var    model.Var
	Out    bool
	Lo, Hi int64
}

// True holds since variable 0 is 1.
var True = AtLeast(0, 1)

// AtLeast returns the fact x >= v.
func AtLeast(x model.Var, v int64) Fact { return Fact{Var: x, Lo: v, Hi: Infinity} }

// AtMost returns the fact x <= v.
func AtMost(x model.Var, v int64) Fact { return Fact{Var: x, Lo: -Infinity, Hi: v} }

// Equals returns the fact x = v.
func Equals(x model.Var, v int64) Fact { return Fact{Var: x, Lo: v, Hi: v} }

// Holds returns the fact that l is true.
func Holds(l model.Lit) Fact {
	if l.Negated() {
		return AtMost(l.Var(), 0)
	}
	return AtLeast(l.Var(), 1)
}

// Within returns the fact that a view lies from lo to hi.
func Within(x model.View, lo, hi int64) Fact {
	switch {
	case x.Coef == 1 && x.Offset == 0:
		return Fact{Var: x.Var, Lo: lo, Hi: hi}
	case x.Coef < 0:
		return Within(x.Neg(), -hi, -lo)
	case x.Coef == 0 && lo <= x.Offset && x.Offset <= hi:
		return True
	case x.Coef == 0:
		return True.Not()
	}
	f := Fact{Var: x.Var, Lo: lo, Hi: hi}
	if lo > -Infinity {
		f.Lo = -floorOfDifference(x.Offset, lo, x.Coef)
	}
	if hi < Infinity {
		f.Hi = floorOfDifference(hi, x.Offset, x.Coef)
	}
	return f
}

// floorOfDifference returns (a-b)/divisor rounded down, within ±Infinity.
func floorOfDifference(a, b, divisor int64) int64 {
	var difference exact.Sum
	difference.Add(a)
	difference.Add(-b)
	if divisor > 1 {
		difference, _ = difference.FloorDiv(divisor)
	}
	return difference.Saturated()
}

// Not returns the negation of f. That of a bound is a bound.
func (f Fact) Not() Fact {
	switch {
	case !f.Out && f.Hi == Infinity && f.Lo > -Infinity:
		return AtMost(f.Var, f.Lo-1)
	case !f.Out && f.Lo == -Infinity && f.Hi < Infinity:
		return AtLeast(f.Var, f.Hi+1)
	}
	f.Out = !f.Out
	return f
}

// Of returns what f says if its variable is replaced by a view.
func (f Fact) Of(x model.View) Fact {
	if f.Out {
		return Within(x, f.Lo, f.Hi).Not()
	}
	return Within(x, f.Lo, f.Hi)
}

// OfIndicator returns what f says if its variable is 1 where meaning holds, and else 0.
func (f Fact) OfIndicator(meaning Fact) Fact {
	switch at0, at1 := (f.Lo <= 0 && 0 <= f.Hi) != f.Out, (f.Lo <= 1 && 1 <= f.Hi) != f.Out; {
	case at0 && at1:
		return True
	case at0:
		return meaning.Not()
	case at1:
		return meaning
	}
	return True.Not()
}

// A Term is a multiple of a variable or, if it IsIndicator, of 1 when its fact holds and else 0.
type Term struct {
	Coef int64
	Fact
	IsIndicator bool
}

// Times returns the term coef*x.
func Times(coef int64, x model.Var) Term { return Term{Coef: coef, Fact: Fact{Var: x}} }

// A View is a term plus a constant.
type View struct {
	Term
	Offset int64
}

// ViewOf returns a model's view as that of a proof.
func ViewOf(x model.View) View { return View{Times(x.Coef, x.Var), x.Offset} }

// A Row says that the sum of its terms is at most Bound, or exactly that.
type Row struct {
	Terms      []Term
	Bound      int64
	IsEquation bool
}

// RowOf returns a linear constraint that is no disequality as a row, if its bound fits.
func RowOf(c model.Linear) (r Row, fits bool) {
	var bound exact.Sum
	bound.Add(c.Bound)
	for _, x := range c.Terms {
		if bound.Add(-x.Offset); x.Coef != 0 {
			r.Terms = append(r.Terms, Times(x.Coef, x.Var))
		}
	}
	r.Bound, fits = bound.Int64()
	r.IsEquation = c.Relation == model.Equal
	return r, fits && r.Bound > -Infinity
}

// A Box is a [model.Box] in a proof.
type Box struct {
	Present      Fact
	Origin, Size []View
}

// A Citation is one or two lines to apply, in order.
type Citation [2]ID

// By returns the citation of one line.
func By(id ID) Citation { return Citation{id} }

// A Hint applies some lines. If it has a fact, they must refute its negation.
type Hint struct {
	Fact    Fact
	HasFact bool
	Lines   Citation
	// More follow Lines.
	More []ID
}

// Apply returns the hint to apply a line.
func Apply(id ID) Hint { return Hint{Lines: By(id)} }

// Infer returns the hint that f follows by a line.
func Infer(f Fact, id ID) Hint { return Hint{Fact: f, HasFact: true, Lines: By(id)} }

// A Multiple is a row, by its line, times a factor.
type Multiple struct {
	Factor int64
	Line   ID
}

// A Lazy is a step that is written when it is first cited.
type Lazy struct {
	line  ID
	write func() ID
}

// Later returns the step that write writes.
func Later(write func() ID) *Lazy { return &Lazy{write: write} }

// Line writes the step, unless that has been done. It is for one goroutine.
func (l *Lazy) Line() ID {
	if write := l.write; write != nil {
		l.line, l.write = write(), nil
	}
	return l.line
}
