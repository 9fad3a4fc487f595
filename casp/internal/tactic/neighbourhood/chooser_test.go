package neighbourhood

import (
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/clingcon-go/clingcon-go/casp/internal/share"
	"github.com/clingcon-go/clingcon-go/casp/internal/structure"
	"github.com/clingcon-go/clingcon-go/casp/internal/tactic"
	"github.com/clingcon-go/clingcon-go/internal/test/modeltest"
	"github.com/clingcon-go/clingcon-go/model"
)

// Whatever is kept must admit the solution that it was taken from.
func TestNeighbourhoodsHoldTheirSolution(t *testing.T) {
	kinds := map[string]bool{}
	for seed, end := modeltest.Seeds(40); seed < end; seed++ {
		p := modeltest.Plant(seed)
		chooser := NewChooser(NewShape(structure.Of(p.Model), p.Model.Levels()[0].Terms), share.Tuned().Kinds, rand.New(rand.NewPCG(seed, 0))).Listing()
		relaxed := &tactic.Relaxed{Rounded: p.Solution, IsFractional: make([]bool, len(p.Solution))}
		for step := range 50 {
			hood := chooser.Next(p.Solution, make(model.Assignment, len(p.Solution)), relaxed)
			kinds[hood.Name] = true
			if len(hood.Free)+len(hood.List) == 0 {
				t.Fatalf("seed %d: the %s frees nothing", seed, hood.Name)
			}
			for _, order := range hood.Precedences {
				if p.Solution.Value(order.Before)+order.Gap > p.Solution.Value(order.After) {
					t.Fatalf("seed %d: the %s keeps %+v, which the solution violates", seed, hood.Name, order)
				}
			}
			chooser.Resize(step%2 == 0, false)
			chooser.Book(1000, 0)
		}
	}
	for _, kind := range []string{"random", "graph", "route", "time window", "order", "crossover", "relaxation", "rounding", "sliding", "shifted list", "priority list"} {
		if !kinds[kind+" neighbourhood"] {
			t.Errorf("no %s neighbourhood was drawn", kind)
		}
	}
}

func TestSizeFollowsDifficulty(t *testing.T) {
	m := model.New()
	for range 200 {
		m.NewBool()
	}
	sizes := func(exhausted bool) (freed []int) {
		chooser := NewChooser(NewShape(structure.Of(m), nil), share.Tuned().Kinds, rand.New(rand.NewPCG(0, 0)))
		for range 60 {
			freed = append(freed, len(chooser.Next(make(model.Assignment, len(m.Domains)), nil, nil).Free))
			chooser.Resize(exhausted, false)
			chooser.Book(1000, 0)
		}
		return freed[50:]
	}
	if easy, hard := sizes(true), sizes(false); slices.Min(easy) < 100 || slices.Max(hard) > 10 {
		t.Errorf("easy ones free %v, and hard ones %v", easy, hard)
	}
}
