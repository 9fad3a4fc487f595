package tree_test

import (
	"math"
	"slices"
	"sync/atomic"
	"testing"

	"github.com/clingcon-go/clingcon-go/casp/internal/kernel"
	"github.com/clingcon-go/clingcon-go/casp/internal/load"
	"github.com/clingcon-go/clingcon-go/casp/internal/search"
	"github.com/clingcon-go/clingcon-go/casp/internal/share"
	"github.com/clingcon-go/clingcon-go/casp/internal/structure"
	"github.com/clingcon-go/clingcon-go/casp/internal/tactic"
	"github.com/clingcon-go/clingcon-go/casp/internal/tactic/tree"
	"github.com/clingcon-go/clingcon-go/internal/test/modeltest"
	"github.com/clingcon-go/clingcon-go/model"
)

// A trial is one model, and what is known of it.
type trial struct {
	*testing.T
	seed  uint64
	model *model.Model
	// solutions has some or all. If it is complete, the best of them is optimal.
	solutions []model.Assignment
	complete  bool
	lower     int64
	stop      atomic.Bool
}

func (t *trial) Solution(best *tactic.Incumbent, _ string) bool {
	if err := t.model.Check(best.Values); err != nil {
		t.Fatalf("seed %d: %v", t.seed, err)
	}
	return true
}

func (t *trial) Bound(_ int, lower int64, _ string) { t.lower = lower }

func (t *trial) load() *search.Searcher {
	settings := load.DefaultSettings()
	settings.Kernel.EagerValues, settings.Kernel.ReduceInterval = []uint64{0, 3, 64}[t.seed%3], 20
	settings.FlattenObjective = t.seed%7 != 0
	r := search.New(load.New(structure.Of(t.model), settings), t.seed)
	r.S.StopOn(&t.stop)
	if err := r.Load(t.Context()); err != nil {
		t.Fatal(err)
	}
	return r
}

func (t *trial) cost(a model.Assignment) int64 {
	if len(t.model.Objectives) == 0 {
		return 0
	}
	return t.model.Levels()[0].Cost(a)
}

// witnesses returns the best solutions and a few others, as a kernel has them.
func (t *trial) witnesses() (known []kernel.Snapshot) {
	const best, others = 20, 30
	r := t.load()
	for i := 0; i < len(t.solutions); i++ {
		var plan search.Plan
		for v, value := range t.solutions[i] {
			x := r.Operand(model.Var(v).View())
			plan.Assumptions = append(plan.Assumptions, x.Geq(value), x.Leq(value))
		}
		if len(r.Objectives) > 0 {
			plan.Assumptions = append(plan.Assumptions, r.S.Leq(r.Objectives[0].Total, t.cost(t.solutions[i])))
		}
		if r.Dive(plan) != search.Found {
			t.Fatalf("seed %d: the kernel rejects a solution", t.seed)
		}
		known = append(known, r.Snapshot())
		if r.S.Backtrack(0); i >= best {
			i += len(t.solutions) / others
		}
	}
	return known
}

// run has a tree search the model twice. While the goal is not final the kernel
// must keep every solution, so all rows, cuts and reasons are audited.
func (t *trial) run(turns int) (finished bool) {
	defer func() {
		if cause := recover(); cause != nil {
			t.Fatalf("seed %d: %.1000v\n%.3000s", t.seed, cause, modeltest.Describe(t.model))
		}
	}()
	if err := t.model.Validate(); err != nil {
		t.Fatal(err)
	}
	slices.SortStableFunc(t.solutions, func(a, b model.Assignment) int { return slices.Compare([]int64{t.cost(a)}, []int64{t.cost(b)}) })
	for _, final := range []bool{false, true} {
		t.stop.Store(false)
		t.lower = math.MinInt64
		r := t.load()
		if !final {
			r.S.Audit(t.witnesses())
		}
		goal := tactic.Goal{Minimize: len(t.model.Objectives) > 0, Disposable: true, Final: final}
		board := tactic.NewBoard(goal, new(share.Tuned()), t.model.Levels(), nil, t, &t.stop)
		s := tree.New(tactic.NewWorker(r, board), "tree", 1)
		for i := 0; i < turns && !t.stop.Load(); i++ {
			s.Step()
		}
		finished, _, _ = board.Outcome()
		switch best := board.Best(); {
		case !finished && t.complete:
			t.Fatalf("seed %d: the search has not ended\n%.3000s", t.seed, modeltest.Describe(t.model))
		case len(t.solutions) == 0:
		case t.lower > t.cost(t.solutions[0]), finished && (best == nil || t.cost(best.Values) > t.cost(t.solutions[0])):
			t.Fatalf("seed %d: it ends at %v with the bound %d, but a solution costs %d\n%.3000s",
				t.seed, best, t.lower, t.cost(t.solutions[0]), modeltest.Describe(t.model))
		}
	}
	return finished
}

