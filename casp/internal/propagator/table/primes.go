package table

import (
	"math/bits"
	"slices"

	"github.com/clingcon-go/clingcon-go/casp/internal/kernel"
)

// A cube has a non-empty set of values for each column. The greatest cubes that
// hold no row are the table's prime implicates, whose clauses are domain consistent.
type cube []uint8

const (
	// cubeValues and mostCubes bound the values of a column, and the cubes that are gone through.
	cubeValues, mostCubes = 4, 1 << 17
	// primesPerRow trades the watches of the clauses against a propagator's explanations.
	primesPerRow = 8
)

// postPrimes posts a table of few short columns as its prime implicates, and
// reports whether it is one.
func (t *Set) postPrimes(s *kernel.Poster, columns []column) bool {
	cubes := 1
	for _, c := range columns {
		if len(c.values) > cubeValues {
			return false
		}
		if cubes *= 1<<len(c.values) - 1; cubes > mostCubes {
			return false
		}
	}
	var key []byte
	for _, c := range columns {
		for _, cell := range c.cells {
			key = append(key, byte(cell))
		}
		key = append(key, cubeValues)
	}
	primes, known := t.primes[string(key)]
	if !known {
		if t.cubes += cubes; t.cubes > cubeBudget {
			return false
		}
		if t.primes == nil {
			t.primes = map[string][]cube{}
		}
		primes = findPrimes(columns, cubes)
		t.primes[string(key)] = primes
	}
	if len(primes) > primesPerRow*len(columns[0].cells) {
		return false
	}
	lits := make([][]kernel.Lit, len(columns))
	for i, c := range columns {
		lits[i] = c.literals(s)
	}
	var clause []kernel.Lit
	for _, prime := range primes {
		clause = clause[:0]
		for i, set := range prime {
			if set&(set-1) == 0 {
				clause = append(clause, lits[i][bits.TrailingZeros8(set)].Not())
				continue
			}
			for value, l := range lits[i] {
				if set>>value&1 == 0 {
					clause = append(clause, l)
				}
			}
		}
		s.AddClause(clause...)
	}
	return true
}

// cubeBudget bounds the cubes of all different tables, and so the time to load them.
const cubeBudget = 1 << 23

// findPrimes numbers a cube by its sets less one, as digits of mixed bases.
func findPrimes(columns []column, cubes int) (primes []cube) {
	places, hasRow := make([]int, len(columns)), make([]bool, cubes)
	for i, place := 0, 1; i < len(columns); i++ {
		places[i], place = place, place*(1<<len(columns[i].values)-1)
	}
	for row := range columns[0].cells {
		number := 0
		for i, c := range columns {
			number += places[i] * (1<<c.cells[row] - 1)
		}
		hasRow[number] = true
	}
	each := func(visit func(number int, sets cube)) {
		sets := slices.Repeat(cube{1}, len(columns))
		for number := range cubes {
			visit(number, sets)
			for i := range sets {
				if sets[i]++; sets[i] < 1<<len(columns[i].values) {
					break
				}
				sets[i] = 1
			}
		}
	}
	each(func(number int, sets cube) {
		if i := slices.IndexFunc(sets, func(set uint8) bool { return set&(set-1) != 0 }); i >= 0 {
			least := sets[i] & -sets[i]
			hasRow[number] = hasRow[number-places[i]*int(least)] || hasRow[number-places[i]*int(sets[i]-least)]
		}
	})
	each(func(number int, sets cube) {
		if hasRow[number] {
			return
		}
		for i, set := range sets {
			for value := range columns[i].values {
				if set>>value&1 == 0 && !hasRow[number+places[i]<<value] {
					return
				}
			}
		}
		primes = append(primes, slices.Clone(sets))
	})
	return primes
}
