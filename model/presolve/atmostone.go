package presolve

import (
	"slices"

	"github.com/clingcon-go/clingcon-go/model"
)

// minClique is the fewest literals for which one sum beats their binary clauses.
const minClique = 8

// mergeAtMostOnes replaces binary clauses that pairwise exclude some literals by
// one sum. Cliques are grown greedily, from each literal in turn.
func (p *presolver) mergeAtMostOnes() {
	g := p.implications(false)
	if g == nil {
		return
	}
	search := cliqueSearch{presolver: p, graph: g, seenAt: make([]int32, g.literals())}
	// The search has a budget of its own, as giving up must not stop propagation.
	search.budget = 8*int64(g.Len()) + 1<<16
	for seed := range g.literals() {
		for len(g.from(seed)) >= minClique-1 && search.budget > 0 && !p.stopped() {
			if !search.merge(search.grow(seed)) {
				break
			}
		}
	}
}

type cliqueSearch struct {
	*presolver
	graph  *implicationGraph
	budget int64
	// A literal is in the set at hand if seenAt has the current stamp.
	seenAt []int32
	stamp  int32

	clique, candidates []model.Lit
}

func (s *cliqueSearch) live(e implication) bool { return s.constraints[e.clause].Constraint != nil }

// grow returns a clique of seed and literals that clauses still exclude it from.
func (s *cliqueSearch) grow(seed model.Lit) []model.Lit {
	s.clique, s.candidates = append(s.clique[:0], seed), s.candidates[:0]
	for _, e := range s.graph.from(seed) {
		if s.live(e) {
			s.candidates = append(s.candidates, e.to.Not())
		}
	}
	s.budget -= int64(len(s.graph.from(seed)))
	for len(s.candidates) > 0 && len(s.clique)+len(s.candidates) >= minClique {
		next := s.candidates[0]
		s.clique = append(s.clique, next)
		s.stamp++
		for _, e := range s.graph.from(next) {
			s.seenAt[e.to.Not()] = s.stamp
		}
		s.budget -= int64(len(s.graph.from(next)) + len(s.candidates))
		s.candidates = slices.DeleteFunc(s.candidates, func(l model.Lit) bool { return s.seenAt[l] != s.stamp })
	}
	return s.clique
}

// merge posts the sum for a clique that is large enough, and reports whether it is.
func (s *cliqueSearch) merge(clique []model.Lit) bool {
	if len(clique) < minClique {
		return false
	}
	s.stamp++
	terms := make([]model.View, len(clique))
	for i, l := range clique {
		s.seenAt[l], terms[i] = s.stamp, l.View()
	}
	for _, l := range clique {
		for _, e := range s.graph.from(l) {
			if s.seenAt[e.to.Not()] == s.stamp {
				s.take(int(e.clause))
				s.constraints[e.clause] = removed
			}
		}
	}
	sum := model.Linear{Terms: terms, Bound: 1}
	if s.log != nil {
		s.logClique(clique, sum)
	}
	s.post(model.Posted{Constraint: sum})
	s.counts[atMostOnes]++
	return true
}