func againstBruteForce(t *testing.T, seed uint64, m *model.Model) {
	(&trial{T: t, seed: seed, model: m, solutions: modeltest.Solutions(m), complete: true}).run(100_000)
}

// minimize gives every variable that is not huge a cost.
func minimize(g *modeltest.Generator) {
	var terms []model.View
	for v, d := range g.Model.Domains {
		if !d.Empty() && max(-d.Min(), d.Max()) < 1<<40 {
			terms = append(terms, model.Var(v).Times(g.Between(-9, 9)))
		}
	}
	g.Model.Minimize(0, terms...)
}

func TestConstraintsAgainstBruteForce(t *testing.T) {
	for _, kind := range modeltest.Kinds() {
		t.Run(kind.Name, func(t *testing.T) {
			for seed, end := modeltest.Seeds(120); seed < end; seed++ {
				g := modeltest.New(seed, 2000)
				if g.OneIn(2) {
					g.Model.Add(kind.Draw(g))
				} else {
					g.Post(kind.Draw(g))
				}
				if g.Constrain(g.IntN(3)); !g.OneIn(8) {
					minimize(g)
				}
				againstBruteForce(t, seed, g.Model)
			}
		})
	}
}

func TestProgramsAgainstBruteForce(t *testing.T) {
	for seed, end := modeltest.Seeds(500); seed < end; seed++ {
		g := modeltest.New(seed, 1000)
		g.Program(1 + g.IntN(7))
		minimize(g)
		againstBruteForce(t, seed, g.Model)
	}
}

func TestIdiomsAgainstBruteForce(t *testing.T) {
	for seed, end := modeltest.Seeds(500); seed < end; seed++ {
		g := modeltest.New(seed, 600)
		g.Idioms(1 + g.IntN(2))
		minimize(g)
		againstBruteForce(t, seed, g.Model)
	}
}

// integerProgram returns rows around a point that satisfies them. Their
// coefficients are small, large or both, and the columns may lie far from zero.
func integerProgram(seed uint64, columns, rows int) (*model.Model, model.Assignment) {
	g, m := modeltest.New(seed, 1), model.New()
	point := model.Assignment{1}
	for j := range columns {
		lo, width := int64(0), int64(1)
		if j%5 == 0 && g.OneIn(2) {
			lo, width = []int64{0, -2, 1 << 20}[g.IntN(3)], g.Between(1, 4)
		}
		m.NewInt(model.Interval(lo, lo+width))
		point = append(point, g.Between(lo, lo+width))
	}
	widest := []int{3, 7, 20, 30, 36}[g.IntN(5)]
	sum := func(length, bits int) (terms []model.View, value, largest int64) {
		signed := g.OneIn(2)
		for _, j := range g.Perm(columns)[:length] {
			coef := g.Between(1, 1<<(bits>>g.IntN(2)))
			if signed && g.OneIn(2) {
				coef = -coef
			}
			terms, largest = append(terms, model.Var(j+1).Times(coef)), max(largest, coef, -coef)
			value += coef * point[j+1]
		}
		return terms, value, largest
	}
	for range rows {
		terms, value, largest := sum(2+g.IntN(columns-1), widest*g.IntN(3)/2)
		c := model.Linear{Terms: terms, Bound: value + g.Between(0, largest)}
		switch kind := g.IntN(10); {
		case kind == 0:
			m.Add(model.Linear{Terms: terms, Relation: model.Equal, Bound: value})
		case kind == 1 && seed%2 == 1: // the tree treats a pure integer program differently
			m.Imply(model.Var(2).Lit(), c)
		case kind <= 3:
			point = addThroughName(g, m, c, point)
		default:
			m.Add(c)
		}
	}
	costs, _, _ := sum(columns, widest)
	for i := range costs {
		costs[i] = costs[i].Neg()
	}
	m.Minimize(0, costs...)
	return m, point
}

