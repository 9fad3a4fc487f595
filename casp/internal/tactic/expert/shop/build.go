package shop

import (
	"math"

	"github.com/clingcon-go/clingcon-go/casp/internal/tactic/expert"
)

// A builder adds one activity after another to the ends of its machines.
type builder struct {
	*network
	lasts []int32
	// ready has the activities whose predecessors are placed, and waiting counts those of the others.
	ready   []int32
	waiting []int
	placed  int32
}

func (n *network) newBuilder() *builder {
	b := &builder{network: n, lasts: make([]int32, len(n.firsts)), waiting: make([]int, len(n.nodes))}
	for m := range n.firsts {
		n.firsts[m], b.lasts[m] = none, none
	}
	for v := range n.nodes {
		n.nodes[v].end = n.nodes[v].first
		if b.waiting[v] = len(n.nodes[v].entering); b.waiting[v] == 0 {
			b.ready = append(b.ready, int32(v))
		}
	}
	return b
}

// place adds the ready activity with an index.
func (b *builder) place(index int, mode int32) {
	v := b.ready[index]
	b.ready[index], b.ready = b.ready[len(b.ready)-1], b.ready[:len(b.ready)-1]
	b.order[b.placed], b.rank[v] = v, b.placed
	b.placed++
	b.setMode(v, mode)
	for i := b.nodes[v].first; i < b.nodes[v].end; i++ {
		machine := b.slots[i].machine
		b.join(machine, b.lasts[machine], i)
		b.lasts[machine] = i
	}
	b.heads[v] = b.headApart(v, none)
	for _, a := range b.nodes[v].leaving {
		if b.waiting[a.other]--; b.waiting[a.other] == 0 {
			b.ready = append(b.ready, a.other)
		}
	}
	b.Ticks += 10 + int64(len(b.ready))/4
	b.lowest, b.highest = b.placed, b.placed-1
}

// follow builds the orders of a timetable, which need not be feasible.
func (n *network) follow(t expert.Timetable) {
	for b := n.newBuilder(); len(b.ready) > 0; {
		first := 0
		for i, v := range b.ready {
			if t.Starts[v] < t.Starts[b.ready[first]] {
				first = i
			}
		}
		b.place(first, t.Modes[b.ready[first]])
	}
}

// dispatch builds a schedule in which an activity goes first if it can start early and has much work after it, in the mode that ends first.
func (n *network) dispatch(remaining []int64) {
	urgency, thrift := 0.02+0.1*n.Rand.Float64(), 1+2*n.Rand.Float64()
	for b := n.newBuilder(); len(b.ready) > 0; {
		first, firstMode, least := 0, int32(0), math.Inf(1)
		for i, v := range b.ready {
			mode, start := b.quickest(v, thrift)
			work := float64(remaining[v]) * (0.8 + 0.4*n.Rand.Float64())
			if a := &n.Activities[v]; a.Release == a.Deadline {
				work, start = 0, max(start, a.Release)-remaining[v]
			}
			if key := float64(start) - urgency*work; key < least {
				first, firstMode, least = i, mode, key
			}
		}
		b.place(first, firstMode)
	}
}

// quickest returns the mode of an activity that ends first, where its duration counts so many times, and its start.
func (b *builder) quickest(v int32, thrift float64) (mode int32, start int64) {
	ready, least := b.headApart(v, none), math.Inf(1)
	for k := range b.Activities[v].Modes {
		own, duration := ready, int64(0)
		for _, u := range b.Activities[v].Modes[k].Uses {
			if last := b.lasts[u.Supply]; last != none {
				own = max(own, b.heads[b.slots[last].owner]+b.slots[last].duration)
			}
			duration = max(duration, u.Duration)
		}
		if end := float64(own) + thrift*float64(duration); end < least {
			mode, start, least = int32(k), own, end
		}
	}
	b.Ticks += int64(2 + len(b.Activities[v].Modes))
	return mode, start
}
