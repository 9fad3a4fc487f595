package model

// Circuit holds when following Next, whose values are positions counted from 0,
// leads through all positions in one cycle, and none is its own successor.
type Circuit struct {
	Next []View
	// Partial lets any positions, even all, stay out of the cycle by being their
	// own successors.
	Partial bool
}

// Holds implements [Constraint].
func (c Circuit) Holds(a Assignment) bool {
	var first, members int64
	for i, x := range c.Next {
		switch next := a.Value(x); {
		case next < 0 || next >= int64(len(c.Next)):
			return false
		case next != int64(i):
			first = int64(i)
			members++
		case !c.Partial:
			return false
		}
	}
	at := first
	for steps := int64(1); steps <= members; steps++ {
		if at = a.Value(c.Next[at]); at == first {
			return steps == members
		}
	}
	return members == 0
}

// Substitute implements [Constraint].
func (c Circuit) Substitute(s Substitution) Constraint {
	return Circuit{substituteViews(s, c.Next), c.Partial}
}

func (Circuit) wellFormed() error { return nil }
