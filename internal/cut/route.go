package cut

import (
	"cmp"
	"slices"

	"github.com/clingcon-go/clingcon-go/internal/exact"
	"github.com/clingcon-go/clingcon-go/internal/graph"
	"github.com/clingcon-go/clingcon-go/internal/proof"
)

// An Arc is taken when its affine, which is 0 or 1, is 1.
type Arc struct {
	Tail, Head int32
	Taken      Affine
}

// A Circuit is a graph in which each node has one arc in and one out, and all
// nodes but those on their own loops lie on one cycle.
type Circuit struct {
	Nodes int
	Arcs  []Arc
	// Edges, unless nil, stand for the arcs in all rows.
	Edges []Edge
	Loads []Load
	// Line is that of its constraint in the proof, and exits has the row that each node is left at most once.
	Line  proof.ID
	exits []*proof.Lazy
	// live has the edges, or else the arcs, that may still be taken.
	live []Edge
}

func (c *Circuit) dropDead(box *Box) {
	if c.live == nil {
		if c.live = slices.Clone(c.Edges); c.Edges == nil {
			for _, a := range c.Arcs {
				c.live = append(c.live, Edge{Arc: a})
			}
		}
	}
	c.live = slices.DeleteFunc(c.live, func(e Edge) bool { _, most := box.Bounds(e.Taken); return most == 0 })
}

// An Edge is an arc, or either of two opposite ones. Link is then the proof's row that those add up to it.
type Edge struct {
	Arc
	Link *proof.Lazy
}

// A Load is a quantity that grows along a circuit, such as a vehicle's cargo.
type Load struct {
	// Stops has an entry for each node.
	Stops []Stop
}

// A Stop bounds a load at a node. If it Adds, the load at the next node is at
// least Demand more than here. Else, as at a depot, that may be anything.
type Stop struct {
	Lo, Hi, Demand int64
	Adds           bool
}

// A flow is the point on a circuit.
type flow struct {
	*Circuit
	// visits has for each node whether it is on the cycle.
	visits []Affine
	// edges has, for each node, its neighbours either way and the value of their arcs.
	edges  [][]edge
	inside []bool
}

type edge struct {
	node  int32
	value float64
}

// Routes looks for sets of nodes that too few arcs leave: none, though the cycle
// visits both sides, or fewer than it takes to carry their load.
func (s *Separator) Routes(c *Circuit) {
	c.dropDead(s.box)
	f := &flow{Circuit: c, visits: make([]Affine, c.Nodes), edges: make([][]edge, c.Nodes), inside: make([]bool, c.Nodes)}
	for i := range f.visits {
		f.visits[i] = Constant(1)
	}
	for _, a := range c.live {
		if a.Tail == a.Head {
			f.visits[a.Tail] = a.Taken.Not()
			continue
		}
		if value := a.Taken.At(s.x); value > near {
			f.edges[a.Tail], f.edges[a.Head] = append(f.edges[a.Tail], edge{a.Head, value}), append(f.edges[a.Head], edge{a.Tail, value})
		}
	}
	s.Work += 3 * int64(len(c.live))
	s.subtours(f)
	for _, load := range c.Loads {
		s.capacities(f, load.Stops)
	}
}

// subtours tries the cut of each phase of Stoer and Wagner's algorithm, one of
// which is a minimum cut. As much flows into a set as out, so direction doesn't matter.
func (s *Separator) subtours(f *flow) {
	const mostNodes, leastViolation = 600, 0.02
	found := s.Found()
	if s.components(f); f.Nodes > mostNodes || s.Found() > found {
		return
	}
	var alive []int32
	sets, owner, pull := make([][]int32, f.Nodes), make([]int32, f.Nodes), make([]float64, f.Nodes)
	// Some minimum cut parts no path of whole edges, so each starts as one set (Padberg and Rinaldi, 1990).
	paths := graph.NewPartition(f.Nodes)
	for i, edges := range f.edges {
		for _, e := range edges {
			if e.value > 1-near {
				paths.Join(i, int(e.node))
			}
		}
	}
	for i := range int32(f.Nodes) {
		owner[i] = int32(paths.Find(int(i)))
		if sets[owner[i]] = append(sets[owner[i]], i); owner[i] == i && len(f.edges[i]) > 0 {
			alive = append(alive, i)
		}
	}
	for ; len(alive) > 1; alive = alive[:len(alive)-1] {
		clear(pull)
		var last float64
		for k := range alive {
			best := k
			for i := k + 1; i < len(alive); i++ {
				if pull[alive[i]] > pull[alive[best]] {
					best = i
				}
			}
			alive[k], alive[best] = alive[best], alive[k]
			last = pull[alive[k]]
			for _, i := range sets[alive[k]] {
				for _, e := range f.edges[i] {
					pull[owner[e.node]] += e.value
				}
			}
		}
		s.Work += int64(len(alive)*len(alive)/2 + 10*f.Nodes)
		from, to := alive[len(alive)-1], alive[len(alive)-2]
		if last/2 < 1-leastViolation && len(sets[from]) > 1 {
			s.offerSubtour(f, sets[from], last/2)
		}
		for _, i := range sets[from] {
			owner[i] = to
		}
		sets[to] = append(sets[to], sets[from]...)
	}
}

// components tries the sets that no flow leaves.
func (s *Separator) components(f *flow) {
	seen := make([]bool, f.Nodes)
	for root := range int32(f.Nodes) {
		if seen[root] {
			continue
		}
		set := []int32{root}
		seen[root] = true
		for k := 0; k < len(set); k++ {
			for _, e := range f.edges[set[k]] {
				if !seen[e.node] {
					seen[e.node], set = true, append(set, e.node)
				}
			}
		}
		if len(set) > 1 && len(set) < f.Nodes {
			s.offerSubtour(f, set, 0)
		}
	}
}

