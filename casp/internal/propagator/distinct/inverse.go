package distinct

import "github.com/clingcon-go/clingcon-go/casp/internal/kernel"

// Inverse posts a [model.Inverse] as equivalences between equality literals,
// and a matching where that fits.
func Inverse(s *kernel.Poster, forward, backward []kernel.View) {
	if len(forward) != len(backward) {
		s.AddClause()
		return
	}
	for i := range forward {
		s.Restrict(forward[i], 0, int64(len(forward)-1))
		s.Restrict(backward[i], 0, int64(len(forward)-1))
	}
	for i, x := range forward {
		for j, y := range backward {
			there, back := s.Equals(x, int64(j)), s.Equals(y, int64(i))
			s.AddClause(there.Not(), back)
			s.AddClause(there, back.Not())
		}
	}
	if len(forward) > 2 && !s.Refuted() {
		postMatching(s, forward)
	}
}
