// Package sorted keeps operands in order of a bound from one run of a
// propagator to the next.
package sorted

import (
	"cmp"
	"slices"
)

// An Entry is the index of an operand and the value that it is ordered by.
type Entry struct {
	Value int64
	Index int32
}

// New returns entries for n operands.
func New(n int) []Entry {
	entries := make([]Entry, n)
	for i := range entries {
		entries[i].Index = int32(i)
	}
	return entries
}

// Restore sorts by rising value, in linear time if few values have moved.
func Restore(entries []Entry) {
	budget := 8 * len(entries)
	for i, e := range entries {
		for ; i > 0 && entries[i-1].Value > e.Value; i-- {
			entries[i] = entries[i-1]
			budget--
		}
		entries[i] = e
		if budget < 0 {
			slices.SortFunc(entries, func(a, b Entry) int { return cmp.Compare(a.Value, b.Value) })
			return
		}
	}
}
