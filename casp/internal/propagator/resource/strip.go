package resource

import (
	"github.com/clingcon-go/clingcon-go/casp/internal/kernel"
	"github.com/clingcon-go/clingcon-go/internal/exact"
	"github.com/clingcon-go/clingcon-go/internal/proof"
	"github.com/clingcon-go/clingcon-go/model"
)

// A strip is rectangles read as tasks along one axis, which share the room that
// there is along the other: from floor up to what none of them passes.
type strip struct {
	tasks []Task
	// across has where each task's rectangle starts along the other axis.
	across      []kernel.View
	floor, room int64
	// author is that of the rectangles, and along the axis of the tasks.
	author proof.ID
	along  int
}

// project posts the rectangles as a strip, or leaves that to [Set.Finish].
func (r *Set) project(s *kernel.Poster, boxes []Box, along, across int) {
	p, top := strip{floor: model.MaxValue, author: s.Author(), along: along}, -model.MaxValue
	for _, b := range boxes {
		if s.IsTrue(b.Present) && s.Lower(b.Size[along]) >= 0 && s.Lower(b.Size[across]) >= 0 {
			p.tasks, p.across = append(p.tasks, Task{b.Origin[along], b.Size[along], b.Size[across]}), append(p.across, b.Origin[across])
			p.floor, top = min(p.floor, s.Lower(b.Origin[across])), max(top, b.along(across).latestEnd(s))
		}
	}
	switch p.room = exact.SaturatingAdd(top, -p.floor); {
	case len(p.tasks) < 3 || p.room > moderate || !areModerate(s, p.tasks):
	case s.Condition() == kernel.True:
		r.strips = append(r.strips, p)
	default:
		r.postStrip(s, &p, kernel.Const(p.room), nil)
	}
}

// Finish posts what needs to know the precedences of the whole model. Where one
// variable lies beyond all rectangles, as the height of a packing does, it is the
// capacity of their strip.
func (r *Set) Finish(s *kernel.Poster) {
	if len(r.strips) == 0 {
		return
	}
	after := map[kernel.Var][]kernel.Difference{}
	for d := range s.Differences() {
		if s.IsTrue(d.If) {
			after[d.From] = append(after[d.From], d)
			after[d.To.Neg()] = append(after[d.To.Neg()], kernel.Difference{From: d.To.Neg(), To: d.From.Neg(), Offset: d.Offset, Author: d.Author})
		}
	}
	for _, p := range r.strips {
		capacity := kernel.Const(p.room)
		if height, ok := p.height(s, after); ok && s.Upper(height) <= p.room {
			capacity = height
		}
		if !s.Refuted() {
			r.postStrip(s, &p, capacity, after)
		}
	}
	r.strips = nil
}

func (r *Set) postStrip(s *kernel.Poster, p *strip, capacity kernel.View, after map[kernel.Var][]kernel.Difference) {
	s.By(stateStrip(s, p, capacity, after), func() { r.Cumulative(s, p.tasks, capacity) })
}

// height returns a view that no rectangle's end is further above the floor than.
func (p *strip) height(s *kernel.Poster, after map[kernel.Var][]kernel.Difference) (height kernel.View, ok bool) {
	// A ceiling is a variable that so many of the first rectangles end at most excess beyond.
	type ceiling struct {
		boxes  int
		excess int64
	}
	ceilings := map[kernel.Var]ceiling{}
	for i, x := range p.across {
		if x.Scale != 1 || !s.IsFixed(p.tasks[i].Demand) || exact.Abs(x.Offset) > moderate {
			return height, false
		}
		for _, d := range after[x.Var] {
			c := ceilings[d.To]
			if c.boxes != i || exact.Abs(d.Offset) > moderate || max(-s.Low(d.To), s.High(d.To), exact.Abs(p.floor)) > moderate/4 {
				continue
			}
			if excess := x.Offset + s.Lower(p.tasks[i].Demand) - d.Offset; i == 0 || excess > c.excess {
				c.excess = excess
			}
			ceilings[d.To] = ceiling{i + 1, c.excess}
			if candidate := d.To.View().Plus(c.excess - p.floor); i == len(p.across)-1 && (!ok || s.Upper(candidate) < s.Upper(height)) {
				height, ok = candidate, true
			}
		}
	}
	return height, ok
}
