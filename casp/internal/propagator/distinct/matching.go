package distinct

import (
	"iter"
	"math"
	"math/bits"
	"slices"

	"github.com/clingcon-go/clingcon-go/casp/internal/kernel"
	"github.com/clingcon-go/clingcon-go/casp/internal/propagator/trailed"
	"github.com/clingcon-go/clingcon-go/casp/internal/share"
)

// matchedValues is the number of bits in a positive counter.
const matchedValues = 63

// A set has a bit for each of some views or values.
type set uint64

func (s set) has(i int) bool { return s>>i&1 == 1 }
func (s set) first() int     { return bits.TrailingZeros64(uint64(s)) }
func (s set) last() int      { return bits.Len64(uint64(s)) - 1 }

func (s set) members() iter.Seq[int] {
	return func(yield func(int) bool) {
		for s != 0 && yield(s.first()) {
			s &= s - 1
		}
	}
}

// matching is domain consistent: it keeps a value for each view, and removes the
// values that no such choice has (Régin, "A Filtering Algorithm for Constraints
// of Difference in CSPs", 1994). Each domain is one machine word.
type matching struct {
	s      *kernel.Pruner
	takers []taker
	values []int64
	// owner has, for each value in taken, the view that is matched with it.
	owner []int
	taken set
	// visited has the values that the search for a free one has tried.
	visited set
	// reach has, for a value, those that its owner could displace in turn.
	reach []set
	halls trailed.Stack[hallSet]
	pace  share.Pace
}

type taker struct {
	x    kernel.View
	lits []kernel.Lit
	// domain is the set of its values. A literal that turns false drains its bit.
	domain kernel.Counter
	atRoot set
	match  int
}

const unmatched = -1

// A hallSet is views that need all of some values, or more.
type hallSet struct{ views, values set }

// postMatching adds to a distinct constraint that holds by other means the removal of
// all values that are in no solution of it. It reports false, and does nothing,
// if the views have too many values for that.
func postMatching(s *kernel.Poster, views []kernel.View) bool {
	var values []int64
	for _, x := range views {
		if s.Size(x) > matchedValues {
			return false
		}
		values = slices.AppendSeq(values, s.Values(x))
	}
	slices.Sort(values)
	if values = slices.Clone(slices.Compact(values)); max(len(values), len(views)) > matchedValues {
		return false
	}
	p := &matching{
		s: &s.Pruner, values: values, owner: make([]int, len(values)), reach: make([]set, len(values)),
		halls: trailed.NewStack[hallSet](s),
	}
	id := s.Register(p, kernel.Costly, 0)
	for _, x := range views {
		t := taker{x: x, lits: make([]kernel.Lit, len(values)), domain: s.NewAlarm(0, math.MaxInt64, id), match: unmatched}
		for i, v := range values {
			if t.lits[i] = s.Equals(x, v); !s.IsFalse(t.lits[i]) {
				t.atRoot |= 1 << i
				s.DrainOnTrue(t.domain, t.lits[i].Not(), 1<<i)
			}
		}
		s.SetCount(t.domain, int64(t.atRoot))
		p.takers = append(p.takers, t)
	}
	return true
}

func (p *matching) domain(view int) set { return set(p.s.Count(p.takers[view].domain)) }

// Propagate implements kernel.Propagator.
func (p *matching) Propagate() bool {
	s := p.s
	if s.Level() > 0 && p.pace.Rests() {
		return true
	}
	var open set
	for view := range p.takers {
		t, domain := &p.takers[view], p.domain(view)
		if domain&(domain-1) != 0 {
			open |= 1 << view
		}
		if t.match != unmatched && !domain.has(t.match) {
			p.taken &^= 1 << t.match
			t.match = unmatched
		}
	}
	s.Spend(int64(2 * len(p.takers)))
	for view := range p.takers {
		if p.visited = 0; p.takers[view].match == unmatched && !p.augment(view) {
			return s.SetTrue(kernel.False, p.blame(1<<view, p.visited))
		}
	}
	tight := p.tightValues(open)
	p.findReach(tight)
	for view := range open.members() {
		t := &p.takers[view]
		for value := range (p.domain(view) & tight).members() {
			if !p.reach[value].has(t.match) && !s.SetTrue(t.lits[value].Not(), p.blame(0, p.reach[value])) {
				return false
			}
		}
	}
	return true
}

// augment finds the view a value, if need be by finding its owner another.
func (p *matching) augment(view int) bool {
	p.s.Spend(2)
	domain := p.domain(view)
	value := (domain &^ p.taken).first()
	for found := domain&^p.taken != 0; !found; found = p.augment(p.owner[value]) {
		if domain&^p.visited == 0 {
			return false
		}
		value = (domain &^ p.visited).first()
		p.visited |= 1 << value
	}
	p.takers[view].match, p.owner[value] = value, view
	p.taken |= 1 << value
	return true
}

// tightValues returns the values of open views that every matching takes.
func (p *matching) tightValues(open set) (tight set) {
	loose := ^p.taken
	for before := set(0); open != before; {
		before, tight = open, 0
		for view := range open.members() {
			p.s.Spend(1)
			if value := set(1) << p.takers[view].match; p.domain(view)&loose != 0 {
				loose, open = loose|value, open&^(1<<view)
			} else {
				tight |= value
			}
		}
	}
	return tight
}

func (p *matching) findReach(tight set) {
	for value := range tight.members() {
		reach := p.domain(p.owner[value])
		for todo := reach &^ (1 << value); todo != 0; {
			p.s.Spend(1)
			next := todo.first()
			if next < value && tight.has(next) {
				reach |= p.reach[next]
				todo &^= p.reach[next]
				continue
			}
			more := p.domain(p.owner[next]) &^ reach
			reach, todo = reach|more, (todo|more)&^(1<<next)
		}
		p.reach[value] = reach
	}
}

// blame returns the reason that some views and the owners of values need those.
func (p *matching) blame(views, values set) kernel.Reason {
	p.pace.Reward()
	for value := range values.members() {
		views |= 1 << p.owner[value]
	}
	return p.s.Lazy(p.halls.Push(hallSet{views, values}))
}

// Explain implements kernel.Explainer. A bound stands for all values beyond it.
func (p *matching) Explain(s kernel.Explanation, payload int32) {
	hall := p.halls.At(payload)
	for view := range hall.views.members() {
		t := &p.takers[view]
		gone := t.atRoot &^ hall.values
		if first := hall.values.first(); hall.values != 0 && s.LowerThen(t.x) >= p.values[first] {
			s.BecauseLower(t.x, p.values[first])
			gone &^= 1<<first - 1
		}
		if last := hall.values.last(); hall.values != 0 && s.UpperThen(t.x) <= p.values[last] {
			s.BecauseUpper(t.x, p.values[last])
			gone &= 1<<last - 1
		}
		for value := range gone.members() {
			s.Because(t.lits[value].Not())
		}
	}
}
