package verify

import (
	"slices"

	"github.com/clingcon-go/clingcon-go/internal/exact"
	"github.com/clingcon-go/clingcon-go/internal/proof"
	"github.com/clingcon-go/clingcon-go/model"
)

// Products saturate beyond all values, so comparing them with one is exact.
var times = exact.SaturatingMul

// magnitude returns the least and the greatest absolute value of x.
func (k *checker) magnitude(x model.View) (least, most int64) {
	if x.Coef < 0 {
		x = x.Neg()
	}
	lo, hi := k.span(x)
	if lo >= 0 || hi <= 0 {
		return max(lo, -hi), max(-lo, hi)
	}
	first := proof.Within(x, 0, proof.Infinity).Lo
	return min(x.Coef*k.next(x.Var, first)+x.Offset, -x.Coef*k.previous(x.Var, first-1)-x.Offset), max(-lo, hi)
}

// sign returns 1 or -1 if x is sure to be positive or negative, and else 0.
func (k *checker) sign(x model.View) int64 {
	lo, hi := k.span(x)
	return min(max(lo, 0), 1) + max(min(hi, 0), -1)
}

// missesMagnitude reports whether the absolute value of x cannot lie from lo to hi.
func (k *checker) missesMagnitude(x model.View, lo, hi int64) bool {
	least, most := k.magnitude(x)
	return lo > most || hi < least
}

// mayEqual goes by the bounds, and by the values if one view is fixed.
func (k *checker) mayEqual(x, y model.View) bool {
	xLo, xHi := k.span(x)
	yLo, yHi := k.span(y)
	return xLo <= yHi && yLo <= xHi && (xLo < xHi || k.has(y, xLo)) && (yLo < yHi || k.has(x, yLo))
}

func (k *checker) missesMaximum(c model.Maximum) bool {
	lo, hi := k.span(c.Result)
	isReached := false
	for _, x := range c.Args {
		least, most := k.span(x)
		if isReached = isReached || most >= lo; least > hi {
			return true
		}
	}
	return !isReached || len(c.Args) == 2 && c.Args[0] == c.Args[1].Neg() && hi < 0
}

func (k *checker) missesEntries(c model.Element) bool {
	lo, hi := k.span(c.Index)
	for i := max(lo, 0); i <= min(hi, int64(len(c.Array)-1)); i++ {
		if k.mayEqual(c.Array[i], c.Result) && k.has(c.Index, i) {
			return false
		}
	}
	return true
}

func (k *checker) missesProduct(c model.Product) bool {
	xLo, xHi := k.span(c.X)
	yLo, yHi := k.span(c.Y)
	corners := []int64{times(xLo, yLo), times(xLo, yHi), times(xHi, yLo), times(xHi, yHi)}
	xLeast, xMost := k.magnitude(c.X)
	yLeast, yMost := k.magnitude(c.Y)
	lo, hi := k.span(c.Result)
	return slices.Min(corners) > hi || slices.Max(corners) < lo || c.X == c.Y && hi < 0 ||
		k.missesMagnitude(c.Result, times(xLeast, yLeast), times(xMost, yMost))
}

func (k *checker) missesQuotient(c model.Quotient) bool {
	xLeast, xMost := k.magnitude(c.X)
	yLeast, yMost := k.magnitude(c.Y)
	return yMost == 0 || k.sign(c.X)*k.sign(c.Y)*k.sign(c.Result) < 0 || k.missesMagnitude(c.Result, xLeast/yMost, xMost/max(yLeast, 1)) ||
		k.isFixed(c.X) && k.isFixed(c.Y) && !k.has(c.Result, k.lower(c.X)/k.lower(c.Y))
}

func (k *checker) missesRemainder(c model.Remainder) bool {
	const few = 256
	xLeast, xMost := k.magnitude(c.X)
	yLeast, d := k.magnitude(c.Y)
	switch lo, hi := k.span(c.X); {
	case d == 0 || k.sign(c.Result) < 0 && lo >= 0 || k.sign(c.Result) > 0 && hi <= 0 || k.missesMagnitude(c.Result, 0, min(xMost, d-1)):
		return true
	case yLeast < d:
		return false
	case uint64(hi-lo) <= few:
		for v := range k.values(c.X) {
			if k.has(c.Result, v%d) {
				return false
			}
		}
		return true
	case xLeast/d == xMost/d:
		return k.missesMagnitude(c.Result, xLeast%d, xMost%d)
	}
	return xLeast/d+1 == xMost/d && k.missesMagnitude(c.Result, xLeast%d, d-1) && k.missesMagnitude(c.Result, 0, xMost%d)
}

