package model

// Distinct holds when no two views have the same value, unless that value is
// in Except.
type Distinct struct {
	Views  []View
	Except Domain
}

// Holds implements [Constraint].
func (c Distinct) Holds(a Assignment) bool {
	taken := make(map[int64]bool, len(c.Views))
	for _, x := range c.Views {
		v := a.Value(x)
		if taken[v] && !c.Except.Contains(v) {
			return false
		}
		taken[v] = true
	}
	return true
}

// Substitute implements [Constraint].
func (c Distinct) Substitute(s Substitution) Constraint {
	return Distinct{substituteViews(s, c.Views), c.Except}
}

func (c Distinct) wellFormed() error {
	if !c.Except.wellFormed() {
		return errDomain
	}
	return nil
}
