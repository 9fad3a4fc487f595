package model

import "slices"

// A subsetSearch looks for a smaller model of a reduct by backtracking. It
// counts doubted atoms as kept, and branches only to mend a rule that is then
// violated, so it stays among the atoms that the first dropped one rests on.
type subsetSearch struct {
	standings []standing
	// occurrences has the residues that name each atom.
	occurrences map[Var][]*residue
	trail       []Var
}

// unfounded returns an atom that some smaller model of the reduct leaves out.
func (p *reduct) unfounded(atoms []Var) (Var, bool) {
	var s *subsetSearch
	for _, atom := range atoms {
		if p.standings[atom] == kept {
			continue
		}
		if s == nil {
			s = newSubsetSearch(p)
		}
		if s.try(atom, dropped) {
			return atom, true
		}
		s.assume(atom, kept) // cannot fail: keeping every atom is a model
		s.trail = s.trail[:0]
	}
	return 0, false
}

func newSubsetSearch(p *reduct) *subsetSearch {
	s := &subsetSearch{standings: p.standings, occurrences: map[Var][]*residue{}}
	for i := range p.residues {
		r := &p.residues[i]
		if slices.ContainsFunc(r.heads, func(atom Var) bool { return s.standings[atom] == kept }) {
			continue
		}
		for _, atom := range r.heads {
			s.occurrences[atom] = append(s.occurrences[atom], r)
		}
		for _, b := range r.premises {
			s.occurrences[b.atom] = append(s.occurrences[b.atom], r)
		}
	}
	return s
}

// try reports whether there is a model in which atom has the given standing.
// If not, it leaves the search as it was.
func (s *subsetSearch) try(atom Var, as standing) bool {
	mark := len(s.trail)
	if s.assume(atom, as) {
		next, violated := s.culprit()
		if !violated || s.try(next, dropped) || s.try(next, kept) {
			return true
		}
	}
	for _, atom := range s.trail[mark:] {
		s.standings[atom] = doubted
	}
	s.trail = s.trail[:mark]
	return false
}

// assume sets a standing and all that it forces, and returns false on a conflict.
func (s *subsetSearch) assume(atom Var, as standing) bool {
	next := len(s.trail)
	for s.set(atom, as); next < len(s.trail); next++ {
		for _, r := range s.occurrences[s.trail[next]] {
			if !s.enforce(r) {
				return false
			}
		}
	}
	return true
}

func (s *subsetSearch) set(atom Var, as standing) {
	if s.standings[atom] == doubted {
		s.standings[atom] = as
		s.trail = append(s.trail, atom)
	}
}

func (s *subsetSearch) enforce(r *residue) bool {
	head, left := s.headsLeft(r)
	if left > 1 {
		return true
	}
	missing := r.need
	for _, b := range r.premises {
		if s.standings[b.atom] == kept {
			missing -= b.weight
		}
	}
	switch {
	case left == 1 && missing <= 0:
		s.set(head, kept)
	case left == 0 && missing <= 0:
		return false
	case left == 0:
		for _, b := range r.premises {
			if b.weight >= missing {
				s.set(b.atom, dropped)
			}
		}
	}
	return true
}

// headsLeft counts, up to two, the heads of r that are not dropped, and returns one.
func (s *subsetSearch) headsLeft(r *residue) (head Var, left int) {
	for _, atom := range r.heads {
		if s.standings[atom] != dropped && atom != head {
			if head, left = atom, left+1; left == 2 {
				break
			}
		}
	}
	return head, left
}

// culprit returns the doubted premise that weighs most in the violated rules,
// where a rule with fewer of them counts for more.
func (s *subsetSearch) culprit() (best Var, violated bool) {
	blame := map[Var]float64{}
	for _, atom := range s.trail {
		if s.standings[atom] != dropped {
			continue
		}
		for _, r := range s.occurrences[atom] {
			if r.heads[0] != atom {
				continue
			}
			open := s.suspects(r)
			for _, b := range r.premises {
				if open > 0 && s.standings[b.atom] == doubted {
					if blame[b.atom] += 1 / (open * open * open); blame[b.atom] > blame[best] {
						best = b.atom
					}
				}
			}
		}
	}
	return best, len(blame) > 0
}

// suspects returns the number of doubted premises of r if it is violated, else 0.
func (s *subsetSearch) suspects(r *residue) (open float64) {
	missing := r.need
	for _, b := range r.premises {
		if s.standings[b.atom] != dropped {
			missing -= b.weight
		}
		if s.standings[b.atom] == doubted {
			open++
		}
	}
	if _, left := s.headsLeft(r); left > 0 || missing > 0 {
		return 0
	}
	return open
}
