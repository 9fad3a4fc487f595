package arith

import "github.com/clingcon-go/clingcon-go/casp/internal/kernel"

// An evaluation sets a result once its two arguments are fixed. It serves under a proof, which
// has no words for the variables that a stronger form would add.
type evaluation struct {
	s            *kernel.Pruner
	x, y, result kernel.View
	// of returns the result, unless other constraints see to these arguments.
	of func(x, y int64) (int64, bool)
}

func postEvaluation(s *kernel.Poster, x, y, result kernel.View, of func(x, y int64) (int64, bool)) {
	id := s.Register(&evaluation{&s.Pruner, x, y, result, of}, kernel.Cheap, 3)
	s.OnFixed(x, id)
	s.OnFixed(y, id)
}

// Propagate implements kernel.Propagator.
func (p *evaluation) Propagate() bool {
	s := p.s
	v, applies := p.of(s.Lower(p.x), s.Lower(p.y))
	if !applies || !s.IsFixed(p.x) || !s.IsFixed(p.y) {
		return true
	}
	s.BecauseFixed(p.x)
	s.BecauseFixed(p.y)
	why := s.Stored()
	return s.SetLower(p.result, v, why) && s.SetUpper(p.result, v, why)
}
