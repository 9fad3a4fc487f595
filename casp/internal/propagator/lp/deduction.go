package lp

import (
	"cmp"
	"math"
	"slices"

	"github.com/clingcon-go/clingcon-go/casp/internal/kernel"
	"github.com/clingcon-go/clingcon-go/internal/exact"
	"github.com/clingcon-go/clingcon-go/internal/mir"
)

// A Gauge relates a cost to the total that stands for it in a kernel.
type Gauge interface {
	// Ceiling returns the greatest cost that a total allows.
	Ceiling(total int64) float64
	// Least returns a total below which none allows a cost.
	Least(cost float64) int64
}

// A Deduction adds up rows with floats, and perhaps a cost. Each float must cancel, or is charged
// to its bound. What is left speaks of integers alone, so a kernel can learn from it.
type Deduction struct {
	// Least is a lower bound on the cost. Without a cost it is one on 0, and so a contradiction if positive.
	Least float64
	// Noise is how much of that may come of rounding in the rows' own numbers, and FloatNoise of that in the floats' terms.
	Noise, FloatNoise float64

	s       *kernel.Pruner
	columns []Column
	space   *mir.Space

	// coefs has the sum's coefficient of each touched column, and sizes those of its parts, added up.
	coefs    []exact.Compensated
	sizes    []float64
	touched  []int32
	constant exact.Compensated
	// whole has the integers of the latest sum, and premises what its rows rest on.
	whole    []charge
	premises []kernel.Fact

	// kept has the sums that steps rest on, and stepsKept tells how many steps backtracking has left.
	kept      []keptSum
	causes    []charge
	steps     []deduced
	stepsKept kernel.Counter
}

// A charge is an integer column, or its negation, with a positive weight in a sum.
type charge struct {
	column    int32
	negated   bool
	low, high int64
	// rise is what low adds to the sum, beyond what a reason gets for free.
	weight, rise float64
}

type keptSum struct {
	least    float64
	premises []kernel.Fact
	// causes[first:end] are its charges that have a rise.
	first, end int
	isSorted   bool
	// gauge is nil without a cost. The ceiling is the greatest total when it was made.
	gauge   Gauge
	total   kernel.View
	ceiling int64
}

// A deduced step is a bound that a sum gave to a column, or to the total.
type deduced struct {
	sum, column int32
	// spare is how much the causes may be weakened.
	spare float64
}

// NewDeduction is for the root. The space has the bounds of the floats, which are the first columns.
func NewDeduction(s *kernel.Poster, columns []Column, space *mir.Space) *Deduction {
	return &Deduction{
		s: &s.Pruner, columns: columns, space: space, stepsKept: s.NewCounter(0),
		coefs: make([]exact.Compensated, len(columns)), sizes: make([]float64, len(columns)),
	}
}

// Add adds a multiple of what some terms are above a bound, which was made of constants of some size.
func (d *Deduction) Add(weight float64, terms []mir.Term, bound exact.Compensated, size float64) {
	for _, t := range terms {
		if d.sizes[t.Column] == 0 {
			d.touched = append(d.touched, t.Column)
		}
		d.coefs[t.Column].AddProduct(weight, t.Coef)
		d.sizes[t.Column] += math.Abs(weight*t.Coef) + math.SmallestNonzeroFloat64
	}
	d.constant.AddMultiple(-weight, bound)
	d.Noise += mir.Noise * math.Abs(weight) * size
	d.s.Spend(3 + int64(len(terms)))
}

// Assume notes that a row holds only under a true fact.
func (d *Deduction) Assume(f kernel.Fact) { d.premises = append(d.premises, f) }

// Reset starts a sum.
func (d *Deduction) Reset() {
	for _, j := range d.touched {
		d.coefs[j], d.sizes[j] = exact.Compensated{}, 0
	}
	d.touched, d.premises, d.whole = d.touched[:0], nil, d.whole[:0]
	d.constant, d.Noise, d.FloatNoise = exact.Compensated{}, 0, 0
}

// Close puts each column at the bound where the sum is least, and reports whether there are such bounds.
// A coefficient that all but cancels need only hold for values that are near to those of x.
func (d *Deduction) Close(x []float64) bool {
	const residue, dust, reach = 1e-9, 1e-14, 10
	largest := 0.0
	for _, j := range d.touched {
		largest = max(largest, d.sizes[j])
	}
	d.s.Spend(4 * int64(len(d.touched)))
	for _, j := range d.touched {
		coef, isFloat := d.coefs[j].Value(), j < d.space.Floats
		lo, hi := d.columns[j].Bounds(&d.s.State)
		at, other := float64(lo), float64(hi)
		if isFloat {
			at, other = d.space.Lo[j], d.space.Hi[j]
		}
		if coef < 0 {
			at = other
		}
		size := math.Abs(x[j])
		switch near := reach * (1 + size); {
		case coef == 0:
		case math.Abs(at) > max(near, MaxValue*when(!isFloat)) && math.Abs(coef) <= max(residue*d.sizes[j], dust*largest):
			d.constant.Add(-math.Abs(coef) * near)
		case math.IsInf(at, 0):
			return false
		case isFloat:
			d.constant.AddMultiple(at, d.coefs[j])
			d.Noise += mir.Noise * math.Abs(coef*at)
		default:
			d.charge(j, lo, hi)
			size = math.Abs(at)
		}
		d.Noise += mir.Noise * d.sizes[j] * size
		d.FloatNoise += mir.Noise * d.sizes[j] * size * when(isFloat)
	}
	d.Least = d.constant.Value()
	return math.Abs(d.Least) < math.MaxFloat64
}

func when(holds bool) float64 {
	if holds {
		return 1
	}
	return 0
}

