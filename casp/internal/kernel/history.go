package kernel

// shallowMoves is the number of moves of a bound that are found by following
// their links, which is faster than bisecting a few.
const shallowMoves = 6

// lowerBefore returns the lower bound that x had before trail entry pos.
func (s *Causes) lowerBefore(x Var, pos int32) int64 {
	if s.sides[x].last < pos {
		return s.lower[x]
	}
	return s.moves[s.firstMoveFrom(x, pos)].old
}

// firstMoveFrom returns the first entry from pos on that moved x. There must be one.
func (s *Causes) firstMoveFrom(x Var, pos int32) int32 {
	at := s.sides[x].last
	if moves := s.deepMoves(x); len(moves) > 0 {
		lo, hi := -1, len(moves)-1
		for hi-lo > 1 {
			if mid := (lo + hi) >> 1; moves[mid] >= pos {
				hi = mid
			} else {
				lo = mid
			}
		}
		at = moves[hi]
	}
	for s.moves[at].prev >= pos {
		at = s.moves[at].prev
	}
	return at
}

// earliest returns the first trail entry that made x >= v true.
func (s *Causes) earliest(x Var, v int64) int32 {
	at := s.sides[x].last
	if at == atRoot || s.moves[at].old < v {
		return at
	}
	if moves := s.deepMoves(x); len(moves) > 0 {
		lo, hi := -1, len(moves)-1
		for hi-lo > 1 {
			if mid := (lo + hi) >> 1; s.moves[moves[mid]].old >= v {
				hi = mid
			} else {
				lo = mid
			}
		}
		at = moves[hi]
	}
	for at != atRoot && s.moves[at].old >= v {
		at = s.moves[at].prev
	}
	return at
}

func (s *Causes) deepMoves(x Var) []int32 {
	count := s.sides[x].depth - shallowMoves
	if count <= 0 {
		return nil
	}
	return s.history.pool[s.history.spans[x].start:][:count]
}
