package resource

import "github.com/clingcon-go/clingcon-go/casp/internal/kernel"

type inferenceKind uint8

// Each leap is its push plus leapLater.
const (
	pushLater inferenceKind = iota
	pushEarlier
	leapLater
	leapEarlier
	raiseCapacity
	lowerDemand
	lowerDuration
)

// An inference is what a timetable keeps of a step to explain it.
type inference struct {
	kind inferenceKind
	task int32
	// time is where the profile was too high; for a push, where that began.
	time int64
}

// A culprit is a task, and the duration and demand that it was sure to have.
type culprit struct {
	task             *task
	duration, demand int64
}

func (p *timetable) reason(step inference) kernel.Reason { return p.s.Lazy(p.inferences.Push(step)) }

// Explain implements kernel.Explainer. It speaks of as few points in time as
// it can, which gives the weakest bounds (Schutt, Feydy, Stuckey and Wallace,
// "Explaining the cumulative propagator", 2011).
func (p *timetable) Explain(s kernel.Explanation, payload int32) {
	step := p.inferences.At(payload)
	s.Spend(int64(len(p.tasks)))
	if step.kind == raiseCapacity {
		p.becauseLoad(s, nil, step.time, step.time, s.Needed(p.capacity)-1)
		return
	}
	t := &p.tasks[step.task]
	duration, demand := s.LowerThen(t.Duration), s.LowerThen(t.Demand)
	first, last := step.time, step.time
	switch step.kind {
	case leapLater, leapEarlier:
		p.explainLeap(s, t, step.kind-leapLater)
		return
	case lowerDemand:
		demand = 1 - s.Needed(t.Demand.Neg())
		p.becauseRuns(s, t, duration, first, last)
	case lowerDuration:
		tooLong := 1 - s.Needed(t.Duration.Neg())
		s.BecauseUpper(t.Start, first)
		s.BecauseLower(t.Start, last+1-tooLong)
		s.BecauseLower(t.Demand, demand)
	default:
		lead := t.lead(step.kind, duration)
		last = max(s.Needed(lead)-1, step.time)
		first = min(last, s.LowerThen(lead)+duration-1)
		s.BecauseLower(lead, first+1-duration)
		s.BecauseLower(t.Duration, duration)
		s.BecauseLower(t.Demand, demand)
		if step.kind == pushEarlier {
			first, last = -last, -first
		}
	}
	load := p.becauseLoad(s, t, first, last, s.UpperThen(p.capacity)-demand)
	s.BecauseUpper(p.capacity, load+demand-1)
}

// becauseRuns gives the causes for which t runs all through first..last.
func (p *timetable) becauseRuns(s kernel.Explanation, t *task, duration, first, last int64) {
	s.BecauseUpper(t.Start, first)
	s.BecauseLower(t.Start, last+1-duration)
	s.BecauseLower(t.Duration, duration)
}

// becauseLoad names tasks other than except that ran all through first..last and
// used more than limit, and returns how much.
func (p *timetable) becauseLoad(s kernel.Explanation, except *task, first, last, limit int64) (load int64) {
	given := func(x kernel.View) int64 { return x.At(s.GivenLow(x.Var)) }
	p.culprits = p.culprits[:0]
	for i := range p.tasks {
		// Parts only grow while the step stands, so the present one is a filter.
		t := &p.tasks[i]
		if t.part.from > first || t.part.to <= last || t == except || s.UpperThen(t.Start) > first {
			continue
		}
		switch c := (culprit{t, s.LowerThen(t.Duration), s.LowerThen(t.Demand)}); {
		case s.LowerThen(t.Start)+c.duration <= last || c.demand == 0:
		case -given(t.Start.Neg()) <= first && given(t.Start)+given(t.Duration) > last && given(t.Demand) == c.demand:
			load += c.demand
		default:
			p.culprits = append(p.culprits, c)
		}
	}
	for _, c := range p.culprits {
		if load > limit {
			break
		}
		load += c.demand
		p.becauseRuns(s, c.task, c.duration, first, last)
		s.BecauseLower(c.task.Demand, c.demand)
	}
	return load
}

// explainLeap names all of the profile that the task leapt over.
func (p *timetable) explainLeap(s kernel.Explanation, leaper *task, kind inferenceKind) {
	duration := s.LowerThen(leaper.Duration)
	lead := leaper.lead(kind, duration)
	first, last := s.LowerThen(lead), s.Needed(lead)+duration-2
	s.BecauseLower(lead, first)
	s.BecauseLower(leaper.Duration, duration)
	s.BecauseLower(leaper.Demand, s.LowerThen(leaper.Demand))
	s.BecauseUpper(p.capacity, s.UpperThen(p.capacity))
	if kind == pushEarlier {
		first, last = -last, -first
	}
	for i := range p.tasks {
		t := &p.tasks[i]
		if t.part.from > last || t.part.to <= first || t == leaper {
			continue
		}
		duration := s.LowerThen(t.Duration)
		if from, to := max(first, s.UpperThen(t.Start)), min(last, s.LowerThen(t.Start)+duration-1); from <= to {
			p.becauseRuns(s, t, duration, from, to)
			s.BecauseLower(t.Demand, s.LowerThen(t.Demand))
		}
	}
}
