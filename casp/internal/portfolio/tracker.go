package portfolio

import (
	"github.com/clingcon-go/clingcon-go/casp/internal/kernel"
	"github.com/clingcon-go/clingcon-go/model"
)

// A Report takes a solution of a walk, which it must neither keep nor change, and
// the variables in which that differs from the one before. It says whether to go on.
type Report func(values model.Assignment, changed []model.Var) bool

// A tracker reads one solution after another off a kernel. It looks only at what
// the root leaves open, and only once at a literal that many variables share.
type tracker struct {
	m       *member
	values  model.Assignment
	changed []model.Var
	// booleans has the literals that were true last, and sharing the variables
	// that each stands for.
	booleans []kernel.Lit
	sharing  [][]model.Var
	integers []trackedInteger
}

type trackedInteger struct {
	variable model.Var
	view     kernel.View
}

// newTracker is for the root.
func newTracker(m *member) *tracker {
	t := &tracker{m: m}
	// places counts from 1.
	places := make([]int32, m.S.Booleans())
	for v := range model.Var(len(m.Model.Domains)) {
		switch x := m.Operand(v.View()); {
		case x.IsFixed():
		case !x.IsBoolean:
			t.integers = append(t.integers, trackedInteger{v, x.View})
		default:
			place := &places[x.Lit.Index()]
			if *place == 0 {
				t.booleans, t.sharing = append(t.booleans, x.Lit), append(t.sharing, nil)
				*place = int32(len(t.booleans))
			}
			t.sharing[*place-1] = append(t.sharing[*place-1], v)
		}
	}
	return t
}

// read returns the solution that the kernel holds, and what has changed.
func (t *tracker) read() (model.Assignment, []model.Var) {
	s := t.m.S
	if t.values == nil {
		t.start()
	}
	t.changed = t.changed[:0]
	for i, l := range t.booleans {
		if s.IsFalse(l) {
			t.booleans[i], t.changed = l.Not(), append(t.changed, t.sharing[i]...)
		}
	}
	for _, v := range t.changed {
		t.values[v] ^= 1
	}
	for _, x := range t.integers {
		if value := s.Lower(x.view); value != t.values[x.variable] {
			t.values[x.variable], t.changed = value, append(t.changed, x.variable)
		}
	}
	s.Spend(int64(len(t.booleans) + len(t.integers)))
	return t.values, t.changed
}

func (t *tracker) start() {
	t.values = t.m.Assignment(t.m.Snapshot())
	for i, l := range t.booleans {
		if t.m.S.IsFalse(l) {
			t.booleans[i] = l.Not()
		}
	}
}
