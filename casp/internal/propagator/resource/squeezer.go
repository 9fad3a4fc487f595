package resource

import (
	"slices"

	"github.com/clingcon-go/clingcon-go/casp/internal/kernel"
	"github.com/clingcon-go/clingcon-go/casp/internal/propagator/sorted"
)

// A squeezer is time-table edge finding: it counts the energy that tasks must
// spend within a window, compulsory parts included, and moves a task out of a
// window that has too little left for it (Schutt, Feydy and Stuckey, "Explaining
// Time-Table-Edge-Finding Propagation", 2013). It takes each task at its least
// duration and demand, and has a twin for which time runs backwards.
type squeezer struct {
	s         *kernel.Pruner
	tasks     []Task
	capacity  kernel.View
	backwards bool

	byStart, byEnd []sorted.Entry
	// loads has the tasks as they stood when the run began, and open those that are not fixed, by release.
	loads, open []load
	pruned      bool
}

type load struct {
	task                 int32
	release, latestStart int64
	duration, demand     int64
	// afterward is the energy of all compulsory parts from its release on.
	afterward int64
}

func (l *load) deadline() int64 { return l.latestStart + l.duration }

// within returns how long it is sure to run between two times.
func (l *load) within(from, to int64) int64 {
	return max(0, min(to-from, l.duration, l.release+l.duration-from, to-l.latestStart))
}

// compulsoryAfter returns the length of its compulsory part from a time on.
func (l *load) compulsoryAfter(time int64) int64 {
	return max(0, l.release+l.duration-max(time, l.latestStart))
}

func newSqueezer(s *kernel.Poster, tasks []Task, capacity kernel.View, backwards bool) squeezer {
	n := len(tasks)
	return squeezer{
		s: &s.Pruner, tasks: tasks, capacity: capacity, backwards: backwards,
		byStart: sorted.New(n), byEnd: sorted.New(n), loads: make([]load, n),
	}
}

func (p *squeezer) start(l *load) kernel.View {
	if x := p.tasks[l.task].Start; p.backwards {
		return x.Neg().Plus(-l.duration)
	}
	return p.tasks[l.task].Start
}

// run reports whether it made a step, and is not ok on a conflict.
func (p *squeezer) run() (pruned, ok bool) {
	s := p.s
	p.pruned = false
	p.survey()
	s.Spend(int64(len(p.tasks)*(4+len(p.open)/2) + len(p.open)*len(p.open)))
	last := int64(never)
	for _, end := range p.byEnd {
		if l := &p.loads[end.Index]; end.Value > last && l.isOpen() {
			if last = end.Value; !p.squeeze(last) {
				return true, false
			}
		}
	}
	return p.pruned, true
}

func (l *load) isOpen() bool { return l.release < l.latestStart && l.duration > 0 && l.demand > 0 }

func (p *squeezer) survey() {
	s := p.s
	for i, t := range p.tasks {
		l := &p.loads[i]
		*l = load{task: int32(i), duration: s.Lower(t.Duration), demand: s.Lower(t.Demand)}
		x := p.start(l)
		l.release, l.latestStart = s.Lower(x), s.Upper(x)
	}
	for i := range p.loads {
		p.byStart[i].Value, p.byEnd[i].Value = p.loads[p.byStart[i].Index].release, p.loads[p.byEnd[i].Index].deadline()
	}
	sorted.Restore(p.byStart)
	sorted.Restore(p.byEnd)
	p.open = p.open[:0]
	for _, e := range p.byStart {
		if l := p.loads[e.Index]; l.isOpen() {
			l.afterward = p.compulsoryAfter(l.release)
			p.open = append(p.open, l)
		}
	}
}

func (p *squeezer) compulsoryAfter(time int64) (energy int64) {
	for i := range p.loads {
		energy += p.loads[i].demand * p.loads[i].compulsoryAfter(time)
	}
	return energy
}

// squeeze looks at the windows that end at a time.
func (p *squeezer) squeeze(to int64) bool {
	capacity := p.s.Upper(p.capacity)
	// used starts with minus the compulsory energy beyond the window.
	used := -p.compulsoryAfter(to)
	var greedy *load
	var appetite int64
	for i := range slices.Backward(p.open) {
		l := &p.open[i]
		if l.release >= to {
			continue
		}
		sure := l.within(l.release, to)
		used += l.demand * (min(l.duration, max(0, to-l.latestStart)) - l.compulsoryAfter(l.release) + l.compulsoryAfter(to))
		if more := l.demand * (min(l.duration, to-l.release) - sure); more > appetite {
			greedy, appetite = l, more
		}
		switch left := capacity*(to-l.release) - used - l.afterward; {
		case left < 0:
			p.becauseSpent(nil, l.release, to, 0)
			return p.s.Fail()
		case left < appetite:
			if !p.push(greedy, l.release, to, greedy.within(l.release, to)+left/greedy.demand+1) {
				return false
			}
		}
	}
	return true
}

// push moves a task so that it runs for less than a length within a window.
func (p *squeezer) push(l *load, from, to, length int64) bool {
	s, x := p.s, p.start(l)
	if to-length < s.Lower(x) {
		return true
	}
	p.becauseSpent(l, from, to, length*l.demand)
	s.BecauseLower(x, from+length-l.duration)
	p.becauseSize(l)
	return s.SetLower(x, to-length+1, s.Stored())
}

// becauseSpent gives the causes for which the tasks but one leave a window less than some energy.
func (p *squeezer) becauseSpent(except *load, from, to, energy int64) {
	s := p.s
	p.pruned = true
	s.Spend(int64(4 * len(p.loads)))
	counts := func(l *load) bool { return except == nil || l.task != except.task }
	spare := energy - s.Upper(p.capacity)*(to-from) - 1
	for i := range p.loads {
		if l := &p.loads[i]; counts(l) {
			spare += l.demand * l.within(from, to)
		}
	}
	for i := range slices.Backward(p.loads) {
		l := &p.loads[i]
		length := l.within(from, to)
		if !counts(l) || length == 0 || l.demand == 0 {
			continue
		}
		if length*l.demand <= spare {
			spare -= length * l.demand
			continue
		}
		s.BecauseLower(p.start(l), from+length-l.duration)
		s.BecauseUpper(p.start(l), to-length)
		p.becauseSize(l)
	}
	s.BecauseUpper(p.capacity, s.Upper(p.capacity))
}

func (p *squeezer) becauseSize(l *load) {
	p.s.BecauseLower(p.tasks[l.task].Duration, l.duration)
	p.s.BecauseLower(p.tasks[l.task].Demand, l.demand)
}
