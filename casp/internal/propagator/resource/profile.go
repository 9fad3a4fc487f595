package resource

import (
	"math"
	"slices"
)

// A part is what a task uses whichever start it takes: height units from the
// time from up to, but not at, the time to. The zero value is nothing.
type part struct{ from, to, height int64 }

// A segment lasts until the next one. The same parts cover all of it.
type segment struct {
	from, height int64
	// borders counts the parts that begin or end where it begins.
	borders int32
}

// A profile is a sum of parts, between two empty segments that never go.
type profile []segment

func newProfile() profile {
	return profile{{from: math.MinInt64, borders: 1}, {from: math.MaxInt64, borders: 1}}
}

// at returns the index of the segment that holds a time.
func (p profile) at(time int64) int {
	lo, hi := 0, len(p)-1
	for hi-lo > 1 {
		if mid := int(uint(lo+hi) >> 1); p[mid].from <= time {
			lo = mid
		} else {
			hi = mid
		}
	}
	return lo
}

// highest returns the greatest height under a part, and a time that has it.
func (p profile) highest(q part) (height, time int64) {
	best := p.at(q.from)
	for i := best + 1; p[i].from < q.to; i++ {
		if p[i].height > p[best].height {
			best = i
		}
	}
	from, to := max(p[best].from, q.from), min(p[best+1].from, q.to)
	return p[best].height, from + (to-from-1)/2
}

// replace takes away the part old and adds the part next.
func (p *profile) replace(old, next part) {
	if next.height > 0 {
		first := p.addBorder(next.from)
		for i, end := first, p.addBorder(next.to); i < end; i++ {
			(*p)[i].height += next.height
		}
	}
	if old.height > 0 {
		first := p.at(old.from)
		end := first
		for ; (*p)[end].from < old.to; end++ {
			(*p)[end].height -= old.height
		}
		p.dropBorder(end)
		p.dropBorder(first)
	}
}

func (p *profile) addBorder(time int64) int {
	i := p.at(time)
	if (*p)[i].from != time {
		*p = slices.Insert(*p, i+1, segment{from: time, height: (*p)[i].height})
		i++
	}
	(*p)[i].borders++
	return i
}

func (p *profile) dropBorder(i int) {
	if (*p)[i].borders--; (*p)[i].borders == 0 {
		*p = append((*p)[:i], (*p)[i+1:]...)
	}
}

// blocks reports whether segment i is higher than room, outside the part own.
func (p profile) blocks(i int, room int64, own part) bool {
	return p[i].height > room && (p[i].from < own.from || p[i].from >= own.to)
}

// lastBlock returns the first and the last time of the latest segment that
// blocks any of the times lo..hi.
func (p profile) lastBlock(lo, hi, room int64, own part) (first, last int64, ok bool) {
	for i := p.at(hi); i > 0 && p[i+1].from > lo; i-- {
		if p.blocks(i, room, own) {
			return p[i].from, p[i+1].from - 1, true
		}
	}
	return 0, 0, false
}

// firstBlock is [profile.lastBlock] for the earliest such segment.
func (p profile) firstBlock(lo, hi, room int64, own part) (first, last int64, ok bool) {
	for i := p.at(lo); p[i].from <= hi; i++ {
		if p.blocks(i, room, own) {
			return p[i].from, p[i+1].from - 1, true
		}
	}
	return 0, 0, false
}
