package resource

import (
	"math"
	"slices"

	"github.com/clingcon-go/clingcon-go/casp/internal/kernel"
	"github.com/clingcon-go/clingcon-go/casp/internal/propagator/trailed"
)

// A sweeper keeps many boxes apart without literals. It moves a bound of a box
// to the first place where that avoids the compulsory parts of the others
// (Beldiceanu and Carlsson, "Sweep as a Generic Pruning Technique", 2001).
type sweeper struct {
	trailed.Queue
	s     *kernel.Pruner
	id    kernel.ID
	boxes []sweptBox
	axes  int

	// owners and parts, axes to an item, describe the items of the grid. Those
	// from kept on belong to levels that are gone.
	grid   grid
	owners []int32
	parts  []span
	kept   kernel.Counter
	// frontiers have, for a shape of sweep, a stretch that holds no place for it.
	frontiers map[shape]frontier
	// serials tells the items apart from earlier ones of the same number.
	serials []uint64
	serial  uint64

	// wanted is a bound that the search is about to rely on, if its box is not noBox.
	wanted leap
	// latest is the box that the search turned to last.
	latest int32
	leaps  trailed.Stack[leap]

	// room, sizes, place and jump are the state of a sweep, by axis.
	room, place []span
	sizes, jump []int64
	namedAt     []uint64
	stamp       uint64
}

type sweptBox struct {
	Box
	// item is the latest that the grid has for it, or -1.
	item kernel.Counter
	// refined is what the search last asked of it, at a count of decisions.
	refined   leap
	refinedAt int64
}

const noBox = -1

// A leap is the move of a bound of a box, past so many items of the grid.
type leap struct {
	box, axis int32
	upper     bool
	items     int32
}

// A shape is all that a sweep in up to two dimensions depends on, but its start.
type shape struct {
	axis   int32
	upper  bool
	sizes  [2]int64
	across span
}

// A frontier holds while the grid has the item that it was found with.
type frontier struct {
	from, to int64
	item     int32
	serial   uint64
}

// isSweepable reports whether no size can be negative, and no sum can overflow.
func isSweepable(s *kernel.Poster, b Box) bool {
	for axis, x := range b.Origin {
		if e := b.along(axis); s.Lower(e.size) < 0 || s.Lower(x) < -moderate || e.latestEnd(s) > moderate {
			return false
		}
	}
	return true
}

func (r *Set) postSweeper(s *kernel.Poster, boxes []Box) {
	axes := len(boxes[0].Origin)
	var sides [2]int64
	for axis := range min(axes, 2) {
		sizes := make([]int64, len(boxes))
		for i, b := range boxes {
			sizes[i] = s.Lower(b.Size[axis])
		}
		slices.Sort(sizes)
		sides[axis] = sizes[len(sizes)*3/4]
	}
	p := &sweeper{
		Queue: trailed.NewQueue(s), s: &s.Pruner, axes: axes, grid: newGrid(sides), kept: s.NewCounter(0),
		frontiers: map[shape]frontier{}, wanted: leap{box: noBox}, leaps: trailed.NewStack[leap](s),
		room: make([]span, axes), place: make([]span, axes), sizes: make([]int64, axes), jump: make([]int64, axes),
	}
	p.id = s.Register(p, kernel.Moderate, 0)
	for i, b := range boxes {
		p.boxes = append(p.boxes, sweptBox{Box: b, item: s.NewCounter(-1), refinedAt: -1})
		p.Push(int32(i))
		s.NotifyTrue(b.Present, p.id, int32(i))
		for axis, x := range b.Origin {
			s.NotifyLower(x, p.id, int32(i))
			s.NotifyLower(x.Neg(), p.id, int32(i))
			s.NotifyLower(b.Size[axis], p.id, int32(i))
			r.Policy.Defer(s, x, p, int32(i*axes+axis))
		}
	}
	r.sweepers = append(r.sweepers, p)
}

// Refine implements lazy.Refiner. A decision that lowers the upper bound relies
// on the lower one.
func (p *sweeper) Refine(tag int32, f kernel.Fact) bool {
	s := p.s
	wanted := leap{box: tag / int32(p.axes), axis: tag % int32(p.axes)}
	b := &p.boxes[wanted.box]
	x, _, isBound := f.Bound()
	if !isBound {
		x, _, isBound = s.FactOf(f.Lit()).Bound()
	}
	wanted.upper = isBound && x == b.Origin[wanted.axis].Var
	// Two axes may share a variable, and then must not take turns for ever.
	if !s.IsTrue(b.Present) || b.refinedAt == s.Decisions() && (b.refined.axis > wanted.axis || b.refined.axis == wanted.axis && (b.refined.upper || !wanted.upper)) {
		return false
	}
	b.refined, b.refinedAt, p.wanted, p.latest = wanted, s.Decisions(), wanted, wanted.box
	s.Schedule(p.id)
	return true
}

