package mzntest

import (
	"slices"

	"github.com/clingcon-go/clingcon-go/internal/exact"
)

// globals are each defined in the file named after the predicate.
var globals = []operator{
	predicate("iiii", "all_different([#, #, #, #])", func(v []int64) bool { return distinctValues(v) == len(v) }),
	predicate("sss", "all_different([#, #, #])", func(v []int64) bool { return distinctValues(v) == len(v) }),
	predicate("iiii", "alldifferent_except_0([#, #, #, #])", func(v []int64) bool {
		v = slices.DeleteFunc(v, func(x int64) bool { return x == 0 })
		return distinctValues(v) == len(v)
	}),
	predicate("iii", "all_equal([#, #, #])", func(v []int64) bool { return distinctValues(v) == 1 }),
	predicate("iii", "increasing([#, #, #])", slices.IsSorted[[]int64]),
	predicate("iiii", "lex_less([#, #], [#, #])", func(v []int64) bool { return slices.Compare(v[:2], v[2:]) < 0 }),
	predicate("iiii", "member([#, #, #], #)", func(v []int64) bool { return slices.Contains(v[:3], v[3]) }),
	predicate("iiiii", "count_eq([#, #, #], #, #)", func(v []int64) bool { return count(v[:3], v[3]) == v[4] }),
	predicate("iiii", "global_cardinality([#, #, #], [1, 2], [#, 1])", func(v []int64) bool {
		return count(v[:3], 1) == v[3] && count(v[:3], 2) == 1
	}),
	predicate("iii", "table([#, #, #], [| 0, 1, 1 | 1, 1, 1 | 2, 0, -1 | 1, 2, 0 | 0, 0, 0 | 2, 2, 1 | 1, 0, 9 |])", func(v []int64) bool {
		return slices.Contains([]string{"0,1,1", "1,1,1", "2,0,-1", "1,2,0", "0,0,0", "2,2,1", "1,0,9"}, list(v))
	}),
	predicate("bbb", "regular([1 + #, 1 + #, 1 + #], 2, 2, [| 1, 2 | 1, 0 |], 1, {1, 2})", func(v []int64) bool {
		return v[0]&v[1]|v[1]&v[2] == 0
	}),
	predicate("iii", "circuit(array1d(0..2, [#, #, #]))", func(v []int64) bool { return list(v) == "1,2,0" || list(v) == "2,0,1" }),
	predicate("iii", "subcircuit(array1d(0..2, [#, #, #]))", func(v []int64) bool {
		return distinctValues(v) == 3 && slices.Min(v) == 0 && slices.Max(v) == 2
	}),
	predicate("iiii", "inverse([#, #], array1d(0..1, [#, #]))", func(v []int64) bool { return list(v) == "0,1,1,2" || list(v) == "1,0,2,1" }),
	predicate("iiii", "disjunctive([#, #, #], [2, 1, abs(#)])", func(v []int64) bool {
		return fits(v[:3], []int64{2, 1, exact.Abs(v[3])}, []int64{1, 1, 1}, 1)
	}),
	predicate("iiibbb", "cumulative([#, #, #], [2, 1 + #, 3], [1, 2, 2 * #], 2 + #)", func(v []int64) bool {
		return fits(v[:3], []int64{2, 1 + v[3], 3}, []int64{1, 2, 2 * v[4]}, 2+v[5])
	}),
	predicate("ooib", "cumulative([#, #, #], [2, 1, 2], [1, 2, 1], 2 + #)", func(v []int64) bool {
		return fits(v[:3], []int64{2, 1, 2}, []int64{truth(v[0] != absent), 2 * truth(v[1] != absent), 1}, 2+v[3])
	}),
	predicate("iiiib", "diffn([#, #], [#, #], [2, 1], [1, 1 + #])", func(v []int64) bool {
		return v[0]+2 <= v[1] || v[1]+1 <= v[0] || v[2]+1 <= v[3] || v[3]+1+v[4] <= v[2]
	}),
}

func distinctValues(v []int64) int { return len(slices.Compact(slices.Sorted(slices.Values(v)))) }

func count(v []int64, wanted int64) (n int64) {
	for _, x := range v {
		n += truth(x == wanted)
	}
	return n
}

func fits(starts, durations, demands []int64, capacity int64) bool {
	for _, time := range starts {
		var used int64
		for i, start := range starts {
			used += demands[i] * truth(start <= time && time < start+durations[i])
		}
		if used > capacity {
			return false
		}
	}
	return true
}
