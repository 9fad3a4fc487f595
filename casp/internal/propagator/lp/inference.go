package lp

import (
	"cmp"
	"math"
	"slices"

	"github.com/clingcon-go/clingcon-go/casp/internal/kernel"
	"github.com/clingcon-go/clingcon-go/internal/cut"
	"github.com/clingcon-go/clingcon-go/internal/exact"
	"github.com/clingcon-go/clingcon-go/internal/proof"
	"github.com/clingcon-go/clingcon-go/internal/simplex"
)

// room bounds the coefficients of a combination of rows, and the sum of its terms.
const room = 1 << 60

// A term is a column, or its negation, with a positive weight in an inequality.
type term struct {
	column  int32
	negated bool
	weight  int64
	// The term is from low to high, and rise is what low adds to the sum, beyond the root.
	low, high, rise int64
}

// An inequality says that the rises of its terms sum to at most bound plus unit
// times what the costs are above base. Without costs its unit is 0.
type inequality struct {
	bound, unit, base int64
	// risen is the sum of the rises, and terms[first:end] has the terms that have one.
	risen      int64
	first, end int32
	// ceiling is the greatest total when it was made.
	ceiling  int64
	isSorted bool
	// sources are the rows that it is the sum of, until a proof has its line.
	sources []cut.Multiple
	line    proof.ID
}

// onTotal is the column of a step that raised the total.
const onTotal = -1

// A step is a bound that an inequality gave to a column.
type step struct {
	inequality, column int32
	// spare is how much the causes may be weakened.
	spare int64
}

// inferences draws exact conclusions from multipliers for the rows.
type inferences struct {
	*Relaxation
	largestCost float64
	coefs       []int64
	costing     costing
	sources     []cut.Multiple
	// whole has all terms of the latest inequality.
	whole        []term
	terms        []term
	inequalities []inequality
	steps        []step
	// stepsKept tells how much of these stacks backtracking has left.
	stepsKept kernel.Counter
}

func newInferences(r *Relaxation) inferences {
	n := inferences{Relaxation: r, coefs: make([]int64, len(r.Columns)), stepsKept: r.s.NewCounter(0), costing: newCosting(r.Box.Log, &r.Objective)}
	for _, t := range r.Objective.Costs {
		n.largestCost = max(n.largestCost, math.Abs(float64(t.Coef)))
	}
	return n
}

// combine adds up the rows, and perhaps the costs, into coefs. It scales the
// multipliers by a power of two, as far as there is room, and rounds them.
func (n *inferences) combine(multipliers []simplex.Entry, withCosts bool) (bound exact.Sum, scale int64, ok bool) {
	size := 0.0
	if withCosts {
		size = n.largestCost
	}
	for _, y := range multipliers {
		size += math.Abs(y.Value) * n.active[y.Index].largest
	}
	if !(size > 1e-30 && size < room) {
		return bound, 0, false
	}
	factor := math.Ldexp(1, math.Ilogb(room/size))
	if n.sources = nil; withCosts {
		if scale = int64(factor); n.s.Logs() {
			n.sources = append(n.sources, cut.Multiple{Factor: scale, Row: n.costing.definition})
		}
		bound.AddProduct(-scale, n.fixedCost)
		for _, t := range n.costs {
			n.coefs[t.Column] = scale * t.Coef
		}
	}
	work := len(n.costs)
	for _, y := range multipliers {
		w := n.active[y.Index]
		if weight := int64(y.Value * factor); weight > 0 || weight < 0 && w.Equation {
			if bound.AddProduct(weight, w.Bound); n.s.Logs() {
				n.sources = append(n.sources, cut.Multiple{Factor: weight, Row: w.Proof})
			}
			for _, t := range w.Terms {
				n.coefs[t.Column] += weight * t.Coef
			}
			work += 10 + len(w.Terms)
		}
	}
	n.s.Spend(int64(work) / 3)
	return bound, scale, true
}

// derive makes an inequality from multipliers, with its terms in whole. Measured
// from their given bounds the terms are natural numbers, so it stays valid when
// all is divided and rounded down, which brings it within 64 bits.
func (n *inferences) derive(multipliers []simplex.Entry, withCosts bool) (q inequality, ok bool) {
	bound, scale, ok := n.combine(multipliers, withCosts)
	if !ok {
		return q, false
	}
	size := 1.0
	n.whole = n.whole[:0]
	for _, j := range n.Open {
		coef := n.coefs[j]
		if coef == 0 {
			continue
		}
		n.coefs[j] = 0
		t := term{column: j, weight: coef, low: n.lo[j], high: n.hi[j]}
		lo, hi := n.Columns[j].given(&n.s.Causes, n.lo[j], n.hi[j])
		if coef < 0 {
			t.negated, t.weight, t.low, t.high, lo = true, -coef, -t.high, -t.low, -hi
		}
		if lo != 0 {
			bound.AddProduct(-t.weight, lo)
		}
		if t.rise = t.low - lo; t.high > lo {
			size += float64(t.weight) * float64(t.high-lo)
			n.whole = append(n.whole, t)
		}
	}
	n.s.Spend(2 * int64(len(n.Open)))
	shift := max(0, math.Ilogb(size/room)+1)
	if withCosts {
		base, _ := bound.Neg().FloorDiv(scale)
		if q.base, ok = base.Int64(); !ok || q.base < -room || q.base > room || scale>>shift == 0 {
			return q, false
		}
		bound.AddProduct(scale, q.base)
		q.unit = scale >> shift
	}
	if shift > 62 {
		return q, false
	}
	bound, _ = bound.FloorDiv(1 << shift)
	q.bound = min(max(bound.Saturated(), -room), 2*room)
	for i := range n.whole {
		t := &n.whole[i]
		t.weight >>= shift
		t.rise *= t.weight
		q.risen += t.rise
	}
	return q, true
}

