package shop

import (
	"slices"

	"github.com/clingcon-go/clingcon-go/casp/internal/structure"
)

// A move takes a slot to after another one, or to the front if that is none. With another mode than
// the present, it takes all the slots of the activity, and says where the first goes.
type move struct {
	slot, after, mode int32
	// passed has the slots that it passes on its machine, which lie later if it goes forwards.
	passed    []int32
	isForward bool
	// estimate is the longest path through what it changes.
	estimate int64
}

// A critical path has the slots of a longest path, in blocks that follow one another on a machine.
type critical struct {
	slots []int32
	// ends has the index after each block.
	ends []int
}

// tracePath finds a longest path to an activity. It decides ties at random.
func (n *network) tracePath(path *critical, v int32) {
	path.slots, path.ends = path.slots[:0], path.ends[:0]
	for entered := int32(none); v != none; {
		previous, by, ties := int32(none), int32(none), 0
		consider := func(from, through int32, lag int64) {
			if from != none && n.heads[from]+lag == n.heads[v] {
				if ties++; ties == 1 || n.Rand.IntN(ties) == 0 {
					previous, by = from, through
				}
			}
		}
		for _, a := range n.nodes[v].entering {
			consider(a.other, none, a.lag)
		}
		own := &n.nodes[v]
		for i := own.first; i < own.end; i++ {
			consider(n.slots[i].from, i, n.slots[i].lead)
		}
		if entered != none && entered != by {
			path.slots = append(path.slots, entered)
			path.ends = append(path.ends, len(path.slots))
		}
		switch {
		case by != none:
			path.slots, entered = append(path.slots, by), n.slots[by].before
		case entered == none && own.first < own.end:
			path.slots = append(path.slots, own.first)
			path.ends = append(path.ends, len(path.slots))
		default:
			entered = none
		}
		v = previous
	}
	slices.Reverse(path.slots)
	for i, end := range path.ends {
		path.ends[i] = len(path.slots) - end
	}
	slices.Reverse(path.ends)
	if len(path.ends) > 0 {
		path.ends = append(path.ends[1:], len(path.slots))
	}
	n.Ticks += 3 * int64(len(path.slots))
}

// shifts calls visit with the moves within a block that can shorten it: of its inner slots to its ends, and of its ends
// inside (Zhang, Li, Guan and Rao, "A tabu search algorithm with a new neighborhood structure", 2007).
func (n *network) shifts(block []int32, visit func(move)) {
	const reach = 40
	last := len(block) - 1
	forward := func(from, to int) {
		if i := block[from]; to-from <= reach {
			visit(move{slot: i, after: block[to], mode: n.table.Modes[n.slots[i].owner], passed: block[from+1 : to+1], isForward: true})
		}
	}
	backward := func(from, to int) {
		if i := block[from]; from-to > 1 && from-to <= reach {
			visit(move{slot: i, after: n.slots[block[to]].before, mode: n.table.Modes[n.slots[i].owner], passed: block[to:from]})
		}
	}
	for k := range last {
		forward(k, last)
		backward(k+1, 0)
		if k > 0 {
			forward(0, k)
			backward(last, k)
		}
	}
}

// isSafe reports whether heads and tails show that a shift closes no cycle (Balas and Vazacopoulos, "Guided Local Search with Shifting Bottleneck", 1998).
func (n *network) isSafe(m *move) bool {
	v := n.slots[m.slot].owner
	if m.isForward {
		last := n.slots[m.after].owner
		return !slices.ContainsFunc(n.nodes[v].leaving, func(a arc) bool { return n.mayLead(a.other, last) })
	}
	first := n.slots[m.passed[0]].owner
	return !slices.ContainsFunc(n.nodes[v].entering, func(a arc) bool { return n.mayLead(first, a.other) })
}

// mayLead returns false if no path runs from a to b, as far as quick tests tell.
func (n *network) mayLead(a, b int32) bool {
	if a == b {
		return true
	}
	var least int64
	if own := &n.nodes[a]; own.first < own.end {
		least = n.slots[own.first].duration
	}
	return n.rank[a] < n.rank[b] && n.heads[a]+least <= n.heads[b] && n.tails[a] >= n.tails[b]+least
}

