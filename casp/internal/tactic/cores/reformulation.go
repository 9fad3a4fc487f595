package cores

import (
	"slices"

	"github.com/clingcon-go/clingcon-go/casp/internal/kernel"
	"github.com/clingcon-go/clingcon-go/casp/internal/load"
	"github.com/clingcon-go/clingcon-go/casp/internal/propagator/linear"
	"github.com/clingcon-go/clingcon-go/internal/exact"
	"github.com/clingcon-go/clingcon-go/internal/proof"
	"github.com/clingcon-go/clingcon-go/model"
)

const maxWeight = model.MaxValue

// A term is a weight times a bare variable or, if x is 0, times a literal.
type term struct {
	weight int64
	x      kernel.Var
	lit    kernel.Lit
	// low is a lower bound that holds for the goal.
	low int64
	// waiting keeps a new term from being assumed yet.
	waiting bool
}

func (t *term) atMost(s *kernel.Solver, v int64) kernel.Fact {
	if t.x != 0 {
		return s.Leq(t.x.View(), v)
	}
	if s.IsFixedAtRoot(t.lit) {
		return s.Leq(kernel.Const(t.high(s)), v)
	}
	o := load.LitOperand(&s.State, t.lit)
	return o.Leq(v)
}

// beyond returns the least value of t that violates an upper bound on it.
func (t *term) beyond(f kernel.Fact) int64 {
	if x, v, ok := f.Bound(); ok && t.x != 0 && x == t.x.Neg() {
		return max(1-v, t.low+1)
	}
	return t.low + 1
}

func (t *term) rootBounds(s *kernel.Solver) (lo, hi int64) {
	switch {
	case t.x != 0:
		return s.RootLower(t.x.View()), s.RootUpper(t.x.View())
	case !s.IsFixedAtRoot(t.lit):
		return 0, 1
	case s.IsTrue(t.lit):
		return 1, 1
	}
	return 0, 0
}

func (t *term) high(s *kernel.Solver) int64 {
	_, hi := t.rootBounds(s)
	return hi
}

// A reformulation is a sum that is at most the objective, for some values of
// the variables that it has added.
type reformulation struct {
	terms    []*term
	constant exact.Sum
	// line is the proof's row that the sum is the total, unless the total is its only term.
	line     proof.ID
	ownsLine bool
}

func newReformulation(s *kernel.Solver, o *load.Objective) reformulation {
	r := reformulation{terms: []*term{}}
	var size exact.Sum
	for _, x := range o.Terms {
		t := r.add(s, x)
		lo, hi := t.rootBounds(s)
		size.Add(max(-lo, hi))
	}
	if size.Compare(model.MaxValue/2) > 0 { // a sum of its variables might not fit in one
		return wholeObjective(s, o, -model.MaxValue)
	}
	if s.HasProof() {
		r.line = o.Line.Line()
	}
	return r
}

// wholeObjective returns the reformulation with one term, given a lower bound.
func wholeObjective(s *kernel.Solver, o *load.Objective, lower int64) reformulation {
	var r reformulation
	t := r.add(s, load.IntOperand(&s.State, o.Total))
	if _, v, ok := s.Geq(o.Total, lower).Bound(); ok {
		t.low = v
	}
	return r
}

func (r *reformulation) add(s *kernel.Solver, x load.Operand) *term {
	t := &term{weight: x.View.Scale, x: x.View.Var, lit: kernel.False}
	if x.IsBoolean {
		t = &term{weight: x.High - x.Low, lit: x.Lit}
		r.constant.Add(x.Low)
	} else {
		r.constant.Add(x.View.Offset)
	}
	t.low, _ = t.rootBounds(s)
	r.terms = append(r.terms, t)
	return t
}

// lower updates the terms from the root, and returns their least sum.
func (r *reformulation) lower(s *kernel.Solver) int64 {
	sum := r.constant
	for _, t := range r.terms {
		lo, _ := t.rootBounds(s)
		t.low = max(t.low, lo)
		sum.AddProduct(t.weight, t.low)
	}
	s.Spend(4 * int64(len(r.terms)))
	return min(max(sum.Saturated(), -model.MaxValue), model.MaxValue)
}

// nextStratum returns the least weight to assume after the present one, or 0
// if no term is lighter.
func (r *reformulation) nextStratum(present int64) int64 {
	var heaviest int64
	for _, t := range r.terms {
		if t.weight < present {
			heaviest = max(heaviest, t.weight)
		}
	}
	return heaviest - heaviest/2
}

// release ends the wait of new terms, and reports whether there were any.
func (r *reformulation) release() (released bool) {
	for _, t := range r.terms {
		released, t.waiting = released || t.waiting, false
	}
	return released
}

// merge returns the term that takes over the common weight of a core. It is for the root.
func (r *reformulation) merge(s *kernel.Solver, core []member) *term {
	if len(core) == 1 {
		core[0].low = core[0].reach
		return core[0].term
	}
	var sum linear.Sum
	var lo, hi int64
	merged, rise := &term{weight: maxWeight, waiting: true}, maxWeight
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
	r.terms = append(slices.DeleteFunc(r.terms, func(t *term) bool { return t.weight == 0 }), merged)
	return merged
}

// logMerge defines the merged term as the sum of a core, derives its bound, and returns the definition.
func (r *reformulation) logMerge(s *kernel.Solver, core []member, merged *term) proof.ID {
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
