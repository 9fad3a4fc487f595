package floats

import (
	"context"
	"maps"
	"math/big"
	"slices"
)

// The budgets of an exact elimination, in words of arithmetic.
const proofBudget, vertexBudget = 20_000_000, 1_000_000

// A vector is sparse and exact.
type vector map[int32]*big.Rat

func (v vector) addTo(i int32, amount *big.Rat) {
	if v[i] != nil {
		amount = add(amount, v[i])
	}
	if v[i] = amount; amount.Sign() == 0 {
		delete(v, i)
	}
}

// An equation says that the product of coefs with the unknowns is value.
type equation struct {
	coefs vector
	value *big.Rat
}

// solveExactly returns a solution of those equations that agree, by Gaussian
// elimination, or nil if that takes too long. It uses them up.
func solveExactly(ctx context.Context, equations []equation, budget int) vector {
	slices.SortStableFunc(equations, func(a, b equation) int { return len(a.coefs) - len(b.coefs) })
	// pivots has the unknown that each equation is solved for, and owner the reverse.
	pivots, owner, work := make([]int32, len(equations)), map[int32]int{}, 0
	for k := range equations {
		e := &equations[k]
		for {
			// An earlier equation holds only the pivots of later ones, so this ends.
			earliest := k
			for i := range e.coefs {
				if at, ok := owner[i]; ok {
					earliest = min(earliest, at)
				}
			}
			if work += len(e.coefs); earliest == k {
				break
			}
			other := equations[earliest]
			factor := neg(quo(e.coefs[pivots[earliest]], other.coefs[pivots[earliest]]))
			for i, coef := range other.coefs {
				e.coefs.addTo(i, mul(factor, coef))
			}
			e.value = add(e.value, mul(factor, other.value))
			if work += len(other.coefs) * (4 + len(factor.Denom().Bits())); work > budget || ctx.Err() != nil {
				return nil
			}
		}
		if len(e.coefs) > 0 {
			pivots[k] = slices.Min(slices.Collect(maps.Keys(e.coefs)))
			owner[pivots[k]] = k
		}
	}
	solution := vector{}
	for k, e := range slices.Backward(equations) {
		if len(e.coefs) == 0 {
			continue
		}
		for i, coef := range e.coefs {
			if solution[i] != nil {
				e.value = sub(e.value, mul(coef, solution[i]))
			}
		}
		solution.addTo(pivots[k], quo(e.value, e.coefs[pivots[k]]))
	}
	return solution
}
