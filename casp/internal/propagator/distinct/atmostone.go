package distinct

import (
	"slices"

	"github.com/clingcon-go/clingcon-go/casp/internal/kernel"
	"github.com/clingcon-go/clingcon-go/casp/internal/propagator/trailed"
)

// pairwiseLimit is the largest group that becomes binary clauses.
const pairwiseLimit = 8

// atMostOne falsifies the rest of a group when one of its literals is true.
type atMostOne struct {
	trailed.Queue
	s *kernel.Pruner
	// lits has the groups end to end; a tag is an index into it.
	lits []kernel.Lit
	// group has the group of each literal, and start the first index of each group.
	group, start []int32
}

// AtMostOne allows one true literal in each group. A repeated literal counts twice.
func AtMostOne(s *kernel.Poster, groups [][]kernel.Lit) {
	p := &atMostOne{s: &s.Pruner, start: []int32{0}}
	for _, lits := range groups {
		lits = slices.DeleteFunc(slices.Clone(lits), s.IsFalse)
		if len(lits) > pairwiseLimit {
			for _, l := range lits {
				p.lits, p.group = append(p.lits, l), append(p.group, int32(len(p.start)-1))
			}
			p.start = append(p.start, int32(len(p.lits)))
			continue
		}
		for i, a := range lits {
			for _, b := range lits[:i] {
				s.AddClause(a.Not(), b.Not())
			}
		}
	}
	if len(p.lits) == 0 {
		return
	}
	p.Queue = trailed.NewQueue(s)
	id := s.Register(p, kernel.Urgent, len(p.lits)/len(p.start))
	for i, l := range p.lits {
		if s.IsTrue(l) {
			p.Push(int32(i))
		}
		s.NotifyTrue(l, id, int32(i))
	}
}

func (p *atMostOne) Propagate() bool {
	s := p.s
	for chosen, ok := p.Pop(); ok; chosen, ok = p.Pop() {
		why := kernel.ImpliedBy(p.lits[chosen])
		if s.Condition() != kernel.True {
			s.Because(p.lits[chosen])
			why = s.Stored()
		}
		g := p.group[chosen]
		for i := p.start[g]; i < p.start[g+1]; i++ {
			if i != chosen && !s.SetTrue(p.lits[i].Not(), why) {
				return false
			}
		}
	}
	return true
}
