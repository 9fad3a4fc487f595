package kernel_test

import (
	"testing"

	"github.com/clingcon-go/clingcon-go/casp/internal/kernel"
)

// A careless propagator makes b false once a is true, which no constraint says.
type careless struct {
	s    *kernel.Pruner
	a, b kernel.Lit
}

func (p careless) Propagate() bool {
	return !p.s.IsTrue(p.a) || p.s.SetTrue(p.b.Not(), kernel.ImpliedBy(p.a))
}

func TestAuditSeesIntoAConfinement(t *testing.T) {
	for _, inside := range []bool{true, false} {
		s := kernel.New(kernel.DefaultSettings())
		a, b, kept := s.NewBool(), s.NewBool(), s.NewBool()
		s.Suppose(kernel.Holds(a), kernel.Holds(b), kernel.Holds(kept))
		solution := s.Snapshot(s.Booleans(), s.Integers())
		s.Backtrack(0)
		s.OnTrue(a, s.Register(careless{&s.Pruner, a, b}, kernel.Cheap, 1))
		s.Audit([]kernel.Snapshot{solution})
		s.Propagate()
		if !inside {
			kept = kept.Not()
		}
		s.Suppose(kernel.Holds(kept))
		s.Confine()
		s.Decide(kernel.Holds(a))
		if objected := panics(func() { s.Propagate() }); objected != inside {
			t.Errorf("the solution is inside: %t, but the audit objected: %t", inside, objected)
		}
	}
}

func panics(f func()) (did bool) {
	defer func() { did = recover() != nil }()
	f()
	return false
}
