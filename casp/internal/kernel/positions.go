package kernel

import (
	"math/bits"
	"slices"
)

// A positionSet has a bit for each trail entry. It is empty between uses.
type positionSet []uint64

func (p positionSet) has(pos int32) bool { return p[pos>>6]>>(pos&63)&1 != 0 }

func (p positionSet) add(pos int32) { p[pos>>6] |= 1 << (pos & 63) }

// takeLast removes the last member, which is at most from.
func (p positionSet) takeLast(from int32) int32 {
	word := from >> 6
	for p[word] == 0 {
		word--
	}
	bit := bits.Len64(p[word]) - 1
	p[word] &^= 1 << bit
	return word<<6 | int32(bit)
}

// sort sorts different positions, which are at most last.
func (p positionSet) sort(positions []int32, last int32) {
	// wordsEach is how many words can be read in the time that comparing takes for each.
	const wordsEach = 32
	if int(last>>6) > wordsEach*len(positions) {
		slices.Sort(positions)
		return
	}
	for _, pos := range positions {
		p.add(pos)
	}
	for i := len(positions) - 1; i >= 0; i-- {
		last = p.takeLast(last)
		positions[i] = last
	}
}
