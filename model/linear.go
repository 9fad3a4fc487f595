package model

import "errors"

// A Relation compares a sum with a bound.
type Relation uint8

// The relations. For the others, negate the terms or move the bound by one.
const (
	AtMost Relation = iota
	Equal
	NotEqual
	// Below is for a [Row] only.
	Below
)

// Linear holds when the sum of Terms stands in Relation to Bound. The sum is
// exact, however large it gets, and a variable may occur more than once.
type Linear struct {
	Terms    []View
	Relation Relation
	Bound    int64
}

// Holds implements [Constraint].
func (c Linear) Holds(a Assignment) bool {
	sum := a.sum(c.Terms)
	switch order := sum.Compare(c.Bound); c.Relation {
	case AtMost:
		return order <= 0
	case Equal:
		return order == 0
	default:
		return order != 0
	}
}

// Substitute implements [Constraint].
func (c Linear) Substitute(s Substitution) Constraint {
	return Linear{substituteViews(s, c.Terms), c.Relation, c.Bound}
}

func (c Linear) wellFormed() error {
	if c.Relation > NotEqual {
		return errors.New("unknown relation")
	}
	return nil
}

func (Linear) reifiable() {}

// Member holds when the value of X is in Set.
type Member struct {
	X   View
	Set Domain
}

// Holds implements [Constraint].
func (c Member) Holds(a Assignment) bool { return c.Set.Contains(a.Value(c.X)) }

// Substitute implements [Constraint].
func (c Member) Substitute(s Substitution) Constraint { return Member{s.View(c.X), c.Set} }

func (c Member) wellFormed() error {
	if !c.Set.wellFormed() {
		return errDomain
	}
	return nil
}

func (Member) reifiable() {}
