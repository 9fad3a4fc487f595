package casp

import (
	"math"
	"slices"

	"github.com/clingcon-go/clingcon-go/casp/internal/portfolio"
)

// Statistics may be called at any time, from any goroutine. During a query
// the counts lag a little.
func (s *Solver) Statistics() Statistics {
	s.mutex.Lock()
	defer s.mutex.Unlock()
	c := s.counts()
	return Statistics{
		Decisions: c.Decisions, Conflicts: c.Conflicts, Restarts: c.Restarts, Propagations: c.Propagations, Nogoods: c.Nogoods,
		Booleans: c.Booleans, Integers: c.Integers, Propagators: c.Propagators, PeakDepth: c.PeakDepth,
		LowerBounds: slices.Clone(s.bounds.LowerBounds), FloatBounds: slices.Clone(s.bounds.FloatBounds),
		Counters: slices.Concat(s.presolving, []Counter{
			{"clauses", c.Clauses},
			{"orderLiterals", c.OrderLiterals},
			{"translatedConstraints", c.Translated},
			{"translatedNogoods", c.Translations},
			{"redundantNogoods", c.Redundancies},
			{"objectiveTerms", c.ObjectiveTerms},
			{"failedLiterals", c.FailedLiterals},
			{"learnedLiterals", c.LearnedLiterals},
			{"ticks", c.Ticks},
		}, tacticCounters(c.Yields)),
	}
}

// tacticCounters tells what share of the ticks each tactic had, and what it brought.
func tacticCounters(yields map[string]portfolio.Yield) (counters []Counter) {
	var total int64
	for _, y := range yields {
		total += y.Ticks
	}
	for _, name := range portfolio.Tactics() {
		if y, ran := yields[name]; ran {
			percent := math.Round(100 * float64(y.Ticks) / float64(max(total, 1)))
			counters = append(counters,
				Counter{name + "TickPercent", int64(percent)}, Counter{name + "Solutions", y.Solutions}, Counter{name + "Bounds", y.Bounds})
		}
	}
	return counters
}

func (s *Solver) counts() portfolio.Counts {
	if s.team == nil {
		return s.retired
	}
	c := s.team.Counts()
	c.AddWork(s.retired)
	return c
}

// retire lets go of the team, and keeps its counts.
func (s *Solver) retire() {
	s.mutex.Lock()
	defer s.mutex.Unlock()
	s.retired, s.team = s.counts(), nil
}
