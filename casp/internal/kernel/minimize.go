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
	s.open.sort(s.nogood, uip)
	s.newStamp()
	for _, pos := range slices.Backward(s.nogood) {
		level := s.trail[pos].level
		s.levelSeen[level], s.levelFirst[level] = s.stamp, pos
	}
	s.imply(uip)
	kept := s.nogood[:0]
	for rest := s.nogood; len(rest) > 0; {
		size := 1
		for size < len(rest) && s.trail[rest[size]].level == s.trail[rest[0]].level {
			size++
		}
		kept, rest = s.minimizeLevel(kept, rest[:size]), rest[size:]
	}
	for _, pos := range s.marked {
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

// minimizeLevel appends to kept what has to stay of the entries of one level.
func (s *Solver) minimizeLevel(kept, entries []int32) []int32 {
	if len(entries) > 1 && len(s.nogood) >= longNogood {
		if pos, ok := s.shrink(entries); ok {
			return s.keepUnlessImplied(kept, pos)
		}
	}
	for _, pos := range entries {
		kept = s.keepUnlessImplied(kept, pos)
	}
	return kept
}

func (s *Solver) keepUnlessImplied(kept []int32, pos int32) []int32 {
	if c := (cause{pos, s.need[pos]}); !s.boundImplied(c) && !s.follows(c, 0) {
		kept = append(kept, pos)
	}
	s.imply(pos)
	return kept
}

func (s *Solver) imply(pos int32) {
	if e := &s.trail[pos]; e.isBound() {
		s.implied[e.variable()] = max(s.implied[e.variable()], s.need[pos])
	}
}

func (s *Solver) forgetImplied(pos int32) {
	if e := &s.trail[pos]; e.isBound() {
		s.implied[e.variable()] = nothingImplied
	}
}

func (s *Solver) boundImplied(c cause) bool {
	e := &s.trail[c.pos]
	return e.isBound() && s.implied[e.variable()] >= c.need
}

// outdone reports whether a bound in the nogood says more than the entry at pos.
func (s *Solver) outdone(pos int32) bool {
	e := &s.trail[pos]
	if e.isBound() {
		return s.implied[e.variable()] > s.need[pos]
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
	case byLiterals:
		return s.covered(s.causeOf(Lit(why.payload())), depth) && s.covered(s.causeOf(Lit(why.owner())), depth)
	case byClause:
		// Most tries fail early, so a clause is read in place.
		for _, l := range s.literals(clauseRef(why.payload()))[1:] {
			if !s.covered(s.causeOf(l.Not()), depth) {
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
	if c.pos < s.floorPos {
		return true
	}
	s.stats.Ticks++
	e := &s.trail[c.pos]
	switch mark := s.marks[c.pos]; {
	case e.isBound() && s.implied[e.variable()] >= c.need, int(e.level) <= s.floor:
		return true
	case mark != unmarked:
		return mark != independent && (!e.isBound() || s.need[c.pos] >= c.need)
	case depth >= maxMinimizeDepth || s.levelSeen[e.level] != s.stamp || c.pos < s.levelFirst[e.level]:
		return false
	}
	ok := s.follows(c, depth+1)
	s.marks[c.pos], s.need[c.pos] = independent, c.need
	if ok {
		s.marks[c.pos] = redundant
	}
	s.marked = append(s.marked, c.pos)
	return ok
}
