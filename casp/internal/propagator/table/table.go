// Package table posts constraints that list their solutions: as the rows of a
// table, or as the words of an automaton.
//
// Both are domain consistent. A small table becomes clauses, and a large one a bit set of its
// possible rows, whose widest column may get only bounds. An automaton is unrolled and minimised, and
// becomes clauses or, if large, a propagator for each position. One of few paths gets a literal for each, which propagates less.
package table

import (
	"slices"

	"github.com/clingcon-go/clingcon-go/casp/internal/kernel"
	"github.com/clingcon-go/clingcon-go/casp/internal/propagator/arith"
	"github.com/clingcon-go/clingcon-go/model"
)

// encodedPairs is the greatest number of rows of two columns that become clauses.
const encodedPairs = 1 << 12

// A column is a view and the values that the rows have for it.
type column struct {
	x kernel.View
	// values rise, and cells has each row's index into them.
	values []int64
	cells  []int32
}

// A Set is what the tables of one solver share.
type Set struct {
	// Cells counts those of all tables.
	Cells int64
	// primes has those of each different table, and cubes counts the work on them.
	primes map[string][]cube
	cubes  int
	// rows is scratch space.
	rows [][]int64
}

// Post posts a [model.Table], as clauses where few short ones do, and else as a
// propagator.
func (t *Set) Post(s *kernel.Poster, views []kernel.View, rows [][]int64) {
	t.Cells += int64(len(views) * len(rows))
	rows = t.possibleRows(s, views, rows)
	if len(rows) == 0 {
		s.AddClause()
		return
	}
	var columns []column
	for i, x := range views {
		if c := newColumn(x, rows, i); len(c.values) > 1 {
			columns = append(columns, c)
		} else {
			s.Restrict(x, c.values[0], c.values[0])
		}
	}
	switch {
	case len(columns) == 0:
	case len(columns) == 1:
		columns[0].confine(s)
	case forbidsFew(columns):
		postConflicts(s, columns)
	case len(columns) == 2 && len(rows) <= encodedPairs:
		postSupports(s, columns[0], columns[1])
	case t.postPrimes(s, columns):
	default:
		postCompact(s, columns)
	}
}

// possibleRows returns the different rows whose values the views can take. They
// are valid until the next call.
func (t *Set) possibleRows(s *kernel.Poster, views []kernel.View, rows [][]int64) [][]int64 {
	t.rows = slices.Grow(t.rows[:0], len(rows))
rows:
	for _, row := range rows {
		for i, x := range views {
			if !s.Contains(x, row[i]) {
				continue rows
			}
		}
		t.rows = append(t.rows, row)
	}
	slices.SortFunc(t.rows, slices.Compare)
	return slices.CompactFunc(t.rows, slices.Equal)
}

func newColumn(x kernel.View, rows [][]int64, index int) column {
	c := column{x: x, cells: make([]int32, len(rows))}
	lo, hi := rows[0][index], rows[0][index]
	for _, row := range rows {
		lo, hi = min(lo, row[index]), max(hi, row[index])
	}
	if uint64(hi-lo) < uint64(4*len(rows)) {
		c.fillDensely(rows, index, lo, hi)
		return c
	}
	for _, row := range rows {
		c.values = append(c.values, row[index])
	}
	slices.Sort(c.values)
	c.values = slices.Clone(slices.Compact(c.values))
	for i, row := range rows {
		at, _ := slices.BinarySearch(c.values, row[index])
		c.cells[i] = int32(at)
	}
	return c
}

// fillDensely needs no sorting, for values that lie close together.
func (c *column) fillDensely(rows [][]int64, index int, lo, hi int64) {
	places := make([]int32, hi-lo+1)
	c.values = make([]int64, 0, min(len(places), len(rows)))
	for _, row := range rows {
		places[row[index]-lo] = 1
	}
	for offset, occurs := range places {
		if occurs == 1 {
			places[offset], c.values = int32(len(c.values)), append(c.values, lo+int64(offset))
		}
	}
	for i, row := range rows {
		c.cells[i] = places[row[index]-lo]
	}
}

// confine keeps the view within the column's values.
func (c column) confine(s *kernel.Poster) {
	// A value excluded on its own propagates more, but takes a literal.
	const shortGap = 16
	s.Restrict(c.x, c.values[0], c.values[len(c.values)-1])
	for i, next := range c.values[1:] {
		gap := model.Range{Lo: c.values[i] + 1, Hi: next - 1}
		if uint64(next-gap.Lo) > shortGap {
			arith.Exclude(s, c.x, gap)
			continue
		}
		for v := gap.Lo; v <= gap.Hi; v++ {
			s.AddClause(s.Equals(c.x, v).Not())
		}
	}
}

// literals confines the view, and returns the literal of each value.
func (c column) literals(s *kernel.Poster) []kernel.Lit {
	c.confine(s)
	lits := make([]kernel.Lit, len(c.values))
	for i, v := range c.values {
		lits[i] = s.Equals(c.x, v)
	}
	return lits
}
