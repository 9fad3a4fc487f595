package kernel

import (
	"math"
	"slices"
)

// A mark is what conflict analysis knows of a trail entry.
type mark uint8

const (
	unmarked    mark = iota
	inNogood         // or resolved away, if it is on the conflict level
	redundant        // it follows from the nogood
	independent      // it does not
	retained         // minimising has left it in the nogood
)

const nothingImplied = math.MinInt64

type analysis struct {
	// need has, for each marked bound entry, how much of it is in play.
	need  []int64
	marks []mark
	// open has the entries that are still to be resolved.
	open   positionSet
	marked []int32
	// nogood has the entries below the conflict level.
	nogood  []int32
	learned []Lit
	// negated is scratch space for the facts of a nogood.
	negated []Fact
	// implied has, for each variable, a lower bound that the nogood implies.
	implied []int64
	// levelSeen equals stamp for the levels that are being counted.
	levelSeen []uint64
	stamp     uint64
	// levelFirst has the first entry of the nogood on each of its levels.
	levelFirst []int32
	// tried has what an attempt to shrink the nogood has resolved.
	tried []cause
	// demand is need, for such an attempt.
	demand []int64
	// LastGlue is the number of levels in the latest nogood.
	LastGlue int
}

// Learn analyses the conflict, backjumps, and asserts the first-UIP nogood. It
// returns false if the conflict holds at the root, or within a confinement.
func (s *Solver) Learn() bool {
	if s.refuted {
		return false
	}
	s.stats.Conflicts++
	level := 0
	for _, c := range s.conflict {
		level = max(level, int(s.trail[c.pos].level))
	}
	if level <= s.floor {
		if !s.confined() {
			s.refuteByConflict()
		}
		return false
	}
	uip := s.resolve(int32(level))
	if s.BumpsDropped {
		s.bumpNogood()
	}
	if s.Logs() {
		s.log.unminimized = append(s.log.unminimized[:0], s.nogood...)
		s.minimize(uip)
		s.traceDropped(uip)
	} else {
		s.minimize(uip)
	}
	s.bumpCause(cause{uip, s.need[uip]})
	if !s.BumpsDropped {
		s.bumpNogood()
	}
	if s.policy.BumpsReasons && !s.policy.Frozen {
		s.bumpReasons()
	}
	if steps := s.levels[level-1].trail; s.policy.Longest != nil && steps > *s.policy.Longest {
		s.aimAtTrail(steps)
	}
	s.assertNogood(uip)
	s.decay()
	return true
}

// LastNogood returns the clause that the latest conflict gave.
func (s *Solver) LastNogood() []Lit { return s.learned }

// resolve replaces causes on the given level by their own until one is left,
// and returns that one.
func (s *Solver) resolve(level int32) int32 {
	s.prepareMarks()
	open, pos := s.absorb(s.conflict, level), int32(len(s.trail))
	for absorbed := given; ; {
		pos = s.open.takeLast(pos - 1)
		if open--; open == 0 {
			return pos
		}
		c := cause{pos, s.need[pos]}
		if s.bumpCause(c); s.log != nil {
			s.log.chain = append(s.log.chain, c)
		}
		switch why := s.trail[pos].reason; {
		case why == absorbed:
			continue
		case why.kind() == byStored:
			absorbed = why // it may serve a long run of steps
		case why.kind() == byClause:
			s.useClause(clauseRef(why.payload()))
		}
		s.explainEntry(c)
		open += s.absorbPending(pos, level)
	}
}

func (s *Solver) prepareMarks() {
	if len(s.need) < len(s.trail) {
		room := 2 * len(s.trail)
		s.need, s.demand = make([]int64, room), make([]int64, room)
		s.marks, s.open = make([]mark, room), make(positionSet, room/64+1)
	}
	for len(s.implied) < len(s.lower) {
		s.implied = append(s.implied, nothingImplied)
	}
	if s.nogood = s.nogood[:0]; s.log != nil {
		s.log.chain = s.log.chain[:0]
	}
}

// absorbPending absorbs and drops the explanation of the entry at pos.
func (s *Solver) absorbPending(pos, level int32) int {
	causes := s.causes[s.pending:]
	s.causes = s.causes[:s.pending]
	for _, c := range causes {
		if c.pos >= pos {
			panic("kernel: a reason has a cause that came after its step")
		}
	}
	return s.absorb(causes, level)
}

