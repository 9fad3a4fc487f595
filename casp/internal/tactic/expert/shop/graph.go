// Package shop is the expert for schedules on machines. It keeps the order of the tasks on each
// machine as a graph, and changes it only where a longest path runs.
package shop

import (
	"slices"

	"github.com/clingcon-go/clingcon-go/casp/internal/structure"
	"github.com/clingcon-go/clingcon-go/casp/internal/tactic/expert"
)

const none = -1

// A slot is the place of an activity on one machine.
type slot struct {
	// before and after are slots, and from and to their activities.
	before, after, from, to int32
	// owner is its activity.
	owner, machine, task int32
	// lead is the time from the start of the one before, and trail that to the start of the one after.
	duration, lead, trail int64
}

// An arc is a precedence, as one of its ends sees it.
type arc struct {
	other int32
	// twin is its index in the list of the other end.
	twin int32
	lag  int64
}

// A node is an activity.
type node struct {
	// Its slots are those from first up to end.
	first, end int32
	// Its head is at least release, and its tail at least due.
	release, due      int64
	entering, leaving []arc
}

// A network is the disjunctive graph. The head of an activity is its start, and its tail the longest path from there.
type network struct {
	*structure.Schedule
	*expert.Desk
	table        expert.Timetable
	heads, tails []int64
	nodes        []node
	slots        []slot
	// firsts has the first slot of each machine.
	firsts []int32
	// order has the activities so that all arcs run forwards, and rank the place of each there. Heads are stale
	// from the place lowest on, and tails up to highest.
	order, rank     []int32
	lowest, highest int32
	isMarked        []bool
	shifted         []int32
}

func newNetwork(s *structure.Schedule, desk *expert.Desk) *network {
	count := len(s.Activities)
	n := &network{
		Schedule: s, Desk: desk, table: expert.NewTimetable(count), tails: make([]int64, count), nodes: make([]node, count),
		firsts: make([]int32, len(s.Supplies)), order: make([]int32, count), rank: make([]int32, count), isMarked: make([]bool, count),
	}
	n.heads = n.table.Starts
	for i, a := range s.Activities {
		n.nodes[i] = node{first: int32(len(n.slots)), release: a.Release}
		most := 0
		for _, m := range a.Modes {
			most = max(most, len(m.Uses))
		}
		n.slots = append(n.slots, slices.Repeat([]slot{{owner: int32(i)}}, most)...)
	}
	for i, a := range s.Activities {
		own := &n.nodes[i]
		for k, next := range a.Successors {
			other := &n.nodes[next]
			own.leaving = append(own.leaving, arc{other: next, twin: int32(len(other.entering))})
			other.entering = append(other.entering, arc{other: int32(i), twin: int32(k)})
		}
	}
	return n
}

func (n *network) mode(v int32) *structure.Mode { return &n.Activities[v].Modes[n.table.Modes[v]] }

func (n *network) isMachine(u structure.Use) bool { return n.Supplies[u.Supply].Capacity < 2*u.Demand }

// setMode gives an activity, which is on no machine, the lags and slots of a mode.
func (n *network) setMode(v, index int32) {
	n.table.Modes[v] = index
	mode, own := n.mode(v), &n.nodes[v]
	for k, a := range n.nodes[v].leaving {
		n.nodes[v].leaving[k].lag, n.nodes[a.other].entering[a.twin].lag = mode.Lags[k], mode.Lags[k]
	}
	own.end = own.first
	for _, u := range mode.Uses {
		if n.isMachine(u) {
			n.slots[own.end] = slot{none, none, none, none, v, int32(u.Supply), int32(u.Task), u.Duration, 0, 0}
			own.end++
		}
	}
	n.touch(v)
}

func (n *network) touch(v int32) {
	n.lowest, n.highest = min(n.lowest, n.rank[v]), max(n.highest, n.rank[v])
}

// gap returns the least time from the start of one slot to that of another on the same machine.
func (n *network) gap(a, b *slot) int64 {
	if setups := n.Supplies[a.machine].Setups; setups != nil {
		return a.duration + setups.At(int(a.task), int(b.task))
	}
	return a.duration
}

