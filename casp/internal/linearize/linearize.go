// Package linearize states a loaded model as an integer program, in terms of the
// variables and literals of its kernel. What has no good linear form, or is too
// large, is left out, so the program is a relaxation.
//
//   - A sum or a clause is itself, and under a condition has the least big M.
//   - An integer with literals is the convex hull of its domain over those.
//   - Distinct, inverse and circuit are assignments. A lone circuit with symmetric costs has a column for each edge.
//   - An element is the sum of its entries over the index's literals, or for variable entries has a big M for each.
//   - A table has a column for each tuple, and an automaton is a unit of flow.
//   - A product has McCormick's inequalities, a square its tangents, and a quotient the bounds of its remainder.
//   - Rules are their completion, without loop formulas.
package linearize

import (
	"math"

	"github.com/clingcon-go/clingcon-go/casp/internal/kernel"
	"github.com/clingcon-go/clingcon-go/casp/internal/load"
	"github.com/clingcon-go/clingcon-go/casp/internal/propagator/lp"
	"github.com/clingcon-go/clingcon-go/internal/cut"
	"github.com/clingcon-go/clingcon-go/internal/exact"
	"github.com/clingcon-go/clingcon-go/internal/proof"
	"github.com/clingcon-go/clingcon-go/model"
)

const (
	// mostTerms bounds the size of a program, and mostSpeltOut the part of it that
	// spells constraints out value by value.
	mostTerms, mostSpeltOut = 6_000_000, 1_500_000
	// mostValues is the largest domain that gets a literal for each value.
	mostValues = 5000
)

// tooLarge stands for what no column can hold. A sum that has it makes no row.
var tooLarge = cut.Constant(math.MaxInt64)

var one = cut.Constant(1)

type builder struct {
	*load.Loader
	s *kernel.Solver
	p *lp.Program
	// sum is the row in the making.
	sum *cut.Sum
	// integers and booleans have the column of each variable of the kernel, plus 1.
	integers, booleans []int32
	// same has literals that share the column of another.
	same map[kernel.Lit]kernel.Lit
	// encodings has the literals of each integer, and encoded lists those that have any.
	encodings map[kernel.Var]*encoding
	encoded   []*encoding
	// terms counts those of all rows, and spelt those that were allowed for spelling out.
	terms, spelt int
	// author is the proof's line for the constraint at hand.
	author proof.ID
	// why, under a proof, has the hints for the rows in the making. Without any they are left out.
	why cut.Hints
	// isPartial tells that a row was left out for the size of its numbers.
	isPartial bool
	// bounding has the sums that each wide variable is in. It is made on first use.
	bounding map[model.Var][]int
}

// Program returns the relaxation of what l has loaded, with an objective that may
// be nil. The kernel must be at the root and propagated, and may gain literals.
// Tighter bounds could give more rows, unless it is whole.
func Program(l *load.Loader, objective *load.Objective) (p *lp.Program, whole bool) {
	b := &builder{Loader: l, s: l.S, p: &lp.Program{}, same: map[kernel.Lit]kernel.Lit{}, encodings: map[kernel.Var]*encoding{}}
	b.sum = cut.NewSum(&b.p.Box)
	if b.floats(); b.s.HasProof() {
		b.p.Box.Log = &cut.Log{Writer: b.s.Proof}
	} else {
		b.shareInverses()
	}
	definition := b.objective(objective)
	for i, posted := range l.Model.Constraints {
		if b.terms > mostTerms || i%1024 == 0 && b.s.Stopped() {
			break
		}
		if i != definition {
			b.author, b.why = l.Structure.Line(i), cut.By(l.Structure.Line(i))
			b.constraint(posted)
		}
	}
	b.realRows()
	b.groups()
	if !b.s.HasProof() {
		b.rules()
	}
	if b.routes(); !b.s.HasProof() {
		b.permutedSums()
		b.resources()
	}
	b.links()
	for _, e := range b.encoded {
		b.encode(e)
	}
	b.fold()
	b.s.Spend(int64(10*b.terms + 40*len(b.p.Rows) + 20*len(b.p.Columns) + 10*len(l.Model.Constraints)))
	return b.p, !b.isPartial
}

