package sat

import (
	"context"
	"errors"
	"math/rand/v2"
	"testing"
)

// A constraint holds if its false terms weigh at most spare.
type constraint struct {
	terms []Term
	spare int64
}

func holds(constraints []constraint, isTrue func(Lit) bool) bool {
	for _, c := range constraints {
		for _, t := range c.terms {
			if !isTrue(t.Lit) {
				c.spare -= t.Weight
			}
		}
		if c.spare < 0 {
			return false
		}
	}
	return true
}

func TestSolveAgainstBruteForce(t *testing.T) {
	const variables = 11
	for seed := range uint64(1500) {
		random := rand.New(rand.NewPCG(seed, 0))
		var s Solver
		for range variables {
			s.NewVar()
		}
		constraints := make([]constraint, 20+random.IntN(30))
		for i := range constraints {
			c, isSum := &constraints[i], random.IntN(4) == 0
			var lits []Lit
			for range 3 + random.IntN(2) {
				lits = append(lits, Lit(random.IntN(2*variables)))
				c.terms = append(c.terms, Term{lits[len(lits)-1], 1})
				if isSum {
					c.terms[len(lits)-1].Weight = random.Int64N(5)
				}
			}
			if c.spare = int64(len(lits) - 1); isSum {
				c.spare += random.Int64N(4)
				s.AddSum(c.terms, c.spare)
			} else {
				s.AddClause(lits...)
			}
		}
		want := false
		for bits := 0; bits < 1<<variables && !want; bits++ {
			want = holds(constraints, func(l Lit) bool { return bits>>(l>>1)&1 != int(l&1) })
		}
		if got, err := s.Solve(t.Context()); err != nil || got != want || got && !holds(constraints, s.IsTrue) {
			t.Fatalf("seed %d: got %t, %v; want %t", seed, got, err, want)
		}
	}
}

func pigeons(holes int) *Solver {
	s := new(Solver)
	guests := make([][]Term, holes)
	for range holes + 1 {
		somewhere := make([]Lit, holes)
		for h := range holes {
			somewhere[h] = s.NewVar()
			guests[h] = append(guests[h], Term{somewhere[h].Not(), 1})
		}
		s.AddClause(somewhere...)
	}
	for _, terms := range guests {
		s.AddSum(terms, 1)
	}
	return s
}

func TestALongProofEndsOrIsStopped(t *testing.T) {
	if found, err := pigeons(8).Solve(t.Context()); found || err != nil {
		t.Errorf("got %t, %v", found, err)
	}
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	if _, err := pigeons(20).Solve(ctx); !errors.Is(err, context.Canceled) {
		t.Errorf("got %v", err)
	}
}
