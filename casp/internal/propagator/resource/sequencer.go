package resource

import (
	"github.com/clingcon-go/clingcon-go/casp/internal/kernel"
	"github.com/clingcon-go/clingcon-go/casp/internal/propagator/sorted"
	"github.com/clingcon-go/clingcon-go/casp/internal/propagator/trailed"
)

// A sequencer has the rules of detectable precedences and of not-last (Vilím, Barták and
// Čepek, "Extension of O(n log n) Filtering Algorithms for the Unary Resource Constraint
// to Optional Activities", 2005). Both ask how early the jobs that must start by some
// time can all be done.
type sequencer struct {
	machine
	byLatestStart, byEarliestEnd []sorted.Entry
	placements                   trailed.Stack[placement]
}

// deepestSequencing admits the root, and one supposition such as a bound on the cost.
// Below that, the literals for pairs and what is learned of them do as much for less.
const deepestSequencing = 1

// A placement is a step that relates a job to the others that must start by a time.
type placement struct {
	verdict verdict
	job     int32
	by      int64
}

type verdict uint8

const (
	// The job cannot end by that time, so it follows them all,
	follows verdict = iota
	// or is absent if it would then be late.
	absent
	// They cannot all be done before it starts, so it ends by that time.
	notLast
)

// Propagate implements kernel.Propagator.
func (p *sequencer) Propagate() bool {
	s := p.s
	if s.Level() > deepestSequencing || p.rests() {
		return true
	}
	s.Spend(int64(len(p.jobs) * 4 * p.tree.depth()))
	p.sortByRelease()
	p.sortBy(p.byLatestStart, func(j *job) int64 { return s.Upper(j.start) })
	p.sortBy(p.byEarliestEnd, func(j *job) int64 { return s.Lower(j.end) })
	p.sortBy(p.byDeadline, func(j *job) int64 { return s.Upper(j.end) })
	return p.sweep(p.byEarliestEnd, p.follow) && p.sweep(p.byDeadline, p.forbidLast)
}

// sweep calls a rule for each job, while the tree has the present ones that must start
// before that job's time in an order. The last of those must start by the time it passes.
func (p *sequencer) sweep(order []sorted.Entry, rule func(job int32, by int64) bool) bool {
	s, waiting := p.s, p.byLatestStart
	p.tree.clear()
	latest := [2]sorted.Entry{{Index: noJob}, {Index: noJob}}
	for _, own := range order {
		for ; len(waiting) > 0 && waiting[0].Value < own.Value; waiting = waiting[1:] {
			if i := waiting[0].Index; s.IsTrue(p.jobs[i].present) {
				p.tree.set(p.leaf[i], whiteNode(p.byRelease[p.leaf[i]].Value, s.Lower(p.jobs[i].size)))
				latest[0], latest[1] = waiting[0], latest[0]
			}
		}
		last := latest[0]
		if last.Index == own.Index {
			last = latest[1]
		}
		if last.Index != noJob && !rule(own.Index, last.Value) {
			return false
		}
	}
	return true
}

func (p *sequencer) follow(i int32, by int64) bool {
	s, j := p.s, &p.jobs[i]
	if p.tree.end() <= s.Lower(j.start) {
		return true
	}
	switch done := p.tree.endWithout(p.leaf[i]); {
	case s.IsTrue(j.present) && done > s.Lower(j.start):
		return s.SetLower(j.start, done, p.reason(follows, i, by))
	case s.IsOpen(j.present) && done > s.Upper(j.start):
		return s.SetTrue(j.present.Not(), p.reason(absent, i, by))
	}
	return true
}

func (p *sequencer) forbidLast(i int32, by int64) bool {
	s, j := p.s, &p.jobs[i]
	if latest := s.Upper(j.start); p.tree.end() <= latest || !s.IsTrue(j.present) || p.tree.endWithout(p.leaf[i]) <= latest {
		return true
	}
	return s.SetUpper(j.end, by, p.reason(notLast, i, by))
}

func (p *sequencer) reason(v verdict, job int32, by int64) kernel.Reason {
	return p.s.Lazy(p.placements.Push(placement{v, job, by}))
}

// Explain implements kernel.Explainer. Only a step that a conflict needs counts as a success.
func (p *sequencer) Explain(s kernel.Explanation, payload int32) {
	p.pace.Reward()
	step := p.placements.At(payload)
	own, by := &p.jobs[step.job], step.by
	done := s.UpperThen(own.start) + 1
	switch step.verdict {
	case follows:
		done, by = s.Needed(own.start), s.LowerThen(own.end)-1
		s.BecauseLower(own.end, by+1)
		s.Because(own.present)
	case absent:
		by = s.LowerThen(own.end) - 1
		s.BecauseLower(own.end, by+1)
		s.BecauseUpper(own.start, done-1)
	case notLast:
		by = -s.Needed(own.end.Neg())
		s.BecauseUpper(own.start, done-1)
		s.Because(own.present)
	}
	p.findOthers(s, step.job, func(j *job) bool { return s.UpperThen(j.start) <= by })
	taken, work := 1, p.others[0].work
	for ; p.others[taken-1].release+work < done; taken++ {
		work += p.others[taken].work
	}
	for _, j := range p.others[:taken] {
		s.BecauseLower(j.start, done-work)
		s.BecauseUpper(j.start, by)
		s.BecauseLower(j.size, j.work)
		s.Because(j.present)
	}
}
