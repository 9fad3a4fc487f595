package portfolio

import (
	"context"
	"math"
	"slices"

	"github.com/clingcon-go/clingcon-go/casp/internal/optimize"
)

// A lane is one thread. Its tactics take turns, and the time of each, counted
// in ticks, is in proportion to its weight.
type lane struct {
	*stage
	thread  int
	slots   []*slot
	workers map[seat]*optimize.Worker
	// elapsed counts the ticks of all turns.
	elapsed float64
}

// A slot is a tactic's place in a lane. The tactic is made at its first turn,
// unless it then turns out not to suit the model.
type slot struct {
	seat  seat
	build func(*optimize.Worker) optimize.Tactic
	// The weight is base, plus up to bonus for recent rewards.
	base, bonus float64
	// eagerness is how many times more base it has until there is a solution.
	eagerness float64
	// improves tells that it has nothing to do until there is a solution.
	improves bool
	// fades lets the base fall to half while it makes no progress.
	fades bool

	tactic optimize.Tactic
	member *member
	// credit sums its rewards, which fade, and paidAt is when it got the last.
	credit, paidAt float64
	// due orders the turns.
	due float64
}

func (l *lane) run(ctx context.Context) error {
	first, err := l.recruit(ctx, seat{l.thread, forDescent})
	if err != nil {
		return err
	}
	l.workers = map[seat]*optimize.Worker{{l.thread, forDescent}: optimize.NewWorker(first.Searcher, l.board)}
	l.plan(first)
	for !l.stop.Load() {
		next := l.next()
		if next.tactic == nil {
			if err := l.start(ctx, next); err != nil {
				return err
			}
		}
		if next.tactic == nil {
			l.slots = slices.DeleteFunc(l.slots, func(s *slot) bool { return s == next })
			continue
		}
		before := next.member.S.Stats.Ticks
		reward := next.tactic.Step()
		l.account(next, reward, float64(next.member.S.Stats.Ticks-before))
		l.publish(next.member)
	}
	return nil
}

func (l *lane) start(ctx context.Context, s *slot) error {
	if l.workers[s.seat] == nil {
		m, err := l.recruit(ctx, s.seat)
		if err != nil {
			return err
		}
		l.workers[s.seat] = optimize.NewWorker(m.Searcher, l.board)
	}
	l.mutex.Lock()
	s.member = l.members[s.seat]
	l.mutex.Unlock()
	s.tactic = s.build(l.workers[s.seat])
	return nil
}

func (l *lane) isReady(s *slot) bool { return !s.improves || l.board.Best() != nil }

func (l *lane) next() *slot {
	var next *slot
	for _, s := range l.slots {
		if l.isReady(s) && (next == nil || s.due < next.due) {
			next = s
		}
	}
	for _, s := range l.slots {
		s.due = max(s.due, next.due) // waiting earns no turns
	}
	return next
}

// account books a turn. Rewards fade within about a quarter of the time so
// far, so that a long run is patient and a short one is not.
func (l *lane) account(turn *slot, reward, ticks float64) {
	const leastTurn, leastMemory, fruitful = 1000, 2e7, 0.01
	ticks += leastTurn
	l.elapsed += ticks
	fade := math.Exp(-ticks / max(l.elapsed/4, leastMemory))
	total := reward
	for _, s := range l.slots {
		s.credit *= fade
		total += s.credit
	}
	turn.credit += reward
	base := turn.base
	if l.board.Best() == nil {
		base *= 1 + turn.eagerness
	}
	if reward > fruitful {
		turn.paidAt = l.elapsed
	} else if turn.fades {
		base *= (1 + turn.paidAt/l.elapsed) / 2 // the longer it is fruitless, the more is left for the proof
	}
	turn.due += ticks / (base + turn.bonus*turn.credit/(total+0.5))
}
