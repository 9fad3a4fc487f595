package distinct

import (
	"github.com/clingcon-go/clingcon-go/casp/internal/kernel"
	"github.com/clingcon-go/clingcon-go/casp/internal/propagator/lazy"
	"github.com/clingcon-go/clingcon-go/casp/internal/propagator/trailed"
	"github.com/clingcon-go/clingcon-go/model"
)

// wide moves bounds off the values of fixed views, and so needs no literals.
// A bound leaps over a whole run of taken values in one step.
type wide struct {
	trailed.Queue
	s      *kernel.Pruner
	id     kernel.ID
	views  []kernel.View
	except model.Domain
	// eager has a value that is taken move the bounds of all other views at once.
	eager bool

	// owner has the view that took each value. rising has those values too, and
	// falling their negations.
	owner           map[int64]int32
	rising, falling occupancy
	// history has them in order. Those from kept on belong to levels that are gone.
	history []int64
	kept    kernel.Counter
	// refused is a choice of a taken value that the search was about to make.
	refused choice
}

func postWide(s *kernel.Poster, policy *lazy.Policy, views []kernel.View, except model.Domain) {
	p := &wide{
		Queue: trailed.NewQueue(s), s: &s.Pruner, views: views, except: except, eager: len(views) <= policy.Views,
		owner: map[int64]int32{}, kept: s.NewCounter(0),
	}
	p.id = s.Register(p, kernel.Cheap, 0)
	for i, x := range views {
		s.NotifyLower(x, p.id, int32(i))
		s.NotifyLower(x.Neg(), p.id, int32(i))
		policy.Defer(s, x, p, int32(i))
		if s.IsFixed(x) {
			p.Push(int32(i))
		}
	}
}

// Refine implements lazy.Refiner.
func (p *wide) Refine(i int32, f kernel.Fact) bool {
	s, x := p.s, p.views[i]
	p.rewind()
	if v, ok := s.Picks(f, x); ok && p.isTaken(v) {
		p.refused = choice{v, f.Lit()}
	} else if p.isTaken(s.Lower(x)) || p.isTaken(s.Upper(x)) {
		p.Push(i)
	} else {
		return false
	}
	s.Schedule(p.id)
	return true
}

func (p *wide) isTaken(v int64) bool {
	_, taken := p.owner[v]
	return taken
}

func (p *wide) rewind() {
	kept := p.s.Count(p.kept)
	for _, v := range p.history[kept:] {
		delete(p.owner, v)
		p.rising.remove(v)
		p.falling.remove(-v)
	}
	p.history = p.history[:kept]
}

// Propagate implements kernel.Propagator.
func (p *wide) Propagate() bool {
	s := p.s
	p.rewind()
	if c := p.refused; c.lit != kernel.True && s.IsOpen(c.lit) && p.isTaken(c.value) {
		s.BecauseFixed(p.views[p.owner[c.value]])
		s.SetTrue(c.lit.Not(), s.Stored())
	}
	p.refused = choice{}
	for i, ok := p.Pop(); ok; i, ok = p.Pop() {
		if !p.visit(i) {
			return false
		}
	}
	return true
}

func (p *wide) visit(i int32) bool {
	s, x := p.s, p.views[i]
	s.Spend(12)
	v := s.Lower(x)
	owner, taken := p.owner[v]
	switch {
	case taken && owner == i:
		return true
	case taken || !s.IsFixed(x):
		return s.SetLower(x, p.rising.nextFree(v), s.Lazy(2*i)) &&
			s.SetLower(x.Neg(), p.falling.nextFree(-s.Upper(x)), s.Lazy(2*i+1))
	case !p.except.Contains(v):
		p.take(i, v)
	}
	return true
}

func (p *wide) take(i int32, v int64) {
	s := p.s
	p.owner[v], p.history = i, append(p.history, v)
	p.rising.add(v)
	p.falling.add(-v)
	s.SetCount(p.kept, int64(len(p.history)))
	if !p.eager {
		return
	}
	s.Spend(int64(len(p.views)))
	for j, y := range p.views {
		if s.Lower(y) == v || s.Upper(y) == v {
			p.Push(int32(j))
		}
	}
}

// Explain implements kernel.Explainer. The payload is twice the index of the
// view, plus one for its upper bound.
func (p *wide) Explain(s kernel.Explanation, payload int32) {
	x, sign := p.views[payload>>1], int64(1)
	if payload&1 == 1 {
		x, sign = x.Neg(), -1
	}
	from, needed := s.LowerThen(x), s.Needed(x)
	s.BecauseLower(x, from)
	for v := from; v < needed; v++ {
		s.Spend(4)
		s.BecauseValue(p.views[p.owner[sign*v]])
	}
}
