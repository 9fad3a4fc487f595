package shop

import (
	"math"
	"slices"

	"github.com/clingcon-go/clingcon-go/casp/internal/structure"
	"github.com/clingcon-go/clingcon-go/casp/internal/tactic/expert"
	"github.com/clingcon-go/clingcon-go/model"
)

// A tabu search shortens the makespan by the move that is estimated best, and may not undo a recent one. Each run starts
// between two earlier results (Peng, Lü and Cheng, "A tabu search/path relinking algorithm to solve the job shop scheduling problem", 2015).
type tabu struct {
	*network
	sink      int32
	remaining []int64
	// hasDeadlines tells that some are tighter than that of the sink.
	hasDeadlines bool
	// price is what the modes cost.
	target, price int64
	// forbidden has, by a hash of what a move would bring about, the step until which it may not.
	forbidden []int64
	step      int64
	score     expert.Score

	// elite is the best of this run, which ends at the step runEnds unless it finds a better one.
	elite   member
	runEnds int64
	pool    []member

	path     critical
	back     undo
	run      []int32
	runHeads []int64
}

type member struct {
	expert.Timetable
	score expert.Score
}

// A run ends after patience fruitless steps. The pool starts with leastPool members.
const patience, leastPool, mostPool, hashBits = 12_000, 4, 24, 16

func newTabu(n *network, sink int32) *tabu {
	t := &tabu{network: n, sink: sink, remaining: expert.Remaining(n.Schedule), forbidden: make([]int64, 1<<hashBits)}
	t.elite = member{expert.NewTimetable(len(n.nodes)), expert.Worst}
	for v, a := range n.Activities {
		t.price += a.Modes[0].Cost
		t.hasDeadlines = t.hasDeadlines || a.Deadline < n.Activities[sink].Deadline-t.remaining[v]
	}
	t.aim(n.Activities[sink].Deadline)
	return t
}

// aim turns deadlines into tails, so that all are met if no path is longer than a target.
func (t *tabu) aim(target int64) {
	for v := range t.nodes {
		t.nodes[v].due = target - t.Activities[v].Deadline
	}
	t.nodes[t.sink].due, t.target, t.highest = max(0, t.nodes[t.sink].due), target, int32(len(t.order)-1)
}

func (t *tabu) beginRun() {
	t.elite.score, t.step = expert.Worst, t.step+patience
	t.note(t.Judge(t.ownScore()))
}

// note takes in the score of the present plan.
func (t *tabu) note(score expert.Score) {
	if t.score = score; score.Beats(t.elite.score) {
		copy(t.elite.Starts, t.heads)
		copy(t.elite.Modes, t.table.Modes)
		t.elite.score, t.runEnds = score, t.step+patience
		if t.Offer(score); score.Fault == 0 && t.heads[t.sink] <= t.target {
			t.aim(t.heads[t.sink] - 1)
		}
	}
	t.updateTails()
}

// Load implements [expert.Expert].
func (t *tabu) Load(values model.Assignment) {
	for i := range t.pool {
		t.follow(t.pool[i].Timetable)
		t.pool[i].score = t.Judge(t.ownScore())
	}
	t.load(values)
	t.beginRun()
}

// Work implements [expert.Expert].
func (t *tabu) Work(until int64) {
	for t.Ticks < until {
		if t.step++; t.step > t.runEnds || !t.advance() {
			t.restart()
		}
	}
}

// restart has the pool take the result of the run, and starts anew or from two members.
func (t *tabu) restart() {
	size := min(mostPool, leastPool+int(t.step/(30*patience)))
	if t.elite.score != expert.Worst {
		t.admit(member{t.elite.Clone(), t.elite.score}, size)
	}
	if len(t.pool) < size {
		t.dispatch(t.remaining)
		t.beginRun()
		return
	}
	pair := t.Rand.Perm(len(t.pool))
	a, b, child := t.pool[pair[0]], t.pool[pair[1]], expert.NewTimetable(len(t.nodes))
	lean, noise := 0.3+0.4*t.Rand.Float64(), 0.0
	if t.distance(a, b) < t.nearness() {
		noise = 0.03 * float64(a.Starts[t.sink])
	}
	for v := range child.Starts {
		child.Starts[v] = int64(16 * (lean*float64(a.Starts[v]) + (1-lean)*float64(b.Starts[v]) + noise*t.Rand.Float64()))
		if child.Modes[v] = a.Modes[v]; t.Rand.Float64() > lean {
			child.Modes[v] = b.Modes[v]
		}
	}
	t.follow(child)
	t.beginRun()
}

