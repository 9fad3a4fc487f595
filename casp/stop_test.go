package casp_test

import (
	"context"
	"slices"
	"sync/atomic"
	"testing"

	"github.com/clingcon-go/clingcon-go/casp"
	"github.com/clingcon-go/clingcon-go/internal/test/modeltest"
	"github.com/clingcon-go/clingcon-go/model"
)

// Wherever a query is stopped, it may claim less but nothing wrong, and an
// incremental solver must still answer the next one.
func TestStopAtARandomTick(t *testing.T) {
	stopped := 0
	for seed, end := modeltest.Seeds(1500); seed < end; seed++ {
		g := modeltest.New(seed, 1500)
		grow(g)
		grow(g)
		ctx, cancel := context.WithCancel(t.Context())
		var ended atomic.Bool
		solver := casp.New(g.Model, casp.StoppedAt(randomOptions(g), g.Int64N(1<<g.IntN(11)), cancel, &ended))
		q := randomQuery(g)
		var last []int64
		result, err := solver.Solve(ctx, q, func(s casp.Solution) bool {
			last = s.Costs
			return true
		})
		if ctx.Err() != nil {
			stopped++
		}
		cancel()
		ended.Store(true)
		want := admitted(g.Model, q.Assumptions, q.Bound)
		isBetter := func(a model.Assignment) bool { return slices.Compare(costsOf(g.Model, a), last) < 0 }
		switch optimizes := q.Mode == casp.Best && !q.IgnoreObjectives; {
		case err != nil:
		case result.Exhausted && result.Solutions == 0 && len(want) > 0, result.Exhausted && optimizes && slices.ContainsFunc(want, isBetter):
			t.Errorf("seed %d: a stop passed for a proof: %+v", seed, result)
		case result.Exhausted && q.Mode == casp.All && q.Project == nil && int(result.Solutions) != len(want):
			t.Errorf("seed %d: %d solutions passed for all %d", seed, result.Solutions, len(want))
		default:
			err = judge(t, solver, g.Model, randomQuery(g))
		}
		if err != nil {
			t.Errorf("seed %d: %v\n%s", seed, err, modeltest.Describe(g.Model))
		}
	}
	if stopped < 100 {
		t.Errorf("only %d queries were stopped", stopped)
	}
}
