package floats

import (
	"math"
	"math/big"
	"strconv"
	"strings"

	"github.com/clingcon-go/clingcon-go/internal/exact"
	"github.com/clingcon-go/clingcon-go/model"
)

// intended returns the rational that a finite double most likely stands for.
// MiniZinc computes in doubles, so 1/3 arrives as 0.3333333333333333 and 0.1*3
// as 0.30000000000000004. A number with no short reading is noisy, and is kept
// to 15 digits.
func intended(x float64) (value *big.Rat, noisy bool) {
	// A constant may be typed with many digits, but few must be left if it was rounded
	// to them: else an irrational number would often fit by chance.
	const typed, short, reliable = 12, 9, 15
	if x == math.Trunc(x) && math.Abs(x) <= 1<<53 {
		return big.NewRat(int64(x), 1), false
	}
	mantissa, _, _ := strings.Cut(strconv.FormatFloat(math.Abs(x), 'e', -1, 64), "e")
	digits := len(mantissa) - 1
	if digits <= typed {
		return decimal(x, typed), false
	}
	// Up to 15 digits may have been typed, and then each one counts.
	tolerance := 1e-13 * math.Abs(x)
	if digits <= reliable {
		tolerance /= 100
	}
	if rounded := decimal(x, short); math.Abs(toFloat(rounded)-x) <= tolerance {
		return rounded, false
	}
	if p, q, ok := exact.Fraction(x, tolerance, 1e9); ok {
		return big.NewRat(p, q), false
	}
	return decimal(x, reliable), true
}

// driftOf is [intended], with a bound on the error in place of the mark.
func driftOf(x float64) (value *big.Rat, drift float64) {
	value, noisy := intended(x)
	if noisy {
		drift = noise * math.Abs(x)
	}
	return value, drift
}

// decimal returns x to a number of significant digits.
func decimal(x float64, digits int) *big.Rat {
	r, _ := new(big.Rat).SetString(strconv.FormatFloat(x, 'e', digits-1, 64))
	return r
}

// one is the unit of an integer. No operation here changes its arguments.
var one = whole(1)

func exactly(x float64) *big.Rat { return new(big.Rat).SetFloat64(x) }
func whole(n int64) *big.Rat     { return big.NewRat(n, 1) }

func toFloat(r *big.Rat) float64 {
	f, _ := r.Float64()
	return f
}

func add(a, b *big.Rat) *big.Rat { return new(big.Rat).Add(a, b) }
func sub(a, b *big.Rat) *big.Rat { return new(big.Rat).Sub(a, b) }
func mul(a, b *big.Rat) *big.Rat { return new(big.Rat).Mul(a, b) }
func quo(a, b *big.Rat) *big.Rat { return new(big.Rat).Quo(a, b) }
func neg(a *big.Rat) *big.Rat    { return new(big.Rat).Neg(a) }
func abs(a *big.Rat) *big.Rat    { return new(big.Rat).Abs(a) }

// gcd returns the greatest rational of which a and b are whole multiples.
func gcd(a, b *big.Rat) *big.Rat {
	common := new(big.Int).GCD(nil, nil, a.Denom(), b.Denom())
	multiple := new(big.Int).Mul(a.Denom(), common.Quo(b.Denom(), common))
	return new(big.Rat).SetFrac(new(big.Int).GCD(nil, nil, a.Num(), b.Num()), multiple)
}

func floor(r *big.Rat) *big.Int   { return new(big.Int).Div(r.Num(), r.Denom()) }
func ceil(r *big.Rat) *big.Int    { return new(big.Int).Neg(floor(neg(r))) }
func nearest(r *big.Rat) *big.Int { return floor(add(r, big.NewRat(1, 2))) }

// saturated returns n, or the nearest value that a model can hold.
func saturated(n *big.Int) int64 {
	if !n.IsInt64() {
		return int64(n.Sign()) * model.MaxValue
	}
	return min(max(n.Int64(), -model.MaxValue), model.MaxValue)
}

// powerOfTen returns the least one that is at least the positive x.
func powerOfTen(x float64) *big.Rat {
	return decimal(math.Pow10(int(math.Ceil(math.Log10(min(max(x, 1e-300), 1e300))-1e-9))), 1)
}
