// Package graph has adjacency lists and strongly connected components for graphs
// of millions of nodes. gonum's would need an object and a map entry for each.
package graph

// Lists has a list of items for each node, in two flat slices.
type Lists[T any] struct {
	starts []int32
	items  []T
}

// NewLists calls fill twice, to count the items and to store them. Each list
// keeps the order in which its items were added.
func NewLists[T any](nodes int, fill func(add func(node int32, item T))) Lists[T] {
	starts := make([]int32, nodes+2)
	fill(func(node int32, _ T) { starts[node+2]++ })
	for i := 2; i < len(starts); i++ {
		starts[i] += starts[i-1]
	}
	items := make([]T, starts[nodes+1])
	fill(func(node int32, item T) {
		items[starts[node+1]] = item
		starts[node+1]++
	})
	return Lists[T]{starts[:nodes+1], items}
}

// Of returns the list of a node.
func (l *Lists[T]) Of(node int32) []T { return l.items[l.starts[node]:l.starts[node+1]] }

// Nodes returns the number of lists.
func (l *Lists[T]) Nodes() int { return len(l.starts) - 1 }

// Len returns the number of items in all lists.
func (l *Lists[T]) Len() int { return len(l.items) }
