package portfolio

import (
	"context"

	"github.com/clingcon-go/clingcon-go/casp/internal/share"
	"github.com/clingcon-go/clingcon-go/casp/internal/tactic"
)

// A lane is one thread, whose tactics take turns.
type lane struct {
	*stage
	ctx    context.Context
	thread int
	role   role
	twins  int
	// lead is the worker at home.
	lead    *tactic.Worker
	workers [rooms]*tactic.Worker
	slots   []*slot
	rota    share.Rota
}

// A slot is a tactic's place in a lane. The tactic is built at its first turn.
type slot struct {
	*lane
	row
	share.Account
	// factor and promise multiply the weight of its row.
	factor, promise float64
	tactic          tactic.Tactic
	worker          *tactic.Worker
}

func (s *slot) hasOwnKernel() bool { return s.room != home }

func (l *lane) run() (err error) {
	if l.lead, err = l.workerIn(home); err != nil {
		return err
	}
	l.takeHint(l.lead)
	l.rota.Rule = l.board.Tuning.Tactics
	l.cast()
	// standIn searches while no chosen tactic can work.
	standIn := &slot{lane: l, row: activity}
	for err == nil && !l.stop.Load() && (l.settings.Ticks == 0 || l.rota.Elapsed() < l.settings.Ticks) {
		for _, s := range l.slots {
			s.weigh()
		}
		if next, ok := l.rota.Next(); ok {
			err = l.slots[next].takeTurn()
		} else {
			err = standIn.takeTurn()
		}
	}
	l.retire()
	return err
}

func (l *lane) workerIn(r room) (*tactic.Worker, error) {
	if l.workers[r] == nil {
		m, err := l.recruit(l.ctx, seat{l.thread, r}, r == walkRoom)
		if err != nil {
			return nil, err
		}
		l.workers[r] = tactic.NewWorker(m.Searcher, l.board)
	}
	return l.workers[r], nil
}

func (s *slot) weigh() {
	if s.Weight = s.weight; s.board.Best() == nil {
		s.Weight = s.first
	}
	if s.Weight *= s.factor * s.promise; s.aim == improving {
		s.Weight /= min(1+float64(s.board.Confirmations.Load()), s.board.Tuning.Trust)
	}
}

func (s *slot) takeTurn() (err error) {
	if s.tactic == nil {
		if s.worker, err = s.workerIn(s.room); err != nil {
			return err
		}
		if s.tactic = s.begin(); s.tactic == nil {
			s.promise = 0
			return nil
		}
	}
	w := s.worker
	before := Yield{w.S.Ticks(), w.Solutions, w.Bounds}
	reward := s.tactic.Step()
	if s.stop.Load() {
		reward += closingReward
	}
	turn := Yield{w.S.Ticks() - before.Ticks, w.Solutions - before.Solutions, w.Bounds - before.Bounds}
	s.rota.Book(&s.Account, turn.Ticks, reward)
	if rater, ok := s.tactic.(tactic.Rater); ok {
		s.promise, s.Tireless = rater.Promise(s.rota.Elapsed()), s.aim != improving
	}
	s.record(seat{s.thread, s.room}, s.name, turn)
	return nil
}