// slack returns what is left of the bound if the costs are at most so much, or
// the nearest value that cannot overflow.
func (q *inequality) slack(costs int64) int64 {
	return q.bound - q.risen + min(max(exact.SaturatingMul(q.unit, exact.SaturatingAdd(costs, -q.base)), -room), 4*room)
}

// infer propagates a combination of the rows, and returns false on a conflict.
func (n *inferences) infer(multipliers []simplex.Entry, withCosts bool) bool {
	if withCosts && len(n.Objective.Costs) == 0 {
		return true
	}
	q, ok := n.derive(multipliers, withCosts)
	if !ok {
		return true
	}
	s, o := n.s, &n.Objective
	n.dropUndone()
	q.first, q.sources = int32(len(n.terms)), n.sources
	for _, t := range n.whole {
		if t.rise > 0 {
			n.terms = append(n.terms, t)
		}
	}
	q.end = int32(len(n.terms))
	slack := q.slack(0)
	if withCosts {
		q.ceiling = s.Upper(o.Total)
		slack = q.slack(o.costsAt(q.ceiling))
	}
	n.inequalities = append(n.inequalities, q)
	own := int32(len(n.inequalities) - 1)
	if slack < 0 {
		n.because(&s.Causes, step{own, onTotal, -slack - 1}, withCosts)
		return s.FailBy(n.cite(&n.inequalities[own]))
	}
	if withCosts {
		least := q.base + exact.CeilDiv(q.risen-q.bound, q.unit)
		if total := exact.SaturatingAdd(exact.SaturatingMul(least, o.Step), o.Offset); total > s.Lower(o.Total) && least > -room/o.Step &&
			!s.SetLower(o.Total, total, n.record(step{inequality: own, column: onTotal})) {
			return false
		}
	}
	for i := range n.whole {
		t := &n.whole[i]
		if t.weight*(t.high-t.low) > slack && n.Columns[t.column].Kind != Auxiliary {
			f := n.atLeast(t, t.low+slack/t.weight+1).Not()
			if !s.Entailed(f) && !s.Establish(f, n.record(step{own, t.column, t.weight - 1 - slack%t.weight})) {
				return false
			}
		}
	}
	n.s.Spend(int64(len(n.whole)))
	return true
}

func (n *inferences) dropUndone() {
	n.steps = n.steps[:n.s.Count(n.stepsKept)]
	if len(n.steps) == 0 || n.s.Level() == 0 && n.s.Steps() == 0 {
		n.forget(n.inequalities)
		n.steps, n.inequalities, n.terms = n.steps[:0], n.inequalities[:0], n.terms[:0]
		n.s.SetCount(n.stepsKept, 0)
		return
	}
	kept := n.steps[len(n.steps)-1].inequality + 1
	n.forget(n.inequalities[kept:])
	n.inequalities = n.inequalities[:kept]
	n.terms = n.terms[:n.inequalities[len(n.inequalities)-1].end]
}

// record keeps a step for as long as it may have to be explained.
func (n *inferences) record(st step) kernel.Reason {
	n.steps = append(n.steps, st)
	n.s.SetCount(n.stepsKept, int64(len(n.steps)))
	return n.s.Lazy(int32(len(n.steps) - 1))
}

func (n *inferences) atLeast(t *term, v int64) kernel.Fact {
	if t.negated {
		return n.Columns[t.column].Leq(&n.s.State, -v)
	}
	return n.Columns[t.column].Geq(&n.s.State, v)
}

func (n *inferences) explain(e kernel.Explanation, payload int32) {
	st, o := n.steps[payload], &n.Objective
	q := &n.inequalities[st.inequality]
	if st.column == onTotal {
		st.spare = -q.slack(o.costsAt(e.Needed(o.Total)-1)) - 1
	}
	n.because(e.Causes, st, st.column != onTotal && q.unit > 0)
}

// because names the bounds behind a step. What it has to spare goes on leaving
// out the lightest.
func (n *inferences) because(c *kernel.Causes, st step, withCeiling bool) {
	q := &n.inequalities[st.inequality]
	terms := n.terms[q.first:q.end]
	if !q.isSorted {
		slices.SortFunc(terms, func(a, b term) int { return cmp.Compare(a.rise, b.rise) })
		q.isSorted = true
		c.Spend(12 * int64(len(terms)))
	}
	if withCeiling {
		c.BecauseUpper(n.Objective.Total, q.ceiling)
	}
	for i := range terms {
		switch t := &terms[i]; {
		case t.column == st.column:
		case t.rise <= st.spare:
			st.spare -= t.rise
		case st.spare < t.weight:
			c.BecauseFact(n.atLeast(t, t.low))
		default:
			c.BecauseFact(n.atLeast(t, t.low-st.spare/t.weight))
			st.spare %= t.weight
		}
	}
	c.Spend(2 * int64(len(terms)))
}
