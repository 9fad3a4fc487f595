package kernel

import (
	"math"
	"slices"

	"github.com/clingcon-go/clingcon-go/internal/proof"
)

// A clauseRef is the offset of a clause in the arena. A clause is a header and
// its literals; the first two are watched, and the first is the one it implies.
type clauseRef int32

// The words of a clause header.
const (
	sizeWord     = iota
	flagsWord    // the flags below, and the glue above them
	cursorWord   // where the last search for a new watch ended
	activityWord // a float32
	headerWords
)

const (
	learnedFlag Lit = 1 << iota
	deletedFlag
	lockedFlag
	usedFlag
	vivifiedFlag
	glueShift = iota
)

type clauses struct {
	arena   []Lit
	watches watchLists
	// firstLearned is where the part of the arena that compaction moves starts.
	firstLearned clauseRef
	// units are lemmas of one literal that wait for the root.
	units      []Fact
	scratch    []Lit
	clauseBump float32
	// learnedBinaries counts those that are kept for good.
	learnedBinaries int
}

const noLearned clauseRef = math.MaxInt32

func (s *Solver) initClauses() {
	s.firstLearned = noLearned
	s.clauseBump = 1
	s.nextReduce = s.settings.ReduceInterval
}

func (s *Pruner) literals(ref clauseRef) []Lit {
	return s.arena[ref+headerWords : s.after(ref)]
}

func (s *Pruner) after(ref clauseRef) clauseRef {
	return ref + headerWords + clauseRef(s.arena[ref+sizeWord])
}

func (s *Solver) hasFlag(ref clauseRef, flag Lit) bool { return s.arena[ref+flagsWord]&flag != 0 }

func (s *Solver) glue(ref clauseRef) int { return int(s.arena[ref+flagsWord] >> glueShift) }

// AddClause requires one of the literals to be true. It is for the root.
func (s *Poster) AddClause(lits ...Lit) {
	s.scratch = append(append(s.scratch[:0], lits...), s.condition.Not())
	if open, needed := s.simplify(s.scratch); needed {
		s.stats.Clauses++
		s.addAtRoot(open, 0)
	}
}

// AddNogood adds a consequence of the constraints, which may be forgotten again:
// that not all the facts hold, as a line of the proof says. It is for the root.
func (s *Solver) AddNogood(facts []Fact, glue int, line proof.ID) {
	if s.log != nil {
		defer s.setAuthor(s.setAuthor(source{line, shared}))
	}
	s.scratch = s.scratch[:0]
	for _, f := range facts {
		s.scratch = append(s.scratch, s.literalFor(f.Not()))
	}
	if open, needed := s.simplify(s.scratch); needed {
		s.addAtRoot(open, max(glue, 1))
	}
}

// simplify drops false and repeated literals in place, and reports false if
// the clause is already satisfied.
func (s *Poster) simplify(lits []Lit) ([]Lit, bool) {
	open := lits[:0]
	for _, l := range lits {
		switch s.value[l] {
		case isTrue:
			return nil, false
		case isOpen:
			open = append(open, l)
		}
	}
	slices.Sort(open)
	open = slices.Compact(open)
	for i := 1; i < len(open); i++ {
		if open[i] == open[i-1].Not() {
			return nil, false
		}
	}
	return open, true
}

// addAtRoot adds a clause of open literals; it is learned if it has a glue.
func (s *Poster) addAtRoot(lits []Lit, glue int) {
	switch {
	case len(lits) == 0:
		s.refute()
	case len(lits) == 1:
		s.assign(lits[0], given)
	case len(lits) <= len(shortClause{}) && glue == 0:
		s.addShort(lits...)
	default:
		s.attach(lits, glue)
	}
}

func (s *Poster) addShort(lits ...Lit) {
	c := shortClause{lits[0], lits[1], False}
	if len(lits) == len(c) {
		c[2] = lits[2]
	}
	if s.log != nil {
		s.log.short[keyOf(c)] = s.log.author
	}
	s.watches.waiting = append(roomFor(s.watches.waiting, 1), c)
}

// attach stores and watches a clause of two or more literals, and returns the
// reason that it gives its first.
func (s *Poster) attach(lits []Lit, glue int) Reason {
	if len(lits) == 2 && !s.confined() && s.keepsForGood(lits) {
		c := shortClause{lits[0], lits[1], False}
		if s.watches.watchShort(c); s.log != nil {
			s.log.short[keyOf(c)] = s.log.author
		}
		return ImpliedBy(lits[1].Not())
	}
	ref := clauseRef(len(s.arena))
	if len(s.arena)+len(lits) > math.MaxInt32-headerWords {
		panic("kernel: the clauses have more than 2^31 literals in all")
	}
	s.arena = append(roomFor(s.arena, headerWords+len(lits)), Lit(len(lits)), 0, 2, 0)
	s.arena = append(s.arena, lits...)
	if glue > 0 {
		s.arena[ref+flagsWord] = Lit(min(glue, 1<<20))<<glueShift | learnedFlag | usedFlag
		s.firstLearned = min(s.firstLearned, ref)
		s.bumpClause(ref)
		s.stats.Nogoods++
	}
	if s.watches.watchLong(ref, lits[0], lits[1]); s.log != nil {
		s.log.long[ref] = s.log.author
	}
	return makeReason(byClause, 0, int32(ref))
}

// keepsForGood reports whether a learned binary clause lives in the watches
// alone, where it is fastest and cannot be deleted. One that would keep a lazily
// made literal alive does not.
func (s *Poster) keepsForGood(lits []Lit) bool {
	if s.choices[lits[0]>>1].lazy || s.choices[lits[1]>>1].lazy || s.learnedBinaries >= maxLearnedBinaries {
		return false
	}
	s.learnedBinaries++
	return true
}
