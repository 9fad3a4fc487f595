package portfolio

import (
	"maps"
	"slices"

	"github.com/clingcon-go/clingcon-go/casp/internal/share"
	"github.com/clingcon-go/clingcon-go/casp/internal/tactic"
	"github.com/clingcon-go/clingcon-go/model"
)

// A habit is what a lasting team remembers of its goals, while their costs stay the same and the model
// grows little. So a tactic that settles many short queries gets more time, as it would in a long one.
type habit struct {
	size  int
	costs []model.View
	// veterans are by thread, and then by name.
	veterans []map[string]veteran
	// last is the latest solution.
	last *tactic.Incumbent
}

// closingReward is for the turn that ends a goal.
const closingReward = 5

type veteran struct {
	account share.Account
	// tactic is nil unless it can go on.
	tactic tactic.Resumer
}

// renewHabit drops a habit that doesn't fit a board, and with it the relaxations.
func (t *Team) renewHabit(b *tactic.Board) {
	size := len(t.model.Domains) + len(t.model.Constraints)
	if t.settings.Lasting && size <= t.habit.size*11/10 && slices.Equal(b.Level().Terms, t.habit.costs) {
		return
	}
	t.habit = habit{size: size, costs: b.Level().Terms, veterans: make([]map[string]veteran, max(t.settings.Threads, 1))}
	if t.settings.Lasting {
		t.mutex.Lock()
		defer t.mutex.Unlock()
		maps.DeleteFunc(t.members, func(at seat, _ *member) bool { return at.room == treeRoom })
	}
}

// retire keeps the tactics of a lane for the next goal.
func (l *lane) retire() {
	if !l.settings.Lasting {
		return
	}
	if l.habit.veterans[l.thread] == nil {
		l.habit.veterans[l.thread] = map[string]veteran{}
	}
	for _, s := range l.slots {
		v := s.veteran()
		if resumer, ok := s.tactic.(tactic.Resumer); ok {
			v.tactic = resumer
		}
		l.habit.veterans[l.thread][s.name] = veteran{s.Account, v.tactic}
	}
}

func (s *slot) veteran() veteran { return s.habit.veterans[s.thread][s.name] }

// begin returns the slot's tactic: that of the last goal, if it can go on, or a new one.
func (s *slot) begin() tactic.Tactic {
	if known := s.veteran().tactic; known != nil && known.Resume(s.worker, s.habit.last) {
		return known
	}
	return s.build(s)
}
