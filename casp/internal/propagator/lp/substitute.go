package lp

import (
	"slices"

	"github.com/clingcon-go/clingcon-go/internal/cut"
	"github.com/clingcon-go/clingcon-go/internal/exact"
	"github.com/clingcon-go/clingcon-go/internal/proof"
)

// mostFill is how many terms the substitution of a column may add to a program.
const mostFill = 4

// A substitution takes out columns that an equation defines, such as the names
// that a compiler gives to sums, and the arcs of an automaton that only pass a
// flow on. An equation would be in the simplex throughout. The two bounds that
// take its place are implied, or wait until they are violated.
type substitution struct {
	*Relaxation
	sum *cut.Sum
	// rowsOf lists the rows of each column, and perhaps some that have lost it.
	rowsOf [][]int32
}

func (r *Relaxation) substitute() {
	s := substitution{r, cut.NewSum(&r.Box), make([][]int32, len(r.Columns))}
	for i := range r.Rows {
		for _, t := range r.Rows[i].Terms {
			s.rowsOf[t.Column] = append(s.rowsOf[t.Column], int32(i))
		}
		r.s.Spend(3 * int64(len(r.Rows[i].Terms)))
	}
	for j, isNeeded := range r.neededColumns() {
		if r.isGone[j] = r.Columns[j].IsRetired; !r.isGone[j] && !isNeeded && !r.s.Stopped() {
			r.isGone[j] = s.eliminate(int32(j))
		}
	}
	r.Rows = slices.DeleteFunc(r.Rows, func(w cut.Row) bool { return len(w.Terms) == 0 && w.Bound == 0 })
}

// neededColumns marks those that the search branches on, or that more than rows refer to.
func (r *Relaxation) neededColumns() []bool {
	needed := make([]bool, len(r.Columns))
	for j, c := range r.Columns {
		needed[j] = c.Kind != Auxiliary && (!c.Derived || r.isTotal(int32(j)))
	}
	for _, t := range r.Objective.Costs {
		needed[t.Column] = true
	}
	realRows := r.RealRows
	if r.Objective.Real != nil {
		realRows = append(slices.Clip(realRows), *r.Objective.Real)
	}
	for _, w := range realRows {
		for _, t := range w.Terms {
			needed[t.Column] = true
		}
	}
	mark := func(affines ...cut.Affine) {
		for _, a := range affines {
			if a.Coef != 0 {
				needed[a.Column] = true
			}
		}
	}
	for _, c := range r.Circuits {
		for _, a := range c.Arcs {
			mark(a.Taken)
		}
		for _, e := range c.Edges {
			mark(e.Taken)
		}
	}
	for _, n := range r.Networks {
		mark(n.Visits...)
		for _, a := range n.Arcs {
			mark(a.Taken)
		}
	}
	for _, resource := range r.Resources {
		mark(resource.Capacity)
		for _, t := range resource.Tasks {
			mark(t.Start, t.Duration, t.Demand)
		}
	}
	return needed
}

// eliminate substitutes a column by the shortest of its equations, if that pays.
func (s *substitution) eliminate(j int32) bool {
	const mostRows, mostTerms = 20, 2000
	if len(s.rowsOf[j]) > mostRows {
		return false
	}
	slices.Sort(s.rowsOf[j])
	rows := slices.DeleteFunc(slices.Compact(s.rowsOf[j]), func(i int32) bool { return s.Rows[i].Coef(j) == 0 })
	var definition *cut.Row
	terms := 0
	for _, i := range rows {
		w := &s.Rows[i]
		if terms += len(w.Terms); w.Equation && exact.Abs(w.Coef(j)) == 1 && (definition == nil || len(w.Terms) < len(definition.Terms)) {
			definition = w
		}
	}
	if definition == nil || len(rows) > 1 && terms > mostTerms || (len(rows)-1)*(len(definition.Terms)-2) > len(definition.Terms)+mostFill {
		return false
	}
	s.s.Spend(20 * int64(terms))
	// The bounds of the column are rows like the others.
	old := []cut.Row{
		{Terms: []cut.Term{{Column: j, Coef: 1}}, Bound: s.Box.Hi[j]},
		{Terms: []cut.Term{{Column: j, Coef: -1}}, Bound: -s.Box.Lo[j]},
	}
	for k := range old {
		s.Box.Log.Derive(&old[k], cut.By(proof.None))
	}
	for _, i := range rows {
		old = append(old, s.Rows[i])
	}
	for k := range old {
		var fits bool
		if old[k], fits = s.cancel(j, &old[k], definition); !fits {
			return false
		}
	}
	gained, first := definition.Terms, int32(len(s.Rows))
	for k, i := range rows {
		s.Rows[i] = old[2+k]
	}
	for _, bound := range old[:2] {
		if len(bound.Terms) > 0 || bound.Bound != 0 {
			s.Rows, rows, first = append(s.Rows, bound), append(rows, first), first+1
		}
	}
	for _, t := range gained {
		if t.Column != j {
			s.rowsOf[t.Column] = append(s.rowsOf[t.Column], rows...)
		}
	}
	return true
}

// cancel returns w without column j, or the zero row if that always holds.
func (s *substitution) cancel(j int32, w, definition *cut.Row) (result cut.Row, fits bool) {
	factor := -w.Coef(j) * definition.Coef(j)
	s.sum.Reset().AddRow(1, w).AddRow(factor, definition)
	if result, fits = s.sum.AtMost(0); fits {
		if log := s.Box.Log; log != nil {
			result.Proof = log.Sum(cut.Multiple{Factor: 1, Row: w.Proof}, cut.Multiple{Factor: factor, Row: definition.Proof})
		}
		if result.Equation = w.Equation; !s.Box.Tighten(&result) {
			result = cut.Row{}
		}
	}
	return result, fits
}
