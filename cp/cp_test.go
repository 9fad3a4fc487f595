package cp_test

import (
	"context"
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/clingcon-go/clingcon-go/casp"
	"github.com/clingcon-go/clingcon-go/cp"
	"github.com/clingcon-go/clingcon-go/internal/test/modeltest"
)

func all(t *testing.T, m *cp.Model) (solutions []*cp.Solution) {
	t.Helper()
	for s, err := range m.Solutions(t.Context()) {
		if err != nil {
			t.Fatal(err)
		}
		solutions = append(solutions, s)
	}
	return solutions
}

// A generator makes random expressions over two variables, with their meaning in Go.
type generator struct {
	*rand.Rand
	xs []cp.Int
}

type point = [2]int

// A meaning gives the value of an expression at a point, if it has one.
type meaning func(point) (value int, defined bool)

func (g generator) integer(depth int) (cp.Int, meaning) {
	if i, c := g.IntN(3), g.IntN(5)-2; depth == 0 && i == 2 {
		return cp.Const(c), func(point) (int, bool) { return c, true }
	} else if depth == 0 {
		return g.xs[i], func(p point) (int, bool) { return p[i], true }
	}
	if g.IntN(8) == 0 {
		b, holds := g.boolean(depth - 1)
		return b.Int(), func(p point) (int, bool) { return map[bool]int{true: 1}[holds(p)], true }
	}
	x, left := g.integer(g.IntN(depth))
	y, right := g.integer(g.IntN(depth))
	operator := g.IntN(9)
	made := []func(x, y cp.Int) cp.Int{
		cp.Add[cp.Int, cp.Int], cp.Sub[cp.Int, cp.Int], cp.Mul[cp.Int, cp.Int], cp.Div[cp.Int, cp.Int], cp.Mod[cp.Int, cp.Int],
		func(x, y cp.Int) cp.Int { return cp.Pow(x, cp.Min(y, cp.Const(2))) },
		func(x, y cp.Int) cp.Int { return cp.Max(x, y) },
		func(x, y cp.Int) cp.Int { return cp.Abs(cp.Sub(x, y)) },
		func(x, y cp.Int) cp.Int { return cp.Element([]cp.Int{x, cp.Const(7)}, y) },
	}[operator](x, y)
	return made, func(p point) (int, bool) {
		a, aDefined := left(p)
		b, bDefined := right(p)
		divisor, exponent := b+map[int]int{0: 1}[b], float64(min(b, 2))
		values := []int{a + b, a - b, a * b, a / divisor, a % divisor, int(math.Pow(float64(a), exponent)), max(a, b), max(a-b, b-a), []int{a, 7}[b&1]}
		return values[operator], aDefined && bDefined && []bool{true, true, true, b != 0, b != 0, b >= 0, true, true, b == b&1}[operator]
	}
}

func (g generator) boolean(depth int) (cp.Bool, func(point) bool) {
	if operator := g.IntN(12); depth > 0 && operator < 6 {
		x, left := g.boolean(depth - 1)
		y, right := g.boolean(depth - 1)
		return []cp.Bool{x.Not(), cp.And(x, y), cp.Or(x, y), cp.Xor(x, y), cp.ExactlyOne(x, y), cp.AtMostOne(x, y)}[operator], func(p point) bool {
			a, b := left(p), right(p)
			return []bool{!a, a && b, a || b, a != b, a != b, !a || !b}[operator]
		}
	}
	x, left := g.integer(depth)
	y, right := g.integer(0)
	operator := g.IntN(7)
	return []cp.Bool{cp.Eq(x, y), cp.Ne(x, y), cp.Le(x, y), cp.Lt(x, y), cp.Ge(x, y), cp.Gt(x, y), cp.In(x, -1, 2)}[operator], func(p point) bool {
		a, defined := left(p)
		b, _ := right(p)
		return defined && []bool{a == b, a != b, a <= b, a < b, a >= b, a > b, a == -1 || a == 2}[operator]
	}
}

func TestExpressionsMeanWhatTheyDoInGo(t *testing.T) {
	for seed, end := modeltest.Seeds(600); seed < end; seed++ {
		m := cp.NewModel()
		g := generator{rand.New(rand.NewPCG(seed, 0)), m.Ints("x", 2, -2, 2)}
		constraint, holds := g.boolean(3)
		condition, applies := g.boolean(1)
		m.Add(constraint).OnlyIf(condition)
		var got, want []string
		for i := range 25 {
			if p := (point{i/5 - 2, i%5 - 2}); holds(p) || !applies(p) {
				want = append(want, fmt.Sprint(p))
			}
		}
		solutions := all(t, m)
		if saved := countSaved(t, m); saved != len(want) {
			t.Errorf("seed %d: the FlatZinc has %d solutions, want %d", seed, saved, len(want))
		}
		later, isTrue := g.boolean(2)
		for _, s := range solutions {
			p := point(s.Ints(g.xs))
			if got = append(got, fmt.Sprint(p)); s.Bool(later) != isTrue(p) {
				t.Errorf("seed %d: an expression that was made later is wrong at %v", seed, p)
			}
		}
		if slices.Sort(got); !slices.Equal(got, slices.Sorted(slices.Values(want))) {
			t.Errorf("seed %d: got %v, want %v", seed, got, want)
		}
	}
}

