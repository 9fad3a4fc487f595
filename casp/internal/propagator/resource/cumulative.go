package resource

import (
	"cmp"
	"slices"

	"errors"
	"github.com/clingcon-go/clingcon-go/casp/internal/kernel"
	"github.com/clingcon-go/clingcon-go/casp/internal/propagator/linear"
	"github.com/clingcon-go/clingcon-go/internal/exact"
	"github.com/clingcon-go/clingcon-go/model"
)

// A Task is a [model.Task] in the kernel.
type Task struct{ Start, Duration, Demand kernel.View }

// Cumulative posts a [model.Cumulative]. It reorders tasks.
func (r *Set) Cumulative(s *kernel.Poster, tasks []Task, capacity kernel.View) {
	r.cumulative(s, tasks, capacity, true)
}

func (r *Set) cumulative(s *kernel.Poster, tasks []Task, capacity kernel.View, mayOrder bool) {
	s.Require(s.Geq(capacity, 0))
	for _, t := range tasks {
		s.Require(s.Geq(t.Duration, 0))
		s.Require(s.Geq(t.Demand, 0))
		if s.Upper(t.Demand) > s.Lower(capacity) {
			s.Under(s.AtLeast(t.Duration, 1), func() { linear.Order(s, t.Demand, 0, capacity) })
		}
	}
	tasks = slices.DeleteFunc(tasks, func(t Task) bool { return s.Upper(t.Duration) <= 0 || s.Upper(t.Demand) <= 0 })
	switch {
	case s.Refuted() || len(tasks) < 2 || totalDemand(s, tasks) <= s.Lower(capacity):
	case areModerate(s, tasks):
		// Explanations name tasks in this order, and so name few.
		slices.SortStableFunc(tasks, func(a, b Task) int { return cmp.Compare(s.Upper(b.Demand), s.Upper(a.Demand)) })
		r.postTimetable(s, tasks, capacity)
		if r.postEnergy(s, tasks, capacity); mayOrder {
			r.orderLargest(s, tasks, capacity)
		}
	case s.HasProof():
		r.Policy.Refusal = errors.New("a proof cannot cover durations or demands that add up to over 2^60")
	default:
		r.checkAtStarts(s, tasks, capacity)
	}
}

// orderedTasks bounds the tasks of a resource that get a literal for each pair.
const orderedTasks = 64

// orderLargest treats the tasks of which no two fit side by side as a machine.
func (r *Set) orderLargest(s *kernel.Poster, tasks []Task, capacity kernel.View) {
	var boxes []Box
	var largest []Task
	least := s.Upper(capacity)
	for _, t := range tasks {
		if demand := s.Lower(t.Demand); s.Lower(t.Duration) > 0 && demand > s.Upper(capacity)-least {
			boxes, least = append(boxes, Box{Origin: []kernel.View{t.Start}, Size: []kernel.View{t.Duration}}), min(least, demand)
			largest = append(largest, t)
		}
	}
	if len(boxes) > 2 && len(boxes) <= min(r.Policy.Boxes, orderedTasks) {
		s.By(stateMachine(s, largest), func() { r.NoOverlap(s, boxes) })
	}
}

func totalDemand(s *kernel.Poster, tasks []Task) (total int64) {
	for _, t := range tasks {
		total = exact.SaturatingAdd(total, s.Upper(t.Demand))
	}
	return total
}

func areModerate(s *kernel.Poster, tasks []Task) bool {
	return totalDemand(s, tasks) <= moderate &&
		!slices.ContainsFunc(tasks, func(t Task) bool { return s.Upper(t.Duration) > moderate })
}

// checkAtStarts limits the load at the start of each task by linear constraints.
func (r *Set) checkAtStarts(s *kernel.Poster, tasks []Task, capacity kernel.View) {
	if n := int64(len(tasks)); !r.Policy.Admits(n*(n-1), "pairs of vast tasks") {
		return
	}
	for i, t := range tasks {
		if r.Policy.Abandoned() {
			return
		}
		load := new(linear.Sum).Add(1, t.Demand).Add(-1, capacity)
		for j, other := range tasks {
			if j == i {
				continue
			}
			share := s.NewInt(model.Interval(0, s.Upper(other.Demand))).View()
			later, over, counted := s.NewBool(), s.NewBool(), s.NewBool()
			s.AddClause(later, over, counted)
			s.Under(later, func() { linear.Order(s, t.Start, 1, other.Start) })
			s.Under(over, func() { extent{other.Start, other.Duration}.endBy(s, t.Start) })
			s.Under(counted, func() { linear.Order(s, other.Demand, 0, share) })
			load.Add(1, share)
		}
		s.Under(s.AtLeast(t.Duration, 1), func() { linear.Post(s, load, model.AtMost, 0) })
	}
}