// halfPlaced returns an open coordinate or size of the latest box, once another
// coordinate is fixed.
func (p *sweeper) halfPlaced() (kernel.View, bool) {
	if b := &p.boxes[p.latest]; p.s.IsTrue(b.Present) && slices.ContainsFunc(b.Origin, p.s.IsFixed) {
		for _, views := range [...][]kernel.View{b.Origin, b.Size} {
			for _, x := range views {
				if !p.s.IsFixed(x) {
					return x, true
				}
			}
		}
	}
	return kernel.View{}, false
}

// Propagate implements kernel.Propagator.
func (p *sweeper) Propagate() bool {
	s := p.s
	p.rewind()
	wanted := p.wanted
	p.wanted.box = noBox
	if wanted.box != noBox && s.IsTrue(p.boxes[wanted.box].Present) && !p.prune(wanted) {
		return false
	}
	for i, ok := p.Pop(); ok; i, ok = p.Pop() {
		if !p.settle(i) {
			return false
		}
		if s.Stopped() {
			s.Schedule(p.id)
			break
		}
	}
	return true
}

func (p *sweeper) part(item int32) []span { return p.parts[int(item)*p.axes:][:p.axes] }

func (p *sweeper) rewind() {
	kept := int(p.s.Count(p.kept))
	for item := len(p.owners) - 1; item >= kept; item-- {
		p.grid.pop(p.part(int32(item)))
	}
	p.owners, p.serials, p.parts = p.owners[:kept], p.serials[:kept], p.parts[:kept*p.axes]
}

// settle prunes a box whose compulsory part has grown, and puts that in the grid.
func (p *sweeper) settle(i int32) bool {
	s, b := p.s, &p.boxes[i]
	s.Spend(4)
	if !p.findPart(b) || s.Count(b.item) >= 0 && slices.Equal(p.place, p.part(int32(s.Count(b.item)))) {
		return true
	}
	for axis := range int32(p.axes) {
		if !p.prune(leap{box: i, axis: axis}) || !p.prune(leap{box: i, axis: axis, upper: true}) {
			return false
		}
	}
	// A bound that was rounded to the next value has not been tried. If any has
	// moved, the box comes here again.
	if before := len(p.parts); p.findPart(b) && p.isClear(i) {
		p.findPart(b)
		p.serial++
		p.owners, p.serials, p.parts = append(p.owners, i), append(p.serials, p.serial), append(p.parts, p.place...)
		p.grid.push(p.parts[before:])
		s.SetCount(b.item, int64(len(p.owners)-1))
		s.SetCount(p.kept, int64(len(p.owners)))
	}
	return true
}

// isClear reports whether the box has a place at its first lower bound.
func (p *sweeper) isClear(i int32) bool {
	p.takeBounds(&p.boxes[i], p.s.Lower)
	return p.sweep(leap{box: i, items: int32(len(p.owners))}, p.room[0].lo, p.room[0].lo, nil) == p.room[0].lo
}

// findPart sets place to the compulsory part of b, if it has one.
func (p *sweeper) findPart(b *sweptBox) bool {
	s := p.s
	for axis, x := range b.Origin {
		if p.place[axis] = (span{s.Upper(x), s.Lower(x) + s.Lower(b.Size[axis])}); p.place[axis].lo > p.place[axis].hi {
			return false
		}
	}
	return s.IsTrue(b.Present)
}

func (p *sweeper) takeBounds(b *sweptBox, lower func(kernel.View) int64) {
	for axis, x := range b.Origin {
		p.room[axis], p.sizes[axis] = span{lower(x), -lower(x.Neg())}, lower(b.Size[axis])
	}
}

// lead returns the view whose lower bound a leap raises.
func (p *sweeper) lead(step leap) kernel.View {
	x := p.boxes[step.box].Origin[step.axis]
	if step.upper {
		return x.Neg()
	}
	return x
}

