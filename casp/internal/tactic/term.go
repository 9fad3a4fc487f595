package tactic

import (
	"github.com/clingcon-go/clingcon-go/casp/internal/kernel"
	"github.com/clingcon-go/clingcon-go/casp/internal/load"
)

// A Term is a weight times a bare variable or, if x is 0, times a literal.
type Term struct {
	weight int64
	x      kernel.Var
	lit    kernel.Lit
	// low is a lower bound that holds for the goal.
	low int64
	// Waiting keeps a new term from being assumed yet.
	Waiting bool
}

// Weight returns what it adds to the ledger's sum for each step.
func (t *Term) Weight() int64 { return t.weight }

// Range returns the values that are left to it.
func (t *Term) Range(s *kernel.Solver) (low, high int64) { return t.low, t.high(s) }

func (t *Term) atMost(s *kernel.Solver, v int64) kernel.Fact {
	if t.x != 0 {
		return s.Leq(t.x.View(), v)
	}
	if s.IsFixedAtRoot(t.lit) {
		return s.Leq(kernel.Const(t.high(s)), v)
	}
	o := load.LitOperand(&s.State, t.lit)
	return o.Leq(v)
}

// beyond returns the least value of t that violates an upper bound on it.
func (t *Term) beyond(f kernel.Fact) int64 {
	if x, v, ok := f.Bound(); ok && t.x != 0 && x == t.x.Neg() {
		return max(1-v, t.low+1)
	}
	return t.low + 1
}

func (t *Term) rootBounds(s *kernel.Solver) (lo, hi int64) {
	switch {
	case t.x != 0:
		return s.RootLower(t.x.View()), s.RootUpper(t.x.View())
	case !s.IsFixedAtRoot(t.lit):
		return 0, 1
	case s.IsTrue(t.lit):
		return 1, 1
	}
	return 0, 0
}

func (t *Term) high(s *kernel.Solver) int64 {
	_, hi := t.rootBounds(s)
	return hi
}
