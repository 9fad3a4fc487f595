package resource

import (
	"math"

	"github.com/clingcon-go/clingcon-go/casp/internal/kernel"
	"github.com/clingcon-go/clingcon-go/casp/internal/propagator/trailed"
)

// finePushes is how often a task is pushed past one segment at a time. It leaps
// over the rest in one step, which has a coarser explanation.
const finePushes = 6

// A timetable keeps the profile of the tasks' compulsory parts within the
// capacity, and moves each task out of the segments that leave it no room.
type timetable struct {
	s        *kernel.Pruner
	id       kernel.ID
	tasks    []task
	capacity kernel.View
	// eager is the greatest number of open tasks that are all pruned after each change.
	eager int64

	profile profile
	// history has the parts that were replaced. Entries from kept on belong to
	// levels that are gone, and the next run undoes them.
	history []replaced
	kept    kernel.Counter
	// open starts with the tasks that can still be pruned, opened of them.
	open   []int32
	opened kernel.Counter
	// moved has the tasks whose bounds may have moved since the last run.
	moved []int32
	// stale asks for all tasks to be pruned.
	stale bool

	inferences trailed.Stack[inference]
	culprits   []culprit
}

type task struct {
	Task
	// part is what the profile has of it.
	part  part
	moved bool
	// slot is its place in open.
	slot int32
	// refinedAt is the count of decisions when the search last turned to it.
	refinedAt int64
}

type replaced struct {
	task int32
	part part
}

// A tag is twice the index of a task, plus one for an event that can only close
// the task, or else one of these.
const (
	capacityTag int32 = -1 - iota
	conditionTag
)

func (r *Set) postTimetable(s *kernel.Poster, tasks []Task, capacity kernel.View) {
	p := &timetable{
		s: &s.Pruner, capacity: capacity, eager: int64(r.Policy.Tasks), profile: newProfile(), kept: s.NewCounter(0),
		opened: s.NewCounter(int64(len(tasks))), inferences: trailed.NewStack[inference](s),
	}
	p.id = s.Register(p, kernel.Moderate, 8)
	s.NotifyLower(capacity.Neg(), p.id, capacityTag)
	s.NotifyTrue(s.Condition(), p.id, conditionTag)
	for _, t := range tasks {
		i := int32(len(p.tasks))
		p.tasks, p.open = append(p.tasks, task{Task: t, slot: i, refinedAt: -1}), append(p.open, i)
		p.markMoved(i)
		for _, x := range [...]kernel.View{t.Start, t.Start.Neg(), t.Duration, t.Demand} {
			s.NotifyLower(x, p.id, 2*i)
		}
		s.NotifyLower(t.Duration.Neg(), p.id, 2*i+1)
		s.NotifyLower(t.Demand.Neg(), p.id, 2*i+1)
		if len(tasks) > r.Policy.Tasks {
			r.Policy.Defer(s, t.Start, p, i)
		}
	}
}

// Notify implements kernel.Listener.
func (p *timetable) Notify(tag int32) bool {
	switch tag {
	case capacityTag:
		p.stale = true
	case conditionTag:
		for i := range p.tasks {
			p.markMoved(int32(i))
		}
	default:
		if int64(p.tasks[tag>>1].slot) >= p.s.Count(p.opened) {
			return false
		}
		p.markMoved(tag >> 1)
		return tag&1 == 0
	}
	return true
}

func (p *timetable) markMoved(i int32) {
	if t := &p.tasks[i]; !t.moved {
		t.moved, p.moved = true, append(p.moved, i)
	}
}

// Refine implements lazy.Refiner.
func (p *timetable) Refine(i int32, _ kernel.Fact) bool {
	s, t := p.s, &p.tasks[i]
	if s.Count(p.opened) <= p.eager || t.refinedAt == s.Decisions() {
		return false
	}
	t.refinedAt = s.Decisions()
	p.markMoved(i)
	s.Schedule(p.id)
	return true
}

// Propagate implements kernel.Propagator.
func (p *timetable) Propagate() bool {
	s := p.s
	wasEager := s.Count(p.opened) <= p.eager
	p.rewind()
	grown, peakTime := p.update()
	ok := grown.height <= s.Lower(p.capacity) ||
		s.SetLower(p.capacity, grown.height, p.reason(inference{raiseCapacity, -1, peakTime}))
	for _, i := range p.moved {
		ok = ok && p.prune(i)
	}
	if ok && s.Count(p.opened) <= p.eager {
		if p.stale || !wasEager {
			grown = part{math.MinInt64, math.MaxInt64, s.Lower(p.capacity)}
		}
		ok = grown.height == 0 || p.pruneAround(grown)
	}
	for _, i := range p.moved {
		p.tasks[i].moved = false
	}
	p.moved, p.stale = p.moved[:0], false
	return ok
}

func (p *timetable) rewind() {
	kept := int(p.s.Count(p.kept))
	for i := len(p.history) - 1; i >= kept; i-- {
		old := &p.history[i]
		p.setPart(&p.tasks[old.task], old.part)
	}
	p.history = p.history[:kept]
}

func (p *timetable) setPart(t *task, next part) {
	p.s.Spend(16 + int64(len(p.profile)/32))
	p.profile.replace(t.part, next)
	t.part = next
}

