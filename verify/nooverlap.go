package verify

import (
	"cmp"
	"slices"

	"github.com/clingcon-go/clingcon-go/internal/exact"
	"github.com/clingcon-go/clingcon-go/model"
)

// A job is a box along one axis: it starts from release to latestStart, ends from
// earliestEnd to deadline, and has at least size.
type job struct{ release, latestStart, earliestEnd, deadline, size int64 }

// job takes in the bounds of the variable that stands for the end, if there is one.
func (k *checker) job(start, size model.View) job {
	var j job
	var longest int64
	j.release, j.latestStart = k.span(start)
	j.size, longest = k.span(size)
	j.earliestEnd, j.deadline = exact.SaturatingAdd(j.release, j.size), exact.SaturatingAdd(j.latestStart, longest)
	if end, ok := k.ends[[2]model.View{start, size}]; ok {
		lo, hi := k.bounds(end)
		j.earliestEnd, j.deadline = max(j.earliestEnd, lo), min(j.deadline, hi)
	}
	return j
}

func (k *checker) overlaps(c model.NoOverlap) bool {
	var boxes [][]job
	for _, b := range c.Boxes {
		if k.value(b.Present) != isTrue {
			continue
		}
		sides := make([]job, len(b.Origin))
		for axis, x := range b.Origin {
			sides[axis] = k.job(x, b.Size[axis])
		}
		if !slices.ContainsFunc(sides, func(j job) bool { return j.size < 0 || max(-j.release, j.deadline, j.size) > moderate }) {
			boxes = append(boxes, sides)
		}
	}
	if len(boxes) == 0 || len(boxes[0]) > 1 {
		return lacksRoom(boxes)
	}
	jobs, tasks, work := make([]job, 0, len(boxes)), make([]task, 0, len(boxes)), int64(0)
	for _, b := range boxes {
		if j := b[0]; j.size <= moderate-work {
			jobs, tasks, work = append(jobs, j), append(tasks, task{j.release, j.latestStart, j.size, 1}), work+j.size
		}
	}
	// The rules that suit many jobs go first if there are many.
	const many = 64
	if len(jobs) > many && lacksPlace(slices.DeleteFunc(slices.Clone(tasks), func(t task) bool { return t.duration == 0 }), 1) {
		return true
	}
	return lacksOrder(jobs) || lacksOrder(mirrored(jobs)) || lacksRoom(boxes) || isOverloaded(tasks, 1)
}

func mirrored(jobs []job) []job {
	for i, j := range jobs {
		jobs[i] = job{-j.deadline, -j.earliestEnd, -j.latestStart, -j.release, j.size}
	}
	return jobs
}

// lacksOrder reports whether jobs that run one at a time are overloaded, or one must follow
// some that cannot be done by its latest start: by detectable precedences, or by edge finding.
func lacksOrder(jobs []job) bool {
	slices.SortFunc(jobs, func(a, b job) int { return cmp.Compare(a.release, b.release) })
	// doneBy returns how early some of the jobs can all be done.
	doneBy := func(counts func(i int) bool) int64 {
		end := int64(-2 * moderate)
		for i := range jobs {
			if counts(i) {
				end = max(end, jobs[i].release) + jobs[i].size
			}
		}
		return end
	}
	for i, own := range jobs {
		if doneBy(func(j int) bool { return j != i && jobs[j].latestStart < own.earliestEnd }) > own.latestStart {
			return true
		}
	}
	for _, last := range jobs {
		isDue := func(j int) bool { return jobs[j].deadline <= last.deadline }
		done := doneBy(isDue)
		if done > last.deadline {
			return true
		}
		for i, own := range jobs {
			if done > own.latestStart && !isDue(i) && doneBy(func(j int) bool { return j == i || isDue(j) }) > last.deadline {
				return true
			}
		}
	}
	return false
}

// lacksRoom reports whether the compulsory parts of the others leave some box no place.
func lacksRoom(boxes [][]job) bool {
	var parts [][]job
	for _, b := range boxes {
		if !slices.ContainsFunc(b, func(j job) bool { return j.latestStart > j.release+j.size }) {
			parts = append(parts, b)
		}
	}
	return slices.ContainsFunc(boxes, func(b []job) bool {
		return !findsPlace(b, 0, slices.DeleteFunc(slices.Clone(parts), func(other []job) bool { return &other[0] == &b[0] }))
	})
}

// findsPlace sweeps along an axis, past the parts that are in the way along the axes before it.
func findsPlace(b []job, axis int, parts [][]job) bool {
	if axis == len(b) || len(parts) == 0 {
		return len(parts) == 0
	}
	for at := b[axis].release; at <= b[axis].latestStart; {
		var blocking [][]job
		next := int64(2 * moderate)
		for _, p := range parts {
			if end := p[axis].release + p[axis].size; end > at && p[axis].latestStart < at+b[axis].size {
				blocking, next = append(blocking, p), min(next, end)
			}
		}
		if findsPlace(b, axis+1, blocking) {
			return true
		}
		at = next
	}
	return false
}
