package presolve_test

import (
	"context"
	"errors"
	"fmt"
	"maps"
	"reflect"
	"slices"
	"strings"
	"testing"

	"github.com/clingcon-go/clingcon-go/model"
	"github.com/clingcon-go/clingcon-go/model/presolve"
)

var defaults = presolve.Options{Simplify: true, HalfReify: true, EqualityProcessing: true}

func run(t *testing.T, m *model.Model, options presolve.Options, frozen ...model.Var) *presolve.Result {
	t.Helper()
	if err := m.Validate(); err != nil {
		t.Fatal(err)
	}
	r, err := presolve.Run(t.Context(), m, options, frozen)
	if err != nil {
		t.Fatal(err)
	}
	if err := r.Model.Validate(); err != nil {
		t.Fatal(err)
	}
	return r
}

func ints(m *model.Model, n int, lo, hi int64) []model.Var {
	vars := make([]model.Var, n)
	for i := range vars {
		vars[i] = m.NewInt(model.Interval(lo, hi))
	}
	return vars
}

func views(vars []model.Var) []model.View {
	views := make([]model.View, len(vars))
	for i, v := range vars {
		views[i] = v.View()
	}
	return views
}

func everything(m *model.Model) []model.Var {
	vars := make([]model.Var, len(m.Domains))
	for v := range vars {
		vars[v] = model.Var(v)
	}
	return vars
}

func atMost(bound int64, terms ...model.View) model.Linear {
	return model.Linear{Terms: terms, Bound: bound}
}

func equal(bound int64, terms ...model.View) model.Linear {
	return model.Linear{Terms: terms, Relation: model.Equal, Bound: bound}
}

func clause(lits ...model.Lit) model.Clause { return model.Clause{Lits: lits} }

func expect[T any](t *testing.T, what string, got, want T) {
	t.Helper()
	if !reflect.DeepEqual(got, want) {
		t.Errorf("%s:\n got %+v\nwant %+v", what, got, want)
	}
}

func expectConstraints(t *testing.T, r *presolve.Result, want ...model.Posted) {
	t.Helper()
	expect(t, "constraints", fmt.Sprint(r.Model.Constraints), fmt.Sprint(want))
}

func expectCount(t *testing.T, r *presolve.Result, name string, want int64) {
	t.Helper()
	expect(t, name, maps.Collect(r.Counters())[name], want)
}

func always(c model.Constraint) model.Posted { return model.Posted{Constraint: c} }

func TestUnchangedConstraintsAreShared(t *testing.T) {
	m := model.New()
	sum := atMost(10, views(ints(m, 3, 0, 9))...)
	m.Add(sum)
	r := run(t, m, defaults, everything(m)...)
	if got := r.Model.Constraints[0].Constraint.(model.Linear); &got.Terms[0] != &sum.Terms[0] {
		t.Error("the terms were copied")
	}
}

func TestElementArraysStayShared(t *testing.T) {
	m := model.New()
	x := ints(m, 7, 0, 1)
	m.Add(equal(0, x[0].View(), x[1].Times(-1)))
	array := views(x[1:3])
	m.Add(model.Element{Index: x[3].View(), Array: array, Result: x[4].View()})
	m.Add(model.Element{Index: x[5].View(), Array: array, Result: x[6].View()})
	c := run(t, m, defaults, x...).Model.Constraints
	first, second := c[0].Constraint.(model.Element).Array, c[1].Constraint.(model.Element).Array
	if first[0].Var != x[0] || &first[0] != &second[0] {
		t.Errorf("arrays %v and %v are not one renamed copy", first, second)
	}
}

func TestBoundsReachAFixpointInAnyOrder(t *testing.T) {
	m := model.New()
	x := ints(m, 50, 0, 60)
	for i := len(x) - 1; i > 0; i-- {
		m.Add(atMost(-1, x[i-1].View(), x[i].Times(-1)))
	}
	r := run(t, m, defaults, x...)
	for i, v := range x {
		expect(t, "domain", r.Model.Domains[v], model.Interval(int64(i), int64(i)+11))
	}
}

func TestUnboundedVariableGetsTheBoundsOfItsSum(t *testing.T) {
	m := model.New()
	x, total := ints(m, 2, 0, 9), m.NewInt(model.Interval(-model.MaxValue, model.MaxValue))
	m.Add(equal(0, x[0].Times(3), x[1].Times(5), total.Times(-1)))
	expect(t, "domain", run(t, m, defaults, total).Model.Domains[total], model.Interval(0, 72))
}

