package portfolio

import (
	"maps"
	"slices"
	"testing"

	"github.com/clingcon-go/clingcon-go/casp/internal/load"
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
	settings.Load, settings.Step = load.DefaultSettings(), 3
	team := New(m, settings)
	board, err := team.Pursue(t.Context(), tactic.Goal{Minimize: true, Disposable: true, Final: true}, nil, until(optimum))
	if err != nil || board.Best().Costs[0] != optimum {
		t.Fatalf("got %+v and %v, want the cost %d", board.Best(), err, optimum)
	}
	return team.Counts().Yields
}

func TestEachTacticRunsAlone(t *testing.T) {
	m, optimum := knapsacks()
	for _, name := range Tactics() {
		t.Run(name, func(t *testing.T) {
			yields := pursue(t, m, Settings{Free: true, Tactics: []string{name}}, optimum)
			if standIn := yields["activity"]; name != "activity" && (standIn.Solutions <= 1 || name == "reload" || name == "symmetry") {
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
