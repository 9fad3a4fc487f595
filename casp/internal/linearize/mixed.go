package linearize

import (
	"math"

	"github.com/clingcon-go/clingcon-go/casp/internal/mixed"
	"github.com/clingcon-go/clingcon-go/casp/internal/propagator/lp"
	"github.com/clingcon-go/clingcon-go/internal/cut"
	"github.com/clingcon-go/clingcon-go/internal/exact"
	"github.com/clingcon-go/clingcon-go/internal/mir"
	"github.com/clingcon-go/clingcon-go/model"
)

// floats makes the first columns those of the floats, if the model has a program.
func (b *builder) floats() {
	program := b.Structure.Program
	if program == nil {
		return
	}
	b.p.Space = &mir.Space{Floats: int32(len(program.Floats))}
	for _, r := range program.Floats {
		b.newColumn(lp.Column{Kind: lp.Continuous})
		b.p.Space.Lo[len(b.p.Columns)-1], b.p.Space.Hi[len(b.p.Columns)-1] = r.Lo, r.Hi
	}
}

// A realSum is a row over the program's columns in the making.
type realSum struct {
	terms []mir.Term
	bound exact.Compensated
}

func (s *realSum) add(coef float64, a cut.Affine) {
	s.bound.AddTimesInt(-coef, a.Offset)
	s.terms = append(s.terms, mir.Term{Column: a.Column, Coef: coef * float64(a.Coef)})
}

func (s *realSum) row(equation bool) mir.Row {
	return mir.Row{Terms: mir.Merged(s.terms), Bound: s.bound.Value(), Equation: equation}
}

// realVariable is [builder.view] for a row of floats, in which a column may be of any width.
func (b *builder) realVariable(v model.Var) cut.Affine {
	if a := b.view(v.View()); a != tooLarge {
		return a
	}
	x := b.View(v.View()).Var
	return b.columnOf(&b.integers, x.Index(), lp.Column{Kind: lp.Integer, Var: x})
}

func (b *builder) realSumOf(r *mixed.Row) *realSum {
	s := &realSum{bound: r.Bound}
	for _, t := range r.Terms {
		if v, isInteger := b.Structure.Program.Var(t.Column); isInteger {
			s.add(t.Coef, b.realVariable(v))
		} else {
			s.terms = append(s.terms, t)
		}
	}
	return s
}

func (b *builder) addReal(r mir.Row) {
	b.p.RealRows, b.terms = append(b.p.RealRows, r), b.terms+len(r.Terms)
}

// realLinear adds a sum over integers whose numbers are too large for an exact row.
func (b *builder) realLinear(c model.Linear) {
	var s realSum
	s.bound.AddTimesInt(1, c.Bound)
	for _, x := range c.Terms {
		s.bound.AddTimesInt(-1, x.Offset)
		s.add(float64(x.Coef), b.realVariable(x.Var))
	}
	b.addReal(s.row(c.Relation == model.Equal))
}

// realRows adds those of the program. One under a condition gets a big M, if the others bound its columns.
func (b *builder) realRows() {
	const passes = 4
	if b.Structure.Program == nil {
		return
	}
	var conditional []*mixed.Row
	for i := range b.Structure.Program.Rows {
		switch r := &b.Structure.Program.Rows[i]; {
		case b.s.IsTrue(b.Lit(r.If)):
			b.addReal(b.realSumOf(r).row(r.Relation == model.Equal))
		case !b.s.IsFalse(b.Lit(r.If)):
			conditional = append(conditional, r)
		}
	}
	if b.p.HasConditions = len(conditional) > 0; !b.p.HasConditions {
		return
	}
	for range passes {
		for i := range b.p.RealRows {
			b.p.Space.Narrow(&b.p.RealRows[i])
		}
	}
	for _, r := range conditional {
		if b.realRowIf(r, 1); r.Relation == model.Equal {
			b.realRowIf(r, -1)
		}
	}
}

// realRowIf adds that sign times a row holds if its condition does.
func (b *builder) realRowIf(r *mixed.Row, sign float64) {
	// A greater M would give the relaxation nothing but trouble.
	const steepest = 1e7
	condition, plain := b.lit(r.If), b.realSumOf(r).row(false)
	excess, noise := b.p.Space.Room(&plain, -sign).Value()
	if b.isPartial = b.isPartial || math.IsInf(excess, 0); excess <= 0 || !(excess < steepest*plain.Norm()) {
		return
	}
	var s realSum
	s.bound.Add(sign * plain.Bound)
	for _, t := range plain.Terms {
		s.terms = append(s.terms, mir.Term{Column: t.Column, Coef: sign * t.Coef})
	}
	s.add(-excess-noise, condition.Not())
	b.addReal(s.row(false))
}