// join makes two slots of a machine neighbours. Either may be none.
func (n *network) join(machine, a, b int32) {
	var gap int64
	from, to := int32(none), int32(none)
	if a != none {
		from = n.slots[a].owner
		n.touch(from)
	}
	if b != none {
		to = n.slots[b].owner
		n.touch(to)
	}
	if a != none && b != none {
		gap = n.gap(&n.slots[a], &n.slots[b])
	}
	if a == none {
		n.firsts[machine] = b
	} else {
		n.slots[a].after, n.slots[a].to, n.slots[a].trail = b, to, gap
	}
	if b != none {
		n.slots[b].before, n.slots[b].from, n.slots[b].lead = a, from, gap
	}
}

func (n *network) detach(i int32) {
	s := &n.slots[i]
	n.join(s.machine, s.before, s.after)
	s.before, s.after, s.from, s.to = none, none, none, none
	n.touch(s.owner)
}

// attach puts a slot after another, or first if that is none. If that would close a cycle, it returns false and leaves it off its machine.
func (n *network) attach(i, before int32) bool {
	s := &n.slots[i]
	after := n.firsts[s.machine]
	if before != none {
		after = n.slots[before].after
	}
	if before != none && !n.reorder(n.slots[before].owner, s.owner) {
		return false
	}
	n.join(s.machine, before, i)
	if after != none && !n.reorder(s.owner, n.slots[after].owner) {
		n.detach(i)
		n.join(s.machine, before, after)
		return false
	}
	n.join(s.machine, i, after)
	return true
}

// reorder makes room in the order for an arc from a to b, unless b leads to a. It moves those that b leads to behind a.
func (n *network) reorder(a, b int32) bool {
	from, to := n.rank[b], n.rank[a]
	if from > to {
		return true
	}
	n.isMarked[b], n.shifted = true, append(n.shifted[:0], b)
	for _, v := range n.order[from+1 : to+1] {
		if n.followsMarked(v) {
			n.isMarked[v], n.shifted = true, append(n.shifted, v)
		}
	}
	n.Ticks += int64(to - from)
	isAcyclic := !n.isMarked[a]
	if isAcyclic {
		rest := slices.DeleteFunc(n.order[from:to+1], func(v int32) bool { return n.isMarked[v] })
		copy(n.order[int(from)+len(rest):], n.shifted)
		for at := from; at <= to; at++ {
			n.rank[n.order[at]] = at
		}
		n.lowest, n.highest = min(n.lowest, from), max(n.highest, to)
	}
	for _, v := range n.shifted {
		n.isMarked[v] = false
	}
	return isAcyclic
}

func (n *network) followsMarked(v int32) bool {
	for _, a := range n.nodes[v].entering {
		if n.isMarked[a.other] {
			return true
		}
	}
	for i := n.nodes[v].first; i < n.nodes[v].end; i++ {
		if from := n.slots[i].from; from != none && n.isMarked[from] {
			return true
		}
	}
	return false
}

// headApart returns the head that an activity would have without one of its slots.
func (n *network) headApart(v, without int32) int64 {
	own := &n.nodes[v]
	head := own.release
	for _, a := range own.entering {
		head = max(head, n.heads[a.other]+a.lag)
	}
	for i := own.first; i < own.end; i++ {
		if s := &n.slots[i]; s.from != none && i != without {
			head = max(head, n.heads[s.from]+s.lead)
		}
	}
	return head
}

// tailApart is [network.headApart] for the tail.
func (n *network) tailApart(v, without int32) int64 {
	own := &n.nodes[v]
	tail := own.due
	for _, a := range own.leaving {
		tail = max(tail, n.tails[a.other]+a.lag)
	}
	for i := own.first; i < own.end; i++ {
		if s := &n.slots[i]; s.to != none && i != without {
			tail = max(tail, n.tails[s.to]+s.trail)
		}
	}
	return tail
}

func (n *network) updateHeads() {
	for _, v := range n.order[n.lowest:] {
		n.heads[v] = n.headApart(v, none)
	}
	n.Ticks += int64(len(n.order)-int(n.lowest)) * 2 / 3
	n.lowest = int32(len(n.order))
}

func (n *network) updateTails() {
	for _, v := range slices.Backward(n.order[:n.highest+1]) {
		n.tails[v] = n.tailApart(v, none)
	}
	n.Ticks += int64(n.highest) * 2 / 3
	n.highest = none
}
