package lp

import "slices"

// A Basis is one of the simplex, in a form that outlasts changes to its rows and columns.
type Basis struct {
	columns []weighted[int32]
	// rows are those that were in the simplex, with a weight of 0 if they were binding.
	rows []weighted[*row]
}

type weighted[T any] struct {
	variable T
	weight   float32
}

// Size returns the number of entries that b keeps.
func (b *Basis) Size() int { return len(b.columns) + len(b.rows) }

// Basis returns that of the last solve.
func (r *Relaxation) Basis() Basis {
	r.basis = r.simplex.Basis(r.basis)
	b := Basis{rows: make([]weighted[*row], len(r.active))}
	binding := 0
	for i, w := range r.active {
		if b.rows[i] = (weighted[*row]{w, r.basis[r.width()+i]}); b.rows[i].weight == 0 {
			binding++
		}
	}
	b.columns = make([]weighted[int32], 0, binding)
	for k, j := range r.Open {
		if r.basis[k] > 0 {
			b.columns = append(b.columns, weighted[int32]{j, r.basis[k]})
		}
	}
	for j, weight := range r.basis[len(r.Open):r.width()] {
		if weight > 0 {
			b.columns = append(b.columns, weighted[int32]{int32(j), weight})
		}
	}
	r.s.Spend(int64(20 + len(r.Open)/4 + b.Size()))
	return b
}

// Restore has the next solve start from b, with the rows that were binding then,
// as far as they are still kept.
func (r *Relaxation) Restore(b Basis) {
	const binding = -1
	recalls := false
	for _, w := range b.rows {
		if w.variable.weight = w.weight; w.weight == 0 {
			w.variable.weight, recalls = binding, recalls || !w.variable.isActive
		}
	}
	for _, rows := range [...]*[]*row{&r.waiting, &r.shelved} {
		if recalls {
			r.s.Spend(int64(len(*rows)))
			*rows = slices.DeleteFunc(*rows, func(w *row) bool {
				if w.weight == binding {
					r.activate(w)
				}
				return w.isActive
			})
		}
	}
	r.basis = append(r.basis[:0], make([]float32, r.width())...)
	for _, c := range b.columns {
		if j := c.variable; r.isInSimplex(j) {
			r.basis[r.place[j]] = c.weight
		}
	}
	for _, w := range r.active {
		switch w.weight {
		case binding:
			w.idle, r.basis = 0, append(r.basis, 0)
		case 0:
			r.basis = append(r.basis, 1)
		default:
			r.basis = append(r.basis, w.weight)
		}
	}
	for _, w := range b.rows {
		w.variable.weight = 0
	}
	r.simplex.SetBasis(r.basis)
	r.s.Spend(int64(len(r.Open)/4 + b.Size()))
}
