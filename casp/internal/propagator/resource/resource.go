// Package resource schedules tasks that share a resource, and places boxes that
// must not overlap.
package resource

import (
	"github.com/clingcon-go/clingcon-go/casp/internal/kernel"
)

// moderate bounds what the propagators add up in 64 bits. Larger numbers are
// left to linear constraints, which are exact.
const moderate = 1 << 60

// A Set is the resources of one solver. The zero value has none.
type Set struct {
	// ends and ordered let resources share the variables that they add.
	ends    map[extent]kernel.View
	ordered map[[2]extent]bool
	// deferred has the tasks of large timetables, by the index of their start.
	deferred map[int][]deferredTask
}

type deferredTask struct {
	timetable *timetable
	task      int32
}

// Refine is called before f is decided. If f bounds the start of a task whose
// pruning was put off, it has that done by the next propagation and returns true.
func (r *Set) Refine(f kernel.Fact) (scheduled bool) {
	if x, _, ok := f.Bound(); ok && len(r.deferred) > 0 {
		for _, d := range r.deferred[x.Index()] {
			scheduled = d.timetable.refine(d.task) || scheduled
		}
	}
	return scheduled
}
