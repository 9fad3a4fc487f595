package symmetry

import (
	"slices"
	"testing"

	"github.com/clingcon-go/clingcon-go/casp/internal/kernel"
	"github.com/clingcon-go/clingcon-go/casp/internal/load"
	"github.com/clingcon-go/clingcon-go/casp/internal/search"
	"github.com/clingcon-go/clingcon-go/casp/internal/structure"
	"github.com/clingcon-go/clingcon-go/internal/test/modeltest"
	"github.com/clingcon-go/clingcon-go/model"
)

// A swap is the substitution that exchanges two variables.
type swap [2]model.Var

func (s swap) of(v model.Var) model.Var {
	if at := slices.Index(s[:], v); at >= 0 {
		return s[1-at]
	}
	return v
}

func (s swap) View(x model.View) model.View { x.Var = s.of(x.Var); return x }
func (s swap) Lit(l model.Lit) model.Lit    { return s.of(l.Var()).Lit() ^ l&1 }

// mirror gives some variable a twin, and most constraints a copy over that. The
// rest spoil the symmetry.
func mirror(g *modeltest.Generator) {
	m := g.Model
	if len(m.Domains) == 1 {
		return
	}
	v := model.Var(1 + g.IntN(len(m.Domains)-1))
	s := swap{v, m.NewInt(m.Domains[v])}
	for _, p := range m.Constraints {
		if !g.OneIn(8) {
			m.Constraints = append(m.Constraints, model.Posted{Constraint: p.Constraint.Substitute(s), If: s.Lit(p.If), Iff: p.Iff})
		}
	}
}

// admits reports whether the kernel has a solution with these values.
func admits(r *search.Searcher, values model.Assignment) bool {
	r.S.Backtrack(0)
	var facts []kernel.Fact
	for v, value := range values {
		x := r.Operand(model.Var(v).View())
		facts = append(facts, x.Leq(value), x.Geq(value))
	}
	return r.Dive(search.Plan{Assumptions: facts}) == search.Found
}

func TestEachSolutionKeepsOneThatIsAlike(t *testing.T) {
	cutOff := 0
	for seed, end := modeltest.Seeds(1500); seed < end; seed++ {
		g := modeltest.New(seed, 60)
		g.Constrain(1 + g.IntN(2))
		for range 1 + g.IntN(2) {
			mirror(g)
		}
		m := g.Model
		if g.OneIn(3) {
			g.Hints()
		}
		if g.OneIn(3) {
			g.Objective()
		}
		group, _ := Find(m, 1e7)
		r := search.New(load.New(structure.Of(m), load.DefaultSettings()), 0)
		if group == nil || r.Load(t.Context()) != nil {
			continue
		}
		group.Break(r.Loader)
		solutions := modeltest.Solutions(m)
		for range min(len(solutions), 30) {
			solution := solutions[g.IntN(len(solutions))]
			least := slices.Clone(solution)
			group.Least(least)
			changesCost := func(o model.Objective) bool { return o.Cost(least) != o.Cost(solution) }
			if m.Check(least) != nil || slices.ContainsFunc(m.Levels(), changesCost) || !admits(r, least) {
				t.Fatalf("seed %d: %v has no stand-in at %v\n%s", seed, solution, least, modeltest.Describe(m))
			}
			if !admits(r, solution) {
				cutOff++
			}
		}
	}
	if cutOff == 0 {
		t.Error("no solution was cut off")
	}
}

func TestInterchangeableVariablesAreSorted(t *testing.T) {
	const n = 40
	m := model.New()
	var distinct model.Distinct
	for range n {
		distinct.Views = append(distinct.Views, m.NewInt(model.Interval(1, n)).View())
	}
	m.Add(distinct)
	r := search.New(load.New(structure.Of(m), load.DefaultSettings()), 0)
	if err := r.Load(t.Context()); err != nil {
		t.Fatal(err)
	}
	group, _ := Find(m, 1e7)
	group.Break(r.Loader)
	if r.Dive(search.Plan{}) != search.Found || !slices.IsSorted(r.Assignment(r.Snapshot())) {
		t.Error("the solution that is left is not the sorted one")
	}
}
