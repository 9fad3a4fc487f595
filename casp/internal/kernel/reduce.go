package kernel

import (
	"cmp"
	"math"
	"slices"
)

// Learned clauses fall into tiers by glue, the number of levels they span.
const (
	// coreGlue is the tier that stays until maxLearnedWords is reached.
	coreGlue = 2
	// goodGlue is the tier that stays as long as it is used.
	goodGlue = 6
	// maxLearnedWords is the size of all learned clauses above which no tier is
	// spared, so that memory stays bounded on a long run.
	maxLearnedWords = 1 << 24
	// maxLearnedBinaries and maxLazyLiterals serve the same end.
	maxLearnedBinaries, maxLazyLiterals = 1 << 20, 1 << 17
)

type upkeep struct {
	// nextReduce is a number of conflicts.
	nextReduce, reductions int64
	// reducedWords is the size of the arena after the last reduction.
	reducedWords int
	// rootSteps counts root assignments, and sweptSteps those that all clauses
	// have been cleaned of, at the tick sweptAt.
	rootSteps, sweptSteps, sweptAt int64
	// collectAt is the number of order literals that calls for collecting them.
	collectAt    int64
	confinedFrom clauseRef
	candidates   []clauseRef
	stale        []Lit
	vivification
}

func (s *Poster) activity(ref clauseRef) float32 {
	return math.Float32frombits(uint32(s.arena[ref+activityWord]))
}

func (s *Poster) setActivity(ref clauseRef, a float32) {
	s.arena[ref+activityWord] = Lit(math.Float32bits(a))
}

func (s *Poster) bumpClause(ref clauseRef) { s.setActivity(ref, s.activity(ref)+s.clauseBump) }

func (s *Solver) decayClauses() {
	const decay, limit = 0.999, 1e20
	if s.clauseBump /= decay; s.clauseBump < limit {
		return
	}
	s.clauseBump /= limit
	for ref := s.firstLearned; int(ref) < len(s.arena); ref = s.after(ref) {
		s.setActivity(ref, s.activity(ref)/limit)
	}
}

// useClause records that a clause, all assigned, took part in a conflict.
func (s *Solver) useClause(ref clauseRef) {
	if !s.hasFlag(ref, learnedFlag) {
		return
	}
	s.bumpClause(ref)
	flags := &s.arena[ref+flagsWord]
	if *flags&usedFlag == 0 && s.glue(ref) > coreGlue && !s.confined() {
		glue := min(s.glue(ref), s.countLevels(s.literals(ref)))
		*flags = *flags&(1<<glueShift-1) | Lit(glue)<<glueShift
	}
	*flags |= usedFlag
}

func (s *Solver) deleteClause(ref clauseRef) {
	if s.hasFlag(ref, learnedFlag) && !s.hasFlag(ref, deletedFlag) {
		s.stats.Nogoods--
	}
	s.arena[ref+flagsWord] |= deletedFlag
}

// Tidy does whatever upkeep is due. It needs complete propagation, and does
// most at the root.
func (s *Solver) Tidy() {
	if s.confined() {
		return
	}
	if s.stats.Conflicts >= s.nextReduce || len(s.arena) > s.reducedWords+maxLearnedWords/4 {
		s.reduce()
	}
	if len(s.levels) > 0 {
		return
	}
	if s.rootSteps > s.sweptSteps && (s.sweptAt == 0 || s.stats.Ticks > s.sweptAt+30*int64(len(s.arena)+len(s.watches.pool))) {
		s.sweptSteps, s.sweptAt = s.rootSteps, s.stats.Ticks
		s.compact(0)
		s.watches.dropSatisfied(s.value)
	}
	if s.stats.OrderLiterals > s.collectAt {
		s.collectOrderLiterals()
		s.collectAt = s.stats.OrderLiterals*5/4 + s.settings.ReduceInterval + int64(len(s.ints))
	}
}

// reduce deletes the less active half of the learned clauses that no tier protects.
func (s *Solver) reduce() {
	s.reductions++
	s.nextReduce = s.stats.Conflicts + s.settings.ReduceInterval + int64(float64(s.settings.ReduceInterval)/4*math.Sqrt(float64(s.reductions)))
	s.setLocks(lockedFlag)
	crowded := len(s.arena)-int(s.firstLearned) > maxLearnedWords || s.lazyLiterals > maxLazyLiterals
	s.candidates = s.candidates[:0]
	for ref := s.firstLearned; int(ref) < len(s.arena); ref = s.after(ref) {
		glue := s.glue(ref)
		spared := glue <= coreGlue || glue <= goodGlue && s.hasFlag(ref, usedFlag)
		s.arena[ref+flagsWord] &^= usedFlag
		if s.hasFlag(ref, learnedFlag) && !s.hasFlag(ref, lockedFlag|deletedFlag) && (crowded || !spared) {
			s.candidates = append(s.candidates, ref)
		}
	}
	slices.SortFunc(s.candidates, func(a, b clauseRef) int { return cmp.Compare(s.activity(a), s.activity(b)) })
	for _, ref := range s.candidates[:len(s.candidates)/2] {
		s.deleteClause(ref)
	}
	s.setLocks(0)
	s.compact(s.firstLearned)
	s.reducedWords = len(s.arena)
	if s.reductions%8 == 0 {
		s.watches.packIfSparse()
	}
}

// setLocks sets or clears lockedFlag in the clauses that are reasons.
func (s *Solver) setLocks(flag Lit) {
	for i := range s.trail {
		if why := s.trail[i].reason; why.kind() == byClause {
			flags := &s.arena[why.payload()+flagsWord]
			*flags = *flags&^lockedFlag | flag
		}
	}
}
