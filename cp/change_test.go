package cp_test

import (
	"fmt"
	"math/rand/v2"
	"runtime"
	"slices"
	"strings"
	"sync"
	"testing"

	"github.com/clingcon-go/clingcon-go/cp"
	"github.com/clingcon-go/clingcon-go/internal/test/modeltest"
)

// A shadow is a model, and what it means in Go.
type shadow struct {
	*cp.Model
	holds []func(point) bool
	isOff []bool
	costs []meaning
}

func (s *shadow) change(g generator) {
	b, holds := g.boolean(1)
	switch i := g.IntN(len(s.holds) + 1); {
	case i == len(s.holds):
		s.Add(b).Named("c", i)
		s.holds, s.isOff = append(s.holds, holds), append(s.isOff, false)
	case g.IntN(3) == 0:
		s.Find(fmt.Sprintf("c[%d]", i))[0].Replace(b)
		s.holds[i] = holds
	case s.isOff[i]:
		s.Enable(fmt.Sprintf("c[%d]", i))
		s.isOff[i] = false
	default:
		s.Disable(fmt.Sprintf("c[%d]", i))
		s.isOff[i] = true
	}
	if g.IntN(6) == 0 {
		s.ClearObjectives()
		s.costs = nil
	}
	if x, value := g.integer(1); g.IntN(2+4*len(s.costs)) == 0 {
		s.Maximize(cp.Sub(0, x))
		s.costs = append(s.costs, value)
	}
}

// costsAt returns false unless p is a solution.
func (s *shadow) costsAt(p point, assumed []func(point) bool) (costs []int, ok bool) {
	for i, holds := range slices.Concat(s.holds, assumed) {
		if (i >= len(s.isOff) || !s.isOff[i]) && !holds(p) {
			return nil, false
		}
	}
	for _, cost := range s.costs {
		value, isDefined := cost(p)
		if costs = append(costs, value); !isDefined {
			return nil, false
		}
	}
	return costs, true
}

func (s *shadow) allCosts(assumed []func(point) bool) (all [][]int) {
	for i := range 25 {
		if costs, ok := s.costsAt(point{i/5 - 2, i%5 - 2}, assumed); ok {
			all = append(all, costs)
		}
	}
	slices.SortFunc(all, slices.Compare)
	return all
}

func (s *shadow) judge(t *testing.T, g generator) error {
	var bs []cp.Bool
	var assumed []func(point) bool
	for range max(0, g.IntN(5)-2) {
		b, holds := g.boolean(0)
		bs, assumed = append(bs, b), append(assumed, holds)
	}
	stopsEarly := g.IntN(5) == 0
	r, err := s.Solve(t.Context(), cp.Assume(bs...), cp.OnSolution(func(*cp.Solution) bool { return !stopsEarly }))
	want := s.allCosts(assumed)
	if err != nil || (r.Status == cp.Infeasible) != (want == nil) || r.Status == cp.Unknown {
		return fmt.Errorf("got %v, %w, but the costs are %v", r.Status, err, want)
	}
	if want == nil {
		for i, b := range bs {
			if !slices.Contains(r.Core, b.String()) {
				assumed[i] = func(point) bool { return true }
			}
		}
		if s.allCosts(assumed) != nil {
			return fmt.Errorf("%q is no core of %q", r.Core, bs)
		}
		return nil
	}
	costs, ok := s.costsAt(point(r.Ints(g.xs)), assumed)
	if !ok || len(costs) > 0 && (r.Status != cp.Optimal && !stopsEarly || r.Status == cp.Optimal && !slices.Equal(costs, want[0]) || -r.Bound > want[0][0]) {
		return fmt.Errorf("got %v at %v with the bound %d, but the costs are %v", r.Status, costs, r.Bound, want)
	}
	return nil
}

// Random models change, are copied, and are solved after each step. Brute force knows the answer.
func TestSolvingAgain(t *testing.T) {
	for seed, end := modeltest.Seeds(300); seed < end; seed++ {
		models := []*shadow{{Model: cp.NewModel()}}
		g := generator{rand.New(rand.NewPCG(seed, 0)), models[0].Ints("x", 2, -2, 2)}
		models[0].Options.Incremental = seed%2 == 0
		for step := range 15 {
			s := models[g.IntN(len(models))]
			if g.IntN(8) == 0 {
				s = &shadow{s.Copy(), slices.Clone(s.holds), slices.Clone(s.isOff), slices.Clone(s.costs)}
				models = append(models, s)
			}
			if s.change(g); t.Failed() {
				return
			}
			if err := s.judge(t, g); err != nil {
				t.Errorf("seed %d, step %d: %v", seed, step, err)
			}
		}
	}
}

