// Package circuit makes successors form one cycle, after Francis and Stuckey,
// "Explaining circuit propagation" (2014).
package circuit

import (
	"github.com/clingcon-go/clingcon-go/casp/internal/kernel"
	"github.com/clingcon-go/clingcon-go/casp/internal/propagator/distinct"
	"github.com/clingcon-go/clingcon-go/casp/internal/propagator/lazy"
)

// Post posts a [model.Circuit].
func Post(s *kernel.Poster, policy *lazy.Policy, next []kernel.View, partial bool) {
	n := len(next)
	skipped := make([]kernel.Lit, n)
	for i, x := range next {
		s.Restrict(x, 0, int64(n-1))
		if skipped[i] = s.Equals(x, int64(i)); !partial {
			s.AddClause(skipped[i].Not())
			skipped[i] = kernel.False
		}
	}
	if s.Refuted() {
		return
	}
	eager := policy.Affords(&s.State, next, n)
	if eager {
		enterOnce(s, next)
	} else {
		distinct.Lazily(s, policy, next)
	}
	if n <= 3 || s.Refuted() {
		return
	}
	p := postPaths(s, next, skipped)
	for i := 0; !eager && i < n; i++ {
		policy.Defer(s, next[i], p, int32(i))
	}
}

// enterOnce makes a literal for each arc, and gives each node one predecessor.
func enterOnce(s *kernel.Poster, next []kernel.View) {
	entering := make([][]kernel.Lit, len(next))
	for _, x := range next {
		for j := range s.ValuesWithin(x, 0, int64(len(next)-1)) {
			entering[j] = append(entering[j], s.Equals(x, j))
		}
	}
	for _, lits := range entering {
		s.AddClause(lits...)
	}
	distinct.AtMostOne(s, entering)
}
