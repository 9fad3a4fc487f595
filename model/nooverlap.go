package model

import (
	"errors"
	"slices"

	"github.com/clingcon-go/clingcon-go/internal/exact"
)

// A Box has an origin and a size along each axis. It counts only if Present is
// true, which is the zero value.
type Box struct {
	Origin, Size []View
	Present      Lit
}

// NoOverlap holds when, of any two present boxes, one ends no later than the
// other begins along some axis. So even a box of size 0 cannot lie strictly
// inside another. With one axis it is a disjunctive resource.
type NoOverlap struct{ Boxes []Box }

// Holds implements [Constraint].
func (c NoOverlap) Holds(a Assignment) bool {
	var placed []placedBox
	for _, b := range c.Boxes {
		if a.IsTrue(b.Present) {
			sides := make(placedBox, len(b.Origin))
			for axis, x := range b.Origin {
				sides[axis] = [2]int64{a.Value(x), exact.SaturatingAdd(a.Value(x), a.Value(b.Size[axis]))}
			}
			placed = append(placed, sides)
		}
	}
	return areApart(placed)
}

// A placedBox has where it begins and where it ends along each axis.
type placedBox [][2]int64

func (b placedBox) overlaps(other placedBox) bool {
	for axis, side := range b {
		if side[1] <= other[axis][0] || other[axis][1] <= side[0] {
			return false
		}
	}
	return true
}

// areApart compares all pairs, but those that a cut through the boxes separates.
func areApart(boxes []placedBox) bool {
	const few = 4
	for try := 0; len(boxes) > few && try < 2*len(boxes[0]); try++ {
		before, after, across, within := cutInHalf(boxes, try/2, try%2)
		first, second := slices.Concat(before, across), slices.Concat(after, across)
		pairs := func(boxes []placedBox) float64 { return float64(len(boxes)) * float64(len(boxes)) }
		if pairs(first)+pairs(second) < 0.8*pairs(boxes) {
			meetsAcross := func(b placedBox) bool { return slices.ContainsFunc(across, b.overlaps) }
			return !slices.ContainsFunc(within, meetsAcross) && areApart(first) && areApart(second)
		}
	}
	for i, b := range boxes {
		if slices.ContainsFunc(boxes[:i], b.overlaps) {
			return false
		}
	}
	return true
}

// cutInHalf sorts the boxes by how they lie to the median of their beginnings or
// ends. One within the cut has no size, and can overlap only one across it.
func cutInHalf(boxes []placedBox, axis, side int) (before, after, across, within []placedBox) {
	places := make([]int64, len(boxes))
	for i, b := range boxes {
		places[i] = b[axis][side]
	}
	slices.Sort(places)
	for _, b := range boxes {
		switch begun, ended := b[axis][0] < places[len(places)/2], b[axis][1] <= places[len(places)/2]; {
		case begun && ended:
			before = append(before, b)
		case begun:
			across = append(across, b)
		case ended:
			within = append(within, b)
		default:
			after = append(after, b)
		}
	}
	return before, after, across, within
}

// Substitute implements [Constraint].
func (c NoOverlap) Substitute(s Substitution) Constraint {
	boxes := make([]Box, len(c.Boxes))
	for i, b := range c.Boxes {
		boxes[i] = Box{substituteViews(s, b.Origin), substituteViews(s, b.Size), s.Lit(b.Present)}
	}
	return NoOverlap{boxes}
}

func (c NoOverlap) wellFormed() error {
	for _, b := range c.Boxes {
		if axes := len(c.Boxes[0].Origin); axes == 0 || len(b.Origin) != axes || len(b.Size) != axes {
			return errors.New("all boxes need an origin and a size along the same axes, one at least")
		}
	}
	return nil
}
