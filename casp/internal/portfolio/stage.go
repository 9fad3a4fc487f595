package portfolio

import (
	"sync"

	"github.com/clingcon-go/clingcon-go/casp/internal/load"
	"github.com/clingcon-go/clingcon-go/casp/internal/structure"
	"github.com/clingcon-go/clingcon-go/casp/internal/tactic"
	"github.com/clingcon-go/clingcon-go/casp/internal/tactic/local"
	"github.com/clingcon-go/clingcon-go/casp/internal/tactic/neighbourhood"
)

// A stage is a team's work on one goal.
type stage struct {
	*Team
	board  *tactic.Board
	hinted sync.Once
	// These are made on first use, and serve all threads.
	shape    func() *neighbourhood.Shape
	roster   func() *structure.Roster
	network  func() *local.Network
	fleet    func() *structure.Fleet
	schedule func() *structure.Schedule
}

func newStage(t *Team, board *tactic.Board) *stage {
	t.renewHabit(board)
	s := &stage{Team: t, board: board}
	s.shape = sync.OnceValue(func() *neighbourhood.Shape {
		return neighbourhood.NewShape(t.structure, load.Costs(t.model, board.Level(), t.settings.Load))
	})
	s.fleet = sync.OnceValue(func() *structure.Fleet { return t.structure.Fleet(board.Level().Terms) })
	s.schedule = sync.OnceValue(func() *structure.Schedule { return t.structure.Schedule(board.Level().Terms) })
	s.roster = sync.OnceValue(func() *structure.Roster { return t.structure.Roster(board.Level().Terms) })
	s.network = sync.OnceValue(func() *local.Network { return local.New(t.structure, board.Level().Terms) })
	return s
}
