package portfolio

import "maps"

// A habit is what the first thread of a lasting team remembers of its goals, since the model last grew.
type habit struct {
	size int
	// ticks is those of all goals, which count towards building a tactic.
	ticks float64
	// closer is the tactic that ended the last goal. It goes first, for as long as that goal took.
	closer string
	lead   float64
}

// renewHabit drops the habit once the model has grown, and with it the relaxations, which know nothing of the growth.
func (t *Team) renewHabit() {
	size := len(t.model.Domains) + len(t.model.Constraints) + len(t.model.Objectives)
	if !t.settings.Lasting || size == t.habit.size {
		return
	}
	t.mutex.Lock()
	defer t.mutex.Unlock()
	t.habit = habit{size: size}
	maps.DeleteFunc(t.members, func(_ seat, m *member) bool { return m.tree != nil })
}

// debtOf returns the ticks that a tactic owes at the start of a goal, if it would owe so many at the first.
func (h *habit) debtOf(tactic string, first float64) float64 {
	if tactic == h.closer {
		return 0
	}
	return max(first-h.ticks, 0) + h.lead
}

func (h *habit) note(closer string, ticks float64) {
	h.ticks, h.closer, h.lead = h.ticks+ticks, closer, ticks
}
