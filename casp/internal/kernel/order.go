package kernel

import (
	"math/bits"
	"slices"

	"github.com/clingcon-go/clingcon-go/model"
)

// A ladder has literals of one variable, by rising value.
type ladder []rung

type rung struct {
	value int64
	lit   Lit
}

// above returns the index of the first rung whose value exceeds v.
func (l ladder) above(v int64) int {
	n := len(l)
	switch {
	case n == 0 || v < l[0].value:
		return 0
	case v >= l[n-1].value:
		return n
	case l[n-1].value-l[0].value == int64(n-1):
		return int(v-l[0].value) + 1
	}
	lo, hi := 0, n-1
	for hi-lo > 1 {
		if mid := int(uint(lo+hi) >> 1); l[mid].value > v {
			hi = mid
		} else {
			lo = mid
		}
	}
	return hi
}

// find returns the index of the rung for v, or where it would go.
func (l ladder) find(v int64) (int, bool) {
	i := l.above(v - 1)
	return i, i < len(l) && l[i].value == v
}

// bound returns the lower bound that l, a literal of this order Boolean, states.
func (b *boolean) bound(l Lit) (Var, int64) {
	if l.negated() {
		return b.x ^ 1, 1 - b.value
	}
	return b.x, b.value
}

// AtLeast returns the order literal x >= v.
func (s *Pruner) AtLeast(x View, v int64) Lit { return s.Name(s.Geq(x, v)) }

// AtMost returns the order literal x <= v.
func (s *Pruner) AtMost(x View, v int64) Lit { return s.Name(s.Leq(x, v)) }

// rungFor returns the rung value whose literal, or if x is negated its
// negation, says x >= v.
func (n *integer) rungFor(x Var, v int64) int64 {
	if x.negated() {
		v = 1 - v
	}
	if n.holes != nil {
		v, _ = n.holes.Ceil(v)
	}
	return v
}

// orderLiteral returns the literal x >= v, and makes it if need be.
func (s *Pruner) orderLiteral(x Var, v int64) Lit {
	switch atTop := len(s.levels) == 0; {
	case v <= s.sides[x].root || atTop && v <= s.lower[x]:
		return True
	case v > -s.sides[x^1].root || atTop && v > -s.lower[x^1]:
		return False
	}
	n := &s.ints[x>>1]
	value := n.rungFor(x, v)
	i, found := n.order.find(value)
	if !found {
		l := s.newOrderBoolean(x&^1, value)
		s.choices[l>>1].lazy = true
		s.lazyLiterals++
		n.order = slices.Insert(n.order, i, rung{value, l})
		s.catchUp(l)
		s.catchUp(l.Not())
	}
	return n.order[i].lit ^ Lit(x&1)
}

func (s *Pruner) newOrderBoolean(x Var, value int64) Lit {
	var l Lit
	if n := len(s.spare); n > 0 {
		l, s.spare = s.spare[n-1], s.spare[:n-1]
		s.value[l], s.value[l^1] = isOpen, isOpen
		s.renewChoice(int32(l >> 1))
	} else {
		l = s.newBool()
	}
	s.nameBound(l, x, value)
	s.choices[l>>1].saved = s.ints[x>>1].saved >= value
	s.stats.OrderLiterals++
	return l
}

// nameBound makes the open Boolean of l the order literal x >= value.
func (s *Pruner) nameBound(l Lit, x Var, value int64) {
	s.bools[l>>1] = boolean{x, value}
	s.traits[l] |= namesBound
	s.traits[l^1] |= namesBound
}

// catchUp makes the new order literal l true if its bound already holds.
func (s *Pruner) catchUp(l Lit) {
	x, v := s.bools[l>>1].bound(l)
	if s.lower[x] < v {
		return
	}
	s.value[l], s.value[l^1] = isTrue, isFalse
	s.pos[l>>1] = s.earliest(x, v)
	at := &s.levels[s.LevelOf(l)-1]
	at.late = append(at.late, l)
}

