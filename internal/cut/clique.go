package cut

import (
	"cmp"
	"math/bits"
	"slices"

	"github.com/clingcon-go/clingcon-go/internal/proof"
)

// Conflicts is a graph of the literals that exclude one another, kept as cliques.
type Conflicts struct {
	cliques [][]Literal
	// rows has the one that each clique comes from, if there is a proof.
	rows      []*proof.Lazy
	cliquesOf [][]int32
	// seen has, for each literal, the stamp of the latest search that reached it.
	seen  []int32
	stamp int32
	items []item
}

// NewConflicts returns a graph without edges.
func NewConflicts(columns int) *Conflicts {
	return &Conflicts{cliquesOf: make([][]int32, 2*columns), seen: make([]int32, 2*columns)}
}

// Add records that at most one of the literals, which all differ, is true. It keeps the slice.
func (g *Conflicts) Add(clique []Literal) {
	for _, l := range clique {
		g.cliquesOf[l] = append(g.cliquesOf[l], int32(len(g.cliques)))
	}
	g.cliques = append(g.cliques, clique)
}

// AddRow records the heaviest binary terms of a row, of which no two fit together,
// and a few lighter ones with those that they don't fit with.
func (g *Conflicts) AddRow(box *Box, r *Row) {
	const mostLighter = 8
	for _, sign := range r.signs() {
		items, capacity := box.items(r, sign, g.items[:0])
		g.items = items
		slices.SortStableFunc(items, func(a, b item) int { return cmp.Compare(b.weight, a.weight) })
		size := 1
		for size < len(items) && items[size-1].weight+items[size].weight > capacity {
			size++
		}
		if size == 1 {
			continue
		}
		clique := make([]Literal, size)
		for i := range clique {
			clique[i] = items[i].literal
		}
		g.Add(clique)
		for _, it := range items[size:min(len(items), size+mostLighter)] {
			for size > 0 && items[size-1].weight+it.weight <= capacity {
				size--
			}
			if size > 0 {
				g.Add(append(slices.Clone(clique[:size]), it.literal))
			}
		}
		for r.Proof != nil && len(g.rows) < len(g.cliques) {
			g.rows = append(g.rows, r.Proof)
		}
	}
}

// Neighbours returns a test for the literals that conflict with l. It holds until the next search of g.
func (g *Conflicts) Neighbours(l Literal) func(Literal) bool {
	g.mark(l)
	return func(other Literal) bool { return g.seen[other] == g.stamp }
}

// mark stamps the cliques of a literal, and returns the work.
func (g *Conflicts) mark(l Literal) (work int64) {
	g.stamp++
	for _, c := range g.cliquesOf[l] {
		for _, other := range g.cliques[c] {
			g.seen[other] = g.stamp
		}
		work += 2 + int64(len(g.cliques[c]))
	}
	return work
}

// A bitset is a set of small numbers.
type bitset []uint64

func newBitsets(count, size int) []bitset {
	words := size/64 + 1
	sets, all := make([]bitset, count), make([]uint64, count*words)
	for i := range sets {
		sets[i] = all[i*words : (i+1)*words]
	}
	return sets
}

func (b bitset) has(i int) bool { return b[i>>6]>>(i&63)&1 == 1 }
func (b bitset) flip(i int)     { b[i>>6] ^= 1 << (i & 63) }
func (b bitset) set(i int)      { b[i>>6] |= 1 << (i & 63) }

func (b bitset) all(yield func(int) bool) {
	for k, word := range b {
		for ; word != 0; word &= word - 1 {
			if !yield(k<<6 | bits.TrailingZeros64(word)) {
				return
			}
		}
	}
}

// first returns the least member, or -1.
func (b bitset) first() int {
	for i := range b.all {
		return i
	}
	return -1
}

