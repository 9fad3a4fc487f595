package shop

import (
	"github.com/clingcon-go/clingcon-go/casp/internal/tactic/expert"
	"github.com/clingcon-go/clingcon-go/model"
)

// An annealer minimises a sum of costs, which no estimate follows well. Each move is drawn
// from a longest path to one of them, and judged exactly.
type annealer struct {
	*network
	// sinks has the activities that cost something or may be late, and flexible those with several modes.
	sinks, flexible []int32
	score           expert.Score
	cooling         expert.Cooling
	// unit is the usual duration times the usual weight.
	unit float64
	path critical
	back undo
}

func newAnnealer(n *network) *annealer {
	a := &annealer{network: n}
	var weights, durations, tasks float64
	for v, own := range n.Activities {
		if own.Weight > 0 {
			a.sinks, weights = append(a.sinks, int32(v)), weights+float64(own.Weight)
		}
		if len(own.Modes) > 1 {
			a.flexible = append(a.flexible, int32(v))
		}
		if uses := own.Modes[0].Uses; len(uses) > 0 {
			durations, tasks = durations+float64(uses[0].Duration), tasks+1
		}
	}
	a.unit = weights / float64(len(a.sinks)) * durations / max(tasks, 1)
	return a
}

func (a *annealer) settle() {
	a.score = a.Judge(a.ownScore())
	a.Offer(a.score)
}

// Load implements [expert.Expert].
func (a *annealer) Load(values model.Assignment) {
	a.load(values)
	a.settle()
}

// Work implements [expert.Expert].
func (a *annealer) Work(until int64) {
	const hot, cold, firstRun = 1.5, 0.05, 300
	size := int64(len(a.nodes))
	if a.Record == expert.Worst {
		a.dispatch(expert.Remaining(a.Schedule))
		a.settle()
	}
	for a.Ticks < until {
		if a.cooling.Restarts(a.Ticks, firstRun*size*size) || a.IsAstray() {
			a.Load(a.Best)
		}
		a.Ticks += 10
		m, ok := a.draw()
		if !ok || !a.apply(&m, &a.back) {
			continue
		}
		a.updateHeads()
		var isAccepted bool
		if a.score, isAccepted = a.Accepts(a.ownScore(), a.score, a.unit*a.cooling.Temperature(a.Ticks, hot, cold)); !isAccepted {
			a.revert(&a.back)
			a.updateHeads()
		}
	}
}

func (a *annealer) draw() (m move, ok bool) {
	sink := a.sinks[a.Rand.IntN(len(a.sinks))]
	for v := 0; a.score.Fault > 0 && v < len(a.nodes); v++ {
		if a.heads[v]-a.Activities[v].Deadline == a.score.Fault {
			sink = int32(v)
		}
	}
	if a.tracePath(&a.path, sink); len(a.path.slots) == 0 {
		return m, false
	}
	at := a.Rand.IntN(len(a.path.slots))
	i := a.path.slots[at]
	if len(a.flexible) > 0 && a.Rand.IntN(3) == 0 {
		if v := a.flexible[a.Rand.IntN(len(a.flexible))]; a.Rand.IntN(2) == 0 && a.nodes[v].first < a.nodes[v].end {
			i = a.nodes[v].first
		}
		v := a.slots[i].owner
		a.updateTails()
		m = a.transfer(i, int32(a.Rand.IntN(len(a.Activities[v].Modes))))
		return m, m.mode != a.table.Modes[v]
	}
	// It passes a few slots, backwards, or is passed by one.
	m = move{slot: i, after: a.slots[i].before, mode: a.table.Modes[a.slots[i].owner]}
	if m.after == none {
		return m, false
	}
	for m.after = a.slots[m.after].before; m.after != none && a.Rand.IntN(3) == 0; {
		m.after = a.slots[m.after].before
	}
	if m.after != none && a.Rand.IntN(4) == 0 {
		m = move{slot: m.after, after: i, mode: a.table.Modes[a.slots[m.after].owner]}
	}
	return m, true
}