// affords reports whether so many more terms may be spelt out, and books them.
func (b *builder) affords(terms uint64) bool {
	if terms > uint64(mostSpeltOut-b.spelt) {
		return false
	}
	b.spelt += int(terms)
	return true
}

func (b *builder) newColumn(c lp.Column) cut.Affine {
	lo, hi := c.Bounds(&b.s.State)
	b.p.Columns, b.p.Box.Lo, b.p.Box.Hi = append(b.p.Columns, c), append(b.p.Box.Lo, lo), append(b.p.Box.Hi, hi)
	switch log := b.p.Box.Log; {
	case log == nil:
	case c.Kind == lp.Integer:
		log.Terms = append(log.Terms, b.s.StatedView(c.Var.View()).Term)
	default:
		log.Terms = append(log.Terms, b.s.StatedLit(c.Lit).Term)
	}
	if space := b.p.Space; space != nil {
		least, most := lp.Reach(lo, hi)
		space.Lo, space.Hi = append(space.Lo, least), append(space.Hi, most)
	}
	return cut.Affine{Column: int32(len(b.p.Columns) - 1), Coef: 1}
}

func (b *builder) auxiliary() cut.Affine { return b.newColumn(lp.Column{Kind: lp.Auxiliary}) }

// columnOf returns the column that table has at an index, and makes it on first use.
func (b *builder) columnOf(table *[]int32, index int, c lp.Column) cut.Affine {
	if index >= len(*table) {
		*table = append(*table, make([]int32, index+1-len(*table))...)
	}
	if (*table)[index] == 0 {
		(*table)[index] = b.newColumn(c).Column + 1
	}
	return cut.Affine{Column: (*table)[index] - 1, Coef: 1}
}

// variable returns a bare variable of the kernel.
func (b *builder) variable(x kernel.Var) cut.Affine {
	s := b.s
	switch lo, hi := s.Low(x), s.High(x); {
	case lo == hi:
		return cut.Constant(lo)
	case x != positive(x):
		return times(-1, b.variable(x.Neg()))
	case max(-lo, hi) > lp.MaxValue:
		return tooLarge
	}
	return b.columnOf(&b.integers, x.Index(), lp.Column{Kind: lp.Integer, Var: x})
}

func positive(x kernel.Var) kernel.Var { return min(x, x.Neg()) }

// literal returns 1 if l is true, and else 0.
func (b *builder) literal(l kernel.Lit) cut.Affine {
	s := b.s
	switch {
	case s.IsTrue(l):
		return one
	case s.IsFalse(l):
		return cut.Affine{}
	case l > l.Not():
		return b.literal(l.Not()).Not()
	}
	if x, ok := s.Subject(kernel.Holds(l)); ok {
		if v, isBound := b.threshold(l); isBound && s.High(x)-s.Low(x) == 1 && max(-v, v) < lp.MaxValue && b.statesAlike(l, x) {
			return plus(b.variable(x), 1-v)
		}
		b.encodingOf(x).note(l)
	}
	if other, ok := b.same[l]; ok {
		return b.literal(other)
	}
	return b.columnOf(&b.booleans, l.Index(), lp.Column{Kind: lp.Boolean, Lit: l})
}

// statesAlike reports whether a proof, if there is one, has one term for a literal and its integer.
func (b *builder) statesAlike(l kernel.Lit, x kernel.Var) bool {
	return !b.s.HasProof() || b.s.StatedLit(l) == b.s.StatedView(x.View())
}

// byValues has the rows in the making derived by cases on x, from the constraint at hand.
func (b *builder) byValues(x model.View) {
	switch o := b.Operand(x); {
	case !b.s.HasProof():
	case o.IsBoolean:
		b.why = cut.ByValues(b.s.StatedLit(o.Lit).Term, b.author)
	default:
		b.why = cut.ByValues(b.s.StatedView(o.View).Term, b.author)
	}
}

