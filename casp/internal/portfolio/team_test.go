package portfolio

import (
	"cmp"
	"maps"
	"slices"
	"testing"

	"github.com/clingcon-go/clingcon-go/internal/test/modeltest"
	"github.com/clingcon-go/clingcon-go/model/presolve"

	"github.com/clingcon-go/clingcon-go/casp/internal/load"
	"github.com/clingcon-go/clingcon-go/casp/internal/share"
	"github.com/clingcon-go/clingcon-go/casp/internal/tactic"
	"github.com/clingcon-go/clingcon-go/model"
)

// knapsacks returns a model with two capacities, and its optimum by brute force.
func knapsacks() (m *model.Model, optimum int64) {
	const items = 14
	m = model.New()
	var gains []model.View
	loads := make([][]model.View, 2)
	for i := range int64(items) {
		taken := m.NewBool()
		gains = append(gains, taken.Times(-(20 + i*37%23)))
		loads[0], loads[1] = append(loads[0], taken.Times(10+i*11%17)), append(loads[1], taken.Times(10+i*7%19))
	}
	for _, terms := range loads {
		m.Add(model.Linear{Terms: terms, Bound: 110})
	}
	m.Minimize(0, gains...)
	m.Search.Branchings = []model.Branching{{Views: gains}}
	for set := range 1 << items {
		values := model.Assignment{1}
		for i := range items {
			values = append(values, int64(set>>i&1))
		}
		if m.Check(values) == nil {
			optimum = min(optimum, m.Objectives[0].Cost(values))
		}
	}
	return m, optimum
}

// until ends the work at a cost, since not every tactic can prove an optimum.
type until int64

func (u until) Solution(best *tactic.Incumbent, _ string) bool { return best.Costs[0] > int64(u) }
func (until) Bound(int, int64, string)                         {}

func pursue(t *testing.T, m *model.Model, settings Settings, optimum int64) map[string]Yield {
	t.Helper()
	settings.Load, settings.Step, settings.Tuning = load.DefaultSettings(), 3, share.Tuned()
	team := New(m, settings)
	board, err := team.Pursue(t.Context(), tactic.Goal{Minimize: true, Disposable: true, Final: true}, nil, until(optimum))
	if err != nil || board.Best().Costs[0] != optimum {
		t.Fatalf("got %+v and %v, want the cost %d", board.Best(), err, optimum)
	}
	return team.Counts().Yields
}

// generalTactics are those that need no certain structure.
func generalTactics() []string {
	return slices.DeleteFunc(Tactics(), func(name string) bool {
		return slices.Contains([]string{"routes", "machines", "project", "roster", "failure"}, name)
	})
}

func TestEachTacticRunsAlone(t *testing.T) {
	m, optimum := knapsacks()
	for _, name := range generalTactics() {
		t.Run(name, func(t *testing.T) {
			yields := pursue(t, m, Settings{Free: true, Tactics: []string{name}}, optimum)
			if standIn := yields["activity"]; name != "activity" && (standIn.Solutions <= 1 || name == "symmetry") {
				delete(yields, "activity") // it may find the solution that another improves, and some only aid it
			}
			if _, ran := yields[name]; len(yields) > 1 || !ran && len(yields) > 0 {
				t.Errorf("got %+v", yields)
			}
		})
	}
}

func TestWithoutFreeSearchOnlyTheAnnotationRuns(t *testing.T) {
	m, optimum := knapsacks()
	yields := pursue(t, m, Settings{}, optimum)
	if got := slices.Collect(maps.Keys(yields)); !slices.Equal(got, []string{"annotation"}) || yields["annotation"].Solutions == 0 {
		t.Errorf("got %+v", yields)
	}
}

func TestActivityStandsInForATacticThatDoesNotSuit(t *testing.T) {
	m, optimum := knapsacks()
	m.Search.Branchings = nil
	if yields := pursue(t, m, Settings{Tactics: []string{"annotation"}}, optimum); len(yields) != 1 || yields["activity"].Ticks == 0 {
		t.Errorf("got %+v", yields)
	}
}

func TestOneThreadRepeats(t *testing.T) {
	m, optimum := knapsacks()
	settings := Settings{Free: true, Seed: 5}
	if first, second := pursue(t, m, settings, optimum), pursue(t, m, settings, optimum); !maps.Equal(first, second) {
		t.Errorf("got %+v and then %+v", first, second)
	}
}

