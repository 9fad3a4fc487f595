package casp_test

import (
	"context"
	"reflect"
	"slices"
	"strings"
	"sync"
	"testing"
	"time"

	"github.com/clingcon-go/clingcon-go/casp"
	"github.com/clingcon-go/clingcon-go/internal/test/modeltest"
	"github.com/clingcon-go/clingcon-go/model"
)

// Each of these models is the smallest of a kind that random ones seldom reach.
func TestRareCases(t *testing.T) {
	for name, build := range map[string]func(*model.Model){
		"one half of an equation fixes a literal, and the other is left with a common divisor": func(m *model.Model) {
			terms := []model.View{m.NewBool().Times(8), m.NewInt(model.Interval(-2, -1)).Times(-3)}
			m.Add(model.Linear{Terms: terms, Relation: model.Equal, Bound: 6})
		},
		"a power leaves its exponent no value before a sum over that is translated": func(m *model.Model) {
			x, y := m.NewInt(model.Interval(-4, 5)).View(), m.NewInt(model.Values(-3, 0))
			m.Add(model.Power{X: model.Const(4), Y: x, Result: model.Const(-4)})
			m.Reify(m.NewBool(), model.Linear{Terms: []model.View{y.Times(3), x.Neg()}, Relation: model.NotEqual, Bound: -4})
		},
	} {
		for variant := range int64(4) {
			m, options := model.New(), casp.DefaultOptions()
			build(m)
			options.Incremental, options.TranslateConstraints = variant%2 == 1, -variant/2
			if err := judge(t, casp.New(m, options), m, casp.Query{Mode: casp.All}); err != nil {
				t.Errorf("%s: %v\n%s", name, err, modeltest.Describe(m))
			}
		}
	}
}

// pigeons returns a model that puts n pigeons into the holes, by disequalities,
// whose refutation takes exponential time.
func pigeons(n int, holes int64) *model.Model {
	m := model.New()
	for range n {
		x := m.NewInt(model.Interval(1, holes))
		for y := model.Var(1); y < x; y++ {
			m.Add(model.Linear{Terms: []model.View{x.View(), y.Times(-1)}, Relation: model.NotEqual})
		}
	}
	return m
}

func plainOptions() casp.Options {
	o := casp.DefaultOptions()
	o.Presolve.Simplify = false
	return o
}

func TestCancellingClaimsNothing(t *testing.T) {
	options := plainOptions()
	options.Threads = 2
	solver := casp.New(pigeons(40, 39), options)
	ctx, cancel := context.WithCancel(t.Context())
	defer cancel()
	go func() {
		for solver.Statistics().Conflicts == 0 && ctx.Err() == nil {
			time.Sleep(time.Millisecond)
		}
		cancel()
	}()
	if result, err := solver.Solve(ctx, casp.Query{}, func(casp.Solution) bool { return true }); err != nil || result.Exhausted {
		t.Errorf("got %+v, %v", result, err)
	}
}

func TestSolverOutlastsALoopThatBreaks(t *testing.T) {
	for _, incremental := range []bool{false, true} {
		options := casp.DefaultOptions()
		options.Incremental = incremental
		solver := casp.New(pigeons(4, 4), options)
		for _, stopAt := range []int{3, 24, 25} {
			seen := 0
			for _, err := range solver.Solutions(t.Context(), casp.Query{Mode: casp.All}) {
				if err != nil {
					t.Fatal(err)
				}
				if seen++; seen == stopAt {
					break
				}
			}
			if want := min(stopAt, 24); seen != want {
				t.Errorf("incremental %t: got %d solutions, want %d", incremental, seen, want)
			}
		}
	}
}

// Solvers share no state, so those that run side by side on one model repeat
// one another exactly.
func TestOneSeedRepeatsExactly(t *testing.T) {
	for seed := range uint64(8) {
		m := modeltest.Plant(seed).Model
		var traces [3][]int64
		var solvers sync.WaitGroup
		for i := range traces {
			solvers.Go(func() {
				options := casp.DefaultOptions()
				options.FreeSearch, options.Seed = true, seed
				solver, found := casp.New(m, options), 0
				_, err := solver.Solve(t.Context(), casp.Query{}, func(s casp.Solution) bool {
					traces[i], found = append(traces[i], s.Values...), found+1
					return found < 5
				})
				if traces[i] = append(traces[i], solver.Statistics().Conflicts); err != nil {
					t.Error(err)
				}
			})
		}
		if solvers.Wait(); !slices.Equal(traces[0], traces[1]) || !slices.Equal(traces[0], traces[2]) {
			t.Errorf("seed %d: the runs differ", seed)
		}
	}
}

