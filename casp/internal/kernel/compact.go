package kernel

import "slices"

// compact closes the gaps in the arena from an offset on. It drops deleted
// clauses and those that the root satisfies, and literals that the root
// falsifies. It touches only the watch lists of the clauses that it moves.
func (s *Solver) compact(from clauseRef) {
	if int(from) >= len(s.arena) {
		return
	}
	s.stats.Ticks += int64(len(s.arena) - int(from))
	s.unwatchFrom(from)

	// A reason finds its moved clause by a back link in the cursor word.
	for i := range s.trail {
		if why := s.trail[i].reason; why.kind() == byClause && clauseRef(why.payload()) >= from {
			s.arena[why.payload()+cursorWord] = ^Lit(i)
		}
	}
	if s.firstLearned >= from {
		s.firstLearned = noLearned
	}
	to := from
	for next := from; int(next) < len(s.arena); {
		ref := next
		next = s.after(ref)
		header, lits := [headerWords]Lit(s.arena[ref:]), s.literals(ref)
		link := header[cursorWord]
		if link >= 0 && (s.hasFlag(ref, deletedFlag) || slices.ContainsFunc(lits, s.trueAtRoot)) {
			if s.deleteClause(ref); s.log != nil {
				s.log.dropClause(ref)
			}
			continue
		}
		size := 2 + len(slices.DeleteFunc(lits[2:], func(l Lit) bool { return s.trueAtRoot(l.Not()) }))
		if size <= len(shortClause{}) && len(s.levels) == 0 && !s.hasFlag(ref, learnedFlag) {
			s.shorten(ref, lits[:size])
			continue
		}
		header[sizeWord], header[cursorWord] = Lit(size), 2
		copy(s.arena[to+headerWords:], lits[:size])
		copy(s.arena[to:], header[:])
		if s.log != nil {
			s.log.moveClause(ref, to)
		}
		if link < 0 {
			s.trail[^link].reason = makeReason(byClause, 0, int32(to))
		}
		if s.hasFlag(to, learnedFlag) {
			s.firstLearned = min(s.firstLearned, to)
		}
		lits = s.literals(to)
		s.watches.watchLong(to, lits[0], lits[1])
		to = s.after(to)
	}
	if s.arena = s.arena[:to]; s.log != nil {
		s.Proof().Delete(s.log.deleted...)
		s.log.deleted = s.log.deleted[:0]
	}
}

// shorten makes what is left of a clause a short one.
func (s *Solver) shorten(ref clauseRef, lits []Lit) {
	if s.log != nil {
		defer s.setAuthor(s.setAuthor(s.log.moveClause(ref, -1)))
	}
	s.addShort(lits...)
}

func (s *Solver) trueAtRoot(l Lit) bool { return s.value[l] == isTrue && s.pos[l>>1] == atRoot }

// unwatchFrom removes the watches of all clauses from an offset on.
func (s *Solver) unwatchFrom(from clauseRef) {
	s.stale = s.stale[:0]
	for ref := from; int(ref) < len(s.arena); ref = s.after(ref) {
		for _, l := range s.literals(ref)[:2] {
			if s.traits[l]&noted == 0 {
				s.traits[l] |= noted
				s.stale = append(s.stale, l)
				s.watches.unwatchFrom(l.Not(), from)
			}
		}
	}
	for _, l := range s.stale {
		s.traits[l] &^= noted
	}
}
