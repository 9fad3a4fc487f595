package fznsolve

import (
	"context"
	"fmt"
	"math"
	"strings"

	"github.com/clingcon-go/clingcon-go/casp"
	"github.com/clingcon-go/clingcon-go/flatzinc"
	"github.com/clingcon-go/clingcon-go/internal/unbounded"
	"github.com/clingcon-go/clingcon-go/model"
)

// IsExact reports whether the model of p has all solutions of the file, so that
// what is proven of the one holds for the other.
func IsExact(p *flatzinc.Problem) bool {
	return !p.Cut.HasCut() && (p.Floats == nil || p.Floats.IsExact())
}

// Assumed names what the model of p takes for granted, unless it is exact.
func Assumed(p *flatzinc.Problem) string {
	switch {
	case p.Floats != nil && p.Floats.HasCut():
		return assumedFactor
	case p.Floats != nil && !p.Floats.IsExact():
		return assumedRounding
	case p.Cut.HasCut():
		return assumedRange + list(p.Unbounded)
	}
	return ""
}

const (
	assumedFactor   = "the range that was assumed for a factor without bounds"
	assumedRounding = "the rounding of floats that have too many digits"
	assumedRange    = "the range -2^62..2^62, which was assumed for "
)

// doubts returns the reasons, if any, why an exhausted search of the model does not settle the file.
func (s *Solver) doubts(ctx context.Context, query casp.Query, result casp.Result) (doubts []string) {
	note := func(ranOut bool, assumed string) {
		if ranOut {
			doubts = append(doubts, "the objective may be unbounded: it ran to the end of "+assumed)
		} else {
			doubts = append(doubts, "there is no verdict, since it may depend on "+assumed)
		}
	}
	p := s.problem
	switch f := p.Floats; {
	case f == nil:
	case f.HasCut():
		note(false, assumedFactor+"; give it bounds")
	case f.IsBlurred():
		note(false, assumedRounding+"; narrower bounds leave room for more")
	case query.Mode == casp.All && result.Solutions > 0 && p.HasFreeOutputs():
		return []string{"each solution of the integers is listed once, though its floats may have other values too"}
	}
	if doubts != nil {
		return doubts
	}
	search := unbounded.Search{Best: s.best.Values, Floats: s.best.Floats, Listed: query.Mode == casp.All, Extent: s.extent, Given: query.Assumptions}
	if s.best.Values == nil {
		search.Given = result.Core
	}
	refute := func(m *model.Model) bool { return s.refutes(ctx, m) }
	if effect := p.Cut.Effect(ctx, search, refute); effect != unbounded.None {
		note(effect == unbounded.Reached, assumedRange+list(p.Unbounded))
	}
	return doubts
}

// hasRay reports whether the objective can fall for ever from any solution, along integers without bounds.
func (s *Solver) hasRay(ctx context.Context) bool {
	if f := s.problem.Floats; f != nil && !f.IsExact() {
		return false
	}
	return s.problem.Cut.HasRay(func(cone *model.Model) []float64 {
		result, _ := casp.New(cone, casp.Options{}).Solve(ctx, casp.Query{}, nil) // an error leaves no ray
		return result.Last.Floats
	})
}

// refutes reports whether m is shown to have no solution. That may mean to repeat
// the proof of the search, so it gets a few times the conflicts which that took.
func (s *Solver) refutes(ctx context.Context, m *model.Model) bool {
	const least, factor = 20_000, 4
	options := s.options
	options.FreeSearch, options.OnProgress = true, nil
	limit := casp.Limit{Conflicts: least + factor*s.engine.Statistics().Conflicts, Restarts: math.MaxInt64}
	result, err := casp.New(m, options).Solve(ctx, casp.Query{Limit: &limit}, func(casp.Solution) bool { return false })
	return err == nil && result.Exhausted && result.Solutions == 0
}

func list(unbounded []string) string {
	const shown = 3
	if len(unbounded) == 0 {
		return "integers without bounds"
	}
	text := "the unbounded " + strings.Join(unbounded[:min(len(unbounded), shown)], ", ")
	if len(unbounded) > shown {
		text += fmt.Sprintf(" and %d more", len(unbounded)-shown)
	}
	return text
}
