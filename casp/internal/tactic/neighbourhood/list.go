package neighbourhood

import (
	"cmp"
	"math"
	"slices"

	"github.com/clingcon-go/clingcon-go/casp/internal/kernel"
	"github.com/clingcon-go/clingcon-go/casp/internal/search"
	"github.com/clingcon-go/clingcon-go/casp/internal/tactic"
	"github.com/clingcon-go/clingcon-go/model"
)

// A rankedTask has its place in a list by its rank.
type rankedTask struct {
	model.Task
	rank float64
}

// rank lists the tasks of all resources by a measure of each and of the capacity that it shares.
func (d *draw) rank(by func(t model.Task, capacity float64) float64) {
	d.ranked = d.ranked[:0]
	for _, resource := range d.shape.resources {
		capacity := float64(max(1, d.values.Value(resource.Capacity)))
		for _, t := range resource.Tasks {
			d.ranked = append(d.ranked, rankedTask{t, by(t, capacity)})
		}
	}
	d.effort += 100 * int64(len(d.ranked))
}

func (d *draw) list() []model.Task {
	slices.SortStableFunc(d.ranked, func(a, b rankedTask) int { return cmp.Compare(a.rank, b.rank) })
	d.tasks = d.tasks[:0]
	for _, t := range d.ranked {
		d.tasks = append(d.tasks, t.Task)
	}
	return d.tasks
}

// shiftTasks lists the tasks by their starts, and moves some to about where another is.
func (d *draw) shiftTasks(count int) {
	starts := make([]float64, len(d.order))
	for i := range starts {
		starts[i] = float64(d.value(i))
	}
	for _, i := range d.order[:min(count, len(d.order))] {
		starts[i] += (float64(d.value(d.random.IntN(len(starts)))) - starts[i]) * d.random.Float64()
	}
	d.rank(func(t model.Task, _ float64) float64 {
		if i, open := d.family.place[t.Start.Var]; open {
			return starts[i]
		}
		return math.Inf(-1)
	})
}

// rankTasks lists first the tasks that are hardest to place, by a random blend of how
// much they demand and for how long.
func (d *draw) rankTasks(int) {
	blend := math.Pow(d.random.Float64(), 3)
	d.rank(func(t model.Task, capacity float64) float64 {
		return -float64(d.values.Value(t.Demand)) / capacity * math.Pow(float64(max(0, d.values.Value(t.Duration))), blend)
	})
}

// reschedule starts each task of a list as early as it can, then all as late, and then as
// early again, which closes gaps (Valls, Ballestín and Quintanilla, "Justification and
// RCPSP", 2005). It moves on to the result if that costs at most a ceiling, and is then Refuted.
func (r *Search) reschedule(hood Neighbourhood, ceiling int64) (search.Outcome, float64) {
	found := r.place(hood.List, r.current, math.MinInt64, false)
	for _, towards := range [...]int64{math.MaxInt64, math.MinInt64} {
		if found == nil {
			return search.Paused, 0
		}
		value := found.Values.Value
		slices.SortStableFunc(hood.List, func(a, b model.Task) int {
			if towards > 0 {
				return cmp.Compare(value(b.Start)+value(b.Duration), value(a.Start)+value(a.Duration))
			}
			return cmp.Compare(value(a.Start), value(b.Start))
		})
		found = r.place(hood.List, found, towards, true)
	}
	if found == nil || r.Board.Cost(found) > ceiling {
		return search.Paused, 0
	}
	r.current = found
	return search.Refuted, r.submit(hood.Name)
}

// place returns a solution like another, but whose tasks start in turn as near to a time
// as they can, or nil if it finds none soon. With capped, no cost rises.
func (r *Search) place(list []model.Task, like *tactic.Incumbent, towards int64, capped bool) *tactic.Incumbent {
	s, value := r.S, like.Values.Value
	r.kept, r.wishes = r.kept[:0], r.wishes[:0]
	for _, t := range list {
		for _, view := range [...]model.View{t.Duration, t.Demand} {
			r.wishes = append(r.wishes, search.Wish{Operand: r.Operand(view), Value: value(view)})
		}
		r.wishes = append(r.wishes, search.Wish{Operand: r.Operand(t.Start), Value: towards})
	}
	if capped {
		for _, term := range r.Board.Level().Terms {
			x := r.Operand(term)
			r.kept = append(r.kept, x.Leq(value(term)))
		}
	}
	defer s.Backtrack(0)
	if !s.Suppose(r.kept...) {
		return nil
	}
	s.Confine()
	defer s.Release()
	r.Follow(like)
	if r.Dive(search.Plan{Policy: kernel.Policy{Guided: true}, Wishes: r.wishes, Conflicts: r.budget}) != search.Found {
		return nil
	}
	return r.Solution()
}
