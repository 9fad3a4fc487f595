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
	case s.Lower(x) == 0 && s.Upper(x) == 1 && s.Lower(y) >= 0:
		on := s.AtLeast(x, 1)
		s.Require(s.Geq(z, 0))
		linear.Order(s, z, 0, y)
		s.AddClause(on, s.AtMost(z, 0))
		s.Under(on, func() { linear.Order(s, y, 0, z) })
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

// A product propagates the bounds of factors[0]*factors[1] = z over natural numbers.
type product struct {
	s       *kernel.Pruner
	factors [2]kernel.View
	z       kernel.View
}

// The payloads of its steps. Those for a factor add its index.
const (
	raisedFactor, cappedFactor   = 0, 2
	raisedProduct, cappedProduct = 4, 6
)

func naturalProduct(s *kernel.Poster, x, y, z kernel.View) {
	id := s.RegisterStateless(&product{&s.Pruner, [2]kernel.View{x, y}, z}, kernel.Cheap, 3)
	for _, v := range []kernel.View{x, y, z} {
		s.OnBounds(v, id)
	}
}

// Propagate implements kernel.Propagator.
func (p *product) Propagate() bool {
	s, x, y := p.s, p.factors[0], p.factors[1]
	return s.SetLower(p.z, exact.SaturatingMul(s.Lower(x), s.Lower(y)), s.Lazy(raisedProduct)) &&
		s.SetUpper(p.z, exact.SaturatingMul(s.Upper(x), s.Upper(y)), s.Lazy(cappedProduct)) &&
		p.divide(0) && p.divide(1)
}

// divide bounds a factor by z and the other.
func (p *product) divide(i int32) bool {
	s, x, other := p.s, p.factors[i], p.factors[1-i]
	if hi := s.Upper(other); hi > 0 && !s.SetLower(x, exact.CeilDiv(s.Lower(p.z), hi), s.Lazy(raisedFactor+i)) {
		return false
	}
	lo := s.Lower(other)
	return lo == 0 || s.SetUpper(x, s.Upper(p.z)/lo, s.Lazy(cappedFactor+i))
}

// Explain implements kernel.Explainer. The first factor is the narrower, so the
// second takes what there is to spare.
func (p *product) Explain(s kernel.Explanation, payload int32) {
	x, other := p.factors[payload&1], p.factors[1-payload&1]
	switch payload &^ 1 {
	case raisedProduct:
		s.BecauseLower(x, s.LowerThen(x))
		s.BecauseLower(other, exact.CeilDiv(s.Needed(p.z), s.LowerThen(x)))
	case cappedProduct:
		if s.UpperThen(other) == 0 {
			x, other = other, x
		}
		hi := s.UpperThen(x)
		if s.BecauseUpper(x, hi); hi > 0 {
			s.BecauseUpper(other, -s.Needed(p.z.Neg())/hi)
		}
	case raisedFactor:
		hi := s.UpperThen(other)
		s.BecauseUpper(other, hi)
		s.BecauseLower(p.z, (s.Needed(x)-1)*hi+1)
	default:
		lo := s.LowerThen(other)
		s.BecauseLower(other, lo)
		s.BecauseUpper(p.z, exact.SaturatingMul(1-s.Needed(x.Neg()), lo)-1)
	}
}

// Slope implements kernel.Sloper: with a bound on one factor, z is linear in the other.
func (p *product) Slope(s kernel.Explanation, payload int32, source kernel.Var) (slope kernel.Slope, ok bool) {
	i := payload & 1
	if payload >= raisedProduct && p.factors[1].Var.Index() == source.Index() {
		i = 1
	}
	x, other, z := p.factors[i], p.factors[1-i], p.z
	step := payload &^ 1
	if step == cappedProduct || step == raisedFactor {
		other = other.Neg()
	}
	bound := s.LowerThen(other)
	if step == cappedProduct || step == cappedFactor {
		x, z = x.Neg(), z.Neg()
	}
	if step >= raisedProduct {
		slope, ok = scaledSlope(1, z, exact.Abs(bound), x)
		ok = ok && x.Var == source
	} else {
		slope, ok = scaledSlope(exact.Abs(bound), x, 1, z)
		ok = ok && z.Var == source
	}
	if ok {
		s.BecauseLower(other, bound)
	}
	return slope, ok
}

// scaledSlope returns the slope a*target >= b*source, if its coefficients are positive and fit.
func scaledSlope(a int64, target kernel.View, b int64, source kernel.View) (slope kernel.Slope, ok bool) {
	var targetFits, sourceFits bool
	slope.Target, targetFits = exact.Mul(a, target.Scale)
	slope.Source, sourceFits = exact.Mul(b, source.Scale)
	slope.Constant.AddProduct(b, source.Offset)
	slope.Constant.AddProduct(-a, target.Offset)
	return slope, a > 0 && b > 0 && targetFits && sourceFits
}
