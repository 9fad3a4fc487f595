package kernel

// longNogood is the size from which a nogood is shrunk. That makes it cheaper to
// keep but weaker, as the entry that stays says more than those that go.
const longNogood = 100

// shrink tries to replace the entries that the nogood has on one level by a single
// one that implies them, given its lower levels (Fleury and Biere, "Efficient
// All-UIP Learned Clause Minimization", 2021).
func (s *Solver) shrink(entries []int32) (uip int32, ok bool) {
	for _, pos := range entries {
		s.open.add(pos)
		s.demand[pos] = s.need[pos]
	}
	// Thousands of entries that one long sum implied would each have it explained.
	const mostTicks = 100_000
	end := s.stats.Ticks + mostTicks
	s.tried, ok = s.tried[:0], true
	pos := entries[len(entries)-1]
	for open := len(entries); open > 0; open-- {
		pos = s.open.takeLast(pos)
		if !ok {
			continue // only to empty the set
		}
		c := cause{pos, s.demand[pos]}
		if s.tried = append(s.tried, c); open > 1 {
			var added int
			added, ok = s.openCauses(c)
			open, ok = open+added, ok && s.stats.Ticks < end
		}
	}
	if !ok {
		return 0, false
	}
	for _, c := range s.tried {
		if s.marks[c.pos] == unmarked {
			s.marked = append(s.marked, c.pos)
		}
		s.marks[c.pos], s.need[c.pos] = redundant, c.need
	}
	s.levelFirst[s.trail[pos].level] = pos
	return pos, true
}

// openCauses adds to the open set the causes of c on its own level, and counts the
// new ones. It fails unless the nogood implies the others.
func (s *Solver) openCauses(c cause) (added int, ok bool) {
	e := &s.trail[c.pos]
	if why := e.reason; why == decision || why.kind() == byPropagator && s.propagators[why.owner()].size > maxMinimizeSize {
		return 0, false
	}
	first, start := int32(s.levels[e.level-1].trail), len(s.causes)
	s.explainEntry(c)
	s.stats.Ticks += int64(len(s.causes)-start) + 2
	ok = true
	for i, end := start, len(s.causes); ok && i < end; i++ {
		switch c := s.causes[i]; {
		case c.pos < first:
			ok = s.covered(c, 0)
		case s.open.has(c.pos):
			s.demand[c.pos] = max(s.demand[c.pos], c.need)
		default:
			s.open.add(c.pos)
			s.demand[c.pos] = c.need
			added++
		}
	}
	s.causes = s.causes[:start]
	return added, ok
}
