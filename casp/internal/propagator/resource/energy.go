package resource

import (
	"slices"

	"github.com/clingcon-go/clingcon-go/casp/internal/kernel"
	"github.com/clingcon-go/clingcon-go/casp/internal/propagator/sorted"
	"github.com/clingcon-go/clingcon-go/casp/internal/share"
	"github.com/clingcon-go/clingcon-go/internal/exact"
)

// energy fails if the tasks that must run within a window of time need more than
// its length times the capacity, which no profile shows (Wolf and Schrader,
// "O(n log n) Overload Checking for the Cumulative Constraint", 2006).
type energy struct {
	s              *kernel.Pruner
	tasks          []Task
	capacity       kernel.View
	byStart, byEnd []sorted.Entry
	leaf           []int32
	tree           thetaTree
	pace           share.Pace
	rootOnly       bool
	// squeezers run while the root leaves the resource next to no idle time, as in
	// a perfect packing. Elsewhere they cost more than they save.
	squeezers []squeezer
	tight     bool
}

func (r *Set) postEnergy(s *kernel.Poster, tasks []Task, capacity kernel.View) {
	var reach, total int64
	for _, t := range tasks {
		reach = max(reach, -s.Lower(t.Start), s.Upper(t.Start)+s.Upper(t.Duration))
		total = exact.SaturatingAdd(total, exact.SaturatingMul(s.Upper(t.Duration), s.Upper(t.Demand)))
	}
	n := len(tasks)
	if n < 3 || max(total, exact.SaturatingMul(reach, s.Upper(capacity))) > moderate {
		return
	}
	p := &energy{
		s: &s.Pruner, tasks: tasks, capacity: capacity, byStart: sorted.New(n), byEnd: sorted.New(n),
		leaf: make([]int32, n), tree: newThetaTree(n), rootOnly: n > r.Policy.Tasks,
	}
	if p.tight = p.isTight(); !p.rootOnly {
		p.squeezers = []squeezer{newSqueezer(s, tasks, capacity, false), newSqueezer(s, tasks, capacity, true)}
	}
	id := s.Register(p, kernel.Costly, 0)
	s.OnUpper(capacity, id)
	for _, t := range tasks {
		s.OnBounds(t.Start, id)
		s.OnLower(t.Duration, id)
		s.OnLower(t.Demand, id)
	}
}

func (t *Task) leastEnergy(s *kernel.Pruner) int64 { return s.Lower(t.Duration) * s.Lower(t.Demand) }

// deadline is when t is sure to have spent its least energy.
func (t *Task) deadline(s *kernel.Pruner) int64 { return s.Upper(t.Start) + s.Lower(t.Duration) }

// Propagate implements kernel.Propagator.
func (p *energy) Propagate() bool {
	s := p.s
	if s.Level() > 0 && (p.rootOnly || p.pace.Rests()) {
		return true
	}
	s.Spend(int64(len(p.tasks) * 3 * p.tree.depth()))
	for i := range p.tasks {
		p.byStart[i].Value = s.Lower(p.tasks[p.byStart[i].Index].Start)
		p.byEnd[i].Value = p.tasks[p.byEnd[i].Index].deadline(s)
	}
	sorted.Restore(p.byStart)
	sorted.Restore(p.byEnd)
	for i, start := range p.byStart {
		p.leaf[start.Index] = int32(i)
	}
	p.tree.clear()
	capacity := s.Upper(p.capacity)
	for _, end := range p.byEnd {
		if t := &p.tasks[end.Index]; t.leastEnergy(s) > 0 {
			p.tree.set(p.leaf[end.Index], whiteNode(capacity*s.Lower(t.Start), t.leastEnergy(s)))
			if p.tree.end() > capacity*end.Value {
				return p.fail(end.Value)
			}
		}
	}
	if s.Level() == 0 {
		p.tight = p.isTight()
	}
	for i := 0; p.tight && i < len(p.squeezers); i++ {
		pruned, ok := p.squeezers[i].run()
		if pruned {
			p.pace.Reward()
		}
		if !ok {
			return false
		}
	}
	return true
}

// idleShare is the greatest share of a tight resource that may go unused.
const idleShare = 0.03

func (p *energy) isTight() bool {
	used, from, to := int64(0), int64(moderate), int64(-moderate)
	for i := range p.tasks {
		t := &p.tasks[i]
		used, from, to = used+t.leastEnergy(p.s), min(from, p.s.Lower(t.Start)), max(to, t.deadline(p.s))
	}
	return float64(used) >= (1-idleShare)*float64((to-from)*p.s.Upper(p.capacity))
}

// fail names the tasks of the shortest overloaded window up to a deadline, and
// stretches the window as far as it stays overloaded.
func (p *energy) fail(deadline int64) bool {
	s := p.s
	p.pace.Reward()
	capacity, first, used := s.Upper(p.capacity), 0, int64(0)
	due := func(t *Task) bool { return t.deadline(s) <= deadline && t.leastEnergy(s) > 0 }
	for i, start := range slices.Backward(p.byStart) {
		if t := &p.tasks[start.Index]; due(t) {
			if first, used = i, used+t.leastEnergy(s); used > capacity*(deadline-start.Value) {
				break
			}
		}
	}
	from := p.byStart[first].Value
	to := from + (used-1)/max(capacity, 1)
	for _, start := range p.byStart[first:] {
		if t := &p.tasks[start.Index]; due(t) {
			s.BecauseLower(t.Start, from)
			s.BecauseUpper(t.Start, max(to, deadline)-s.Lower(t.Duration))
			s.BecauseLower(t.Duration, s.Lower(t.Duration))
			s.BecauseLower(t.Demand, s.Lower(t.Demand))
		}
	}
	s.BecauseUpper(p.capacity, capacity)
	return s.Fail()
}