func TestCreepingBoundsAreLeftToTheEngine(t *testing.T) {
	m := model.New()
	x := ints(m, 3, 0, 1<<50)
	for i := range x {
		m.Add(atMost(-1, x[i].View(), x[(i+1)%3].Times(-1)))
	}
	expect(t, "constraints left", len(run(t, m, defaults, x...).Model.Constraints), 3)
}

// Each link of the chain fixes the next, and has the long sum visited again.
func TestWorkIsBoundedAndLeavesNoReplacedVariable(t *testing.T) {
	const n = 3000
	m := model.New()
	link, x, y := ints(m, n, 0, 1), ints(m, n, 0, 5), ints(m, n, 0, 5)
	m.Add(clause(link[0].Lit()))
	for i := n - 2; i >= 0; i-- {
		m.Add(model.Element{Index: link[i].View(), Array: []model.View{model.Const(0), link[0].View()}, Result: link[i+1].View()})
		m.Add(model.Element{Index: link[i].View(), Array: []model.View{model.Const(0), x[i].View()}, Result: y[i].View()})
	}
	m.Add(atMost(2*n, views(y)...))
	r := run(t, m, defaults, everything(m)...)
	if r.View(y[0]).Var != x[0] || r.View(y[n-2]).Var != y[n-2] {
		t.Error("presolve did not stop along the chain")
	}
	for _, c := range r.Model.Constraints {
		model.Scope(c.Constraint, func(operand model.View) {
			if r.View(operand.Var).Var != operand.Var {
				t.Fatalf("variable %d was replaced, but is still in use", operand.Var)
			}
		})
	}
}

func TestCoefficients(t *testing.T) {
	m := model.New()
	x, b := ints(m, 2, 0, 10), m.NewBool()
	m.Add(atMost(25, x[0].Times(6), x[1].Times(-4)))
	m.Add(atMost(1005, x[0].View(), b.Times(1000)))
	r := run(t, m, defaults, everything(m)...)
	expectConstraints(t, r, always(atMost(12, x[0].Times(3), x[1].Times(-2))), always(atMost(10, x[0].View(), b.Times(5))))
}

func TestSumThatIsAClause(t *testing.T) {
	m := model.New()
	a, b, c := m.NewBool(), m.NewBool(), m.NewBool()
	m.Add(atMost(4, a.Times(3), b.Times(2), c.Times(-7), model.Const(0)))
	r := run(t, m, defaults, everything(m)...)
	expectConstraints(t, r, always(clause(a.Not(), b.Not(), c)))
}

func TestDuplicateAndDominatedConstraints(t *testing.T) {
	m := model.New()
	x := ints(m, 3, 0, 20)
	a, b, c := m.NewBool(), m.NewBool(), m.NewBool()
	m.Add(atMost(25, x[0].View(), x[1].View()))
	m.Add(atMost(23, x[1].View(), x[0].View()))
	m.Reify(a, atMost(30, x[0].View(), x[1].View()))
	m.Reify(b, atMost(3, x[1].View(), x[2].Times(-1)))
	m.Reify(c, atMost(-4, x[2].View(), x[1].Times(-1)))
	r := run(t, m, defaults, everything(m)...)
	expectConstraints(t, r, always(atMost(23, x[1].View(), x[0].View())), m.Constraints[3])
	expect(t, "the entailed condition", r.Model.Domains[a.Var()], model.Values(1))
	expect(t, "the opposite condition", r.Lit(c), b.Not())
}

func TestOppositeInequalitiesMakeAnAlias(t *testing.T) {
	m := model.New()
	x := ints(m, 2, 0, 20)
	m.Add(atMost(3, x[1].View(), x[0].Times(-1)))
	m.Add(atMost(-3, x[0].View(), x[1].Times(-1)))
	r := run(t, m, defaults, x...)
	expectConstraints(t, r)
	expect(t, "view", r.View(x[1]), x[0].View().Plus(3))
}

func TestCycleOfImplications(t *testing.T) {
	m := model.New()
	a, b, c := m.NewBool(), m.NewBool(), m.NewBool().Not()
	m.Add(clause(a.Not(), b))
	m.Imply(b, clause(c))
	m.Add(clause(c.Not(), a))
	r := run(t, m, defaults, everything(m)...)
	expectConstraints(t, r)
	expect(t, "literals", []model.Lit{r.Lit(b), r.Lit(c)}, []model.Lit{a, a})
}

