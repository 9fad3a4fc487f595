package local

// Models find where an array has a value by an element with that result. Were the
// index free, each move of the array would need a second one for it.

// holdsAt reports whether the array of a locator has its result at a place.
func (s *state) holdsAt(c *node, place int64) bool {
	return uint64(place) < uint64(len(c.terms)-1) && s.values.Value(c.terms[place+1]) == s.values.Value(c.result)
}

// locate leaves the index where it is if that fits, and else takes the first place that
// does. A constant there is a default, for when no variable has the value.
func (s *state) locate(c *node) {
	index, array := c.terms[0], c.terms[1:]
	if place := s.values.Value(index); s.holdsAt(c, place) && array[place].Coef != 0 {
		return
	}
	s.ticks += int64(len(array))
	wanted, chosen := s.values.Value(c.result), s.values[c.output]
	for place, x := range array {
		if s.values.Value(x) != wanted {
			continue
		}
		value := s.nearest(c.output, divide(int64(place)-index.Offset, c.coef))
		if c.coef*value+index.Offset != int64(place) {
			continue
		}
		if chosen = value; x.Coef != 0 {
			break
		}
	}
	s.set(c.output, chosen)
}

// bringTo returns a change that may put the result of a locator at a place.
func (w *Walker) bringTo(c *node, place int64) change {
	if uint64(place) >= uint64(len(c.terms)-1) {
		return change{}
	}
	return w.aim(c.terms[place+1], w.values.Value(c.result))
}
