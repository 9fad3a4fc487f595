package shop

import (
	"slices"

	"github.com/clingcon-go/clingcon-go/casp/internal/structure"
	"github.com/clingcon-go/clingcon-go/casp/internal/tactic/expert"
	"github.com/clingcon-go/clingcon-go/model"
)

// Suits reports whether most of what a schedule uses is machines, and whether few enough activities are ready at once to dispatch it soon.
func Suits(s *structure.Schedule) bool {
	const mostPairs = 25_000_000
	balance, ready, waits := 0, 0, make([]bool, len(s.Activities))
	for i, a := range s.Activities {
		if !waits[i] {
			ready += len(a.Modes)
		}
		for _, next := range a.Successors {
			waits[next] = true
		}
		for _, u := range a.Modes[0].Uses {
			if balance--; s.Supplies[u.Supply].Capacity == 1 {
				balance += 2
			}
		}
	}
	return balance > 0 && ready*len(s.Activities) <= mostPairs
}

// New returns a tabu search if one activity bears all of the cost, and else an annealing.
func New(s *structure.Schedule, desk *expert.Desk) expert.Expert {
	n := newNetwork(s, desk)
	desk.TimesCost = true
	hasPrices := slices.ContainsFunc(s.Activities, func(a structure.Activity) bool {
		return slices.ContainsFunc(a.Modes, func(m structure.Mode) bool { return m.Cost != a.Modes[0].Cost })
	})
	if sink := expert.Sink(s); sink >= 0 && !hasPrices {
		return newTabu(n, int32(sink))
	}
	return newAnnealer(n)
}

// Scope implements [expert.Expert].
func (n *network) Scope() (decisions, followers []model.Var) { return expert.ScopeOf(n.Schedule) }

// Write implements [expert.Expert].
func (n *network) Write(values model.Assignment) { n.Ticks += n.table.Write(n.Schedule, values) }

func (n *network) load(values model.Assignment) {
	given := expert.NewTimetable(len(n.nodes))
	given.Read(n.Schedule, values)
	n.follow(given)
}

func (n *network) ownScore() expert.Score {
	n.Ticks += int64(len(n.nodes) / 2)
	return n.table.Score(n.Schedule)
}