func TestAtMostOneCliquesThatShareClauses(t *testing.T) {
	m := model.New()
	b := ints(m, 14, 0, 1)
	for _, clique := range [][]model.Var{b[:9], b[6:]} {
		for i, u := range clique {
			for _, v := range clique[:i] {
				m.Add(clause(u.Lit().Not(), v.Lit().Not()))
			}
		}
	}
	r := run(t, m, defaults, b...)
	expectCount(t, r, "atMostOnes", 2)
	expect(t, "constraints left", len(r.Model.Constraints), 2)
	checkEquivalent(t, m, r, b)
}

func disjunction() (m *model.Model, x []model.Var, before, after model.Lit) {
	m = model.New()
	x, before, after = ints(m, 2, 0, 5), m.NewBool(), m.NewBool()
	m.Reify(before, atMost(-2, x[0].View(), x[1].Times(-1)))
	m.Reify(after.Not(), atMost(1, x[0].View(), x[1].Times(-1)))
	m.Add(clause(before, after))
	return m, x, before, after
}

func TestHalfReification(t *testing.T) {
	m, x, before, after := disjunction()
	r := run(t, m, defaults, x...)
	expectConstraints(t, r,
		model.Posted{If: before, Constraint: m.Constraints[0].Constraint},
		model.Posted{If: before.Not(), Constraint: atMost(-2, x[0].Times(-1), x[1].View())})
	checkEquivalent(t, m, r, x)

	m.Search.Branchings = []model.Branching{{Views: []model.View{before.View()}}}
	expectCount(t, run(t, m, defaults, append(x, after.Var())...), "halfReified", 0)
}

func TestUnusedDefinitionsAreRestored(t *testing.T) {
	m := model.New()
	x, total, large := ints(m, 2, 0, 3), m.NewInt(model.Interval(0, 99)), m.NewBool()
	m.Add(equal(0, x[0].Times(2), x[1].Times(3), total.Times(-1)))
	m.Reify(large.Not(), atMost(7, total.View()))
	r := run(t, m, defaults, x...)
	expectConstraints(t, r)
	checkEquivalent(t, m, r, x)
}

func TestHintsFollowTheirVariables(t *testing.T) {
	m := model.New()
	x, a, b := ints(m, 2, 0, 9), m.NewBool(), m.NewBool()
	m.Add(equal(9, x[0].View(), x[1].View()))
	m.Add(model.Xor{Lits: []model.Lit{a, b}})
	hints := func(x model.View, l model.Lit) model.Search {
		return model.Search{
			Branchings: []model.Branching{
				{Views: []model.View{x}, Value: model.IndomainMax},
				{Sets: []model.Set{{Values: []int64{4}, Has: []model.Lit{l}}}},
			},
			WarmStart:  []model.Suggestion{{X: x, Value: 2}},
			Relaxation: model.Relaxation{Views: []model.View{x}, KeepPercent: 70},
			Restart:    model.Restart{Kind: model.RestartLuby, Scale: 50},
		}
	}
	m.Search = hints(x[1].View(), b)
	expect(t, "hints", run(t, m, defaults).Model.Search, hints(x[0].Times(-1).Plus(9), a.Not()))
	expect(t, "the original's hints", m.Search, hints(x[1].View(), b))
}

func TestAtomsKeepTheirNeedForSupport(t *testing.T) {
	m := model.New()
	input := m.NewBool()
	a, b, c := m.NewAtom(), m.NewAtom(), m.NewAtom()
	m.Rules = []model.Rule{{Head: []model.Var{a}, Body: []model.Lit{input}}, {Head: []model.Var{b}, Body: []model.Lit{b.Lit()}}}
	m.Reify(input, clause(a.Lit()))
	m.Reify(b.Lit(), clause(a.Lit()))
	m.Add(clause(c.Lit()))
	r := run(t, m, defaults)
	expectConstraints(t, r, m.Constraints...)
	expect(t, "domains", r.Model.Domains, m.Domains)
	expect(t, "rules", r.Model.Rules, m.Rules)
}

func TestViewThatWouldOverflowKeepsItsVariable(t *testing.T) {
	m := model.New()
	y, x := m.NewInt(model.Interval(1<<30, 1<<30+3)), m.NewInt(model.Interval(0, 3))
	m.Add(equal(1<<30, y.View(), x.Times(-1)))
	m.Add(model.Distinct{Views: []model.View{x.Times(1 << 60), model.Const(1 << 61)}})
	m.Minimize(0, x.Times(1<<59))
	checkEquivalent(t, m, run(t, m, defaults, x, y), []model.Var{x, y})
}

