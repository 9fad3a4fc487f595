package model

// Inverse holds when Forward and Backward are permutations of the same
// positions, counted from 0, and each undoes the other.
type Inverse struct{ Forward, Backward []View }

// Holds implements [Constraint].
func (c Inverse) Holds(a Assignment) bool {
	for i, x := range c.Forward {
		if j := a.Value(x); j < 0 || j >= int64(len(c.Backward)) || a.Value(c.Backward[j]) != int64(i) {
			return false
		}
	}
	return len(c.Forward) == len(c.Backward)
}

// Substitute implements [Constraint].
func (c Inverse) Substitute(s Substitution) Constraint {
	return Inverse{substituteViews(s, c.Forward), substituteViews(s, c.Backward)}
}

func (Inverse) wellFormed() error { return nil }
