package load_test

import (
	"math"
	"slices"
	"testing"

	"github.com/clingcon-go/clingcon-go/casp/internal/kernel"
	"github.com/clingcon-go/clingcon-go/casp/internal/load"
	"github.com/clingcon-go/clingcon-go/casp/internal/propagator/lazy"
	"github.com/clingcon-go/clingcon-go/casp/internal/propagator/linear"
	"github.com/clingcon-go/clingcon-go/casp/internal/propagator/wide"
	"github.com/clingcon-go/clingcon-go/casp/internal/search"
	"github.com/clingcon-go/clingcon-go/casp/internal/structure"
	"github.com/clingcon-go/clingcon-go/internal/test/modeltest"
	"github.com/clingcon-go/clingcon-go/model"
)

// Each constraint must have the solutions of its definition, and no explanation
// that it gives in a search in random order may cut off one of them.
func TestConstraintsAgainstBruteForce(t *testing.T) {
	for _, kind := range modeltest.Kinds() {
		t.Run(kind.Name, func(t *testing.T) {
			t.Parallel()
			for seed, end := modeltest.Seeds(250); seed < end && !t.Failed(); seed++ {
				g := modeltest.New(seed, 2000)
				g.Post(kind.Draw(g))
				if g.OneIn(3) {
					g.Constrain(1)
				}
				compare(t, g, seed)
			}
		})
	}
}

func TestProgramsAgainstBruteForce(t *testing.T) {
	for seed, end := modeltest.Seeds(1000); seed < end && !t.Failed(); seed++ {
		g := modeltest.New(seed, 1000)
		g.Program(1 + g.IntN(7))
		g.Constrain(g.IntN(2))
		compare(t, g, seed)
	}
}

func TestIdiomsAgainstBruteForce(t *testing.T) {
	for seed, end := modeltest.Seeds(800); seed < end && !t.Failed(); seed++ {
		g := modeltest.New(seed, 600)
		g.Idioms(1 + g.IntN(2))
		compare(t, g, seed)
	}
}

func TestLinearSystemsAgainstBruteForce(t *testing.T) {
	for seed, end := modeltest.Seeds(600); seed < end && !t.Failed(); seed++ {
		g := modeltest.New(seed, 5000)
		views := g.Views(5)
		for _, l := range g.Lits(3) {
			views = append(views, l.View())
		}
		for range 2 + g.IntN(4) {
			c := model.Linear{Relation: model.Relation(g.IntN(8) / 6), Bound: g.Between(-3, 12)}
			for _, x := range views {
				c.Terms = append(c.Terms, x.Var.Times(g.Between(-3, 3)))
			}
			g.Post(c)
		}
		compare(t, g, seed)
	}
}

func TestComparisonsOfDistinctViewsAgainstBruteForce(t *testing.T) {
	for seed, end := modeltest.Seeds(300); seed < end && !t.Failed(); seed++ {
		g := modeltest.New(seed, 16)
		var views []model.View
		for range 3 {
			views = append(views, between(g, 0, g.Between(1, 3)).Plus(g.Between(0, 2)/2))
		}
		g.Model.Add(model.Distinct{Views: views})
		for range 2 + g.IntN(3) {
			c := model.Linear{Terms: []model.View{views[g.IntN(3)], views[g.IntN(3)].Neg()}, Bound: g.Between(-2, 1)}
			g.Model.Constraints = append(g.Model.Constraints, model.Posted{Constraint: c, If: g.Lit(), Iff: g.OneIn(2)})
		}
		compare(t, g, seed)
	}
}

func compare(t *testing.T, g *modeltest.Generator, seed uint64) {
	m := g.Model
	defer func() {
		if cause := recover(); cause != nil || t.Failed() {
			t.Errorf("seed %d: %v\n%s", seed, cause, modeltest.Describe(m))
		}
	}()
	if err := m.Validate(); err != nil {
		t.Fatal(err)
	}
	settings := load.DefaultSettings()
	settings.Kernel.EagerValues = []uint64{0, 3, 64}[g.IntN(3)]
	settings.Kernel.KeepNogoods = g.OneIn(5)
	settings.Kernel.ReduceInterval = 2
	if g.OneIn(2) {
		settings.Wide = wide.Settings{Values: 2 + g.Uint64N(4)}
	}
	if g.OneIn(2) {
		settings.Lazy = lazy.Limits{Values: g.Uint64N(2) * 8, Views: g.IntN(2) * 8, Tasks: g.IntN(3)}
	}
	if g.OneIn(4) {
		settings.Kernel.LongTrail = math.MinInt32
	}
	if g.OneIn(4) {
		settings.Strength = linear.Strength(1 + g.IntN(4))
	}
	want := modeltest.Solutions(m)
	var known []kernel.Snapshot
	for pass := range uint64(2) {
		var got []model.Assignment
		got, known = enumerate(t, m, settings, seed+pass, known)
		slices.SortFunc(got, slices.Compare)
		if !slices.EqualFunc(got, want, slices.Equal) {
			t.Fatalf("got %d solutions, want %d:\n%v\n%v", len(got), len(want), got[:min(len(got), 20)], want[:min(len(want), 20)])
		}
	}
}

func enumerate(t *testing.T, m *model.Model, settings load.Settings, seed uint64, known []kernel.Snapshot) (solutions []model.Assignment, snaps []kernel.Snapshot) {
	r := search.New(load.New(structure.Of(m), settings), seed)
	if err := r.Load(t.Context()); err != nil {
		t.Fatal(err)
	}
	var operands []load.Operand
	for v := range m.Domains {
		operands = append(operands, r.Operand(model.Var(v).View()))
	}
	if known != nil {
		r.S.Audit(known)
		r.Advisers = append(r.Advisers, randomOrder{r, operands})
	}
	e := r.Enumerate(search.Plan{Schedule: search.Luby(1)}, operands)
	for {
		outcome := e.Next()
		if outcome != search.Found {
			return solutions, snaps
		}
		snap := r.Snapshot()
		solutions, snaps = append(solutions, r.Assignment(snap)), append(snaps, snap)
	}
}

type randomOrder struct {
	*search.Searcher
	operands []load.Operand
}

func (r randomOrder) Advise() (kernel.Fact, bool) {
	x := r.operands[r.Rand.IntN(len(r.operands))]
	lo, hi := x.Bounds()
	if lo == hi {
		return kernel.Fact{}, false
	}
	f := x.Leq(lo + int64(r.Rand.Uint64N(uint64(hi-lo))))
	if r.Rand.IntN(2) == 0 {
		f = f.Not()
	}
	return f, true
}
