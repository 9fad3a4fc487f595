package cut

import (
	"cmp"
	"slices"
)

// A Task uses Demand units of a resource from Start for Duration. Neither is negative.
type Task struct{ Start, Duration, Demand Affine }

// A Resource is shared by tasks, which never use more than Capacity at once.
type Resource struct {
	Tasks    []Task
	Capacity Affine
}

// A job is a task with its bounds.
type job struct {
	*Task
	// It starts from earliest to latest, and lasts and uses at least duration and demand.
	earliest, latest, duration, demand int64
}

// mostSize bounds times, durations and demands, so that no product of three overflows.
const mostSize = 1 << 17

// Energy looks for windows of time in which the tasks need more than the resource
// has, and for sets of tasks that start too early to fit one after another.
func (s *Separator) Energy(r *Resource) {
	const mostJobs = 400
	var jobs []job
	for i := range r.Tasks {
		j := job{Task: &r.Tasks[i]}
		j.earliest, j.latest = s.box.Bounds(j.Start)
		var longest, most int64
		j.duration, longest = s.box.Bounds(j.Duration)
		j.demand, most = s.box.Bounds(j.Demand)
		if j.duration >= 0 && j.demand >= 0 && max(-j.earliest, j.latest, longest, most) <= mostSize && len(jobs) < mostJobs {
			jobs = append(jobs, j)
		}
	}
	s.windows(r.Capacity, jobs)
	if _, capacity := s.box.Bounds(r.Capacity); capacity > 0 && capacity <= mostSize {
		s.completions(capacity, slices.DeleteFunc(jobs, func(j job) bool { return j.duration*j.demand == 0 }))
	}
}

// energy returns a lower bound on what a job uses between two times, as a multiple of an affine.
func (s *Separator) energy(j *job, from, to int64) (int64, Affine) {
	overlap := max(0, min(j.duration, to-from, j.earliest+j.duration-from, to-j.latest))
	if _, longest := s.box.Bounds(j.Duration); from <= j.earliest && j.latest+longest <= to &&
		float64(j.demand)*j.Duration.At(s.x) > float64(overlap)*j.Demand.At(s.x) {
		return j.demand, j.Duration
	}
	return overlap, j.Demand
}

// windows offers, for each of a few earliest starts, the most overloaded window from there.
func (s *Separator) windows(capacity Affine, jobs []job) {
	const mostTimes = 24
	var starts, ends []int64
	for _, j := range jobs {
		_, longest := s.box.Bounds(j.Duration)
		starts, ends = append(starts, j.earliest, j.latest), append(ends, j.latest+longest, j.earliest+j.duration)
	}
	starts, ends = spread(starts, mostTimes), spread(ends, mostTimes)
	for _, from := range starts {
		best, worst := from, 1e-3
		for _, to := range ends {
			if to <= from {
				continue
			}
			used := 0.0
			for i := range jobs {
				factor, a := s.energy(&jobs[i], from, to)
				used += float64(factor) * a.At(s.x)
			}
			if overload := used/float64(to-from) - capacity.At(s.x); overload > worst {
				best, worst = to, overload
			}
			s.Work += 12 * int64(len(jobs))
		}
		if best > from {
			s.sum.Reset().Add(from-best, capacity)
			for i := range jobs {
				s.sum.Add(s.energy(&jobs[i], from, best))
			}
			s.offerSum("energy", 0, nil)
		}
	}
}

// spread returns at most so many of the values, in order, with the least and the greatest.
func spread(values []int64, most int) []int64 {
	slices.Sort(values)
	if values = slices.Compact(values); len(values) <= most {
		return values
	}
	for i := range most {
		values[i] = values[i*(len(values)-1)/(most-1)]
	}
	return values[:most]
}

// completions offers Queyranne's inequalities ("Structure of a simple scheduling
// polyhedron", 1993), forwards and backwards in time. Tasks of total energy E that
// start no sooner than t have the mean time of that energy at t + E/2C or later.
func (s *Separator) completions(capacity int64, jobs []job) {
	const mostTimes = 8
	for _, sign := range bothSigns {
		// In these terms a job begins at begin, and no sooner than release.
		begin := func(j *job) float64 { return float64(sign)*j.Start.At(s.x) + float64(min(sign, 0)*j.duration) }
		release := func(j *job) int64 { return min(sign*j.earliest, sign*j.latest) + min(sign, 0)*j.duration }
		slices.SortStableFunc(jobs, func(a, b job) int {
			return cmp.Compare(2*begin(&a)+float64(a.duration), 2*begin(&b)+float64(b.duration))
		})
		var releases []int64
		for i := range jobs {
			releases = append(releases, release(&jobs[i]))
		}
		for _, from := range spread(releases, mostTimes) {
			energy, moment, size, worst := 0.0, 0.0, 0, 1e-2
			for i := range jobs {
				if j := &jobs[i]; release(j) >= from {
					own := float64(j.duration * j.demand)
					energy, moment = energy+own, moment+own*(2*(begin(j)-float64(from))+float64(j.duration))
					if early := energy/float64(capacity) - moment/energy; early > worst && energy < 1<<30 {
						size, worst = i+1, early
					}
				}
			}
			s.Work += 20 * int64(len(jobs))
			total := int64(0)
			s.sum.Reset()
			for i := range jobs[:size] {
				if j := &jobs[i]; release(j) >= from {
					own := j.duration * j.demand
					total += own
					s.sum.Add(-2*own*sign, j.Start).Add(-own, Constant(sign*j.duration-2*from))
				}
			}
			if total > 0 {
				s.offerSum("completion", -(total*total+capacity-1)/capacity, nil)
			}
		}
	}
}