// threshold returns v if the positive literal l says that its variable is at least v.
func (b *builder) threshold(l kernel.Lit) (v int64, ok bool) {
	_, v, ok = b.s.FactOf(l).Bound()
	return v, ok
}

func (b *builder) lit(l model.Lit) cut.Affine { return b.literal(b.Lit(l)) }

func (b *builder) view(x model.View) cut.Affine {
	switch {
	case x.Coef == 0:
		return cut.Constant(x.Offset)
	case b.IsBoolean(x.Var):
		return plus(times(x.Coef, b.lit(x.Var.Lit())), x.Offset)
	}
	own := b.View(x.Var.View())
	return plus(times(x.Coef, plus(times(own.Scale, b.variable(own.Var)), own.Offset)), x.Offset)
}

func times(factor int64, a cut.Affine) cut.Affine {
	coef, fits := exact.Mul(factor, a.Coef)
	offset, fitsToo := exact.Mul(factor, a.Offset)
	if !fits || !fitsToo || a == tooLarge {
		return tooLarge
	}
	return cut.Affine{Column: a.Column, Coef: coef, Offset: offset}
}

func plus(a cut.Affine, c int64) cut.Affine {
	offset, fits := exact.Add(a.Offset, c)
	if !fits || a == tooLarge {
		return tooLarge
	}
	a.Offset = offset
	return a
}

// bounds returns those of a, unless they are too large for a column.
func (b *builder) bounds(a cut.Affine) (lo, hi int64, ok bool) {
	lo, hi, ok = b.sum.Reset().Add(1, a).Bounds()
	ok = ok && max(-lo, hi) <= lp.MaxValue
	b.isPartial = b.isPartial || !ok
	return lo, hi, ok
}

// begin starts a row.
func (b *builder) begin() *cut.Sum { return b.sum.Reset() }

// atMost adds the row that the sum is at most bound.
func (b *builder) atMost(bound int64) { b.addRow(bound, false) }

// equals adds the row that the sum is bound.
func (b *builder) equals(bound int64) { b.addRow(bound, true) }

func (b *builder) addRow(bound int64, equation bool) {
	row, ok := b.sum.AtMost(bound)
	b.isPartial = b.isPartial || !ok
	if row.Equation = equation; ok && (b.why != nil || !b.s.HasProof()) && b.p.Box.Tighten(&row) {
		b.p.Box.Log.Derive(&row, b.why)
		b.p.Rows, b.terms = append(b.p.Rows, row), b.terms+len(row.Terms)
		if equation {
			b.markDerived(row.Terms)
		}
	}
}

// markDerived marks the widest column of an equation, if the others determine it.
func (b *builder) markDerived(terms []cut.Term) {
	best, widest, box := int32(-1), int64(1), &b.p.Box
	for _, t := range terms {
		if width := box.Hi[t.Column] - box.Lo[t.Column]; width > widest && exact.Abs(t.Coef) == 1 {
			best, widest = t.Column, width
		}
	}
	if best >= 0 {
		b.p.Columns[best].Derived = true
	}
}

// atMostIf adds that the sum is at most bound if condition is 1, with the least
// big M. The condition is at most 1, and leaves the sum free if it is less.
func (b *builder) atMostIf(bound int64, condition ...cut.Affine) {
	_, most, ok := b.sum.Bounds()
	if !ok || max(-bound, bound) > cut.MaxMagnitude || bound == math.MinInt64 {
		b.isPartial = true
		return
	}
	if excess := most - bound; excess > 0 {
		for _, a := range condition {
			b.sum.Add(excess, a)
		}
		b.sum.Add(-excess, one)
		why := b.why
		if b.s.HasProof() && why != nil && condition[0] != one {
			b.why = b.byCondition(condition[0])
		}
		b.atMost(bound)
		b.why = why
	}
}

// byCondition derives a row from the constraint at hand where a condition holds. Elsewhere its big M does.
func (b *builder) byCondition(condition cut.Affine) cut.Hints {
	hint := proof.Infer(b.p.Box.Log.Positive(condition).Not(), b.author)
	return func(proof.Row) []proof.Hint { return []proof.Hint{hint} }
}
