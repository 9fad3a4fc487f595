package kernel

import "iter"

// These methods speak of single values without making a literal for them.

// Existing returns the equality literal x = v, if one has been made. The value
// must lie between the bounds of x.
func (s *State) Existing(x View, v int64) (Lit, bool) {
	value, ok := s.preimage(x, v, s.Low(x.Var), s.High(x.Var))
	rungs := s.ints[x.Var>>1].equality
	if i, found := rungs.find(value); ok && found {
		return rungs[i].lit, true
	}
	return False, false
}

// Picks returns v if f is the equality literal x = v.
func (s *State) Picks(f Fact, x View) (v int64, ok bool) {
	y, v, ok := s.ValueOf(f.lit)
	if x.Var.negated() {
		v = -v
	}
	return x.At(v), ok && !f.lit.negated() && y.Index() == x.Var.Index()
}

// BecauseValue adds the value that x had before the step, as one literal if
// there was one.
func (s Explanation) BecauseValue(x View) {
	rungs := s.ints[x.Var>>1].equality
	if i, found := rungs.find(s.lower[x.Var&^1]); found && s.WasTrue(rungs[i].lit) {
		s.Because(rungs[i].lit)
		return
	}
	s.BecauseBounds(x)
}

// BecauseLacks adds that x cannot be v, as [State.Contains] has just found.
func (s *Pruner) BecauseLacks(x View, v int64) {
	switch {
	case v < s.Lower(x):
		s.BecauseLower(x, v+1)
	case v > s.Upper(x):
		s.BecauseUpper(x, v-1)
	default:
		if l, ok := s.Existing(x, v); ok {
			s.Because(l.Not())
		}
	}
}

// Towards returns the decision that activity would take on the open view x.
func (s *Solver) Towards(x View) Fact { return s.preferredBound(x.Var &^ 1) }

// ValuesWithin is [State.Values] for those from lo to hi.
func (s *State) ValuesWithin(x View, lo, hi int64) iter.Seq[int64] {
	return func(yield func(int64) bool) {
		if lo > s.Upper(x) {
			return
		}
		v := s.Low(x.Var)
		if lo > x.At(v) {
			v = x.reach(v, lo)
		}
		for ; v <= s.High(x.Var); v++ {
			if n := &s.ints[x.Var>>1]; n.holes != nil {
				v = n.ceil(x.Var, v)
			}
			if x.At(v) > hi || s.Contains(x.Var.View(), v) && !yield(x.At(v)) {
				return
			}
		}
	}
}