// admit puts a result in the place of a worse member: one that is near it, or else the worst.
func (t *tabu) admit(fresh member, size int) {
	rival := slices.IndexFunc(t.pool, func(m member) bool { return t.distance(m, fresh) < t.nearness() })
	switch {
	case len(t.pool) < size:
		t.pool = append(t.pool, fresh)
		return
	case rival < 0:
		rival = 0
		for i, m := range t.pool {
			if t.pool[rival].score.Beats(m.score) {
				rival = i
			}
		}
	}
	if !t.pool[rival].score.Beats(fresh.score) {
		t.pool[rival] = fresh
	}
}

// distance returns the mean by which the starts of two members differ.
func (t *tabu) distance(a, b member) float64 {
	var sum int64
	for v, start := range a.Starts {
		sum += max(start, b.Starts[v]) - min(start, b.Starts[v])
	}
	t.Ticks += int64(len(a.Starts) / 4)
	return float64(sum) / float64(len(a.Starts))
}

func (t *tabu) nearness() float64 { return 0.005 * float64(t.elite.Starts[t.sink]) }

func (t *tabu) entry(a, b int32) *int64 {
	return &t.forbidden[(uint64(a)<<32|uint64(uint32(b)))*0x9e3779b97f4a7c15>>(64-hashBits)]
}

// outcomes calls visit with the entry of each thing that a move brings about or, with undone, that it ends.
func (t *tabu) outcomes(m *move, undone bool, visit func(until *int64)) {
	v := t.slots[m.slot].owner
	if m.passed == nil {
		mode := m.mode
		if undone {
			mode = t.table.Modes[v]
		}
		visit(t.entry(v, ^mode))
	}
	for _, i := range m.passed {
		if w := t.slots[i].owner; m.isForward == undone {
			visit(t.entry(v, w))
		} else {
			visit(t.entry(w, v))
		}
	}
}

// advance makes one move, and reports whether there was one.
func (t *tabu) advance() bool {
	end := t.sink
	for v := 0; t.score.Fault > 0 && v < len(t.nodes); v++ {
		if t.heads[v]+t.nodes[v].due > t.heads[end]+t.nodes[end].due {
			end = int32(v)
		}
	}
	t.tracePath(&t.path, end)
	m, ok := t.choose()
	if !ok {
		return false
	}
	tenure := t.step + int64(6+t.Rand.IntN(8+len(t.path.slots)/8))
	if m.passed == nil {
		tenure += int64(t.Rand.IntN(len(t.path.slots)))
	}
	t.outcomes(&m, true, func(until *int64) { *until = tenure })
	if t.apply(&m, &t.back) {
		t.updateHeads()
		if score := t.Judge(t.quickScore()); score.Fault > 0 || t.score.Fault > 0 || score.Violation <= t.score.Violation {
			t.note(score)
			return true
		}
		t.revert(&t.back)
		t.updateHeads()
	}
	t.outcomes(&m, false, func(until *int64) { *until = 2*tenure - t.step })
	t.updateTails()
	return true
}

// quickScore spares a pass over all activities where the sink shows that no deadline is missed.
func (t *tabu) quickScore() expert.Score {
	if t.hasDeadlines || t.heads[t.sink] > t.Activities[t.sink].Deadline || t.score.Fault > 0 {
		return t.ownScore()
	}
	return expert.Score{Cost: t.price + t.Activities[t.sink].Weight*t.heads[t.sink]}
}

// choose returns the best move that is allowed or beats the run, or else any.
func (t *tabu) choose() (move, bool) {
	best, drawn, ties, count := move{estimate: math.MaxInt64}, move{}, 0, 0
	consider := func(m move) {
		if count++; t.Rand.IntN(count) == 0 {
			drawn = m
		}
		if m.estimate > best.estimate {
			return
		}
		isForbidden := false
		t.outcomes(&m, false, func(until *int64) { isForbidden = isForbidden || *until > t.step })
		if isForbidden && (m.estimate >= t.elite.Starts[t.sink] || m.passed == nil || t.IsRefereed()) {
			return
		}
		if m.estimate < best.estimate {
			ties = 0
		}
		if ties++; ties == 1 || t.Rand.IntN(ties) == 0 {
			best = m
		}
	}
	from := 0
	for _, end := range t.path.ends {
		t.shifts(t.path.slots[from:end], func(m move) {
			if t.isSafe(&m) {
				m.estimate = t.estimateShift(&m)
				consider(m)
			}
		})
		from = end
	}
	for _, i := range t.path.slots {
		v := t.slots[i].owner
		for mode := range int32(len(t.Activities[v].Modes)) {
			if mode == t.table.Modes[v] {
				continue
			}
			if m := t.transfer(i, mode); m.estimate < -structure.Unrelated {
				consider(m)
			}
		}
	}
	if ties == 0 {
		return drawn, count > 0
	}
	return best, true
}
