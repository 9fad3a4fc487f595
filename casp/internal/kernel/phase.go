package kernel

import "math/rand/v2"

// Preferred returns the literal of l's Boolean that a decision would make true.
func (s *Solver) Preferred(l Lit) Lit {
	c, b := &s.choices[l>>1], &s.bools[l>>1]
	positive := c.saved
	switch {
	case !s.policy.Guided:
	case b.x > 0:
		positive = s.ints[b.x>>1].target >= b.value
	case b.x < 0:
		positive = s.ints[-b.x>>1].target == b.value
	default:
		positive = c.target
	}
	if positive {
		return l &^ 1
	}
	return l | 1
}

// wideStep is the width from which a variable whose wanted value is gone is
// halved, as trying one value after another could take for ever.
const wideStep = 1 << 10

// preferredBound returns a decision that takes the open variable x towards its
// wanted value.
func (s *Solver) preferredBound(x Var) Fact {
	n := &s.ints[x>>1]
	want := n.saved
	if s.policy.Guided {
		want = n.target
	}
	if want >= s.High(x) {
		x, want = x.Neg(), -want
	}
	lo, width := s.Low(x), uint64(s.High(x)-s.Low(x))
	if want < lo && width > wideStep && s.activities[n.proxy] > 0 {
		want = lo + int64(width/2)
	}
	return Fact{x: x.Neg(), bound: -max(want, lo)}
}

// Prefer makes l the first choice for its Boolean, until a conflict or a
// solution says otherwise.
func (s *Poster) Prefer(l Lit) {
	c := &s.choices[l>>1]
	c.saved, c.target, c.first = !l.negated(), !l.negated(), !l.negated()
}

// leanTowards counts a learned clause in the preferred values (Goldberg and Novikov,
// "BerkMin: A Fast and Robust SAT-Solver", 2002).
func (s *Solver) leanTowards(clause []Lit) {
	for _, l := range clause {
		c := &s.choices[l>>1]
		if c.lean += 1 - 2*int32(l&1); c.lean != 0 {
			c.saved = c.lean > 0
		}
	}
}

// PreferValue is [Poster.Prefer] for a value of the bare variable x.
func (s *Poster) PreferValue(x Var, v int64) {
	if x.negated() {
		v = -v
	}
	n := &s.ints[x>>1]
	n.saved, n.target = v, v
	for _, r := range n.order {
		s.choices[r.lit>>1].saved = v >= r.value
	}
	for _, r := range n.equality {
		s.choices[r.lit>>1].saved = v == r.value
	}
}

// Aim makes v the target of the bare variable x, and leaves its latest value.
func (s *Solver) Aim(x Var, v int64) {
	if x.negated() {
		v = -v
	}
	s.ints[x>>1].target = v
}

// AimAt is [Solver.Aim] for a literal.
func (s *Solver) AimAt(l Lit) { s.choices[l>>1].target = !l.negated() }

// aimAtTrail makes the first so many steps part of the target (Biere and Fleury,
// "Chasing Target Phases", 2020).
func (s *Solver) aimAtTrail(steps int) {
	*s.policy.Longest = steps
	s.stats.Ticks += int64(steps)
	for pos := range int32(steps) {
		e := &s.trail[pos]
		if !e.isBound() {
			s.AimAt(Lit(e.subject))
			continue
		}
		x := e.variable()
		n, bound := &s.ints[x>>1], s.lowerBefore(x, pos+1)
		if x.negated() {
			n.target = min(n.target, -bound)
		} else {
			n.target = max(n.target, bound)
		}
	}
}

// A Phase is a way to start the preferred values afresh.
type Phase uint8

// The phases.
const (
	// AsTargeted has the latest values go back to the target.
	AsTargeted Phase = iota
	// AsAtFirst is what [Poster.Prefer] has asked for, or else false.
	AsAtFirst
	Lowest
	Highest
	Random
)

// Rephase resets the latest values and the target of all variables.
func (s *Solver) Rephase(phase Phase, random *rand.Rand) {
	s.stats.Ticks += int64(4 * len(s.choices))
	for i := range s.choices {
		c := &s.choices[i]
		c.target = phase == AsTargeted && c.target || phase == AsAtFirst && c.first || phase == Highest || phase == Random && random.IntN(2) == 0
		c.saved = c.target
	}
	for i := range s.ints {
		x, v := Var(2*i), s.ints[i].target
		switch lo, hi := s.sides[x].root, -s.sides[x^1].root; {
		case uint64(hi-lo) > 1<<20: // its far ends are no likely values
		case phase == Lowest:
			v = lo
		case phase == Highest:
			v = hi
		case phase == Random:
			v = lo + random.Int64N(hi-lo+1)
		}
		s.PreferValue(x, v)
	}
}

// Preferences are the latest values and the target of all variables.
type Preferences struct {
	bools [][2]bool
	ints  [][2]int64
}

// SavePreferences copies them into p.
func (s *Solver) SavePreferences(p *Preferences) {
	p.bools, p.ints = p.bools[:0], p.ints[:0]
	for _, c := range s.choices {
		p.bools = append(p.bools, [2]bool{c.saved, c.target})
	}
	for i := range s.ints {
		p.ints = append(p.ints, [2]int64{s.ints[i].saved, s.ints[i].target})
	}
	s.stats.Ticks += int64(len(p.bools) + 2*len(p.ints))
}

// RestorePreferences goes back to the root, and to the saved ones.
func (s *Solver) RestorePreferences(p *Preferences) {
	s.Backtrack(0)
	for i, c := range p.bools {
		s.choices[i].saved, s.choices[i].target = c[0], c[1]
	}
	for i, n := range p.ints {
		s.ints[i].saved, s.ints[i].target = n[0], n[1]
	}
}

// A Snapshot is a total assignment. It also describes any other solver that was
// built by the same calls, as far as the variables of those calls go.
type Snapshot struct {
	bools []bool
	ints  []int64
}

// Snapshot returns the present assignment of the first so many variables.
func (s *Solver) Snapshot(booleans, integers int) Snapshot {
	snap := Snapshot{make([]bool, booleans), make([]int64, integers)}
	for i := range snap.bools {
		snap.bools[i] = s.value[2*i] == isTrue
	}
	for i := range snap.ints {
		snap.ints[i] = s.lower[2*i]
	}
	s.stats.Ticks += int64(booleans+integers) / 2
	return snap
}

// Value returns the value of x.
func (snap Snapshot) Value(x View) int64 {
	if x.Var.negated() {
		return x.At(-snap.ints[x.Var>>1])
	}
	return x.At(snap.ints[x.Var>>1])
}

// IsTrue reports whether l, which was not made lazily, is true.
func (snap Snapshot) IsTrue(l Lit) bool { return snap.bools[l>>1] != l.negated() }

// SetTarget makes snap what guided decisions follow.
func (s *Solver) SetTarget(snap Snapshot) {
	for i, value := range snap.bools {
		s.choices[i].target = value
	}
	for i, value := range snap.ints {
		s.ints[i].target = value
	}
}
