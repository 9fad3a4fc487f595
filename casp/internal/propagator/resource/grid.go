package resource

import (
	"iter"
	"math/bits"
)

// spread is the greatest number of cells along an axis that an item is listed in.
const spread = 8

// A span is the coordinates from lo to hi, both included.
type span struct{ lo, hi int64 }

// A grid finds the items near a place by their first two axes. Items are
// numbered in order, and leave in reverse.
type grid struct {
	// shifts are the logarithms of the sides of a cell.
	shifts [2]int
	cells  map[[2]int64][]int32
	// large has the items that are in no cell, and all has every item.
	large, all []int32
}

// newGrid returns a grid for items whose sides are typically these.
func newGrid(sides [2]int64) grid {
	return grid{shifts: [2]int{bits.Len64(uint64(sides[0])) + 1, bits.Len64(uint64(sides[1])) + 1}, cells: map[[2]int64][]int32{}}
}

// cover returns the cells under a place, and whether they are few.
func (g *grid) cover(place []span) (cells [2]span, few bool) {
	for axis, s := range place[:min(2, len(place))] {
		cells[axis] = span{s.lo >> g.shifts[axis], s.hi >> g.shifts[axis]}
	}
	return cells, cells[0].hi-cells[0].lo < spread && cells[1].hi-cells[1].lo < spread
}

func (g *grid) edit(place []span, change func([]int32) []int32) {
	g.all = change(g.all)
	cells, few := g.cover(place)
	if !few {
		g.large = change(g.large)
		return
	}
	for x := cells[0].lo; x <= cells[0].hi; x++ {
		for y := cells[1].lo; y <= cells[1].hi; y++ {
			if cell := [2]int64{x, y}; len(g.cells[cell]) == 1 && len(change(g.cells[cell])) == 0 {
				delete(g.cells, cell)
			} else {
				g.cells[cell] = change(g.cells[cell])
			}
		}
	}
}

func (g *grid) push(place []span) {
	item := int32(len(g.all))
	g.edit(place, func(items []int32) []int32 { return append(items, item) })
}

// pop removes the latest item, which was pushed at place.
func (g *grid) pop(place []span) {
	g.edit(place, func(items []int32) []int32 { return items[:len(items)-1] })
}

// near yields lists that have, among others, each item that meets place.
func (g *grid) near(place []span) iter.Seq[[]int32] {
	return func(yield func([]int32) bool) {
		cells, few := g.cover(place)
		if !few {
			yield(g.all)
			return
		}
		for x := cells[0].lo; x <= cells[0].hi; x++ {
			for y := cells[1].lo; y <= cells[1].hi; y++ {
				if !yield(g.cells[[2]int64{x, y}]) {
					return
				}
			}
		}
		yield(g.large)
	}
}
