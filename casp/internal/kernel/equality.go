package kernel

import (
	"iter"
	"slices"

	"github.com/clingcon-go/clingcon-go/model"
)

// preimage returns the value of the positive variable behind x at which x is v,
// if that lies within the given bounds of x.Var and in no hole.
func (s *State) preimage(x View, v, lo, hi int64) (int64, bool) {
	if v < x.At(lo) || v > x.At(hi) {
		return 0, false
	}
	raw := lo
	if v > x.At(lo) {
		raw = x.reach(lo, v)
	}
	if x.At(raw) != v {
		return 0, false
	}
	if x.Var.negated() {
		raw = -raw
	}
	holes := s.ints[x.Var>>1].holes
	return raw, holes == nil || holes.Contains(raw)
}

// Equals returns the literal x = v. Away from the root, it can make a new one
// only if v lies between the bounds of x and x is not fixed.
func (s *Pruner) Equals(x View, v int64) Lit {
	lo, hi := s.sides[x.Var].root, -s.sides[x.Var^1].root
	if len(s.levels) == 0 {
		lo, hi = s.Low(x.Var), s.High(x.Var)
	}
	value, ok := s.preimage(x, v, lo, hi)
	if !ok {
		return False
	}
	n := &s.ints[x.Var>>1]
	i, found := n.equality.find(value)
	switch {
	case lo == hi:
		return True
	case found:
		return n.equality[i].lit
	case v == x.At(lo):
		return s.AtMost(x, v)
	case v == x.At(hi):
		return s.AtLeast(x, v)
	case s.IsFixed(x) || v < s.Lower(x) || v > s.Upper(x):
		panic("kernel: an equality literal was made after its value was decided")
	}
	l := s.newBool()
	s.bools[l>>1] = boolean{-(x.Var &^ 1), value}
	s.traits[l], s.traits[l^1] = hooked, hooked
	n.equality = slices.Insert(n.equality, i, rung{value, l})
	return l
}

// Contains reports whether x can still be v.
func (s *State) Contains(x View, v int64) bool {
	value, ok := s.preimage(x, v, s.Low(x.Var), s.High(x.Var))
	if !ok {
		return false
	}
	rungs := s.ints[x.Var>>1].equality
	i, found := rungs.find(value)
	return !found || !s.IsFalse(rungs[i].lit)
}

// Values yields the values that x can still take, in rising order.
func (s *State) Values(x View) iter.Seq[int64] {
	return func(yield func(int64) bool) {
		for v := s.Low(x.Var); v <= s.High(x.Var); v++ {
			if n := &s.ints[x.Var>>1]; n.holes != nil {
				v = n.ceil(x.Var, v)
			}
			if s.Contains(x.Var.View(), v) && !yield(x.At(v)) {
				return
			}
		}
	}
}

// Size returns the number of values that x can still take. It takes time in
// proportion to the holes and equality literals between the bounds.
func (s *State) Size(x View) uint64 {
	n := &s.ints[x.Var>>1]
	lo, hi := s.Low(x.Var&^1), s.High(x.Var&^1)
	size := uint64(hi-lo) + 1
	for i := 1; i < len(n.holes) && n.holes[i].Lo <= hi; i++ {
		if n.holes[i-1].Hi >= lo {
			size -= uint64(n.holes[i].Lo - n.holes[i-1].Hi - 1)
		}
	}
	for _, r := range n.equality[n.equality.above(lo-1):n.equality.above(hi)] {
		if s.IsFalse(r.lit) {
			size--
		}
	}
	return size
}

// Domain returns the values that the bare variable x can still take.
func (s *State) Domain(x Var) model.Domain {
	n := &s.ints[x>>1]
	d := model.Interval(s.Low(x&^1), s.High(x&^1))
	if n.holes != nil {
		d = d.Intersect(n.holes)
	}
	var removed []int64
	for _, r := range n.equality {
		if s.IsFalse(r.lit) {
			removed = append(removed, r.value)
		}
	}
	// Before propagation all values may be gone. It will tell; callers need bounds.
	if left := d.Intersect(model.Values(removed...).Complement()); !left.Empty() {
		d = left
	}
	if x.negated() {
		slices.Reverse(d)
		for i, r := range d {
			d[i] = model.Range{Lo: -r.Hi, Hi: -r.Lo}
		}
	}
	return d
}

// EqualityLiterals returns how many equality literals x has.
func (s *State) EqualityLiterals(x View) int { return len(s.ints[x.Var>>1].equality) }

// ValueOf returns x and v if l is the equality literal x = v, or its negation.
// An [Pruner.Equals] at either end of a domain is an order literal instead.
func (s *State) ValueOf(l Lit) (x Var, v int64, ok bool) {
	b := &s.bools[l>>1]
	return -b.x, b.value, b.x < 0
}

// channelEquality moves the bounds that an assigned equality literal decides.
func (s *Solver) channelEquality(l Lit) bool {
	b := s.bools[l>>1]
	x := -b.x
	if !l.negated() {
		return s.Raise(x, b.value, ImpliedBy(l)) && s.Raise(x^1, -b.value, ImpliedBy(l))
	}
	if s.lower[x] == b.value {
		return s.Raise(x, b.value+1, makeReason(bySkipping, int32(x), int32(l)))
	}
	if s.lower[x^1] == -b.value {
		return s.Raise(x^1, 1-b.value, makeReason(bySkipping, int32(x^1), int32(l)))
	}
	return true
}

// channelBound assigns the equality literals that the lower bound of x decided
// on its way up from old, and lifts it over values that are already excluded.
func (s *Solver) channelBound(x Var, old int64) bool {
	rungs := s.ints[x>>1].equality
	i, step, sign := rungs.above(old-1), 1, int64(1)
	if x.negated() {
		i, step, sign = rungs.above(-old)-1, -1, -1
	}
	for ; uint(i) < uint(len(rungs)); i += step {
		l, v := rungs[i].lit, sign*rungs[i].value
		s.stats.Ticks++
		switch {
		case v < s.lower[x]:
			if !s.SetTrue(l.Not(), makeReason(byPassing, int32(x), int32(l))) {
				return false
			}
		case v > s.lower[x]:
			return true
		case s.IsFalse(l):
			if !s.Raise(x, v+1, makeReason(bySkipping, int32(x), int32(l.Not()))) {
				return false
			}
		case v == -s.lower[x^1]:
			return s.SetTrue(l, makeReason(byFixing, int32(x), int32(l)))
		}
	}
	return true
}

// explainEquality gives the causes of a step that the channelling made.
func (s *Pruner) explainEquality(why Reason) {
	x, l := Var(why.owner()), Lit(why.payload())
	v := s.bools[l>>1].value
	if x.negated() {
		v = -v
	}
	switch why.kind() {
	case byPassing:
		s.BecauseLow(x, v+1)
	case bySkipping:
		s.BecauseLow(x, v)
		s.Because(l)
	default:
		s.BecauseLow(x, v)
		s.BecauseLow(x^1, -v)
	}
}

// Intersects reports whether r may hold a value of x, judging by its bounds and
// by the holes that it was made with.
func (s *State) Intersects(x View, r model.Range) bool {
	if r.Lo > r.Hi || r.Lo > s.Upper(x) || r.Hi < s.Lower(x) {
		return false
	}
	first := s.Low(x.Var)
	if r.Lo > x.At(first) {
		first = x.reach(first, r.Lo)
	}
	if n := &s.ints[x.Var>>1]; n.holes != nil {
		first = n.ceil(x.Var, first)
	}
	return x.At(first) <= r.Hi
}
