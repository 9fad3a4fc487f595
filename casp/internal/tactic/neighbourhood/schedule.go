package neighbourhood

import (
	"cmp"
	"slices"

	"github.com/clingcon-go/clingcon-go/casp/internal/structure"
	"github.com/clingcon-go/clingcon-go/model"
)

// addSchedule makes a family of the start times of all tasks.
func (s *Shape) addSchedule() {
	var starts []model.View
	resources := slices.Clone(s.known.Resources())
	for _, m := range s.known.Machines() {
		if m.Lanes == nil && len(m.Tasks) >= smallFamily {
			resources = append(resources, structure.Resource{Cumulative: model.Cumulative{Tasks: m.Tasks, Capacity: model.Const(1)}})
		}
	}
	for _, resource := range resources {
		if len(resource.Tasks) > 1 {
			s.resources = append(s.resources, resource.Cumulative)
		}
		for _, t := range resource.Tasks {
			starts = append(starts, t.Start)
		}
	}
	if f := newFamily(s.model, starts); len(f.views) >= smallFamily {
		s.schedule = f
	}
}

// A claim is the part of a resource that a task was the last to use.
type claim struct {
	start      model.View
	end, units int64
}

// keepOrder keeps the tasks that are not free in the order in which they pass
// each resource on, but lets them slide in time (Policella et al., "Generating
// Robust Partial Order Schedules", 2004).
func (d *draw) keepOrder() {
	value := d.values.Value
	for _, resource := range d.shape.resources {
		d.tasks = d.tasks[:0]
		for _, t := range resource.Tasks {
			if i, open := d.family.place[t.Start.Var]; open && !d.isFree[i] {
				d.views = append(d.views, t.Duration, t.Demand)
				if value(t.Duration) > 0 && value(t.Demand) > 0 {
					d.tasks = append(d.tasks, t)
				}
			}
		}
		slices.SortFunc(d.tasks, func(a, b model.Task) int { return cmp.Compare(value(a.Start), value(b.Start)) })
		d.claims = d.claims[:0]
		for _, t := range d.tasks {
			d.takeOver(t)
		}
		d.effort += 100 * int64(len(d.tasks))
	}
}

// takeOver has a task follow those that ended last before it, as far as it
// needs their units.
func (d *draw) takeOver(t model.Task) {
	value := d.values.Value
	start, wanted := value(t.Start), value(t.Demand)
	byEnd := func(c claim, end int64) int { return cmp.Compare(c.end, end) }
	ended, _ := slices.BinarySearchFunc(d.claims, start+1, byEnd)
	first := ended
	for i := ended - 1; i >= 0 && wanted > 0; i-- {
		c := &d.claims[i]
		d.precedences = append(d.precedences, structure.Precedence{Before: c.start, After: t.Start, Gap: c.end - value(c.start)})
		taken := min(wanted, c.units)
		if wanted, c.units = wanted-taken, c.units-taken; c.units == 0 {
			first = i
		}
	}
	d.claims = slices.Delete(d.claims, first, ended)
	own := claim{t.Start, start + value(t.Duration), value(t.Demand)}
	at, _ := slices.BinarySearchFunc(d.claims, own.end, byEnd)
	d.claims = slices.Insert(d.claims, at, own)
}
