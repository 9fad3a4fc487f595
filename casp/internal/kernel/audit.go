package kernel

import (
	"fmt"
	"slices"
)

type audit struct{ solutions []Snapshot }

// Audit makes the solver explain every step as it is made, and panic if that
// explanation, a conflict or a learned nogood cuts off one of the solutions.
// Given all solutions of a constraint, this checks explanations against its
// definition. It is for tests, and void under a bound on the objective
// that one of the solutions violates.
func (s *Solver) Audit(solutions []Snapshot) { s.audit = &audit{solutions} }

func (s *Solver) auditSteps(from int, ok bool) {
	if len(s.levels) == 0 {
		from = 0
	}
	for pos := int32(from); int(pos) < len(s.trail); pos++ {
		e := s.trail[pos]
		if e.reason == decision {
			continue
		}
		step := s.factAt(pos)
		s.auditStep(pos, step)
		if e.isBound() && step.bound > s.moves[pos].old+1 {
			s.auditStep(pos, Fact{x: step.x, bound: s.moves[pos].old + 1})
		}
	}
	if !ok && len(s.levels) > 0 {
		s.auditFacts("a conflict", s.factsOf(s.conflict))
	}
}

func (s *Solver) auditStep(pos int32, step Fact) {
	s.explainEntry(cause{pos, step.bound})
	causes := s.causes[s.pending:]
	s.causes = s.causes[:s.pending]
	author := fmt.Sprintf("a reason of kind %d", s.trail[pos].reason.kind())
	if why := s.trail[pos].reason; why.kind() == byPropagator {
		author = fmt.Sprintf("a reason from %T", s.propagators[why.owner()].Propagator)
	}
	if slices.ContainsFunc(causes, func(c cause) bool { return c.pos >= pos }) {
		panic("kernel: " + author + " has a cause that came after its step")
	}
	s.auditFacts(author, append(s.factsOf(causes), step.Not()))
}

func (s *Solver) auditNogood(lits []Lit) {
	facts := make([]Fact, len(lits))
	for i, l := range lits {
		facts[i] = s.FactOf(l.Not())
	}
	s.auditFacts("a learned nogood", facts)
}

func (s *Solver) factsOf(causes []cause) []Fact {
	facts := make([]Fact, len(causes))
	for i, c := range causes {
		facts[i] = s.factOfCause(c)
	}
	return facts
}

func (s *Solver) auditFacts(what string, nogood []Fact) {
	for _, solution := range s.audit.solutions {
		if s.admits(solution) && !slices.ContainsFunc(nogood, func(f Fact) bool { return !s.holdsIn(solution, f) }) {
			panic(fmt.Sprintf("kernel: %s forbids %+v, which cuts off the solution %+v", what, nogood, solution))
		}
	}
}

// admits reports whether snap has all that reasons take for granted: the
// supposed differences, and what was supposed below a confinement.
func (s *Solver) admits(snap Snapshot) bool {
	for _, a := range s.arcs[len(s.arcs)-s.supposed:] {
		if max(a.from, a.to).Index() >= len(snap.ints) || snap.Value(a.from.View())+a.offset > snap.Value(a.to.View()) {
			return false
		}
	}
	for pos := range s.floorPos {
		if s.trail[pos].reason == decision && !s.holdsIn(snap, s.factAt(pos)) {
			return false
		}
	}
	return true
}

// holdsIn reports whether f is true in snap; it is not if snap lacks its variable.
func (s *Solver) holdsIn(snap Snapshot, f Fact) bool {
	if f.x != 0 {
		return f.x.Index() < len(snap.ints) && snap.Value(f.x.View()) >= f.bound
	}
	if b := s.bools[f.lit>>1]; b.x < 0 {
		return (-b.x).Index() < len(snap.ints) && (snap.Value((-b.x).View()) == b.value) != f.lit.negated()
	}
	return f.lit.Index() < len(snap.bools) && snap.IsTrue(f.lit)
}
