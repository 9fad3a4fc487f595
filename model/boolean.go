package model

import "slices"

// Clause holds when at least one literal is true.
type Clause struct{ Lits []Lit }

// Holds implements [Constraint].
func (c Clause) Holds(a Assignment) bool { return slices.ContainsFunc(c.Lits, a.IsTrue) }

// Substitute implements [Constraint].
func (c Clause) Substitute(s Substitution) Constraint { return Clause{substituteLits(s, c.Lits)} }

func (Clause) wellFormed() error { return nil }
func (Clause) reifiable()        {}

// Xor holds when an odd number of literals is true.
type Xor struct{ Lits []Lit }

// Holds implements [Constraint].
func (c Xor) Holds(a Assignment) bool {
	odd := false
	for _, l := range c.Lits {
		odd = odd != a.IsTrue(l)
	}
	return odd
}

// Substitute implements [Constraint].
func (c Xor) Substitute(s Substitution) Constraint { return Xor{substituteLits(s, c.Lits)} }

func (Xor) wellFormed() error { return nil }
func (Xor) reifiable()        {}
