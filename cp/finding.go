package cp

import (
	"cmp"
	"context"
	"slices"

	"github.com/clingcon-go/clingcon-go/casp"
	"github.com/clingcon-go/clingcon-go/model"
)

// A finding is what one search found out.
type finding struct {
	premises
	// best may be nil. It came from a search with this seed and sign.
	best *Solution
	seed uint64
	sign casp.Sign
	// No solution has costs that are lexicographically below floor, which may stop short.
	floor     []int64
	isRefuted bool
	core      []model.Lit
}

// premises are what a finding rests on. Statements and goals go by their serials, the former in rising order.
type premises struct {
	statements, goalSerials []int
	assumptions             []model.Lit
	ruleCount               int
	hasFloats               bool
}

func (s *solving) newFinding() finding {
	f := finding{seed: s.options.Seed, sign: s.options.Sign}
	f.statements = mapped(s.problem.requirements, func(r *Requirement) int { return r.serial })
	slices.Sort(f.statements)
	f.goalSerials = mapped(s.goals, func(g goal) int { return g.serial })
	f.assumptions, f.ruleCount, f.hasFloats = slices.Sorted(slices.Values(s.assumed)), len(s.rules), s.problem.HasFloats()
	return f
}

// admitsNoMore reports whether each solution under p is one under some earlier premises. A further rule
// can add solutions, and what is proven of floats is only so within a tolerance.
func (p *premises) admitsNoMore(earlier *premises) bool {
	return !p.hasFloats && p.ruleCount == earlier.ruleCount && includes(p.statements, earlier.statements) && includes(p.assumptions, earlier.assumptions)
}

func includes[T int | model.Lit](sorted, members []T) bool {
	return !slices.ContainsFunc(members, func(x T) bool {
		_, found := slices.BinarySearch(sorted, x)
		return !found
	})
}

func (m *Model) remember(f finding) {
	const kept = 8
	if f.isRefuted {
		f.assumptions = f.core
	}
	m.findings = append([]finding{f}, m.findings[:min(len(m.findings), kept-1)]...)
}

// Forget has the next call of [Model.Solve] start afresh.
func (m *Model) Forget() { m.findings, m.keeper = nil, nil }

// forgetSolutions lets new advice on the search have its way.
func (m *Model) forgetSolutions() {
	for i := range m.findings {
		m.findings[i].best = nil
	}
}

// recall takes over what still holds of earlier findings. If none of their solutions is one now, the latest is the hint.
func (s *solving) recall(ctx context.Context) {
	// A search order that is followed to the letter decides which solution is first.
	isOrdered := len(s.branchings) > 0 && !s.options.FreeSearch && len(s.goals) == 0
	var latest, best *Solution
	for _, f := range s.findings {
		switch {
		case !s.admitsNoMore(&f.premises):
		case f.isRefuted:
			s.isRefuted, s.core = true, f.core
			return
		default:
			shared := 0
			for shared < min(len(f.floor), len(s.goals)) && f.goalSerials[shared] == s.goalSerials[shared] {
				shared++
			}
			s.raiseFloor(f.floor[:shared])
		}
		if f.best == nil || f.seed != s.seed || f.sign != s.sign || isOrdered {
			continue
		}
		latest = cmp.Or(latest, f.best)
		if own := s.revived(ctx, f.best, best); own != nil {
			best = own
		}
	}
	if best != nil {
		s.offer(best)
		s.progress(casp.Progress{Costs: slices.Clone(best.costs), LowerBounds: slices.Clone(s.floor), Source: "an earlier call"})
	}
	if latest = cmp.Or(best, latest); latest != nil {
		s.problem.Search.WarmStart = append(s.suggestions(latest), s.newHints(latest)...)
	}
}

// newHints returns those on variables that a solution lacks.
func (s *solving) newHints(old *Solution) []model.Suggestion {
	return slices.DeleteFunc(slices.Clone(s.hints), func(h model.Suggestion) bool { return int(h.X.Var) < old.solved })
}

// revived returns an earlier solution as one of the present problem, if it is that and beats its rival.
func (s *solving) revived(ctx context.Context, old, rival *Solution) *Solution {
	if s.hasFloats {
		return nil
	}
	values := s.extended(slices.Clone(old.values[:old.solved]))
	own := s.solutionAt(values)
	if rival != nil && slices.Compare(own.costs, rival.costs) >= 0 ||
		slices.ContainsFunc(s.assumed, func(l model.Lit) bool { return !values.IsTrue(l) }) || s.problem.CheckContext(ctx, values) != nil {
		return nil
	}
	return own
}
