package portfolio

import (
	"github.com/clingcon-go/clingcon-go/casp/internal/search"
	"github.com/clingcon-go/clingcon-go/casp/internal/tactic"
)

// takeHint gives the model's warm start the first word on a goal. The first thread
// to be ready tries it, and the others wait, lest they find another solution sooner.
func (s *stage) takeHint(w *tactic.Worker) {
	s.hinted.Do(func() {
		plan := s.plainPlan(w.Searcher)
		if plan.Assumptions = w.Given; s.board.FromHint && w.WarmStart(plan) {
			w.Submit(w.Solution(), "hint")
			w.S.Backtrack(0)
		}
	})
}

// plainPlan is for a kernel that searches on its own, outside any tactic.
func (t *Team) plainPlan(r *search.Searcher) search.Plan {
	if !t.settings.Free && r.HasBranchings() {
		return t.annotatedPlan(0)
	}
	return search.Plan{Schedule: search.Dynamic()}
}