// Propagation is slow to place queens that are all but free, and swaps are quick.
func TestLocalSearchFindsAFirstSolution(t *testing.T) {
	const n = 300
	m := model.New()
	var lines [3]model.Distinct
	for row := range int64(n) {
		x := m.NewInt(model.Interval(1, n)).View()
		for i := range lines {
			lines[i].Views = append(lines[i].Views, x.Plus(row*int64(i-1)))
		}
	}
	for _, i := range []int{1, 0, 2} {
		m.Add(lines[i])
	}
	m.Minimize(0, lines[1].Views[0])
	options, source := casp.DefaultOptions(), ""
	options.OnProgress = func(p casp.Progress) { source = p.Source }
	_, err := casp.New(m, options).Solve(t.Context(), casp.Query{}, func(casp.Solution) bool { return false })
	if err != nil || source != "local search" {
		t.Errorf("the first solution is by %q: %v", source, err)
	}
}

func TestMisuseIsAnError(t *testing.T) {
	for _, c := range []struct {
		model   *model.Model
		options casp.Options
		query   casp.Query
		want    string
	}{
		{nil, casp.DefaultOptions(), casp.Query{}, "make models with New"},
		{pigeons(2, 3), casp.Options{PropStrength: 5}, casp.Query{}, "--prop-strength is 5"},
		{pigeons(2, 3), casp.DefaultOptions(), casp.Query{Mode: 9}, "there is no mode 9"},
		{pigeons(2, 3), casp.DefaultOptions(), casp.Query{Project: []model.Var{3}}, "there is no variable 3"},
		{pigeons(2, 3), casp.DefaultOptions(), casp.Query{Assumptions: []model.Lit{model.Var(1).Lit()}}, "variable 1 is no Boolean"},
		{pigeons(2, 3), casp.DefaultOptions(), casp.Query{Bound: []int64{1}}, "1 costs, for 0 priorities"},
	} {
		_, err := casp.New(c.model, c.options).Solve(t.Context(), c.query, func(casp.Solution) bool { return true })
		if err == nil || !strings.Contains(err.Error(), c.want) {
			t.Errorf("got %v, want %q", err, c.want)
		}
	}
}

func TestZeroOptionsAreTheDefaults(t *testing.T) {
	work := func(o casp.Options) casp.Statistics {
		solver := casp.New(pigeons(5, 5), o)
		if result, err := solver.Solve(t.Context(), casp.Query{Mode: casp.All}, nil); err != nil || result.Solutions != 120 || result.Last.Optimal {
			t.Fatalf("got %+v, %v", result, err)
		}
		return solver.Statistics()
	}
	weaker := casp.DefaultOptions()
	weaker.PropStrength = 3
	for _, pair := range [][2]casp.Options{{{}, casp.DefaultOptions()}, {{PropStrength: 3}, weaker}} {
		if got, want := work(pair[0]), work(pair[1]); !reflect.DeepEqual(got, want) {
			t.Errorf("got %+v, want %+v", got, want)
		}
	}
}

func TestTheCallersPanicIsItsOwn(t *testing.T) {
	m := pigeons(3, 3)
	m.Minimize(0, model.Var(1).View())
	solve := func(o casp.Options, report func(casp.Solution) bool) {
		_, err := casp.New(m, o).Solve(t.Context(), casp.Query{}, report)
		t.Errorf("Solve returned %v", err)
	}
	for name, run := range map[string]func(){
		"report":   func() { solve(casp.Options{Threads: 3}, func(casp.Solution) bool { panic("mine") }) },
		"progress": func() { solve(casp.Options{OnProgress: func(casp.Progress) { panic("mine") }}, nil) },
		"iterator": func() {
			for _, err := range casp.New(m, casp.Options{OnProgress: func(casp.Progress) { panic("mine") }}).Solutions(t.Context(), casp.Query{}) {
				t.Log(err)
			}
		},
	} {
		t.Run(name, func(t *testing.T) {
			defer func() {
				if cause := recover(); cause != "mine" {
					t.Errorf("the panic is %v", cause)
				}
			}()
			run()
		})
	}
}
