package model

import (
	"fmt"
	"slices"
)

// Table holds when the values of the views are one of the rows.
type Table struct {
	Views []View
	Rows  [][]int64
}

// Holds implements [Constraint].
func (c Table) Holds(a Assignment) bool {
	values := make([]int64, len(c.Views))
	for i, x := range c.Views {
		values[i] = a.Value(x)
	}
	return slices.ContainsFunc(c.Rows, func(row []int64) bool { return slices.Equal(row, values) })
}

// Substitute implements [Constraint].
func (c Table) Substitute(s Substitution) Constraint {
	return Table{substituteViews(s, c.Views), c.Rows}
}

func (c Table) wellFormed() error {
	for i, row := range c.Rows {
		if len(row) != len(c.Views) {
			return fmt.Errorf("row %d has %d values for %d views", i, len(row), len(c.Views))
		}
	}
	return nil
}
