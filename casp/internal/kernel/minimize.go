package kernel

import "slices"

const (
	// maxMinimizeDepth bounds the recursion through reasons.
	maxMinimizeDepth = 24
	// maxMinimizeSize is the largest propagator that is asked to explain a step
	// only to shorten a nogood.
	maxMinimizeSize = 32
)

// minimize sorts the nogood in trail order and drops the entries that the
// others imply, by their reasons or because they bound the same variable.
//
// An entry may lean only on the UIP and on entries before it, so that no two
// are dropped on the strength of each other.
func (s *Solver) minimize(uip int32) {
	slices.Sort(s.nogood)
	s.newStamp()
	for _, pos := range s.nogood {
		s.levelSeen[s.trail[pos].level] = s.stamp
	}
	s.imply(uip)
	all, kept := len(s.marked), s.nogood[:0]
	for _, pos := range s.nogood {
		if c := (cause{pos, s.need[pos]}); !s.boundImplied(c) && !s.follows(c, 0) {
			kept = append(kept, pos)
		}
		s.imply(pos)
	}
	for _, pos := range s.marked[:all] {
		s.forgetImplied(pos)
	}

	s.imply(uip)
	for _, pos := range kept {
		s.imply(pos)
	}
	s.nogood = kept[:0]
	for _, pos := range kept {
		if !s.outdone(pos) {
			s.nogood = append(s.nogood, pos)
		}
	}
	for _, pos := range s.nogood {
		s.forgetImplied(pos)
	}
	s.forgetImplied(uip)
}

func (s *Solver) imply(pos int32) {
	if e := &s.trail[pos]; e.isBound {
		s.implied[e.subject] = max(s.implied[e.subject], s.need[pos])
	}
}

func (s *Solver) forgetImplied(pos int32) {
	if e := &s.trail[pos]; e.isBound {
		s.implied[e.subject] = nothingImplied
	}
}

func (s *Solver) boundImplied(c cause) bool {
	e := &s.trail[c.pos]
	return e.isBound && s.implied[e.subject] >= c.need
}

// outdone reports whether a bound in the nogood says more than the entry at pos.
func (s *Solver) outdone(pos int32) bool {
	e := &s.trail[pos]
	if e.isBound {
		return s.implied[e.subject] > s.need[pos]
	}
	l := Lit(e.subject)
	b := &s.bools[l>>1]
	return b.x < 0 && l.negated() && (s.implied[-b.x] > b.value || s.implied[-b.x^1] > -b.value)
}

// follows reports whether all causes of c are implied by the nogood.
func (s *Solver) follows(c cause, depth int) bool {
	switch why := s.trail[c.pos].reason; why.kind() {
	case byDecision:
		return false
	case byClause:
		// Most tries fail early, so a clause is read in place.
		for _, l := range s.literals(clauseRef(why.payload()))[1:] {
			b := &s.bools[l>>1]
			need := b.value
			if !l.negated() {
				need = 1 - need
			}
			if b.pos >= s.floorPos && !s.covered(cause{b.pos, need}, depth) {
				return false
			}
		}
		return true
	case byPropagator:
		if s.propagators[why.owner()].size > maxMinimizeSize {
			return false
		}
	}
	start := len(s.causes)
	s.explainEntry(c)
	ok := true
	for i, end := start, len(s.causes); ok && i < end; i++ {
		ok = s.covered(s.causes[i], depth)
	}
	s.causes = s.causes[:start]
	return ok
}

// covered reports whether the nogood implies c.
func (s *Solver) covered(c cause, depth int) bool {
	s.stats.Ticks++
	e := &s.trail[c.pos]
	switch {
	case e.isBound && s.implied[e.subject] >= c.need, int(e.level) <= s.floor:
		return true
	case e.mark != unmarked:
		return e.mark != independent && (!e.isBound || s.need[c.pos] >= c.need)
	case depth >= maxMinimizeDepth || s.levelSeen[e.level] != s.stamp:
		return false
	}
	ok := s.follows(c, depth+1)
	e.mark, s.need[c.pos] = independent, c.need
	if ok {
		e.mark = redundant
	}
	s.marked = append(s.marked, c.pos)
	return ok
}
