package resource

import (
	"slices"

	"github.com/clingcon-go/clingcon-go/casp/internal/kernel"
	"github.com/clingcon-go/clingcon-go/casp/internal/propagator/linear"
	"github.com/clingcon-go/clingcon-go/internal/exact"
	"github.com/clingcon-go/clingcon-go/model"
)

// A Box is a [model.Box] in the kernel.
type Box struct {
	Origin, Size []kernel.View
	Present      kernel.Lit
}

// An extent is where a box lies along one axis.
type extent struct{ start, size kernel.View }

func (b Box) along(axis int) extent { return extent{b.Origin[axis], b.Size[axis]} }

func (e extent) earliestEnd(s *kernel.Poster) int64 {
	return exact.SaturatingAdd(s.Lower(e.start), s.Lower(e.size))
}

func (e extent) latestEnd(s *kernel.Poster) int64 {
	return exact.SaturatingAdd(s.Upper(e.start), s.Upper(e.size))
}

func (e extent) endBy(s *kernel.Poster, limit kernel.View) {
	linear.Post(s, new(linear.Sum).Add(1, e.start).Add(1, e.size).Add(-1, limit), model.AtMost, 0)
}

// end returns a view for the end of e, unless that can be too large for one.
func (r *Set) end(s *kernel.Poster, e extent) (kernel.View, bool) {
	switch lo, hi := e.earliestEnd(s), e.latestEnd(s); {
	case lo < -model.MaxValue || hi > model.MaxValue:
		return kernel.View{}, false
	case s.IsFixed(e.size):
		return e.start.Plus(s.Lower(e.size)), true
	case s.IsFixed(e.start):
		return e.size.Plus(s.Lower(e.start)), true
	}
	end, known := r.ends[e]
	if !known {
		end = s.NewInt(model.Interval(e.earliestEnd(s), e.latestEnd(s))).View()
		s.By(defineEnd(s, e, end.Var), func() {
			s.Unconditionally(func() {
				linear.Post(s, new(linear.Sum).Add(1, e.start).Add(1, e.size).Add(-1, end), model.Equal, 0)
			})
		})
		r.ends[e] = end
	}
	return end, true
}

// NoOverlap posts a [model.NoOverlap]. Literals tell how each pair is apart, as
// those are good to branch on and to learn over; propagators add what no pair shows.
func (r *Set) NoOverlap(s *kernel.Poster, boxes []Box) {
	if len(boxes) < 2 {
		return
	}
	if r.ends == nil {
		r.ends, r.ordered = map[extent]kernel.View{}, map[[2]extent]bool{}
	}
	axes := len(boxes[0].Origin)
	paired, others := boxes, []Box(nil)
	if len(boxes) > r.Policy.Boxes {
		paired, others = r.postWithoutPairs(s, boxes)
	}
	if n := int64(len(paired)); !r.Policy.Admits(n*(n-1)/2+n*int64(len(others)), "pairs of boxes whose sizes may be negative or vast") {
		return
	}
	for i, b := range paired {
		for _, list := range [...][]Box{paired[:i], others} {
			for j := 0; j < len(list) && !s.Refuted() && !r.Policy.Abandoned(); j++ {
				r.separate(s, list[j], b)
			}
		}
	}
	switch {
	case s.Refuted() || len(boxes) < 3:
	case axes == 1:
		r.Machine(s, boxes)
	case axes == 2:
		r.project(s, boxes, 0, 1)
		r.project(s, boxes, 1, 0)
	}
}

// postWithoutPairs keeps boxes apart by a propagator. It returns those that it
// cannot take, and those that it took.
func (r *Set) postWithoutPairs(s *kernel.Poster, boxes []Box) (left, taken []Box) {
	if !slices.ContainsFunc(boxes, func(b Box) bool { return len(b.Size) > 1 || s.Lower(b.Size[0]) <= 0 }) {
		tasks := make([]Task, len(boxes))
		for i, b := range boxes {
			tasks[i] = Task{b.Origin[0], b.Size[0], s.IntOf(b.Present)}
		}
		r.cumulative(s, tasks, kernel.Const(1), !s.HasProof())
		return nil, boxes
	}
	for _, b := range boxes {
		if isSweepable(s, b) {
			taken = append(taken, b)
		} else {
			left = append(left, b)
		}
	}
	if len(taken) > 1 {
		r.postSweeper(s, taken)
	}
	return left, taken
}

func (r *Set) separate(s *kernel.Poster, a, b Box) {
	if s.IsFalse(a.Present) || s.IsFalse(b.Present) {
		return
	}
	ways := make([]way, 0, 4)
	for axis := range a.Origin {
		for _, w := range [...]way{{[2]extent{a.along(axis), b.along(axis)}, 2 * axis}, {[2]extent{b.along(axis), a.along(axis)}, 2*axis + 1}} {
			if w.order[0].latestEnd(s) <= s.Lower(w.order[1].start) {
				return
			}
			if w.order[0].earliestEnd(s) <= s.Upper(w.order[1].start) {
				ways = append(ways, w)
			}
		}
	}
	reverses := func(i int) bool { return i > 0 && ways[i].number == ways[i-1].number^1 }
	isOrder := len(ways) == 2 && reverses(1) && s.IsTrue(a.Present) && s.IsTrue(b.Present) && s.Condition() == kernel.True
	if isOrder && (r.ordered[ways[0].order] || r.ordered[ways[1].order]) {
		return
	}
	apart := defineWays(s, a, b)
	choose := func(w way) kernel.Lit {
		l := s.NewBool()
		s.DefineBool(l, apart.Var+model.Var(w.number))
		return l
	}
	s.By(apart.Line, func() {
		if isOrder {
			order := choose(ways[1])
			r.ordered[ways[0].order] = true
			r.precedeIf(s, order.Not(), ways[0].order)
			r.precedeIf(s, order, ways[1].order)
			return
		}
		clause := []kernel.Lit{a.Present.Not(), b.Present.Not()}
		for i, w := range ways {
			l := choose(w)
			s.Unconditionally(func() { r.precedeIf(s, l, w.order) })
			if reverses(i) && s.Lower(w.order[0].size) > -s.Lower(w.order[1].size) {
				s.AddClause(l.Not(), clause[len(clause)-1].Not())
			}
			clause = append(clause, l)
		}
		s.AddClause(clause...)
	})
}

// A way for two boxes to be apart has the first extent before the second. Its number is twice its axis, plus 1 if the second box leads.
type way struct {
	order  [2]extent
	number int
}

// precedeIf ends the first extent before the second starts, if l is true.
func (r *Set) precedeIf(s *kernel.Poster, l kernel.Lit, way [2]extent) {
	s.Under(l, func() {
		if end, ok := r.end(s, way[0]); ok {
			linear.Order(s, end, 0, way[1].start)
		} else {
			way[0].endBy(s, way[1].start)
		}
	})
}
