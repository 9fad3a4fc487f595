package exact

import (
	"cmp"
	"math"
	"math/big"
	"math/bits"
)

// A Sum is a 192-bit integer: room for 2^64 products of 64-bit integers.
// The zero value is 0.
type Sum struct{ lo, mid, hi uint64 }

// Add adds v.
func (s *Sum) Add(v int64) { s.add(v>>63, uint64(v)) }

// AddProduct adds a*b.
func (s *Sum) AddProduct(a, b int64) { s.add(mul128(a, b)) }

func (s *Sum) add(hi int64, lo uint64) {
	var carry uint64
	s.lo, carry = bits.Add64(s.lo, lo, 0)
	s.mid, carry = bits.Add64(s.mid, uint64(hi), carry)
	s.hi += uint64(hi>>63) + carry
}

// Neg returns -s.
func (s Sum) Neg() Sum {
	negated := Sum{^s.lo, ^s.mid, ^s.hi}
	negated.Add(1)
	return negated
}

// Negative reports whether s is below 0.
func (s Sum) Negative() bool { return int64(s.hi) < 0 }

// Int64 returns s and whether it fits.
func (s Sum) Int64() (int64, bool) {
	sign := uint64(int64(s.lo) >> 63)
	return int64(s.lo), s.mid == sign && s.hi == sign
}

// Saturated returns the nearest value to s within ±MaxInt64.
func (s Sum) Saturated() int64 {
	v, fits := s.Int64()
	return saturate(v, fits, s.Negative())
}

// Compare returns -1, 0 or 1 as s is below, at or above v.
func (s Sum) Compare(v int64) int {
	switch own, fits := s.Int64(); {
	case fits:
		return cmp.Compare(own, v)
	case s.Negative():
		return -1
	}
	return 1
}

// FloorDiv returns s/d rounded down, and whether nothing remains. d is positive.
func (s Sum) FloorDiv(d int64) (quotient Sum, divides bool) {
	// For a negative s, the complement -s-1 has a quotient whose complement is the floor.
	var flip uint64
	if s.Negative() {
		flip = math.MaxUint64
	}
	hi, rest := bits.Div64(0, s.hi^flip, uint64(d))
	mid, rest := bits.Div64(rest, s.mid^flip, uint64(d))
	lo, rest := bits.Div64(rest, s.lo^flip, uint64(d))
	return Sum{lo ^ flip, mid ^ flip, hi ^ flip}, rest == uint64(d-1)&flip
}

// Big returns s as a new big integer.
func (s Sum) Big() *big.Int {
	if v, fits := s.Int64(); fits {
		return big.NewInt(v)
	}
	n := big.NewInt(int64(s.hi))
	for _, word := range [...]uint64{s.mid, s.lo} {
		n.Add(n.Lsh(n, 64), new(big.Int).SetUint64(word))
	}
	return n
}
