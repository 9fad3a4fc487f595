package load_test

import (
	"testing"

	"github.com/clingcon-go/clingcon-go/casp/internal/kernel"
	"github.com/clingcon-go/clingcon-go/casp/internal/load"
	"github.com/clingcon-go/clingcon-go/casp/internal/search"
	"github.com/clingcon-go/clingcon-go/casp/internal/structure"
	"github.com/clingcon-go/clingcon-go/internal/test/modeltest"
	"github.com/clingcon-go/clingcon-go/model"
)

func loaded(t *testing.T, m *model.Model) *search.Searcher {
	t.Helper()
	r := search.New(load.New(structure.Of(m), load.DefaultSettings()), 0)
	if err := r.Load(t.Context()); err != nil {
		t.Fatal(err)
	}
	return r
}

// Two jobs cannot both be done before 21, which neither a pair nor edge finding shows.
func TestMachinesPlaceAJobAmongOthers(t *testing.T) {
	for name, test := range map[string]struct {
		size           int64
		start, want    [2]int64
		optional, goes bool
	}{
		"detectable precedences": {size: 5, start: [2]int64{14, 30}, want: [2]int64{21, 30}},
		"not-last":               {size: 2, start: [2]int64{4, 18}, want: [2]int64{4, 15}},
		"optional, and late":     {size: 5, start: [2]int64{14, 20}, want: [2]int64{14, 20}, optional: true, goes: true},
		"optional, and in time":  {size: 5, start: [2]int64{14, 21}, want: [2]int64{14, 21}, optional: true},
	} {
		g := modeltest.New(1, 1)
		job := func(from, to, size int64) model.Box {
			return model.Box{Origin: []model.View{between(g, from, to)}, Size: []model.View{model.Const(size)}}
		}
		third := job(test.start[0], test.start[1], test.size)
		if test.optional {
			third.Present = g.Model.NewBool()
		}
		g.Model.Add(model.NoOverlap{Boxes: []model.Box{job(0, 14, 11), job(1, 17, 10), third}})
		r := loaded(t, g.Model)
		r.S.Propagate()
		start, presence := r.Operand(third.Origin[0]), r.Operand(third.Present.View())
		lo, hi := start.Bounds()
		_, present := presence.Bounds()
		if got := [2]int64{lo, hi}; got != test.want || (present == 0) != test.goes {
			t.Errorf("%s: starts within %v, want %v; may be present: %d", name, got, test.want, present)
		}
	}
}

// Some rules run only under a first decision, so each bound gets to be that one.
func TestMachinesAgainstBruteForce(t *testing.T) {
	for seed, end := modeltest.Seeds(150); seed < end && !t.Failed(); seed++ {
		g := modeltest.New(seed, 2)
		boxes := make([]model.Box, 3+g.IntN(2))
		for i := range boxes {
			from, size := g.Between(0, 3), model.Const(g.Between(1, 3))
			if g.OneIn(8) {
				size = between(g, g.Between(0, 2), 3)
			}
			if i == 0 && g.OneIn(2) {
				boxes[i].Present = g.Model.NewBool()
			}
			boxes[i].Origin, boxes[i].Size = []model.View{between(g, from, from+g.Between(3, 5))}, []model.View{size}
		}
		g.Model.Add(model.NoOverlap{Boxes: boxes})
		solutions, known := enumerate(t, g.Model, load.DefaultSettings(), seed, nil)
		if want := modeltest.Solutions(g.Model); len(solutions) != len(want) {
			t.Fatalf("seed %d: got %d solutions, want %d", seed, len(solutions), len(want))
		}
		r := loaded(t, g.Model)
		r.S.Audit(known)
		for v, d := range g.Model.Domains {
			x := r.Operand(model.Var(v).View())
			for bound := d.Min(); bound < d.Max() && r.S.Propagate() == kernel.Fixpoint; bound++ {
				for _, f := range [...]kernel.Fact{x.Leq(bound), x.Geq(bound + 1)} {
					r.S.Suppose(f)
					r.S.Backtrack(0)
				}
			}
		}
	}
}