func openLane(t *testing.T, s *stage, thread int) *lane {
	t.Helper()
	l := &lane{stage: s, ctx: t.Context(), thread: thread}
	var err error
	if l.lead, err = l.workerIn(home); err != nil {
		t.Fatal(err)
	}
	return l
}

func TestAFreeThreadProvesBesideAnObedientOne(t *testing.T) {
	m, _ := knapsacks()
	team := New(m, Settings{Load: load.DefaultSettings(), Threads: 4, Step: 3, Tuning: share.Tuned()})
	stage := newStage(team, tactic.NewBoard(tactic.Goal{Minimize: true, Disposable: true, Final: true}, &team.settings.Tuning, m.Levels(), nil, until(0), &team.stop))
	var heaviest []string
	for thread := range 4 {
		l := openLane(t, stage, thread)
		l.cast()
		heaviest = append(heaviest, slices.MaxFunc(l.slots, func(a, b *slot) int { return cmp.Compare(a.weight*a.factor, b.weight*b.factor) }).name)
	}
	if want := []string{"annotation", "activity", "restarts", "simplex"}; !slices.Equal(heaviest, want) {
		t.Errorf("the threads lean on %v, want %v", heaviest, want)
	}
}

// Small random models end before most tactics have begun. Here each gets a fixed
// time on a larger one, and no claim of one may contradict a solution of another.
func TestTacticsAgreeOnPlantedModels(t *testing.T) {
	yields := map[string]Yield{}
	for seed, end := modeltest.Seeds(12); seed < end; seed++ {
		p := modeltest.Plant(seed)
		m := p.Model
		m.Objectives = m.Levels()[:1]
		least, greatestBound := m.Objectives[0].Cost(p.Solution), -model.MaxValue
		for _, name := range Tactics() {
			team := New(m, Settings{
				Load: load.DefaultSettings(), Presolve: presolve.Options{Simplify: true, HalfReify: true, EqualityProcessing: true},
				Free: true, Probing: true, Tactics: []string{name}, Step: 1, Ticks: 2e6, Tuning: share.Tuned(),
			})
			board, err := team.Pursue(t.Context(), tactic.Goal{Minimize: true, Disposable: true, Final: true}, nil, unobserved{})
			if settled, _, _ := board.Outcome(); err != nil || settled && board.Best() == nil {
				t.Fatalf("seed %d, %s: no solution, or %v", seed, name, err)
			}
			if best := board.Best(); best != nil {
				if err := m.Check(best.Values); err != nil {
					t.Fatalf("seed %d, %s: %v", seed, name, err)
				}
				least = min(least, best.Costs[0])
			}
			if greatestBound = max(greatestBound, board.Lower()); greatestBound > least {
				t.Fatalf("seed %d, %s: the bound %d exceeds the cost %d", seed, name, greatestBound, least)
			}
			yields[name] = yields[name].plus(team.Counts().Yields[name])
		}
	}
	for name, y := range yields {
		if y.Solutions+y.Bounds == 0 && name != "symmetry" && slices.Contains(generalTactics(), name) {
			t.Errorf("%s brought nothing: %+v", name, y)
		}
	}
}

// A thread may be anywhere in a step when another one settles the goal.
func TestTacticsOutliveAGoalWithoutCosts(t *testing.T) {
	m, optimum := knapsacks()
	m.Add(model.Linear{Terms: m.Objectives[0].Terms, Bound: optimum})
	m.Objectives = nil
	team := New(m, Settings{Load: load.DefaultSettings(), Free: true, Step: 3, Tuning: share.Tuned()})
	goal := tactic.Goal{Disposable: true, Final: true}
	solved, err := team.Pursue(t.Context(), goal, nil, unobserved{})
	if err != nil || solved.Best() == nil {
		t.Fatalf("no solution, or %v", err)
	}
	for _, r := range freeTactics(&team.settings.Tuning) {
		t.Run(r.name, func(t *testing.T) {
			team := New(m, team.settings)
			board := tactic.NewBoard(goal, &team.settings.Tuning, nil, solved.Best(), unobserved{}, &team.stop)
			s := &slot{lane: openLane(t, newStage(team, board), 0), row: r}
			if suits, _ := r.offer(s.lane); !suits {
				t.Skip("it needs an objective")
			}
			for range 20 {
				if err := s.takeTurn(); err != nil || board.Best() != solved.Best() {
					t.Fatalf("it replaced the solution, or %v", err)
				}
			}
		})
	}
}

func (until) Record(*tactic.Incumbent) {}
