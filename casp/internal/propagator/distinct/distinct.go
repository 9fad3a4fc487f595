// Package distinct keeps views apart: by value where domains are narrow, at the
// bounds where they are wide, and as a whole by a matching or by Hall intervals.
package distinct

import (
	"cmp"
	"slices"

	"github.com/clingcon-go/clingcon-go/casp/internal/kernel"
	"github.com/clingcon-go/clingcon-go/model"
)

const (
	// A view gets a literal for each value if it has at most narrowValues of
	// them, or twice as many as there are views, within literalBudget in all.
	narrowValues  = 512
	literalBudget = 1 << 21
)

// Post requires that no two views have the same value outside except.
func Post(s *kernel.Poster, views []kernel.View, except model.Domain) {
	if len(views) < 2 || s.Refuted() {
		return
	}
	limit := uint64(max(2, min(max(narrowValues, 2*len(views)), literalBudget/len(views))))
	narrow := slices.DeleteFunc(slices.Clone(views), func(x kernel.View) bool { return s.Size(x) > limit })
	takers := takersByValue(s, narrow, except)
	AtMostOne(s, takers)
	if len(narrow) < len(views) {
		postWide(s, views, except)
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
		postHall(s, strict)
	}
}

// takersByValue returns, for each value outside except, the literals that say
// that a view takes it.
func takersByValue(s *kernel.Poster, views []kernel.View, except model.Domain) [][]kernel.Lit {
	type choice struct {
		value int64
		lit   kernel.Lit
	}
	var all []choice
	for _, x := range views {
		for v := range s.Values(x) {
			if !except.Contains(v) {
				all = append(all, choice{v, s.Equals(x, v)})
			}
		}
	}
	slices.SortStableFunc(all, func(a, b choice) int { return cmp.Compare(a.value, b.value) })
	var groups [][]kernel.Lit
	for i, t := range all {
		if i == 0 || t.value != all[i-1].value {
			groups = append(groups, nil)
		}
		groups[len(groups)-1] = append(groups[len(groups)-1], t.lit)
	}
	return groups
}
