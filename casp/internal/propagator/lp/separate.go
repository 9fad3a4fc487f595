package lp

import (
	"cmp"
	"math"
	"slices"

	"github.com/clingcon-go/clingcon-go/internal/cut"
	"github.com/clingcon-go/clingcon-go/internal/mir"
	"github.com/clingcon-go/clingcon-go/internal/simplex"
)

// mostImplications bounds those that probing leaves behind.
const mostImplications = 300_000

// workPerArc trades the cuts that a network gets at each node against the nodes.
const workPerArc = 200

// A separation is what the search for cuts keeps.
type separation struct {
	separator *cut.Separator
	// conflicts is made when it is needed, from the rows and the implications.
	conflicts    *cut.Conflicts
	implications []cut.Implication
	// sources has the rows for the separator, and sourceOf the place there of each active one.
	sources  []*cut.Row
	sourceOf []int32
	cutoff   cut.Row
	weights  []cut.Multiplier
}

// Separate adds up to so many cuts that the solution violates, and returns how
// many. The relaxation must be solved. Each family gets about so many ticks.
func (r *Relaxation) Separate(most int, ticks int64) int {
	s, before, work := r.separator, len(r.active), ticks*workPerTick
	s.Work, s.MostTerms = 0, min(100+len(r.Open)/7, 1000)
	given := r.listSources()
	s.Begin(r.X, r.sources)
	for i := range r.Circuits {
		s.Routes(&r.Circuits[i])
	}
	for i := range r.Networks {
		s.Entries(&r.Networks[i], work)
	}
	for i, end := 0, s.Work+work; i < len(r.Resources) && s.Work < end; i++ {
		s.Energy(&r.Resources[i])
	}
	s.ImpliedBounds(r.implications)
	s.Cliques(r.conflictGraph(), work)
	s.Covers(given)
	s.Rounding(given, work)
	s.ZeroHalf(work)
	if r.IsMixed() {
		r.separateMixed(2 * work)
	}
	r.gomory(most, work)
	if r.recallRows(&r.shelved); r.IsMixed() {
		r.addRealCuts(most)
	}
	r.addCuts(most)
	return len(r.active) - before
}

// SeparateRoutes is [Relaxation.Separate] for circuits and networks alone, which pays at every node.
func (r *Relaxation) SeparateRoutes(most int) int {
	before := len(r.active)
	if len(r.Circuits)+len(r.Networks) > 0 && !r.recallRows(&r.shelved) {
		r.separator.Work = 0
		r.separator.Begin(r.X, nil)
		for i := range r.Circuits {
			r.separator.Routes(&r.Circuits[i])
		}
		for i := range r.Networks {
			r.separator.Entries(&r.Networks[i], workPerArc*int64(len(r.Networks[i].Arcs)))
		}
		r.addCuts(most)
	}
	return len(r.active) - before
}

// roomForCuts returns how many terms a round may add. Every pivot pays for them, so it is about half of what the rows have.
func (r *Relaxation) roomForCuts() int {
	const leastTerms = 2000
	terms := 0
	for _, w := range r.active {
		if !w.isCut {
			terms += w.length()
		}
	}
	return leastTerms + terms/2
}

func (r *Relaxation) addCuts(most int) {
	before, terms := len(r.active), r.roomForCuts()
	for _, c := range r.separator.Select(most) {
		if terms -= len(c.Terms); terms < 0 && len(r.active) > before {
			break
		}
		if slices.ContainsFunc(r.violated, func(w *row) bool { return w.Bound == c.Bound && slices.Equal(w.Terms, c.Terms) }) {
			continue
		}
		w := &row{Row: c.Row, isCut: true}
		r.audit(c.Family+" cut", &w.Row)
		r.measure(w)
		r.activate(w)
	}
	r.Cuts += int64(len(r.active) - before)
	r.s.Spend(r.separator.Work / workPerTick)
	r.book()
}

// listSources puts the program's rows first, then the objective's cutoff at the
// root, and then the cuts. It returns the number that are no cuts.
func (r *Relaxation) listSources() (given int) {
	r.sources, r.sourceOf = r.sources[:0], slices.Grow(r.sourceOf[:0], len(r.active))[:len(r.active)]
	list := func(cuts bool) {
		for i, w := range r.active {
			if w.isCut == cuts {
				r.sourceOf[i], r.sources = int32(len(r.sources)), append(r.sources, &w.Row)
			}
		}
	}
	list(false)
	if o := &r.Objective; len(o.Costs) > 0 {
		_, most := r.Box.Activity(o.Costs)
		r.cutoff = cut.Row{Terms: append(r.cutoff.Terms[:0], o.Costs...), Bound: min(most, o.costsAt(r.s.RootUpper(o.Total)))}
		if r.Box.Log.Derive(&r.cutoff, r.inferences.costing.cutoff); r.Box.Magnitude(&r.cutoff) <= cut.MaxMagnitude && r.Box.Tighten(&r.cutoff) {
			r.sources = append(r.sources, &r.cutoff)
		}
	}
	given = len(r.sources)
	list(true)
	return given
}

