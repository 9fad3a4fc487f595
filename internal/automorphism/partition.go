package automorphism

import (
	"cmp"
	"slices"
)

// A partition parts the vertices into cells, which are numbered in the order in
// which they were split off. That order depends on the graph's shape alone.
type partition struct {
	*Graph
	// vertices has those of each cell side by side, and position their indices there.
	vertices, position []int32
	cellOf             []int32
	cells              []cell
	// trace sums up the splits. Two partitions that differ in it cannot be matched.
	trace uint64
	ticks int64

	keys    []uint64
	touched []int32
}

type cell struct{ from, to, parent int32 }

// A mark is a state that a partition can go back to.
type mark struct {
	cells int
	trace uint64
}

// newPartition returns the coarsest equitable one that keeps colours apart.
func newPartition(g *Graph, ticks int64) *partition {
	n := int32(len(g.Colors))
	p := &partition{
		Graph: g, vertices: make([]int32, n), position: make([]int32, n), cellOf: make([]int32, n),
		cells: []cell{{to: n}}, keys: make([]uint64, n),
	}
	for v := range n {
		p.vertices[v], p.position[v] = v, v
		p.touch(v, g.Colors[v])
	}
	p.split()
	p.refine(0, ticks)
	return p
}

func (p *partition) clone() *partition {
	return &partition{
		Graph: p.Graph, vertices: slices.Clone(p.vertices), position: slices.Clone(p.position), cellOf: slices.Clone(p.cellOf),
		cells: slices.Clone(p.cells), trace: p.trace, keys: p.keys,
	}
}

func (p *partition) members(c int32) []int32 { return p.vertices[p.cells[c].from:p.cells[c].to] }

func (p *partition) isAlone(v int32) bool { return len(p.members(p.cellOf[v])) == 1 }

func (p *partition) mark() mark { return mark{len(p.cells), p.trace} }

func (p *partition) undo(m mark) {
	for c := int32(len(p.cells) - 1); int(c) >= m.cells; c-- {
		parent := p.cells[c].parent
		for _, v := range p.members(c) {
			p.cellOf[v] = parent
		}
		p.cells[parent].to = p.cells[c].to
	}
	p.cells, p.trace = p.cells[:m.cells], m.trace
}

// isolate gives v a cell of its own, and refines the rest.
func (p *partition) isolate(v int32, ticks int64) {
	first := len(p.cells)
	p.touch(v, 0)
	p.split()
	p.refine(first, ticks)
}

// refine splits cells by their edges to each cell from the first on, until a tick.
func (p *partition) refine(first int, ticks int64) {
	for c := first; c < len(p.cells) && p.ticks < ticks; c++ {
		for _, v := range p.members(int32(c)) {
			edges := p.Edges.Of(v)
			for _, e := range edges {
				if !p.isAlone(e.To) {
					p.touch(e.To, e.Label)
				}
			}
			p.ticks += int64(2 + 3*len(edges))
		}
		p.split()
	}
}

func (p *partition) touch(v, label int32) {
	if p.keys[v] == 0 {
		p.touched = append(p.touched, v)
	}
	p.keys[v] += mix(uint64(label))>>24 | 1 // so that no sum wraps round to 0
}

// split moves the touched vertices of each cell to new cells, one for each key.
func (p *partition) split() {
	order := func(a, b int32) int {
		return cmp.Or(cmp.Compare(p.cellOf[a], p.cellOf[b]), cmp.Compare(p.keys[a], p.keys[b]))
	}
	slices.SortFunc(p.touched, order)
	p.ticks += 30 * int64(len(p.touched))
	for rest := p.touched; len(rest) > 0; {
		size := 1
		for size < len(rest) && order(rest[0], rest[size]) == 0 {
			size++
		}
		p.carve(rest[:size])
		rest = rest[size:]
	}
	for _, v := range p.touched {
		p.keys[v] = 0
	}
	p.touched = p.touched[:0]
}

// carve makes a cell of some vertices of one, unless they are all of it.
func (p *partition) carve(group []int32) {
	parent := p.cellOf[group[0]]
	p.trace = mix(p.trace + mix(uint64(parent)<<32|uint64(len(group))) + p.keys[group[0]])
	if len(group) == len(p.members(parent)) {
		return
	}
	end := p.cells[parent].to
	at := end
	for _, v := range group {
		at--
		other := p.vertices[at]
		p.vertices[p.position[v]], p.position[other] = other, p.position[v]
		p.vertices[at], p.position[v], p.cellOf[v] = v, at, int32(len(p.cells))
	}
	p.cells[parent].to = at
	p.cells = append(p.cells, cell{at, end, parent})
}

// mix is the finaliser of SplitMix64.
func mix(x uint64) uint64 {
	x += 0x9e3779b97f4a7c15
	x = (x ^ x>>30) * 0xbf58476d1ce4e5b9
	x = (x ^ x>>27) * 0x94d049bb133111eb
	return x ^ x>>31
}
