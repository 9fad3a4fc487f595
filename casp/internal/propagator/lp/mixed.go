package lp

import (
	"math"
	"slices"

	"github.com/clingcon-go/clingcon-go/casp/internal/kernel"
	"github.com/clingcon-go/clingcon-go/internal/cut"
	"github.com/clingcon-go/clingcon-go/internal/exact"
	"github.com/clingcon-go/clingcon-go/internal/mir"
	"github.com/clingcon-go/clingcon-go/internal/simplex"
)

// mixing is what a relaxation keeps for a program with floats.
type mixing struct {
	deduction *Deduction
	rounder   *mir.Separator
	// realCosts are the objective's, whether that is exact or not.
	realCosts mir.Row
	// realSources has the rows for the rounder, in the order of the exact sources.
	realSources []*mir.Row
	realWeights []mir.Multiplier
}

func (r *Relaxation) startMixing() {
	r.deduction, r.rounder = NewDeduction(r.s, r.Columns, r.Space), mir.NewSeparator(r.Space)
	if r.realCosts = *realOf(&cut.Row{Terms: r.Objective.Costs}); r.Objective.Real != nil {
		r.realCosts = *r.Objective.Real
	}
	for i := range r.RealRows {
		w := &row{real: &r.RealRows[i], isReal: true}
		w.stays = w.real.Equation || len(r.RealRows) <= fewRealRows
		r.enlist(w)
	}
	r.RealRows = nil
}

func realOf(w *cut.Row) *mir.Row {
	twin := &mir.Row{Terms: make([]mir.Term, len(w.Terms)), Bound: float64(w.Bound), Equation: w.Equation}
	for i, t := range w.Terms {
		twin.Terms[i] = mir.Term{Column: t.Column, Coef: float64(t.Coef)}
	}
	return twin
}

// Reach returns the bounds of an integer as floats. Those beyond [MaxValue] are as good as infinite.
func Reach(lo, hi int64) (least, most float64) {
	least, most = float64(lo), float64(hi)
	if lo != hi && lo < -MaxValue {
		least = math.Inf(-1)
	}
	if lo != hi && hi > MaxValue {
		most = math.Inf(1)
	}
	return least, most
}

func (r *Relaxation) readSpace() {
	for j := int(r.Space.Floats); j < len(r.Columns); j++ {
		r.Space.Lo[j], r.Space.Hi[j] = Reach(r.Columns[j].Bounds(&r.s.State))
	}
}

// realCutoff returns the row that the costs are within what the root allows, or nil.
func (r *Relaxation) realCutoff() *mir.Row {
	ceiling := r.Objective.Ceiling(r.s.RootUpper(r.Objective.Total))
	if !r.Objective.HasCosts() || math.IsInf(ceiling, 0) {
		return nil
	}
	return &mir.Row{Terms: slices.Clone(r.realCosts.Terms), Bound: r.realCosts.Bound + ceiling + mir.Noise*math.Abs(ceiling)}
}

// narrowSpace infers bounds from the rows and the cutoff, and gives those of the integers to the kernel.
// A lazy big M then shrinks to what the floats can reach.
func (r *Relaxation) narrowSpace() {
	const mostPasses = 12
	var rows []*mir.Row
	for _, w := range slices.Concat(r.active, r.waiting) {
		if w.isReal && !w.isCut {
			rows = append(rows, w.real)
		}
	}
	if cutoff := r.realCutoff(); cutoff != nil {
		rows = append(rows, cutoff)
	}
	r.readSpace()
	for pass, moved := 0, true; pass < mostPasses && moved; pass++ {
		moved = false
		for _, w := range rows {
			moved = r.Space.Narrow(w) || moved
			r.s.Spend(5 * int64(len(w.Terms)))
		}
		slices.Reverse(rows) // to and fro settles a chain in either order
	}
	s := &r.s.State
	for j := int(r.Space.Floats); j < len(r.Columns); j++ {
		c := &r.Columns[j]
		if lo := r.Space.Lo[j]; c.Kind != Auxiliary && math.Abs(lo) <= MaxValue {
			r.s.Require(c.Geq(s, int64(lo)))
		}
		if hi := r.Space.Hi[j]; c.Kind != Auxiliary && math.Abs(hi) <= MaxValue {
			r.s.Require(c.Leq(s, int64(hi)))
		}
	}
	r.host.Propagate() // a conflict or a stop lasts until the caller looks
	r.readSpace()
}

