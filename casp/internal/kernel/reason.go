package kernel

import "github.com/clingcon-go/clingcon-go/internal/proof"

// A Reason tells why a step was made, in one word: a kind, an owner and a payload.
type Reason uint64

type reasonKind uint8

const (
	byDecision reasonKind = iota
	byNothing             // it holds at the root, or within a confinement
	byLiterals            // the owner and the payload
	byClause
	byStored
	byPropagator
	byDifference
	byViolation // a difference cannot hold
	byPassing   // a bound passed the value of an equality literal
	bySkipping  // a bound stood on an excluded value
	byFixing    // both bounds met at the value of an equality literal
)

const (
	decision = Reason(byDecision)
	given    = Reason(byNothing)
)

// maxOwner is the first number that does not fit in the owner of a reason.
const maxOwner = 1 << 28

func makeReason(kind reasonKind, owner, payload int32) Reason {
	return Reason(kind) | Reason(uint32(owner))<<4 | Reason(uint32(payload))<<32
}

func (r Reason) kind() reasonKind { return reasonKind(r & 15) }
func (r Reason) owner() int32     { return int32(uint32(r) >> 4) }
func (r Reason) payload() int32   { return int32(r >> 32) }

// ImpliedBy is the reason that the true literal l is enough on its own, even
// without the condition of a surrounding [Poster.Under].
func ImpliedBy(l Lit) Reason { return impliedByBoth(l, True) }

func impliedByBoth(a, b Lit) Reason { return makeReason(byLiterals, int32(b), int32(a)) }

// Lazy is the reason that the running propagator will give when its Explain
// method is called with payload.
func (s *Pruner) Lazy(payload int32) Reason {
	return makeReason(byPropagator, int32(s.running), payload)
}

// Stored is the reason made of the Because calls since the last reason. It can
// serve several steps of one run of a propagator.
func (s *Pruner) Stored() Reason {
	s.Because(s.condition)
	start := s.pending
	s.pending = len(s.causes)
	return makeReason(byStored, int32(s.pending-start), int32(start))
}

// StoredNow is [Pruner.Lazy], but explained at once. That pays when one
// explanation serves many steps. It is for steps made by SetTrue.
func (s *Pruner) StoredNow(payload int32) Reason {
	s.explain(s.Lazy(payload), int32(len(s.trail)), 0)
	return s.Stored()
}

// Fail reports that the Because calls since the last reason cannot hold
// together. It returns false, for a propagator to return in turn.
func (s *Pruner) Fail() bool { return s.FailBy(proof.By(s.Author())) }

// FailBy is [Pruner.Fail] for a [Citer].
func (s *Pruner) FailBy(lines proof.Citation) bool {
	if s.log != nil {
		s.log.conflict = lines
	}
	s.Because(s.condition)
	return s.recordConflict(s.pending)
}

// A cause is a trail entry and, if that moved a bound, how much of it is needed.
type cause struct {
	pos  int32
	need int64
}

type explanation struct {
	// causes is a stack of stored reasons. From pending on, it has the reason
	// being built.
	causes  []cause
	pending int
	// moment is the trail position of the step being explained, and needed the
	// bound that is asked of it.
	moment int32
	needed int64
	// conflict has causes that cannot hold together.
	conflict []cause
	// Reasons treat the levels up to floor, and the entries before floorPos, as
	// the root: see Confine.
	floor    int
	floorPos int32
}

// Because adds the true literal l to the reason being built.
func (s *Causes) Because(l Lit) {
	if s.value[l] != isTrue {
		panic("kernel: a reason has a literal that is not true")
	}
	if c := s.causeOf(l); c.pos >= s.floorPos {
		s.causes = append(s.causes, c)
	}
}

// causeOf returns what makes the true literal l true.
func (s *State) causeOf(l Lit) cause {
	c := cause{pos: s.pos[l>>1]}
	if s.traits[l]&namesBound != 0 {
		if c.need = s.bools[l>>1].value; l.negated() {
			c.need = 1 - c.need
		}
	}
	return c
}

// BecauseLow adds the true bound x >= v of a bare variable to the reason being built.
func (s *Causes) BecauseLow(x Var, v int64) {
	if v > s.lower[x] {
		panic("kernel: a reason has a bound that does not hold")
	}
	if pos := s.earliest(x, v); pos >= s.floorPos {
		s.causes = append(s.causes, cause{pos, v})
	}
}

// BecauseFact adds the true fact f to the reason being built.
func (s *Causes) BecauseFact(f Fact) {
	if f.x == 0 {
		s.Because(f.lit)
	} else {
		s.BecauseLow(f.x, f.bound)
	}
}