// absorb marks the causes, and returns how many new ones are on the given level.
func (s *Solver) absorb(causes []cause, level int32) (open int) {
	s.stats.Ticks += int64(2*len(causes)) + 4
	for _, c := range causes {
		if s.marks[c.pos] != unmarked {
			s.need[c.pos] = max(s.need[c.pos], c.need)
			continue
		}
		e := &s.trail[c.pos]
		if int(e.level) <= s.floor {
			continue
		}
		s.marks[c.pos], s.need[c.pos] = inNogood, c.need
		s.marked = append(s.marked, c.pos)
		if e.level == level {
			s.open.add(c.pos)
			open++
		} else {
			s.nogood = append(s.nogood, c.pos)
		}
	}
	return open
}

func (s *Solver) unmark() {
	for _, pos := range s.marked {
		s.marks[pos] = unmarked
	}
	s.marked = s.marked[:0]
}

// assertNogood turns the entries of the nogood, which are in trail order, into
// a clause, backjumps and propagates it.
func (s *Solver) assertNogood(uip int32) {
	s.nogood = append(s.nogood, uip)
	s.learned = s.learned[:0]
	glue, backjump, previous := 0, s.floor, int32(-1)
	for i, pos := range slices.Backward(s.nogood) {
		c := cause{pos, s.need[pos]}
		s.learned = append(s.learned, s.literalFor(s.factOfCause(c)).Not())
		if level := s.trail[pos].level; level != previous {
			glue, previous = glue+1, level
		}
		if i == len(s.nogood)-2 {
			backjump = int(previous)
		}
	}
	s.unmark()
	if s.policy.Forgets {
		s.leanTowards(s.learned)
	}
	s.LastGlue = glue
	s.stats.LearnedLiterals += int64(len(s.learned))
	if s.audit != nil {
		s.auditNogood(s.learned)
	}
	if s.Logs() {
		s.logClause(s.learned, s.log.conflict)
	}
	if s.OnLearn != nil && !s.confined() {
		s.OnLearn(s.learned, glue)
	}
	s.Backtrack(backjump)
	why := given
	if len(s.learned) > 1 {
		why = s.attach(s.learned, glue)
	}
	if s.log != nil {
		s.setAuthor(source{})
	}
	s.assign(s.learned[0], why)
}

// countLevels returns the number of levels among assigned literals.
func (s *Solver) countLevels(lits []Lit) (count int) {
	s.newStamp()
	for _, l := range lits {
		if level := s.levelAt(s.pos[l>>1]); s.levelSeen[level] != s.stamp {
			s.levelSeen[level] = s.stamp
			count++
		}
	}
	return count
}

func (s *Solver) newStamp() {
	if len(s.levelSeen) <= len(s.levels) {
		s.levelSeen, s.levelFirst = make([]uint64, 2*len(s.levels)+1), make([]int32, 2*len(s.levels)+1)
	}
	s.stamp++
}

// A Culprit is a decision that takes part in an inference. Fact is as much of
// it as is needed.
type Culprit struct {
	Level int
	Fact  Fact
}

// DecisionsBehind appends the decisions that imply the true fact f, latest first.
func (s *Solver) DecisionsBehind(f Fact, culprits []Culprit) []Culprit {
	s.BecauseFact(f)
	s.conflict = append(s.conflict[:0], s.causes[s.pending:]...)
	s.causes = s.causes[:s.pending]
	return s.DecisionsBehindConflict(culprits)
}

// DecisionsBehindConflict appends the decisions that lead to the conflict, latest first.
func (s *Solver) DecisionsBehindConflict(culprits []Culprit) []Culprit {
	const noLevel = -1
	s.prepareMarks()
	s.absorb(s.conflict, noLevel)
	for pos, done := int32(len(s.trail)-1), 0; done < len(s.marked); pos-- {
		e := &s.trail[pos]
		if s.marks[pos] == unmarked {
			continue
		}
		done++
		if c := (cause{pos, s.need[pos]}); e.reason == decision {
			culprits = append(culprits, Culprit{int(e.level), s.factOfCause(c)})
		} else {
			if s.log != nil {
				s.log.chain = append(s.log.chain, c)
			}
			s.explainEntry(c)
			s.absorbPending(pos, noLevel)
		}
	}
	s.unmark()
	return culprits
}
