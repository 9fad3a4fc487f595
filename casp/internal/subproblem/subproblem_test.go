package subproblem_test

import (
	"slices"
	"testing"

	"github.com/clingcon-go/clingcon-go/casp/internal/kernel"
	"github.com/clingcon-go/clingcon-go/casp/internal/load"
	"github.com/clingcon-go/clingcon-go/casp/internal/search"
	"github.com/clingcon-go/clingcon-go/casp/internal/structure"
	"github.com/clingcon-go/clingcon-go/casp/internal/subproblem"
	"github.com/clingcon-go/clingcon-go/internal/test/modeltest"
	"github.com/clingcon-go/clingcon-go/model"
	"github.com/clingcon-go/clingcon-go/model/presolve"
)

// A subproblem has the least costs that the model has within the kernel's bounds.
func TestSubproblemsAgainstBruteForce(t *testing.T) {
	solved := 0
	for seed, end := modeltest.Seeds(3000); seed < end; seed++ {
		g := modeltest.New(seed, 600)
		g.Constrain(1 + g.IntN(3))
		g.Objective()
		g.Hints()
		m := g.Model
		r := search.New(load.New(structure.Of(m), load.DefaultSettings()), 0)
		if !subproblem.Admits(structure.Of(m)) || r.Load(t.Context()) != nil {
			continue
		}
		if r.Probe(10_000); r.S.Propagate() != kernel.Fixpoint {
			if len(modeltest.Solutions(m)) > 0 {
				t.Fatalf("seed %d: probing refutes\n%s", seed, modeltest.Describe(m))
			}
			continue
		}
		recipe := subproblem.Recipe{Presolve: presolve.Options{Simplify: g.OneIn(2), HalfReify: true, EqualityProcessing: true}}
		if g.OneIn(2) {
			recipe.Hint = make(model.Assignment, len(m.Domains))
		}
		x := model.Var(g.IntN(len(m.Domains)))
		operand, least := r.Operand(x.View()), m.Domains[x].Max()
		if !r.S.Suppose(operand.Geq(least)) {
			least = m.Domains[x].Min()
		}
		part, err := subproblem.New(t.Context(), r.Loader, recipe)
		if err != nil || part.Model.Validate() != nil {
			t.Fatalf("seed %d: %v, or an invalid model", seed, err)
		}
		var want, got [][]int64
		for _, a := range modeltest.Solutions(m) {
			if a[x] >= least {
				want = append(want, costs(m, a))
			}
		}
		for _, a := range modeltest.Solutions(part.Model) {
			whole := part.Restore(a)
			if err := m.Check(whole); err != nil || whole[x] < least || !slices.Equal(costs(m, whole), costs(part.Model, a)) {
				t.Fatalf("seed %d: %v is restored as %v: %v\n%s", seed, a, whole, err, modeltest.Describe(m))
			}
			got = append(got, costs(m, whole))
		}
		if solved += len(got); len(got)+len(want) > 0 && !haveSameLeast(got, want) {
			t.Fatalf("seed %d: got the costs %v, want %v\n%s", seed, got, want, modeltest.Describe(m))
		}
	}
	if solved == 0 {
		t.Error("it met no solution")
	}
}

func costs(m *model.Model, a model.Assignment) (costs []int64) {
	for _, level := range m.Levels() {
		costs = append(costs, level.Cost(a))
	}
	return costs
}

func haveSameLeast(a, b [][]int64) bool {
	return len(a) > 0 && len(b) > 0 && slices.Equal(slices.MinFunc(a, slices.Compare), slices.MinFunc(b, slices.Compare))
}
