package distinct

import (
	"slices"

	"github.com/clingcon-go/clingcon-go/casp/internal/kernel"
	"github.com/clingcon-go/clingcon-go/casp/internal/propagator/lazy"
	"github.com/clingcon-go/clingcon-go/casp/internal/propagator/trailed"
)

// Inverse posts a [model.Inverse]: as equivalences between equality literals and
// a matching, as far as those fit.
func Inverse(s *kernel.Poster, policy *lazy.Policy, forward, backward []kernel.View) {
	n := len(forward)
	if n != len(backward) {
		s.AddClause()
		return
	}
	both := slices.Concat(forward, backward)
	for _, x := range both {
		s.Restrict(x, 0, int64(n-1))
	}
	switch {
	case s.Refuted():
	case policy.Affords(&s.State, both, n):
		channel(s, forward, backward)
		channel(s, backward, forward)
		if slices.Equal(forward, backward) && !s.Refuted() && !s.HasProof() {
			pairOff(s, forward)
		}
		if n > 2 && !s.Refuted() {
			postMatching(s, forward)
		}
	default:
		Lazily(s, policy, forward)
		Lazily(s, policy, backward)
		postMirror(s, policy, forward, backward)
		postMirror(s, policy, backward, forward)
	}
}

// channel has from[i] = j imply to[j] = i.
func channel(s *kernel.Poster, from, to []kernel.View) {
	for i, x := range from {
		for j := range s.ValuesWithin(x, 0, int64(len(to)-1)) {
			s.AddClause(s.Equals(x, j).Not(), s.Equals(to[j], int64(i)))
		}
	}
}

// pairOff is for a permutation that is its own inverse. Of an odd number of
// positions that can only be paired with each other, one must be its own partner.
func pairOff(s *kernel.Poster, partners []kernel.View) {
	seen := make([]bool, len(partners))
	for first := range partners {
		if seen[first] {
			continue
		}
		var alone []kernel.Lit
		group := []int64{int64(first)}
		seen[first] = true
		for i := 0; i < len(group); i++ {
			x := partners[group[i]]
			alone = append(alone, s.Equals(x, group[i]))
			for j := range s.ValuesWithin(x, 0, int64(len(partners)-1)) {
				if !seen[j] {
					seen[j], group = true, append(group, j)
				}
			}
		}
		if len(group)%2 == 1 {
			s.AddClause(alone...)
		}
	}
}

// A mirror is [channel] for fixed views and for bounds.
type mirror struct {
	trailed.Queue
	s        *kernel.Pruner
	id       kernel.ID
	from, to []kernel.View
}

func postMirror(s *kernel.Poster, policy *lazy.Policy, from, to []kernel.View) {
	p := &mirror{Queue: trailed.NewQueue(s), s: &s.Pruner, from: from, to: to}
	// It goes after the leaps over taken values, which it would walk.
	p.id = s.Register(p, kernel.Moderate, 4)
	for i, x := range from {
		s.NotifyLower(x, p.id, int32(i))
		s.NotifyLower(x.Neg(), p.id, int32(i))
		policy.Defer(s, x, p, int32(i))
		p.Push(int32(i))
	}
}

func (p *mirror) reflects(i int32, j int64) bool { return p.s.Contains(p.to[j], int64(i)) }

// Refine implements lazy.Refiner.
func (p *mirror) Refine(i int32, _ kernel.Fact) bool {
	if p.reflects(i, p.s.Lower(p.from[i])) && p.reflects(i, p.s.Upper(p.from[i])) {
		return false
	}
	p.Push(i)
	p.s.Schedule(p.id)
	return true
}

// Propagate implements kernel.Propagator.
func (p *mirror) Propagate() bool {
	for i, ok := p.Pop(); ok; i, ok = p.Pop() {
		if !p.visit(i) {
			return false
		}
	}
	return true
}

func (p *mirror) visit(i int32) bool {
	s, x := p.s, p.from[i]
	switch lo, hi := s.Lower(x), s.Upper(x); {
	case !p.reflects(i, lo):
		s.BecauseLacks(p.to[lo], int64(i))
		s.BecauseLower(x, lo)
		return s.SetLower(x, lo+1, s.Stored())
	case !p.reflects(i, hi):
		s.BecauseLacks(p.to[hi], int64(i))
		s.BecauseUpper(x, hi)
		return s.SetUpper(x, hi-1, s.Stored())
	case lo == hi && !s.IsFixed(p.to[lo]):
		s.BecauseFixed(x)
		why := s.Stored()
		return s.SetLower(p.to[lo], int64(i), why) && s.SetUpper(p.to[lo], int64(i), why)
	}
	return true
}