func (d *Deduction) charge(j int32, lo, hi int64) {
	coef := d.coefs[j]
	c := charge{column: j, low: lo, high: hi, weight: coef.Value()}
	givenLo, givenHi := d.columns[j].given(&d.s.Causes, lo, hi)
	at := lo
	if c.weight < 0 {
		c.negated, c.low, c.high, c.weight, givenLo, at = true, -hi, -lo, -c.weight, -givenHi, hi
	}
	const split = 1 << 32
	d.constant.AddMultiple(float64(at%split), coef)
	d.constant.AddMultiple(float64(at-at%split), coef)
	if c.rise = c.weight * float64(uint64(c.low-givenLo)); c.high > givenLo {
		d.whole = append(d.whole, c)
	}
}

// Refute records the conflict that the sum is, with so much to spare. It returns false.
func (d *Deduction) Refute(spare float64) bool {
	d.because(&d.s.Causes, deduced{d.keep(nil, kernel.View{}), onTotal, spare})
	return d.s.Fail()
}

// Exceeds records a conflict, and reports so, if the total does not allow the least cost.
func (d *Deduction) Exceeds(gauge Gauge, total kernel.View) bool {
	if !(d.Least > gauge.Ceiling(d.s.Upper(total))) {
		return false
	}
	ceiling := max(d.s.Upper(total), min(gauge.Least(d.Least)-1, total.At(-d.s.GivenLow(total.Var.Neg()))))
	d.s.BecauseUpper(total, ceiling)
	return !d.Refute(d.Least - gauge.Ceiling(ceiling))
}

// Propagate raises the total to the least cost, and bounds the integers by what that leaves.
// It returns false on a conflict. The running propagator must pass its Explain on.
func (d *Deduction) Propagate(gauge Gauge, total kernel.View) bool {
	if d.Exceeds(gauge, total) {
		return false
	}
	s, own := d.s, d.keep(gauge, total)
	if least := gauge.Least(d.Least); least > s.Lower(total) && !s.SetLower(total, least, d.record(deduced{sum: own, column: onTotal})) {
		return false
	}
	room := gauge.Ceiling(d.kept[own].ceiling) - d.Least
	for i := range d.whole {
		c := &d.whole[i]
		steps := math.Floor(room/c.weight*(1+1e-12)) + 1
		if !(steps <= min(float64(uint64(c.high-c.low)), MaxValue)) || d.columns[c.column].Kind == Auxiliary {
			continue
		}
		f := d.atLeast(c, c.low+int64(steps)).Not()
		if !s.Entailed(f) && !s.Establish(f, d.record(deduced{own, c.column, steps*c.weight - room})) {
			return false
		}
	}
	s.Spend(int64(len(d.whole)))
	return true
}

// keep stores the latest sum, in the room of those that no step needs any more.
func (d *Deduction) keep(gauge Gauge, total kernel.View) int32 {
	d.steps = d.steps[:d.s.Count(d.stepsKept)]
	if len(d.steps) == 0 {
		d.kept, d.causes = d.kept[:0], d.causes[:0]
	} else {
		d.kept = d.kept[:d.steps[len(d.steps)-1].sum+1]
		d.causes = d.causes[:d.kept[len(d.kept)-1].end]
	}
	sum := keptSum{least: d.Least, premises: d.premises, first: len(d.causes), gauge: gauge, total: total}
	if gauge != nil {
		sum.ceiling = d.s.Upper(total)
	}
	for _, c := range d.whole {
		if c.rise > 0 {
			d.causes = append(d.causes, c)
		}
	}
	sum.end = len(d.causes)
	d.kept = append(d.kept, sum)
	return int32(len(d.kept) - 1)
}

func (d *Deduction) record(st deduced) kernel.Reason {
	d.steps = append(d.steps, st)
	d.s.SetCount(d.stepsKept, int64(len(d.steps)))
	return d.s.Lazy(int32(len(d.steps) - 1))
}

func (d *Deduction) atLeast(c *charge, v int64) kernel.Fact {
	if c.negated {
		return d.columns[c.column].Leq(&d.s.State, -v)
	}
	return d.columns[c.column].Geq(&d.s.State, v)
}

// Explain implements [kernel.Explainer].
func (d *Deduction) Explain(e kernel.Explanation, payload int32) {
	st := d.steps[payload]
	if sum := &d.kept[st.sum]; st.column == onTotal {
		st.spare = sum.least - sum.gauge.Ceiling(e.Needed(sum.total)-1)
	} else {
		e.BecauseUpper(sum.total, sum.ceiling)
	}
	d.because(e.Causes, st)
}

// because names the bounds behind a step. What it has to spare goes on leaving out the lightest.
func (d *Deduction) because(c *kernel.Causes, st deduced) {
	sum := &d.kept[st.sum]
	causes := d.causes[sum.first:sum.end]
	if !sum.isSorted {
		slices.SortFunc(causes, func(a, b charge) int { return cmp.Compare(a.rise, b.rise) })
		sum.isSorted = true
		c.Spend(12 * int64(len(causes)))
	}
	for _, f := range sum.premises {
		c.BecauseFact(f)
	}
	spare := max(0, st.spare*(1-1e-9)-mir.Noise*math.Abs(sum.least))
	for i := range causes {
		switch t := &causes[i]; {
		case t.column == st.column:
		case t.rise < spare:
			spare -= t.rise
		default:
			steps := max(0, min(math.Ceil(spare/t.weight)-1, MaxValue))
			c.BecauseFact(d.atLeast(t, t.low-int64(steps)))
			spare -= steps * t.weight
		}
	}
	c.Spend(2 * int64(len(causes)))
}
