// Package circuit makes successors form one cycle, after Francis and Stuckey,
// "Explaining circuit propagation" (2014).
package circuit

import (
	"github.com/clingcon-go/clingcon-go/casp/internal/kernel"
	"github.com/clingcon-go/clingcon-go/casp/internal/propagator/distinct"
)

// An arc joins two different nodes if its literal is true.
type arc struct {
	from, to int32
	lit      kernel.Lit
}

// A graph has the arcs that are possible at the root.
type graph struct {
	s *kernel.Pruner
	// out has the arcs from each node, by rising target.
	out [][]arc
	// skipped has, for each node, the literal that it stays out of the cycle.
	skipped []kernel.Lit
}

// Post posts a [model.Circuit].
func Post(s *kernel.Poster, next []kernel.View, partial bool) {
	n := len(next)
	g := graph{&s.Pruner, make([][]arc, n), make([]kernel.Lit, n)}
	entering := make([][]kernel.Lit, n)
	for i, x := range next {
		s.Restrict(x, 0, int64(n-1))
		for j := max(s.Lower(x), 0); j <= min(s.Upper(x), int64(n-1)); j++ {
			if l := s.Equals(x, j); j != int64(i) && !s.IsFalse(l) {
				g.out[i] = append(g.out[i], arc{int32(i), int32(j), l})
				entering[j] = append(entering[j], l)
			}
		}
		if g.skipped[i] = s.Equals(x, int64(i)); !partial {
			s.AddClause(g.skipped[i].Not())
			g.skipped[i] = kernel.False
		}
		entering[i] = append(entering[i], g.skipped[i])
	}
	for _, lits := range entering {
		s.AddClause(lits...)
	}
	distinct.AtMostOne(s, entering)
	if n > 3 && !s.Refuted() {
		postPaths(s, g)
	}
}