// addThroughName adds c with a variable for the sum of a few terms, if those are small.
func addThroughName(g *modeltest.Generator, m *model.Model, c model.Linear, point model.Assignment) model.Assignment {
	const named, widest = 2, 6
	var lo, hi, value int64
	for _, x := range c.Terms[:named] {
		least, most, _ := m.Bounds(x)
		lo, hi, value = lo+least, hi+most, value+x.Coef*point[x.Var]
	}
	if hi-lo <= widest || len(point) > 20 {
		name := m.NewInt(model.Interval(min(value, lo+g.Between(0, 1)), max(value, hi-g.Between(0, 1)))).View()
		m.Add(model.Linear{Terms: append(slices.Clone(c.Terms[:named]), name.Neg()), Relation: model.Equal})
		c.Terms, point = append(slices.Clone(c.Terms[named:]), name), append(point, value)
	}
	m.Add(c)
	return point
}

func TestIntegerProgramsAgainstBruteForce(t *testing.T) {
	for seed, end := modeltest.Seeds(300); seed < end; seed++ {
		m, _ := integerProgram(seed, 10, 2+int(seed%5))
		againstBruteForce(t, seed, m)
	}
}

// Programs that take a real tree are audited with what a search without a relaxation finds.
func TestLargerIntegerPrograms(t *testing.T) {
	finished := 0
	for seed, end := modeltest.Seeds(25); seed < end; seed++ {
		m, point := integerProgram(seed, 28, 8+int(seed%12))
		trial := &trial{T: t, seed: seed, model: m, solutions: []model.Assignment{point}}
		r := trial.load()
		for r.Dive(search.Plan{Schedule: search.Dynamic(), Conflicts: 2000}) == search.Found && len(trial.solutions) < 300 {
			found := r.Assignment(r.Snapshot())
			trial.solutions = append(trial.solutions, found)
			r.S.Backtrack(0)
			cost := trial.cost(found)
			r.S.Require(r.S.Leq(r.Objectives[0].Total, cost-1))
		}
		if trial.run(500) {
			finished++
		}
	}
	if finished == 0 {
		t.Error("no search ended")
	}
}

func TestPlantedModels(t *testing.T) {
	for seed, end := modeltest.Seeds(30); seed < end; seed++ {
		p := modeltest.Plant(seed)
		(&trial{T: t, seed: seed, model: p.Model, solutions: []model.Assignment{p.Solution}}).run(100)
	}
}

// A path whose steps are looked up in a matrix, by an index that a sum defines.
func TestMatrixLookups(t *testing.T) {
	const places = 3
	for seed, end := modeltest.Seeds(20); seed < end; seed++ {
		g, m := modeltest.New(seed, 1), model.New()
		matrix := make([]model.View, places*places)
		for i := range matrix {
			matrix[i] = model.Const(g.Between(0, 3))
		}
		var lengths []model.View
		path := []model.View{m.NewInt(model.Interval(0, places-1)).View()}
		for i := range places - 1 {
			path = append(path, m.NewInt(model.Interval(0, places-1)).View())
			index, length := m.NewInt(model.Interval(0, places*places-1)).View(), m.NewInt(model.Interval(0, 3)).View()
			m.Add(model.Linear{Terms: []model.View{path[i].Var.Times(places), path[i+1], index.Neg()}, Relation: model.Equal})
			m.Add(model.Element{Index: index, Array: matrix, Result: length})
			lengths = append(lengths, length)
		}
		m.Add(model.Distinct{Views: path})
		m.Add(model.Distinct{Views: lengths})
		m.Minimize(0, lengths...)
		againstBruteForce(t, seed, m)
	}
}

// Indices that differ look up one array of variables, which they may not use up.
func TestPermutedLookups(t *testing.T) {
	const size = 3
	for seed, end := modeltest.Seeds(40); seed < end; seed++ {
		g, m := modeltest.New(seed, 1), model.New()
		var array, indices []model.View
		for range size {
			array = append(array, m.NewInt(model.Interval(0, 2)).Times(g.Between(-2, 2)))
			indices = append(indices, m.NewInt(model.Interval(1, size)).View())
		}
		for _, index := range indices[g.IntN(2):] {
			own := slices.Clone(array)
			if g.OneIn(6) {
				slices.Reverse(own)
			}
			m.Add(model.Element{Index: index.Plus(-1 - g.Between(0, 5)/5), Array: own, Result: m.NewInt(model.Interval(-2, 2)).View()})
		}
		m.Add(model.Distinct{Views: indices})
		g.Model = m
		minimize(g)
		againstBruteForce(t, seed, m)
	}
}

