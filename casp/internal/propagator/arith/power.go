package arith

import (
	"github.com/clingcon-go/clingcon-go/casp/internal/kernel"
	"github.com/clingcon-go/clingcon-go/casp/internal/propagator/linear"
	"github.com/clingcon-go/clingcon-go/internal/exact"
	"github.com/clingcon-go/clingcon-go/model"
)

// maxExponent is the greatest for which a base beyond ±1 has a power in range.
const maxExponent = 62

// Power requires x to the power y to be z, as [model.Power] defines it.
func Power(s *kernel.Poster, x, y, z kernel.View) {
	size := magnitude(s, x)
	for e := max(s.Lower(y), 0); e <= min(s.Upper(y), maxExponent); e++ {
		s.Under(s.Equals(y, e), func() { sizedPower(s, x, size, e, z) })
	}
	if s.Lower(y) >= 0 && s.Upper(y) <= maxExponent {
		return
	}
	small, zero, nothing := s.AtMost(size, 1), s.Equals(x, 0), s.Equals(z, 0)
	s.AddClause(s.AtMost(y, maxExponent), small)
	s.AddClause(s.AtLeast(y, 0), small, nothing)
	s.AddClause(s.AtLeast(y, 0), zero.Not())
	s.AddClause(s.AtMost(y, 0), zero.Not(), nothing)
	s.AddClause(s.Equals(x, 1).Not(), s.Equals(z, 1))
	if s.HasProof() {
		postEvaluation(s, x, y, z, func(x, y int64) (int64, bool) { return 1 - 2*(y&1), x == -1 })
		return
	}
	s.Under(s.Equals(x, -1), func() {
		half, odd := s.NewInt(model.Interval(s.Lower(y)>>1, s.Upper(y)>>1)), s.NewBool()
		linear.Post(s, new(linear.Sum).Add(2, half.View()).AddLit(1, odd).Add(-1, y), model.Equal, 0)
		linear.Post(s, new(linear.Sum).Add(1, z).AddLit(2, odd), model.Equal, 1)
	})
}

func constantPower(s *kernel.Poster, x kernel.View, exponent int64, z kernel.View) {
	sizedPower(s, x, magnitude(s, x), exponent, z)
}

// sizedPower requires z to be a natural power of x, whose absolute value is size.
func sizedPower(s *kernel.Poster, x, size kernel.View, exponent int64, z kernel.View) {
	switch {
	case exponent == 0:
		s.Restrict(z, 1, 1)
		return
	case exponent%2 == 0:
		s.Require(s.Geq(z, 0))
	default:
		matchSigns(s, x, kernel.Const(1), z)
	}
	p := &power{&s.Pruner, size, magnitude(s, z), exponent}
	id := s.RegisterStateless(p, kernel.Cheap, 2)
	s.OnBounds(p.base, id)
	s.OnBounds(p.result, id)
}

// A power propagates the bounds of a positive power of a natural number.
type power struct {
	s            *kernel.Pruner
	base, result kernel.View
	exponent     int64
}

func (p *power) of(base int64) int64 { return exact.SaturatingPow(base, p.exponent) }

// Propagate implements kernel.Propagator.
func (p *power) Propagate() bool {
	s := p.s
	if lo := s.Lower(p.result); p.of(s.Lower(p.base)) < lo {
		below := exact.Root(lo-1, p.exponent)
		s.BecauseLower(p.result, p.of(below)+1)
		if !s.SetLower(p.base, below+1, s.Stored()) {
			return false
		}
	}
	if hi := s.Upper(p.result); p.of(s.Upper(p.base)) > hi {
		most := exact.Root(hi, p.exponent)
		s.BecauseUpper(p.result, p.of(most+1)-1)
		if !s.SetUpper(p.base, most, s.Stored()) {
			return false
		}
	}
	lo, hi := s.Lower(p.base), s.Upper(p.base)
	s.BecauseLower(p.base, lo)
	if !s.SetLower(p.result, p.of(lo), s.Stored()) {
		return false
	}
	s.BecauseUpper(p.base, hi)
	return s.SetUpper(p.result, p.of(hi), s.Stored())
}
