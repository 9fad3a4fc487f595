package cut

import (
	"slices"

	"github.com/clingcon-go/clingcon-go/internal/proof"
)

// A Network is a graph in which the arcs that are taken lead from node 0 to each
// node that is visited.
type Network struct {
	// Visits has for each node an affine that is 0 or 1.
	Visits []Affine
	Arcs   []Arc
	// Line is that of its constraint in the proof.
	Line proof.ID
	// turn lets each search for cuts go on where the last ran out of work.
	turn int
}

// A residual is the point on a network, as room for flow. Arcs come in pairs,
// the second for sending back what the first has carried.
type residual struct {
	heads          []int32
	capacity, room []float64
	// leaving has the arcs from each node, and via the one by which a search left it towards the sink.
	leaving [][]int32
	via     []int32
	found   []int32
}

const unreached = -1

// Entries looks for sets of nodes that are entered less than one of them is
// visited (Wong, "A Dual Ascent Approach for Steiner Tree Problems on a Directed
// Graph", 1984). Each is the smallest side of a minimum cut. It stops after about so much work.
func (s *Separator) Entries(n *Network, work int64) {
	const leastViolation = 0.02
	r := residual{leaving: make([][]int32, len(n.Visits)), via: slices.Repeat([]int32{unreached}, len(n.Visits))}
	for _, a := range n.Arcs {
		if value := a.Taken.At(s.x); value > near {
			arc := int32(len(r.heads))
			r.heads, r.capacity = append(r.heads, a.Head, a.Tail), append(r.capacity, value, 0)
			r.leaving[a.Tail], r.leaving[a.Head] = append(r.leaving[a.Tail], arc), append(r.leaving[a.Head], arc+1)
		}
	}
	s.Work += 4 * int64(len(n.Arcs))
	covered, end := make([]bool, len(n.Visits)), s.Work+work
	for i := 0; i < len(n.Visits) && s.Work < end; i++ {
		n.turn++
		sink := int32(n.turn % len(n.Visits))
		if missing := n.Visits[sink].At(s.x) - leastViolation; sink == 0 || covered[sink] || missing <= 0 || s.sends(&r, sink, missing) {
			continue
		}
		s.sum.Reset()
		s.sum.Add(1, n.Visits[sink])
		for _, a := range n.Arcs {
			if r.via[a.Head] != unreached && r.via[a.Tail] == unreached {
				s.sum.Add(-1, a.Taken)
			}
		}
		s.Work += 2 * int64(len(n.Arcs))
		s.offerSum("entry", 0, By(n.Line))
		for _, node := range r.found {
			covered[node] = true
		}
	}
}

// sends reports whether so much can flow from node 0 to a sink. If not, r.found has the sink's side of a cut.
func (s *Separator) sends(r *residual, sink int32, amount float64) bool {
	r.room = append(r.room[:0], r.capacity...)
	for amount > 0 {
		for _, node := range r.found {
			r.via[node] = unreached
		}
		r.via[sink], r.found = 0, append(r.found[:0], sink)
		for i := 0; i < len(r.found) && r.via[0] == unreached; i++ {
			for _, back := range r.leaving[r.found[i]] {
				if tail := r.heads[back]; r.via[tail] == unreached && r.room[back^1] > near {
					r.via[tail], r.found = back^1, append(r.found, tail)
				}
			}
			s.Work += 4 * int64(len(r.leaving[r.found[i]]))
		}
		if r.via[0] == unreached {
			return false
		}
		sent := amount
		for node := int32(0); node != sink; node = r.heads[r.via[node]] {
			sent = min(sent, r.room[r.via[node]])
		}
		for node := int32(0); node != sink; node = r.heads[r.via[node]] {
			r.room[r.via[node]] -= sent
			r.room[r.via[node]^1] += sent
		}
		amount -= sent
	}
	return true
}
