package model

import (
	"context"
	"slices"

	"github.com/clingcon-go/clingcon-go/internal/sat"
)

// unfounded returns one of the atoms that some smaller model of the reduct leaves
// out, or 0. That is NP-complete to decide, but only a head cycle leaves any doubt.
func (p *reduct) unfounded(ctx context.Context, atoms []Var) (Var, error) {
	if !slices.ContainsFunc(atoms, p.isDoubted) {
		return 0, nil
	}
	s := subsetProblem{reduct: p, dropped: map[Var]sat.Lit{}}
	var some []sat.Lit
	for _, atom := range atoms {
		if p.isDoubted(atom) {
			s.dropped[atom] = s.NewVar()
			some = append(some, s.dropped[atom])
		}
	}
	s.AddClause(some...)
	for _, r := range p.residues {
		s.require(r)
	}
	if found, err := s.Solve(ctx); !found {
		return 0, err
	}
	return atoms[slices.IndexFunc(atoms, func(atom Var) bool { return p.isDoubted(atom) && s.IsTrue(s.dropped[atom]) })], nil
}

// A subsetProblem has a variable for each doubted atom, which is true if the
// subset drops it.
type subsetProblem struct {
	sat.Solver
	*reduct
	dropped map[Var]sat.Lit
}

// require posts that the subset keeps a head of r, or drops enough of its premises.
func (s *subsetProblem) require(r residue) {
	var clause []sat.Lit
	for _, atom := range r.heads {
		if !s.isDoubted(atom) {
			return
		}
		clause = append(clause, s.dropped[atom].Not())
	}
	var terms []sat.Term
	var total int64
	for _, b := range r.premises {
		if s.isDoubted(b.atom) {
			terms, total = append(terms, sat.Term{Lit: s.dropped[b.atom], Weight: b.weight}), total+b.weight
		} else {
			r.need -= b.weight
		}
	}
	switch {
	case r.need <= 0:
	case slices.ContainsFunc(terms, func(t sat.Term) bool { return total-t.Weight >= r.need }):
		// If fails is true, its own weight leaves the kept premises less than they need.
		fails := s.NewVar()
		s.AddSum(append(terms, sat.Term{Lit: fails.Not(), Weight: total - r.need + 1}), total)
		clause = append(clause, fails)
	default:
		for _, t := range terms {
			clause = append(clause, t.Lit)
		}
	}
	s.AddClause(clause...)
}
