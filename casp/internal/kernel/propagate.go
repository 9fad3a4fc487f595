package kernel

// An agenda is a first-in, first-out queue of propagators.
type agenda struct {
	ids  []ID
	head int
}

// longRoot is the number of steps after which the root drops its trail even
// though propagation goes on, so that a long creep takes no memory.
const longRoot = 1 << 20

// Schedule has p run before the next decision.
func (s *Pruner) Schedule(id ID) {
	if p := &s.propagators[id]; !p.scheduled {
		p.scheduled = true
		a := &s.agenda[p.priority]
		a.ids = append(a.ids, id)
	}
}

func (s *Solver) nextScheduled() (ID, bool) {
	for i := range s.agenda {
		a := &s.agenda[i]
		if a.head == len(a.ids) {
			continue
		}
		id := a.ids[a.head]
		if a.head++; a.head == len(a.ids) || a.head > len(s.propagators) {
			a.ids, a.head = append(a.ids[:0], a.ids[a.head:]...), 0
		}
		s.propagators[id].scheduled = false
		return id, true
	}
	return 0, false
}

func (s *Solver) clearAgenda() {
	for i := range s.agenda {
		a := &s.agenda[i]
		for _, id := range a.ids[a.head:] {
			s.propagators[id].scheduled = false
		}
		a.ids, a.head = a.ids[:0], 0
	}
}

// An Outcome is how propagation, or the judging of an assignment, ended.
type Outcome uint8

const (
	// Stopped proves nothing. No decision may follow it.
	Stopped Outcome = iota
	// Conflict leaves one to learn from.
	Conflict
	// Fixpoint means that no constraint objects.
	Fixpoint
)

// Propagate runs until no constraint has more to say.
func (s *Solver) Propagate() Outcome {
	s.watches.admitWaiting()
	if len(s.levels) == 0 && len(s.units) > 0 && !s.refuted {
		s.assertUnits()
	}
	if s.refuted {
		return Conflict
	}
	from := s.trailHead
	outcome := s.reachFixpoint()
	if s.audit != nil {
		s.auditSteps(from, outcome != Conflict)
	}
	if outcome == Fixpoint && len(s.levels) == 0 {
		s.settleRoot()
	}
	return outcome
}

// PropagateClauses is a start on [Solver.Propagate] for the middle of loading. It
// cannot be stopped, so that all kernels of a model go on to load alike.
func (s *Solver) PropagateClauses() {
	s.watches.admitWaiting()
	if !s.refuted {
		s.propagateLiterals()
	}
}

func (s *Solver) reachFixpoint() Outcome {
	patience := s.sweepCost()
	for sweepAt := len(s.trail) + patience; ; {
		if len(s.trail) > sweepAt {
			if !s.sweep() {
				return Conflict
			}
			patience *= 2
			sweepAt = len(s.trail) + patience
		}
		if s.queueHead < len(s.queue) && !s.propagateLiterals() {
			return Conflict
		}
		if s.Stopped() {
			return Stopped
		}
		if s.trailHead < len(s.trail) {
			if !s.announceMoves() {
				return Conflict
			}
			continue
		}
		if len(s.trail) > longRoot && len(s.levels) == 0 {
			sweepAt -= len(s.trail)
			s.settleRoot()
		}
		id, ok := s.nextScheduled()
		if !ok {
			return Fixpoint
		}
		if !s.run(id) {
			return Conflict
		}
	}
}

func (s *Solver) run(id ID) bool {
	p := &s.propagators[id]
	if s.value[p.condition] != isTrue {
		return true
	}
	s.stats.Propagations++
	s.stats.Ticks += 4 + int64(p.size)
	from := len(s.trail)
	s.running, s.condition = id, p.condition
	if s.log != nil {
		s.setAuthor(source{line: s.log.propagators[id]})
	}
	ok := p.Propagate()
	if s.log != nil {
		s.setAuthor(source{})
	}
	s.running, s.condition = notRunning, True
	if ok && s.settings.KeepNogoods {
		s.keepNogoods(from)
	}
	return ok
}

// propagateLiterals visits the clauses and subscribers of the queued literals.
func (s *Solver) propagateLiterals() bool {
	for fetched := s.queueHead; s.queueHead < len(s.queue); {
		if s.queueHead == fetched {
			fetched = min(len(s.queue), fetched+fetchBatch)
			s.watches.fetch(s.queue[s.queueHead:fetched])
		}
		l := s.queue[s.queueHead]
		s.queueHead++
		sp := &s.watches.spans[l]
		s.stats.Ticks += int64(sp.short/2 + min(sp.len, 1))
		if sp.short > 0 && !s.visitShort(l, s.watches.pool[sp.start:sp.start+sp.short]) || sp.len > sp.short && !s.visitLong(l) {
			return false
		}
		if s.traits[l]&hooked != 0 {
			if s.bools[l>>1].x < 0 && !s.channelEquality(l) || !s.dispatch(s.onLit.of(int32(l)), 1, false) {
				return false
			}
		}
	}
	return true
}

// announceMoves tells subscribers of moved bounds, and returns to the clauses
// as soon as those have work. Several moves of one bound are told as one.
func (s *Solver) announceMoves() bool {
	if s.trailHead >= len(s.moves) {
		s.trailHead = len(s.trail)
	}
	for end := len(s.trail); s.trailHead < end && s.queueHead == len(s.queue); {
		e := &s.trail[s.trailHead]
		s.trailHead++
		if !e.isBound() {
			continue
		}
		x := e.variable()
		if s.moves[s.trailHead-1].count%creepPeriod == creepPeriod-1 {
			s.restIfCreeping(int32(s.trailHead - 1))
			if s.log == nil && !s.breakCreep(int32(s.trailHead-1)) {
				return false
			}
		}
		if s.sides[x].announced != s.lower[x] && !s.announce(x) {
			return false
		}
	}
	return true
}

func (s *Solver) announce(x Var) bool {
	old := s.sides[x].announced
	if len(s.ints[x>>1].equality) > 0 && !s.channelBound(x, old) {
		return false
	}
	now := s.lower[x]
	s.sides[x].announced = now
	s.dispatch(s.onBound.of(int32(x)), now-old, now == -s.lower[x^1])
	return s.outgoing.spans[x].len == 0 || s.pushDifferences(x)
}

// dispatch sets off the subscriptions to a literal, or to a bound that rose by delta.
func (s *Solver) dispatch(subs []subscription, delta int64, fixed bool) bool {
	s.stats.Ticks += int64(len(subs)) + 1
	for i := range subs {
		switch sub := &subs[i]; {
		case sub.action > 0:
			c := s.writable(Counter(sub.target))
			if c.value -= sub.action * delta; c.value < c.threshold {
				s.Schedule(c.owner)
			}
		case sub.action == wake, sub.action == wakeIfFixed && fixed:
			s.Schedule(ID(sub.target))
		case sub.action == notify:
			if s.propagators[sub.target].listener.Notify(sub.tag) {
				s.Schedule(ID(sub.target))
			}
		case sub.action == enforce:
			if !s.enforceDifference(sub.target) {
				return false
			}
		}
	}
	return true
}
