package linearize

import (
	"math"
	"slices"

	"github.com/clingcon-go/clingcon-go/internal/cut"
	"github.com/clingcon-go/clingcon-go/internal/exact"
	"github.com/clingcon-go/clingcon-go/model"
)

// An operand is an affine with its bounds.
type operand struct {
	cut.Affine
	lo, hi int64
}

func (b *builder) operands(views ...model.View) ([]operand, bool) {
	operands := make([]operand, len(views))
	for i, x := range views {
		o, ok := &operands[i], false
		o.Affine = b.view(x)
		if o.lo, o.hi, ok = b.bounds(o.Affine); !ok {
			return nil, false
		}
	}
	return operands, true
}

func (b *builder) maximum(c model.Maximum, condition cut.Affine) {
	result := b.view(c.Result)
	for _, x := range c.Args {
		b.begin().Add(1, b.view(x)).Add(-1, result)
		b.atMostIf(0, condition)
	}
	args, ok := b.operands(c.Args...)
	if !ok || len(args) == 0 || b.s.HasProof() {
		return
	}
	floor := int64(math.MinInt64)
	for _, x := range args {
		floor = max(floor, x.lo)
	}
	args = slices.DeleteFunc(args, func(x operand) bool { return x.hi <= floor })
	if len(args) > 0 && !slices.ContainsFunc(args, func(x operand) bool { return x.Column != args[0].Column }) {
		b.secant(args[0].Column, result, condition, func(v int64) int64 {
			most := floor
			for _, x := range args {
				most = max(most, x.Coef*v+x.Offset)
			}
			return most
		})
		return
	}
	// The result is above the floor by no more than the arguments have risen.
	b.begin().Add(1, result)
	for _, x := range args {
		b.sum.Add(-1, plus(x.Affine, -x.lo))
	}
	b.atMostIf(floor, condition)
}

// secant bounds from above a result that is a convex function of one column.
func (b *builder) secant(column int32, result, condition cut.Affine, f func(int64) int64) {
	lo, hi := b.p.Box.Lo[column], b.p.Box.Hi[column]
	b.begin().Add(hi-lo, result).Add(lo-hi, cut.Constant(f(lo))).Add(f(lo)-f(hi), cut.Affine{Column: column, Coef: 1, Offset: -lo})
	b.atMostIf(0, condition)
}

// product adds McCormick's inequalities, which are exact if a factor is at a
// bound, as a Boolean always is. A square also gets tangents.
func (b *builder) product(c model.Product, condition cut.Affine) {
	factors, ok := b.operands(c.X, c.Y)
	if !ok {
		return
	}
	x, y, result := factors[0], factors[1], b.view(c.Result)
	// sign * (x-u) * (y-v) is never negative.
	corner := func(sign, u, v int64) {
		b.begin().Add(-sign, result).Add(sign*v, x.Affine).Add(sign*u, y.Affine).Add(-sign*u, cut.Constant(v))
		b.atMostIf(0, condition)
	}
	corner(1, x.lo, y.lo)
	corner(1, x.hi, y.hi)
	corner(-1, x.lo, y.hi)
	corner(-1, x.hi, y.lo)
	if x.Affine == y.Affine && !b.s.HasProof() {
		const tangents = 32
		for v := x.lo + 1; v < x.hi-1; v += 1 + (x.hi-x.lo)/tangents {
			corner(1, v, v+1) // no integer lies between the two
		}
	}
}

// quotient bounds the remainder that a constant divisor leaves.
func (b *builder) quotient(c model.Quotient, condition cut.Affine) {
	operands, ok := b.operands(c.X, c.Y)
	if !ok || operands[1].Coef != 0 || operands[1].lo == 0 {
		return
	}
	x, divisor := operands[0], operands[1].lo
	for sign, reaches := range [...]bool{x.hi > 0, x.lo < 0} {
		sign, most := int64(1-2*sign), int64(0)
		if reaches {
			most = exact.Abs(divisor) - 1
		}
		b.begin().Add(sign, x.Affine).Add(-sign*divisor, b.view(c.Result))
		b.atMostIf(most, condition)
	}
}

// entries returns the choices of the index of an element constraint, and the entry for each.
func (b *builder) entries(c model.Element) (choices []choice, entries []operand, ok bool) {
	if choices, ok = b.choices(c.Index); !ok {
		return nil, nil, false
	}
	choices = slices.DeleteFunc(choices, func(i choice) bool { return i.value < 0 || i.value >= int64(len(c.Array)) })
	views := make([]model.View, len(choices))
	for k, i := range choices {
		views[k] = c.Array[i.value]
	}
	entries, ok = b.operands(views...)
	return choices, entries, ok && len(entries) > 0
}

func varies(x operand) bool { return x.lo != x.hi }

func (b *builder) element(c model.Element) {
	choices, entries, ok := b.entries(c)
	if !ok {
		return
	}
	b.byValues(c.Index)
	result, isConstant := b.view(c.Result), !slices.ContainsFunc(entries, varies)
	isPinned := !isConstant && b.pinnedEntries(c, choices)
	for _, sign := range [...]int64{1, -1} {
		// The result is no less than the least that the chosen entry can be.
		least := func(x operand) int64 { return min(sign*x.lo, sign*x.hi) }
		floor := least(entries[0])
		for _, x := range entries {
			floor = min(floor, least(x))
		}
		b.begin().Add(-sign, result)
		for k, i := range choices {
			b.sum.Add(least(entries[k])-floor, i.taken)
		}
		if b.addRow(-floor, isConstant); isConstant {
			return
		}
		if isPinned || !b.affords(4*uint64(len(choices))) {
			continue
		}
		for k, i := range choices {
			if varies(entries[k]) {
				b.begin().Add(sign, entries[k].Affine).Add(-sign, result)
				b.atMostIf(0, i.taken)
			}
		}
	}
}

// pinnedEntries says that the chosen entry has the value of a constant result, which
// needs no big M. It reports whether the entries are narrow enough for that.
func (b *builder) pinnedEntries(c model.Element, choices []choice) bool {
	isWide := func(i choice) bool { return b.size(c.Array[i.value]) > mostValues }
	if b.size(c.Result) > 1 || slices.ContainsFunc(choices, isWide) || !b.affords(2*uint64(len(choices))) {
		return false
	}
	value := b.values(c.Result)[0]
	for _, i := range choices {
		has := b.is(c.Array[i.value], value)
		b.begin().Add(1, i.taken).Add(-1, has)
		b.atMost(0)
	}
	return true
}

// lookedUpValues ties the literals of a result that rows have to those of the index.
func (b *builder) lookedUpValues(c model.Element) {
	if b.encodingOfView(c.Result) == nil {
		return
	}
	choices, entries, ok := b.entries(c)
	if !ok || slices.ContainsFunc(entries, varies) {
		return
	}
	for k := range choices {
		choices[k].value = entries[k].lo
	}
	b.byValues(c.Index)
	b.partition(c.Result, choices)
}