// floatColumns places the floats after the open integers, and sets the costs of all.
func (r *Relaxation) floatColumns(columns []simplex.Column) []simplex.Column {
	for j := range r.Space.Floats {
		r.place[j], columns = int32(len(columns)), append(columns, simplex.Column{Lo: r.Space.Lo[j], Hi: r.Space.Hi[j]})
	}
	r.constantCost = -r.realCosts.Bound
	for _, t := range r.realCosts.Terms {
		if j := t.Column; r.isInSimplex(j) {
			columns[r.place[j]].Cost = t.Coef
		} else {
			r.constantCost += t.Coef * float64(r.lo[j])
		}
	}
	return columns
}

// deduce propagates a combination of the rows, and returns false on a conflict.
func (r *Relaxation) deduce(withCosts bool) bool {
	d, o := r.deduction, &r.Objective
	if withCosts && !o.HasCosts() {
		return true
	}
	add := func(weight float64, w *mir.Row) {
		var bound exact.Compensated
		bound.Add(w.Bound)
		d.Add(weight, w.Terms, bound, math.Abs(w.Bound))
	}
	if d.Reset(); withCosts {
		add(1, &r.realCosts)
	}
	for _, y := range r.multipliers {
		if w := r.active[y.Index].real; y.Value > 0 || w.Equation {
			add(y.Value, w)
		}
	}
	if !d.Close(r.X) {
		return true
	}
	if d.Least -= d.Noise; withCosts {
		return d.Propagate(o, o.Total)
	}
	return d.Least <= 0 || d.Refute(d.Least)
}

// separateMixed rounds the rows that have floats.
func (r *Relaxation) separateMixed(work int64) {
	s := r.rounder
	s.Work, s.MostTerms = 0, min(100+r.width()/7, 1000)
	r.realSources = slices.Grow(r.realSources[:0], len(r.sources))[:len(r.sources)]
	clear(r.realSources)
	given := 0
	for i, w := range r.active {
		if r.realSources[r.sourceOf[i]] = w.real; !w.isCut {
			given++
		}
	}
	if at := slices.Index(r.realSources, nil); at >= 0 {
		r.realSources[at] = realOf(&r.cutoff)
	}
	s.Begin(r.X, r.realSources)
	s.ImpliedBounds()
	s.Rounding(given, work)
}

// studyRows has the rounder find its variable bounds anew.
func (r *Relaxation) studyRows() {
	var rows []*mir.Row
	for _, w := range slices.Concat(r.active, r.waiting) {
		if w.isReal && !w.isCut {
			rows = append(rows, w.real)
		}
	}
	r.rounder.Work = 0
	r.rounder.Study(rows)
	r.s.Spend(r.rounder.Work / workPerTick)
}

// addRealCuts is [Relaxation.addCuts] for the rounder.
func (r *Relaxation) addRealCuts(most int) {
	before, terms := len(r.active), r.roomForCuts()
	for _, c := range r.rounder.Select(most) {
		if terms -= len(c.Terms); terms < 0 && len(r.active) > before {
			break
		}
		w := &row{real: &c.Row, isReal: true, isCut: true}
		r.measure(w)
		r.activate(w)
	}
	r.Cuts += int64(len(r.active) - before)
	r.s.Spend(r.rounder.Work / workPerTick)
}

// SolveUnlessStopped works in portions, so that a long solve notices the end of the search, and counts its ticks.
func SolveUnlessStopped(s *kernel.State, solver *simplex.Solver, limits simplex.Limits) simplex.Status {
	const portion = 10_000_000
	for left := limits.Work; ; left -= portion {
		before, pivots := solver.Work(), solver.Pivots
		limits.Work = min(left, portion)
		status := solver.Solve(limits)
		s.Spend((solver.Work() - before) / workPerTick)
		limits.Pivots -= int(solver.Pivots - pivots)
		if status != simplex.Unfinished || left <= portion || solver.Work()-before < portion || limits.Pivots <= 0 || s.Stopped() {
			return status
		}
	}
}
