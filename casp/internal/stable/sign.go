package stable

import "github.com/clingcon-go/clingcon-go/casp/internal/kernel"

// Signs gives the decisions on a program's Booleans the values that propagate
// most: a body true, and an atom false. Repeating a Boolean's latest value
// instead makes one body after another false, which derives next to nothing.
type Signs struct {
	s *kernel.Solver
	// wanted has the literal to decide for each Boolean, or True if it is not ours.
	wanted []kernel.Lit
	// depth is the level of the latest decision.
	depth int
	// resuming is set after a long jump, when the latest values are worth having back.
	resuming bool
}

const longJump = 160

func newSigns(s *kernel.Solver) *Signs {
	g := &Signs{s: s}
	s.OnBacktrack(func(level int) { g.resuming, g.depth = g.depth-level > longJump, level })
	return g
}

// want makes l the sign of its Boolean, unless that has one.
func (g *Signs) want(l kernel.Lit) {
	if missing := l.Index() + 1 - len(g.wanted); missing > 0 {
		g.wanted = append(g.wanted, make([]kernel.Lit, missing)...)
	}
	if g.wanted[l.Index()] == kernel.True && g.s.IsOpen(l) {
		g.wanted[l.Index()] = l
		g.s.Prefer(l)
	}
}

// Advise returns the kernel's own choice with its sign, unless the search
// follows a solution.
func (g *Signs) Advise() (kernel.Fact, bool) {
	if g.depth = g.s.Level() + 1; g.resuming || g.s.Guided {
		return kernel.Fact{}, false
	}
	choice, open := g.s.MostActive()
	i := choice.Lit().Index()
	if !open || i >= len(g.wanted) || g.wanted[i] == kernel.True {
		return kernel.Fact{}, false
	}
	return kernel.Holds(g.wanted[i]), true
}
