package resource

import (
	"math"
	"slices"

	"github.com/clingcon-go/clingcon-go/casp/internal/kernel"
	"github.com/clingcon-go/clingcon-go/casp/internal/propagator/trailed"
)

// An edgeFinder starts a job after a set of others if they cannot all be done
// by the set's deadline (Vilím, "Global Constraints in Scheduling", 2007).
type edgeFinder struct {
	machine
	edges trailed.Stack[edge]
}

// An edge is the step that put a job after those due by a deadline. With no
// job, those overload the resource.
type edge struct {
	job      int32
	deadline int64
}

const noJob = -1

// Propagate implements kernel.Propagator.
func (p *edgeFinder) Propagate() bool {
	s := p.s
	if p.rests() {
		return true
	}
	s.Spend(int64(len(p.jobs) * 4 * p.tree.depth()))
	p.plant()
	for _, last := range slices.Backward(p.byDeadline) {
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
			if i := p.byRelease[leaf].Index; p.tree.end() > s.Lower(p.jobs[i].start) {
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
	p.sortByRelease()
	p.sortBy(p.byDeadline, func(j *job) int64 { return s.Upper(j.end) })
	leaves := p.tree.leaves()
	for i, release := range p.byRelease {
		leaves[i] = emptyNode
		if j := &p.jobs[release.Index]; s.IsTrue(j.present) {
			leaves[i] = whiteNode(release.Value, s.Lower(j.size))
		}
	}
	p.tree.build()
}

// Explain implements kernel.Explainer. Of the jobs that were due, it takes the
// latest to be released until they reach the needed bound, and then until there
// is no time left for the job that was moved.
func (p *edgeFinder) Explain(s kernel.Explanation, payload int32) {
	step := p.edges.At(payload)
	p.findOthers(s, step.job, func(j *job) bool { return s.UpperThen(j.end) <= step.deadline })
	needed, from, work := int64(math.MinInt64), int64(math.MaxInt64), int64(0)
	if step.job != noJob {
		moved := &p.jobs[step.job]
		needed, from, work = s.Needed(moved.start), s.LowerThen(moved.start), s.LowerThen(moved.size)
		s.BecauseLower(moved.size, work)
	}
	taken, ownWork := 0, work
	take := func() {
		from, work = min(from, p.others[taken].release), work+p.others[taken].work
		taken++
	}
	for take(); p.others[taken-1].release+work-ownWork < needed; {
		take()
	}
	reaching, reachingWork := taken, work-ownWork
	for from+work <= step.deadline {
		take()
	}
	if step.job != noJob {
		s.BecauseLower(p.jobs[step.job].start, from)
	}
	for i, j := range p.others[:taken] {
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
