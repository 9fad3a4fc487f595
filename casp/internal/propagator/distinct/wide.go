package distinct

import (
	"github.com/clingcon-go/clingcon-go/casp/internal/kernel"
	"github.com/clingcon-go/clingcon-go/casp/internal/propagator/trailed"
	"github.com/clingcon-go/clingcon-go/model"
)

// wide moves bounds off the values of fixed views, and so needs no literals.
type wide struct {
	trailed.Queue
	s      *kernel.Pruner
	views  []kernel.View
	except model.Domain
}

func postWide(s *kernel.Poster, views []kernel.View, except model.Domain) {
	p := &wide{trailed.NewQueue(s), &s.Pruner, views, except}
	id := s.Register(p, kernel.Cheap, len(views))
	for i, x := range views {
		s.NotifyLower(x, id, int32(i))
		s.NotifyLower(x.Neg(), id, int32(i))
		if s.IsFixed(x) {
			p.Push(int32(i))
		}
	}
}

func (p *wide) Propagate() bool {
	s := p.s
	for i, ok := p.Pop(); ok; i, ok = p.Pop() {
		x := p.views[i]
		fixed := s.IsFixed(x)
		for j, y := range p.views {
			switch {
			case j == int(i):
			case fixed && !p.avoid(y, x), !fixed && s.IsFixed(y) && !p.avoid(x, y):
				return false
			}
		}
	}
	return true
}

// avoid moves a bound of x that stands on the value of the fixed view.
func (p *wide) avoid(x, fixed kernel.View) bool {
	s := p.s
	v := s.Lower(fixed)
	if v != s.Lower(x) && v != s.Upper(x) || p.except.Contains(v) {
		return true
	}
	if v != s.Lower(x) {
		x, v = x.Neg(), -v
	}
	s.BecauseBounds(fixed)
	s.BecauseLower(x, v)
	return s.SetLower(x, v+1, s.Stored())
}
