package verify

import (
	"cmp"
	"slices"

	"github.com/clingcon-go/clingcon-go/internal/exact"
	"github.com/clingcon-go/clingcon-go/model"
)

// moderate bounds the times and the total demand that the rules for resources take
// into account, so that they can add in 64 bits. To leave a task out is always safe.
const moderate = 1 << 61

// A task starts from earliest to latest, and lasts and uses at least duration and demand.
type task struct{ earliest, latest, duration, demand int64 }

func (k *checker) overloads(c model.Cumulative) bool {
	capacity := k.upper(c.Capacity)
	tasks := make([]task, 0, len(c.Tasks))
	for _, t := range c.Tasks {
		earliest, latest := k.span(t.Start)
		duration, longest := k.span(t.Duration)
		demand, most := k.span(t.Demand)
		if longest < 0 || most < 0 || duration > 0 && demand > capacity {
			return true
		}
		tasks = append(tasks, task{earliest, latest, duration, demand})
	}
	return capacity < 0 || isOverloaded(tasks, capacity)
}

func isOverloaded(tasks []task, capacity int64) bool {
	total := int64(0)
	tasks = slices.DeleteFunc(tasks, func(t task) bool {
		if t.duration <= 0 || t.demand <= 0 || t.duration > moderate || t.demand > moderate-total {
			return true
		}
		total += t.demand
		return false
	})
	if lacksPlace(tasks, capacity) {
		return true
	}
	tasks = slices.DeleteFunc(tasks, func(t task) bool { return max(-t.earliest, t.latest) > moderate })
	if lacksEnergy(tasks, capacity) {
		return true
	}
	for i, t := range tasks {
		tasks[i].earliest, tasks[i].latest = -t.latest-t.duration, -t.earliest-t.duration
	}
	return lacksEnergy(tasks, capacity)
}

// An event changes a load, or the rate at which energy is used, at some time.
type event struct{ time, by int64 }

func sortEvents(events []event) {
	slices.SortFunc(events, func(a, b event) int { return cmp.Compare(a.time, b.time) })
}

// lacksPlace reports whether the compulsory parts pass the capacity, or leave a task no start.
func lacksPlace(tasks []task, capacity int64) bool {
	var events []event
	for _, t := range tasks {
		if end := t.earliest + t.duration; t.latest < end {
			events = append(events, event{t.latest, t.demand}, event{end, -t.demand})
		}
	}
	sortEvents(events)
	type segment struct{ from, to, load int64 }
	var profile []segment
	for i, load := 0, int64(0); i+1 < len(events); i++ {
		if load += events[i].by; load > 0 && events[i].time < events[i+1].time {
			if profile = append(profile, segment{events[i].time, events[i+1].time, load}); load > capacity {
				return true
			}
		}
	}
	for _, t := range tasks {
		start := t.earliest
		for i := 0; i < len(profile) && profile[i].from < start+t.duration; i++ {
			s := profile[i]
			if isOwn := t.latest <= s.from && s.to <= t.earliest+t.duration; !isOwn && s.to > start && s.load+t.demand > capacity {
				if start = s.to; start > t.latest {
					return true
				}
			}
		}
	}
	return false
}

// lacksEnergy reports whether the tasks must use more than there is in some window that opens
// at a time where a task may start or end (Baptiste, Le Pape and Nuijten, 1999).
func lacksEnergy(tasks []task, capacity int64) bool {
	var openings []int64
	for _, t := range tasks {
		openings = append(openings, t.earliest, t.latest, t.earliest+t.duration)
	}
	slices.Sort(openings)
	var events []event
	for _, from := range slices.Compact(openings) {
		events = events[:0]
		for _, t := range tasks {
			if length := min(t.duration, t.earliest+t.duration-from); length > 0 {
				begin := max(from, t.latest)
				events = append(events, event{begin, t.demand}, event{begin + length, -t.demand})
			}
		}
		sortEvents(events)
		var excess exact.Sum
		rate, time := -capacity, from
		for _, e := range events {
			excess.AddProduct(rate, e.time)
			if excess.AddProduct(-rate, time); excess.Compare(0) > 0 {
				return true
			}
			rate, time = rate+e.by, e.time
		}
	}
	return false
}
