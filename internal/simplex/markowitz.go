package simplex

import "math"

const (
	// threshold is the least share of its column's largest entry that a pivot has.
	threshold = 0.1
	// leastPivot is the size below which a column counts as dependent.
	leastPivot = 1e-9
	none       = -1
)

// buckets sort items by a count, in doubly linked lists.
type buckets struct{ first, next, previous, count []int32 }

func (b *buckets) reset(items, most int) {
	b.first = zeroed(b.first, most+1)
	for i := range b.first {
		b.first[i] = none
	}
	b.next, b.previous, b.count = zeroed(b.next, items), zeroed(b.previous, items), zeroed(b.count, items)
}

func (b *buckets) insert(item, count int32) {
	head := b.first[count]
	b.first[count], b.next[item], b.previous[item], b.count[item] = item, head, none, count
	if head != none {
		b.previous[head] = item
	}
}

func (b *buckets) remove(item int32) {
	next, previous := b.next[item], b.previous[item]
	if previous == none {
		b.first[b.count[item]] = next
	} else {
		b.next[previous] = next
	}
	if next != none {
		b.previous[next] = previous
	}
}

// An elimination factorises a basis by Markowitz's rule with threshold pivoting
// (Suhl and Suhl, "Computing sparse LU factorizations", 1990).
type elimination struct {
	// columns have the entries in rows that are still active, and settled the others.
	columns [][]Entry
	settled [][]link
	// rows list the columns of each row, and may still list pivoted ones.
	rows            [][]int32
	byRow, byColumn buckets
	// pivotRow has the row of each column, or none, and covered the rows that have a pivot.
	pivotRow []int32
	covered  []bool
	// largest has the size of the largest entry of each column, or 0 if that is not known.
	largest []float64
	// multiplier is the column of L that is being made, and seen marks its rows.
	multiplier []float64
	seen       []bool
	work       int64
}

// begin starts on a basis of so many rows and structural columns. Its slacks
// come first, then its columns.
func (m *elimination) begin(f *factor, rows, columns int) {
	f.lower.reset(rows)
	f.upper.reset(rows)
	f.updates, f.etas, f.replaced, f.growth = f.updates[:0], f.etas[:0], f.replaced[:0], 0
	f.generation++
	m.columns, m.settled, m.rows = emptied(m.columns, columns), emptied(m.settled, columns), emptied(m.rows, rows)
	m.byRow.reset(rows, max(rows, columns))
	m.byColumn.reset(columns, max(rows, columns))
	m.pivotRow, m.largest = zeroed(m.pivotRow, columns), zeroed(m.largest, columns)
	m.covered, m.multiplier, m.seen = zeroed(m.covered, rows), zeroed(m.multiplier, rows), zeroed(m.seen, rows)
	m.work += 30 * int64(rows+columns)
}

func (m *elimination) cover(f *factor, row int32, diagonal float64) {
	m.covered[row] = true
	f.lower.place(row, 1)
	f.upper.place(row, diagonal)
}

func (m *elimination) setColumn(j int32, entries []Entry) {
	for _, e := range entries {
		if m.covered[e.Index] {
			m.settled[j] = append(m.settled[j], link{index: e.Index, value: e.Value})
		} else {
			m.columns[j], m.rows[e.Index] = append(m.columns[j], e), append(m.rows[e.Index], j)
		}
	}
	m.pivotRow[j] = none
	m.byColumn.insert(j, int32(len(m.columns[j])))
	m.work += 6 * int64(len(entries))
}

// finish eliminates. Dependent columns are left without a pivot row, and rows
// that no column covers get their slack.
func (m *elimination) finish(f *factor) {
	for i, row := range m.rows {
		if !m.covered[i] {
			m.byRow.insert(int32(i), int32(len(row)))
		}
	}
	for range m.columns {
		row, column := m.choose()
		if row == none {
			break
		}
		m.eliminate(f, row, column)
	}
	for i, covered := range m.covered {
		if !covered {
			m.cover(f, int32(i), 1)
		}
	}
	f.entries = f.lower.complete() + f.upper.complete()
	m.work += 6 * int64(f.entries)
}

