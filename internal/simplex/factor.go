package simplex

import "slices"

// mostUpdates bounds the updates between two factorisations.
const mostUpdates = 1000

// A factor is a basis as L, then row transformations, then U (Forrest and
// Tomlin, "Updated triangular factors of the basis", 1972). A basic variable has
// the position of the row in which it was pivoted.
type factor struct {
	lower, upper triangle
	updates      []update
	// etas and replaced have the entries that the updates refer to.
	etas     []Entry
	replaced []link
	// spike is the latest column, and partial the latest row, from halfway through its solve.
	spike, partial []Entry
	// entries counts those of the factorisation, and growth those that updates added.
	entries, growth int
	// generation counts factorisations.
	generation int
	work       int64
}

// An update is a row transformation, and what it takes to undo it.
type update struct {
	pivot, rank int32
	inverse     float64
	// Its entries are etas[first:end].
	first, end int32
	// The old column and row of the pivot begin at these places of replaced.
	column, row int32
	growth      int
}

// A density is the running share of nonzeros in the results of one kind of solve.
type density float64

func (d density) isSparse() bool { return d < 0.15 }

func (d *density) note(v *vector) {
	*d += 0.1 * (density(len(v.support))/density(len(v.values)+1) - *d)
}

// solveColumn replaces v by B⁻¹v. A column that is entering is kept for [factor.replace].
func (f *factor) solveColumn(v *vector, d *density, entering bool) {
	f.lower.solveUnit(v, false, d.isSparse())
	for k := range f.updates {
		u := &f.updates[k]
		if sum := dot(f.etas[u.first:u.end], v.values); sum != 0 {
			v.add(u.pivot, sum)
		}
	}
	f.work += int64(len(f.etas) + 3*len(f.updates))
	if entering {
		f.spike = v.appendTo(f.spike[:0])
	}
	f.upper.solve(v, f.upper.columns, false, d.isSparse())
	d.note(v)
}

// solveRow replaces v by vB⁻¹. A unit row that is leaving is kept for [factor.replace].
func (f *factor) solveRow(v *vector, d *density, leaving bool) {
	f.upper.solve(v, f.upper.rows, true, d.isSparse())
	if leaving {
		f.partial = v.appendTo(f.partial[:0])
	}
	for k := len(f.updates) - 1; k >= 0; k-- {
		if u := &f.updates[k]; v.values[u.pivot] != 0 {
			v.addScaled(f.etas[u.first:u.end], v.values[u.pivot])
			f.work += 2 * int64(u.end-u.first)
		}
	}
	f.work += int64(len(f.updates))
	f.lower.solveUnit(v, true, d.isSparse())
	v.prune()
	d.note(v)
}

// replace puts the entering column in position p, where its solve gave pivot.
func (f *factor) replace(p int32, pivot float64) {
	t := &f.upper
	u := update{pivot: p, rank: t.rank[p], inverse: t.inverse[p], first: int32(len(f.etas)), growth: f.growth}
	for _, e := range f.partial {
		if e.Index != p {
			f.etas = append(f.etas, Entry{e.Index, e.Value / u.inverse})
		}
	}
	u.end, u.column = int32(len(f.etas)), int32(len(f.replaced))
	u.row = u.column + int32(len(t.columns[p]))
	f.replaced = append(append(f.replaced, t.columns[p]...), t.rows[p]...)
	f.updates = append(f.updates, u)
	f.growth += len(f.spike) + len(f.partial) - len(t.columns[p]) - len(t.rows[p])

	t.detach(p, t.columns[p], t.rows)
	t.detach(p, t.rows[p], t.columns)
	t.columns[p], t.rows[p], t.order[u.rank] = t.columns[p][:0], t.rows[p][:0], vacant
	t.place(p, pivot/u.inverse)
	for _, e := range f.spike {
		if e.Index != p {
			t.columns[p] = append(t.columns[p], link{e.Index, t.rank[e.Index], e.Value})
		}
	}
	t.attach(p, t.columns[p], t.rows)
}

// rollBack undoes all but so many updates.
func (f *factor) rollBack(kept int) {
	t := &f.upper
	for _, u := range slices.Backward(f.updates[kept:]) {
		p := u.pivot
		t.detach(p, t.columns[p], t.rows)
		t.order, t.rank[p], t.inverse[p] = t.order[:len(t.order)-1], u.rank, u.inverse
		t.order[u.rank] = p
		t.columns[p] = append(t.columns[p][:0], f.replaced[u.column:u.row]...)
		t.rows[p] = append(t.rows[p], f.replaced[u.row:]...)
		t.attach(p, t.columns[p], t.rows)
		t.attach(p, t.rows[p], t.columns)
		f.etas, f.replaced, f.growth = f.etas[:u.first], f.replaced[:u.column], u.growth
	}
	f.updates = f.updates[:kept]
}

// isWorn reports whether a share of the updates that pay has been made.
func (f *factor) isWorn(share float64) bool {
	const least, usual = 30, 100
	size, count := len(f.upper.rank), float64(len(f.updates))
	return count >= share*float64(min(max(usual, size/20), mostUpdates)) ||
		count >= share*least && float64(f.growth) > share*float64(2*(f.entries+size)+500)
}
