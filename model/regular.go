package model

import "fmt"

// Regular holds when a deterministic automaton accepts the values of the views.
// States and symbols count from 0.
type Regular struct {
	Views []View
	// Next has, by state and symbol, the state that follows. A negative entry,
	// like a symbol that has no entry, rejects.
	Next [][]int
	// Accepting has an entry for each state.
	Accepting []bool
	Start     int
}

// Holds implements [Constraint].
func (c Regular) Holds(a Assignment) bool {
	state := c.Start
	for _, x := range c.Views {
		symbol, next := a.Value(x), c.Next[state]
		if symbol < 0 || symbol >= int64(len(next)) || next[symbol] < 0 {
			return false
		}
		state = next[symbol]
	}
	return c.Accepting[state]
}

// Substitute implements [Constraint].
func (c Regular) Substitute(s Substitution) Constraint {
	c.Views = substituteViews(s, c.Views)
	return c
}

func (c Regular) wellFormed() error {
	states := len(c.Next)
	if len(c.Accepting) != states {
		return fmt.Errorf("%d states have transitions, but %d are marked as accepting or not", states, len(c.Accepting))
	}
	if c.Start < 0 || c.Start >= states {
		return fmt.Errorf("there is no state %d to start from", c.Start)
	}
	for state, row := range c.Next {
		for _, next := range row {
			if next >= states {
				return fmt.Errorf("state %d leads to %d, which is no state", state, next)
			}
		}
	}
	return nil
}