func TestEquationWithoutAUnitCoefficient(t *testing.T) {
	m := model.New()
	x := ints(m, 2, -20, 20)
	m.Add(equal(1, x[0].Times(3), x[1].Times(-5)))
	r := run(t, m, presolve.Options{EqualityProcessing: true}, x...)
	expectConstraints(t, r)
	checkEquivalent(t, m, r, x)
}

func TestIncremental(t *testing.T) {
	m := model.New()
	inc := presolve.NewIncremental(m, presolve.Options{Simplify: true, DistinctToCard: true, SplitSize: 2, BreakSymmetries: true})
	var x []model.Var
	for step := range int64(3) {
		atom := m.NewAtom()
		x = append(x, m.NewInt(model.Interval(step, 3)))
		m.Rules = append(m.Rules, model.Rule{Head: []model.Var{atom}, Choice: true})
		m.Imply(atom.Lit().Not(), model.Distinct{Views: views(x)})
		m.Add(atMost(7, views(x)...))
		m.Minimize(0, x[step].Times(-2))
		earlier := slices.Clone(inc.Model.Constraints)
		if err := inc.Extend(t.Context()); err != nil {
			t.Fatal(err)
		}
		expect(t, "earlier constraints", fmt.Sprint(inc.Model.Constraints[:len(earlier)]), fmt.Sprint(earlier))
		checkEquivalent(t, m, &inc.Result, everything(m))
	}
	// The last sum has three terms, and so have two of the cardinality constraints.
	expectCount(t, &inc.Result, "splitConstraints", 3)
	expectCount(t, &inc.Result, "cardinalityConstraints", 6)
}

func TestRefusals(t *testing.T) {
	m := model.New()
	x := ints(m, 1500, 1, 1500)
	m.Add(model.Distinct{Views: views(x)})
	wide := ints(m, 4, 0, 1<<20)
	m.Add(atMost(1<<40, wide[0].Times(3), wide[1].Times(1<<22), wide[2].Times(5), wide[3].Times(1<<23)))
	for option, options := range map[string]presolve.Options{
		"--distinct-to-card":         {DistinctToCard: true},
		"--distinct-permutation":     {DistinctPermutation: true},
		"--distinct-to-inequalities": {DistinctToInequalities: true},
		"--domain-size":              {SplitSize: 2, DomainSize: -1},
		"--split-size":               {SplitSize: 1},
		"--max-nogoods-size":         {MaxNogoodsSize: -1},
	} {
		if _, err := presolve.Run(t.Context(), m, options, nil); err == nil || !strings.HasPrefix(err.Error(), option) {
			t.Errorf("got %v, want an error about %s", err, option)
		}
	}
}

func TestCancellation(t *testing.T) {
	m, _, _, _ := disjunction()
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	if _, err := presolve.Run(ctx, m, defaults, nil); !errors.Is(err, context.Canceled) {
		t.Errorf("got %v, want the context's error", err)
	}
}

// BenchmarkRun has the shapes of a flattened model: counts over reified
// equalities, and disjunctions of precedences.
func BenchmarkRun(b *testing.B) {
	const n = 270
	m := model.New()
	x := ints(m, n, 0, n)
	for value, count := range x {
		terms := []model.View{count.Times(-1)}
		for _, other := range x {
			is, asInt := m.NewBool(), m.NewInt(model.Interval(0, 1))
			m.Reify(is, equal(int64(value), other.View()))
			m.Add(equal(0, is.View(), asInt.Times(-1)))
			terms = append(terms, asInt.View())
		}
		m.Add(equal(0, terms...))
		for _, other := range x[:value] {
			before, after := m.NewBool(), m.NewBool()
			m.Reify(before, atMost(-1, count.View(), other.Times(-1)))
			m.Reify(after, atMost(-1, other.View(), count.Times(-1)))
			m.Add(clause(before, after))
		}
	}
	operands := 0
	for _, c := range m.Constraints {
		model.Scope(c.Constraint, func(model.View) { operands++ })
	}
	b.ReportAllocs()
	for b.Loop() {
		if _, err := presolve.Run(b.Context(), m, defaults, x); err != nil {
			b.Fatal(err)
		}
	}
	b.ReportMetric(float64(b.Elapsed().Nanoseconds())/float64(b.N*operands), "ns/operand")
}
