package model

import (
	"cmp"
	"slices"

	"github.com/clingcon-go/clingcon-go/internal/exact"
)

// A Task uses Demand units of a resource from Start up to, but not at,
// Start+Duration.
type Task struct{ Start, Duration, Demand View }

// Cumulative holds when no duration or demand is negative, and the tasks use at
// most Capacity at any time, even a time at which none runs.
type Cumulative struct {
	Tasks    []Task
	Capacity View
}

// Holds implements [Constraint].
func (c Cumulative) Holds(a Assignment) bool {
	type change struct{ time, by int64 }
	changes := make([]change, 0, 2*len(c.Tasks))
	for _, t := range c.Tasks {
		start, duration, demand := a.Value(t.Start), a.Value(t.Duration), a.Value(t.Demand)
		if duration < 0 || demand < 0 {
			return false
		}
		changes = append(changes, change{start, demand}, change{exact.SaturatingAdd(start, duration), -demand})
	}
	slices.SortFunc(changes, func(x, y change) int { return cmp.Or(cmp.Compare(x.time, y.time), cmp.Compare(x.by, y.by)) })
	var used exact.Sum
	for _, next := range changes {
		if used.Add(next.by); used.Compare(a.Value(c.Capacity)) > 0 {
			return false
		}
	}
	return a.Value(c.Capacity) >= 0
}

// Substitute implements [Constraint].
func (c Cumulative) Substitute(s Substitution) Constraint {
	tasks := make([]Task, len(c.Tasks))
	for i, t := range c.Tasks {
		tasks[i] = Task{s.View(t.Start), s.View(t.Duration), s.View(t.Demand)}
	}
	return Cumulative{tasks, s.View(c.Capacity)}
}

func (Cumulative) wellFormed() error { return nil }
