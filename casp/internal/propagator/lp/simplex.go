package lp

import "math"

// A tableau is the dual simplex method on variables that all have two bounds,
// so that any basis is dual feasible once each nonbasic variable is at the
// bound that its reduced cost asks for. The variables are the columns, and then
// the sum of each row.
type tableau struct {
	rows, columns int
	// cells has, row by row, each basic variable in terms of the nonbasic ones.
	cells           []float64
	basic, nonbasic []int32
	// reduced has the cost of each nonbasic variable.
	reduced       []float64
	lo, hi, value []float64
	pivots        int
	// work counts the cells that were visited.
	work    int64
	support []int32
}

const (
	feasibilityTolerance = 1e-6
	pivotTolerance       = 1e-7
	dualTolerance        = 1e-9
)

func newTableau(rows, columns int) *tableau {
	all := rows + columns
	return &tableau{
		rows: rows, columns: columns, cells: make([]float64, rows*columns),
		basic: make([]int32, rows), nonbasic: make([]int32, columns), reduced: make([]float64, columns),
		lo: make([]float64, all), hi: make([]float64, all), value: make([]float64, all),
	}
}

// reset returns to the basis of row sums. The caller then fills in cells and costs.
func (t *tableau) reset() {
	clear(t.cells)
	clear(t.value)
	clear(t.reduced)
	for j := range t.nonbasic {
		t.nonbasic[j] = int32(j)
	}
	for i := range t.basic {
		t.basic[i] = int32(t.columns + i)
	}
	t.pivots = 0
	t.work += int64(len(t.cells))
}

func (t *tableau) row(i int) []float64 { return t.cells[i*t.columns:][:t.columns] }

// shift moves the nonbasic variable in place j.
func (t *tableau) shift(j int, by float64) {
	t.value[t.nonbasic[j]] += by
	for i, v := range t.basic {
		t.value[v] += by * t.cells[i*t.columns+j]
	}
	t.work += 2 * int64(t.rows)
}

// settle puts each nonbasic variable at its proper bound.
func (t *tableau) settle() {
	for j, v := range t.nonbasic {
		at := t.lo[v]
		if d := t.reduced[j]; d < -dualTolerance || d <= dualTolerance && t.value[v] >= t.hi[v] {
			at = t.hi[v]
		}
		if at != t.value[v] {
			t.shift(j, at-t.value[v])
			t.value[v] = at
		}
	}
}

// noRow is what solve returns if it has not found the bounds infeasible.
const noRow = -1

// solve takes at most so many pivots. It returns a row whose basic variable
// cannot reach its bounds, if it finds one.
func (t *tableau) solve(pivots int) (infeasible int) {
	t.settle()
	for range pivots {
		i, violation := t.mostViolated()
		if i == noRow {
			break
		}
		j, ok := t.entering(i, violation)
		if !ok {
			return i
		}
		t.shift(j, -violation/t.row(i)[j])
		t.pivot(i, j)
	}
	return noRow
}

// violation returns how far v is above its upper bound, or else, negative, below its lower.
func (t *tableau) violation(v int32) float64 {
	return max(t.value[v]-t.hi[v], 0) + min(t.value[v]-t.lo[v], 0)
}

func (t *tableau) mostViolated() (worst int, violation float64) {
	worst, violation = noRow, feasibilityTolerance
	for i, v := range t.basic {
		if own := t.violation(v); math.Abs(own) > math.Abs(violation) {
			worst, violation = i, own
		}
	}
	t.work += 3 * int64(t.rows)
	return worst, violation
}

// entering is Harris's ratio test: of the variables that can mend row i at about
// the least cost, it picks the one with the largest cell.
func (t *tableau) entering(i int, violation float64) (best int, ok bool) {
	row, limit := t.row(i), math.Inf(1)
	t.support = t.support[:0]
	for j, cell := range row {
		if math.Abs(cell) < pivotTolerance {
			continue
		}
		v, rises := t.nonbasic[j], (cell > 0) == (violation < 0)
		if rises && t.value[v] < t.hi[v] || !rises && t.value[v] > t.lo[v] {
			t.support = append(t.support, int32(j))
			limit = min(limit, (math.Abs(t.reduced[j])+dualTolerance)/math.Abs(cell))
		}
	}
	largest := 0.0
	for _, j := range t.support {
		if size := math.Abs(row[j]); size > largest && math.Abs(t.reduced[j])/size <= limit {
			best, largest = int(j), size
		}
	}
	t.work += 3 * int64(t.columns)
	return best, largest > 0
}

// pivot exchanges the basic variable of row i, which has just reached a bound,
// with the nonbasic one in place j.
func (t *tableau) pivot(i, j int) {
	const negligible = 1e-11
	leaving, row := t.basic[i], t.row(i)
	if t.value[leaving]-t.lo[leaving] < t.hi[leaving]-t.value[leaving] {
		t.value[leaving] = t.lo[leaving]
	} else {
		t.value[leaving] = t.hi[leaving]
	}
	inverse := 1 / row[j]
	row[j], t.support = -1, t.support[:0]
	for k := range row {
		if row[k] *= -inverse; math.Abs(row[k]) > negligible {
			t.support = append(t.support, int32(k))
		} else {
			row[k] = 0
		}
	}
	for other := range t.rows {
		if other != i && t.cells[other*t.columns+j] != 0 {
			t.substitute(t.row(other), row, j)
		}
	}
	t.substitute(t.reduced, row, j)
	t.basic[i], t.nonbasic[j] = t.nonbasic[j], leaving
	t.pivots++
	t.work += 2 * int64(t.rows+t.columns)
}

func (t *tableau) substitute(into, row []float64, j int) {
	factor := into[j]
	into[j] = 0
	for _, k := range t.support {
		into[k] += factor * row[k]
	}
	t.work += int64(len(t.support))
}
