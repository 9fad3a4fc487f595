package portfolio

import (
	"testing"

	"github.com/clingcon-go/clingcon-go/casp/internal/load"
	"github.com/clingcon-go/clingcon-go/casp/internal/share"
	"github.com/clingcon-go/clingcon-go/casp/internal/tactic"
	"github.com/clingcon-go/clingcon-go/internal/test/modeltest"
	"github.com/clingcon-go/clingcon-go/model"
)

func costWithin(t *testing.T, m *model.Model, ticks float64, tactics ...string) int64 {
	t.Helper()
	team := New(m, Settings{Load: load.DefaultSettings(), Free: true, Tactics: tactics, Step: 10, Ticks: ticks, Tuning: share.Tuned()})
	board, err := team.Pursue(t.Context(), tactic.Goal{Minimize: true, Disposable: true, Final: true}, nil, unobserved{})
	if err != nil {
		t.Fatal(err)
	}
	if board.Best() == nil {
		return model.MaxValue
	}
	if err := m.Check(board.Best().Values); err != nil {
		t.Fatal(err)
	}
	return board.Best().Costs[0]
}

// A third of the routes and shops have a side constraint, which the experts know nothing of at first.
func TestExpertsKeepUpWithPlainSearch(t *testing.T) {
	const ticks = 8e6
	for seed, end := modeltest.Seeds(9); seed < end; seed++ {
		shop := [...]string{"machines", "machines", "project"}[seed%3]
		for name, m := range map[string]*model.Model{
			"routes": modeltest.Routes(seed, 40), shop: modeltest.Shop(seed, 12, 6), "roster": modeltest.Roster(seed, 12, 21),
		} {
			if got, plain := costWithin(t, m, ticks, name), costWithin(t, m, ticks/4, "activity"); got-got/32 > plain || got == model.MaxValue {
				t.Errorf("seed %d: %s found %d, and activity %d", seed, name, got, plain)
			}
		}
	}
}

// What an expert takes a model to say may be false. It must still end its turns, and bring nothing but solutions.
func TestExpertsBearSpoiltModels(t *testing.T) {
	solved := 0
	for seed, end := modeltest.Seeds(40); seed < end; seed++ {
		size := int(seed % 7)
		for _, m := range []*model.Model{modeltest.Routes(seed, 6+3*size), modeltest.Shop(seed, 3+size, 3), modeltest.Roster(seed, 3+size, 8+size)} {
			if modeltest.Spoil(seed, m); m.Validate() == nil && costWithin(t, m, 1e6, "routes", "machines", "project", "roster", "failure") < model.MaxValue {
				solved++
			}
		}
	}
	if solved == 0 {
		t.Error("no model was solved")
	}
}