// BecauseLower adds the true bound x >= v to the reason being built. The weaker
// the bound, the more general the nogood.
func (s *Causes) BecauseLower(x View, v int64) {
	if root := s.sides[x.Var].root; v > x.At(root) {
		s.BecauseLow(x.Var, x.reach(root, v))
	}
}

// BecauseUpper adds the true bound x <= v to the reason being built.
func (s *Causes) BecauseUpper(x View, v int64) { s.BecauseLower(x.Neg(), -v) }

// BecauseBounds adds both present bounds of x to the reason being built.
func (s *Causes) BecauseBounds(x View) {
	s.BecauseLow(x.Var, s.lower[x.Var])
	s.BecauseLow(x.Var^1, s.lower[x.Var^1])
}

// BecauseFixed adds the value of x to the reason being built, as one literal if
// there is one. It is not for Explain, as that literal may have come too late.
func (s *Pruner) BecauseFixed(x View) {
	rungs := s.ints[x.Var>>1].equality
	if i, found := rungs.find(s.lower[x.Var&^1]); found && s.IsTrue(rungs[i].lit) {
		s.Because(rungs[i].lit)
		return
	}
	s.BecauseBounds(x)
}

// Needed returns the lower bound of x that is to be explained,
// where x is the view that the step raised. It may be weaker than what was set.
func (s Explanation) Needed(x View) int64 { return x.At(s.needed-1) + 1 }

// LowThen returns the lower bound of a bare variable just
// before the step.
func (s Explanation) LowThen(x Var) int64 { return s.lowerBefore(x, s.moment) }

// LowerThen returns the lower bound of x just before the step.
func (s Explanation) LowerThen(x View) int64 { return x.At(s.lowerBefore(x.Var, s.moment)) }

// UpperThen returns the upper bound of x just before the step.
func (s Explanation) UpperThen(x View) int64 { return x.At(-s.lowerBefore(x.Var^1, s.moment)) }

// WasTrue reports whether l was true just before the step.
func (s Explanation) WasTrue(l Lit) bool { return s.value[l] == isTrue && s.pos[l>>1] < s.moment }

// IsGiven reports whether a reason gets the true literal l for free.
func (s *Causes) IsGiven(l Lit) bool { return s.pos[l>>1] < s.floorPos }

// GivenLow returns the lower bound of a bare variable that a reason gets for free.
func (s *Causes) GivenLow(x Var) int64 {
	if s.floorPos == 0 {
		return s.sides[x].root
	}
	return s.lowerBefore(x, s.floorPos)
}

// explainEntry pushes the causes of the needed part of a trail entry.
func (s *Solver) explainEntry(c cause) {
	e := &s.trail[c.pos]
	if e.isBound() {
		c.need = s.weakest(e.variable(), c.need)
	}
	s.explain(e.reason, c.pos, c.need)
}

// explain pushes the causes of a step that why made at the given moment.
func (s *Pruner) explain(why Reason, moment int32, needed int64) {
	s.moment, s.needed = moment, needed
	switch why.kind() {
	case byDecision, byNothing:
	case byLiterals:
		s.Because(Lit(why.payload()))
		s.Because(Lit(why.owner()))
	case byClause:
		for _, l := range s.literals(clauseRef(why.payload()))[1:] {
			s.Because(l.Not())
		}
	case byStored:
		for _, c := range s.causes[why.payload() : why.payload()+why.owner()] {
			if c.pos >= s.floorPos {
				s.causes = append(s.causes, c)
			}
		}
	case byPropagator:
		p := &s.propagators[why.owner()]
		s.stats.Ticks += int64(p.size)
		s.Because(p.condition)
		p.explainer.Explain(Explanation{&s.Causes}, why.payload())
	case byDifference, byViolation:
		s.explainDifference(why)
	default:
		s.explainEquality(why)
	}
}

// clashOnLit records the conflict of setting the false literal l.
func (s *Pruner) clashOnLit(l Lit, why Reason) bool {
	start := len(s.causes)
	s.explain(why, int32(len(s.trail)), 0)
	s.Because(l.Not())
	s.noteClash(why, l)
	return s.recordConflict(start)
}

// clashOnBound records the conflict of raising x to v, past its upper bound.
func (s *Pruner) clashOnBound(x Var, v int64, why Reason) bool {
	if kind := why.kind(); kind == byPropagator || kind == byDifference {
		v = 1 - s.lower[x^1] // these reasons get shorter when less is asked
	}
	start := len(s.causes)
	s.explain(why, int32(len(s.trail)), v)
	s.BecauseLow(x^1, 1-v)
	s.noteClash(why, False)
	return s.recordConflict(start)
}

func (s *Pruner) recordConflict(start int) bool {
	s.conflict = append(s.conflict[:0], s.causes[start:]...)
	s.causes = s.causes[:s.pending]
	if len(s.levels) == 0 {
		s.refuteByConflict()
	}
	return false
}
