package floats

import (
	"math"
	"math/big"
	"slices"

	"github.com/clingcon-go/clingcon-go/model"
)

// A sum is a linear expression over the steps of exact floats.
type sum struct {
	terms    []weighted
	constant *big.Rat
	// interval has its bounds, and magnitude the sizes of its finite terms, added up.
	interval
	magnitude float64
	// drift adds up that of the terms, and weight the sizes of their coefficients.
	drift, weight float64
}

type weighted struct {
	coef  *big.Rat
	steps model.View
}

func newSum() *sum { return &sum{constant: new(big.Rat)} }

// sumOf returns factor*(terms - bound).
func (s *System) sumOf(terms []Term, bound float64, factor *big.Rat) *sum {
	total := newSum()
	for _, t := range terms {
		coef, drift := driftOf(t.Coef)
		total.add(mul(coef, factor), &s.vars[t.X])
		total.drift += drift * math.Abs(toFloat(factor)) * s.reach(&s.vars[t.X])
	}
	value, drift := driftOf(bound)
	total.add(neg(mul(value, factor)), &variable{least: 1, greatest: 1, steps: model.Const(1), unit: whole(1)})
	total.drift += drift * math.Abs(toFloat(factor))
	return total
}

func (t *sum) add(coef *big.Rat, v *variable) {
	if coef.Sign() == 0 {
		return
	}
	perStep, size := mul(coef, v.unit), math.Abs(toFloat(coef))
	if v.steps.Coef == 0 {
		t.constant = add(t.constant, mul(perStep, whole(v.steps.Offset)))
	} else {
		t.terms = append(t.terms, weighted{perStep, v.steps})
	}
	lo, hi := v.inferred().scaled(toFloat(coef))
	t.lo, t.hi = t.lo+lo, t.hi+hi
	for _, end := range [...]float64{lo, hi} {
		if !math.IsInf(end, 0) {
			t.magnitude += math.Abs(end)
		}
	}
	if t.drift += size * v.drift; v.steps.Coef == 0 {
		size *= max(v.inferred().size(), 1)
	}
	t.weight += size
}

func (t *sum) negated() *sum {
	n := &sum{terms: slices.Clone(t.terms), constant: neg(t.constant)}
	for i, w := range n.terms {
		n.terms[i].coef = neg(w.coef)
	}
	return n
}

// unit returns the greatest rational of which each value of t is a multiple.
func (t *sum) unit() *big.Rat {
	unit := abs(t.constant)
	for _, w := range t.terms {
		unit = gcd(unit, w.coef)
	}
	if unit.Sign() == 0 {
		return whole(1)
	}
	return unit
}

// post adds a row over exact floats to the model.
func (e *encoder) post(r Row) {
	excess := e.sumOf(r.Terms, r.Bound, whole(1))
	// Two sides count as equal within their drift, as far as the check lets them.
	tolerance := min(excess.drift, relativeTolerance/2*excess.weight, math.MaxFloat64)
	e.blurred = e.blurred || tolerance < excess.drift
	switch r.Relation {
	case model.AtMost:
		e.tie(e.atMost(excess, exactly(tolerance), false), r.If, r.Iff)
	case model.Below: // it keeps clear of all that an equation would accept
		e.tie(e.atMost(excess, exactly(-tolerance), true), r.If, r.Iff)
	case model.Equal:
		e.postEquation(excess, exactly(tolerance), r.If, r.Iff)
	case model.NotEqual:
		equal := r.If.Not()
		if !r.Iff {
			equal = e.m.NewBool()
			e.m.Add(model.Clause{Lits: []model.Lit{r.If.Not(), equal.Not()}})
		}
		e.postEquation(excess, exactly(tolerance), equal, true)
	}
}

func (e *encoder) tie(c model.Linear, condition model.Lit, iff bool) {
	e.m.Constraints = append(e.m.Constraints, model.Posted{Constraint: c, If: condition, Iff: iff})
}

