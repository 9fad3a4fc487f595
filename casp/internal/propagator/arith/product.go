package arith

import (
	"github.com/clingcon-go/clingcon-go/casp/internal/kernel"
	"github.com/clingcon-go/clingcon-go/casp/internal/propagator/linear"
	"github.com/clingcon-go/clingcon-go/internal/exact"
	"github.com/clingcon-go/clingcon-go/model"
)

// Product requires x*y = z.
func Product(s *kernel.Poster, x, y, z kernel.View) {
	width := func(x kernel.View) uint64 { return uint64(s.Upper(x) - s.Lower(x)) }
	if width(x) > width(y) {
		x, y = y, x
	}
	switch {
	case s.IsFixed(x):
		linear.Post(s, new(linear.Sum).Add(s.Lower(x), y).Add(-1, z), model.Equal, 0)
	case x == y:
		constantPower(s, x, 2, z)
	case s.Lower(x) == 0 && s.Upper(x) == 1:
		on := s.AtLeast(x, 1)
		Select(s, []Case{{on.Not(), kernel.Const(0)}, {on, y}}, z)
	default:
		matchSigns(s, x, y, z)
		naturalProduct(s, magnitude(s, x), magnitude(s, y), magnitude(s, z))
	}
}

// matchSigns requires z to be 0 or to have the sign of x*y.
func matchSigns(s *kernel.Poster, x, y, z kernel.View) {
	for range 2 {
		for range 2 {
			if s.Upper(x) > 0 && s.Upper(y) > 0 && s.Lower(z) < 0 {
				s.AddClause(s.AtMost(x, 0), s.AtMost(y, 0), s.AtLeast(z, 0))
			}
			y, z = y.Neg(), z.Neg()
		}
		x, z = x.Neg(), z.Neg()
	}
}

// A product propagates the bounds of x*y = z over natural numbers.
type product struct {
	s       *kernel.Pruner
	x, y, z kernel.View
}

func naturalProduct(s *kernel.Poster, x, y, z kernel.View) {
	id := s.Register(&product{&s.Pruner, x, y, z}, kernel.Cheap, 3)
	for _, v := range []kernel.View{x, y, z} {
		s.OnBounds(v, id)
	}
}

// Propagate implements kernel.Propagator.
func (p *product) Propagate() bool {
	s := p.s
	if least := exact.SaturatingMul(s.Lower(p.x), s.Lower(p.y)); least > s.Lower(p.z) {
		s.BecauseLower(p.x, s.Lower(p.x))
		s.BecauseLower(p.y, s.Lower(p.y))
		if !s.SetLower(p.z, least, s.Stored()) {
			return false
		}
	}
	if most := exact.SaturatingMul(s.Upper(p.x), s.Upper(p.y)); most < s.Upper(p.z) {
		if s.Upper(p.y) > 0 || s.Upper(p.x) == 0 {
			s.BecauseUpper(p.x, s.Upper(p.x))
		}
		if s.Upper(p.x) > 0 {
			s.BecauseUpper(p.y, s.Upper(p.y))
		}
		if !s.SetUpper(p.z, most, s.Stored()) {
			return false
		}
	}
	return p.divide(p.x, p.y) && p.divide(p.y, p.x)
}

// divide bounds the factor x by z and the other factor.
func (p *product) divide(x, other kernel.View) bool {
	s := p.s
	if hi := s.Upper(other); hi > 0 {
		if least := exact.CeilDiv(s.Lower(p.z), hi); least > s.Lower(x) {
			s.BecauseUpper(other, hi)
			s.BecauseLower(p.z, (least-1)*hi+1)
			if !s.SetLower(x, least, s.Stored()) {
				return false
			}
		}
	}
	if lo := s.Lower(other); lo > 0 {
		if most := s.Upper(p.z) / lo; most < s.Upper(x) {
			s.BecauseLower(other, lo)
			s.BecauseUpper(p.z, most*lo+(lo-1))
			return s.SetUpper(x, most, s.Stored())
		}
	}
	return true
}
