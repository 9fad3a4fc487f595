package kernel

const outOfHeap = -1

// A choice is what the decision heuristic knows of a Boolean.
type choice struct {
	// slot is its place in the heap.
	slot int32
	// lean is how many more learned clauses had it positive than negative.
	lean int32
	// saved is its latest value, target its value in the best solution, and first
	// the one that it was meant to be tried at.
	saved, target, first bool
	// lazy marks an order literal that may be collected unless it is used.
	lazy bool
}

// A heapItem repeats the activity, so that sifting stays within the heap.
type heapItem struct {
	activity float64
	index    int32
}

type heuristic struct {
	choices []choice
	// bumpedByDegree is how many there were when that was last done.
	bumpedByDegree int
	activities     []float64
	// heap has every open Boolean and the proxy of every open integer, and
	// others that have not been noticed yet, the most active first.
	heap []heapItem
	bump float64
}

// A Policy is how a search uses and changes the heuristic. The zero value repeats the latest values.
type Policy struct {
	// Guided makes decisions follow the target.
	Guided bool
	// Frozen keeps conflicts from changing activities.
	Frozen bool
	// Focused lets activities fade faster.
	Focused bool
	// BumpsReasons also raises the activity of what implied the literals of a nogood.
	BumpsReasons bool
	// Forgets keeps all but long backjumps from saving the latest values. In their
	// place comes the value that satisfies more learned clauses.
	Forgets bool
	// Longest, unless nil, is the number of steps in the target. A longer
	// assignment without a conflict replaces it.
	Longest *int
}

// Adopt begins a search by a policy.
func (s *Solver) Adopt(p Policy) { s.policy = p }

func (s *Solver) initHeuristic() { s.bump, s.Decay = 1, 0.95 }

func (s *Pruner) addChoice() {
	index := int32(len(s.choices))
	s.choices = append(roomFor(s.choices, 1), choice{slot: int32(len(s.heap))})
	s.activities = append(roomFor(s.activities, 1), 0)
	s.heap = append(roomFor(s.heap, 1), heapItem{index: index})
}

// renewChoice resets the choice of a Boolean that is reused.
func (s *Pruner) renewChoice(index int32) {
	c := &s.choices[index]
	*c, s.activities[index] = choice{slot: c.slot}, 0
	if c.slot == outOfHeap {
		s.offer(index)
	} else {
		s.siftDown(int(c.slot), heapItem{index: index})
	}
}

// newProxy returns a Boolean that stands for x in the heap. It is true from the
// start, and only its x field tells it from a plain one.
func (s *Poster) newProxy(x Var) int32 {
	l := s.NewBool()
	s.value[l], s.value[l^1] = isTrue, isFalse
	s.bools[l>>1] = boolean{x, proxyValue}
	return int32(l >> 1)
}

// proxyValue is the value of no order literal.
const proxyValue = -1 << 63

func (s *Pruner) offer(index int32) {
	s.heap = append(s.heap, heapItem{})
	s.siftUp(len(s.heap)-1, heapItem{s.activities[index], index})
}

// before orders the heap; ties go to the older Boolean.
func (a heapItem) before(b heapItem) bool {
	return a.activity > b.activity || a.activity == b.activity && a.index < b.index
}

func (s *Pruner) siftUp(slot int, item heapItem) {
	for slot > 0 {
		parent := (slot - 1) / 2
		if !item.before(s.heap[parent]) {
			break
		}
		s.place(slot, s.heap[parent])
		slot = parent
	}
	s.place(slot, item)
}

func (s *Pruner) siftDown(slot int, item heapItem) {
	for {
		child := 2*slot + 1
		if child >= len(s.heap) {
			break
		}
		if child+1 < len(s.heap) && s.heap[child+1].before(s.heap[child]) {
			child++
		}
		if !s.heap[child].before(item) {
			break
		}
		s.place(slot, s.heap[child])
		slot = child
	}
	s.place(slot, item)
}

func (s *Pruner) place(slot int, item heapItem) {
	s.heap[slot] = item
	s.choices[item.index].slot = int32(slot)
}

func (s *Solver) popHeap() {
	s.choices[s.heap[0].index].slot = outOfHeap
	last := s.heap[len(s.heap)-1]
	if s.heap = s.heap[:len(s.heap)-1]; len(s.heap) > 0 {
		s.siftDown(0, last)
	}
	s.stats.Ticks += 8
}

func (s *Solver) bumpBy(index int32, amount float64) {
	s.activities[index] += amount
	if slot := s.choices[index].slot; slot != outOfHeap {
		s.siftUp(int(slot), heapItem{s.activities[index], index})
	}
}

// bumpCause raises the activity of what stands for c.
func (s *Solver) bumpCause(c cause) {
	if !s.policy.Frozen {
		s.bumpBy(s.choiceFor(c), s.bump)
	}
}

func (s *Solver) bumpNogood() {
	for _, pos := range s.nogood {
		s.bumpCause(cause{pos, s.need[pos]})
	}
}

// choiceFor returns the Boolean that names c or, if there is none, the proxy of its variable.
func (s *Solver) choiceFor(c cause) int32 {
	e := &s.trail[c.pos]
	if !e.isBound() {
		return e.subject >> 1
	}
	n := &s.ints[e.variable()>>1]
	if i, found := n.order.find(n.rungFor(e.variable(), c.need)); found {
		return int32(n.order[i].lit >> 1)
	}
	return n.proxy
}

