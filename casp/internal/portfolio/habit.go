package portfolio

import (
	"maps"

	"github.com/clingcon-go/clingcon-go/casp/internal/share"
	"github.com/clingcon-go/clingcon-go/casp/internal/tactic"
)

// A habit is what a lasting team remembers of its goals without costs, since the model last
// grew. So a tactic that settles many short queries gets more time, as it would in a long one.
type habit struct {
	size int
	// veterans are by thread, and then by name.
	veterans []map[string]veteran
	// last is the latest solution.
	last *tactic.Incumbent
}

type veteran struct {
	account share.Account
	// tactic is nil unless it can go on.
	tactic tactic.Resumer
}

// renewHabit drops the habit once the model has grown, and with it the relaxations, which know nothing of the growth.
func (t *Team) renewHabit(goal *tactic.Goal) {
	size := len(t.model.Domains) + len(t.model.Constraints)
	if t.settings.Lasting && !goal.Minimize && size == t.habit.size {
		return
	}
	t.habit = habit{size: size, veterans: make([]map[string]veteran, max(t.settings.Threads, 1))}
	if t.settings.Lasting {
		t.mutex.Lock()
		defer t.mutex.Unlock()
		maps.DeleteFunc(t.members, func(at seat, _ *member) bool { return at.room == treeRoom })
	}
}

// retire keeps the tactics of a lane for the next goal.
func (l *lane) retire() {
	if !l.settings.Lasting || l.board.Minimize {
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
	if known := s.veteran().tactic; known != nil {
		known.Resume(s.worker, s.habit.last)
		return known
	}
	return s.build(s)
}