// offerSubtour says that an arc leaves a set if its most visited node and that of the rest are both visited.
func (s *Separator) offerSubtour(f *flow, set []int32, outflow float64) {
	f.mark(set, true)
	defer f.mark(set, false)
	var within, without Affine
	for i, visit := range f.visits {
		side := &without
		if f.inside[i] {
			side = &within
		}
		if visit.At(s.x) > side.At(s.x) {
			*side = visit
		}
	}
	if within.At(s.x)+without.At(s.x)-1 > outflow+near {
		hints := s.deriveSubtour(f, set, within, without)
		s.minusOutflow(f, set).Add(1, within).Add(1, without)
		s.offerSum("subtour", 1, hints)
	}
}

// deriveSubtour adds the exits of the smaller side to the row that some arc leaves it.
func (s *Separator) deriveSubtour(f *flow, set []int32, within, without Affine) Hints {
	g, side := s.box.Log, 2*len(set) <= f.Nodes
	if g == nil {
		return nil
	}
	derive := func(bound int64, hints Hints) *proof.Lazy {
		r, _ := s.sum.AtMost(bound)
		g.Derive(&r, hints)
		return r.Proof
	}
	if f.exits == nil {
		leaving := make([][]Affine, f.Nodes)
		for _, a := range f.Arcs {
			leaving[a.Tail] = append(leaving[a.Tail], a.Taken)
		}
		for _, arcs := range leaving {
			s.sum.Reset()
			for _, taken := range arcs {
				s.sum.Add(1, taken)
			}
			f.exits = append(f.exits, derive(1, ByTerms(proof.None)))
		}
	}
	var parts []Multiple
	for i, exit := range f.exits {
		if f.inside[i] == side {
			parts = append(parts, Multiple{1, exit})
		}
	}
	for _, e := range f.live {
		if e.Link != nil && f.inside[e.Tail] == side && f.inside[e.Head] == side {
			parts = append(parts, Multiple{-1, e.Link})
		}
	}
	s.sum.Reset().Add(1, within).Add(1, without)
	for _, a := range f.Arcs {
		if f.inside[a.Tail] == side && f.inside[a.Head] != side {
			s.sum.Add(-1, a.Taken)
		}
	}
	return From(g.Sum(append(parts, Multiple{1, derive(1, By(f.Line))})...))
}

func (f *flow) mark(set []int32, inside bool) {
	for _, i := range set {
		f.inside[i] = inside
	}
}

// minusOutflow starts a sum with minus the number of arcs that leave the marked
// set. By the degrees, that can be said with the arcs within either side; the smaller serves.
func (s *Separator) minusOutflow(f *flow, set []int32) *Sum {
	side := 2*len(set) <= f.Nodes
	s.sum.Reset()
	for i, visit := range f.visits {
		if f.inside[i] == side {
			s.sum.Add(-1, visit)
		}
	}
	for i := range f.live {
		if a := &f.live[i]; f.inside[a.Tail] == side && f.inside[a.Head] == side && a.Tail != a.Head {
			s.sum.Add(1, a.Taken)
		}
	}
	s.Work += int64(len(f.live))
	return s.sum
}

// capacities grows a set from each node by the neighbour that it is most tied to.
// The cycle crosses a set in stretches. On each the load rises by the demands of
// its nodes, from no less than their least bound to no more than their greatest
// bound plus demand.
func (s *Separator) capacities(f *flow, stops []Stop) {
	const leastViolation = 0.05
	isUsable := func(i int32) bool { return stops[i].Adds && f.visits[i] == Constant(1) }
	// The last node of a stretch hands its load on, so the next one's bound holds too.
	var ceiling int64
	for i, stop := range stops {
		if i == 0 || stop.Hi > ceiling {
			ceiling = stop.Hi
		}
	}
	pull := make([]float64, f.Nodes)
	var set, fringe []int32
	for seed := range int32(f.Nodes) {
		if !isUsable(seed) {
			continue
		}
		clear(pull)
		set, fringe = set[:0], append(fringe[:0], seed)
		lo, hi, demand, outflow := stops[seed].Lo, stops[seed].Hi+stops[seed].Demand, int64(0), 0.0
		bestSize, bestTrips, worst := 0, int64(0), leastViolation
		for len(fringe) > 0 && len(set) < f.Nodes-1 {
			i := slices.MaxFunc(fringe, func(a, b int32) int { return cmp.Compare(pull[a], pull[b]) })
			fringe = slices.DeleteFunc(fringe, func(j int32) bool { return j == i })
			set, f.inside[i], outflow = append(set, i), true, outflow+1-pull[i]
			lo, hi, demand = min(lo, stops[i].Lo), max(hi, stops[i].Hi+stops[i].Demand), demand+stops[i].Demand
			if capacity := min(hi, ceiling) - lo; capacity > 0 {
				if trips := exact.CeilDiv(demand, capacity); float64(trips)-outflow > worst {
					bestSize, bestTrips, worst = len(set), trips, float64(trips)-outflow
				}
			}
			for _, e := range f.edges[i] {
				if pull[e.node] == 0 && !f.inside[e.node] && isUsable(e.node) {
					fringe = append(fringe, e.node)
				}
				pull[e.node] += e.value
			}
			s.Work += 20 + 6*int64(len(fringe))
		}
		if f.mark(set[bestSize:], false); bestSize > 0 {
			s.minusOutflow(f, set[:bestSize])
			s.offerSum("capacity", -bestTrips, nil)
		}
		f.mark(set, false)
	}
}
