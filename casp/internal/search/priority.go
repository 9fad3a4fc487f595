package search

import (
	"github.com/clingcon-go/clingcon-go/casp/internal/kernel"
	"github.com/clingcon-go/clingcon-go/casp/internal/load"
	"github.com/clingcon-go/clingcon-go/model"
)

// A priority picks among branches of groups by their selectors (Feydy, Goldwaser,
// Schutt, Stuckey and Young, "Priority Search with MiniZinc", 2017).
type priority struct {
	selectors []candidate
	variable  model.VariableChoice
	// Branch i has the groups from bounds[i] up to bounds[i+1].
	bounds []int
	// picked is 1 + the branch that is being followed, or 0.
	picked kernel.Counter
}

func (b *branchings) addPriority(l *load.Loader, hint model.Priority) {
	p := &priority{variable: hint.Variable, bounds: hint.Bounds, picked: l.S.NewCounter(0)}
	for _, x := range hint.Selectors {
		p.selectors = append(p.selectors, candidate{Operand: l.Operand(x)})
	}
	b.weighAll(l.S, p.selectors, p.variable)
	first := &b.groups[p.bounds[0]]
	first.priorities = append(first.priorities, p)
	b.priorities++
}

// follow returns the next group of a priority, or nil if all are done. At its
// first group, depth priorities have been entered.
func (b *branchings) follow(r *Searcher, p *priority, depth int) *group {
	branch := func(i int) *group {
		if p.bounds[i] > p.bounds[0] {
			return b.nextGroup(r, p.bounds[i], p.bounds[i+1], 0)
		}
		return b.nextGroup(r, p.bounds[i], p.bounds[i+1], depth)
	}
	if picked := int(r.S.Count(p.picked)); picked > 0 {
		if g := branch(picked - 1); g != nil {
			return g
		}
	}
	best, bestRank := -1, rank{}
	r.S.Spend(int64(len(p.selectors)))
	for i := range p.selectors {
		if b.areDone(r.S, p.bounds[i], p.bounds[i+1]) {
			continue
		}
		if p.variable == model.InputOrder {
			best = i
			break
		}
		if own := p.selectors[i].rank(r, p.variable); best < 0 || own.before(bestRank) {
			best, bestRank = i, own
		}
	}
	if best < 0 {
		return nil
	}
	r.S.SetCount(p.picked, int64(best+1))
	return branch(best)
}

func (b *branchings) areDone(s *kernel.Solver, first, end int) bool {
	for i := first; i < end; i++ {
		if len(b.groups[i].open(s)) > 0 {
			return false
		}
	}
	return true
}