func (k *checker) missesPower(c model.Power) bool {
	exponent, most := k.span(c.Y)
	xLeast, xMost := k.magnitude(c.X)
	switch {
	case xLeast > 1 && exponent > 62 || xMost == 0 && most < 0:
		return true
	case xLeast > 1 && most < 0 || xMost == 0 && exponent > 0:
		return !k.has(c.Result, 0)
	case xMost == 1 && k.lower(c.X) == 1 || exponent == 0 && most == 0:
		return !k.has(c.Result, 1)
	case exponent < most:
		return false
	case k.isFixed(c.X):
		size := exact.SaturatingPow(xMost, min(max(exponent, 0), 64))
		return !slices.ContainsFunc([]int64{0, size, -size}, func(v int64) bool {
			return k.has(c.Result, v) && model.Power{X: model.Const(k.lower(c.X)), Y: model.Const(exponent), Result: model.Const(v)}.Holds(model.Assignment{1})
		})
	case exponent < 0 || exponent > 64:
		return false
	}
	least, most := exact.SaturatingPow(xLeast, exponent), exact.SaturatingPow(xMost, exponent)
	lo, hi := k.span(c.X)
	reaches := func(x model.View) bool { return k.meets(x, model.Domain{{Lo: least, Hi: most}}) }
	isReached := (hi >= 0 || exponent%2 == 0) && reaches(c.Result) || lo < 0 && exponent%2 == 1 && reaches(c.Result.Neg())
	return !isReached
}

// rowsOf returns linear consequences of c within the domains.
func (k *checker) rowsOf(c model.Constraint) (rows []*linear) {
	switch c := c.(type) {
	case model.Element:
		if i, last := k.span(c.Index); i == last && i >= 0 && i < int64(len(c.Array)) {
			rows = append(rows, k.newLinear([]model.View{c.Array[i], c.Result.Neg()}, model.Equal, 0))
		}
	case model.Maximum:
		return k.rowsOfMaximum(c)
	case model.Product:
		return k.rowsOfProduct(c)
	case model.Cumulative:
		for _, t := range c.Tasks {
			if k.lower(t.Duration) > 0 && t.Demand.Var == c.Capacity.Var {
				rows = append(rows, k.atMost(t.Demand, c.Capacity.Neg()))
			}
		}
	}
	return rows
}

// rowsOfMaximum has the result at least each argument, and at most one that no other passes.
func (k *checker) rowsOfMaximum(c model.Maximum) (rows []*linear) {
	for _, x := range c.Args {
		rows = append(rows, k.atMost(x, c.Result.Neg()))
		if !slices.ContainsFunc(c.Args, func(y model.View) bool { return y != x && k.upper(y) > k.lower(x) }) {
			rows[len(rows)-1].relation = model.Equal
		}
	}
	return rows
}

// rowsOfProduct has McCormick's rows: at each corner (u, v), (x-u) * (y-v) has a known sign.
func (k *checker) rowsOfProduct(c model.Product) (rows []*linear) {
	for _, sign := range [...][2]int64{{1, 1}, {1, -1}, {-1, 1}, {-1, -1}} {
		var a arithmetic
		scaled := func(factor int64, x model.View) model.View {
			return model.View{Var: x.Var, Coef: a.mul(factor, x.Coef), Offset: a.mul(factor, x.Offset)}
		}
		x, y := scaled(sign[0], c.X), scaled(sign[1], c.Y)
		u, v := k.lower(x), k.lower(y)
		if terms := []model.View{scaled(v, x), scaled(u, y), scaled(-sign[0]*sign[1], c.Result)}; !a.overflows {
			row := k.atMost(terms...)
			if row.bound.AddProduct(u, v); k.isFixed(x) || k.isFixed(y) {
				row.relation = model.Equal
			}
			rows = append(rows, k.tidy(row))
		}
	}
	return rows
}
