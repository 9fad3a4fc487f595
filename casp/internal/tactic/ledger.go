package tactic

import (
	"iter"
	"slices"

	"github.com/clingcon-go/clingcon-go/casp/internal/kernel"
	"github.com/clingcon-go/clingcon-go/casp/internal/load"
	"github.com/clingcon-go/clingcon-go/casp/internal/propagator/linear"
	"github.com/clingcon-go/clingcon-go/internal/exact"
	"github.com/clingcon-go/clingcon-go/internal/proof"
	"github.com/clingcon-go/clingcon-go/model"
)

// A Ledger has a sum that is at most the objective, for some values of the variables that
// it has added. Its terms rise only by what a kernel has refuted, so they add up to a bound.
type Ledger struct {
	w        *Worker
	terms    []*Term
	constant exact.Sum
	// line is the proof's row that the sum is the total, unless the total is its only term.
	line     proof.ID
	ownsLine bool
	assumed  []kernel.Fact
}

// NewLedger returns one with the terms of the objective.
func (w *Worker) NewLedger() *Ledger {
	r := &Ledger{w: w}
	var size exact.Sum
	for _, x := range w.Objective().Terms {
		lo, hi := r.add(w.S, x).rootBounds(w.S)
		size.Add(max(-lo, hi))
	}
	if size.Compare(model.MaxValue/2) > 0 { // a sum of its variables might not fit in one
		return w.wholeLedger(-model.MaxValue)
	}
	if w.S.HasProof() {
		r.line = w.Objective().Line.Line()
	}
	return r
}

// NewWholeLedger returns one whose only term is the total.
func (w *Worker) NewWholeLedger() *Ledger { return w.wholeLedger(w.Board.Lower()) }

func (w *Worker) wholeLedger(lower int64) *Ledger {
	r, total := &Ledger{w: w}, w.Objective().Total
	t := r.add(w.S, load.IntOperand(&w.S.State, total))
	if _, v, ok := w.S.Geq(total, lower).Bound(); ok {
		t.low = v
	}
	return r
}

// MoveTo has the ledger serve a later goal with the same costs, and reports whether that is sound: the
// goal must assume all that the last one did, of the same kernel.
func (r *Ledger) MoveTo(w *Worker) bool {
	given := make(map[kernel.Fact]bool, len(w.Given))
	for _, f := range w.Given {
		given[f] = true
	}
	if w.S != r.w.S || w.Board.Disposable || slices.ContainsFunc(r.w.Given, func(f kernel.Fact) bool { return !given[f] }) {
		return false
	}
	r.w = w
	return true
}

// Terms returns those that have weight left.
func (r *Ledger) Terms() iter.Seq[*Term] { return slices.Values(r.terms) }

func (r *Ledger) add(s *kernel.Solver, x load.Operand) *Term {
	t := &Term{weight: x.View.Scale, x: x.View.Var, lit: kernel.False}
	if x.IsBoolean {
		t = &Term{weight: x.High - x.Low, lit: x.Lit}
		r.constant.Add(x.Low)
	} else {
		r.constant.Add(x.View.Offset)
	}
	t.low, _ = t.rootBounds(s)
	r.terms = append(r.terms, t)
	return t
}

// lower updates the terms from the root, and returns their least sum.
func (r *Ledger) lower(s *kernel.Solver) int64 {
	sum := r.constant
	for _, t := range r.terms {
		lo, _ := t.rootBounds(s)
		t.low = max(t.low, lo)
		sum.AddProduct(t.weight, t.low)
	}
	s.Spend(4 * int64(len(r.terms)))
	return min(max(sum.Saturated(), -model.MaxValue), model.MaxValue)
}

// Merge returns the term that takes over the common weight of a core. It is for the root.
func (r *Ledger) Merge(c Core) *Term {
	s, core := r.w.S, c.members
	if len(core) == 1 {
		core[0].low = core[0].reach
		return core[0].Term
	}
	var sum linear.Sum
	var lo, hi int64
	merged, rise := &Term{weight: model.MaxValue, Waiting: true}, model.MaxValue
	for _, m := range core {
		if m.x == 0 {
			sum.AddLit(1, m.lit)
		} else {
			sum.Add(1, m.x.View())
		}
		least, most := m.rootBounds(s)
		lo, hi = lo+least, hi+most
		merged.low += m.low
		merged.weight, rise = min(merged.weight, m.weight), min(rise, m.reach-m.low)
	}
	merged.low += rise
	merged.x = s.NewInt(model.Interval(lo, hi))
	s.By(r.logMerge(s, core, merged), func() { linear.Post(&s.Poster, sum.Add(-1, merged.x.View()), model.AtMost, 0) })
	for _, m := range core {
		m.weight -= merged.weight
	}
	r.terms = append(slices.DeleteFunc(r.terms, func(t *Term) bool { return t.weight == 0 }), merged)
	return merged
}

// logMerge defines the merged term as the sum of a core, derives its bound, and returns the definition.
func (r *Ledger) logMerge(s *kernel.Solver, core []member, merged *Term) proof.ID {
	if !s.HasProof() {
		return proof.None
	}
	views := make([]proof.View, len(core))
	for i, m := range core {
		if m.x == 0 {
			views[i] = s.StatedLit(m.lit)
		} else {
			views[i] = s.StatedView(m.x.View())
		}
	}
	w := s.Proof()
	total := w.Total(views...)
	s.DefineInt(merged.x, total.Var)
	w.Unit(proof.AtLeast(total.Var, merged.low), proof.Apply(total.Line), proof.Apply(core[0].line))
	before := r.line
	if r.line = w.Sum(proof.Multiple{Factor: 1, Line: before}, proof.Multiple{Factor: -merged.weight, Line: total.Line}); r.ownsLine {
		w.Delete(before)
	}
	r.ownsLine = true
	return total.Line
}

// Tighten shares the bound that the terms add up to, and tells the kernel what follows for each. It returns a reward.
func (r *Ledger) Tighten(source string) float64 {
	w, s := r.w, r.w.S
	lower := r.lower(s)
	reward := w.proveBy(lower, r.line, source)
	if !w.Board.Disposable || w.Seen == nil {
		return reward
	}
	gap := w.Board.Cost(w.Seen) - 1 - lower
	for _, t := range r.terms {
		r.require(t.atMost(s, t.low-1).Not())
		if w.Board.Final && gap >= 0 && t.weight > 0 && gap/t.weight < t.high(s)-t.low {
			r.require(t.atMost(s, t.low+gap/t.weight))
		}
	}
	return reward
}

func (r *Ledger) require(f kernel.Fact) {
	if s := r.w.S; f != kernel.Holds(kernel.True) {
		s.Backtrack(0)
		s.By(r.line, func() { s.Require(f) })
	}
}
