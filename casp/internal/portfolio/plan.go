package portfolio

import (
	"math"
	"slices"
)

// plan chooses the tactics of a lane.
func (l *lane) plan() {
	l.chosen = l.chosenFor(l.thread)
	table, index, threads := freeTactics(), l.thread, l.settings.Threads
	if !l.settings.Free && l.first.HasBranchings() && l.leadFollows() {
		if index, threads = index-1, threads-1; l.thread == 0 {
			table, threads = obedientTactics, 1
		}
	}
	l.role, l.twins = castOf(index, threads)
	if l.addRows(table, l.role); len(l.slots) == 0 {
		l.addRows(table, alone)
	}
	if !slices.ContainsFunc(l.slots, func(s *slot) bool { return !s.aids }) {
		l.add(&activity, activity.weights[alone])
	}
	if at := slices.IndexFunc(l.slots, func(s *slot) bool { return s.name == "simplex" }); at >= 0 && l.treeLeads() {
		for _, s := range l.slots {
			s.due += treeLead * float64(l.settings.Step)
		}
		l.slots[at].due = 0
	}
}

func (l *lane) chosenFor(thread int) []string {
	if thread == 0 && l.board.Minimize && l.settings.LeadTactics != nil {
		return l.settings.LeadTactics
	}
	return l.settings.Tactics
}

// leadFollows reports whether the first thread may follow the annotation.
func (l *lane) leadFollows() bool { return allows(l.chosenFor(0), "annotation") }

func allows(chosen []string, name string) bool { return chosen == nil || slices.Contains(chosen, name) }

func (l *lane) addRows(table []row, as role) {
	for i := range table {
		r := &table[i]
		weight := r.weights[as] * when(allows(l.chosen, r.name) && (!r.once || l.twins == 0))
		if l.twins > 0 { // each twin gets a mix of its own
			weight *= math.Pow(twinSpread, 2*l.first.Rand.Float64()-1)
		}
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
	wanted, cost := shared, l.first.Cost()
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
	if r.wait != nil {
		s.due = r.wait(l, s.due)
	}
	l.slots = append(l.slots, s)
}
