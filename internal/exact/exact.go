// Package exact is 64-bit integer arithmetic that never overflows unnoticed.
package exact

import (
	"math"
	"math/bits"
)

// Add returns a+b and whether it fits.
func Add(a, b int64) (int64, bool) {
	sum := a + b
	return sum, (sum > a) == (b > 0)
}

// Sub returns a-b and whether it fits.
func Sub(a, b int64) (int64, bool) {
	difference := a - b
	return difference, (difference < a) == (b > 0)
}

// Mul returns a*b and whether it fits.
func Mul(a, b int64) (int64, bool) {
	hi, lo := mul128(a, b)
	return int64(lo), hi == int64(lo)>>63
}

func mul128(a, b int64) (hi int64, lo uint64) {
	unsignedHi, lo := bits.Mul64(uint64(a), uint64(b))
	return int64(unsignedHi) - a>>63&b - b>>63&a, lo
}

// SaturatingAdd returns a+b, or the nearest value to it within ±MaxInt64.
func SaturatingAdd(a, b int64) int64 {
	sum, fits := Add(a, b)
	return saturate(sum, fits, b < 0)
}

// SaturatingMul returns a*b, or the nearest value to it within ±MaxInt64.
func SaturatingMul(a, b int64) int64 {
	product, fits := Mul(a, b)
	return saturate(product, fits, (a < 0) != (b < 0))
}

func saturate(v int64, fits, negative bool) int64 {
	switch {
	case fits:
		return max(v, -math.MaxInt64)
	case negative:
		return -math.MaxInt64
	}
	return math.MaxInt64
}

// FloorDiv returns a/b rounded down.
func FloorDiv(a, b int64) int64 {
	q := a / b
	if q*b != a && (a < 0) != (b < 0) {
		q--
	}
	return q
}

// CeilDiv returns a/b rounded up.
func CeilDiv(a, b int64) int64 {
	q := a / b
	if q*b != a && (a < 0) == (b < 0) {
		q++
	}
	return q
}

// Abs returns the size of a, which must not be MinInt64.
func Abs(a int64) int64 { return max(a, -a) }

// GCD returns the greatest common divisor of the sizes of a and b.
func GCD(a, b int64) int64 {
	for b != 0 {
		a, b = b, a%b
	}
	return Abs(a)
}

// SaturatingPow returns base to a small natural power, as [SaturatingMul] would.
func SaturatingPow(base, exponent int64) int64 {
	result := int64(1)
	for range exponent {
		result = SaturatingMul(result, base)
	}
	return result
}

// Root returns the greatest base whose small positive power is at most v, which
// lies from 0 to 2^62.
func Root(v, exponent int64) int64 {
	if exponent == 1 {
		return v
	}
	base := int64(math.Pow(float64(v), 1/float64(exponent))) + 1
	for SaturatingPow(base, exponent) > v {
		base--
	}
	return base
}
