package distinct

import "math/bits"

// An occupancy is a set of values that finds the next one outside it in a few
// steps, however long the run. The zero value is empty.
type occupancy struct {
	words map[int64]uint64
	// full has the numbers of the words that lack no value.
	full *occupancy
}

func (o *occupancy) add(v int64) {
	if o.words == nil {
		o.words, o.full = map[int64]uint64{}, new(occupancy)
	}
	word := o.words[v>>6] | 1<<(v&63)
	if o.words[v>>6] = word; ^word == 0 {
		o.full.add(v >> 6)
	}
}

func (o *occupancy) remove(v int64) {
	word := o.words[v>>6]
	if ^word == 0 {
		o.full.remove(v >> 6)
	}
	if word &^= 1 << (v & 63); word == 0 {
		delete(o.words, v>>6)
	} else {
		o.words[v>>6] = word
	}
}

// nextFree returns the least value from v on that is not in the set.
func (o *occupancy) nextFree(v int64) int64 {
	if free := ^o.words[v>>6] >> (v & 63); free != 0 {
		return v + int64(bits.TrailingZeros64(free))
	}
	return o.nextFree(o.full.nextFree(v>>6+1) << 6)
}
