package portfolio

import (
	"context"
	"math"
	"slices"

	"github.com/clingcon-go/clingcon-go/casp/internal/tactic"
)

// A lane is one thread. Its tactics take turns, and the time of each, counted
// in ticks, is in proportion to its weight.
type lane struct {
	*stage
	ctx    context.Context
	thread int
	role   role
	twins  int
	// first is the kernel that its tactics share, unless they have their own.
	first *member
	// chosen, unless nil, names the tactics that it may run.
	chosen []string
	slots  []*slot
	// standIn searches by activity while no chosen tactic can work.
	standIn *slot
	workers map[seat]*tactic.Worker
	// elapsed counts the ticks of all turns.
	elapsed float64
	// despair is 0 while a proof may be near, and nears 1 as it recedes.
	despair float64
}

// A slot is a tactic's place in a lane. The tactic is built at its first turn.
type slot struct {
	*lane
	*row
	seat   seat
	weight float64

	tactic tactic.Tactic
	worker *tactic.Worker
	member *member
	// credit sums its rewards, which fade, and paidAt is when it got the last.
	credit, paidAt float64
	// due orders the turns.
	due float64
}

func (s *slot) hasOwnKernel() bool { return s.seat.kernel != 0 }

func (l *lane) run() (err error) {
	home := seat{thread: l.thread}
	if l.first, err = l.recruit(l.ctx, home, false); err != nil {
		return err
	}
	l.workers = map[seat]*tactic.Worker{home: tactic.NewWorker(l.first.Searcher, l.board)}
	l.takeHint(l.workers[home])
	l.standIn = &slot{lane: l, row: &activity, seat: home, weight: 1}
	l.plan()
	for !l.stop.Load() && (l.settings.ticks == 0 || l.elapsed < l.settings.ticks) {
		next := l.next()
		if next.tactic == nil {
			if err := next.start(); err != nil {
				return err
			}
		}
		if next.tactic != nil {
			next.takeTurn()
		}
		if next.tactic == nil || next.once {
			l.slots = slices.DeleteFunc(l.slots, func(s *slot) bool { return s == next })
		}
	}
	return nil
}

func (s *slot) start() error {
	if s.workers[s.seat] == nil {
		m, err := s.recruit(s.ctx, s.seat, s.isolated)
		if err != nil {
			return err
		}
		s.workers[s.seat] = tactic.NewWorker(m.Searcher, s.board)
	}
	s.mutex.Lock()
	s.member, s.worker = s.members[s.seat], s.workers[s.seat]
	s.mutex.Unlock()
	s.tactic = s.build(s, s.worker)
	return nil
}

func (s *slot) takeTurn() {
	w := s.worker
	before := Yield{w.S.Ticks(), w.Solutions, w.Bounds}
	reward := s.tactic.Step()
	turn := Yield{w.S.Ticks() - before.Ticks, w.Solutions - before.Solutions, w.Bounds - before.Bounds}
	s.account(reward, float64(turn.Ticks))
	s.record(s.name, turn)
	s.publish(s.member)
}

// next returns the slot whose turn it is.
func (l *lane) next() *slot {
	unsolved := l.board.Best() == nil
	patient := l.elapsed < patience && l.settings.ticks == 0
	next := l.earliest(func(s *slot) bool { return unsolved && (s.improves || s.waits && patient) })
	if next == nil {
		next = l.earliest(func(s *slot) bool { return unsolved && s.improves })
	}
	if next == nil {
		return l.standIn
	}
	for _, s := range l.slots {
		s.due = max(s.due, next.due) // waiting earns no turns
	}
	return next
}

func (l *lane) earliest(passes func(*slot) bool) (next *slot) {
	for _, s := range l.slots {
		if !passes(s) && (next == nil || s.due < next.due) {
			next = s
		}
	}
	return next
}

// account books a turn.
func (s *slot) account(reward, ticks float64) {
	ticks += leastTurn
	s.elapsed += ticks
	fade := math.Exp(-ticks / max(s.elapsed*memoryShare, leastMemory))
	total := reward
	for _, other := range s.slots {
		other.credit *= fade
		total += other.credit
	}
	s.credit += reward
	weight := s.weight
	if rater, ok := s.tactic.(tactic.Rater); ok {
		promise := rater.Promise(s.elapsed)
		if weight *= promise; s.proves {
			s.despair = 1 - promise
		}
	}
	switch {
	case reward > fruitful:
		s.paidAt = s.elapsed
	case s.eagerness > 0 && s.board.Best() == nil:
		weight *= 1 + s.eagerness
	case s.fades:
		weight *= s.fading()
	}
	s.due += ticks / (weight + s.bonus*s.credit/(total+creditPrior))
}

// fading returns what is left of the weight of a fruitless tactic. The longer it has
// been so, the more is left for the proof, unless there is little hope of one.
func (s *slot) fading() float64 {
	left := (1 + s.paidAt/s.elapsed) / 2 * max(leastPatience, min(1, longDrought/(s.elapsed-s.paidAt)))
	if s.improves {
		return max(left, s.despair)
	}
	return left
}