// update brings the moved tasks into the profile. It returns a part that covers
// all that has grown, and the time of its highest point.
func (p *timetable) update() (grown part, peakTime int64) {
	s := p.s
	grown = part{from: math.MaxInt64, to: math.MinInt64}
	for _, i := range p.moved {
		t := &p.tasks[i]
		next := part{s.Upper(t.Start), s.Lower(t.Start) + s.Lower(t.Duration), s.Lower(t.Demand)}
		if next.from < next.to && next.height > 0 && next != t.part {
			if s.Level() > 0 {
				p.history = append(p.history, replaced{i, t.part})
			}
			p.setPart(t, next)
			grown.from, grown.to = min(grown.from, next.from), max(grown.to, next.to)
			if height, time := p.profile.highest(next); height > grown.height {
				grown.height, peakTime = height, time
			}
		}
		if s.IsFixed(t.Start) && s.IsFixed(t.Duration) && s.IsFixed(t.Demand) || s.Upper(t.Demand) == 0 || s.Upper(t.Duration) == 0 {
			p.close(i)
		}
	}
	s.SetCount(p.kept, int64(len(p.history)))
	return grown, peakTime
}

func (p *timetable) close(i int32) {
	slot, last := p.tasks[i].slot, int32(p.s.Count(p.opened))-1
	if slot <= last {
		other := p.open[last]
		p.open[slot], p.open[last] = other, i
		p.tasks[other].slot, p.tasks[i].slot = slot, last
		p.s.SetCount(p.opened, int64(last))
	}
}

// pruneAround prunes the open tasks that the grown part may be in the way of.
func (p *timetable) pruneAround(grown part) bool {
	s := p.s
	open, free := p.open[:s.Count(p.opened)], s.Upper(p.capacity)-grown.height
	s.Spend(int64(len(open)))
	for _, i := range open {
		t := &p.tasks[i]
		if t.moved || s.Upper(t.Demand) <= free {
			continue
		}
		earliest, latest, duration := s.Lower(t.Start), s.Upper(t.Start), s.Upper(t.Duration)
		if (earliest < grown.to && earliest+duration > grown.from || latest < grown.to && latest+duration > grown.from) && !p.prune(i) {
			return false
		}
	}
	return true
}

func (p *timetable) prune(i int32) bool {
	s, t := p.s, &p.tasks[i]
	s.Spend(4)
	if !s.IsFixed(t.Demand) && !p.limitDemand(i) {
		return false
	}
	// A task that exceeds the capacity on its own has a linear constraint for that.
	room := s.Upper(p.capacity) - s.Lower(t.Demand)
	if room < 0 || s.Lower(t.Demand) == 0 {
		return true
	}
	if s.Lower(t.Duration) > 0 && !s.IsFixed(t.Start) && (!p.push(i, pushLater, room) || !p.push(i, pushEarlier, room)) {
		return false
	}
	return s.IsFixed(t.Duration) || p.limitDuration(i, room)
}

// lead returns the first time at which t runs, or for pushEarlier the negated
// last, so that either push raises a lower bound.
func (t *task) lead(kind inferenceKind, duration int64) kernel.View {
	if kind == pushEarlier {
		return t.Start.Neg().Plus(1 - duration)
	}
	return t.Start
}

// blockAhead returns the farthest segment that blocks t from running at lo..hi.
// For pushEarlier all times are negated.
func (p *timetable) blockAhead(t *task, kind inferenceKind, lo, hi, room int64) (first, last int64, ok bool) {
	p.s.Spend(6)
	if kind == pushEarlier {
		first, last, ok = p.profile.firstBlock(-hi, -lo, room, t.part)
		return -last, -first, ok
	}
	return p.profile.lastBlock(lo, hi, room, t.part)
}

func (p *timetable) push(i int32, kind inferenceKind, room int64) bool {
	s, t := p.s, &p.tasks[i]
	duration := s.Lower(t.Duration)
	lead := t.lead(kind, duration)
	for range finePushes {
		at := s.Lower(lead)
		first, last, blocked := p.blockAhead(t, kind, at, at+duration-1, room)
		if !blocked {
			return true
		}
		if !s.SetLower(lead, last+1, p.reason(inference{kind, i, first})) {
			return false
		}
	}
	at := s.Lower(lead)
	for at <= s.Upper(lead) {
		_, last, blocked := p.blockAhead(t, kind, at, at+duration-1, room)
		if !blocked {
			break
		}
		at = last + 1
	}
	return s.SetLower(lead, at, p.reason(inference{kind + leapLater, i, 0}))
}

// limitDemand fits the demand under the profile where the task is sure to run.
func (p *timetable) limitDemand(i int32) bool {
	s, t := p.s, &p.tasks[i]
	sure := part{from: s.Upper(t.Start), to: s.Lower(t.Start) + s.Lower(t.Duration)}
	if sure.from >= sure.to {
		return true
	}
	if t.part.height > 0 {
		sure = t.part
	}
	s.Spend(6)
	height, time := p.profile.highest(sure)
	limit := s.Upper(p.capacity) - height + sure.height
	return limit >= s.Upper(t.Demand) || s.SetUpper(t.Demand, limit, p.reason(inference{lowerDemand, i, time}))
}

// limitDuration ends the task before the first block that it cannot start after.
func (p *timetable) limitDuration(i int32, room int64) bool {
	s, t := p.s, &p.tasks[i]
	earliest, latest := s.Lower(t.Start), s.Upper(t.Start)
	reach := earliest + s.Upper(t.Duration) - 1
	if reach < latest {
		return true
	}
	first, _, blocked := p.profile.firstBlock(latest, reach, room, t.part)
	time := max(first, latest)
	return !blocked || s.SetUpper(t.Duration, time-earliest, p.reason(inference{lowerDuration, i, time}))
}
