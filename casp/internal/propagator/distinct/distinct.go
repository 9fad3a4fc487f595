// Package distinct keeps views apart: by value where domains are narrow, at the
// bounds where they are wide, and as a whole by a matching or by Hall intervals.
package distinct

import (
	"slices"

	"github.com/clingcon-go/clingcon-go/casp/internal/kernel"
	"github.com/clingcon-go/clingcon-go/casp/internal/propagator/lazy"
	"github.com/clingcon-go/clingcon-go/model"
)

// A view gets a literal for each value if it has at most narrowValues of them,
// or twice as many as there are views.
const narrowValues = 512

// Post requires that no two views have the same value outside except.
func Post(s *kernel.Poster, policy *lazy.Policy, views []kernel.View, except model.Domain) {
	if len(views) < 2 || s.Refuted() {
		return
	}
	limit := uint64(max(narrowValues, 2*len(views)))
	wider := func(x kernel.View) bool { return s.Size(x) > limit }
	narrow := slices.DeleteFunc(slices.Clone(views), wider)
	if !policy.Affords(&s.State, narrow, int(limit)) {
		limit = policy.Values / uint64(len(views))
		narrow = slices.DeleteFunc(narrow, wider)
	}
	takers := takersByValue(s, narrow, except)
	AtMostOne(s, takers)
	if len(narrow) < len(views) {
		postWide(s, policy, views, except)
	}

	excused := func(x kernel.View) bool {
		v, ok := except.Ceil(s.Lower(x))
		return ok && v <= s.Upper(x)
	}
	if !slices.ContainsFunc(narrow, excused) {
		switch {
		case len(takers) < len(narrow):
			s.AddClause()
		case len(takers) == len(narrow):
			for _, lits := range takers {
				s.AddClause(lits...)
			}
		}
	}
	if strict := slices.DeleteFunc(slices.Clone(views), excused); len(strict) > 2 && !postMatching(s, strict) {
		postHall(s, strict, len(strict) > policy.Views)
	}
}

// Lazily is [Post] with no exceptions, and makes no literal.
func Lazily(s *kernel.Poster, policy *lazy.Policy, views []kernel.View) {
	postWide(s, policy, views, nil)
	postHall(s, views, true)
}

// ByBounds is [Lazily], but looks for Hall intervals during the search unless the views are many.
func ByBounds(s *kernel.Poster, policy *lazy.Policy, views []kernel.View) {
	postWide(s, policy, views, nil)
	postHall(s, views, len(views) > policy.Views)
}

// A choice is a value, and the literal that says that some view takes it.
type choice struct {
	value int64
	lit   kernel.Lit
}

// takersByValue returns, for each value outside except, the literals that say
// that a view takes it.
func takersByValue(s *kernel.Poster, views []kernel.View, except model.Domain) [][]kernel.Lit {
	var values []int64
	takers := map[int64][]kernel.Lit{}
	for _, x := range views {
		for v := range s.Values(x) {
			if except.Contains(v) {
				continue
			}
			lits := takers[v]
			if takers[v] = append(lits, s.Equals(x, v)); lits == nil {
				values = append(values, v)
			}
		}
	}
	slices.Sort(values)
	groups := make([][]kernel.Lit, len(values))
	for i, v := range values {
		groups[i] = takers[v]
	}
	return groups
}