// Vehicles that leave depots in turn on one circuit, with a load that grows along it.
func TestRoutesWithLoads(t *testing.T) {
	const nodes, depots = 7, 3
	for seed, end := modeltest.Seeds(15); seed < end; seed++ {
		g, m := modeltest.New(seed, 1), model.New()
		var next, cargo, lengths []model.View
		for i := range nodes {
			next, cargo = append(next, m.NewInt(model.Interval(0, nodes-1)).View()), append(cargo, m.NewInt(model.Interval(0, 10)).View())
			distances := make([]model.View, nodes)
			for j := range distances {
				distances[j] = model.Const(g.Between(1, 9) + 20*int64(min(i/depots, 1)^min(j/depots, 1)))
			}
			lengths = append(lengths, m.NewInt(model.Interval(0, 30)).View())
			m.Add(model.Element{Index: next[i], Array: distances, Result: lengths[i]})
		}
		for i := depots; i < nodes; i++ {
			m.Add(model.Element{Index: next[i], Array: cargo, Result: cargo[i].Plus(g.Between(2, 7))})
		}
		m.Add(model.Circuit{Next: next})
		m.Minimize(0, lengths...)
		trial := &trial{T: t, seed: seed, model: m, complete: true}
		r := trial.load()
		var operands []load.Operand
		for _, x := range next {
			operands = append(operands, r.Operand(x))
		}
		for e := r.Enumerate(search.Plan{}, operands); ; {
			outcome := e.Next()
			if outcome != search.Found {
				break
			}
			trial.solutions = append(trial.solutions, r.Assignment(r.Snapshot()))
		}
		trial.run(100_000)
	}
}

func TestSteinerTrees(t *testing.T) {
	const nodes, edges = 6, 7
	for seed, end := modeltest.Seeds(12); seed < end; seed++ {
		g, m := modeltest.New(seed, 1), model.New()
		c := model.Reachable{Nodes: []model.Node{{}}}
		for i := range nodes - 1 {
			c.Nodes = append(c.Nodes, model.Node{Root: model.False})
			if i < 2 {
				c.Nodes[i+1].If = m.NewBool()
			}
		}
		var costs []model.View
		for i := range int32(edges) {
			to := 1 + i%(nodes-1)
			from, cost := g.Int32N(to), g.Between(1, 5)
			for _, e := range []model.Edge{{From: from, To: to}, {From: to, To: from}} {
				if e.To != 0 {
					e.If = m.NewBool()
					c.Edges, costs = append(c.Edges, e), append(costs, e.If.Times(cost+20*int64(1-min(from, 1))))
				}
			}
		}
		m.Add(c)
		m.Minimize(0, costs...)
		(&trial{T: t, seed: seed, model: m, solutions: modeltest.Solutions(m), complete: true}).run(100_000)
	}
}

// A schedule must not pay for the tree, and a model with long sums must not wait for it.
func TestGuess(t *testing.T) {
	const size, rivals = 12, 1.8
	build := func(sums int, add func(*model.Model, []model.View)) float64 {
		m := model.New()
		var x []model.View
		for range size {
			x = append(x, m.NewInt(model.Interval(0, 50)).View())
		}
		for i := range sums {
			m.Add(model.Linear{Terms: x[i:], Bound: 200})
		}
		add(m, x)
		board := tactic.NewBoard(tactic.Goal{Minimize: true}, new(share.Tuned()), nil, nil, nil, nil)
		return tree.Guess(tactic.NewWorker(search.New(load.New(structure.Of(m), load.DefaultSettings()), 0), board))
	}
	distinct := func(m *model.Model, x []model.View) { m.Add(model.Distinct{Views: x}) }
	schedule := build(1, func(m *model.Model, x []model.View) {
		c := model.Cumulative{Capacity: model.Const(2)}
		for _, start := range x {
			c.Tasks = append(c.Tasks, model.Task{Start: start, Duration: model.Const(3), Demand: model.Const(1)})
		}
		m.Add(c)
	})
	mixed, program := build(5, distinct), build(5, func(*model.Model, []model.View) {})
	if schedule > rivals/10 || mixed < rivals/2 || program < 4*rivals {
		t.Errorf("the guesses are %v for a schedule, %v for sums with a global, and %v for sums alone", schedule, mixed, program)
	}
}

func (*trial) Record(*tactic.Incumbent) {}