// MaxSpreadLiterals is the most order literals that a solver spreads over a wide
// domain, counting those it has. A variable that would pass it gets none up front.
const MaxSpreadLiterals = 5_000_000

// addOrderLiterals makes the literals that a new variable gets up front: all
// for a narrow domain, else one in the middle of each of a few equal stretches.
func (s *Poster) addOrderLiterals(x Var, d model.Domain) {
	size := d.Size()
	count := size - 1
	if size > s.settings.EagerValues {
		if count = min(count, s.settings.SpreadLiterals); count+uint64(s.stats.OrderLiterals) > MaxSpreadLiterals {
			count = 0
		}
	}
	rungs := make(ladder, 0, count)
	var skipped uint64
	for i := uint64(1); i <= count; i++ {
		hi, lo := bits.Mul64(2*i-1, size-1)
		rank, _ := bits.Div64(hi, lo, 2*count)
		rank++
		for rank-skipped > uint64(d[0].Hi-d[0].Lo) {
			skipped += uint64(d[0].Hi-d[0].Lo) + 1
			d = d[1:]
		}
		value := d[0].Lo + int64(rank-skipped)
		rungs = append(rungs, rung{value, s.newOrderBoolean(x, value)})
	}
	s.ints[x>>1].order = rungs
	for i := 1; s.settings.OrderClauses && i < len(rungs); i++ {
		s.addShort(rungs[i].lit.Not(), rungs[i-1].lit)
		s.stats.Clauses++
	}
}

// IntOf returns a view that is 1 when l is true and 0 otherwise. It is for the root.
func (s *Poster) IntOf(l Lit) View {
	switch b := s.bools[l>>1]; {
	case s.IsTrue(l):
		return Const(1)
	case s.IsFalse(l):
		return Const(0)
	case l.negated():
		return s.IntOf(l.Not()).Neg().Plus(1)
	case b.x > 0 && s.sides[b.x].root == 0 && s.sides[b.x^1].root == -1:
		return b.x.View()
	case b.x != 0:
		twin := s.NewBool()
		if s.log != nil {
			s.log.setBool(twin, s.StatedLit(l).Term)
		}
		s.addShort(twin, l.Not())
		s.addShort(twin.Not(), l)
		return s.IntOf(twin)
	}
	// A plain Boolean becomes the order literal of the new variable.
	x := s.newBareInt(model.Interval(0, 1))
	if s.log != nil {
		s.log.setInt(x, meaning{term: s.StatedLit(l).Term, isBoolean: true})
	}
	s.ints[x>>1].order = ladder{{1, l}}
	s.nameBound(l, x, 1)
	return x.View()
}

// collectOrderLiterals frees the lazily made literals that no clause has. It
// is for the root, after propagation.
func (s *Solver) collectOrderLiterals() {
	for ref := s.firstLearned; ref < clauseRef(len(s.arena)); ref = s.after(ref) {
		for _, l := range s.literals(ref) {
			if s.choices[l>>1].lazy {
				s.traits[l&^1] |= noted
			}
		}
	}
	for i := range s.ints {
		n := &s.ints[i]
		n.order = slices.DeleteFunc(n.order, func(r rung) bool {
			unused := s.choices[r.lit>>1].lazy && s.traits[r.lit]&noted == 0
			dead := unused && s.watches.spans[r.lit].len == 0 && s.watches.spans[r.lit^1].len == 0
			s.traits[r.lit] &^= noted
			if dead {
				// A spare Boolean is fixed, so that nothing branches on it.
				s.value[r.lit], s.value[r.lit^1] = isTrue, isFalse
				s.bools[r.lit>>1], s.pos[r.lit>>1] = boolean{}, atRoot
				s.traits[r.lit], s.traits[r.lit^1] = 0, 0
				s.spare = append(s.spare, r.lit)
				s.stats.OrderLiterals--
				s.lazyLiterals--
			}
			return dead
		})
	}
}
