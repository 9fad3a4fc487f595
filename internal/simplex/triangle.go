package simplex

import (
	"math"
	"math/bits"
)

// A link is an entry of a triangle, with the rank of its index.
type link struct {
	index, rank int32
	value       float64
}

// vacant is in the order of a triangle where a pivot has moved to the end.
const vacant = -1

// A triangle is a matrix that is triangular in the order of its pivots. It is
// stored both ways, without its diagonal, so that every solve skips zeros.
type triangle struct {
	columns, rows [][]link
	// inverse has the reciprocals of the diagonal.
	inverse []float64
	// order has the pivots, and rank the place of each in it.
	order, rank []int32
	// busyColumns and busyRows list the pivots whose column or row had entries when it was completed.
	busyColumns, busyRows []int32
	// waiting has a bit for each rank that a solve has yet to visit.
	waiting []uint64
	work    int64
}

func (t *triangle) reset(size int) {
	t.columns, t.rows = emptied(t.columns, size), emptied(t.rows, size)
	t.inverse, t.rank, t.order = zeroed(t.inverse, size), zeroed(t.rank, size), t.order[:0]
	t.waiting = zeroed(t.waiting, (size+mostUpdates)/64+1)
}

// place makes p the last pivot.
func (t *triangle) place(p int32, diagonal float64) {
	t.rank[p], t.inverse[p], t.order = int32(len(t.order)), 1/diagonal, append(t.order, p)
}

// complete fills in the ranks and the rows, once all pivots are placed. It
// returns the number of entries.
func (t *triangle) complete() (entries int) {
	for p, column := range t.columns {
		for k := range column {
			e := &column[k]
			e.rank = t.rank[e.index]
			t.rows[e.index] = append(t.rows[e.index], link{int32(p), t.rank[p], e.value})
		}
		entries += len(column)
	}
	t.busyColumns, t.busyRows = t.busyColumns[:0], t.busyRows[:0]
	for k, p := range t.order {
		if len(t.columns[p]) > 0 {
			t.busyColumns = append(t.busyColumns, p)
		}
		if p = t.order[len(t.order)-1-k]; len(t.rows[p]) > 0 {
			t.busyRows = append(t.busyRows, p)
		}
	}
	return entries
}

// solveUnit is [triangle.solve] for a lower triangle with a diagonal of ones, most
// of which is usually empty.
func (t *triangle) solveUnit(v *vector, transposed, sparse bool) {
	lists, busy := t.columns, t.busyColumns
	if transposed {
		lists, busy = t.rows, t.busyRows
	}
	if sparse && len(busy) > 8*len(v.support)+len(t.order)/64 {
		t.solve(v, lists, !transposed, true)
		return
	}
	work := 2 * len(busy)
	for _, p := range busy {
		if x := v.values[p]; math.Abs(x) > negligible {
			for _, e := range lists[p] {
				v.add(e.index, -x*e.value)
			}
			work += 6 + 2*len(lists[p])
		}
	}
	t.work += int64(work)
}

// solve substitutes through lists, which are the columns or the rows, by rising
// or by falling rank. A sparse solve visits only the pivots that it reaches.
func (t *triangle) solve(v *vector, lists [][]link, rising, sparse bool) {
	if !sparse {
		t.sweep(v, lists, rising)
		return
	}
	waiting, values := t.waiting[:len(t.order)/64+1], v.values
	for _, i := range v.support {
		waiting[t.rank[i]>>6] |= 1 << (t.rank[i] & 63)
	}
	support, work := v.support[:0], len(waiting)/2
	word, step := 0, 1
	if !rising {
		word, step = len(waiting)-1, -1
	}
	for ; ; word += step {
		if word = skipEmpty(waiting, word, step); uint(word) >= uint(len(waiting)) {
			break
		}
		for waiting[word] != 0 {
			bit := bits.Len64(waiting[word]) - 1
			if rising {
				bit = bits.TrailingZeros64(waiting[word])
			}
			waiting[word] &^= 1 << (bit & 63)
			p := t.order[word<<6|bit]
			x := values[p] * t.inverse[p]
			if math.Abs(x) <= negligible {
				values[p] = 0
				continue
			}
			values[p], support = x, append(support, p)
			for _, e := range lists[p] {
				values[e.index] -= x * e.value
				waiting[e.rank>>6] |= 1 << (e.rank & 63)
			}
			work += 8 + 2*len(lists[p])
		}
	}
	v.support, t.work = support, t.work+int64(work)
}

// skipEmpty is apart so that its loop stays in registers.
//
//go:noinline
func skipEmpty(words []uint64, k, step int) int {
	for uint(k) < uint(len(words)) && words[k] == 0 {
		k += step
	}
	return k
}

func (t *triangle) sweep(v *vector, lists [][]link, rising bool) {
	values, order, support, work := v.values, t.order, v.support[:0], 2*len(t.order)
	k, step := 0, 1
	if !rising {
		k, step = len(order)-1, -1
	}
	for ; uint(k) < uint(len(order)); k += step {
		p := order[k]
		if p == vacant || values[p] == 0 {
			continue
		}
		x := values[p] * t.inverse[p]
		if math.Abs(x) <= negligible {
			values[p] = 0
			continue
		}
		values[p], support = x, append(support, p)
		for _, e := range lists[p] {
			values[e.index] -= x * e.value
		}
		work += 6 + len(lists[p])
	}
	v.support, t.work = support, t.work+int64(work)
}

// detach takes the entries of pivot p, which are in own, out of the lists that cross them.
func (t *triangle) detach(p int32, own []link, crossing [][]link) {
	for _, e := range own {
		list := crossing[e.index]
		k := len(list) - 1
		for list[k].index != p {
			k--
		}
		list[k] = list[len(list)-1]
		crossing[e.index] = list[:len(list)-1]
		t.work += int64(4 + len(list) - k)
	}
}

// attach undoes detach.
func (t *triangle) attach(p int32, own []link, crossing [][]link) {
	for _, e := range own {
		crossing[e.index] = append(crossing[e.index], link{p, t.rank[p], e.value})
	}
	t.work += 4 * int64(len(own))
}
