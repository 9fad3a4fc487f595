package roster

import (
	"math"
	"slices"

	"github.com/clingcon-go/clingcon-go/casp/internal/structure"
)

// A row finds the cheapest way to fill its cells. Its widest tally is followed exactly, by dynamic programming. The
// others have prices there, and are then kept within their limits by a narrow beam along the cheapest paths.
type row struct {
	*structure.Row
	*diagram
	// options has those of all cells, and firstOption the first of each.
	options     []option
	firstOption []int32
	// gauges has the tallies, the widest first.
	gauges []gauge
	// bands has, for each node, the values of that one from which the row can be completed.
	bands []band
	// chosen has an option for each cell, or is nil. They cost so much within the row.
	chosen []int32
	cost   int64
}

type option struct {
	cost int64
	// columns and tallies have what it adds to each, and main that to the widest tally.
	columns, tallies []addend
	main             int32
}

type addend struct{ to, amount int32 }

type gauge struct {
	costs []int64
	// least and most are its first and last values that are allowed.
	least, most int32
	// rests has the least and the most that is still added after each node.
	rests [][2]int32
	price float64
}

// A band has its costs in a table, from an offset on.
type band struct{ lo, hi, offset int32 }

var infinite = float32(math.Inf(1))

// prepare works out the bands, and returns the size of their table.
func (r *row) prepare() (size int) {
	nodes := r.start() + 1
	for k := range r.gauges {
		g := &r.gauges[k]
		isAllowed := func(cost int64) bool { return cost < structure.Forbidden }
		g.least, g.most = int32(slices.IndexFunc(g.costs, isAllowed)), int32(len(g.costs)-1)
		for g.most > 0 && !isAllowed(g.costs[g.most]) {
			g.most--
		}
		g.rests = make([][2]int32, nodes)
		for node := int32(1); node < nodes; node++ {
			rest := [2]int32{math.MaxInt32, 0}
			for _, a := range r.leaving(node) {
				added := r.options[a.option].adds(k)
				rest = [2]int32{min(rest[0], added+g.rests[a.to][0]), max(rest[1], added+g.rests[a.to][1])}
			}
			g.rests[node] = rest
		}
	}
	g := &r.gauges[0]
	r.bands = slices.Repeat([]band{{lo: math.MaxInt32, hi: -1}}, int(nodes))
	r.bands[r.start()] = band{}
	for node := r.start(); node >= 0; node-- {
		b := &r.bands[node]
		b.lo, b.hi, b.offset = max(b.lo, g.least-g.rests[node][1]), min(b.hi, g.most-g.rests[node][0]), int32(size)
		if b.lo > b.hi {
			b.lo, b.hi = 0, -1
			continue
		}
		size += int(b.hi - b.lo + 1)
		for _, a := range r.leaving(node) {
			next, added := &r.bands[a.to], r.options[a.option].main
			next.lo, next.hi = min(next.lo, b.lo+added), max(next.hi, b.hi+added)
		}
	}
	return size
}

func (o *option) adds(tally int) int32 {
	for _, a := range o.tallies {
		if int(a.to) == tally {
			return a.amount
		}
	}
	return 0
}

// A solver is the scratch space for solving rows.
type solver struct {
	// prices has that of each option, and charged the same with those of the tallies.
	prices, charged []float32
	table           []float32
	labels          []label
	// counts has the tallies of each label.
	counts     []int32
	candidates []label
	path       []int32
	ticks      int64
}

// A label is a path from the start. Its estimate is what it has cost, and the least that the rest does.
type label struct {
	node, parent, option int32
	cost, estimate       float32
}

// fill puts into the table the least cost from each node and value of the widest tally.
func (s *solver) fill(r *row) {
	s.charged = append(s.charged[:0], s.prices...)
	for i := range r.options {
		for _, a := range r.options[i].tallies {
			s.charged[i] += float32(r.gauges[a.to].price * float64(a.amount))
		}
	}
	work := 0
	for node, b := range r.bands {
		own := s.table[b.offset : b.offset+b.hi-b.lo+1]
		for i := range own {
			if own[i] = infinite; node == 0 && r.gauges[0].costs[int(b.lo)+i] < structure.Forbidden {
				own[i] = float32(r.gauges[0].costs[int(b.lo)+i])
			}
		}
		for _, a := range r.leaving(int32(node)) {
			next, added, price := &r.bands[a.to], r.options[a.option].main, s.charged[a.option]
			lo, hi := max(b.lo, next.lo-added), min(b.hi, next.hi-added)
			if work += 6; lo > hi {
				continue
			}
			into := own[lo-b.lo : hi-b.lo+1]
			for i, rest := range s.table[next.offset+lo+added-next.lo:][:len(into)] {
				// Costs are never NaN, which spares the care that min takes.
				if rest += price; rest < into[i] {
					into[i] = rest
				}
			}
			work += len(into)
		}
	}
	s.ticks += int64(work/8 + len(r.options))
}

