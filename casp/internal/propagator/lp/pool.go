package lp

import (
	"cmp"
	"math"
	"slices"

	"github.com/clingcon-go/clingcon-go/internal/cut"
	"github.com/clingcon-go/clingcon-go/internal/mir"
	"github.com/clingcon-go/clingcon-go/internal/simplex"
)

const (
	// fewRows is the number of rows up to which all are in the simplex throughout.
	fewRows, fewRealRows = 100, 100
	// idleSolves is how many solves in a row a row may be slack before it leaves the simplex.
	idleSolves = 10
	// idleRounds is how often a cut that has left may be passed over before it is forgotten.
	idleRounds = 100
)

// A row is one of the program, or a cut.
type row struct {
	// Row is empty if it isReal. In a mixed program, real has every row.
	cut.Row
	real                   *mir.Row
	isReal                 bool
	norm, largest          float64
	isCut, stays, isActive bool
	// idle counts the solves, or the searches of the pool, since it was of use.
	idle int32
	// weight is scratch space for restoring a basis, and 0 else.
	weight    float32
	violation float64
}

// measure takes in a row that is new or has changed.
func (r *Relaxation) measure(w *row) {
	if w.isReal {
		w.norm = min(w.real.Norm(), 1e3*w.leastCoef())
		return
	}
	if w.norm, w.largest = max(1, w.Norm()), max(1, float64(w.Largest())); r.IsMixed() {
		w.real = realOf(&w.Row)
	}
}

// leastCoef keeps a big M from hiding that a real row is violated.
func (w *row) leastCoef() float64 {
	least := math.Inf(1)
	for _, t := range w.real.Terms {
		least = min(least, math.Abs(t.Coef))
	}
	return max(least, 1e-3)
}

func (w *row) length() int {
	if w.isReal {
		return len(w.real.Terms)
	}
	return len(w.Terms)
}

func (w *row) excess(x []float64) float64 {
	if w.isReal {
		return w.real.Excess(x)
	}
	return w.Excess(x)
}

// A pool has the rows that are in the simplex, in its order, and those that wait
// outside until they are violated.
type pool struct {
	active []*row
	// waiting are rows of the program, and shelved are cuts.
	waiting, shelved []*row
	violated         []*row
}

func (r *Relaxation) fillPool() {
	rows := make([]row, len(r.Rows))
	for i := range rows {
		w := &rows[i]
		w.Row, w.stays = r.Rows[i], r.Rows[i].Equation || len(rows) <= fewRows
		r.audit("row", &w.Row)
		r.enlist(w)
	}
	r.Rows = nil
}

func (r *Relaxation) enlist(w *row) {
	if w.stays {
		w.isActive, r.active = true, append(r.active, w)
	} else {
		r.waiting = append(r.waiting, w)
	}
}

// tightenPool fits the rows to the box, and drops those that it satisfies or that others repeat.
func (r *Relaxation) tightenPool() {
	seen := map[uint64]*row{}
	for _, rows := range []*[]*row{&r.active, &r.waiting, &r.shelved} {
		*rows = slices.DeleteFunc(*rows, func(w *row) bool {
			if r.s.Spend(30 + 6*int64(w.length())); w.isReal {
				isNeeded := r.Space.Tighten(w.real)
				r.measure(w)
				return !isNeeded
			}
			if !r.Box.Tighten(&w.Row) {
				return true
			}
			r.audit("tightened row", &w.Row)
			r.measure(w)
			hash := w.Hash()
			if twin := seen[hash]; twin != nil && slices.Equal(twin.Terms, w.Terms) &&
				(twin.Bound <= w.Bound && !w.Equation || twin.Bound == w.Bound && twin.Equation) {
				twin.isCut, twin.stays = twin.isCut && w.isCut, twin.stays || w.stays
				return true
			}
			seen[hash] = w
			return false
		})
	}
	r.conflicts = nil
}

func (r *Relaxation) activate(w *row) {
	float := r.floatRow(w, r.entries[:0])
	r.simplex.AddRow(float)
	r.status = simplex.Unfinished
	w.idle, w.isActive, r.entries, r.active = 0, true, float.Entries, append(r.active, w)
}

// recallRows brings the most violated of some rows into the simplex, and reports whether there are any.
func (r *Relaxation) recallRows(rows *[]*row) bool {
	const leastViolation, leastBatch = 1e-6, 200
	r.violated = r.violated[:0]
	work := 0
	for _, w := range *rows {
		if w.violation = w.excess(r.X) / w.norm; w.violation > leastViolation {
			r.violated = append(r.violated, w)
		}
		w.idle++
		work += 4 + w.length()
	}
	r.s.Spend(int64(work) / 3)
	if len(r.violated) == 0 {
		return false
	}
	if most := max(leastBatch, len(r.active)); len(r.violated) > most {
		slices.SortStableFunc(r.violated, func(a, b *row) int { return cmp.Compare(b.violation, a.violation) })
		r.violated = r.violated[:most]
	}
	for _, w := range r.violated {
		r.activate(w)
	}
	*rows = slices.DeleteFunc(*rows, func(w *row) bool { return w.isActive || w.isCut && w.idle > idleRounds })
	return true
}

// recallAll is for a simplex that is unbounded without some of the rows.
func (r *Relaxation) recallAll() {
	for _, w := range r.waiting {
		r.activate(w)
	}
	r.waiting = nil
}

func (r *Relaxation) ageRows() {
	for i, w := range r.active {
		if w.idle++; w.stays || r.simplex.IsBinding(i) {
			w.idle = 0
		}
	}
	r.s.Spend(int64(len(r.active)) / 2)
}

// retireRows takes idle rows out of the simplex, once they are worth a new factorisation.
func (r *Relaxation) retireRows() {
	idle := 0
	for _, w := range r.active {
		if w.idle > idleSolves {
			idle++
		}
	}
	if idle > 2+len(r.active)/10 {
		r.shelve(idleSolves/2, idleSolves/2)
	}
}

// ShelveCuts takes out of the simplex the cuts that were slack in more than so many of the last solves.
func (r *Relaxation) ShelveCuts(solves int32) { r.shelve(math.MaxInt32, solves) }

// DropCuts takes all cuts out of the simplex.
func (r *Relaxation) DropCuts() { r.shelve(math.MaxInt32, -1) }

func (r *Relaxation) shelve(rowsAbove, cutsAbove int32) {
	kept := 0
	r.simplex.RemoveRows(func(i int) bool {
		switch w := r.active[i]; {
		case w.isCut && w.idle > cutsAbove:
			w.idle, w.isActive, r.shelved = 0, false, append(r.shelved, w)
		case !w.isCut && w.idle > rowsAbove:
			w.idle, w.isActive, r.waiting = 0, false, append(r.waiting, w)
		default:
			r.active[kept] = w
			kept++
			return false
		}
		return true
	})
	if kept < len(r.active) {
		r.active, r.status = r.active[:kept], simplex.Unfinished
	}
}

// Size returns the number of rows in the simplex.
func (r *Relaxation) Size() int { return len(r.active) }
