package distinct

import (
	"github.com/clingcon-go/clingcon-go/casp/internal/kernel"
	"github.com/clingcon-go/clingcon-go/casp/internal/propagator/sorted"
	"github.com/clingcon-go/clingcon-go/casp/internal/propagator/trailed"
	"github.com/clingcon-go/clingcon-go/casp/internal/share"
)

// hall lifts lower bounds out of Hall intervals: ranges that hold as many views
// as values. Upper bounds are the job of a twin over the negated views.
//
// It seats the views in order of upper bound, each on the first free value from
// its lower bound. A run of taken seats that ends at the upper bound of the view
// just seated is a Hall interval (Puget, "A Fast Algorithm for the Bound
// Consistency of alldiff Constraints", 1998).
type hall struct {
	s                *kernel.Pruner
	views            []kernel.View
	byLower, byUpper []sorted.Entry
	// seats are the values that end up taken, and firstSeat is each view's lower
	// bound among them.
	seats     []seat
	firstSeat []int32
	intervals []interval
	lifts     trailed.Stack[lift]
	// within and startingAt are scratch space for explanations.
	within     []sorted.Entry
	startingAt []int32
	pace       share.Pace
	// rootOnly spares the search of many views a step for each in every decision.
	rootOnly bool
}

type seat struct {
	value int64
	// next leads towards the next free seat; a free seat leads to itself.
	next int32
	// otherEnd is set at both ends of a run of taken seats.
	otherEnd int32
}

type interval struct{ lo, hi int64 }

// A lift is the step that moved a view past a Hall interval.
type lift struct {
	interval
	view int32
}

func postHall(s *kernel.Poster, views []kernel.View, rootOnly bool) {
	negated := make([]kernel.View, len(views))
	for i, x := range views {
		negated[i] = x.Neg()
	}
	for _, side := range [][]kernel.View{views, negated} {
		n := len(side)
		p := &hall{
			s: &s.Pruner, views: side, rootOnly: rootOnly, byLower: sorted.New(n), byUpper: sorted.New(n),
			seats: make([]seat, n+1), firstSeat: make([]int32, n),
			lifts: trailed.NewStack[lift](s), startingAt: make([]int32, n),
		}
		id := s.Register(p, kernel.Costly, 0)
		for _, x := range side {
			s.OnBounds(x, id)
		}
	}
}

func (p *hall) Propagate() bool {
	s := p.s
	if s.Level() > 0 && (p.rootOnly || p.pace.Rests()) {
		return true
	}
	s.Spend(int64(3 * len(p.views)))
	p.layOutSeats()
	p.intervals = p.intervals[:0]
	for _, upper := range p.byUpper {
		first := p.firstSeat[upper.Index]
		x := p.views[upper.Index]
		if in, ok := p.intervalAround(p.seats[first].value); ok && s.Lower(x) <= in.hi {
			p.pace.Reward()
			if !s.SetLower(x, in.hi+1, s.Lazy(p.lifts.Push(lift{in, upper.Index}))) {
				return false
			}
		}
		if run := p.take(first); run.hi == upper.Value {
			for len(p.intervals) > 0 && p.intervals[len(p.intervals)-1].lo >= run.lo {
				p.intervals = p.intervals[:len(p.intervals)-1]
			}
			p.intervals = append(p.intervals, run)
		}
	}
	return true
}

func (p *hall) layOutSeats() {
	for i := range p.views {
		p.byLower[i].Value = p.s.Lower(p.views[p.byLower[i].Index])
		p.byUpper[i].Value = p.s.Upper(p.views[p.byUpper[i].Index])
	}
	sorted.Restore(p.byLower)
	sorted.Restore(p.byUpper)
	value := p.byLower[0].Value - 1
	for i, lower := range p.byLower {
		value = max(value+1, lower.Value)
		p.seats[i] = seat{value: value, next: int32(i)}
		p.firstSeat[lower.Index] = int32(i) - int32(value-lower.Value)
	}
	p.seats[len(p.views)].next = int32(len(p.views))
}

func (p *hall) intervalAround(v int64) (interval, bool) {
	lo, hi := 0, len(p.intervals)
	for lo < hi {
		if mid := (lo + hi) / 2; p.intervals[mid].hi < v {
			lo = mid + 1
		} else {
			hi = mid
		}
	}
	if lo == len(p.intervals) || p.intervals[lo].lo > v {
		return interval{}, false
	}
	return p.intervals[lo], true
}

// take fills the first free seat from at on, and returns the run that it joins.
func (p *hall) take(at int32) interval {
	seats := p.seats
	for seats[at].next != at {
		seats[at].next = seats[seats[at].next].next
		at = seats[at].next
	}
	seats[at].next = at + 1
	first, last := at, at
	if at > 0 && seats[at-1].next != at-1 && seats[at-1].value+1 == seats[at].value {
		first = seats[at-1].otherEnd
	}
	if seats[at+1].next != at+1 && seats[at].value+1 == seats[at+1].value {
		last = seats[at+1].otherEnd
	}
	seats[first].otherEnd, seats[last].otherEnd = last, first
	return interval{seats[first].value, seats[last].value}
}

// Explain names the views of the shortest Hall interval that has the same end
// and still holds the lower bound of the lifted view.
func (p *hall) Explain(s kernel.Explanation, payload int32) {
	step := p.lifts.At(payload)
	s.Spend(int64(3 * len(p.views)))
	startingAt := p.startingAt[:step.hi-step.lo+1]
	clear(startingAt)
	p.within = p.within[:0]
	for i, x := range p.views {
		if lo := s.LowerThen(x); lo >= step.lo && int32(i) != step.view && s.UpperThen(x) <= step.hi {
			p.within = append(p.within, sorted.Entry{Value: lo, Index: int32(i)})
			startingAt[lo-step.lo]++
		}
	}
	lifted := p.views[step.view]
	lo, from, count := step.hi, s.LowerThen(lifted), int64(0)
	for ; lo > step.lo; lo-- {
		if count += int64(startingAt[lo-step.lo]); lo <= from && count > step.hi-lo {
			break
		}
	}
	s.BecauseLower(lifted, lo)
	missing := step.hi - lo + 1
	for _, b := range p.within {
		if b.Value >= lo && missing > 0 {
			missing--
			s.BecauseLower(p.views[b.Index], lo)
			s.BecauseUpper(p.views[b.Index], step.hi)
		}
	}
}
