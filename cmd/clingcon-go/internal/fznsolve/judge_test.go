package fznsolve_test

import (
	"math/big"
	"slices"
)

// The judge knows linear programs over the rationals, and nothing of the solver.

// A form is a linear expression: a coefficient for each real, and then a constant.
type form []*big.Rat

// reals counts the free floats of a random model, and one more for the cost.
const reals = 4

func constant(c *big.Rat) form {
	f := make(form, reals+1)
	for i := range f {
		f[i] = new(big.Rat)
	}
	f[reals] = c
	return f
}

func unknown(i int) form {
	f := constant(new(big.Rat))
	f[i] = big.NewRat(1, 1)
	return f
}

// plus returns f + factor*g.
func (f form) plus(factor *big.Rat, g form) form {
	sum := make(form, len(f))
	for i := range f {
		sum[i] = new(big.Rat).Mul(factor, g[i])
		sum[i].Add(sum[i], f[i])
	}
	return sum
}

func (f form) minus(g form) form          { return f.plus(big.NewRat(-1, 1), g) }
func (f form) times(factor *big.Rat) form { return constant(new(big.Rat)).plus(factor, f) }
func (f form) negated() form              { return f.times(big.NewRat(-1, 1)) }

// An inequality says that a form is at most 0, or below it.
type inequality struct {
	form
	strict bool
}

// eliminate projects out a real, after Fourier and Motzkin. It reports false on a contradiction.
func eliminate(system []inequality, x int) (rest []inequality, consistent bool) {
	for _, upper := range system {
		if upper.form[x].Sign() == 0 {
			rest = append(rest, upper)
		}
		for _, lower := range system {
			if upper.form[x].Sign() > 0 && lower.form[x].Sign() < 0 {
				factor := new(big.Rat).Quo(upper.form[x], lower.form[x])
				rest = append(rest, inequality{upper.plus(factor.Neg(factor), lower.form), upper.strict || lower.strict})
			}
		}
	}
	consistent = true
	rest = slices.DeleteFunc(rest, func(q inequality) bool {
		if slices.ContainsFunc(q.form[:reals], func(c *big.Rat) bool { return c.Sign() != 0 }) {
			return false
		}
		sign := q.form[reals].Sign()
		consistent = consistent && (sign < 0 || sign == 0 && !q.strict)
		return true
	})
	return rest, consistent
}

// infimum returns that of a bounded cost, or nil if the system has no solution.
func infimum(system []inequality, cost form) (least *big.Rat) {
	const last = reals - 1
	system = append(slices.Clip(system), inequality{form: cost.minus(unknown(last))})
	for x := range last {
		var consistent bool
		if system, consistent = eliminate(system, x); !consistent {
			return nil
		}
	}
	for _, q := range system {
		bound := new(big.Rat).Quo(q.form[reals], q.form[last])
		least = greater(least, bound.Neg(bound))
	}
	return least
}

func greater(a, b *big.Rat) *big.Rat {
	if a == nil || b.Cmp(a) > 0 {
		return b
	}
	return a
}
