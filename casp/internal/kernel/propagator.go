package kernel

// A Propagator enforces a constraint.
type Propagator interface {
	// Propagate prunes with SetTrue, SetLower and SetUpper, and returns false on
	// a conflict. It need not reach a fixpoint, since its own steps wake it
	// again, but once all its variables are fixed it must fail if they violate
	// the constraint.
	Propagate() bool
}

// An Explainer is a propagator that uses [Pruner.Lazy] reasons.
type Explainer interface {
	// Explain gives the causes of a step through the Because methods. They must
	// have held before the step: see [Explanation.LowerThen] and [Explanation.WasTrue].
	// It is called at any time until the step is undone, even during Propagate.
	// For a step made by SetTrue, [Explanation.Needed] has no meaning.
	Explain(s Explanation, payload int32)
}

// A Listener is a propagator that subscribes with tags.
type Listener interface {
	// Notify tells of an event, and returns whether Propagate should run. It
	// makes no step. A conflict may undo the event before Propagate runs.
	Notify(tag int32) bool
}

// A Priority orders propagators. Clauses and differences go before all.
type Priority uint8

// The priorities, most urgent first.
const (
	Urgent Priority = iota
	Cheap
	Moderate
	Costly
	priorities
)

// An ID names a propagator.
type ID int32

const notRunning ID = -1

type propagator struct {
	Propagator
	explainer Explainer
	listener  Listener
	condition Lit
	size      int32
	priority  Priority
	scheduled bool
	stateless bool
}

// A subscription is what an event sets off.
type subscription struct {
	// target is a propagator, a counter or a difference, as action tells.
	target, tag int32
	// action is one of the constants below, or a weight to drain from a counter.
	action int64
}

const (
	wake int64 = -iota
	wakeIfFixed
	notify
	enforce
)

type events struct {
	propagators    []propagator
	onLit, onBound lists[subscription]
	agenda         [priorities]agenda
	running        ID
	// resting has the bounds that have crept within this level.
	resting map[Var]bool
	judges  []func() Outcome
}

// Register adds a propagator and schedules its first run. size is about the
// number of operands that one run or explanation visits.
func (s *Poster) Register(p Propagator, priority Priority, size int) ID {
	id := ID(len(s.propagators))
	explainer, _ := p.(Explainer)
	listener, _ := p.(Listener)
	s.propagators = append(roomFor(s.propagators, 1), propagator{p, explainer, listener, s.condition, int32(size), priority, false, false})
	if s.log != nil {
		s.log.propagators = append(s.log.propagators, s.Author())
	}
	s.OnTrue(s.condition, id)
	s.Schedule(id)
	return id
}

// RegisterStateless is [Poster.Register] for a propagator that goes by the
// present bounds alone, and relies on none of its earlier steps. The kernel may
// run it ahead of its turn, and skip its small steps on a bound that creeps.
func (s *Poster) RegisterStateless(p Propagator, priority Priority, size int) ID {
	id := s.Register(p, priority, size)
	s.propagators[id].stateless = true
	return id
}

// Propagators returns the number of propagators and differences.
func (s *Solver) Propagators() int { return len(s.propagators) + len(s.arcs)/2 }

// OnTrue wakes p when l becomes true.
func (s *Poster) OnTrue(l Lit, p ID) { s.subscribeLit(l, subscription{target: int32(p)}) }

// OnLower wakes p when the lower bound of x rises.
func (s *Poster) OnLower(x View, p ID) { s.subscribeBound(x.Var, subscription{target: int32(p)}) }

// OnUpper wakes p when the upper bound of x falls.
func (s *Poster) OnUpper(x View, p ID) { s.OnLower(x.Neg(), p) }

// OnBounds wakes p when either bound of x moves.
func (s *Poster) OnBounds(x View, p ID) {
	s.OnLower(x, p)
	s.OnUpper(x, p)
}

// OnFixed wakes p when x has one value left.
func (s *Poster) OnFixed(x View, p ID) {
	s.subscribeBound(x.Var, subscription{target: int32(p), action: wakeIfFixed})
	s.subscribeBound(x.Var^1, subscription{target: int32(p), action: wakeIfFixed})
}

// NotifyTrue tells the [Listener] p when l, which is open now, becomes true.
func (s *Poster) NotifyTrue(l Lit, p ID, tag int32) {
	s.subscribeLit(l, subscription{int32(p), tag, notify})
}

// NotifyLower tells the [Listener] p when the lower bound of x rises.
func (s *Poster) NotifyLower(x View, p ID, tag int32) {
	s.subscribeBound(x.Var, subscription{int32(p), tag, notify})
}

// OnTotal has judge called on each total assignment before it counts as a
// solution. To reject it, judge records a conflict and returns [Conflict].
func (s *Poster) OnTotal(judge func() Outcome) { s.judges = append(s.judges, judge) }

// Accept returns [Fixpoint] if a total assignment is a solution.
func (s *Solver) Accept() Outcome {
	for _, judge := range s.judges {
		if outcome := judge(); outcome != Fixpoint {
			return outcome
		}
	}
	return Fixpoint
}

// Degree returns the number of subscriptions to x and its literals, which
// stands in for the number of its constraints.
func (s *Solver) Degree(x Var) int {
	degree := 0
	for _, side := range []Var{x, x ^ 1} {
		degree += int(s.onBound.spans[side].len + s.outgoing.spans[side].len)
	}
	busiest := 0
	for _, rungs := range []ladder{s.ints[x>>1].order, s.ints[x>>1].equality} {
		for _, r := range rungs {
			busiest = max(busiest, s.DegreeOf(r.lit))
		}
	}
	return degree + busiest
}

// DegreeOf is [Solver.Degree] for a Boolean.
func (s *Solver) DegreeOf(l Lit) int {
	s.watches.admitWaiting()
	return int(s.onLit.spans[l].len + s.onLit.spans[l^1].len + s.watches.spans[l].len + s.watches.spans[l^1].len)
}

func (s *Poster) subscribeLit(l Lit, sub subscription) {
	if s.IsOpen(l) {
		s.onLit.push(int32(l), sub)
		s.traits[l] |= hooked
	}
}

func (s *Poster) subscribeBound(x Var, sub subscription) {
	if s.lower[x] != -s.lower[x^1] {
		s.onBound.push(int32(x), sub)
	}
}