// postEquation ties to a condition that t is within a tolerance of 0.
func (e *encoder) postEquation(t *sum, tolerance *big.Rat, condition model.Lit, iff bool) {
	scale, rounding := e.scaleOf(t)
	tolerance = add(tolerance, rounding)
	lo, hi := ceil(quo(sub(neg(tolerance), t.constant), scale)), floor(quo(sub(tolerance, t.constant), scale))
	if lo.Cmp(hi) == 0 {
		e.tie(e.linear(t, scale, model.Equal, hi), condition, iff)
		return
	}
	sides := [...]model.Linear{e.linear(t, scale, model.AtMost, hi), e.linear(t.negated(), scale, model.AtMost, lo.Neg(lo))}
	var violated model.Clause
	for _, side := range sides {
		if !iff {
			e.tie(side, condition, false)
			continue
		}
		holds := e.m.NewBool()
		e.m.Reify(holds, side)
		violated.Lits = append(violated.Lits, holds.Not())
	}
	if iff {
		e.m.Reify(condition.Not(), violated)
	}
}

// atMost returns t <= limit, or t < limit.
func (e *encoder) atMost(t *sum, limit *big.Rat, strict bool) model.Linear {
	scale, _ := e.scaleOf(t)
	room := quo(sub(limit, t.constant), scale)
	bound := floor(room)
	if strict && room.IsInt() {
		bound.Sub(bound, big.NewInt(1))
	}
	return e.linear(t, scale, model.AtMost, bound)
}

// scaleOf returns what to divide t by to get whole coefficients. If those would
// be too long they are rounded, which moves t by at most rounding.
func (e *encoder) scaleOf(t *sum) (scale, rounding *big.Rat) {
	const mostBits = 118
	scale = new(big.Rat)
	largest, sizes := new(big.Rat), new(big.Rat)
	for _, w := range t.terms {
		size := whole(max(e.stepSize(w.steps), 1))
		if term := mul(abs(w.coef), size); term.Cmp(largest) > 0 {
			largest = term
		}
		scale, sizes = gcd(scale, w.coef), add(sizes, size)
	}
	if scale.Sign() == 0 {
		return whole(1), scale
	}
	if floor(quo(largest, scale)).BitLen() <= mostBits {
		return scale, new(big.Rat)
	}
	scale = quo(largest, new(big.Rat).SetInt(new(big.Int).Lsh(big.NewInt(1), mostBits)))
	return scale, mul(scale, quo(sizes, whole(2)))
}

// linear returns a constraint on the terms of t, divided by scale.
func (e *encoder) linear(t *sum, scale *big.Rat, relation model.Relation, bound *big.Int) model.Linear {
	const boundBits = 121
	c := model.Linear{Relation: relation, Terms: make([]model.View, 0, len(t.terms))}
	bound = new(big.Int).Set(bound)
	for _, w := range t.terms {
		coef := nearest(quo(w.coef, scale))
		bound.Sub(bound, new(big.Int).Mul(coef, big.NewInt(w.steps.Offset)))
		c.Terms = e.appendTerm(c.Terms, coef.Mul(coef, big.NewInt(w.steps.Coef)), w.steps.Var)
	}
	if bound.BitLen() > boundBits {
		// No sum comes near it.
		bound.Lsh(big.NewInt(int64(bound.Sign())), boundBits)
	}
	if bound.BitLen() < 63 {
		c.Bound = bound.Int64()
	} else {
		c.Terms = e.appendTerm(c.Terms, bound.Neg(bound), model.True.Var())
	}
	return c
}

// appendTerm appends coef*x. What of a coefficient does not fit in 62 bits goes
// to a new variable that is a multiple of x.
func (e *encoder) appendTerm(terms []model.View, coef *big.Int, x model.Var) []model.View {
	shift := uint(max(coef.BitLen()-61, 0))
	if shift == 0 {
		return append(terms, x.Times(coef.Int64()))
	}
	high := new(big.Int).Rsh(coef, shift)
	low := new(big.Int).Sub(coef, new(big.Int).Lsh(high, shift))
	lo, hi := e.stepBounds(x.Times(1 << shift))
	multiple := e.m.NewInt(model.Interval(lo, hi))
	e.m.Add(model.Linear{Terms: []model.View{x.Times(1 << shift), multiple.Times(-1)}, Relation: model.Equal})
	return append(terms, multiple.Times(high.Int64()), x.Times(low.Int64()))
}
