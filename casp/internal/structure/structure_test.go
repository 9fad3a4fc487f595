package structure_test

import (
	"testing"

	"github.com/clingcon-go/clingcon-go/casp/internal/structure"
	"github.com/clingcon-go/clingcon-go/internal/test/modeltest"
	"github.com/clingcon-go/clingcon-go/model"
)

// All that is found must hold in every solution.
func TestStructureAgainstBruteForce(t *testing.T) {
	groups, precedences := 0, 0
	for seed, end := modeltest.Seeds(3000); seed < end; seed++ {
		g := modeltest.New(seed, 500)
		a, b, c := g.Model.NewBool(), g.Model.NewBool(), g.Model.NewBool()
		sum := model.Linear{Terms: []model.View{a.View(), b.Not().View(), c.View()}[:2+g.IntN(2)], Relation: model.Relation(g.IntN(3)), Bound: g.Between(0, 2)}
		if g.OneIn(3) {
			g.Model.Reify(g.Model.NewBool(), sum)
		} else {
			g.Model.Add(sum)
		}
		g.Constrain(1)
		known := structure.Of(g.Model)
		groups, precedences = groups+len(known.AtMostOnes()), precedences+len(known.Precedences())
		for _, solution := range modeltest.Solutions(g.Model) {
			for _, group := range known.AtMostOnes() {
				if made := countMade(group, solution); made > 1 || group.Exact && made == 0 {
					t.Fatalf("seed %d: %v makes %d choices of %+v", seed, solution, made, group)
				}
			}
			for _, p := range known.Precedences() {
				if solution.IsTrue(p.If) && solution.Value(p.Before)+p.Gap > solution.Value(p.After) {
					t.Fatalf("seed %d: %v violates %+v", seed, solution, p)
				}
			}
		}
	}
	if groups == 0 || precedences == 0 {
		t.Errorf("found %d groups and %d precedences", groups, precedences)
	}
}

func countMade(group structure.Group, solution model.Assignment) (made int) {
	for _, c := range group.Choices {
		if solution.Value(c.X) == c.Value {
			made++
		}
	}
	return made
}