// bumpReasons bumps the literals of the short clauses behind the nogood (Liang
// et al., "Learning Rate Based Branching Heuristic for SAT Solvers", 2016).
func (s *Solver) bumpReasons() {
	const short = 8
	bump := func(l Lit) {
		if pos := s.pos[l>>1]; pos >= s.floorPos && s.marks[pos] == unmarked {
			s.marks[pos], s.marked = independent, append(s.marked, pos)
			s.bumpBy(int32(l>>1), s.bump)
		}
	}
	for _, pos := range s.nogood {
		switch why := s.trail[pos].reason; why.kind() {
		case byLiterals:
			bump(Lit(why.payload()))
			bump(Lit(why.owner()))
		case byClause:
			if lits := s.literals(clauseRef(why.payload())); len(lits) <= short {
				for _, l := range lits[1:] {
					bump(l)
				}
			}
		}
	}
}

// ReusableLevel returns the level up to which a restart to the given one would
// take the same decisions again (van der Tak, Ramos and Heule, "Reusing the
// Assignment Trail in CDCL Solvers", 2011).
func (s *Solver) ReusableLevel(from int) int {
	if _, open := s.MostActive(); !open {
		return from
	}
	for ; from < len(s.levels); from++ {
		pos := int32(s.levels[from].trail)
		if int(pos) == len(s.trail) || s.activities[s.choiceFor(cause{pos, s.factAt(pos).bound})] <= s.heap[0].activity {
			break
		}
	}
	return from
}

func (s *Solver) decay() {
	s.decayClauses()
	if s.policy.Frozen {
		return
	}
	const limit, focus = 1e100, 1.6
	decay := s.Decay
	if s.policy.Focused {
		decay = 1 - (1-decay)*focus
	}
	if s.bump /= decay; s.bump < limit {
		return
	}
	s.bump /= limit
	for i := range s.choices {
		s.activities[i] /= limit
	}
	for i := range s.heap {
		s.heap[i].activity /= limit
	}
}

// Bump raises the activity of the Boolean of l as so many conflicts would.
func (s *Solver) Bump(l Lit, conflicts float64) { s.bumpBy(int32(l>>1), conflicts*s.bump) }

// BumpByDegree raises each activity by up to one conflict: most for a Boolean of which
// both values shorten many short clauses (Freeman, "Improvements to Propositional
// Satisfiability Search Algorithms", 1995). It does nothing unless there are new Booleans.
func (s *Solver) BumpByDegree() {
	if s.bumpedByDegree == len(s.choices) {
		return
	}
	s.bumpedByDegree = len(s.choices)
	s.watches.admitWaiting()
	score := func(index int) float64 {
		if s.value[2*index] != isOpen {
			return 0
		}
		const tieBreak = 1.0 / 1024
		a, b := float64(s.watches.spans[2*index].short), float64(s.watches.spans[2*index+1].short)
		return a*b + (a+b)*tieBreak
	}
	most := 1.0
	for i := range s.choices {
		most = max(most, score(i))
	}
	for i := range s.choices {
		s.bumpBy(int32(i), s.bump*score(i)/most)
	}
	s.stats.Ticks += int64(2 * len(s.choices))
}

// ForgetActivities goes back to the order in which the variables were made.
func (s *Solver) ForgetActivities() {
	clear(s.activities)
	for i := range s.heap {
		s.heap[i].activity = 0
	}
	s.sweepHeap()
}

// Demote puts the Boolean of l behind all that are not demoted, until its next
// conflict. It reports false if it is there already.
func (s *Solver) Demote(l Lit) bool {
	activity := &s.activities[l>>1]
	if *activity < 0 {
		return false
	}
	*activity = -s.bump / 2
	if slot := s.choices[l>>1].slot; slot != outOfHeap {
		s.siftDown(int(slot), heapItem{*activity, int32(l >> 1)})
	}
	return true
}

// Activity returns how much the Boolean of l took part in recent conflicts.
func (s *Solver) Activity(l Lit) float64 { return s.activities[l>>1] / s.bump }

// IntActivity returns how much x and its literals took part in recent conflicts.
func (s *Solver) IntActivity(x Var) float64 {
	n := &s.ints[x>>1]
	sum := s.activities[n.proxy]
	for _, rungs := range [...]ladder{n.order, n.equality} {
		for _, r := range rungs {
			sum += s.activities[r.lit>>1]
		}
	}
	return sum / s.bump
}

// MostActive returns a decision on the most active open variable, or false if
// the assignment is total.
func (s *Solver) MostActive() (Fact, bool) {
	for patience := 64 + len(s.heap)/32; len(s.heap) > 0; patience-- {
		switch index := s.heap[0].index; {
		case s.value[index<<1] == isOpen:
			return Holds(s.Preferred(Lit(index << 1))), true
		case s.isOpenProxy(index):
			return s.preferredBound(s.bools[index].x), true
		case patience > 0:
			s.popHeap()
		default:
			s.sweepHeap()
		}
	}
	return Fact{}, false
}

func (s *Solver) isOpenProxy(index int32) bool {
	b := &s.bools[index]
	return b.value == proxyValue && s.lower[b.x] != -s.lower[b.x^1]
}

// sweepHeap drops all that is assigned at once. Near a solution that is nearly
// everything, and far cheaper than one by one.
func (s *Solver) sweepHeap() {
	s.stats.Ticks += 2 * int64(len(s.heap))
	all := s.heap
	s.heap = s.heap[:0]
	for _, item := range all {
		if s.value[item.index<<1] == isOpen || s.isOpenProxy(item.index) {
			s.offer(item.index)
		} else {
			s.choices[item.index].slot = outOfHeap
		}
	}
}
