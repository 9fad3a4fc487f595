package resource

import (
	"cmp"
	"math"
	"slices"

	"github.com/clingcon-go/clingcon-go/casp/internal/kernel"
	"github.com/clingcon-go/clingcon-go/casp/internal/propagator/pace"
	"github.com/clingcon-go/clingcon-go/casp/internal/propagator/sorted"
	"github.com/clingcon-go/clingcon-go/casp/internal/propagator/trailed"
	"github.com/clingcon-go/clingcon-go/internal/exact"
)

// An edgeFinder starts a job after a set of others if they cannot all be done
// by the set's deadline (Vilím, "Global Constraints in Scheduling", 2007).
// Deadlines are the job of a twin, for which time runs backwards.
type edgeFinder struct {
	s              *kernel.Pruner
	jobs           []job
	byStart, byEnd []sorted.Entry
	// leaf has each job's place in byStart, and so in the tree.
	leaf     []int32
	tree     thetaTree
	edges    trailed.Stack[edge]
	due      []dueJob
	pace     pace.Pace
	rootOnly bool
}

type job struct {
	start, size, end kernel.View
	present          kernel.Lit
}

// An edge is the step that put a job after those due by a deadline. With no
// job, those overload the resource.
type edge struct {
	job      int32
	deadline int64
}

const noJob = -1

type dueJob struct {
	*job
	release, work int64
}

func (r *Set) postEdgeFinder(s *kernel.Poster, boxes []Box) {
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
		p := &edgeFinder{
			s: &s.Pruner, jobs: jobs, byStart: sorted.New(n), byEnd: sorted.New(n),
			leaf: make([]int32, n), tree: newThetaTree(n), edges: trailed.NewStack[edge](s), rootOnly: n > r.Policy.Boxes,
		}
		id := s.Register(p, kernel.Costly, 0)
		for _, j := range jobs {
			s.OnLower(j.start, id)
			s.OnLower(j.size, id)
			s.OnUpper(j.end, id)
			s.OnTrue(j.present, id)
		}
	}
}

// Propagate implements kernel.Propagator.
func (p *edgeFinder) Propagate() bool {
	s := p.s
	if s.Level() > 0 && (p.rootOnly || p.pace.Rests()) {
		return true
	}
	s.Spend(int64(len(p.jobs) * 4 * p.tree.depth()))
	p.plant()
	for _, last := range slices.Backward(p.byEnd) {
		if !p.tree.has(p.leaf[last.Index]) {
			continue
		}
		deadline := last.Value
		if p.tree.end() > deadline {
			p.pace.Reward()
			return s.SetTrue(kernel.False, s.Lazy(p.edges.Push(edge{noJob, deadline})))
		}
		for p.tree.endWithGray() > deadline {
			leaf := p.tree.culprit()
			if i := p.byStart[leaf].Index; p.tree.end() > s.Lower(p.jobs[i].start) {
				p.pace.Reward()
				if !s.SetLower(p.jobs[i].start, p.tree.end(), s.Lazy(p.edges.Push(edge{i, deadline}))) {
					return false
				}
			}
			p.tree.remove(leaf)
		}
		p.tree.turnGray(p.leaf[last.Index])
	}
	return true
}

// plant fills the tree with the present jobs.
func (p *edgeFinder) plant() {
	s := p.s
	for i := range p.jobs {
		p.byStart[i].Value = s.Lower(p.jobs[p.byStart[i].Index].start)
		p.byEnd[i].Value = s.Upper(p.jobs[p.byEnd[i].Index].end)
	}
	sorted.Restore(p.byStart)
	sorted.Restore(p.byEnd)
	leaves := p.tree.leaves()
	for i, start := range p.byStart {
		p.leaf[start.Index], leaves[i] = int32(i), emptyNode
		if j := &p.jobs[start.Index]; s.IsTrue(j.present) {
			leaves[i] = whiteNode(start.Value, s.Lower(j.size))
		}
	}
	p.tree.build()
}

// Explain implements kernel.Explainer. Of the jobs that were due, it takes the
// latest to be released until they reach the needed bound, and then until there
// is no time left for the job that was moved.
func (p *edgeFinder) Explain(s kernel.Explanation, payload int32) {
	step := p.edges.At(payload)
	p.findDue(s, step)
	needed, from, work := int64(math.MinInt64), int64(math.MaxInt64), int64(0)
	if step.job != noJob {
		moved := &p.jobs[step.job]
		needed, from, work = s.Needed(moved.start), s.LowerThen(moved.start), s.LowerThen(moved.size)
		s.BecauseLower(moved.size, work)
	}
	taken, ownWork := 0, work
	take := func() {
		from, work = min(from, p.due[taken].release), work+p.due[taken].work
		taken++
	}
	for take(); p.due[taken-1].release+work-ownWork < needed; {
		take()
	}
	reaching, reachingWork := taken, work-ownWork
	for from+work <= step.deadline {
		take()
	}
	if step.job != noJob {
		s.BecauseLower(p.jobs[step.job].start, from)
	}
	for i, j := range p.due[:taken] {
		if i < reaching && step.job != noJob {
			s.BecauseLower(j.start, max(from, needed-reachingWork))
		} else {
			s.BecauseLower(j.start, from)
		}
		s.BecauseLower(j.size, j.work)
		s.BecauseUpper(j.end, from+work-1)
		s.Because(j.present)
	}
	if step.job != noJob {
		s.Because(p.jobs[step.job].present)
	}
}

// findDue lists the other jobs that were due by the deadline, the latest first.
func (p *edgeFinder) findDue(s kernel.Explanation, step edge) {
	s.Spend(int64(4 * len(p.jobs)))
	p.due = p.due[:0]
	for i := range p.jobs {
		if j := &p.jobs[i]; int32(i) != step.job && s.WasTrue(j.present) && s.UpperThen(j.end) <= step.deadline {
			p.due = append(p.due, dueJob{j, s.LowerThen(j.start), s.LowerThen(j.size)})
		}
	}
	slices.SortFunc(p.due, func(a, b dueJob) int { return cmp.Compare(b.release, a.release) })
}
