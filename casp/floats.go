package casp

import (
	"context"
	"errors"
	"math"
	"slices"

	"github.com/clingcon-go/clingcon-go/casp/internal/mixed"
)

// presolveMixed is [Solver.presolve] for a model with floats. Its integers are presolved on their own.
func (s *Solver) presolveMixed(ctx context.Context, q Query) (*presolved, error) {
	split, err := mixed.New(ctx, s.model)
	if err != nil {
		return nil, err
	}
	if q.Project == nil {
		q.Project = allVariables(s.model)
	}
	p, err := s.presolveIntegers(ctx, s.presolverFor(q), split.Model, q, split.Program.Vars())
	if err != nil {
		return nil, err
	}
	p.split = split
	split.Program.Rename(p.Result)
	return p, nil
}

// floatLevel returns the level with an index, or nil unless its cost is a float.
func (p *presolved) floatLevel(index int) *mixed.Level {
	if p.split == nil {
		return nil
	}
	return p.split.Program.Levels[index]
}

// isDoubted reports whether the search has given up an assignment without a proof.
func (p *presolved) isDoubted() bool {
	return p != nil && p.split != nil && p.split.Program.Doubted.Load()
}

// errInexact tells that a solution's floats missed the tolerance on the original rows.
var errInexact = errors.New("the floats are inexact")

// complete gives a solution of the integers the floats that go with those of the program.
func (a *answer) complete(s *Solution, floats []float64) error {
	split := a.presolved.split
	s.Floats, s.Values = split.Restore(s.Values, floats), slices.Clip(s.Values[:len(a.model.Domains)])
	if a.model.CheckFloats(s.Values, s.Floats) != nil {
		split.Program.Doubted.Store(true)
		return errInexact
	}
	for i, level := range a.levels {
		s.FloatCosts = append(s.FloatCosts, level.FloatCost(s.Values, s.Floats))
		if own := a.presolved.floatLevel(i); own != nil {
			s.Costs[i] = own.Rank(s.FloatCosts[i])
		}
	}
	return nil
}

// floatBound returns what a bound on the total of a level says of its cost.
func (a *answer) floatBound(index int, lower int64) float64 {
	level := a.presolved.floatLevel(index)
	switch costs := a.result.Last.FloatCosts; {
	case level == nil:
		return float64(lower)
	case lower <= -mixed.MostRank:
		return math.Inf(-1)
	case costs != nil:
		return min(level.Ceiling(lower-1), costs[index])
	}
	return level.Ceiling(lower - 1)
}
