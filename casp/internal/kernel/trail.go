package kernel

import "slices"

// A Lit is a Boolean variable or its negation.
type Lit int32

// The constant literals.
const (
	True  Lit = 0
	False Lit = 1
)

// Not returns the negation of l.
func (l Lit) Not() Lit { return l ^ 1 }

// Index numbers the Boolean variable of l, from 0 to below [State.Booleans].
func (l Lit) Index() int { return int(l >> 1) }

func (l Lit) negated() bool { return l&1 == 1 }

type truth int8

const (
	isFalse truth = iota - 1
	isOpen
	isTrue
)

// atRoot is the trail position of everything that holds at the root.
const atRoot = -1

// traits are what propagation asks of every literal, apart from the rest so that
// they stay in the cache.
type traits uint8

const (
	// namesBound marks an order literal.
	namesBound traits = 1 << iota
	// hooked marks one that has subscriptions, or an equality to channel.
	hooked
	// noted is a mark for the time of one pass over the clauses.
	noted
)

// A boolean tells what a Boolean says of an integer.
type boolean struct {
	// x is positive for the order literal x >= value, negative for the
	// equality literal -x = value, and 0 for a plain Boolean.
	x     Var
	value int64
}

// An entry is one step on the trail: a literal became true or a bound moved.
type entry struct {
	reason Reason
	// subject is a Lit, or the complement of a Var.
	subject int32
	level   int32
}

func (e *entry) isBound() bool { return e.subject < 0 }
func (e *entry) variable() Var { return Var(^e.subject) }

// A move is the rest of an entry that moved a bound.
type move struct {
	// old is the bound before the move, and prev the entry that had set it.
	old  int64
	prev int32
	// count counts the moves of this bound within the level.
	count uint16
}

// A level records where each stack stood when a decision was made.
type level struct {
	trail, queue, saved, causes int
	// late has order literals that were made after this level had decided them.
	late []Lit
	// resting is that of the level below.
	resting map[Var]bool
}

type assignment struct {
	value  []truth
	traits []traits
	bools  []boolean
	// pos has, for each Boolean, the trail entry that assigned it.
	pos   []int32
	trail []entry
	// moves runs beside the trail, as far as that has bounds.
	moves []move
	// queue has every true literal, order literals too, in order of assignment.
	queue  []Lit
	levels []level
	// queueHead and trailHead tell how far each has been propagated.
	queueHead, trailHead int
	onBacktrack          []func(level int)
}

// Reserve makes room for so many more Booleans.
func (s *Poster) Reserve(booleans int) {
	s.value = slices.Grow(s.value, 2*booleans)
	s.bools = slices.Grow(s.bools, booleans)
	s.pos = slices.Grow(s.pos, booleans)
	s.traits = slices.Grow(s.traits, 2*booleans)
	s.watches.spans = slices.Grow(s.watches.spans, 2*booleans)
	s.onLit.spans = slices.Grow(s.onLit.spans, 2*booleans)
	s.choices = slices.Grow(s.choices, booleans)
	s.activities = slices.Grow(s.activities, booleans)
	s.heap = slices.Grow(s.heap, booleans)
}

// NewBool adds a Boolean variable and returns its positive literal.
func (s *Poster) NewBool() Lit { return s.newBool() }

func (s *Pruner) newBool() Lit {
	l := Lit(len(s.value))
	if l >= maxOwner {
		panic("kernel: there are more than 2^27 Booleans")
	}
	s.value = append(roomFor(s.value, 2), isOpen, isOpen)
	s.bools = append(roomFor(s.bools, 1), boolean{})
	s.pos = append(roomFor(s.pos, 1), atRoot)
	s.traits = append(roomFor(s.traits, 2), 0, 0)
	s.watches.addPair()
	s.onLit.addPair()
	s.addChoice()
	return l
}

// Booleans returns the number of Boolean variables.
func (s *State) Booleans() int { return len(s.bools) }

// IsTrue reports whether l is true.
func (s *State) IsTrue(l Lit) bool { return s.value[l] == isTrue }

// IsFalse reports whether l is false.
func (s *State) IsFalse(l Lit) bool { return s.value[l] == isFalse }

// IsOpen reports whether l is unassigned.
func (s *State) IsOpen(l Lit) bool { return s.value[l] == isOpen }

// IsFixedAtRoot reports whether l had its value at the last propagation at the root.
func (s *State) IsFixedAtRoot(l Lit) bool {
	return s.value[l] != isOpen && s.pos[l>>1] == atRoot
}

// Level returns the number of decisions in force; the root is level 0.
func (s *State) Level() int { return len(s.levels) }

// Steps returns the length of the trail.
func (s *State) Steps() int { return len(s.trail) }

// LevelOf returns the level at which the assigned literal l got its value.
func (s *State) LevelOf(l Lit) int { return s.levelAt(s.pos[l>>1]) }

