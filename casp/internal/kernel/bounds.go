package kernel

import "github.com/clingcon-go/clingcon-go/model"

// An integer is what a variable shares with its negation.
type integer struct {
	// holes is the domain it was made with, or nil if that has no holes.
	holes model.Domain
	// order has the literals x >= value, and equality the literals x = value.
	order, equality ladder
	// proxy is a Boolean, never open, that holds its place in the activity heap.
	proxy int32
	// saved is its latest value, and target its value in the best solution.
	saved, target int64
}

// A side is the history of one lower bound.
type side struct {
	// last is the trail entry of the latest move.
	last int32
	// depth counts its moves on the trail.
	depth int32
	// root is the bound at the root, and announced the one that subscribers know.
	root, announced int64
}

type integers struct {
	lower []int64
	sides []side
	ints  []integer
	// history has, for each bound, the trail entries of its moves after the
	// first shallowMoves, so that a long chain of moves can be bisected.
	history lists[int32]
	// spare has Booleans of collected order literals, for reuse.
	spare []Lit
	// lazyLiterals counts the order literals that may be collected.
	lazyLiterals int
}

// NewInt adds an integer variable. An empty domain refutes the solver.
func (s *Poster) NewInt(d model.Domain) Var {
	if d.Empty() {
		s.refute()
		return 0
	}
	x := s.newBareInt(d)
	s.addOrderLiterals(x, d)
	return x
}

func (s *Poster) newBareInt(d model.Domain) Var {
	x, lo, hi := Var(len(s.lower)), d.Min(), d.Max()
	s.lower = append(roomFor(s.lower, 2), lo, -hi)
	s.sides = append(roomFor(s.sides, 2), side{atRoot, 0, lo, lo}, side{atRoot, 0, -hi, -hi})
	s.history.addPair()
	n := integer{proxy: s.newProxy(x), saved: lo}
	if lo < 0 && hi > 0 && uint64(hi-lo) > 1<<20 {
		n.saved = 0 // an all but unbounded variable is best tried near zero
	}
	if len(d) > 1 {
		n.holes = d
	}
	s.ints = append(roomFor(s.ints, 1), n)
	s.onBound.addPair()
	s.outgoing.addPair()
	return x
}

// Integers returns the number of integer variables.
func (s *State) Integers() int { return len(s.ints) }

// Low returns the lower bound of a bare variable.
func (s *State) Low(x Var) int64 { return s.lower[x] }

// High returns the upper bound of a bare variable.
func (s *State) High(x Var) int64 { return -s.lower[x^1] }

// Lower returns the least value that x can still take.
func (s *State) Lower(x View) int64 { return x.At(s.lower[x.Var]) }

// Upper returns the greatest value that x can still take.
func (s *State) Upper(x View) int64 { return x.At(-s.lower[x.Var^1]) }

// IsFixed reports whether x has one value left.
func (s *State) IsFixed(x View) bool { return s.lower[x.Var] == -s.lower[x.Var^1] }

// RootLower returns a lower bound that x has at the root, as of the last propagation there.
func (s *State) RootLower(x View) int64 { return x.At(s.sides[x.Var].root) }

// RootUpper is [State.RootLower] for the upper bound.
func (s *State) RootUpper(x View) int64 { return x.At(-s.sides[x.Var^1].root) }

// SetLower makes x at least v, which may be any number above MinInt64. It
// returns false on a conflict, and a propagator must then return false at once.
func (s *Pruner) SetLower(x View, v int64, why Reason) bool {
	from := s.lower[x.Var]
	if v <= x.At(from) {
		return true
	}
	if v > s.Upper(x) {
		return s.clashOnBound(x.Var, x.reach(from, min(v, s.RootUpper(x)+1)), why)
	}
	if v = x.reach(from, v); s.resting == nil || !s.skips(x.Var, v, why) {
		s.move(x.Var, v, why)
	}
	return true
}

// SetUpper is [Pruner.SetLower] for the upper bound. A lazy reason is asked to
// explain a lower bound of x.Neg().
func (s *Pruner) SetUpper(x View, v int64, why Reason) bool { return s.SetLower(x.Neg(), -v, why) }

// Raise is [Pruner.SetLower] for a bare variable.
func (s *Pruner) Raise(x Var, v int64, why Reason) bool {
	if v <= s.lower[x] {
		return true
	}
	if v > -s.lower[x^1] {
		return s.clashOnBound(x, v, why)
	}
	if s.resting == nil || !s.skips(x, v, why) {
		s.move(x, v, why)
	}
	return true
}

// Restrict keeps x within lo..hi. It is for the root.
func (s *Poster) Restrict(x View, lo, hi int64) {
	s.Require(s.Geq(x, lo))
	s.Require(s.Leq(x, hi))
}

// move raises the lower bound of x to v, which lies within its bounds, and
// assigns the order literals that it passes.
func (s *Pruner) move(x Var, v int64, why Reason) {
	n := &s.ints[x>>1]
	if n.holes != nil {
		v = n.ceil(x, v)
	}
	side, old, pos := &s.sides[x], s.lower[x], int32(len(s.trail))
	level, count := int32(len(s.levels)), uint16(0)
	if side.last != atRoot && s.trail[side.last].level == level {
		count = s.moves[side.last].count + 1
	}
	if int(pos) >= len(s.moves) {
		s.moves = append(s.moves, make([]move, pos+1)...)
	}
	s.moves[pos] = move{old, side.last, count}
	s.trail = append(s.trail, entry{why, ^int32(x), level})
	s.lower[x], side.last = v, pos
	if side.depth++; side.depth > shallowMoves {
		s.history.spans[x].len = uint32(side.depth - shallowMoves - 1)
		s.history.push(int32(x), pos)
	}

	rungs := n.order
	switch {
	case len(rungs) == 0:
	case x.negated():
		for i := rungs.above(-old) - 1; i >= 0 && rungs[i].value > -v; i-- {
			s.pos[rungs[i].lit>>1] = pos
			s.enqueue(rungs[i].lit.Not())
		}
	default:
		for i := rungs.above(old); i < len(rungs) && rungs[i].value <= v; i++ {
			s.pos[rungs[i].lit>>1] = pos
			s.enqueue(rungs[i].lit)
		}
	}
}

func (s *Solver) undoMove(x Var, m *move) {
	if s.lower[x] == -s.lower[x^1] {
		n := &s.ints[x>>1]
		n.saved = s.lower[x&^1]
		if s.choices[n.proxy].slot == outOfHeap {
			s.offer(n.proxy)
		}
	}
	side := &s.sides[x]
	s.lower[x], side.announced, side.last = m.old, m.old, m.prev
	side.depth--
}

// ceil returns the least value of x, which is n or its negation, that is at
// least v. There must be one.
func (n *integer) ceil(x Var, v int64) int64 {
	if x.negated() {
		v, _ = n.holes.Floor(-v)
		return -v
	}
	v, _ = n.holes.Ceil(v)
	return v
}

// weakest returns the least w for which x >= w says the same as x >= v.
func (s *Solver) weakest(x Var, v int64) int64 {
	if n := &s.ints[x>>1]; n.holes != nil {
		return 1 - n.ceil(x^1, 1-v)
	}
	return v
}
