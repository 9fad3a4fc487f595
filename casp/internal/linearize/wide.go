package linearize

import (
	"math/big"
	"slices"

	"github.com/clingcon-go/clingcon-go/casp/internal/load"
	"github.com/clingcon-go/clingcon-go/casp/internal/propagator/lp"
	"github.com/clingcon-go/clingcon-go/internal/cut"
	"github.com/clingcon-go/clingcon-go/model"
)

// coarseBits is the size to which a sum is scaled down that is too large for a row.
const coarseBits = 40

// A form is a sum over the model's variables, of any size.
type form struct {
	variables []model.Var
	coefs     map[model.Var]*big.Rat
	constant  big.Rat
}

func rational(n int64) *big.Rat { return new(big.Rat).SetInt64(n) }

func product(a *big.Rat, n int64) *big.Rat { return new(big.Rat).Mul(a, rational(n)) }

func floor(r *big.Rat) *big.Int { return new(big.Int).Div(r.Num(), r.Denom()) }

// add adds a multiple of what terms are above a bound.
func (f *form) add(factor *big.Rat, terms []model.View, bound int64) *form {
	if f.coefs == nil {
		f.coefs = map[model.Var]*big.Rat{}
	}
	f.constant.Sub(&f.constant, product(factor, bound))
	for _, x := range terms {
		f.constant.Add(&f.constant, product(factor, x.Offset))
		if f.coefs[x.Var] == nil {
			f.coefs[x.Var], f.variables = new(big.Rat), append(f.variables, x.Var)
		}
		f.coefs[x.Var].Add(f.coefs[x.Var], product(factor, x.Coef))
	}
	return f
}

func (b *builder) boundsOf(v model.Var) (lo, hi int64) {
	x := b.Operand(v.View())
	return x.Bounds()
}

func (b *builder) isWide(v model.Var) bool {
	lo, hi := b.boundsOf(v)
	return lo != hi && max(-lo, hi) > lp.MaxValue
}

// coarsen returns terms such that f is at least unit times their sum, plus rest.
// What is rounded off, and each wide variable, is charged to its bounds.
func (b *builder) coarsen(f *form) (terms []cut.Term, unit *big.Int, rest *big.Rat) {
	size := new(big.Rat)
	for _, v := range f.variables {
		if lo, hi := b.boundsOf(v); lo != hi && !b.isWide(v) {
			size.Add(size, product(new(big.Rat).Abs(f.coefs[v]), max(-lo, hi)))
		}
	}
	unit = new(big.Int).Lsh(big.NewInt(1), uint(max(0, floor(size).BitLen()-coarseBits)))
	step := new(big.Rat).SetInt(unit)
	rest = new(big.Rat).Set(&f.constant)
	b.begin()
	for _, v := range f.variables {
		left := f.coefs[v]
		lo, hi := b.boundsOf(v)
		if lo != hi && !b.isWide(v) {
			coef := floor(new(big.Rat).Add(new(big.Rat).Quo(left, step), big.NewRat(1, 2))).Int64()
			b.sum.Add(coef, b.view(v.View()))
			left = new(big.Rat).Sub(left, product(step, coef))
		}
		if left.Sign() < 0 {
			lo = hi
		}
		rest.Add(rest, product(left, lo))
	}
	b.s.Spend(300 * int64(len(f.variables)))
	row, ok := b.sum.AtMost(0)
	if !ok {
		return nil, unit, rest
	}
	return row.Terms, unit, rest.Sub(rest, product(step, row.Bound))
}

// wideRow adds coarser rows for a sum whose numbers are too large.
func (b *builder) wideRow(c model.Linear) {
	const leastColumns = 2
	b.isPartial = true
	narrow := 0
	for _, x := range c.Terms {
		if x.Coef != 0 && !b.isWide(x.Var) {
			narrow++
		}
	}
	for _, sign := range [...]int64{1, -1} {
		if narrow < leastColumns || sign < 0 && c.Relation != model.Equal {
			return
		}
		terms, unit, rest := b.coarsen(new(form).add(rational(sign), c.Terms, c.Bound))
		if bound := floor(rest.Quo(rest.Neg(rest), new(big.Rat).SetInt(unit))); len(terms) > 0 && bound.IsInt64() {
			b.begin().AddRow(1, &cut.Row{Terms: terms})
			b.atMost(bound.Int64())
		}
	}
}

// wideObjective sets costs that are a little below an objective whose numbers are too large.
func (b *builder) wideObjective(o *load.Objective) {
	f := new(form).add(rational(1), o.Costs, 0)
	b.open(f)
	terms, unit, rest := b.coarsen(f)
	if offset := floor(rest); len(terms) > 0 && unit.IsInt64() && offset.CmpAbs(big.NewInt(model.MaxValue)) <= 0 {
		b.p.Objective = lp.Objective{Costs: terms, Step: unit.Int64(), Offset: offset.Int64(), Total: o.Total}
	}
}

// open replaces the wide variables of f by sums that bound them, and never raises it.
func (b *builder) open(f *form) {
	const mostBits = 1 << 10
	used := map[int]bool{}
	for k := 0; k < len(f.variables) && !b.s.Stopped(); k++ {
		v := f.variables[k]
		if own := f.coefs[v]; own.Sign() == 0 || own.Denom().BitLen() > mostBits || !b.isWide(v) {
			continue
		}
		for _, i := range b.sumsOver(v) {
			if used[i] {
				continue
			}
			c, coef := b.Model.Constraints[i].Constraint.(model.Linear), new(big.Rat)
			for _, x := range c.Terms {
				if x.Var == v {
					coef.Sub(coef, rational(x.Coef))
				}
			}
			if coef.Sign() == f.coefs[v].Sign() || coef.Sign() != 0 && c.Relation == model.Equal {
				used[i] = true
				f.add(coef.Quo(f.coefs[v], coef), c.Terms, c.Bound)
				break
			}
		}
	}
}

// sumsOver returns the sums with a wide variable that always hold: equations first, and then the longest.
func (b *builder) sumsOver(v model.Var) []int {
	if b.bounding != nil {
		return b.bounding[v]
	}
	b.bounding = map[model.Var][]int{}
	var sums []int
	for i, p := range b.Model.Constraints {
		if c, ok := p.Constraint.(model.Linear); ok && p.If == model.True && c.Relation != model.NotEqual {
			sums = append(sums, i)
		}
	}
	sum := func(i int) model.Linear { return b.Model.Constraints[i].Constraint.(model.Linear) }
	slices.SortStableFunc(sums, func(i, j int) int {
		if sum(i).Relation != sum(j).Relation {
			return int(sum(j).Relation) - int(sum(i).Relation)
		}
		return len(sum(j).Terms) - len(sum(i).Terms)
	})
	for _, i := range sums {
		for _, x := range sum(i).Terms {
			if x.Coef != 0 && b.isWide(x.Var) {
				b.bounding[x.Var] = append(b.bounding[x.Var], i)
			}
		}
	}
	return b.bounding[v]
}