func TestGlobalsHaveTheirSolutions(t *testing.T) {
	pair := func(x []cp.Int) []cp.Interval { return []cp.Interval{cp.NewInterval(x[0], 2), cp.NewInterval(x[1], 2)} }
	optional := func(x []cp.Int) []cp.Interval { return []cp.Interval{pair(x)[0], pair(x)[1].Optional(cp.Eq(x[2], 0))} }
	ring := func(x []cp.Int) []cp.Edge {
		return []cp.Edge{{From: 0, To: 1, If: cp.Gt(x[0], 0)}, {From: 1, To: 0, If: cp.Gt(x[1], 0)}}
	}
	yes := cp.Bool{}.Not()
	for name, c := range map[string]struct {
		constraint func(x []cp.Int) cp.Constraint
		want       int // of the 27 values of three variables from 0 to 2
	}{
		"AllDifferent":       {func(x []cp.Int) cp.Constraint { return cp.AllDifferent(x...) }, 6},
		"AllDifferentExcept": {func(x []cp.Int) cp.Constraint { return cp.AllDifferentExcept(x, 0) }, 13},
		"Circuit":            {cp.Circuit, 2},
		"Subcircuit":         {cp.Subcircuit, 6},
		"Inverse":            {func(x []cp.Int) cp.Constraint { return cp.Inverse(x, x) }, 4},
		"Table":              {func(x []cp.Int) cp.Constraint { return cp.Table(x[:2], [][]int{{0, 1}, {2, 2}, {3, 0}}) }, 6},
		"Regular":            {func(x []cp.Int) cp.Constraint { return cp.Regular(x, [][]int{{0, 1}, {-1, 1}}, 1) }, 3},
		"NoOverlap":          {func(x []cp.Int) cp.Constraint { return cp.NoOverlap(pair(x)...) }, 6},
		"optional":           {func(x []cp.Int) cp.Constraint { return cp.NoOverlap(optional(x)...) }, 20},
		"negative size":      {func(x []cp.Int) cp.Constraint { return cp.NoOverlap(cp.NewInterval(0, cp.Sub(x[0], 1))) }, 18},
		"NoOverlap2D":        {func(x []cp.Int) cp.Constraint { return cp.NoOverlap2D(pair(x), pair(x[1:])) }, 10},
		"Cumulative":         {func(x []cp.Int) cp.Constraint { return cp.Cumulative(optional(x), []int{2, 2}, 3) }, 20},
		"Forbidden":          {func(x []cp.Int) cp.Constraint { return cp.Forbidden(x[:2], [][]int{{0, 1}, {2, 2}, {3, 0}}) }, 21},
		"Sequence":           {func(x []cp.Int) cp.Constraint { return cp.Sequence(optional(x), [][]int{{9, 1}, {0, 9}}) }, 19},
		"Tour":               {func(x []cp.Int) cp.Constraint { return cp.Tour(ring(x)) }, 12},
		"Tour with loops": {func(x []cp.Int) cp.Constraint {
			return cp.Tour(append(ring(x), cp.Edge{From: 7, To: 7, If: yes}, cp.Edge{From: 0, To: 1, If: cp.Eq(x[2], 0)}))
		}, 10},
		"Tour of constants": {func([]cp.Int) cp.Constraint {
			return cp.Tour([]cp.Edge{{To: 2}, {To: 1, If: yes}, {From: 1, To: 2, If: yes}, {From: 2, If: yes}})
		}, 27},
		"Acyclic":   {func(x []cp.Int) cp.Constraint { return cp.Acyclic(ring(x)) }, 15},
		"Reachable": {func(x []cp.Int) cp.Constraint { return cp.Reachable([]cp.Bool{yes, yes}, []cp.Bool{yes, {}}, ring(x)) }, 18},
	} {
		m := cp.NewModel()
		m.Add(c.constraint(m.Ints("x", 3, 0, 2))).OnlyIf(m.Bool("on"))
		if got, saved := len(all(t, m))-27, countSaved(t, m)-27; got != c.want || saved != c.want {
			t.Errorf("%s has %d solutions, and %d as FlatZinc; want %d", name, got, saved, c.want)
		}
	}
}