// estimateShift works out new heads and tails along the slots that change their order.
func (t *tabu) estimateShift(m *move) int64 {
	run := t.run[:0]
	before, after := t.slots[m.slot].before, t.slots[m.slot].after
	if m.isForward {
		run, after = append(append(run, m.passed...), m.slot), t.slots[m.after].after
	} else {
		run, before = append(append(run, m.slot), m.passed...), m.after
	}
	var head, tail, longest int64 = 0, 0, structure.Unrelated
	if t.run, t.runHeads = run, t.runHeads[:0]; before != none {
		head = t.heads[t.slots[before].owner]
	}
	for _, i := range run {
		own := t.headApart(t.slots[i].owner, i)
		if before != none {
			own = max(own, head+t.gap(&t.slots[before], &t.slots[i]))
		}
		head, before, t.runHeads = own, i, append(t.runHeads, own)
	}
	if after != none {
		tail = t.tails[t.slots[after].owner]
	}
	for k, i := range slices.Backward(run) {
		own := t.tailApart(t.slots[i].owner, i)
		if after != none {
			own = max(own, tail+t.gap(&t.slots[i], &t.slots[after]))
		}
		tail, after, longest = own, i, max(longest, t.runHeads[k]+own)
	}
	t.Ticks += 4 + 2*int64(len(run))
	return longest
}

// transfer returns the best place for the activity of a slot in another mode, by the longest path through it
// (Mastrolilli and Gambardella, "Effective Neighbourhood Functions for the Flexible Job Shop Problem", 2000).
func (n *network) transfer(from, mode int32) move {
	v := n.slots[from].owner
	other := &n.Activities[v].Modes[mode]
	head, tail := n.headApart(v, from), n.nodes[v].due
	for k, a := range n.nodes[v].leaving {
		tail = max(tail, n.tails[a.other]+other.Lags[k])
	}
	best := move{slot: from, after: none, mode: mode, estimate: head + tail}
	at := slices.IndexFunc(other.Uses, n.isMachine)
	if at < 0 {
		return best
	}
	u := other.Uses[at]
	own := slot{machine: int32(u.Supply), task: int32(u.Task), duration: u.Duration}
	best.estimate = -structure.Unrelated
	for before, after, start := int32(none), n.firsts[u.Supply], head; start+tail < best.estimate; n.Ticks++ {
		if after != none && n.slots[after].owner == v {
			after = n.slots[after].after
		}
		rest := tail
		if after != none {
			rest = max(rest, n.gap(&own, &n.slots[after])+n.tails[n.slots[after].owner])
		}
		if start+rest < best.estimate && (after == none || !n.mayPrecede(n.slots[after].owner, v)) {
			best.after, best.estimate = before, start+rest
		}
		if after == none || n.mayFollow(n.slots[after].owner, v) {
			break
		}
		before, after = after, n.slots[after].after
		start = max(head, n.heads[n.slots[before].owner]+n.gap(&n.slots[before], &own))
	}
	return best
}

// mayPrecede reports whether w may lead to a predecessor of v, and mayFollow whether a successor of v may lead to w.
func (n *network) mayPrecede(w, v int32) bool {
	return slices.ContainsFunc(n.nodes[v].entering, func(a arc) bool { return n.mayLead(w, a.other) })
}

func (n *network) mayFollow(w, v int32) bool {
	return slices.ContainsFunc(n.nodes[v].leaving, func(a arc) bool { return n.mayLead(a.other, w) })
}

// An undo has the mode of an activity, and what came before each of its slots.
type undo struct {
	owner, mode int32
	befores     []int32
}

// apply makes a move, unless that closes a cycle.
func (n *network) apply(m *move, back *undo) bool {
	v := n.slots[m.slot].owner
	own := &n.nodes[v]
	back.owner, back.mode, back.befores = v, n.table.Modes[v], back.befores[:0]
	for i := own.first; i < own.end; i++ {
		back.befores = append(back.befores, n.slots[i].before)
	}
	if m.mode == back.mode {
		if n.detach(m.slot); n.attach(m.slot, m.after) {
			return true
		}
		n.attach(m.slot, back.befores[m.slot-own.first])
		return false
	}
	n.leave(v, own.end)
	n.setMode(v, m.mode)
	for i := own.first; i < own.end; i++ {
		after := m.after
		if i > own.first {
			after = n.lastBefore(n.slots[i].machine, v)
		}
		if !n.attach(i, after) {
			n.leave(v, i)
			n.restore(back)
			return false
		}
	}
	return true
}

// lastBefore returns the last slot of a machine that comes before an activity in the order.
func (n *network) lastBefore(machine, v int32) int32 {
	last := int32(none)
	for i := n.firsts[machine]; i != none && n.rank[n.slots[i].owner] < n.rank[v]; i = n.slots[i].after {
		last = i
		n.Ticks++
	}
	return last
}

// leave takes the slots of an activity, up to one, off their machines.
func (n *network) leave(v, end int32) {
	for i := n.nodes[v].first; i < end; i++ {
		n.detach(i)
	}
}

func (n *network) restore(back *undo) {
	n.setMode(back.owner, back.mode)
	for k, before := range back.befores {
		n.attach(n.nodes[back.owner].first+int32(k), before)
	}
}

// revert takes back the last move.
func (n *network) revert(back *undo) {
	n.leave(back.owner, n.nodes[back.owner].end)
	n.restore(back)
}
