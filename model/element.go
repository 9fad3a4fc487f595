package model

// Element holds when Index is a position in Array, counted from 0, and the
// entry there equals Result.
type Element struct {
	Index  View
	Array  []View
	Result View
}

// Holds implements [Constraint].
func (c Element) Holds(a Assignment) bool {
	i := a.Value(c.Index)
	return 0 <= i && i < int64(len(c.Array)) && a.Value(c.Array[i]) == a.Value(c.Result)
}

// Substitute implements [Constraint].
func (c Element) Substitute(s Substitution) Constraint {
	return Element{s.View(c.Index), substituteViews(s, c.Array), s.View(c.Result)}
}

func (Element) wellFormed() error { return nil }