// gomory rounds the tableau rows of the most fractional columns, short rows first.
func (r *Relaxation) gomory(most int, work int64) {
	const leastFraction = 0.02
	type candidate struct {
		place int
		score float64
	}
	var candidates []candidate
	for k, j := range r.Open {
		if distance := math.Abs(r.X[j] - math.Round(r.X[j])); distance > leastFraction && r.simplex.IsBasic(k) {
			candidates = append(candidates, candidate{k, distance * (1 - distance) / r.simplex.TableauNorm(k)})
		}
	}
	slices.SortStableFunc(candidates, func(a, b candidate) int { return cmp.Compare(b.score, a.score) })
	end := r.roundingWork() + work
	if len(r.Objective.Costs) > 0 {
		// The duals give the row of the objective, in units of the largest cost.
		r.round(r.simplex.Multipliers(r.multipliers[:0]), 1/r.inferences.largestCost)
	}
	for _, c := range candidates[:min(len(candidates), 2*most)] {
		if r.roundingWork() > end {
			break
		}
		r.round(r.simplex.TableauRow(c.place, r.multipliers[:0]), 1)
	}
}

func (r *Relaxation) roundingWork() int64 {
	if r.IsMixed() {
		return r.separator.Work + r.rounder.Work + r.simplex.Work()
	}
	return r.separator.Work + r.simplex.Work()
}

func (r *Relaxation) round(multipliers []simplex.Entry, factor float64) {
	r.multipliers, r.weights, r.realWeights = multipliers, r.weights[:0], r.realWeights[:0]
	if slices.ContainsFunc(multipliers, func(y simplex.Entry) bool { return r.active[y.Index].isReal }) {
		for _, y := range multipliers {
			r.realWeights = append(r.realWeights, mir.Multiplier{Row: r.sourceOf[y.Index], Value: factor * y.Value})
		}
		r.rounder.Gomory(r.realWeights)
		return
	}
	for _, y := range multipliers {
		r.weights = append(r.weights, cut.Multiplier{Row: r.sourceOf[y.Index], Value: factor * y.Value})
	}
	r.separator.Gomory(r.weights)
}

func (r *Relaxation) conflictGraph() *cut.Conflicts {
	if r.conflicts != nil {
		return r.conflicts
	}
	r.conflicts = cut.NewConflicts(len(r.Columns))
	for _, w := range slices.Concat(r.active, r.waiting) {
		if !w.isCut {
			r.conflicts.AddRow(&r.Box, &w.Row)
			r.s.Spend(10 + 10*int64(len(w.Terms)))
		}
	}
	for _, m := range r.implications {
		r.addConflict(m)
	}
	return r.conflicts
}

func (r *Relaxation) addConflict(m cut.Implication) {
	if l, ok := r.excluded(m); ok {
		r.conflicts.Add([]cut.Literal{m.If, l})
	}
}

// excluded returns the literal that an implication makes false, if it has one.
func (r *Relaxation) excluded(m cut.Implication) (cut.Literal, bool) {
	if !r.Box.IsBinary(m.Column) || !r.Box.IsBinary(m.If.Column()) {
		return 0, false
	}
	if m.IsUpper {
		return cut.Upper(m.Column), m.Bound < r.Box.Hi[m.Column]
	}
	return cut.Upper(m.Column).Not(), m.Bound > r.Box.Lo[m.Column]
}

// NoteImplications records the bounds that the kernel has now as following from
// a literal, which must be its only decision. Cliques and implied bounds use them.
func (r *Relaxation) NoteImplications(l cut.Literal) {
	if r.s.HasProof() {
		return // each would need its nogood now, and few are ever used
	}
	isKnown := r.conflictGraph().Neighbours(l)
	note := func(m cut.Implication) {
		if other, ok := r.excluded(m); len(r.implications) < mostImplications && (!ok || !isKnown(other)) {
			r.implications = append(r.implications, m)
			r.addConflict(m)
		}
	}
	for _, j := range r.Open {
		if j == l.Column() || r.isTotal(j) || max(-r.Box.Lo[j], r.Box.Hi[j]) > MaxValue {
			continue
		}
		c := &r.Columns[j]
		lo, hi := c.Bounds(&r.s.State)
		if lo == r.Box.Lo[j] && hi == r.Box.Hi[j] {
			continue
		}
		rootLo, rootHi := int64(0), int64(1)
		if c.Kind == Integer {
			rootLo, rootHi = r.s.RootLower(c.Var.View()), r.s.RootUpper(c.Var.View())
		} else if r.s.IsFixedAtRoot(c.Lit) {
			continue
		}
		if lo > rootLo {
			note(cut.Implication{If: l, Column: j, Bound: lo})
		}
		if hi < rootHi {
			note(cut.Implication{If: l, Column: j, IsUpper: true, Bound: hi})
		}
	}
	r.s.Spend(int64(len(r.Open)))
}
