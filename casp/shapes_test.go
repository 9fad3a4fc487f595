package casp_test

import (
	"context"
	"slices"
	"testing"

	"github.com/clingcon-go/clingcon-go/casp"
	"github.com/clingcon-go/clingcon-go/internal/test/modeltest"
	"github.com/clingcon-go/clingcon-go/model"
	"math/rand/v2"
)

// leastCost returns what plain search proves.
func leastCost(t *testing.T, m *model.Model) []int64 {
	t.Helper()
	result, err := certify(t.Context(), m, casp.Options{FreeSearch: true, Tactics: []string{"activity"}})
	if err != nil || !result.Exhausted {
		t.Fatalf("got %+v and %v", result, err)
	}
	return result.Last.Costs
}

// Edges, cliques and failure-directed search must prove what plain search does, under the audit and under the checker.
func TestClassicShapesAgree(t *testing.T) {
	for seed, end := modeltest.Seeds(18); seed < end; seed++ {
		for name, m := range map[string]*model.Model{
			"routes": modeltest.Routes(seed, 11-5*int(seed%2)), "shop": modeltest.Shop(seed, 4-int(seed%3)/2, 3), "roster": modeltest.Roster(seed, 3, 5),
		} {
			want := leastCost(t, m)
			for _, tactics := range [][]string{nil, {"routes", "roster", "simplex"}, {"machines", "project", "failure"}} {
				ctx, cancel := context.WithTimeout(t.Context(), patience)
				options := casp.Restless(casp.Options{FreeSearch: true, Tactics: tactics, Seed: seed}, 64)
				proved, err := certify(ctx, m, options)
				// Only this mode never cuts the optimum off, which would void the audit.
				audited, fault := casp.New(m, casp.Audited(ctx, options, want)).Solve(ctx, casp.Query{Mode: casp.AllOptimal}, func(s casp.Solution) bool { return !s.Optimal })
				if cancel(); err != nil || fault != nil {
					t.Fatalf("%s %d by %v: %v, %v", name, seed, tactics, err, fault)
				}
				for _, got := range []casp.Result{proved, audited} {
					if got.Last.Optimal && !slices.Equal(got.Last.Costs, want) {
						t.Errorf("%s %d by %v: got %v, want %v", name, seed, tactics, got.Last.Costs, want)
					}
				}
			}
		}
	}
}

func TestToursAreProvedByTheirEdges(t *testing.T) {
	for seed, end := modeltest.Seeds(8); seed < end; seed++ {
		result, err := certify(t.Context(), modeltest.Routes(2*seed, 25), casp.Options{FreeSearch: true, Tactics: []string{"routes", "simplex"}})
		if err != nil || !result.Exhausted {
			t.Errorf("seed %d: got %+v and %v", seed, result, err)
		}
	}
}

// Arcs that are missing or given leave some edges with one direction, and some without a variable.
func TestThinnedToursAgree(t *testing.T) {
	for seed, end := modeltest.Seeds(150); seed < end; seed++ {
		m, random := modeltest.Routes(2*seed, 5+int(seed%7)), rand.New(rand.NewPCG(seed, 0))
		next := m.Constraints[0].Constraint.(model.Circuit).Next
		for range random.IntN(len(next) * len(next) / 2) {
			a, b := random.IntN(len(next)), random.IntN(len(next))
			for _, arc := range [][2]int{{a, b}, {b, a}}[:2-random.IntN(12)/11] {
				if d := &m.Domains[next[arc[0]].Var]; d.Size() > 1 {
					*d = d.Intersect(model.Values(int64(arc[1])).Complement())
				}
			}
		}
		got, err := certify(t.Context(), m, casp.Options{FreeSearch: true, Tactics: []string{"simplex"}})
		if want := leastCost(t, m); err != nil || !slices.Equal(got.Last.Costs, want) {
			t.Errorf("seed %d: got %v and %v, want %v", seed, got.Last.Costs, err, want)
		}
	}
}