func (s *solver) rest(r *row, node, main int32) float32 {
	if b := &r.bands[node]; main >= b.lo && main <= b.hi {
		return s.table[b.offset+main-b.lo]
	}
	return infinite
}

// reprice follows the cheapest path, and moves the price of each other tally towards keeping it. It reports whether that path is the best of all.
func (s *solver) reprice(r *row, step float64) (isBest bool) {
	s.counts, s.path = append(s.counts[:0], make([]int32, len(r.gauges))...), s.path[:0]
	for node := r.start(); node > 0; {
		best, least := arc{}, infinite
		for _, a := range r.leaving(node) {
			if cost := s.charged[a.option] + s.rest(r, a.to, s.counts[0]+r.options[a.option].main); cost < least {
				best, least = a, cost
			}
		}
		if least == infinite {
			return false
		}
		for _, a := range r.options[best.option].tallies {
			s.counts[a.to] += a.amount
		}
		node, s.path = best.to, append(s.path, best.option)
	}
	isBest = true
	for k := 1; k < len(r.gauges); k++ {
		g, count := &r.gauges[k], s.counts[k]
		switch {
		case count > g.most:
			g.price, isBest = g.price+step+max(g.price, 0)/8, false
		case count < g.least:
			g.price, isBest = g.price-step+min(g.price, 0)/8, false
		case g.price > 0 && count < g.most:
			g.price, isBest = max(0, g.price*7/8-step), false
		case g.price < 0 && count > g.least:
			g.price, isBest = min(0, g.price*7/8+step), false
		default:
			isBest = isBest && g.costs[count] == slices.Min(g.costs)
		}
	}
	s.ticks += 3 * int64(len(s.path))
	return isBest
}

// solve returns cheap options for a row by the present prices, or nil. They are valid until the next call.
func (s *solver) solve(r *row, width int, step float64) []int32 {
	s.fill(r)
	if s.reprice(r, step) {
		return s.path
	}
	s.labels, s.counts = append(s.labels[:0], label{node: r.start()}), append(s.counts[:0], make([]int32, len(r.gauges))...)
	first := 0
	for range r.Cells {
		s.candidates = s.candidates[:0]
		for i := first; i < len(s.labels); i++ {
			s.expand(r, int32(i))
		}
		first = len(s.labels)
		s.keep(r, width)
	}
	best, least := -1, math.Inf(1)
	for i := first; i < len(s.labels); i++ {
		cost := float64(s.labels[i].cost)
		for k, count := range s.countsOf(r, int32(i)) {
			cost += float64(r.gauges[k].costs[count])
		}
		for at := int32(i); at > 0; at = s.labels[at].parent {
			cost += float64(s.prices[s.labels[at].option] - s.charged[s.labels[at].option])
		}
		if cost < min(least, structure.Forbidden/2) {
			best, least = i, cost
		}
	}
	if best < 0 {
		return nil
	}
	s.path = s.path[:0]
	for at := int32(best); at > 0; at = s.labels[at].parent {
		s.path = append(s.path, s.labels[at].option)
	}
	slices.Reverse(s.path)
	return s.path
}

func (s *solver) countsOf(r *row, label int32) []int32 {
	return s.counts[int(label)*len(r.gauges):][:len(r.gauges)]
}

func (s *solver) expand(r *row, parent int32) {
	from, main := s.labels[parent], s.countsOf(r, parent)[0]
	for _, a := range r.leaving(from.node) {
		cost := from.cost + s.charged[a.option]
		if estimate := cost + s.rest(r, a.to, main+r.options[a.option].main); estimate < infinite {
			s.candidates = append(s.candidates, label{a.to, parent, a.option, cost, estimate})
		}
	}
	s.ticks += int64(1 + len(r.leaving(from.node)))
}

// keep makes labels of the best candidates that differ, and whose tallies can still be met.
func (s *solver) keep(r *row, width int) {
	slices.SortFunc(s.candidates, func(a, b label) int {
		if a.estimate < b.estimate {
			return -1
		}
		return 1
	})
	s.ticks += 3 * int64(len(s.candidates))
	first := len(s.labels)
	for _, c := range s.candidates {
		own := int32(len(s.labels))
		s.counts = append(s.counts, s.countsOf(r, c.parent)...)
		counts := s.countsOf(r, own)
		for _, a := range r.options[c.option].tallies {
			counts[a.to] += a.amount
		}
		isKept := true
		for k := 1; k < len(counts) && isKept; k++ {
			g := &r.gauges[k]
			isKept = counts[k]+g.rests[c.node][0] <= g.most && counts[k]+g.rests[c.node][1] >= g.least
		}
		for other := int32(first); other < own && isKept; other++ {
			isKept = s.labels[other].node != c.node || !slices.Equal(s.countsOf(r, other), counts)
		}
		if s.ticks += int64(2 + len(counts)/2 + (int(own)-first)/8); !isKept {
			s.counts = s.counts[:len(s.counts)-len(counts)]
		} else if s.labels = append(s.labels, c); len(s.labels)-first == width {
			return
		}
	}
}
