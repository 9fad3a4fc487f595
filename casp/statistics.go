package casp

import (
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
		LowerBounds: slices.Clone(s.lowerBounds),
		Counters: append(slices.Clone(s.presolving),
			Counter{"clauses", c.Clauses},
			Counter{"orderLiterals", c.OrderLiterals},
			Counter{"translatedConstraints", c.Translated},
			Counter{"translatedNogoods", c.Translations},
			Counter{"redundantNogoods", c.Redundancies},
			Counter{"objectiveTerms", c.ObjectiveTerms},
			Counter{"failedLiterals", c.FailedLiterals},
			Counter{"learnedLiterals", c.LearnedLiterals},
			Counter{"ticks", c.Ticks}),
	}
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
