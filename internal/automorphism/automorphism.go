// Package automorphism finds symmetries of a coloured graph. It refines two
// partitions side by side, and stops as soon as they differ in single vertices
// alone (Darga, Sakallah and Markov, "Faster Symmetry Discovery using Sparsity of
// Symmetries", 2008). It does not backtrack, so it may miss some. Each one that it
// returns has been checked edge by edge.
package automorphism

import (
	"cmp"
	"slices"

	"github.com/clingcon-go/clingcon-go/internal/graph"
)

// A Graph has each edge in the lists of both its ends. Their labels may differ.
type Graph struct {
	Colors []int32
	Edges  graph.Lists[Edge]
}

// An Edge leads to a vertex.
type Edge struct{ To, Label int32 }

// A Move takes one vertex to another.
type Move struct{ From, To int32 }

// A Permutation lists the vertices that it does not leave in place.
type Permutation []Move

type finder struct {
	source, image *partition
	limit         int64
	// orbits is a union-find forest, and images is the identity between checks.
	orbits, images []int32
	misplaced      []int32
	own, mapped    []Edge
}

// Generators returns automorphisms that move vertices of base, and the ticks
// that it took, which are about the limit at most. Where it can, each takes a
// vertex to the next of its orbit in the order of base, and fixes the earlier ones.
func Generators(g *Graph, base []int32, limit int64) (found []Permutation, ticks int64) {
	f := &finder{source: newPartition(g, limit), limit: limit}
	f.image = f.source.clone()
	rank := slices.Repeat([]int32{int32(len(base))}, len(g.Colors))
	for v := range int32(len(g.Colors)) {
		f.orbits, f.images = append(f.orbits, v), append(f.images, v)
	}
	type level struct {
		vertex int32
		mark
	}
	var levels []level
	for i, v := range base {
		if rank[v] = int32(i); !f.source.isAlone(v) && !f.isSpent() {
			levels = append(levels, level{v, f.source.mark()})
			f.isolate(v, v)
		}
	}
	for _, l := range slices.Backward(levels) {
		if f.isSpent() {
			break
		}
		f.undo(l.mark)
		rivals := slices.Clone(f.source.members(f.source.cellOf[l.vertex]))
		slices.SortFunc(rivals, func(a, b int32) int { return cmp.Compare(rank[a], rank[b]) })
		f.source.ticks += 30 * int64(len(rivals))
		var failed []int32
		for _, w := range rivals {
			isKnown := func(v int32) bool { return f.orbit(v) == f.orbit(w) }
			if f.isSpent() || isKnown(l.vertex) || slices.ContainsFunc(failed, isKnown) {
				continue
			}
			if p := f.match(l.vertex, w); p != nil {
				found = append(found, p)
			} else {
				failed = append(failed, w)
			}
			f.undo(l.mark)
		}
	}
	return found, f.source.ticks + f.image.ticks
}

func (f *finder) isSpent() bool { return f.source.ticks+f.image.ticks >= f.limit }

func (f *finder) isolate(v, image int32) {
	f.source.isolate(v, f.limit)
	f.image.isolate(image, f.limit)
}

func (f *finder) undo(m mark) {
	f.source.undo(m)
	f.image.undo(m)
}

func (f *finder) orbit(v int32) int32 {
	for f.orbits[v] != v {
		f.orbits[v] = f.orbits[f.orbits[v]]
		v = f.orbits[v]
	}
	return v
}

// match returns an automorphism that takes v to w, or nil.
func (f *finder) match(v, w int32) Permutation {
	for first := len(f.source.cells); ; {
		if f.isolate(v, w); f.source.mark() != f.image.mark() || f.isSpent() {
			return nil
		}
		f.findMisplaced(first)
		open := slices.IndexFunc(f.misplaced, func(v int32) bool { return !f.source.isAlone(v) })
		if open < 0 {
			return f.verified()
		}
		v = f.misplaced[open]
		if w = f.partner(v); w < 0 {
			return nil
		}
	}
}

// findMisplaced lists the vertices whose cells differ, given that the cells before first did not.
func (f *finder) findMisplaced(first int) {
	f.misplaced = f.misplaced[:0]
	for c := int32(first); int(c) < len(f.source.cells); c++ {
		for _, v := range f.source.members(c) {
			if f.image.cellOf[v] != c {
				f.misplaced = append(f.misplaced, v)
			}
		}
		for _, v := range f.image.members(c) {
			if int(f.source.cellOf[v]) < first {
				f.misplaced = append(f.misplaced, v)
			}
		}
		f.source.ticks += int64(2 + 2*len(f.source.members(c)))
	}
}

// partner returns an image for the misplaced v, or -1. It closes a cycle if it can.
func (f *finder) partner(v int32) int32 {
	c, start := f.source.cellOf[v], v
	for steps := 0; steps < len(f.misplaced) && f.image.isAlone(start); steps++ {
		start = f.source.members(f.image.cellOf[start])[0]
	}
	if f.image.cellOf[start] == c {
		return start
	}
	if at := slices.IndexFunc(f.misplaced, func(w int32) bool { return f.image.cellOf[w] == c }); at >= 0 {
		return f.misplaced[at]
	}
	return -1
}

// verified returns the permutation of the misplaced vertices, if it is an automorphism.
func (f *finder) verified() (p Permutation) {
	var targets []int32
	for _, v := range f.misplaced {
		f.images[v] = f.image.members(f.source.cellOf[v])[0]
		p, targets = append(p, Move{v, f.images[v]}), append(targets, f.images[v])
	}
	slices.Sort(targets)
	slices.Sort(f.misplaced)
	holds := slices.Equal(targets, f.misplaced) && !slices.ContainsFunc(p, f.breaks)
	for _, m := range p {
		if f.images[m.From] = m.From; holds {
			f.orbits[f.orbit(m.From)] = f.orbit(m.To)
		}
	}
	if !holds {
		return nil
	}
	return p
}

// breaks reports whether a move changes the colour or the edges of its vertex.
func (f *finder) breaks(m Move) bool {
	g := f.source.Graph
	f.own, f.mapped = append(f.own[:0], g.Edges.Of(m.To)...), f.mapped[:0]
	for _, e := range g.Edges.Of(m.From) {
		f.mapped = append(f.mapped, Edge{f.images[e.To], e.Label})
	}
	order := func(a, b Edge) int { return cmp.Or(cmp.Compare(a.To, b.To), cmp.Compare(a.Label, b.Label)) }
	slices.SortFunc(f.own, order)
	slices.SortFunc(f.mapped, order)
	f.source.ticks += 30 * int64(len(f.own))
	return g.Colors[m.From] != g.Colors[m.To] || !slices.Equal(f.own, f.mapped)
}