func TestErrorsHaveNames(t *testing.T) {
	for want, build := range map[string]func(m *cp.Model, x cp.Int){
		`variable "y[0]" has the range 5..3`:       func(m *cp.Model, _ cp.Int) { m.Ints("y", 2, 5, 3) },
		`constraint "area": Mul(x, x + 1) can pas`: func(m *cp.Model, x cp.Int) { m.Add(cp.Ge(cp.Mul(x, cp.Add(x, 1)), 9)).Named("area") },
		`constraint "shape": row 0 has 2 values`:   func(m *cp.Model, x cp.Int) { m.Add(cp.Table([]cp.Int{x}, [][]int{{1, 2}})).Named("shape") },
		`constraint "cp_test.go:`:                  func(m *cp.Model, x cp.Int) { m.Add(cp.Eq(cp.Dot([]int{1, 2}, []cp.Int{x}), 0)) },
		`a variable of another model`:              func(m *cp.Model, x cp.Int) { m.Add(cp.Le(x, 1)).OnlyIf(cp.NewModel().Bool("b")) },
		`1073741824*x can pass 2^62`:               func(m *cp.Model, x cp.Int) { m.Maximize(cp.Mul(1<<30, x)) },
		`passes 64 bits`:                           func(m *cp.Model, x cp.Int) { m.Add(cp.Lt(cp.Add(x, math.MaxInt64-1), -9)) },
		`its head b is no atom`:                    func(m *cp.Model, _ cp.Int) { m.Rule(m.Bool("b")) },
		`no constraint is called "cover"`:          func(m *cp.Model, _ cp.Int) { m.Disable("cover") },
		`a term is a float64`:                      func(m *cp.Model, x cp.Int) { m.Minimize(cp.SumOf(x, 1.5)) },
		`"d" needs one value or more`:              func(m *cp.Model, _ cp.Int) { m.IntIn("d") },
		`it has a variable of another model`:       func(m *cp.Model, x cp.Int) { m.Add(cp.Le(x, m.Copy().Int("y", 0, 1))) },
		`Max has no arguments`:                     func(m *cp.Model, _ cp.Int) { m.Hint(cp.Max[cp.Int](), 0) },
	} {
		m := cp.NewModel()
		build(m, m.Int("x", 0, 1<<40))
		if _, err := m.Solve(t.Context()); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %s", err, want)
		}
	}
}

func TestStatusAndBound(t *testing.T) {
	m := cp.NewModel()
	x := m.Int("x", 0, 99)
	m.Hint(x, 42)
	check := func(ctx context.Context, status cp.Status, bound int) cp.Result {
		t.Helper()
		r, err := m.Solve(ctx)
		if err != nil || r.Status != status || r.Bound != bound || (r.Solution == nil) != (status < cp.Feasible) {
			t.Fatalf("got %+v, %v; want %v with the bound %d", r, err, status, bound)
		}
		return r
	}
	if got := check(t.Context(), cp.Feasible, 0).Int(x); got != 42 {
		t.Errorf("the hint led to %d", got)
	}
	// Only x = 1 and x = 2 give the objective a value.
	m.Maximize(cp.Element([]int{5, 8}, cp.Sub(x, 1)))
	ended, cancel := context.WithCancel(t.Context())
	cancel()
	check(ended, cp.Unknown, 8)
	if got := check(t.Context(), cp.Optimal, 8).Int(x); got != 2 {
		t.Errorf("the best x is %d", got)
	}
	if why, err := m.Explain(t.Context()); err != nil || why.Status != cp.Feasible {
		t.Errorf("got %+v, %v", why, err)
	}
	m.Add(cp.Gt(x, 2)).Named("large")
	if why, err := m.Explain(t.Context()); err != nil || len(why.Constraints) != 2 || why.Constraints[1] != "large" || !why.Minimal {
		t.Errorf("got %+v, %v", why, err)
	}
}

func TestProgressHasTheObjectivesSign(t *testing.T) {
	m := cp.NewModel()
	m.Maximize(m.Int("x", 3, 9))
	var last casp.Progress
	m.Options.OnProgress = func(p casp.Progress) { last = p }
	if _, err := m.Solve(t.Context()); err != nil || !slices.Equal(last.Costs, []int64{9}) || !slices.Equal(last.LowerBounds, []int64{9}) {
		t.Errorf("got %+v, %v", last, err)
	}
}

func TestSumsThatShareTermsStayApart(t *testing.T) {
	m := cp.NewModel()
	x, y, z := m.Int("x", 0, 1), m.Int("y", 0, 1), m.Int("z", 0, 1)
	stem := cp.Sum(x, y, x)
	if got := fmt.Sprint([]cp.Int{cp.Add(stem, y), cp.Sub(stem, z), stem}); got != "[x + y + x + y x + y + x - 1*z x + y + x]" {
		t.Errorf("got %s", got)
	}
}
