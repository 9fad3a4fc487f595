package resource

import (
	"cmp"
	"slices"

	"github.com/clingcon-go/clingcon-go/casp/internal/kernel"
	"github.com/clingcon-go/clingcon-go/casp/internal/propagator/sorted"
	"github.com/clingcon-go/clingcon-go/casp/internal/propagator/trailed"
	"github.com/clingcon-go/clingcon-go/casp/internal/share"
	"github.com/clingcon-go/clingcon-go/internal/exact"
)

// A machine is what the rules for jobs that run one at a time have in common. Each
// rule speaks of one side of time, and has a twin for which time runs backwards.
type machine struct {
	s                     *kernel.Pruner
	jobs                  []job
	byRelease, byDeadline []sorted.Entry
	// leaf has each job's place in byRelease, and so in the tree.
	leaf     []int32
	tree     thetaTree
	others   []pastJob
	pace     share.Pace
	rootOnly bool
}

type job struct {
	start, size, end kernel.View
	present          kernel.Lit
}

// A pastJob is a job as it was before a step.
type pastJob struct {
	*job
	release, work int64
}

// Machine adds to what keeps each pair of boxes of one axis apart the rules that see more.
func (r *Set) Machine(s *kernel.Poster, boxes []Box) {
	var forward, backward []job
	var work int64
	for _, b := range boxes {
		e := b.along(0)
		if s.IsFalse(b.Present) || s.Lower(e.size) < 0 || s.Lower(e.start) < -moderate || e.latestEnd(s) > moderate {
			continue
		}
		end, _ := r.end(s, e)
		forward = append(forward, job{e.start, e.size, end, b.Present})
		backward = append(backward, job{end.Neg(), e.size, e.start.Neg(), b.Present})
		work = exact.SaturatingAdd(work, s.Upper(e.size))
	}
	n := len(forward)
	if n < 3 || work > moderate {
		return
	}
	for _, jobs := range [][]job{forward, backward} {
		fresh := func() machine {
			return machine{
				s: &s.Pruner, jobs: jobs, byRelease: sorted.New(n), byDeadline: sorted.New(n),
				leaf: make([]int32, n), tree: newThetaTree(n), rootOnly: n > r.Policy.Boxes,
			}
		}
		watchJobs(s, jobs, &edgeFinder{fresh(), trailed.NewStack[edge](s)})
		watchJobs(s, jobs, &sequencer{fresh(), sorted.New(n), sorted.New(n), trailed.NewStack[placement](s)})
	}
}

func watchJobs(s *kernel.Poster, jobs []job, p kernel.Propagator) {
	id := s.Register(p, kernel.Costly, 0)
	for _, j := range jobs {
		s.OnLower(j.start, id)
		s.OnLower(j.size, id)
		s.OnUpper(j.end, id)
		s.OnTrue(j.present, id)
	}
}

func (m *machine) rests() bool { return m.s.Level() > 0 && (m.rootOnly || m.pace.Rests()) }

func (m *machine) sortBy(order []sorted.Entry, time func(*job) int64) {
	for i := range order {
		order[i].Value = time(&m.jobs[order[i].Index])
	}
	sorted.Restore(order)
}

func (m *machine) sortByRelease() {
	m.sortBy(m.byRelease, func(j *job) int64 { return m.s.Lower(j.start) })
	for i, release := range m.byRelease {
		m.leaf[release.Index] = int32(i)
	}
}

// findOthers lists the jobs but one that were present and that count, the latest first.
func (m *machine) findOthers(s kernel.Explanation, except int32, counts func(*job) bool) {
	s.Spend(int64(4 * len(m.jobs)))
	m.others = m.others[:0]
	for i := range m.jobs {
		if j := &m.jobs[i]; int32(i) != except && s.WasTrue(j.present) && counts(j) {
			m.others = append(m.others, pastJob{j, s.LowerThen(j.start), s.LowerThen(j.size)})
		}
	}
	slices.SortFunc(m.others, func(a, b pastJob) int { return cmp.Compare(b.release, a.release) })
}
