package graph

// A Partition keeps disjoint sets of nodes.
type Partition struct{ parents []int32 }

// NewPartition returns one in which each node is on its own.
func NewPartition(nodes int) Partition {
	p := Partition{make([]int32, nodes)}
	for i := range p.parents {
		p.parents[i] = int32(i)
	}
	return p
}

// Find returns the least node of the set that has one.
func (p Partition) Find(node int) int {
	at := int32(node)
	for ; p.parents[at] != at; at = p.parents[at] {
		p.parents[at] = p.parents[p.parents[at]]
	}
	return int(at)
}

// Join merges the sets of two nodes.
func (p Partition) Join(a, b int) {
	a, b = p.Find(a), p.Find(b)
	p.parents[max(a, b)] = int32(min(a, b))
}