func (p *sweeper) prune(step leap) bool {
	s, b, lead := p.s, &p.boxes[step.box], p.lead(step)
	if step.items = int32(len(p.owners)); step.items == 0 {
		return true
	}
	p.takeBounds(b, s.Lower)
	from, to := s.Lower(lead), s.Upper(lead)
	// What one box has found holds for the next of its shape, unless that is in the way itself.
	if p.axes > 2 || s.Count(b.item) >= 0 || s.IsFixed(lead) {
		to = p.sweep(step, from, to, nil)
	} else {
		to = p.resume(step, from, to)
	}
	return to == from || s.SetLower(lead, to, s.Lazy(p.leaps.Push(step)))
}

// resume is [sweeper.sweep] from where the last one of that shape ended.
func (p *sweeper) resume(step leap, from, to int64) int64 {
	key := shape{axis: step.axis, upper: step.upper}
	if copy(key.sizes[:], p.sizes); p.axes == 2 {
		key.across = p.room[1-step.axis]
	}
	start := from
	if f, ok := p.frontiers[key]; ok && f.item < step.items && p.serials[f.item] == f.serial && f.from <= from && from < f.to {
		from, start = f.from, f.to
	}
	to = p.sweep(step, start, to, nil)
	if len(p.frontiers) > len(p.boxes) {
		clear(p.frontiers)
	}
	if to > start {
		p.frontiers[key] = frontier{from, to, step.items - 1, p.serials[step.items-1]}
	}
	return to
}

// sweep returns the least value of the lead, from first on, at which the box has
// a place within room, or else one above last. It tells blame of what was in the way.
func (p *sweeper) sweep(step leap, first, last int64, blame func(item int32)) int64 {
	outer := int(step.axis)
	put := func(axis int, at int64) {
		if axis == outer && step.upper {
			at = -at
		}
		p.place[axis] = span{at, at + p.sizes[axis]}
	}
	for axis, room := range p.room {
		put(axis, room.lo)
		p.jump[axis] = math.MaxInt64
	}
	for first <= last {
		put(outer, first)
		item, blocked := p.obstacle(step)
		if !blocked {
			break
		}
		if blame != nil {
			blame(item)
		}
		for axis, part := range p.part(item) {
			if axis == outer && step.upper {
				part.hi = p.sizes[axis] - part.lo
			}
			p.jump[axis] = min(p.jump[axis], part.hi)
		}
		// The axes turn like the wheels of a counter, the outer one last.
		for turn := 1; turn <= p.axes; turn++ {
			axis := (outer + turn) % p.axes
			next := p.jump[axis]
			if p.jump[axis] = math.MaxInt64; axis == outer {
				first = next
			} else if next <= p.room[axis].hi {
				put(axis, next)
				break
			} else {
				put(axis, p.room[axis].lo)
			}
		}
	}
	return first
}

// obstacle returns an item of another box that overlaps place.
func (p *sweeper) obstacle(step leap) (int32, bool) {
	for items := range p.grid.near(p.place) {
		p.s.Spend(int64(4 + len(items)))
		for _, item := range items {
			if item < step.items && overlap(p.part(item), p.place) && p.owners[item] != step.box {
				return item, true
			}
		}
	}
	return 0, false
}

func overlap(a, b []span) bool {
	for axis := range a {
		if a[axis].hi <= b[axis].lo || b[axis].hi <= a[axis].lo {
			return false
		}
	}
	return true
}

// Explain implements kernel.Explainer. It sweeps again, and names what is in the way.
func (p *sweeper) Explain(s kernel.Explanation, payload int32) {
	step := p.leaps.At(payload)
	b, lead := &p.boxes[step.box], p.lead(step)
	p.takeBounds(b, s.LowerThen)
	s.Because(b.Present)
	s.BecauseLower(lead, s.LowerThen(lead))
	for axis, x := range b.Origin {
		if s.BecauseLower(b.Size[axis], p.sizes[axis]); axis != int(step.axis) {
			s.BecauseLower(x, p.room[axis].lo)
			s.BecauseUpper(x, p.room[axis].hi)
		}
	}
	p.stamp++
	p.namedAt = append(p.namedAt, make([]uint64, max(0, int(step.items)-len(p.namedAt)))...)
	p.sweep(step, s.LowerThen(lead), s.Needed(lead)-1, func(item int32) {
		if p.namedAt[item] == p.stamp {
			return
		}
		p.namedAt[item] = p.stamp
		other := &p.boxes[p.owners[item]]
		s.Because(other.Present)
		for axis, part := range p.part(item) {
			size := s.LowerThen(other.Size[axis])
			s.BecauseUpper(other.Origin[axis], part.lo)
			s.BecauseLower(other.Origin[axis], part.hi-size)
			s.BecauseLower(other.Size[axis], size)
		}
	})
}