func TestParetoFrontAgainstBruteForce(t *testing.T) {
	for seed, end := modeltest.Seeds(100); seed < end; seed++ {
		s := &shadow{Model: cp.NewModel()}
		g := generator{rand.New(rand.NewPCG(seed, 0)), s.Ints("x", 2, -2, 2)}
		for range 2 + seed%2 {
			x, value := g.integer(2)
			s.Minimize(x)
			s.costs = append(s.costs, value)
		}
		var got, want [][]int
		for _, costs := range s.allCosts(nil) {
			isAsGood := func(other []int) bool { return slices.EqualFunc(other, costs, func(a, b int) bool { return a <= b }) }
			if !slices.ContainsFunc(want, isAsGood) {
				want = append(want, costs)
			}
		}
		for r, err := range s.Pareto(t.Context()) {
			if err != nil || r.Status != cp.Optimal {
				t.Fatalf("seed %d: got %v, %v", seed, r.Status, err)
			}
			costs, _ := s.costsAt(point(r.Ints(g.xs)), nil)
			got = append(got, costs)
		}
		if !slices.EqualFunc(got, want, slices.Equal) {
			t.Errorf("seed %d: the front is %v, not %v", seed, want, got)
		}
	}
}

func pigeons(m *cp.Model, holes int) {
	in := m.BoolMatrix("in", holes+1, holes)
	for i, row := range in {
		m.Add(cp.Or(row...)).Named("housed", i)
		for _, other := range in[:i] {
			for hole, b := range row {
				m.Add(cp.And(b, other[hole]).Not()).Named("apart")
			}
		}
	}
}

func TestWhatIsKeptSavesConflicts(t *testing.T) {
	conflicts := func(m *cp.Model) int64 {
		r, err := m.Solve(t.Context())
		if err != nil || r.Status != cp.Infeasible {
			t.Fatalf("got %v, %v", r.Status, err)
		}
		return r.Statistics.Conflicts
	}
	m := cp.NewModel()
	m.Options.Incremental, m.Options.Tactics = true, []string{"activity"}
	pigeons(m, 6)
	other := m.Add(m.Bool("other"))
	first := conflicts(m)
	other.Disable()
	if again := conflicts(m); first < 100 || again > first/10 {
		t.Errorf("with its nogoods it took %d conflicts, and at first %d", again, first)
	}
	m.Options.Incremental = false
	if m.Add(m.Bool("more")); conflicts(m) > 0 {
		t.Error("a further constraint cost it its refutation")
	}
	if m.Forget(); conflicts(m) == 0 {
		t.Error("it has not forgotten")
	}
}

func TestCopiesKeepTheirVariablesApart(t *testing.T) {
	m := cp.NewModel()
	x := m.Int("x", 0, 2)
	copies := []*cp.Model{m, m.Copy(), m.Copy()}
	for i, c := range copies {
		c.Add(cp.Le(c.Int("y", 0, i), x))
	}
	var threads sync.WaitGroup
	for i, want := range []int{3, 5, 6} {
		if got := len(all(t, copies[i])); got != want {
			t.Errorf("copy %d has %d solutions, want %d", i, got, want)
		}
	}
	for _, c := range copies {
		threads.Go(func() {
			if r, err := c.Solve(t.Context()); err != nil || r.Status != cp.Feasible {
				t.Errorf("got %v, %v", r.Status, err)
			}
		})
	}
	threads.Wait()
}

func TestGapAndLog(t *testing.T) {
	m := cp.NewModel()
	x := m.Int("x", 0, 1000)
	m.Hint(x, 995)
	m.Maximize(x)
	var log strings.Builder
	r, err := m.Solve(t.Context(), cp.Gap(0.01), cp.Log(&log))
	if err != nil || r.Status != cp.Feasible || r.Objective() != 995 || !strings.Contains(log.String(), "objective 995  bound 1000  gap 0.50%  feasible") {
		t.Errorf("got %v, %v and the log\n%s", r.Status, err, &log)
	}
}

func TestTheMemoryLimitLeavesOutTheHost(t *testing.T) {
	host := make([]byte, 300<<20)
	m := cp.NewModel()
	m.Options.MemoryLimit, m.Options.Tactics = 100<<20, []string{"activity"}
	pigeons(m, 7)
	if r, err := m.Solve(t.Context()); err != nil || r.Status != cp.Infeasible {
		t.Errorf("got %v, %v", r.Status, err)
	}
	runtime.KeepAlive(host)
}

func TestExplainByNames(t *testing.T) {
	m := cp.NewModel()
	works := m.BoolMatrix("works", 10, 15)
	for d := range 15 {
		m.Add(cp.Ge(cp.Sum(cp.Column(works, d)...), 6)).Named("cover", d)
	}
	for n, row := range works {
		m.Add(cp.Le(cp.Sum(row...), 9-min(n, 1)+min(n/2, 1))).Named("contract", n)
		m.Add(row[n]).Named("wish", n, n)
	}
	for want, options := range map[string][]cp.ExplainOption{
		"infeasible cover[0..14] contract[0..9] <nil>": nil,
		"infeasible cover contract <nil>":              {cp.Group()},
		"infeasible contract[0..9] <nil>":              {cp.Hard("cover", "wish")},
		"infeasible contract[7] <nil>":                 {cp.Relax(), cp.Soft("cover", 5), cp.Soft("contract", 3), cp.Soft("contract[7]", 2)},
		"infeasible  <nil>":                            {cp.Relax(), cp.Soft("wish", 1)},
		`unknown  "wish" is both soft and hard`:        {cp.Soft("wish", 1), cp.Hard("wish")},
	} {
		why, err := m.Explain(t.Context(), options...)
		if got := fmt.Sprintf("%v %s %v", why.Status, why.Folded(), err); got != want || why.Minimal != (err == nil) {
			t.Errorf("got %s, want %s", got, want)
		}
	}
}
