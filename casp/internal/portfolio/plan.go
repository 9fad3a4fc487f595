package portfolio

import "slices"

// plan chooses the tactics of a lane.
func (l *lane) plan() {
	l.chosen = l.settings.Tactics
	if l.thread == 0 && l.board.Minimize && l.settings.LeadTactics != nil {
		l.chosen = l.settings.LeadTactics
	}
	table := freeTactics()
	if !l.settings.Free && l.thread == 0 && l.first.HasBranchings() && l.allows("annotation") {
		table = obedientTactics
	}
	l.addRows(table, l.weightIn)
	if len(l.slots) == 0 {
		l.addRows(table, func(w weights) float64 { return w.only })
	}
	if !slices.ContainsFunc(l.slots, func(s *slot) bool { return !s.aids }) {
		l.add(&activity, activity.only)
	}
}

func (l *lane) allows(name string) bool { return l.chosen == nil || slices.Contains(l.chosen, name) }

func (l *lane) weightIn(w weights) float64 {
	switch {
	case l.settings.Threads <= 1:
		return w.only
	case l.thread == 0:
		return w.first
	case l.thread%2 == 1:
		return w.odd
	}
	return w.even
}

func (l *lane) addRows(table []row, weigh func(weights) float64) {
	for i := range table {
		r := &table[i]
		weight := weigh(r.weights) * when(l.allows(r.name))
		if weight > 0 && r.suits != nil {
			weight *= r.suits(l)
		}
		if weight > 0 {
			l.add(r, weight)
		}
	}
}

func (l *lane) add(r *row, weight float64) {
	s := &slot{lane: l, row: r, seat: seat{thread: l.thread}, weight: weight}
	wanted, cost := shared, l.first.loadCost()
	if r.room != nil {
		wanted = r.room(l)
	}
	switch {
	case wanted != shared && cost <= hugeLoad:
		s.seat.kernel = r.kernel
	case wanted == own:
		return
	}
	if r.late || s.hasOwnKernel() {
		s.due = max(startDelay*cost, r.delay*float64(l.settings.Step))
	}
	if r.guess != nil {
		s.due /= r.guess(l)
	}
	l.slots = append(l.slots, s)
}

// loadCost estimates the ticks that loading another kernel like this one takes.
func (m *member) loadCost() float64 {
	return 40 * float64(int64(m.S.Booleans())+m.S.Stats().Clauses+4*int64(m.S.Propagators()))
}
