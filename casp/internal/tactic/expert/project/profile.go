package project

import (
	"math"
	"math/bits"
	"slices"

	"github.com/clingcon-go/clingcon-go/casp/internal/structure"
)

// A packing gives each supply a field within some words, under a guard bit. One subtraction then tests several supplies.
type packing struct {
	words, shifts []int
	// full has the capacities with their guards, and guards those alone.
	full, guards []uint64
}

func newPacking(supplies []structure.Supply) packing {
	var p packing
	used := 64
	for _, s := range supplies {
		width := bits.Len64(uint64(s.Capacity))
		if used+width+1 > 64 {
			p.full, p.guards, used = append(p.full, 0), append(p.guards, 0), 0
		}
		word := len(p.full) - 1
		p.words, p.shifts = append(p.words, word), append(p.shifts, used)
		p.guards[word] |= 1 << (used + width)
		p.full[word] |= 1<<(used+width) | uint64(s.Capacity)<<used
		used += width + 1
	}
	return p
}

// A need is what a mode takes from one word, for a time.
type need struct {
	word     int
	amount   uint64
	duration int64
}

func (p *packing) needs(m *structure.Mode, supplies []structure.Supply) (needs []need) {
	for _, u := range m.Uses {
		at := slices.IndexFunc(needs, func(n need) bool { return n.word == p.words[u.Supply] && n.duration == u.Duration })
		if at < 0 {
			at, needs = len(needs), append(needs, need{word: p.words[u.Supply], duration: u.Duration})
		}
		needs[at].amount |= uint64(min(u.Demand, supplies[u.Supply].Capacity)) << p.shifts[u.Supply]
	}
	return needs
}

// A profile is what is left of one word over time, in steps that each last until the next.
type profile struct {
	times  []int64
	left   []uint64
	guards uint64
}

func (p *profile) reset(full, guards uint64) {
	p.times, p.left, p.guards = append(p.times[:0], math.MinInt64, math.MaxInt64), append(p.left[:0], full, full), guards
}

// step returns the index of the one that has a time.
func (p *profile) step(time int64) int {
	lo, hi := 0, len(p.times)-1
	for hi-lo > 1 {
		if mid := int(uint(lo+hi) >> 1); p.times[mid] <= time {
			lo = mid
		} else {
			hi = mid
		}
	}
	return lo
}

// fit returns the first time from some start at which a need fits, the index of its step, and the steps that it has looked at.
func (p *profile) fit(n *need, start int64) (time int64, at, seen int) {
	first := p.step(start)
	at = first
	i := first
	for ; p.times[i] < start+n.duration; i++ {
		if (p.left[i]-n.amount)&p.guards != p.guards {
			start, at = p.times[i+1], i+1
		}
	}
	return start, at, i - first
}

// take books a need from a time, which lies in the step with an index.
func (p *profile) take(n *need, start int64, at int) {
	if p.times[at] < start {
		at++
		p.split(at, start)
	}
	for end := start + n.duration; p.times[at] < end; at++ {
		if p.times[at+1] > end {
			p.split(at+1, end)
		}
		p.left[at] -= n.amount
	}
}

func (p *profile) split(at int, time int64) {
	p.times, p.left = append(p.times, 0), append(p.left, 0)
	copy(p.times[at+1:], p.times[at:])
	copy(p.left[at:], p.left[at-1:])
	p.times[at] = time
}
