package stable

import "iter"

// A relation has a list of numbers for each number below some count, in two
// pointer-free slices.
type relation struct{ starts, items []int32 }

// newRelation runs through pairs twice: to count them, and to store them.
func newRelation(count int, pairs iter.Seq2[int32, int32]) relation {
	starts := make([]int32, count+2)
	for from := range pairs {
		starts[from+2]++
	}
	for i := 2; i < len(starts); i++ {
		starts[i] += starts[i-1]
	}
	items := make([]int32, starts[count+1])
	for from, to := range pairs {
		items[starts[from+1]] = to
		starts[from+1]++
	}
	return relation{starts, items}
}

func (r relation) of(from int32) []int32 { return r.items[r.starts[from]:r.starts[from+1]] }
