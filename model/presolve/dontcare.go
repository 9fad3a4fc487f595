package presolve

import (
	"slices"

	"github.com/clingcon-go/clingcon-go/model"
)

// maxDontCareClause bounds the clauses whose atoms are handled, since a clause
// of n such atoms takes n*n binary clauses.
const maxDontCareClause = 8

// falsifyUnneeded makes each of the conditions of half-reified constraints
// false whenever all clauses that contain it have another true literal. Any
// solution leads to one like that by turning them off one at a time.
func (p *presolver) falsifyUnneeded(conditions []model.Lit) {
	s := polarity{presolver: p, usages: make([]usage, len(p.domains))}
	wanted := make([]bool, 2*len(p.domains))
	for _, l := range conditions {
		wanted[l] = p.movable(l.Var())
	}
	clauses := map[model.Lit][][]model.Lit{}
	for i, c := range p.constraints {
		s.lock(int32(i), 1)
		if clause, ok := c.Constraint.(model.Clause); ok && !c.Iff && len(clause.Lits) <= maxDontCareClause {
			for _, l := range clause.Lits {
				if wanted[l] {
					clauses[l] = append(clauses[l], clause.Lits)
				}
			}
		}
	}
	for _, l := range conditions {
		if wanted[l] && int(s.usages[l.Var()].locks[l.Not()&1]) == len(clauses[l]) {
			p.requireNeed(l, clauses[l])
			p.counts[dontCareAtoms]++
		}
	}
}

// requireNeed makes l imply that it is the only true literal of some clause.
func (p *presolver) requireNeed(l model.Lit, clauses [][]model.Lit) {
	needs := []model.Lit{l.Not()}
	for _, clause := range clauses {
		others := slices.DeleteFunc(slices.Clone(clause), func(other model.Lit) bool { return other == l })
		if len(others) == 1 {
			needs = append(needs, others[0].Not())
			continue
		}
		need := l
		if len(clauses) > 1 {
			need = p.newVariable(booleanDomain).Lit()
		}
		for _, other := range others {
			p.postClause(need.Not(), other.Not())
		}
		needs = append(needs, need)
	}
	// Where one binary clause is all that wants l, the two say an equivalence.
	if len(needs) != 2 || !p.equate(l, needs[1]) {
		p.postClause(needs...)
	}
}