func (s *State) levelAt(pos int32) int {
	if pos == atRoot {
		return 0
	}
	return int(s.trail[pos].level)
}

// SetTrue makes l true. It returns false on a conflict, and a propagator must
// then return false at once.
func (s *Pruner) SetTrue(l Lit, why Reason) bool {
	switch s.value[l] {
	case isOpen:
		s.assign(l, why)
	case isFalse:
		return s.clashOnLit(l, why)
	}
	return true
}

// assign makes the open literal l true.
func (s *Pruner) assign(l Lit, why Reason) {
	if s.traits[l]&namesBound != 0 {
		x, v := s.bools[l>>1].bound(l)
		s.move(x, v, why)
		return
	}
	s.record(l, why)
	s.enqueue(l)
}

func (s *Pruner) record(l Lit, why Reason) {
	s.pos[l>>1] = int32(len(s.trail))
	s.trail = append(s.trail, entry{why, int32(l), int32(len(s.levels))})
}

func (s *Pruner) enqueue(l Lit) {
	s.value[l], s.value[l^1] = isTrue, isFalse
	s.queue = append(s.queue, l)
}

// Decide opens a level and makes f, which must not be false, true there.
// Propagation must be complete.
func (s *Solver) Decide(f Fact) {
	if n := len(s.levels); n < cap(s.levels) {
		s.levels = s.levels[:n+1] // keeps the room of its late list
	} else {
		s.levels = append(s.levels, level{})
	}
	top := &s.levels[len(s.levels)-1]
	*top = level{len(s.trail), len(s.queue), len(s.saved), len(s.causes), top.late[:0], s.resting}
	s.resting = nil
	s.restIfCrowded()
	s.epoch++
	s.stats.Decisions++
	s.stats.PeakDepth = max(s.stats.PeakDepth, int64(len(s.levels)))
	s.establish(f, decision)
}

// Decision returns what was decided at a level, or Holds(True) if that
// decision was already true.
func (s *Solver) Decision(level int) Fact {
	pos := s.levels[level-1].trail
	if pos == len(s.trail) || int(s.trail[pos].level) != level || s.trail[pos].reason != decision {
		return Holds(True)
	}
	return s.factAt(int32(pos))
}

// OnBacktrack has undo called after each backtrack, with the new level.
func (s *Poster) OnBacktrack(undo func(level int)) { s.onBacktrack = append(s.onBacktrack, undo) }

// longBackjump is the number of levels whose values are too much work to forget.
const longBackjump = 160

// Backtrack undoes all levels above the given one.
func (s *Solver) Backtrack(to int) {
	if to >= len(s.levels) {
		return
	}
	first := s.levels[to]
	s.stats.Ticks += int64(len(s.queue) - first.queue + len(s.trail) - first.trail)
	saves := !s.policy.Forgets || len(s.levels)-to >= longBackjump
	s.unassign(s.queue[first.queue:], saves)
	for i := to; i < len(s.levels); i++ {
		s.unassign(s.levels[i].late, saves)
	}
	for i := min(len(s.trail), len(s.moves)) - 1; i >= first.trail; i-- {
		if e := &s.trail[i]; e.isBound() {
			s.undoMove(e.variable(), &s.moves[i])
		}
	}
	if s.restoreCounters(first.saved); s.log != nil {
		s.log.stamps = s.log.stamps[:min(len(s.log.stamps), first.trail)]
	}
	s.trail, s.trailHead = s.trail[:first.trail], first.trail
	s.queue, s.queueHead = s.queue[:first.queue], first.queue
	s.causes, s.pending = s.causes[:first.causes], first.causes
	s.levels, s.resting = s.levels[:to], first.resting
	s.epoch++
	s.clearAgenda()
	if to == 0 {
		s.dropSupposedArcs()
	}
	for _, undo := range s.onBacktrack {
		undo(to)
	}
}

func (s *Solver) unassign(lits []Lit, saves bool) {
	value, choices := s.value, s.choices
	for _, l := range lits {
		value[l], value[l^1] = isOpen, isOpen
		c := &choices[l>>1]
		if saves {
			c.saved = !l.negated()
		}
		if c.slot == outOfHeap {
			s.offer(int32(l >> 1))
		}
	}
}

// settleRoot forgets the propagated steps of the root, which need no reasons.
func (s *Solver) settleRoot() {
	if s.log != nil {
		s.Proof()
		s.log.stamps, s.log.flushed = s.log.stamps[:0], 0
	}
	for _, l := range s.queue {
		s.pos[l>>1] = atRoot
	}
	for i := range s.trail {
		if e := &s.trail[i]; e.isBound() {
			side := &s.sides[e.variable()]
			side.last, side.depth, side.root = atRoot, 0, s.lower[e.variable()]
		}
	}
	s.rootSteps += int64(len(s.queue))
	s.trail, s.trailHead = s.trail[:0], 0
	s.queue, s.queueHead = s.queue[:0], 0
	s.causes, s.pending = s.causes[:0], 0
}
