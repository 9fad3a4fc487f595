package presolve_test

import (
	"maps"
	"testing"

	"github.com/clingcon-go/clingcon-go/internal/test/modeltest"
	"github.com/clingcon-go/clingcon-go/model"
	"github.com/clingcon-go/clingcon-go/model/presolve"
)

// Presolve knows little of most constraints, and must still rename their
// operands, leave them unmoved, and judge them once they are fixed.
func TestEachKindOfConstraintKeepsItsSolutions(t *testing.T) {
	for _, kind := range modeltest.Kinds() {
		t.Run(kind.Name, func(t *testing.T) {
			var aliased int64
			seed, end := modeltest.Seeds(300)
			defer func() { t.Logf("stopped at seed %d", seed) }()
			for ; seed < end; seed++ {
				g := modeltest.New(seed, 600)
				g.Post(kind.Draw(g))
				frozen := tangle(g)
				options := defaults
				options.DontCarePropagation = g.OneIn(2)
				r, err := presolve.Run(t.Context(), g.Model, options, frozen)
				if err != nil {
					t.Fatal(err)
				}
				checkEquivalent(t, g.Model, r, frozen)
				aliased += maps.Collect(r.Counters())["variablesAliased"]
			}
			if aliased == 0 {
				t.Error("no variable was ever replaced")
			}
		})
	}
}

func TestIdiomsKeepTheirSolutions(t *testing.T) {
	for seed, end := modeltest.Seeds(3000); seed < end; seed++ {
		g := modeltest.New(seed, 200)
		g.Idioms(1 + g.IntN(2))
		frozen := tangle(g)
		if g.OneIn(2) {
			frozen = everything(g.Model)
		}
		checkEquivalent(t, g.Model, run(t, g.Model, defaults, frozen...), frozen)
	}
}

// tangle ties variables of the model to each other, to new ones and to values,
// and returns some to freeze.
func tangle(g *modeltest.Generator) (frozen []model.Var) {
	m := g.Model
	anyVar := func() model.Var { return model.Var(g.IntN(len(m.Domains))) }
	for range g.IntN(4) {
		x, coef := anyVar(), []int64{1, -1, 2, -3}[g.IntN(4)]
		switch g.IntN(4) {
		case 0:
			m.Add(equal(m.Domains[x].Max(), x.View()))
		case 1:
			m.Add(equal(g.Between(-1, 2), x.View(), m.NewInt(model.Interval(-2, 2)).Times(coef)))
		default:
			m.Add(equal(g.Between(-1, 2), x.View(), anyVar().Times(coef)))
		}
	}
	for range g.IntN(4) {
		frozen = append(frozen, anyVar())
	}
	return frozen
}
