package model

import (
	"errors"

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
	for i, box := range c.Boxes {
		for _, other := range c.Boxes[:i] {
			if a.IsTrue(box.Present) && a.IsTrue(other.Present) && !box.precedes(a, other) && !other.precedes(a, box) {
				return false
			}
		}
	}
	return true
}

func (b Box) precedes(a Assignment, other Box) bool {
	for axis, origin := range b.Origin {
		if exact.SaturatingAdd(a.Value(origin), a.Value(b.Size[axis])) <= a.Value(other.Origin[axis]) {
			return true
		}
	}
	return false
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