// Cliques grows a clique greedily from each fractional literal, and extends those
// that the point violates by literals that are 0 there.
func (s *Separator) Cliques(g *Conflicts, work int64) {
	const mostNodes, leastViolation = 2000, 0.02
	end := s.Work + work
	var nodes []item
	for j := range int32(len(s.x)) {
		for _, l := range [...]Literal{Upper(j), Upper(j).Not()} {
			if len(g.cliquesOf[l]) > 0 && s.box.IsBinary(j) && s.isFractional(j) {
				nodes = append(nodes, item{literal: l, value: s.box.affine(l).At(s.x)})
			}
		}
	}
	slices.SortStableFunc(nodes, func(a, b item) int { return cmp.Compare(b.value, a.value) })
	nodes = nodes[:min(len(nodes), mostNodes)]
	neighbours := s.adjacency(g, nodes)
	scratch := newBitsets(2, len(nodes))
	candidates, used := scratch[0], scratch[1]
	var members []int
	for start := 0; start < len(nodes) && s.Work < end; start++ {
		if used.has(start) {
			continue
		}
		copy(candidates, neighbours[start])
		members = append(members[:0], start)
		sum := nodes[start].value
		for i := candidates.first(); i >= 0; i = candidates.first() {
			members, sum = append(members, i), sum+nodes[i].value
			for k := range candidates {
				candidates[k] &= neighbours[i][k]
			}
			s.Work += 5 + 2*int64(len(candidates))
		}
		if sum > 1+leastViolation {
			clique := make([]Literal, len(members))
			for k, i := range members {
				clique[k] = nodes[i].literal
				used.set(i)
			}
			s.sum.Reset()
			clique = s.extend(g, clique)
			for _, l := range clique {
				s.sum.Add(1, s.box.affine(l))
			}
			s.offerSum("clique", 1, s.deriveClique(g, clique))
		}
	}
}

// deriveClique rules out each member in turn, by the rows that keep it from the later ones.
func (s *Separator) deriveClique(g *Conflicts, clique []Literal) Hints {
	if s.box.Log == nil {
		return nil
	}
	hints := make([]proof.Hint, len(clique))
	for i, l := range clique {
		hints[i] = proof.Infer(s.box.Log.Positive(s.box.affine(l.Not())), proof.None)
	}
	return func(proof.Row) []proof.Hint {
		place := map[Literal]int{}
		for i, l := range clique {
			place[l] = i
		}
		for i, l := range clique {
			for _, c := range g.cliquesOf[l] {
				if slices.ContainsFunc(g.cliques[c], func(other Literal) bool { return place[other] > i }) {
					hints[i].More = append(hints[i].More, g.rows[c].Line())
				}
			}
		}
		return hints
	}
}

func (s *Separator) adjacency(g *Conflicts, nodes []item) []bitset {
	membersOf := map[int32][]int{}
	for i, n := range nodes {
		for _, c := range g.cliquesOf[n.literal] {
			membersOf[c] = append(membersOf[c], i)
		}
		s.Work += 30 * int64(len(g.cliquesOf[n.literal]))
	}
	neighbours := newBitsets(len(nodes), len(nodes))
	for _, members := range membersOf {
		for _, i := range members {
			for _, j := range members {
				if i != j {
					neighbours[i].set(j)
				}
			}
		}
		s.Work += int64(len(members) * len(members))
	}
	return neighbours
}

// extend adds literals that conflict with the whole clique.
func (s *Separator) extend(g *Conflicts, clique []Literal) []Literal {
	const mostWork = 300_000
	end := s.Work + mostWork
	var candidates []Literal
	g.stamp++
	for _, c := range g.cliquesOf[clique[0]] {
		for _, l := range g.cliques[c] {
			if g.seen[l] != g.stamp && l != clique[0] && s.box.IsBinary(l.Column()) {
				g.seen[l], candidates = g.stamp, append(candidates, l)
			}
		}
		s.Work += 2 * int64(len(g.cliques[c]))
	}
	for i := 1; len(candidates) > 0 && s.Work < end; i++ {
		if i == len(clique) {
			clique = append(clique, candidates[0])
		}
		s.Work += g.mark(clique[i])
		candidates = slices.DeleteFunc(candidates, func(l Literal) bool { return g.seen[l] != g.stamp || l == clique[i] })
		s.Work += 2 * int64(len(candidates))
	}
	return clique
}

// An Implication says that a column is at least or at most Bound when a literal is true.
type Implication struct {
	If      Literal
	Column  int32
	IsUpper bool
	Bound   int64
}

// ImpliedBounds offers each implication as a row, with the least big M.
func (s *Separator) ImpliedBounds(implications []Implication) {
	for _, m := range implications {
		sign, own := int64(1), s.box.Hi[m.Column]
		if !m.IsUpper {
			sign, own = -1, s.box.Lo[m.Column]
		}
		gain, condition := sign*(own-m.Bound), s.box.affine(m.If)
		if gain > 0 && s.box.IsBinary(m.If.Column()) && float64(sign)*(s.x[m.Column]-float64(own))+float64(gain)*condition.At(s.x) > 1e-3*float64(gain) {
			s.sum.Reset().Add(sign, Affine{Column: m.Column, Coef: 1}).Add(gain, condition)
			s.offerSum("implied bound", sign*own, nil)
		}
	}
	s.Work += 8 * int64(len(implications))
}