func (m *elimination) leastAcceptable(j int32) float64 {
	if m.largest[j] == 0 {
		for _, e := range m.columns[j] {
			if size := math.Abs(e.Value); size > m.largest[j] {
				m.largest[j] = size
			}
		}
		m.work += int64(len(m.columns[j]))
	}
	return max(threshold*m.largest[j], leastPivot)
}

// choose returns a stable pivot that makes little fill, from among a few short rows and columns.
func (m *elimination) choose() (row, column int32) {
	const enough = 4
	row, column = none, none
	best, tried := math.MaxInt, 0
	for count := 1; count < len(m.byRow.first); count++ {
		for j := m.byColumn.first[count]; j != none; j = m.byColumn.next[j] {
			least := m.leastAcceptable(j)
			for _, e := range m.columns[j] {
				if fill := (count - 1) * int(m.byRow.count[e.Index]-1); fill < best && math.Abs(e.Value) >= least {
					row, column, best = e.Index, j, fill
				}
			}
			m.work += int64(4 + 2*count)
			if tried++; row != none && (tried >= enough || best <= (count-1)*(count-1)) {
				return row, column
			}
		}
		for i := m.byRow.first[count]; i != none; i = m.byRow.next[i] {
			for _, j := range m.rows[i] {
				if m.pivotRow[j] != none {
					continue
				}
				fill := (count - 1) * (len(m.columns[j]) - 1)
				if fill < best && math.Abs(m.columns[j][m.find(i, j)].Value) >= m.leastAcceptable(j) {
					row, column, best = i, j, fill
				}
			}
			m.work += int64(4 + 2*len(m.rows[i]))
			if tried++; row != none && (tried >= enough || best <= count*(count-1)) {
				return row, column
			}
		}
	}
	return row, column
}

// find returns the place of a row in a column that has it.
func (m *elimination) find(row, column int32) (k int) {
	for entries := m.columns[column]; entries[k].Index != row; {
		k++
	}
	m.work += int64(k)
	return k
}

// take removes an entry from its column.
func (m *elimination) take(row, column int32) float64 {
	entries, k := m.columns[column], m.find(row, column)
	value := entries[k].Value
	entries[k] = entries[len(entries)-1]
	m.columns[column], m.largest[column] = entries[:len(entries)-1], 0
	return value
}

func (m *elimination) eliminate(f *factor, row, column int32) {
	pivot := m.take(row, column)
	m.pivotRow[column] = row
	m.byRow.remove(row)
	m.byColumn.remove(column)
	m.cover(f, row, pivot)
	f.upper.columns[row] = append(f.upper.columns[row], m.settled[column]...)
	below := f.lower.columns[row]
	for _, e := range m.columns[column] {
		m.byRow.remove(e.Index)
		m.byRow.count[e.Index]--
		if math.Abs(e.Value) > negligible {
			m.multiplier[e.Index] = e.Value / pivot
			below = append(below, link{index: e.Index, value: e.Value / pivot})
		}
	}
	f.lower.columns[row] = below
	for _, j := range m.rows[row] {
		if m.pivotRow[j] != none {
			continue
		}
		m.byColumn.remove(j)
		if value := m.take(row, j); math.Abs(value) > negligible {
			m.settled[j] = append(m.settled[j], link{index: row, value: value})
			if len(below) > 0 {
				m.subtract(j, below, value)
			}
		}
		m.byColumn.insert(j, int32(len(m.columns[j])))
	}
	for _, e := range m.columns[column] {
		m.multiplier[e.Index] = 0
		m.byRow.insert(e.Index, m.byRow.count[e.Index])
	}
	m.work += 20 + 10*int64(len(m.rows[row])+len(below))
}

// subtract takes a multiple of the column of L from column j.
func (m *elimination) subtract(j int32, below []link, factor float64) {
	entries := m.columns[j]
	for k := range entries {
		e := &entries[k]
		if multiplier := m.multiplier[e.Index]; multiplier != 0 {
			e.Value -= factor * multiplier
			m.seen[e.Index] = true
		}
	}
	for _, e := range below {
		if !m.seen[e.index] {
			entries, m.rows[e.index] = append(entries, Entry{e.index, -factor * e.value}), append(m.rows[e.index], j)
			m.byRow.count[e.index]++
		}
		m.seen[e.index] = false
	}
	m.columns[j] = entries
	m.work += 2 * int64(len(entries)+len(below))
}
