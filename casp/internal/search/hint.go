package search

import (
	"slices"

	"github.com/clingcon-go/clingcon-go/casp/internal/kernel"
	"github.com/clingcon-go/clingcon-go/model"
)

const (
	// A warm start may take hintTicks, and hintLoads times as long as loading did.
	hintTicks, hintLoads = 2e8, 10
	// hintConflicts is the budget for completing the values that it keeps.
	hintConflicts = 10_000
	// Wishes fix the order of decisions, which is slow once they lead astray.
	wishConflicts = 500
)

// Hint returns the model's warm start. Of two values for one view the later counts.
func (r *Searcher) Hint() []Wish {
	var hint []Wish
	places := map[model.View]int{}
	for _, s := range r.Model.Search.WarmStart {
		if i, known := places[s.X]; known {
			hint[i].Value = s.Value
			continue
		}
		places[s.X], hint = len(hint), append(hint, Wish{r.Operand(s.X), s.Value})
	}
	return hint
}

// WarmStart looks, from the root and for a short while, for a solution with the values of
// the hint. Those that clash give way, core by core, and are then only wished for. It
// reports whether it has left a solution in the kernel, and else returns to the root.
func (r *Searcher) WarmStart(plan Plan) bool {
	if len(r.Model.Search.WarmStart) == 0 {
		return false
	}
	hint := r.Hint()
	if r.repair(plan, slices.Clone(hint)) {
		return true
	}
	r.S.Backtrack(0)
	for _, w := range hint {
		r.Suggest(w.Operand, w.Value)
	}
	return false
}

func (r *Searcher) repair(plan Plan, kept []Wish) bool {
	s, given := r.S, len(plan.Assumptions)
	budget := int64(hintTicks + hintLoads*r.Cost())
	end := s.Ticks() + budget
	plan.Assumptions = slices.Clone(plan.Assumptions)
	clashes := make([]bool, len(kept))
	for i := range kept {
		lo, hi := kept[i].Bounds()
		clashes[i] = kept[i].Value < lo || kept[i].Value > hi
	}
	for !s.Stopped() && s.Ticks() < end {
		kept, plan.Wishes = release(kept, clashes, plan.Wishes)
		clear(clashes)
		plan.Assumptions = appendFixings(plan.Assumptions[:given], kept)
		s.Spend(int64(len(plan.Assumptions)))
		if plan.Conflicts, plan.Ticks = hintConflicts, max(1, end-s.Ticks()); len(plan.Wishes) > 0 {
			plan.Conflicts = wishConflicts
		}
		switch outcome := r.Dive(plan); {
		case outcome == Found:
			return true
		case outcome == Paused && len(plan.Wishes) == 0:
			return false
		case outcome == Paused:
			s.Backtrack(0)
			for _, w := range plan.Wishes {
				r.Suggest(w.Operand, w.Value)
			}
			plan.Wishes = nil
			continue
		}
		for _, member := range r.Core() {
			if member.Index >= given {
				clashes[(member.Index-given)/2] = true
			}
		}
		if !slices.Contains(clashes, true) {
			return false
		}
		// A hint that is wrong all over has too many cores to find them one by one.
		for i := 0; i < len(kept) && end-s.Ticks() < budget/2; i++ {
			clashes[i] = true
		}
	}
	return false
}

// release moves the values that clash from kept to wished.
func release(kept []Wish, clashes []bool, wished []Wish) (_, _ []Wish) {
	rest := kept[:0]
	for i, w := range kept {
		if clashes[i] {
			wished = append(wished, w)
		} else {
			rest = append(rest, w)
		}
	}
	return rest, wished
}

// appendFixings appends two facts for each wish, which together grant it.
func appendFixings(facts []kernel.Fact, wishes []Wish) []kernel.Fact {
	for i := range wishes {
		w := &wishes[i]
		facts = append(facts, w.Geq(w.Value), w.Leq(w.Value))
	}
	return facts
}
