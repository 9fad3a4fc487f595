package table

import (
	"github.com/clingcon-go/clingcon-go/casp/internal/kernel"
	"github.com/clingcon-go/clingcon-go/internal/exact"
)

// forbidsFew reports whether the combinations that are no rows are a small
// share of all, and about as few as the values.
func forbidsFew(columns []column) bool {
	rows, combinations, values := int64(len(columns[0].cells)), int64(1), int64(0)
	for _, c := range columns {
		combinations = exact.SaturatingMul(combinations, int64(len(c.values)))
		values += int64(len(c.values))
	}
	return combinations-rows <= min(rows/2, 2*values)
}

// postConflicts has a clause against each combination that is no row.
func postConflicts(s *kernel.Poster, columns []column) {
	lits, combinations := make([][]kernel.Lit, len(columns)), 1
	for i, c := range columns {
		lits[i], combinations = c.literals(s), combinations*len(c.values)
	}
	isRow := make([]bool, combinations)
	for row := range columns[0].cells {
		number, weight := 0, 1
		for _, c := range columns {
			number, weight = number+weight*int(c.cells[row]), weight*len(c.values)
		}
		isRow[number] = true
	}
	clause := make([]kernel.Lit, len(columns))
	for number, allowed := range isRow {
		if allowed {
			continue
		}
		for i, values := range lits {
			clause[i], number = values[number%len(values)].Not(), number/len(values)
		}
		s.AddClause(clause...)
	}
}

// postSupports lets a value of either column be taken only with one that shares
// a row with it.
func postSupports(s *kernel.Poster, a, b column) {
	aLits, bLits := a.literals(s), b.literals(s)
	requireSupport(s, a.cells, aLits, b.cells, bLits)
	requireSupport(s, b.cells, bLits, a.cells, aLits)
}

func requireSupport(s *kernel.Poster, cells []int32, lits []kernel.Lit, otherCells []int32, otherLits []kernel.Lit) {
	supports := make([][]kernel.Lit, len(lits))
	for row, value := range cells {
		supports[value] = append(supports[value], otherLits[otherCells[row]])
	}
	for value, clause := range supports {
		if len(clause) < len(otherLits) {
			s.AddClause(append(clause, lits[value].Not())...)
		}
	}
}
